"""Cycles side by side."""

from collections.abc import Iterator, Sequence

import numpy as np

from otec_mdao.components.cost.prices import ITEMS
from otec_mdao.plants.names import AREA_PER_POWER
from otec_mdao.report import style
from otec_mdao.report.section import Chart, Data, Item, Medium, Table, Text, section
from otec_mdao.report.sections.summary import notes
from otec_mdao.report.view import View
from otec_mdao.report.words import in_words
from otec_mdao.results.columns import PER_COLD_WATER

_CAPTIONS = {
    PER_COLD_WATER: "More is better: the cold pipe is smaller for the same power.",
    AREA_PER_POWER: "Less is better. Direct contact, as in a flash chamber, has no wall to count.",
    "cost.wpd": "Net watts per dollar: more is better.",
    "cost.lcoe": "The cost of energy: less is better.",
}
_COLUMNS = (
    "operation.mean_power",
    *_CAPTIONS,
    "cost.lcoe_p10",
    "cost.lcoe_p90",
    "cost.total",
    "plant.water_production",
)
_CLOSE = 0.03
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


@section(30, Medium.PAGE, "comparison")
def figures(view: View) -> Iterator[Item]:
    """The table, a chart for each measure, and each optimum's design and costs."""
    points = view.points
    yield _table(view, "Each cycle at its optimum")
    good, names = points.good, np.array(points.labels["cycle"], str)
    best = np.arange(good.size) == view.details["comparison"]["best"]
    colours = np.where(best, style.POWER, style.COLD)[good].tolist()
    winner = f"Yellow is the best by {in_words(view.details['comparison']['objective'])}."
    for name in (each for each in _CAPTIONS if each in points.values):
        shown, axis = view.column(name)[good], view.axis(name)
        texts = [view.number(name, each) for each in points.values[name][good]]
        figure = style.bar_figure(names[good].tolist(), shown, axis, texts, colours)
        yield Chart(in_words(name), figure, f"{_CAPTIONS[name]} {winner}")
    costs = [f"cost.{item}" for item in (*ITEMS, "extras", "total")]
    for title, wanted in (("The optimum designs", _DESIGN), ("What each costs", costs)):
        rows = [
            [view.axis(name), *(view.number(name, x) for x in points.values[name][good])]
            for name in wanted
            if name in points.values
        ]
        yield Table(title, ["", *names[good]], rows, wide=True)


@section(30, Medium.BRIEF, "comparison", alone=True)
def brief(view: View) -> Iterator[Item]:
    """The table, and which cycle is best."""
    table = _table(view, f"{view.result.case_name}: each cycle at its optimum")
    yield from (table, Text([table.caption]), *notes(view))


@section(30, Medium.JSON, "comparison", alone=True)
def members(view: View) -> Iterator[Item]:
    """`cycles` has each one's status and values, and `values` is the best's."""
    result, points, study, cycles = view.result, view.points, view.details["comparison"], {}
    for row, cycle in enumerate(points.labels["cycle"]):
        known = {name: each[row] for name, each in points.values.items() if np.isfinite(each[row])}
        values = {name: view.json(points.variables[name], x) for name, x in known.items()}
        cycles[str(cycle)] = {"status": points.status[row], "values": values}
    best = str(points.labels["cycle"][study["best"]])
    yield Data(
        {"warnings": result.warnings, "notes": result.notes, "objective": study["objective"]}
    )
    yield Data({"best": best, "values": cycles[best]["values"], "cycles": cycles})
    yield Data({"folder": str(result.folder)})


def _table(view: View, title: str) -> Table:
    points = view.points
    columns: dict[str, Sequence[str]] = {"Cycle": [str(each) for each in points.labels["cycle"]]}
    for name in (each for each in _COLUMNS if each in points.values):
        columns[view.heading(name)] = [view.number(name, each) for each in points.values[name]]
    return Table.of_columns(title, columns | {"Status": points.status}, _verdict(view))


def _verdict(view: View) -> str:
    """Which cycle is best, and by how much."""
    objective, best = (view.details["comparison"][key] for key in ("objective", "best"))
    names, merits = view.points.labels["cycle"], view.points.values[objective]
    sentence = f"Best by {in_words(objective, capital=False)}: {names[best]}"
    if not (others := [row for row in np.flatnonzero(view.points.good) if row != best]):
        return f"{sentence}."
    second = min(others, key=lambda row: abs(merits[row] - merits[best]))
    lead = abs(merits[best] / merits[second] - 1)
    close = " The assumed films and prices can move it by more than that." if lead < _CLOSE else ""
    return f"{sentence}, {lead:.1%} ahead of {names[second]}.{close}"
