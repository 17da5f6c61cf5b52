"""The risk of a finished plant: each sample runs through the whole year, and through every scenario."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.sections.finance import BASE
from otec_mdao.case.settings import Scenario
from otec_mdao.plants.names import NEED_PRICE, PRICE
from otec_mdao.results.points import Points
from otec_mdao.results.result import Result
from otec_mdao.studies.appraisal.financing import run_money, scenario_layout
from otec_mdao.studies.uncertainty.assumed import with_assumed_inputs
from otec_mdao.studies.uncertainty.uncertainty import cut_warnings, draw, plan_samples, summarise
from otec_mdao.studies.uncertainty.variants import run_variants, schedule_of

_SAMPLES = 256
"""Unless the case asks for others. They settle P10 to P90."""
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


def add_risk(case: Case, result: Result, typed: Collection[str]) -> None:
    """Add `details["risk"]` to a result that has its finance.

    `case` holds the design that was found, and `typed` the keys that the user gave.
    """
    samples = case.uncertainty.samples if "uncertainty.samples" in typed else _SAMPLES
    asked = case.uncertainty.outputs if "uncertainty.outputs" in typed else []
    case = with_assumed_inputs(case)
    plan = plan_samples(replace(case, uncertainty=replace(case.uncertainty, samples=samples)))
    inputs, drawn = case.uncertainty.inputs, draw(case, plan, 0, plan.count)
    variants = run_variants(case, schedule_of(case, result.values), result.values, drawn)
    plant, status = variants.values, variants.status
    good = np.array([each == "ok" for each in status])
    trends, scenarios = result.details["finance"]["trends"], {}
    for name, scenario in ({BASE: Scenario()} | case.appraisal.scenarios).items():
        layout = scenario_layout(case, scenario, "rating")
        sized = case.values | result.values
        given = sized | {key: sized[x] for key, x in layout.hardware() if x in sized}
        # A scenario states its terms, so they are not uncertain.
        changes = drawn | scenario.values
        values: dict[str, Any] = {key: np.float64(x) for key, x in given.items()} | plant | changes
        priced = [*scenario.values, *(drawn.keys() - case.model.rated().inputs.keys())]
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
            f"{(~good).sum():,} of the risk's {plan.count:,} samples are infeasible. They rank as the worst."
        )
