"""WPD against L/D by bore, as in Figures 2 to 5 of Benton (1977)."""

from collections.abc import Iterator
from typing import Any

from otec_mdao.report import style
from otec_mdao.report.section import Chart, Item, Medium, section
from otec_mdao.report.view import View

# Each series's look, and the caption's words for it.
_SERIES: dict[str, tuple[dict[str, Any], str]] = {
    "replica": ({"mode": "lines"}, "Lines: the replica of the 1977 program, errata and all."),
    "ours": ({"mode": "lines", "line_dash": "dash"}, "Dashed: our plant."),
    "printed": ({"mode": "markers", "marker_size": 8}, "Dots: as printed."),
    "unconfirmed": (
        {"mode": "markers", "marker_size": 8, "marker_symbol": "circle-open"},
        "Rings: as printed, but repaired or unconfirmed in the OCR text.",
    ),
}


@section(170, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """A panel for each printed table, and one for each of the thesis's figures."""
    data = view.details.get("validations", {}).get("benton", {}).get("details")
    if not data:
        return
    for title, series in data["panels"].items():
        figure = style.new_figure("Tube length over bore, L/D (–)", "WPD (W/USD of 1977)")
        for name, wpd in series.items():
            for bore, colour in zip(sorted(set(data["bore"])), style.COLOURS, strict=False):
                tubes = [tube for tube, each in enumerate(data["bore"]) if each == bore]
                figure.add_scatter(
                    x=[data["slenderness"][tube] for tube in tubes],
                    y=[wpd[tube] for tube in tubes],
                    name=f"{bore:g} in" if name == "replica" else f"{bore:g} in, {name}",
                    legendgroup=str(bore),
                    showlegend=name == "replica",
                    line_color=colour,
                    marker_color=colour,
                    **_SERIES[name][0],
                )
        figure.update_yaxes(rangemode="tozero")
        yield Chart(f"Benton's {title}", figure, " ".join(_SERIES[name][1] for name in series))
