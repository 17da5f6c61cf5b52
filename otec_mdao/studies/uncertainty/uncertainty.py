"""One plant, sized for the case, run through samples of its uncertain inputs."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.core.caller import caller
from otec_mdao.core.errors import InputError
from otec_mdao.core.messages import distinct
from otec_mdao.plants.names import GROSS, MEAN_POWER, NET
from otec_mdao.results.columns import BROKEN
from otec_mdao.results.points import Points, join_points
from otec_mdao.results.result import Result
from otec_mdao.studies.chunks import fingerprint
from otec_mdao.studies.design.plant_result import add_plant_files
from otec_mdao.studies.design.points import STATUS, broken_names, broken_warning, result_variables
from otec_mdao.studies.job import Job
from otec_mdao.studies.operation.schedule import Schedule, rated_plant
from otec_mdao.studies.run import evaluate_without_rows
from otec_mdao.studies.uncertainty.sampling import (
    PERCENTS,
    SamplingPlan,
    percentiles,
    sobol_indices,
)
from otec_mdao.studies.uncertainty.variants import run_variants, schedule_of

MAX_POINTS = 200_000
_AT_ONCE = 4096
_MORE = (NET, MEAN_POWER, "cost.wpd", "cost.npv", "cost.delivered_energy", "finance.npv")
_LESS = ("cost.lcoe", "cost.total", "finance.break_even_price", "finance.payback")
_BETTER = dict.fromkeys((*_MORE, "finance.irr", "finance.minimum_dscr"), "high") | dict.fromkeys(
    _LESS, "low"
)
"""Each result's good end."""
_WORST = {"high": -np.inf, "low": np.inf, None: np.nan}
_MOST_LOST = 0.02
"""The share of the sequence that failures may take before the Sobol indices are withheld."""


@dataclass(frozen=True)
class Sampler:
    """Runs the fixed plant at a stretch of the plan's points."""

    case: Case
    schedule: Schedule | None
    sized: dict[str, float]
    plan: SamplingPlan

    def __call__(self, stretch: tuple[int, int]) -> Points:
        case, sized, count = self.case, self.sized, stretch[1] - stretch[0]
        limits = case.model.limits(case.search.limits)
        found = run_variants(case, self.schedule, sized, draw(case, self.plan, *stretch), limits)
        rated = self.schedule.rated if self.schedule else rated_plant(case)
        inputs = {name: each.default for name, each in rated.layout.inputs.items()}
        inputs |= {name: sized[x] for name, x in rated.sources.items() if x in sized}
        priced = rated.price(inputs | found.values, count)
        variables = result_variables(case.model.rating)
        values = priced.values | {STATUS: priced.status}
        columns = {x: np.broadcast_to(np.asarray(values[x], float), count) for x in variables}
        if self.schedule:
            columns[MEAN_POWER] = found.values[MEAN_POWER]
            variables[MEAN_POWER] = case.model.yearly.layout.outputs[MEAN_POWER]
        status = [
            x if x != "ok" else y for x, y in zip(found.status, priced.reasons(), strict=True)
        ]
        points = Points(status, columns, variables, warnings=found.warnings)
        points.warnings += priced.warnings(points.good)
        points.labels[BROKEN] = broken_names(limits, points, found.worst)
        return points


def draw(case: Case, plan: SamplingPlan, start: int, end: int) -> dict[str, np.ndarray]:
    """The uncertain inputs at a stretch of the plan's points."""
    inputs, shares = case.uncertainty.inputs, plan.shares(start, end)
    return {name: inputs[name].quantile(x) for name, x in zip(inputs, shares.T, strict=True)}


def plan_samples(case: Case) -> SamplingPlan:
    """The case's samples. Raises `InputError` if they need too many points."""
    settings = case.uncertainty
    plan = SamplingPlan(len(settings.inputs), settings.samples, settings.seed)
    if plan.count > MAX_POINTS:
        raise InputError(
            f"uncertainty.samples: {settings.samples:,} samples of {plan.inputs} uncertain inputs need "
            f"{plan.count:,} points, and the limit is {MAX_POINTS:,}. Ask for fewer."
        )
    return plan


