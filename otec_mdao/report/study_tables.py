"""A sweep or an uncertainty study as tables of text, or as JSON."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from otec_mdao.core.distributions import PARAMETERS, parameter_variables
from otec_mdao.core.units import display_units, to_display, write_quantity
from otec_mdao.core.variable import Variable
from otec_mdao.plants.names import NEED_PRICE
from otec_mdao.report.render.json import json_units, json_value
from otec_mdao.report.render.terminal import format_number, format_units, format_value, label
from otec_mdao.results.points import Points
from otec_mdao.results.result import Result
from otec_mdao.results.statuses import StatusTally
from otec_mdao.studies.design.point_limits import BROKEN

Rows = list[list[str]]
_RESULTS = (
    "plant.gross_power",
    "cost.total",
    "cost.wpd",
    "cost.lcoe",
    "cost.lcoe_p10",
    "cost.lcoe_p90",
    "finance.npv",
    "finance.break_even_price",
)


def _heading(name: str, variable: Variable, system: str) -> str:
    units = format_units(display_units(variable, system))
    return name if units == "unitless" else f"{name} [{units}]"


def sweep_table(
    result: Result, points: Points, system: str, rows: Iterable[int]
) -> tuple[list[str], Rows]:
    """The header, and for each of `rows` its keys, main results and status."""
    axes, rows, columns = result.details["sweep"]["axes"], list(rows), {}
    keys = [axis["key"] for axis in axes]
    results = [name for name in _RESULTS if name not in NEED_PRICE or name in result.headlines]
    for name in (*keys, *(axis["limited"] for axis in axes), *results):
        if name in points.values:
            variable = points.variables[name]
            shown = to_display(points.values[name][rows], variable, system)
            cells = [
                f"{x:,.6g}" if name in keys and x < 1e6 else format_value(x, variable)
                for x in shown
            ]
            columns[_heading(name.removeprefix("optimize.subject_to."), variable, system)] = cells
        elif name in points.labels:
            columns[name] = [str(points.labels[name][row]) for row in rows]
    broken = points.labels.get(BROKEN)
    columns["status"] = [
        f"ok, but breaks {broken[row]}"
        if broken is not None and broken[row]
        else points.status[row]
        for row in rows
    ]
    return list(columns), [list(row) for row in zip(*columns.values(), strict=True)]


def sweep_order(result: Result, points: Points) -> tuple[list[int], str]:
    """The rows in the order to show, and the words for it: a sweep of choices alone is a ranking."""
    sweep, rows = result.details["sweep"], list(range(len(points.status)))
    if sweep["best"] is None or any(axis["numeric"] for axis in sweep["axes"]):
        return rows, ""
    loss = points.values[sweep["objective"]] * (-1 if sweep["maximise"] else 1)
    broken = points.labels.get(BROKEN, [""] * len(rows))
    loss = np.where(points.good, loss, np.inf)
    rows.sort(key=lambda row: (loss[row] == np.inf, bool(broken[row]), loss[row]))
    return rows, f", best first by {objective_words(result)}"


def objective_words(result: Result) -> str:
    """What a sweep's points are judged by."""
    return label(result.details["sweep"]["objective"].removeprefix("cost."))


def failure_rows(points: Points) -> Rows:
    """Each kind of reason for which points are no plant: their count, and one example."""
    tally = StatusTally()
    tally.add(reason for reason in points.status if reason != "ok")
    return [[f"{count:,}", example] for count, example in tally.commonest()]


def uncertainty_tables(result: Result, system: str) -> list[tuple[str, list[str], Rows]]:
    """The inputs, the percentiles and the Sobol indices, as (title, header, rows)."""
    study, inputs, spreads = result.details["uncertainty"], [], []
    for name, each in study["inputs"].items():
        declared = parameter_variables(each["kind"], result.variables[name])
        numbers = zip(PARAMETERS[each["kind"]], each["parameters"], declared, strict=True)
        words = (
            f"{word} {write_quantity(x, variable, 4, system)}" for word, x, variable in numbers
        )
        inputs.append([name, each["kind"], format_units(", ".join(words))])
    for name, summary in study["outputs"].items():
        variable = result.variables[name]
        absent = "none" if summary.get("absent") else "no plant"
        cells = [_estimate(x, variable, system, absent) for x in summary["percentiles"].values()]
        spreads.append([_heading(name, variable, system), *cells, ends_in_words(summary)])
    indexed = {name: each["sobol"] for name, each in study["outputs"].items() if each["sobol"]}
    indices = [
        [output, name, *(f"{row[x]:.4f} ± {row[f'{x}_error']:.4f}" for x in ("first", "total"))]
        for output, sobol in indexed.items()
        for name, row in sorted(sobol.items(), key=lambda item: -item[1]["total"])
    ]
    tables = [
        ("Uncertain inputs" + " (all assumed)" * study.get("assumed", False), ["", "", ""], inputs),
        ("Percentiles ± standard error", ["", "P10", "P50", "P90", ""], spreads),
        ("Sobol indices ± standard error", ["result", "input", "first-order", "total"], indices),
    ]
    return [table for table in tables if table[2]]


def ends_in_words(summary: dict[str, Any]) -> str:
    """Which of a result's percentiles is the good one; empty if neither is."""
    words = {"high": "P10 is the bad end, P90 the good", "low": "P10 is the good end, P90 the bad"}
    return words.get(summary.get("better") or "", "")


def _shown(estimate: dict[str, Any], variable: Variable, system: str) -> dict[str, Any]:
    """A value and its error in the units shown; the error converts as a difference."""
    spread = replace(variable, difference=True, shown=variable.shown_units)
    return {
        name: None if estimate[name] is None else to_display(estimate[name], declared, system)
        for name, declared in (("value", variable), ("error", spread))
    }


def _estimate(estimate: dict[str, Any], variable: Variable, system: str, absent: str) -> str:
    value, error = _shown(estimate, variable, system).values()
    if value is None:
        return absent
    doubt = "unknown" if error is None else format_number(float(f"{error:.2g}"), 2)
    return f"{format_value(value, variable)} ± {doubt}"


def uncertainty_json(result: Result, system: str) -> dict[str, Any]:
    """The member `uncertainty` of the JSON object."""
    study, outputs = result.details["uncertainty"], {}
    for name, summary in study["outputs"].items():
        variable = replace(result.variables[name], currency=None)
        spread = {p: _shown(each, variable, system) for p, each in summary["percentiles"].items()}
        outputs[name] = {
            "units": json_units(variable, system),
            **spread,
            "sobol": summary["sobol"],
            "better": summary.get("better"),
        }
    counts = {name: study[name] for name in ("seed", "points", "failed")}
    return counts | {"assumed": study.get("assumed", False), "outputs": outputs}


def sweep_json(result: Result, points: Points, system: str) -> dict[str, Any]:
    """A sweep's JSON members: `values` is the best point, and `points` the columns of `results.csv`."""
    best = result.details["sweep"]["best"]

    def quantity(name: str, rows: Any) -> dict[str, Any]:
        return json_value(points.values[name][rows], points.variables[name], system)

    texts = points.labels | {"status": points.status}
    return {
        "warnings": result.warnings,
        "notes": result.notes,
        "choices": result.choices,
        "best": best,
        "values": {} if best is None else {name: quantity(name, best) for name in points.values},
        "points": {name: quantity(name, slice(None)) for name in result.headlines}
        | {name: {"value": list(map(str, cells)), "units": None} for name, cells in texts.items()},
    }
