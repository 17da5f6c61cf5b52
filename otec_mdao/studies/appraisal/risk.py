"""The risk of a finished plant: each sample runs through the whole year, and through every scenario."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.sections.finance import BASE
from otec_mdao.case.settings import Scenario
from otec_mdao.plants.names import NEED_PRICE, NET, PRICE
from otec_mdao.results.points import Points
from otec_mdao.results.result import Result
from otec_mdao.studies.appraisal.financing import run_money, scenario_layout
from otec_mdao.studies.appraisal.seasons import Seasons, mean_rates
from otec_mdao.studies.chunks import Progress
from otec_mdao.studies.uncertainty.assumed import with_assumed_inputs
from otec_mdao.studies.uncertainty.uncertainty import cut_warnings, plan_samples, summarise

_SAMPLES = 256
"""Unless the case asks for others. They settle P10 to P90."""
_STEPS_AT_ONCE = 8192
_OUTPUTS = (
    "cost.delivered_energy",
    "cost.total",
    "cost.lcoe",
    "finance.break_even_price",
    "finance.npv",
    "finance.irr",
    "finance.payback",
    "finance.minimum_dscr",
)


def add_risk(case: Case, result: Result, progress: Progress, typed: Collection[str]) -> None:
    """Add `details["risk"]` to a result that has its finance.

    `case` holds the design that was found, and `typed` the keys that the user gave.
    """
    samples = case.uncertainty.samples if "uncertainty.samples" in typed else _SAMPLES
    asked = case.uncertainty.outputs if "uncertainty.outputs" in typed else []
    case = with_assumed_inputs(case)
    plan = plan_samples(replace(case, uncertainty=replace(case.uncertainty, samples=samples)))
    inputs, shares = case.uncertainty.inputs, plan.shares(0, plan.count)
    drawn = {name: inputs[name].quantile(x) for name, x in zip(inputs, shares.T, strict=True)}
    plant = _run_years(case, result, drawn, progress)
    good = np.isfinite(plant[NET]) & (plant[NET] > 0)
    status = ["ok" if each else "no plant" for each in good]
    trends, scenarios = result.details["finance"]["trends"], {}
    for name, scenario in ({BASE: Scenario()} | case.appraisal.scenarios).items():
        layout = scenario_layout(case, scenario, "rating")
        sized = case.values | result.values
        given = sized | {key: sized[x] for key, x in layout.hardware() if x in sized}
        # A scenario states its terms, so they are not in doubt.
        changes = drawn | scenario.values
        values: dict[str, Any] = {key: np.float64(x) for key, x in given.items()} | plant | changes
        priced = [key for key in changes if key.startswith("cost.") or key not in plant]
        run_money(layout, values, priced, trends and (trends["energy"], trends["other_sales"]))
        names = [x for x in dict.fromkeys([*_OUTPUTS, *asked]) if x in values]
        has_price = not np.isnan(values[PRICE]).all()
        names = [x for x in names if has_price or x not in NEED_PRICE]
        columns = {x: np.where(good, values[x], np.nan) for x in names}
        if not (values["finance.debt"] > 0).any():
            del columns["finance.minimum_dscr"]
        points = Points(status, columns)
        result.variables |= {
            x: layout.variables[x] for x in (*inputs, *columns) if x in layout.variables
        }
        scenarios[name] = {
            "outputs": {x: summarise(x, points, plan, list(inputs)) for x in columns},
            "chance_of_gain": float(np.mean(columns["finance.npv"] > 0)) if has_price else None,
        }
    result.details["risk"] = {
        "assumed": case.uncertainty.assumed,
        "seed": plan.seed,
        "points": plan.count,
        "failed": int((~good).sum()),
        "inputs": {n: {"kind": x.kind, "parameters": x.parameters} for n, x in inputs.items()},
        "scenarios": scenarios,
    }
    result.warnings += cut_warnings(case)
    if not good.all():
        result.warnings.append(
            f"{(~good).sum():,} of the risk's {plan.count:,} samples are no plant. They rank as the worst."
        )


def _run_years(
    case: Case, result: Result, drawn: dict[str, np.ndarray], progress: Progress
) -> dict[str, Any]:
    """Each sample's means of what is sold, and of all else that its draws move."""
    seasons, count = Seasons(case, result), len(next(iter(drawn.values())))
    # Most samples differ from another only in their prices, and share its year.
    physical = {name: x for name, x in drawn.items() if name in seasons.hardware.inputs}
    rows = np.array([np.zeros(count), *physical.values()])
    _, first, shared = np.unique(rows, axis=1, return_index=True, return_inverse=True)
    physical, count = {name: x[first] for name, x in physical.items()}, len(first)
    rates, size = mean_rates(case, result.values), _STEPS_AT_ONCE // len(seasons.weights)
    starts, parts = range(0, count, size), []
    for done, start in enumerate(starts, 1):
        changes = {name: x[start : start + size] for name, x in physical.items()}
        years = min(size, count - start)
        steps = seasons.run(changes, years)
        means = {
            name: np.broadcast_to(x, len(steps.known)).reshape(years, -1) @ seasons.weights
            for name, x in steps.values.items()
        }
        parts.append(means | {name: rates[name] * x for name, x in seasons.shares(steps).items()})
        progress(done, len(starts))
    return {name: np.concatenate([each[name] for each in parts])[shared] for name in parts[0]}