def run_uncertainty(case: Case, job: Job) -> Result:
    """Size the plant, and run its samples, each through the year if the case has one."""
    settings, plan = case.uncertainty, plan_samples(case)
    study = job.in_chunks(case.name, fingerprint(case, "uncertainty"))
    result = evaluate_without_rows(case, "uncertainty")
    sampler = Sampler(case, schedule_of(case, result.values), result.values, plan)
    stretches = [(at, min(at + _AT_ONCE, plan.count)) for at in range(0, plan.count, _AT_ONCE)]
    with caller.get().chunks("Sampling") as progress:
        points = join_points(list(study.run(sampler, stretches, progress)))
    points.blank_failures(but=settings.inputs)
    broken = points.labels[BROKEN]
    sets = np.array(["A", "B", *(f"A with {name} of B" for name in settings.inputs)])
    replicate, place, _ = np.unravel_index(np.arange(plan.count), plan.shape)
    points.labels = {"replicate": replicate + 1, "set": sets[place]}
    outputs = list(settings.outputs)
    if "finance.minimum_dscr" in outputs and not (points.values["finance.debt"] > 0).any():
        outputs.remove("finance.minimum_dscr")
    names = [*settings.inputs, *outputs]
    result.variables |= {name: points.variables[name] for name in names}
    result.warnings = distinct(result.warnings + points.warnings)
    if (broken != "").any():
        points.labels[BROKEN] = broken
        result.warnings.append(broken_warning(broken))
    result.details["uncertainty"] = {
        "assumed": settings.assumed,
        "seed": plan.seed,
        "points": plan.count,
        "failed": int((~points.good).sum()),
        "inputs": {
            name: {"kind": each.kind, "parameters": each.parameters}
            for name, each in settings.inputs.items()
        },
        "outputs": {name: summarise(name, points, plan, list(settings.inputs)) for name in outputs},
    }
    _explain(case, result, points, plan)
    names += case.model.rating.layout.headlines
    result.add_rows(
        points, list(dict.fromkeys(names)), f"Samples of the case {case.name}", job.system
    )
    study.cases.keep(points)
    result.listed, study.cases.varied = study.cases, list(settings.inputs)
    add_plant_files(case, result)
    if not points.good.any():
        job.failure = f"Infeasible at every one of the {plan.count:,} samples."
    return result


def _lost_share(points: Points, plan: SamplingPlan) -> float:
    return 1 - float(points.good.reshape(plan.shape).all(axis=1).mean())


def summarise(name: str, points: Points, plan: SamplingPlan, inputs: list[str]) -> dict[str, Any]:
    """One result's percentiles, its Sobol indices and its good end."""
    good, values = points.good.reshape(plan.shape), points.values[name].reshape(plan.shape)
    # To leave out the failures, or the samples that never pay back, would flatter the plant.
    better = _BETTER.get(name)
    found, errors = percentiles(np.where(good & ~np.isnan(values), values, _WORST[better]))
    sobol = {}
    known = values[np.isfinite(values)]
    varies = known.size and np.ptp(known) > 1e-9 * np.abs(known).max()
    lost = 1 - np.isfinite(values).all(axis=1).mean()
    if varies and lost <= _MOST_LOST:
        (first, total), (first_error, total_error) = (x.tolist() for x in sobol_indices(values))
        for index, each in enumerate(inputs):
            sobol[each] = {
                "first": first[index],
                "first_error": first_error[index],
                "total": total[index],
                "total_error": total_error[index],
            }
    return {
        "percentiles": {
            f"P{percent}": {"value": _finite(value), "error": _finite(error)}
            for percent, value, error in zip(PERCENTS, found, errors, strict=True)
        },
        "sobol": sobol,
        "better": better,
        "absent": int((good & np.isnan(values)).sum()),
    }


def _finite(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None


def cut_warnings(case: Case) -> list[str]:
    """A warning for each distribution that its input's limits cut short."""
    return [
        f"{each.cut_share:.1%} of the distribution of {name} lies outside the values allowed, "
        "and is cut off."
        for name, each in case.uncertainty.inputs.items()
        if each.cut_share > 1e-3
    ]


def _explain(case: Case, result: Result, points: Points, plan: SamplingPlan) -> None:
    """Say what was done, and all that bears on how far the figures can be trusted."""
    summaries = result.details["uncertainty"]["outputs"]
    result.notes.append(
        f"The plant is sized for the case as written, then run with that hardware at {plan.count:,} "
        f"points (seed {plan.seed}). P10 is the value that 10% of them fall below."
    )
    result.warnings += cut_warnings(case)
    if MEAN_POWER in result.values:
        result.notes.append(
            "Each sample runs through the year, with the seasons about its own mean sea. Its powers "
            "and flows are time means."
        )
    elif (
        capped := np.mean(points.values[case.model.rated().shed] > 1e-6 * result.values[GROSS])
    ) > 0:
        result.warnings.append(
            f"The generator's rating caps the power of {capped:.1%} of the samples. "
            "Set generator.rating_ratio above 1 for a larger one."
        )
    lost = _lost_share(points, plan)
    if failed := [each for each in points.status if each != "ok"]:
        indices = "are withheld" if lost > _MOST_LOST else "leave them out"
        result.warnings.append(
            f"{len(failed):,} of {plan.count:,} samples are infeasible (at the first, {failed[0]}). "
            "They rank as the worst in net power, the costs and the finance, and are left out of other "
            f"results' percentiles. The Sobol indices {indices}."
        )
    for name, summary in summaries.items():
        if summary["absent"]:
            result.notes.append(
                f"{summary['absent'] / plan.count:.1%} of the samples have no {name}, and rank as "
                f"the worst.{'' if summary['sobol'] else ' It has no Sobol indices.'}"
            )
        elif not summary["sobol"] and lost <= _MOST_LOST:
            result.notes.append(f"{name} does not vary, so it has no Sobol indices.")
        elif any(each["total_error"] > 0.1 for each in summary["sobol"].values()):
            result.warnings.append(
                f"The Sobol indices of {name} have not settled: raise uncertainty.samples."
            )
