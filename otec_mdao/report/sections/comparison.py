"""Options, or cycles, side by side."""

from collections.abc import Iterator, Sequence

import numpy as np

from otec_mdao.components.cost.prices import ITEMS
from otec_mdao.plants.names import AREA_PER_POWER, PRICE
from otec_mdao.report import style
from otec_mdao.report.section import Chart, Data, Heading, Item, Medium, Table, Text, section
from otec_mdao.report.sections.summary import notes
from otec_mdao.report.titles import title_of
from otec_mdao.report.view import View
from otec_mdao.report.words import DESCRIPTIONS, in_words, percent
from otec_mdao.results.columns import PER_COLD_WATER, WINS

_CAPTIONS = {
    "cost.lcoe": "The cost of energy: less is better.",
    "cost.wpd": "Net watts per dollar: more is better.",
    PER_COLD_WATER: "More is better: the cold pipe is smaller for the same power.",
    AREA_PER_POWER: "Less is better. Direct contact, as in a flash chamber, has no wall to count.",
}
_MONEY = ("cost.lcoe", "cost.lcoe_p10", "cost.lcoe_p90", "cost.total")
_COLUMNS = {
    "option": (*_MONEY, "finance.npv", "avoided.fuel_cost", WINS),
    "cycle": (PER_COLD_WATER, AREA_PER_POWER, "cost.wpd", *_MONEY, "plant.water_production"),
}
CLOSE, TOO_CLOSE = 0.03, "The assumed films and prices can move it by more than that."
_DESIGN = (
    "operation.mean_power",
    "plant.net_power",
    "plant.gross_power",
    "site.warm_temperature",
    "site.cold_temperature",
    "site.cold_depth",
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


@section(1, Medium.PAGE, "comparison")
def answer(view: View) -> Iterator[Item]:
    """Which is best."""
    yield Text(_verdict(view), "answer")


@section(30, Medium.PAGE, "comparison")
def figures(view: View) -> Iterator[Item]:
    """The table, a chart for each measure, and each optimum's design and costs."""
    points, study = view.points, view.details["comparison"]
    yield _table(view)
    rows = [row for row in _order(view) if points.good[row]]
    names = [_names(view)[row] for row in rows]
    colours = [style.POWER if row == study["best"] else style.COLD for row in rows]
    winner = f"Yellow is the best by {in_words(study['objective'], capital=False)}."
    for name in (each for each in _CAPTIONS if each in points.values):
        shown, axis, caption = view.column(name)[rows], view.axis(name), _CAPTIONS[name]
        texts = [view.number(name, each) for each in points.values[name][rows]]
        if ends := view.range_columns(name):
            figure = style.range_figure(names, shown, [x[rows] for x in ends], axis, texts, colours)
            caption += " Each line runs from P10 to P90."
        else:
            figure = style.bar_figure(names, shown, axis, texts, colours)
        yield Chart(in_words(name), figure, f"{caption} {winner}")
    lines = study.get("costs") or [f"cost.{item}" for item in (*ITEMS, "extras")]
    for title, wanted in (
        ("The optimum designs", _DESIGN),
        ("What each costs", [*lines, "cost.total"]),
    ):
        cells = [
            [
                view.axis(name, _item(view, name)),
                *(view.number(name, x) for x in points.values[name][rows]),
            ]
            for name in wanted
            if name in points.values
        ]
        yield Table(title, ["", *names], cells, wide=True)


@section(30, Medium.BRIEF, "comparison", alone=True)
def brief(view: View) -> Iterator[Item]:
    """Which is best, and the table."""
    yield from (Heading(title_of(view)), Text(_verdict(view)), _table(view), *notes(view))


@section(30, Medium.JSON, "comparison", alone=True)
def members(view: View) -> Iterator[Item]:
    """`options` or `cycles` has each one's status and values, and `values` is the best's."""
    result, points, study, found = view.result, view.points, view.details["comparison"], {}
    for row, title in enumerate(_names(view)):
        known = {name: each[row] for name, each in points.values.items() if np.isfinite(each[row])}
        values = {name: view.json(points.variables[name], x) for name, x in known.items()}
        found[title] = {"status": points.status[row], "values": values}
    best = _names(view)[study["best"]]
    yield Data(
        {"warnings": result.warnings, "notes": result.notes, "objective": study["objective"]}
    )
    yield Data({"best": best, "values": found[best]["values"], f"{_label(view)}s": found})
    yield Data({"folder": str(result.folder)})


def _item(view: View, name: str) -> str:
    """A line of cost in words; nothing for any other figure."""
    if not name.startswith("cost."):
        return ""
    return view.description(name) if name in DESCRIPTIONS else in_words(name.rpartition(".")[2])


def _label(view: View) -> str:
    """A comparison that was stored without one is of cycles."""
    return str(view.details["comparison"].get("label", "cycle"))


def _names(view: View) -> list[str]:
    return [str(each) for each in view.points.labels[_label(view)]]


def _order(view: View) -> list[int]:
    """The rows, best first, and those with no plant last."""
    study = view.details["comparison"]
    merits = view.points.values[study["objective"]]
    return study.get("order") or np.argsort(np.abs(merits - merits[study["best"]])).tolist()


def _table(view: View) -> Table:
    points, label, rows = view.points, _label(view), _order(view)
    columns: dict[str, Sequence[str]] = {label.capitalize(): [_names(view)[row] for row in rows]}
    has_tariff = np.isfinite(points.values.get(PRICE, np.nan)).any()
    for name in dict.fromkeys((*_COLUMNS[label], view.details["comparison"]["objective"])):
        if np.isfinite(points.values.get(name, np.nan)).any() and (
            has_tariff or name != "finance.npv"
        ):
            values = points.values[name][rows]
            if name == WINS:
                columns["Best in"] = [percent(x) if x >= 0 else "-" for x in values]
            else:
                columns[view.heading(name)] = [view.number(name, each) for each in values]
    if (faulty := view.details["comparison"].get("faulty", ())) or not points.good.all():
        columns["Status"] = [
            "its discharge is at fault" if x in faulty else view.plainly(points.status[x])
            for x in rows
        ]
    return Table.of_columns(f"Each {label} at its optimum, best first", columns)


def _verdict(view: View) -> list[str]:
    """Which is best, by how much, and how surely."""
    points, objective = view.points, view.details["comparison"]["objective"]
    best, *others = (row for row in _order(view) if points.good[row])
    faulty = view.details["comparison"].get("faulty", ())
    others = [row for row in others if (row in faulty) == (best in faulty)]
    names, merits = _names(view), points.values[objective]
    names = [f"“{each}”" for each in names] if _label(view) == "option" else names
    lines = [f"Best by {in_words(objective, capital=False)}: {names[best]}."]
    if others:
        lead = abs(merits[best] / merits[others[0]] - 1)
        close = f" {TOO_CLOSE}" * bool(lead < CLOSE)
        lines = [f"{lines[0][:-1]}, {lead:.1%} ahead of {names[others[0]]}.{close}"]
    if best in faulty:
        lines.insert(0, "None can run as it is shown: each one's discharge is at fault.")
    if WINS in points.values:
        share = percent(points.values[WINS][best])
        lines.append(
            f"With the same draws of each item's price for all, it is best in {share} of them."
        )
    cost = "avoided.diesel_cost"
    if cost in points.values and np.isfinite(diesel := points.values[cost][best]):
        lines.append(f"Diesel's electricity costs {view.text(cost, diesel)} in fuel alone.")
    return lines
