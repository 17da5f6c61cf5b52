"""A sweep's points as tables."""

from collections.abc import Iterator, Sequence

import numpy as np

from otec_mdao.plants.names import NEED_PRICE
from otec_mdao.report.section import Data, Item, Medium, Table, section
from otec_mdao.report.sections.summary import notes
from otec_mdao.report.view import View
from otec_mdao.report.words import in_words
from otec_mdao.results.columns import BROKEN

_RESULTS = (
    "operation.mean_power",
    "plant.gross_power",
    "cost.total",
    "cost.wpd",
    "cost.lcoe",
    "cost.lcoe_p10",
    "cost.lcoe_p90",
    "finance.npv",
    "finance.break_even_price",
)
_TERMINAL_ROWS, _PAGE_ROWS, _UNFOLDED_ROWS = 60, 500, 30


@section(201, Medium.PAGE, "sweep")
def tables(view: View) -> Iterator[Item]:
    """The best point, the failures, and the first points."""
    yield from (*_best(view), *failures(view, "points"))
    rows, order = _ordered(view)
    table = _table(view, "Points", rows[:_PAGE_ROWS])
    table.caption = (
        f"{len(table.rows):,} of {len(rows):,} points{order}. results.csv holds them all."
    )
    table.folded = len(rows) > _UNFOLDED_ROWS
    yield table


@section(201, Medium.BRIEF, "sweep", alone=True)
def brief(view: View) -> Iterator[Item]:
    """Every point of a small sweep, or the failures of a large one; and the best point."""
    rows, order = _ordered(view)
    if len(rows) > _TERMINAL_ROWS:
        yield from (*_best(view), *failures(view, "points"))
    else:
        yield _table(view, f"{view.result.case_name}: {len(rows):,} points{order}", rows)
        yield from () if order else _best(view)
    yield from notes(view)


@section(201, Medium.JSON, "sweep")
def members(view: View) -> Iterator[Item]:
    """`values` is the best point, and `points` has the columns of `results.csv`."""
    best, points = view.details["sweep"]["best"], view.points
    columns = {x: view.json(points.variables[x], points.values[x]) for x in view.result.headlines}
    for name, cells in (points.labels | {"status": points.status}).items():
        columns[name] = {"value": list(map(str, cells)), "units": None}
    names = () if best is None else points.values
    values = {x: view.json(points.variables[x], points.values[x][best]) for x in names}
    yield Data({"best": best, "values": values, "points": columns})


def failures(view: View, what: str) -> Iterator[Item]:
    """Each kind of reason for which a study's points are infeasible: their count, and one example."""
    if rows := [[f"{count:,}", example] for count, example in view.result.failures]:
        yield Table(f"Infeasible {what}", [what, "for example"], rows, wide=True)


def _best(view: View) -> Iterator[Item]:
    sweep, count = view.details["sweep"], len(view.points.status)
    if sweep["best"] is not None:
        objective = in_words(sweep["objective"], capital=False)
        yield _table(view, f"The best of {count:,} points, by {objective}", [sweep["best"]])


def _table(view: View, title: str, rows: list[int]) -> Table:
    """For each of `rows` its keys, main results and status."""
    axes, points = view.details["sweep"]["axes"], view.points
    limited = {axis["key"]: axis["limited"] for axis in axes}
    results = [name for name in _RESULTS if name not in NEED_PRICE or name in view.result.headlines]
    columns: dict[str, Sequence[str]] = {}
    for name in (*limited, *limited.values(), *results):
        if name in points.values:
            variable, values = points.variables[name], points.values[name][rows]
            heading = view.heading(variable, name.removeprefix("optimize.subject_to."))
            columns[heading] = [
                f"{shown:,.6g}" if name in limited and shown < 1e6 else view.number(variable, value)
                for shown, value in zip(view.shown(variable, values), values, strict=True)
            ]
        elif name in points.labels:
            columns[name] = [str(points.labels[name][row]) for row in rows]
    broken = points.labels.get(BROKEN, [""] * len(points.status))
    status = [f"ok, but breaks {broken[x]}" if broken[x] else points.status[x] for x in rows]
    return Table.of_columns(title, columns | {"status": status})


def _ordered(view: View) -> tuple[list[int], str]:
    """The rows in the order to show, and the words for it: a sweep of choices alone is a ranking."""
    sweep, points = view.details["sweep"], view.points
    rows = list(range(len(points.status)))
    if sweep["best"] is None or any(axis["numeric"] for axis in sweep["axes"]):
        return rows, ""
    loss = points.values[sweep["objective"]] * (-1 if sweep["maximise"] else 1)
    broken = points.labels.get(BROKEN, [""] * len(rows))
    loss = np.where(points.good, loss, np.inf)
    rows.sort(key=lambda row: (loss[row] == np.inf, bool(broken[row]), loss[row]))
    return rows, f", best first by {in_words(sweep['objective'], capital=False)}"
