"""Size one plant as written, and record it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import openmdao.api as om

from otec_mdao.case.case import Case
from otec_mdao.case.problem import plant_problem, set_up
from otec_mdao.case.sections.bathymetry import seabed_details
from otec_mdao.case.sections.hardware import need_hardware
from otec_mdao.case.sections.location import describe_location
from otec_mdao.case.sections.pipes import count_notes
from otec_mdao.case.sections.site import site_details
from otec_mdao.case.write import case_text
from otec_mdao.core.errors import NoPlantError
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.model.layout import Layout
from otec_mdao.mdao.model.warn_once import muted
from otec_mdao.results.interim import write_result
from otec_mdao.results.recorder import attach_recorder
from otec_mdao.results.result import Result
from otec_mdao.studies.appraisal.financing import add_finance
from otec_mdao.studies.appraisal.quotations import name_quotations
from otec_mdao.studies.design.capacity import what_bores_deliver
from otec_mdao.studies.design.derived import add_derived_figures
from otec_mdao.studies.design.equipment_list import add_equipment_list, write_equipment
from otec_mdao.studies.design.ladder import add_ladder
from otec_mdao.studies.design.limits import broken_limits

_STATUS = Variable("unitless", "0 for a plant; otherwise the code of its fault")


def result_variables(layout: Layout) -> dict[str, Variable]:
    """What a result holds: the plant's variables but Newton's unknowns, and then its status."""
    own = {name: each for name, each in layout.variables.items() if name not in layout.unknowns}
    return own | {"plant.status": _STATUS}


@contextmanager
def solved_plant(
    case: Case, folder: Path | None, values: Mapping[str, float] | None = None
) -> Iterator[om.Problem]:
    """The case's plant, run with any other `values`. With a `folder`, it records there."""
    problem = plant_problem(case)
    set_up(problem, case.values | dict(values or {}))
    if folder:
        attach_recorder(problem, folder)
    try:
        with muted():
            problem.run_driver()
        yield problem
    finally:
        problem.cleanup()


def run_design(case: Case, folder: Path | None = None) -> Result:
    """Size and evaluate the case's plant. With a `folder`, record it there."""
    need_hardware(case)
    with solved_plant(case, folder) as problem:
        if problem.get_val("plant.status") and (most := what_bores_deliver(case, optimised=False)):
            raise NoPlantError(f"No plant here: {problem.model.cycle.reasons()[0]}. {most}")
        result = collect_result("run", case, problem)
        result.warnings += broken_limits(case, result.values)
        if folder:
            finish_record(problem, folder, case, result)
    return result


def finish_record(problem: om.Problem, folder: Path, case: Case, result: Result) -> None:
    """Record the final case and the result, and write the case with the design found."""
    problem.record("final")
    problem.cleanup()
    save_result(folder, case, result)


def record_plant(folder: Path, case: Case, values: Mapping[str, float]) -> None:
    """Record the plant that has these inputs as the case `final`, for a study that found it."""
    with solved_plant(case, folder, values) as problem:
        problem.record("final")


def save_result(
    folder: Path, case: Case, result: Result, values: Mapping[str, float] | None = None
) -> None:
    """Write the result into the folder's `cases.sql`, and beside it the case with its `values`."""
    if "flowsheet" in result.details and case.layout.assumptions.services and case.layout.designing:
        add_ladder(case, result)
        add_equipment_list(case, result)
        write_equipment(folder / "equipment.csv", result)
    name_quotations(case, result)
    add_finance(case, result)
    write_result(folder / "cases.sql", result)
    values = values or result.values
    design = {name: values[name] for name in case.values if name in values}
    title = f"The case {case.name}, as `otec {result.command}` left it."
    (folder / "case.yaml").write_text(case_text(case, title, design), encoding="utf-8")


def describe_case(command: str, case: Case) -> Result:
    """A result that says what the case is, and has no numbers yet."""
    options = case.plant().options
    choices = {"plant.cycle": case.cycle} | {
        f"plant.{name}": options[name] for name in ("fluid", "properties")
    }
    result = Result(
        command,
        case.name,
        choices=choices | case.stated_choices(),
        notes=list(case.notes),
        warnings=list(case.warnings),
    )
    location, notes = describe_location(case)
    result.details |= site_details(case) | location | seabed_details(case)
    result.notes += notes
    return result


def collect_result(command: str, case: Case, problem: om.Problem) -> Result:
    """The result of a problem of one node that has run. Raises `NoPlantError` if it is no plant."""
    plant = problem.model.cycle
    if (reason := plant.reasons()[0]) != "ok":
        raise NoPlantError(f"No plant here: {reason}.")
    result = describe_case(command, case)
    result.variables = result_variables(case.layout)
    result.values = {name: problem.get_val(name).item() for name in result.variables}
    result.headlines = case.layout.headlines
    result.notes += count_notes(case, result.values)
    result.warnings += plant.range_warnings()
    add_derived_figures(case.layout, result)
    return result
