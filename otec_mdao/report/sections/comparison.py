"""Cycles side by side."""

from collections.abc import Iterator

import numpy as np

from otec_mdao.components.cost.prices import ITEMS
from otec_mdao.report import style
from otec_mdao.report.comparison_tables import TITLES, comparison_table, verdict
from otec_mdao.report.render.terminal import format_value
from otec_mdao.report.section import Chart, Item, Medium, Table, section
from otec_mdao.report.view import View, in_words
from otec_mdao.studies.design.comparison import AREA_PER_POWER, MERITS, PER_COLD_WATER

_CAPTIONS = {
    PER_COLD_WATER: "More is better: the cold pipe is smaller for the same power.",
    AREA_PER_POWER: "Less is better. Direct contact, as in a flash chamber, has no wall to count.",
    "cost.wpd": "Net watts per dollar: more is better.",
    "cost.lcoe": "The cost of energy: less is better.",
}
_DESIGN = (
    "site.cold_depth",
    "plant.gross_power",
    "evaporator.saturation_temperature",
    "condenser.saturation_temperature",
    "evaporator.seawater_flow",
    "condenser.seawater_flow",
    "evaporator.pinch",
    "condenser.pinch",
    "warm_pump.power",
    "cold_pump.power",
    "cold_pipe.diameter",
    "plant.composition",
    "exergy.efficiency",
)


@section(30, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """The table, a chart for each measure, and each optimum's design and costs."""
    if "comparison" not in view.details:
        return
    points = view.points
    header, rows = comparison_table(points, view.system)
    header = [each.replace("\n", " ") for each in header]
    yield Table("Each cycle at its optimum", header, rows, verdict(view.result, points), wide=True)
    good, names = points.good, np.array(points.labels["cycle"], str)
    best = np.arange(good.size) == view.details["comparison"]["best"]
    colours = np.where(best, style.POWER, style.COLD)[good].tolist()
    winner = f"Yellow is the best by {in_words(view.details['comparison']['objective'])}."
    for name in (each for each in MERITS if each in points.values):
        shown = view.column(name)[good]
        axis = view.axis(name, TITLES[name])
        texts = [format_value(each, view.variable(name)) for each in shown]
        figure = style.bar_figure(names[good].tolist(), shown, axis, texts, colours)
        yield Chart(TITLES[name], figure, f"{_CAPTIONS[name]} {winner}")
    costs = [f"cost.{item}" for item in (*ITEMS, "extras", "total")]
    for title, wanted in (("The optimum designs", _DESIGN), ("What each costs", costs)):
        rows = [
            [
                view.axis(name, in_words(name)),
                *(format_value(x, view.variable(name)) for x in view.column(name)[good]),
            ]
            for name in wanted
            if name in points.values
        ]
        yield Table(title, ["", *names[good]], rows, wide=True)
