"""The best design of one plant: the batched search settles it, and a driver finishes and records it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import openmdao.api as om

from otec_mdao.case.case import Case
from otec_mdao.case.in_model import Profile
from otec_mdao.case.sections.optimize import GENERAL_METHODS, SCHEMES
from otec_mdao.core.caller import caller
from otec_mdao.core.errors import InputError, NoPlantError
from otec_mdao.mdao.compat.recorder import attach_recorder
from otec_mdao.mdao.model.warn_once import muted
from otec_mdao.plants.intake import as_profiles
from otec_mdao.plants.limits import BOUNDS, constraints_of
from otec_mdao.plants.names import COLD_DEPTH, FACTOR, WARM_DEPTH
from otec_mdao.results.folder import DATABASE
from otec_mdao.results.result import Result
from otec_mdao.results.scratch import Scratch
from otec_mdao.search.declare import declare_search, plant_problem
from otec_mdao.search.formulation import Settled
from otec_mdao.search.infeasible import why_no_optimum
from otec_mdao.search.intake import at_depth
from otec_mdao.search.methods import make_driver
from otec_mdao.search.optima import Optima, local_optima
from otec_mdao.search.outfalls import check_outfalls
from otec_mdao.search.pipeline import mean_optima, settled_inputs
from otec_mdao.search.problem import SearchProblem
from otec_mdao.search.sensitivities import sensitivities
from otec_mdao.search.year import SHARPEST, Trial, at_mean, gain_over_mean, size_for_year
from otec_mdao.studies.job import Job
from otec_mdao.studies.operation.year_search import GAIN, at_series_mean, search_problem
from otec_mdao.studies.run import run_design

_UNRANKED = (FACTOR, "cost.price_factor")
"""One only repeats the rating, and the other scales the whole capital cost."""


@dataclass
class _Record:
    """What a driver has left."""

    history: list[float | None] = field(default_factory=list)
    evaluations: int = 0
    details: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    database: bytes | None = None


def optimize_design(case: Case, job: Job | None = None, command: str = "optimize") -> Result:
    """The case's optimum, over its year if it has one. Raises `NoPlantError` if there is none."""
    case = at_series_mean(case)
    problem = search_problem(case)
    if not (problem.wanted or problem.sea or (problem.seasons and problem.generator)):
        if case.mode != "rating":
            raise InputError(
                "every design variable is held, so there is nothing to optimise. Use `otec run`."
            )
        case.notes.append(
            "The case gives all its hardware, so nothing is optimised. List what may change under "
            "optimize.vary."
        )
        return run_design(case, job)
    # A method that cannot take this plant says so before the search.
    make_driver(case, lambda _: problem, lambda _: None)
    mean = mean_optima(problem)
    if problem.sea:
        case = _at_best_depth(case, mean)
        problem = search_problem(case)
        mean = mean if mean.converged.all() else mean_optima(problem)
    return _finish(case, problem, mean, job, command)


def _finish(
    case: Case, problem: SearchProblem, mean: Optima, job: Job | None, command: str
) -> Result:
    """From the best plant for the mean sea, with its intake settled."""
    record, trial = _Record(), None
    if problem.seasons and case.search.method in GENERAL_METHODS and mean.converged.all():
        best = _for_year(problem, mean)
        trial = _finish_year(case, problem, best, record)
    else:
        problem = problem.with_inputs(at_mean(problem) if problem.seasons else {})
        mean = best = _finish_mean(case, problem, mean, record)
        if problem.seasons:
            record.database = None  # its last case would not have the year's cost
            best = _for_year(problem, best, hold=case.search.method in SCHEMES)
            trial = _trial(problem, best.inputs)
    found = trial.problem.values if trial else problem.with_inputs(best.inputs).values
    design = {name: float(np.asarray(found[name]).item()) for name in case.values}
    if case.site.water and check_outfalls(case, case.model.solve(design).scalars())[1]:
        problem = search_problem(case)
        return _finish(case, problem, mean_optima(problem), job, command)
    case.values |= design
    result = run_design(_with_hardware(case), job, command)
    _describe(case, result, trial.posed(SHARPEST) if trial else problem, record)
    if trial:
        _describe_year(result, trial)
    if trial and case.mode == "design":
        _describe_gain(result, gain_over_mean(problem, mean, best).item())
    return result


