"""The Kalina and Uehara cycles: their streams, and temperatures along the exchangers."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from otec_mdao.core.variable import Variable
from otec_mdao.report import style
from otec_mdao.report.section import Chart, Item, Medium, Table, section
from otec_mdao.report.view import TEMPERATURE, View
from otec_mdao.report.words import format_number, in_words

_COLUMNS = {
    "flow": Variable("kg/s", "Flow"),
    "temperature": TEMPERATURE,
    "pressure": Variable("Pa", "Pressure"),
    "composition": Variable("unitless", "Ammonia"),
    "vapour_fraction": Variable("unitless", "Vapour"),
    "enthalpy": Variable("J/kg", "Enthalpy"),
    "entropy": Variable("J/(kg*K)", "Entropy"),
}


@section(90, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """Both, for a plant on ammonia-water."""
    if data := view.details.get("mixture"):
        yield _glides(view, data["glides"])
        header = ["From", "To", *(view.axis(each) for each in _COLUMNS.values())]
        rows = [
            [
                in_words(each["from"]),
                in_words(each["to"]),
                *(_cell(view, each, n) for n in _COLUMNS),
            ]
            for each in data["streams"]
        ]
        caption = "Ammonia and vapour are shares of the mass."
        yield Table("Streams of ammonia-water", header, rows, caption, wide=True)


def _cell(view: View, stream: dict[str, Any], name: str) -> str:
    value = view.shown(_COLUMNS[name], stream[name])
    return f"{abs(value):.4f}" if _COLUMNS[name].units == "unitless" else format_number(value)


def _glides(view: View, glides: dict[str, dict[str, list[float]]]) -> Chart:
    figure = style.new_figure("Heat from the seawater inlet (%)", view.axis(TEMPERATURE))
    for role, sign, colour, names in (
        ("evaporator", 1, style.WARM, ("Warm water", "Boiling")),
        ("condenser", -1, style.COLD, ("Cold water", "Condensing")),
    ):
        share, mixture, gap = (np.array(glides[role][key]) for key in ("share", "mixture", "gap"))
        for name, curve, dash in zip(
            names, (mixture + sign * gap, mixture), (None, "dot"), strict=True
        ):
            figure.add_scatter(
                x=100 * share,
                y=view.shown(TEMPERATURE, curve),
                name=name,
                mode="lines",
                line={"color": colour, "dash": dash},
            )
    caption = (
        "The mixture flows from right to left, against the seawater. "
        "The pinch is the narrowest gap between a pair of lines."
    )
    return Chart("Temperatures along the exchangers", figure, caption, wide=True)
