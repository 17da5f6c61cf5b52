"""Run one sized plant through a series, and record its year."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import openmdao.api as om

from otec_mdao.case.case import Case
from otec_mdao.case.problem import set_up
from otec_mdao.case.sections.operation import SERIES, unrated_generators
from otec_mdao.core.constants import HOUR, YEAR
from otec_mdao.core.errors import NoPlantError
from otec_mdao.core.units import write_quantity
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.drivers.slsqp import FEASIBLE
from otec_mdao.mdao.model.problem import PlainProblem
from otec_mdao.mdao.model.warn_once import muted
from otec_mdao.ocean.timeline import in_words, time_mean
from otec_mdao.plants.names import COLD, GROSS, NET, WARM
from otec_mdao.results.points import Points, distinct_warnings, join_points
from otec_mdao.results.points_csv import write_csv
from otec_mdao.results.points_netcdf import write_netcdf
from otec_mdao.results.recorder import attach_recorder
from otec_mdao.results.result import Result
from otec_mdao.studies.chunks import Progress, fingerprint, study_folder
from otec_mdao.studies.cluster import Execution
from otec_mdao.studies.design.nodes import size_points
from otec_mdao.studies.design.sizing import collect_result, finish_record
from otec_mdao.studies.named_columns import add_measurements, misfit_notes, with_measurements
from otec_mdao.studies.operation.annual import (
    ANNUAL,
    annual_figures,
    annual_values,
    annual_variables,
    products,
)
from otec_mdao.studies.operation.best_operation import flow_controls
from otec_mdao.studies.operation.rating import Hardware
from otec_mdao.studies.operation.schedule import Schedule, allow_for_warmest, plural, read_schedule
from otec_mdao.studies.operation.steps import FIXED_POWER, SHED, STATE, cut_chunks, run_steps

DURATION = "operation.duration"
# A design for the year meets its limits with the generator's corner rounded, which moves them a little.
_SLACK = 50 * FEASIBLE
_DURATION = Variable("s", "The time that the step stands for", shown="h")


def _share(desc: str) -> Variable:
    return Variable("unitless", desc, shown="percent")


_SOLD = {
    "operation.energy_sold": replace(
        ANNUAL["operation.annual_energy"],
        desc="A year's energy at the grid, after availability and the cable: what LCOE is worked from",
    )
}
_FIGURES = {
    "operation.least_power": Variable("W", "Net power at the weakest step"),
    "operation.greatest_power": Variable("W", "Net power at the strongest step"),
    "operation.time_idle": _share("Time with a sea too weak for net power"),
    "operation.time_at_limit": _share("Time in which the generator sheds power"),
    "operation.curtailed_energy": replace(
        ANNUAL["operation.annual_energy"],
        desc="Energy shed at the generator's limit in 8,760 hours",
    ),
    "operation.coverage": _share("The record's time that good steps stand for"),
    "operation.gain_over_fixed_pumps": _share("Annual energy gained by each step's best flows"),
}


def operate_plant(
    case: Case,
    out: Path | None,
    execution: Execution,
    progress: Progress | None = None,
    system: str = "si",
) -> tuple[Result, Path]:
    """Size the case's plant, run it through the case's series, and record both in a new folder."""
    schedule = read_schedule(case)
    if SERIES in case.entries:
        allow_for_warmest(case, schedule)
    design = size_points(case, {}, 1)
    if case.operation.pumps == "best":
        flow_controls(Hardware(case))
    if design.status[0] != "ok":
        raise NoPlantError(f"No plant here: {design.status[0]}.")
    sized = {name: float(values[0]) for name, values in design.values.items()}
    conditions = schedule.conditions(sized)
    with study_folder(out, case.name, fingerprint(case, *conditions.values()), execution) as study:
        work = partial(run_steps, schedule.case, sized)
        chunks = cut_chunks(conditions)
        points = join_points(list(study.run(work, chunks, progress if len(chunks) > 1 else None)))
        label_steps(points, schedule)
        study.cases.keep(points)
        if unrated_generators(case):
            case, sized = _rate_for_peak(case, sized, points)
        problem = year_problem(case, *_annual_source(case, sized, points))
        set_up(problem, case.values)
        attach_recorder(problem, study.draft)
        try:
            with muted():
                problem.run_driver()
            result = collect_result("operate", case, problem)
            record_year(case, result, schedule, points, study.draft, system)
            finish_record(problem, study.draft, case, result)
        finally:
            problem.cleanup()
    return result, study.path


def _rate_for_peak(
    case: Case, sized: dict[str, float], points: Points
) -> tuple[Case, dict[str, float]]:
    """A generator that has no limit is priced for the most that it gives, and not for less."""
    case, peak = case.copy(), np.max(points.values[GROSS], where=points.good, initial=0.0)
    for name in unrated_generators(case):
        ratio = np.clip(peak / sized[GROSS], *case.layout.inputs[name].limits)
        case.values[name] = float(ratio)
        # It stays out of the written case, where it would be a limit in another series.
        case.derived.add(name)
    case.notes.append(
        "The case gives no generator.power_limit, so no power is shed, and the generator is priced "
        "for the strongest step."
    )
    return case, {name: float(x[0]) for name, x in size_points(case, {}, 1).values.items()}


def year_problem(
    case: Case, year: om.ExplicitComponent, inputs: Collection[str], outputs: Collection[str]
) -> om.Problem:
    """The case's plant, and a component `year` that spells dotted names with colons. Not set up.

    The year's costs take the usual names, and those of the design point become `design_point.*`.
    """
    problem = PlainProblem()
    moved = [(name, f"design_point.{name}") for name in outputs if name in case.layout.outputs]
    problem.model.add_subsystem("cycle", case.plant(), promotes=["*", *moved])
    promotes = [(name.replace(".", ":"), name) for name in (*inputs, *outputs)]
    problem.model.add_subsystem("year", year, promotes=promotes)
    return problem


def _annual_source(
    case: Case, sized: dict[str, float], points: Points
) -> tuple[om.IndepVarComp, list[str], list[str]]:
    """The annual figures as a component, so that the case database has them too."""
    source, variables = om.IndepVarComp(), annual_variables(case)
    for name, value in annual_values(case, sized, _means(case, points)).items():
        each = variables[name]
        source.add_output(name.replace(".", ":"), float(value), units=each.units, desc=each.desc)
    return source, [], list(variables)


def _means(case: Case, points: Points) -> dict[str, float]:
    means = {
        name: time_mean(points.values[name], points.values[DURATION]) for name in products(case)
    }
    if not points.good.any():
        raise NoPlantError(f"The plant runs at no step of the series: {points.status[0]}.")
    if not means[NET] > 0:
        best = np.nanmax(points.values[WARM] - points.values[COLD])
        raise NoPlantError(
            f"The plant gives no net power at any step: the series offers {best:.1f} K at best."
        )
    return means


def label_steps(points: Points, schedule: Schedule) -> None:
    """Give each row its time, its weight, the user's own columns, and the reader's word on it."""
    series, status = schedule.series, list(points.status)
    for step, fault in series.faults.items():
        status[step] = fault
    points.status = status
    points.labels = series.others | points.labels
    points.labels = {"time": series.times} | {
        (f"{name} (input)" if name == "time" else name): x for name, x in points.labels.items()
    }
    points.values[DURATION], points.variables[DURATION] = schedule.timeline.duration, _DURATION
    points.values |= {WARM: series.warm_temperature, COLD: series.cold_temperature}
    if not points.good.all():
        points.blank_failures(but=(WARM, COLD, DURATION, *schedule.columns.inputs))
    add_measurements(points, schedule.columns.measured)


def record_year(
    case: Case, result: Result, schedule: Schedule, points: Points, folder: Path | None, system: str
) -> None:
    """Add the year's figures to the sized plant's result; with a `folder`, write the rows there."""
    figures = annual_values(case, result.values, _means(case, points)) | _statistics(
        schedule, points
    )
    if "cost.delivered_energy" in figures:
        figures["operation.energy_sold"] = figures["cost.delivered_energy"] * 1e3 * HOUR
    result.values |= {name: float(value) for name, value in figures.items()}
    own = {
        name: each
        for name, each in (_SOLD | annual_figures(case) | _FIGURES).items()
        if name in figures
    }
    result.variables |= own
    result.headlines += own
    series, good = schedule.series, points.good
    source = Path(series.source).name
    result.details["operation"] = {
        "source": source,
        "steps": len(good),
        "bad_steps": int((~good).sum()),
        "climatology": bool(series.climatology),
        "pumps": case.operation.pumps,
    }
    if measured := list(schedule.columns.measured):
        result.details["measured"] = measured
        result.notes += misfit_notes(points)
    span = "a usual year" if series.climatology else in_words(schedule.timeline.length)
    result.notes += [note for note in series.notes if note not in result.notes]
    result.notes.append(
        f"Operation and cost are over {source}: {plural(len(good), 'step')}, {span}. "
        "The other figures are the design point's."
    )
    shed = figures["operation.curtailed_energy"] / figures["operation.annual_energy"]
    if shed > 0.02 and result.command != "optimize":
        remedy = "A larger generator.rating_ratio would use it, and `otec optimize --series` finds the best"
        if schedule.case.mode == "rating":
            remedy = "Raise generator.power_limit, if the real generator takes more"
        result.notes.append(
            f"The generator's limit sheds {shed:.0%} of the annual energy. {remedy}."
        )
    if "cost.lcoe" not in result.values:
        result.notes.append("For the cost of energy, set cost.model to plant.")
    hardware = Hardware(schedule.case)
    result.warnings = distinct_warnings(
        [
            *result.warnings,
            *schedule.warnings(),
            *_step_warnings(points),
            *points.warnings,
            *broken_at_steps(hardware, points),
        ]
    )
    if folder:
        names = _columns(hardware, schedule, points, case.operation.pumps)
        write_csv(folder / "results.csv", points, names, system)
        write_netcdf(folder / "results.nc", points, f"{case.name} through {source}")


def _statistics(schedule: Schedule, points: Points) -> dict[str, float]:
    durations = np.where(points.good, points.values[DURATION], 0.0)
    power, state = points.values[NET], np.asarray(points.labels[STATE])
    figures = {
        "least_power": np.nanmin(power),
        "greatest_power": np.nanmax(power),
        "time_idle": time_mean(state == "idle", durations),
        "time_at_limit": time_mean(state == "limited", durations),
        "curtailed_energy": time_mean(points.values[SHED], durations) * YEAR,
        "coverage": durations.sum() / schedule.timeline.length,
    }
    if FIXED_POWER in points.values and (fixed := time_mean(points.values[FIXED_POWER], durations)):
        figures["gain_over_fixed_pumps"] = time_mean(power, durations) / fixed - 1
    return {f"operation.{name}": value for name, value in figures.items()}


def _step_warnings(points: Points) -> list[str]:
    bad = np.flatnonzero(~points.good)
    if not len(bad):
        return []
    return [
        f"{len(bad):,} of {len(points.status):,} steps could not be used, and count as gaps; "
        f"results.csv gives each one's reason. Step {bad[0] + 1}: {points.status[bad[0]].rstrip('.')}."
    ]


def broken_at_steps(hardware: Hardware, points: Points) -> list[str]:
    """A sentence for each limit that the running plant breaks at some step."""
    running, sentences = points.values[NET] > 0, []
    for each in hardware.constraints():
        values, variable = points.values[each.name], points.variables[each.name]
        counted = points.good if each.name == NET else running
        slack = np.where(counted, (values - each.limit) / each.scale, np.inf)
        if count := int((slack < -_SLACK).sum()):
            worst, limit = (
                write_quantity(x, variable, 4) for x in (values[slack.argmin()], each.limit)
            )
            sentences.append(
                f"{each.name} is past its limit of {limit} at {plural(count, 'step')}, "
                f"and reaches {worst} ({variable.desc})."
            )
    return sentences


def _columns(hardware: Hardware, schedule: Schedule, points: Points, pumps: str) -> list[str]:
    names = [DURATION, WARM, COLD, NET, FIXED_POWER, SHED, *hardware.layout.headlines]
    names += [
        *schedule.sea,
        *schedule.columns.inputs,
        *schedule.fouling,
        "warm_pump.speed",
        "cold_pump.speed",
    ]
    names += flow_controls(hardware) if pumps == "best" else []
    return with_measurements([name for name in names if name in points.values], points)
