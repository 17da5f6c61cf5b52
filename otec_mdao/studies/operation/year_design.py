"""Size one plant for the best objective over a whole series, its mean net power at the rating."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.load import change_case
from otec_mdao.case.many import ManySearches
from otec_mdao.case.problem import declare_search, set_up
from otec_mdao.case.sections.operation import mean_temperatures, rating_ratios
from otec_mdao.case.sections.site import PROFILE, case_series
from otec_mdao.core.errors import InputError, NoPlantError
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.drivers.slsqp import FEASIBLE, RestartingSLSQP
from otec_mdao.mdao.drivers.sumt import SumtDriver
from otec_mdao.mdao.model.network import Network
from otec_mdao.mdao.model.warn_once import muted
from otec_mdao.plants.names import COLD, HEAD, WARM
from otec_mdao.results.points import join_points
from otec_mdao.results.result import Result
from otec_mdao.studies.design.depth import choose_depth
from otec_mdao.studies.design.limits import broken_limits
from otec_mdao.studies.design.optimize import (
    Progress,
    describe_search,
    optimize_design,
    record_search,
)
from otec_mdao.studies.design.sensitivities import sensitivities
from otec_mdao.studies.design.sizing import collect_result, finish_record
from otec_mdao.studies.operation.operate import label_steps, record_year, year_problem
from otec_mdao.studies.operation.rating import Hardware
from otec_mdao.studies.operation.schedule import Schedule, allow_for_warmest, read_schedule
from otec_mdao.studies.operation.steps import cut_chunks, run_steps
from otec_mdao.studies.operation.year_component import MISMATCH, Year

FACTOR = "plant.sizing_factor"
GAIN = "operation.gain_over_mean_design"
_GROUPS = 200
Offsets = tuple[dict[str, np.ndarray], np.ndarray]
"""Each step's offsets from the design point, and its share of the time."""


def design_for_year(
    case: Case, folder: Path | None = None, progress: Progress | None = None, system: str = "si"
) -> Result:
    """The best plant for the case's series. With a `folder`, record the search and the steps there."""
    if (method := case.search.method) not in ("slsqp", "sumt"):
        raise InputError(f"with a series, optimize.method is slsqp or sumt, not {method}.")
    case = _at_series_mean(case)
    if FACTOR in case.search.held or FACTOR in case.search.bounds:
        raise InputError(f"with a series, the mean net power decides {FACTOR}: it cannot vary.")
    sized = any(name in case.search.bounds for name in rating_ratios(case))
    case = case.copy()
    case.operation.sizes_generator = sized
    schedule = read_schedule(case)
    allow_for_warmest(case, schedule)
    search = _YearSearch(case, schedule)
    problem, objective = search.problem, case.search.objective
    history = record_search(problem, objective, folder, progress)
    try:
        with muted():
            gain, comparable = search.run()
            result = collect_result("optimize", case, problem)
            search.year.moving = set(search.year.input_names)
            balance = (MISMATCH, FACTOR) if search.year.holds_power else None
            result.details["sensitivities"] = sensitivities(problem, case, objective, balance)
        chunks = cut_chunks(schedule.conditions(result.values))
        points = join_points([run_steps(schedule.case, result.values, each) for each in chunks])
        label_steps(points, schedule)
        record_year(case, result, schedule, points, folder, system)
        _describe_gain(case, result, gain, comparable)
        describe_search(case, result, history, search.evaluations)
        search.add_binding(result.details["search"]["binding"])
        if folder:
            finish_record(problem, folder, case, result)
    finally:
        problem.cleanup()
    return result


def series_mean_keys(case: Case) -> dict[str, str]:
    """The keys that put the design point at the series' mean, and the pumps at their design flows.

    Costs follow the design point, so one far from the series would price another plant.
    """
    operation, changes = case.operation, {}
    if operation.pumps != "fixed":
        changes["operation.pumps"] = "fixed"
    if operation.source is not None:
        series = case_series(case, operation.source)
        if series.density_head is None:
            changes |= {key: f"{x!r} K" for key, x in mean_temperatures(series).items()}
            if HEAD in case.derived:
                changes[HEAD] = f"{case.values[HEAD]!r} Pa"
        elif operation.source != case.site.source:
            changes[PROFILE] = str(operation.source)
    return changes


