"""The look that all figures share."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import plotly.graph_objects as go

# Okabe and Ito's palette, which readers with any colour vision can tell apart.
COLD, WARM, FLUID, POWER, GREY = "#0072b2", "#d55e00", "#009e73", "#e69f00", "#6b7280"
COLOURS = (COLD, WARM, FLUID, POWER, "#cc79a7", "#56b4e9", "#000000", GREY)
INK = "#1f2933"
FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif"

_AXIS = {
    "automargin": True,
    "showline": True,
    "linecolor": GREY,
    "gridcolor": "#e8ebee",
    "zeroline": False,
    "ticks": "outside",
    "exponentformat": "power",
    "minexponent": 5,
    "separatethousands": True,
    "title": {"standoff": 8, "font": {"size": 14}},
}
TEMPLATE = {
    "layout": {
        "font": {"family": FONT, "size": 13, "color": INK},
        "colorway": COLOURS,
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "margin": {"l": 20, "r": 20, "t": 16, "b": 20},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1.02,
            "yanchor": "bottom",
            "title": {"font": {"size": 13}},
        },
        "hoverlabel": {"namelength": -1},
    }
}


def new_figure(x_title: str = "", y_title: str = "", **layout: Any) -> "go.Figure":
    """An empty figure with its axes' titles. `layout` is Plotly's, as in `height=500`."""
    # Every command loads every section, and only a page needs Plotly.
    import plotly.graph_objects as go

    figure = go.Figure(layout={"template": {}})
    return figure.update_layout(xaxis_title=x_title, yaxis_title=y_title, **layout)


def bar_figure(
    names: Sequence[str],
    values: Sequence[float],
    title: str,
    texts: Sequence[str],
    colours: str | Sequence[str] = COLD,
) -> "go.Figure":
    """Horizontal bars from top to bottom, each with its text at its end."""
    figure = new_figure(title, height=max(90 + 30 * len(names), 240))
    figure.add_bar(
        y=list(names),
        x=list(values),
        text=list(texts),
        orientation="h",
        marker_color=colours,
        textposition="auto",
        textangle=0,
        constraintext="none",
        cliponaxis=False,
        hoverinfo="y+text",
    )
    figure.update_yaxes(type="category", autorange="reversed", ticks="", ticklabelstandoff=6)
    return figure.update_xaxes(zeroline=True, zerolinecolor=GREY, exponentformat="B")
