"""Find the best design of one plant, check it, and record it."""

from collections.abc import Callable
from pathlib import Path

import openmdao.api as om

from otec_mdao.case.case import Case
from otec_mdao.case.intake import follows_depth
from otec_mdao.case.problem import build_problem
from otec_mdao.core.errors import InputError, NoPlantError
from otec_mdao.core.status import Status
from otec_mdao.mdao.model.warn_once import muted
from otec_mdao.plants.names import BORES
from otec_mdao.results.recorder import attach_recorder
from otec_mdao.results.result import Result
from otec_mdao.studies.design.capacity import (
    unbounded_hardware,
    what_bores_deliver,
    what_hardware_delivers,
)
from otec_mdao.studies.design.depth import binding_depth, choose_depth
from otec_mdao.studies.design.limits import binding_limits, broken_limits
from otec_mdao.studies.design.no_plant import pumping_reason
from otec_mdao.studies.design.sensitivities import sensitivities
from otec_mdao.studies.design.sizing import (
    collect_result,
    finish_record,
    run_design,
)

Progress = Callable[[int, float | None], None]
"""Takes the count of evaluations, and the latest objective if that trial is a plant."""


def optimize_design(
    case: Case, folder: Path | None = None, progress: Progress | None = None
) -> Result:
    """The case's optimum. With a `folder`, record the search there.

    A driver may leave plain data for the record in its attributes `details` and `notes`.
    """
    if not (follows_depth(case) and case.search.bounds):
        case = choose_depth(case)
    search = case.search
    if not search.bounds and case.mode == "rating":
        case.notes.append(
            "The case gives all its hardware, so nothing is optimised. List what may change under "
            "optimize.vary."
        )
    if not search.bounds and (case.site.depth_search or case.mode == "rating"):
        return run_design(case, folder)
    if not search.bounds:
        raise InputError(
            "every design variable is held, so there is nothing to optimise. Use `otec run`."
        )
    problem = build_problem(case)
    history = record_search(problem, search.objective, folder, progress)
    try:
        with muted():
            success = problem.run_driver().success
            # The case as it is at the depth that the driver has found.
            case = problem.loaded if problem.loaded.site.depth_search else case
            _check(case, problem, success)
            result = collect_result("optimize", case, problem)
            result.details["sensitivities"] = sensitivities(problem, case, search.objective)
        result.details |= getattr(problem.driver, "details", {})
        result.notes += getattr(problem.driver, "notes", [])
        describe_search(case, result, history, problem.driver.iter_count)
        if folder:
            finish_record(problem, folder, case, result)
    finally:
        problem.cleanup()
    return result


def record_search(
    problem: om.Problem, objective: str, folder: Path | None, progress: Progress | None
) -> list[float | None]:
    """With a `folder`, record each trial there. The list fills with their objectives as they run."""
    history: list[float | None] = []

    def note_iteration() -> None:
        is_plant = not problem.get_val("plant.status").any()
        history.append(problem.get_val(objective).item() if is_plant else None)
        if progress:
            progress(len(history), history[-1])

    if folder:
        attach_recorder(problem, folder, note_iteration)
    return history


def describe_search(
    case: Case, result: Result, history: list[float | None], evaluations: int
) -> None:
    """Add `details["search"]` to an optimum, and a note of what was held."""
    search = case.search
    result.details["search"] = {
        "objective": search.objective,
        "method": search.method,
        "bounds": search.bounds,
        "held": search.held,
        "binding": binding_limits(case, result.values) + binding_depth(case),
        "history": history,
        "evaluations": evaluations,
    }
    result.warnings += unbounded_hardware(case, result.details["search"]["binding"])
    if search.held:
        result.notes.append(f"Held at the values set: {', '.join(search.held)}.")


def _check(case: Case, problem: om.Problem, success: bool) -> None:
    """Recheck the driver's answer, and say in plain words why there is none."""
    values = {name: problem.get_val(name).item() for name in case.layout.variables}
    status, broken = (
        problem.get_val("plant.status").item(),
        broken_limits(case, values, bounds=True),
    )
    if success and status == Status.OK and not broken:
        return
    if status not in (Status.OK, Status.NO_NET_POWER, Status.NOT_CONVERGED):
        cause, most = problem.model.cycle.reasons()[0], what_bores_deliver(case, optimised=True)
        raise NoPlantError(f"No plant within the bounds: {cause}. {most}".strip())
    if reason := pumping_reason(case, values["site.temperature_difference"]):
        if case.mode == "rating":
            raise NoPlantError(what_hardware_delivers(case))
        raise NoPlantError(f"{reason} {what_bores_deliver(case, optimised=True)}".strip())
    if broken:
        raise NoPlantError(
            f"No plant meets the constraints. Where the search stopped: {' '.join(broken)}"
            + _held_velocities(case, broken)
        )
    cause = problem.model.cycle.reasons()[0] if status else "it did not converge"
    raise NoPlantError(
        f"The search found no optimum: {cause}. Try narrower bounds, or another start."
    )


def _held_velocities(case: Case, broken: list[str]) -> str:
    """Advice for a bore past its limit, in a pipe whose velocity the search could not change."""
    too_wide = [name for name in BORES if any(each.startswith(f"{name} ") for each in broken)]
    return "".join(
        f" A faster flow narrows the pipe: raise {name}, or let it vary."
        for name in (each.replace("diameter", "velocity") for each in too_wide)
        if name in case.values.keys() - case.search.bounds
    )