def _at_series_mean(case: Case) -> Case:
    changes, sea = series_mean_keys(case), (PROFILE, WARM, COLD)
    ignored = [key for key in sea if key in case.entries and case.entries[key].overrides]
    moves = bool(changes.keys() & set(sea))
    case = choose_depth(change_case(case, changes) if changes else case)
    if ignored and moves:
        case.warnings.append(
            f"The plant is designed for the series, whose mean replaces {' and '.join(ignored)}."
        )
    if "operation.pumps" in changes:
        case.notes.append(
            "The plant is sized for fixed flows: `otec operate --pumps best` adds the rest."
        )
    case.notes.append("The design point is the series' mean.")
    return case


class _YearSearch:
    """The problem of a plant and its year, and the stages by which it is optimised."""

    def __init__(self, case: Case, schedule: Schedule) -> None:
        self.case, self.settings = case, case.search
        self.year = year = Year(case, Hardware(schedule.case))
        self.bounds = self.settings.bounds | ({FACTOR: (0.1, 10.0)} if year.holds_power else {})
        moved = Network(case.layout.links, {}).downstream([*self.bounds, *case.layout.unknowns])
        year.moving = {*self.bounds, *(name for link in moved for name in link.outputs.values())}
        _refuse_driven(schedule, year.moving)
        self.problem = problem = year_problem(case, year, year.input_names, year.output_names)
        declare_search(problem.model, case, replace(self.settings, bounds=self.bounds))
        if year.holds_power:
            problem.model.add_constraint(MISMATCH, equals=0.0)
        for name in year.slacks:
            problem.model.add_constraint(name, lower=0.0)
        if self.settings.method == "sumt":
            problem.driver = SumtDriver("plant.status")
        else:
            problem.driver = RestartingSLSQP("plant.status")
        set_up(problem, case.values)
        self._schedule, self.evaluations = schedule, 0

    def run(self) -> tuple[float, bool]:
        """Leave the problem at the best design. Gives its gain over the design for the mean, and
        whether that design keeps to the limits at every step."""
        usual, every = self._design_for_mean()
        reference, comparable = self._merit(), not self._broken()
        if not self.bounds:
            return 0.0, True
        few, found = _grouped(*every), False
        # The corner at the generator's limit is sharpened by stages, and the last has every step.
        for stage, (steps, smoothing) in enumerate([(few, 1e-2), (few, 1e-3), (every, 1e-4)]):
            self.year.use(*steps, smoothing)
            found = self.problem.run_driver(case_prefix=f"stage{stage + 1}").success
            self.evaluations += self.problem.driver.iter_count
            if not found and (broken := self._broken()):
                raise NoPlantError(
                    "No plant meets the constraints at every step of the series. "
                    f"Where the search stopped: {' '.join(broken)}"
                )
        if not found:
            raise NoPlantError(
                "The search for the year found no optimum. Try narrower bounds, or another start."
            )
        self._hold_mean_power(every)
        self._trim_generators()
        # Rounding the corner costs a trace, which is all the difference in a steady sea.
        if comparable and self._merit() >= reference:
            self._move_to(usual)
        gain = (reference - self._merit()) / abs(reference)
        return gain, comparable

    def add_binding(self, binding: list[dict[str, object]]) -> None:
        """Add the limits that bind at the worst step to those that bind at the design point."""
        for name, each in self.year.slacks.items():
            is_listed = any(each.name == other["name"] for other in binding)
            if self.problem.get_val(name).item() < 1e-4 and not is_listed:
                kind = f"{'minimum' if each.scale > 0 else 'maximum'} at the worst step"
                binding.append({"name": each.name, "kind": kind, "limit": float(each.limit)})

    def _design_for_mean(self) -> tuple[dict[str, float], Offsets]:
        """Move to the best design for the design point alone, sized to the same mean net power."""
        case, varied = self.case, self.settings.bounds
        least = {name: varied[name][0] for name in rating_ratios(case) if name in varied}
        least |= {FACTOR: 1.0} if self.year.holds_power else {}
        start = replace(case, values=case.values | least)
        sized = optimize_design(start).values if varied else start.values
        counts = [each.adjustment for each in case.layout.counts]
        self._move_to({name: sized[name] for name in (*self.bounds, *counts)}, run=False)
        steps = _offsets(self._schedule, sized)
        self._hold_mean_power(steps)
        if varied and self.year.holds_power:
            # Unit costs fall with size, so the best design moves a little with it.
            now = self._design()
            held = {FACTOR: now.pop(FACTOR)} | {name: sized[name] for name in counts}
            design, converged = ManySearches(case, held, 1, start=now).run()
            if converged[0]:
                self._move_to({name: x.item() for name, x in design.items()}, run=False)
                self._hold_mean_power(steps)
        return self._design(), steps

    def _design(self) -> dict[str, float]:
        return {name: self.problem.get_val(name).item() for name in self.bounds}

    def _move_to(self, design: Mapping[str, float], run: bool = True) -> None:
        for name, value in design.items():
            self.problem.set_val(name, value)
        if run:
            self.problem.run_model(reset_iter_counts=False)

    def _merit(self) -> float:
        value = self.problem.get_val(self.settings.objective).item()
        return -value if self.settings.maximise else value

    def _hold_mean_power(self, steps: Offsets) -> None:
        """Size the plant so that its mean net power, with a sharp limit, is the rating."""
        self.year.use(*steps, 0.0)
        if not self.year.holds_power:
            self._move_to({})
            return
        factor = self.problem.get_val(FACTOR).item()
        for _ in range(30):
            self._move_to({FACTOR: factor})
            mismatch = self.problem.get_val(MISMATCH).item()
            if abs(mismatch) < 1e-10:
                return
            if not mismatch > -0.9:
                break
            factor /= 1 + mismatch
        raise NoPlantError(
            "No plant here: no size gives the rated power as a mean over the series."
        )

    def _trim_generators(self) -> None:
        """Cut a rating that no step reaches: where generators cost nothing, the search leaves it."""
        for name, peak in self.year.peak_ratios().items():
            if name in self.bounds and peak < self.problem.get_val(name).item():
                self._move_to({name: max(peak, self.bounds[name][0])})

    def _broken(self) -> list[str]:
        values = {name: self.problem.get_val(name).item() for name in self.case.layout.variables}
        return broken_limits(self.case, values) + [
            f"{each.name} is past its limit at the worst step."
            for name, each in self.year.slacks.items()
            if self.problem.get_val(name).item() < -2 * FEASIBLE
        ]


