"""The look that all figures share."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import plotly.graph_objects as go

# Okabe and Ito's palette, which readers with any colour vision can tell apart.
COLD, WARM, FLUID, POWER, GREY = "#0072b2", "#d55e00", "#009e73", "#e69f00", "#6b7280"
COLOURS = (COLD, WARM, FLUID, POWER, "#cc79a7", "#56b4e9", "#000000", GREY)
INK, LAND = "#1f2933", "#b3a584"
FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif"

_LABEL = 30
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
        "xaxis": _AXIS | {"autotickangles": [0, 90]},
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
    figure = _by_name(names, title, 30)
    figure.add_bar(
        y=list(range(len(names))),
        x=list(values),
        text=list(texts),
        orientation="h",
        marker_color=colours,
        # Beyond its end, a negative bar's text would run into its name.
        textposition=["none" if each < 0 else "auto" for each in values],
        textangle=0,
        constraintext="none",
        cliponaxis=False,
        hoverinfo="y+text",
    )
    for row in (row for row, each in enumerate(values) if each < 0):
        figure.add_annotation(x=0, y=row, text=texts[row], xanchor="left", showarrow=False)
    return figure


def range_figure(
    names: Sequence[str],
    values: Sequence[float],
    ends: Sequence[Any],
    title: str,
    texts: Sequence[str],
    colours: str | Sequence[str] = COLD,
) -> "go.Figure":
    """From top to bottom, a dot under its text, on a line from the first of `ends` to the second."""
    figure, (low, high) = _by_name(names, title, 36), ends
    figure.update_layout(height=100 + 36 * len(names), showlegend=False)
    rows, half = (
        list(range(len(names))),
        {"array": (high - low) / 2, "color": GREY, "thickness": 1.5},
    )
    figure.add_scatter(
        y=rows, x=(low + high) / 2, error_x=half, mode="markers", marker_opacity=0, hoverinfo="skip"
    )
    figure.add_scatter(
        y=rows,
        x=list(values),
        text=list(texts),
        mode="markers+text",
        marker={"color": colours, "size": 11},
        textposition="top center",
        cliponaxis=False,
        hoverinfo="y+text",
    )
    figure.update_yaxes(range=[len(names) - 0.6, -0.8])
    return figure.update_xaxes(rangemode="tozero")


def add_marks(figure: "go.Figure", marks: Mapping[str, float]) -> None:
    """Up to two upright lines, whose names lean away from each other."""
    for place, (words, x) in enumerate(sorted(marks.items(), key=lambda each: each[1])):
        anchor = ("right", "left")[place] if len(marks) > 1 else "center"
        label = {"text": words, "xanchor": anchor, "font": {"color": WARM}}
        line = {"color": WARM, "dash": "dash", "width": 1.5}
        figure.add_vline(x, line=line, annotation=label, annotation_position="top")
        figure.update_layout(margin_t=24, margin_r=50)


def _by_name(names: Sequence[str], title: str, pitch: int) -> "go.Figure":
    """A row for each name. A long one takes two lines, and is then cut."""
    labels = ["\n".join(textwrap.wrap(x, _LABEL, max_lines=2, placeholder="…")) for x in names]
    pitch = max(pitch, 36 * any("\n" in each for each in labels))
    figure = new_figure(title, height=max(90 + pitch * len(names), 240))
    rows = {"tickvals": list(range(len(names))), "ticktext": labels, "showgrid": False}
    figure.update_yaxes(range=[len(names) - 0.5, -0.5], ticks="", ticklabelstandoff=6, **rows)
    return figure.update_xaxes(zeroline=True, zerolinecolor=GREY, exponentformat="none", nticks=5)
