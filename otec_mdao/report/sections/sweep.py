"""A sweep's points as tables."""

from collections.abc import Iterator, Sequence

import numpy as np

from otec_mdao.plants.names import NEED_PRICE
from otec_mdao.report.section import Data, Heading, Item, Medium, Table, Text, section
from otec_mdao.report.sections.comparison import CLOSE, TOO_CLOSE
from otec_mdao.report.sections.summary import notes
from otec_mdao.report.titles import title_of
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
_SCREEN_ROWS, _TERMINAL_ROWS, _PAGE_ROWS, _UNFOLDED_ROWS = 25, 200, 500, 30


@section(1, Medium.PAGE, "sweep")
def answer(view: View) -> Iterator[Item]:
    """The best point."""
    yield from (*_best(view), Text(_closeness(view)))


def _closeness(view: View) -> list[str]:
    """Among choices, a warning against a small lead."""
    rows, order = _ordered(view)
    if not (order and rows[1:] and view.points.good[rows[1]]):
        return []
    first, second = view.points.values[view.details["sweep"]["objective"]][rows[:2]]
    lead = abs(first / second - 1)
    return [f"The best leads by only {lead:.1%}. {TOO_CLOSE}"] * bool(lead < CLOSE)


@section(201, Medium.PAGE, "sweep")
def tables(view: View) -> Iterator[Item]:
    """The failures, and the first points."""
    yield from failures(view, "points")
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
    yield Heading(title_of(view))
    if len(rows) > (_SCREEN_ROWS if view.brief else _TERMINAL_ROWS):
        yield from (*_best(view, 10), *failures(view, "points"))
    else:
        yield _table(view, f"{len(rows):,} points{order}", rows)
        yield from () if order else _best(view)
    yield from (Text(_closeness(view)), *notes(view))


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


def _best(view: View, most: int = 1) -> Iterator[Item]:
    sweep, count = view.details["sweep"], len(view.points.status)
    if sweep["best"] is not None:
        others = [x for x in _ranked(view)[:most] if view.points.good[x] and x != sweep["best"]]
        objective = in_words(sweep["objective"], capital=False)
        rows = [sweep["best"], *others][:most]
        yield _table(view, f"The best of {count:,} points, by {objective}", rows)


def _table(view: View, title: str, rows: list[int]) -> Table:
    """For each of `rows` its keys, main results and status."""
    axes, points = view.details["sweep"]["axes"], view.points
    limited = {axis["key"]: axis["limited"] for axis in axes}
    results = [name for name in _RESULTS if name not in NEED_PRICE or name in view.result.headlines]
    columns: dict[str, Sequence[str]] = {}
    for name in (*limited, *limited.values(), *results, *view.details["sweep"].get("shown", ())):
        if name in points.values:
            variable, values = points.variables[name], points.values[name][rows]
            heading = view.heading(variable, in_words(name))
            columns[heading] = [
                f"{shown:,.6g}" if name in limited and shown < 1e6 else view.number(variable, value)
                for shown, value in zip(view.shown(variable, values), values, strict=True)
            ]
        elif name in points.labels:
            columns[in_words(name)] = [str(points.labels[name][row]) for row in rows]
    broken = points.labels.get(BROKEN, [""] * len(points.status))
    status = [
        view.plainly(f"ok, but breaks {broken[x]}" if broken[x] else points.status[x]) for x in rows
    ]
    return Table.of_columns(title, columns | {"Status": status})


def _ordered(view: View) -> tuple[list[int], str]:
    """The rows in the order to show, and the words for it: a sweep of choices alone is a ranking."""
    sweep = view.details["sweep"]
    if sweep["best"] is None or any(axis["numeric"] for axis in sweep["axes"]):
        return list(range(len(view.points.status))), ""
    return _ranked(view).tolist(), f", best first by {in_words(sweep['objective'], capital=False)}"


def _ranked(view: View) -> np.ndarray:
    sweep, points = view.details["sweep"], view.points
    loss = points.values[sweep["objective"]] * (-1 if sweep["maximise"] else 1)
    broken = np.asarray(points.labels.get(BROKEN, [""] * len(loss))) != ""
    return np.lexsort((loss, broken, ~points.good))