def _with_hardware(case: Case) -> Case:
    """The search has found all that a rating lacked."""
    whole = case.copy()
    whole.missing = []
    return whole


def _at_best_depth(case: Case, mean: Optima) -> Case:
    found = bool(mean.converged.all())
    depth = mean.inputs[COLD_DEPTH].item() if found else case.values[COLD_DEPTH]
    moved = at_depth(case, float(np.clip(depth, *mean.scan["bounds"])), mean.scan)
    if found:
        moved.notes.append(
            "The cold intake's depth is the best from {:g} to {:g} m.".format(*mean.scan["bounds"])
        )
    return at_series_mean(moved)


def _for_year(problem: SearchProblem, mean: Optima, hold: bool = False) -> Optima:
    """With `hold`, only the size and the generator change, as long as that meets the limits."""
    if hold and (held := size_for_year(problem.holding(problem.wanted), mean)).converged.all():
        return held
    best = size_for_year(problem, mean)
    if not best.converged.all():
        raise NoPlantError(
            f"Infeasible: {best.faults[0]}. With site.series set to mean, only the mean sea is judged."
        )
    return best


def _trial(problem: SearchProblem, inputs: Mapping[str, Any]) -> Trial:
    assert problem.seasons
    seasons = problem.seasons(problem.sites, np.full(1, problem.inputs[COLD_DEPTH]))
    return Trial.run(problem, seasons, {name: np.asarray(x).item() for name, x in inputs.items()})


def _finish_mean(case: Case, problem: SearchProblem, mean: Optima, record: _Record) -> Optima:
    if not problem.wanted:
        if not mean.converged.all():
            raise why_no_optimum(case, problem, mean.solve(problem))
        return mean
    with _driven(case, problem, mean, record) as driven:
        success = driven.run_driver().success
        design = {name: driven.get_val(name) for name in problem.wanted}
        if not success:
            stopped = mean.inputs | design
            raise why_no_optimum(case, problem, case.model.solve(problem.values | stopped))
    return local_optima(problem.holding(design), mean.inputs | design)


def _finish_year(case: Case, problem: SearchProblem, best: Optima, record: _Record) -> Trial:
    """The driver keeps the generator's rating, and moves the rest on the seasons of the `best` design."""
    trial = _trial(problem, best.inputs)
    posed = trial.posed(SHARPEST).holding(problem.generator)
    if not posed.wanted:
        return trial
    with _driven(case, posed, best, record) as driven:
        if not driven.run_driver().success:
            raise NoPlantError("The search for the year found no optimum. Try narrower bounds.")
        for _ in range(2):
            found = {
                x: driven.get_val(x).item() for x in (*posed.wanted, FACTOR) if x in case.values
            }
            trial = Trial.run(trial.problem, trial.seasons, found)
            for name, value in trial.posed(SHARPEST).values.items():
                if name not in case.values:
                    driven.set_val(name, value)
            driven.run_model(reset_iter_counts=False)
    return trial