def _refuse_driven(schedule: Schedule, moving: set[str]) -> None:
    """Refuse a column that sets, at every step, what the search is to choose."""
    for name in schedule.columns.inputs:
        if name in moving:
            raise InputError(
                f"{schedule.series.source} sets {name} at every step, and the search would change "
                "it. Remove the column, or give that hardware with plant.mode: rating."
            )


def _offsets(schedule: Schedule, sized: Mapping[str, float]) -> Offsets:
    durations = schedule.timeline.duration
    good = np.isfinite(schedule.sea[WARM] + schedule.sea[COLD]) & (durations > 0)
    offsets = {name: x[good] - sized[name] for name, x in schedule.conditions(sized).items()}
    return offsets, durations[good] / durations[good].sum()


def _grouped(offsets: dict[str, np.ndarray], weights: np.ndarray) -> Offsets:
    """A long series as a few means of like steps, and its extremes with no weight, for the limits."""
    if len(weights) <= 2 * _GROUPS:
        return offsets, weights
    difference = offsets[WARM] - offsets[COLD]
    group = difference.argsort().argsort() * _GROUPS // len(weights)
    shares = np.bincount(group, weights)
    ends = sorted(
        {pick(x) for x in (difference, *offsets.values()) for pick in (np.argmin, np.argmax)}
    )
    means = {name: np.bincount(group, x * weights) / shares for name, x in offsets.items()}
    return (
        {name: np.r_[means[name], x[ends]] for name, x in offsets.items()},
        np.r_[shares, np.zeros(len(ends))],
    )


def _describe_gain(case: Case, result: Result, gain: float, comparable: bool) -> None:
    result.values[GAIN] = gain
    result.variables[GAIN] = Variable(
        "unitless",
        "How much better the objective is than for a plant designed for the mean, at equal mean power",
        shown="percent",
    )
    result.headlines += [GAIN, *rating_ratios(case)]
    if not comparable:
        result.notes.append(
            "The plant designed for the mean breaks a limit that this one keeps, so the gain may be negative."
        )
