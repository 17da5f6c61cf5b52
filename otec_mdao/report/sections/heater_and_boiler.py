"""The validations against Sheppard (1975) and against Deeds, Jacobs and Boehm (1976)."""

from collections.abc import Iterator
from typing import Any

from otec_mdao.correlations.direct_contact import StantonLaw
from otec_mdao.report import style
from otec_mdao.report.section import Chart, Item, Medium, section
from otec_mdao.report.view import View

_SWEEPS = (
    ("outlet temperature sweep", "hot", "Outlet temperature (°F)"),
    ("diameter sweep", "bore", "Tube bore (in)"),
)


@section(180, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """Two of Sheppard's sweeps, and Deeds's correlation."""
    validations = view.details.get("validations", {})
    if "sheppard" in validations:
        optima = validations["sheppard"]["details"]["optima"]
        for group, key, axis in _SWEEPS:
            yield _sweep([each for each in optima if each["group"] == group], key, axis)
    if "deeds" in validations:
        yield _stanton(validations["deeds"]["details"])


def _sweep(optima: list[dict[str, Any]], key: str, axis: str) -> Chart:
    figure, x = style.new_figure(axis, "Least cost (1975 USD)"), [each[key] for each in optima]
    figure.add_scatter(x=x, y=[each["historical"] for each in optima], name="Found", mode="lines")
    printed, right = (
        [each["printed"] for each in optima],
        [each["right"]["cost"] for each in optima],
    )
    figure.add_scatter(x=x, y=printed, name="Printed", mode="markers", marker_color=style.INK)
    figure.add_scatter(
        x=x, y=right, name="Right effectiveness", mode="lines+markers", line_color=style.WARM
    )
    figure.update_yaxes(rangemode="tozero", exponentformat="B", minexponent=3)
    caption = (
        "Where the right effectiveness has no point, no heater in the 20 ft box does the duty."
    )
    return Chart(f"Sheppard's {optima[0]['group']}", figure, caption if None in right else "")


def _stanton(runs: dict[str, list[float]]) -> Chart:
    law, group = StantonLaw(), runs["group"]
    axis = f"H^{law.evaporation_exponent} × (flow ratio)^{law.flow_ratio_exponent} (–)"
    figure = style.new_figure(axis, "Stanton number (–)")
    figure.add_scatter(x=group, y=runs["ours"], name="Reduced again", mode="markers")
    marker = {"color": style.INK, "symbol": "circle-open"}
    figure.add_scatter(x=group, y=runs["printed"], name="Printed", mode="markers", marker=marker)
    ends = [min(group), max(group)]
    line = [law.constant * each for each in ends]
    figure.add_scatter(x=ends, y=line, name="Correlation", mode="lines", line_color=style.GREY)
    return Chart("Deeds's Stanton numbers", figure, "The runs of the report's Table 9.")