@contextmanager
def _driven(
    case: Case, search: SearchProblem, best: Optima, record: _Record
) -> Iterator[om.Problem]:
    """The search as an OpenMDAO problem, from the case's own design. It ends by recording `final`."""
    start = {name: case.values[name] for name in search.wanted} | settled_inputs(search, best)
    problem, scratch = plant_problem(case, search.model, search.values | start), Scratch()
    declare_search(
        problem.model, search, {name: case.search.bounds[name] for name in search.wanted}
    )
    settled = Settled(best, {}, (), (search.objective, search.maximise))
    problem.driver = make_driver(case, lambda _: search.with_inputs(start), lambda _: settled)
    problem.setup()

    def note_iteration() -> None:
        is_plant = not problem.get_val("plant.status").any()
        record.history.append(problem.get_val(search.objective).item() if is_plant else None)
        caller.get().trial(case.search.objective, len(record.history), record.history[-1])

    attach_recorder(problem, scratch.path, note_iteration)
    try:
        with muted():
            yield problem
        problem.record("final")
        problem.cleanup()
        record.database = (scratch.path / DATABASE).read_bytes()
    finally:
        problem.cleanup()
        scratch.remove()
    record.evaluations = problem.driver.iter_count
    record.details, record.notes = problem.driver.details, problem.driver.notes


def _describe(case: Case, result: Result, problem: SearchProblem, record: _Record) -> None:
    search, values = case.search, result.values
    bounds = search.varied(case.operation.has_series)
    ends = bounds | ({COLD_DEPTH: case.site.depth_bounds} if case.site.depth_bounds else {})
    limits = case.model.limits(search.limits, guards=True)
    limits += constraints_of(ends, case.layout.variables, BOUNDS)
    binding = [each for each in limits if each.binds(values)]
    result.details["sensitivities"] = _sensitivities(case, problem)
    result.details |= record.details
    result.details["search"] = {
        "objective": search.objective,
        "method": search.method,
        "bounds": bounds,
        "held": search.held,
        "binding": [
            {"name": x.name, "kind": x.kind, "limit": float(x.limit), "words": x.variable.at_limit}
            for x in binding
        ],
        "history": record.history,
        "evaluations": record.evaluations,
    }
    result.notes += record.notes
    holds_factor = problem.seasons and FACTOR in case.entries and case.entries[FACTOR].overrides
    if held := search.held + ([FACTOR] if holds_factor else []):
        result.notes.append(f"Held at the values set: {', '.join(held)}.")
    result.warnings += [
        f"{each.name} rests on the {each.kind} of its search, so the objective does not decide it. "
        "Give it, or bounds for it, or an objective that counts its cost."
        for each in binding
        if each.name in case.missing
        and each.kind in BOUNDS
        and not search.typed_bounds.get(each.name)
    ]
    result.listed = None
    if record.database:
        result.files[DATABASE] = record.database


def _sensitivities(case: Case, problem: SearchProblem) -> list[dict[str, object]]:
    problem = problem.with_inputs(case.values)
    names = [name for name in case.layout.inputs if name not in _UNRANKED]
    if case.site.water:
        # The water would follow either intake, and only the cold one's does in the model.
        names.remove(WARM_DEPTH)
        model = problem.model.extended(Profile(case))
        water = {name: as_profiles(model.layout, name, x) for name, x in case.values.items()}
        problem = replace(problem, model=model).with_inputs(water)
    return sensitivities(problem, names, case.site.depth_bounds)


def _describe_gain(result: Result, gain: float) -> None:
    name, variable = GAIN
    result.variables[name] = variable
    # In a steady sea the two plants are one, to the search's own precision.
    result.values[name] = round(gain, 8) + 0.0
    result.headlines.append(name)
    if result.values[name] < 0:
        result.notes.append(
            "The gain is negative, since the plant designed for the mean breaks a limit that this one keeps."
        )


def _describe_year(result: Result, trial: Trial) -> None:
    result.headlines += trial.problem.generator
    binding = result.details["search"]["binding"]
    listed = {each["name"] for each in binding}
    for each in trial.problem.constraints:
        if each.name not in listed and trial.worst_slack(each).item() < 1e-4:
            kind = f"{'maximum' if each.is_upper else 'minimum'} at the worst step"
            binding.append({"name": each.name, "kind": kind, "limit": float(each.limit)})
