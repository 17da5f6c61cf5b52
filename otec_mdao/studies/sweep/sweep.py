"""A grid of cases, each sized as written or optimised."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.load import change_case
from otec_mdao.case.objectives import OBJECTIVE, objective_name
from otec_mdao.case.sections.operation import SERIES
from otec_mdao.case.sections.optimize import BATCHED_METHODS
from otec_mdao.case.sections.walls import idle_rises
from otec_mdao.core.caller import caller, option
from otec_mdao.core.dual import Array
from otec_mdao.core.errors import InputError, KeyedError, NoPlantError, shorten, suggest
from otec_mdao.core.messages import Message, about, distinct, renumbered
from otec_mdao.mdao.model.nodal import at_nodes
from otec_mdao.plants.names import (
    COLD,
    COLD_DEPTH,
    MEAN_POWER,
    NEED_PRICE,
    PRICE,
    RECIRCULATION,
    WARM,
)
from otec_mdao.plants.year import Year
from otec_mdao.results.columns import BROKEN
from otec_mdao.results.points import Points, join_points
from otec_mdao.results.result import Result
from otec_mdao.search.intake import at_depth
from otec_mdao.search.outfalls import DEPTHS, VARIABLES, Outfalls, has_outfalls
from otec_mdao.search.pipeline import mean_optima
from otec_mdao.search.year import gain_over_mean, size_for_year
from otec_mdao.studies.chunks import fingerprint
from otec_mdao.studies.design import exergy
from otec_mdao.studies.design.plant_result import add_case, describe_case
from otec_mdao.studies.design.plumes import SCREEN, clear_points
from otec_mdao.studies.design.points import (
    broken_names,
    broken_warning,
    optimum_points,
    result_variables,
    size_points,
    with_their_plants,
    year_variables,
)
from otec_mdao.studies.job import Job
from otec_mdao.studies.operation.schedule import Schedule, read_schedule
from otec_mdao.studies.operation.year_search import GAIN, at_series_mean, search_problem
from otec_mdao.studies.optimize import optimize_design
from otec_mdao.studies.run import evaluate
from otec_mdao.studies.sweep.grid import Grid, lay_out_grid

_SIZED_AT_ONCE, _OPTIMISED_AT_ONCE = 5000, 250
_LCOE = "cost.lcoe"
_MOST_PLUMES = 1000
"""A plant's plumes take many times longer than its sizing, so a larger sweep goes without."""


@dataclass(frozen=True)
class Chunk:
    """Rows of the grid that share a case."""

    case: Case
    rows: np.ndarray
    values: dict[str, np.ndarray]
    limits: dict[str, tuple[Array, Array]]
    optimize: bool
    schedule: Schedule | None
    """The series of plants that are sized as written."""
    has_plumes: bool
    has_exergy: bool = False


def plan_sweep(case: Case, typed: dict[str, list[str]], optimize: bool) -> Grid:
    """The checked grid. Anything wrong with it raises `InputError` here, before any work."""
    grid = lay_out_grid(case, typed)
    if not optimize:
        if idle := [key for key in typed if key.startswith("optimize.")]:
            raise InputError(f"sweep: {idle[0]} changes nothing without {option('optimize')}.")
        return _judged_alike(grid)
    cases = [each for each, _ in grid.cases]
    if not all(x.search.varied(x.operation.has_series) or x.site.depth_bounds for x in cases):
        raise InputError(
            f"every design variable is held or swept, so leave out {option('optimize')}."
        )
    # The mean of a series that is not the profile's own replaces a swept sea.
    replaced = typed.keys() & {WARM, COLD} and any(x.operation.source for x in cases)
    if replaced or any(map(_needs_own_search, cases)):
        grid = lay_out_grid(case, typed, on_nodes=False)
    grid.cases = [(at_series_mean(each), rows) for each, rows in _judged_alike(grid).cases]
    return grid


def _judged_alike(grid: Grid) -> Grid:
    """Give unlike plants LCOE as their objective, unless the case has one of its own.

    WPD leaves out running costs, the cable's loss and other sales, so it would rank them wrongly.
    """
    cases = [each for each, _ in grid.cases]
    if any(OBJECTIVE in x.entries or _LCOE not in x.layout.outputs for x in cases):
        return grid
    chosen = any(x.variable is None and not x.key.startswith("optimize.") for x in grid.axes)
    if chosen or any(each.search.objective == _LCOE for each in cases):
        grid.cases = [
            (change_case(each, {OBJECTIVE: "lcoe"}, check=False), rows) for each, rows in grid.cases
        ]
    return grid


def _needs_own_search(case: Case) -> bool:
    """Whether the case's method is one that takes a single plant, and may end elsewhere."""
    return case.search.method not in BATCHED_METHODS


def run_sweep(
    case: Case, job: Job, typed: dict[str, list[str]], optimize: bool, shown: Sequence[str] = ()
) -> Result:
    """Size, or optimise, the plant at every combination of the `typed` values."""
    grid = plan_sweep(case, typed, optimize)
    _check_shown(grid, shown)
    has_exergy = not exergy.NAMES.isdisjoint(shown)
    digest = fingerprint(case, typed, optimize, has_exergy, [x.values for x, _ in grid.cases])
    study = job.in_chunks(case.name, digest)
    with caller.get().chunks("Sweeping") as progress:
        parts = list(study.run(evaluate_chunk, _chunks(grid, optimize, has_exergy), progress))
    if lost := grid.infeasible:
        parts.append(Points(list(lost.values()), labels={"row": list(lost)}))
    points = join_points(parts)
    del parts
    order = np.argsort(points.labels["row"])
    points.warnings = renumbered(points.warnings, np.where(points.good, points.labels["row"], -1))
    points.status = [points.status[each] for each in order]
    points.values = {name: points.values[name][order] for name in list(points.values)}
    broken = points.labels[BROKEN][order]
    points.blank_failures()
    points.labels, rows = {}, np.arange(order.size)
    for axis in grid.axes:
        if axis.variable and axis.numbers is not None:
            points.values[axis.key] = axis.numbers[grid.places(axis, rows)]
            points.variables[axis.key] = axis.variable
        else:
            points.labels[axis.key] = np.array(axis.typed)[grid.places(axis, rows)]
    if (broken != "").any():
        points.labels[BROKEN] = broken
    result = _describe(case, grid, optimize, points)
    result.details["sweep"]["shown"] = [name for name in shown if name in points.values]
    _add_files(case, grid, result, study.cases.keep(points), job.system)
    result.listed, study.cases.varied = study.cases, list(typed)
    result.take_best_row()
    if not points.good.any():
        count, first = len(points.status), points.status[0]
        job.failure = f"Infeasible at every one of the {count:,} points. At the first: {first}."
    return result


def _check_shown(grid: Grid, shown: Sequence[str]) -> None:
    known = set(exergy.NAMES)
    for case, _ in grid.cases if shown else ():
        known.update(result_variables(case.model, case.operation.has_series))
        known.update(
            VARIABLES if _has_plumes(grid) and case.site.water and has_outfalls(case) else ()
        )
    for name in (each for each in shown if each not in known):
        hint = suggest(name, known)
        raise InputError(f"{option('show')}: this sweep's points have no {shorten(name)}. {hint}")


def _has_plumes(grid: Grid) -> bool:
    return math.prod(len(axis.typed) for axis in grid.axes) <= _MOST_PLUMES


def _chunks(grid: Grid, optimize: bool, has_exergy: bool) -> list[Chunk]:
    chunks, size = [], _OPTIMISED_AT_ONCE if optimize else _SIZED_AT_ONCE
    for case, served in grid.cases:
        schedule = read_schedule(case) if case.operation.has_series else None
        if schedule:
            case.warnings += schedule.warnings()
        for rows in np.array_split(served, math.ceil(served.size / size)):
            values: dict[str, np.ndarray] = {}
            limits: dict[str, tuple[Array, Array]] = {}
            for axis in grid.axes:
                if not axis.on_nodes or axis.numbers is None:
                    continue
                numbers = axis.numbers[grid.places(axis, rows)]
                if name := axis.limited:
                    low, high = limits.get(name) or case.search.limits[name]
                    limits[name] = (low, numbers) if axis.key.endswith(".max") else (numbers, high)
                else:
                    values[axis.key] = numbers
            steps = None if optimize else schedule
            chunks.append(
                Chunk(case, rows, values, limits, optimize, steps, _has_plumes(grid), has_exergy)
            )
    return chunks


def evaluate_chunk(chunk: Chunk) -> Points:
    """The chunk's points, in any order: the label `row` says which is which."""
    conflicts = _conflicts(chunk)
    possible = conflicts == ""
    parts = [Points(conflicts[~possible].tolist())]
    if len(nodes := np.flatnonzero(possible)):
        parts.append(_cleared(chunk, nodes))
        if chunk.has_exergy:
            exergy.add_exergy_columns(chunk.case.layout, parts[-1])
    joined = join_points(parts)
    joined.labels.setdefault(BROKEN, [""] * chunk.rows.size)
    joined.labels["row"] = np.r_[chunk.rows[~possible], chunk.rows[possible]]
    return joined


def _cleared(chunk: Chunk, nodes: np.ndarray) -> Points:
    """The plants at these nodes, with their plumes and with outfalls as deep as those need."""
    points = _plants(chunk, nodes, {})
    outfalls = Outfalls.of(chunk.case) if chunk.has_plumes else None
    if outfalls is None or not points.good.any():
        return points
    points.values = {name: np.array(x) for name, x in points.values.items()}

    def again(places: np.ndarray, inputs: dict[str, np.ndarray]) -> None:
        points.put(places, _plants(chunk, nodes[places], inputs))

    faults = clear_points(outfalls, points, np.arange(len(nodes)), again)
    points.warnings[:0] = [
        Message(f"The plant is {x}.", "plumes", x, np.flatnonzero(faults == x))
        for x in sorted(set(faults) - {""})
    ]
    return points


def _plants(chunk: Chunk, nodes: np.ndarray, inputs: dict[str, np.ndarray]) -> Points:
    values = {name: each[nodes] for name, each in chunk.values.items()} | inputs
    if not chunk.optimize:
        return _sized(chunk, values, len(nodes))
    if _needs_own_search(chunk.case):
        return _alone(chunk.case)
    limits = {
        name: (at_nodes(low, nodes), at_nodes(high, nodes))
        for name, (low, high) in chunk.limits.items()
    }
    return _optima(chunk.case, values, len(nodes), limits)


def _sized(chunk: Chunk, values: dict[str, np.ndarray], count: int) -> Points:
    case, schedule = chunk.case, chunk.schedule
    if schedule and case.operation.pumps == "best":
        # Each step's flows take a search, so the plants run one by one.
        inputs = case.inputs_with(values).items()
        return join_points(
            [_alone(case, {n: float(at_nodes(x, i)) for n, x in inputs}) for i in range(count)]
        )
    if schedule and SERIES in case.entries:
        season = np.nanmax(schedule.sea[WARM]) - values.get(WARM, case.values[WARM])
        values = idle_rises(case, season) | values
    return size_points(case, values, count, schedule.seasons() if schedule else None)


def _optima(
    case: Case, values: dict[str, np.ndarray], count: int, limits: dict[str, tuple[Array, Array]]
) -> Points:
    problem = search_problem(case, values, count, limits)
    mean = mean_optima(problem)
    if not problem.seasons:
        return optimum_points(problem, mean)
    best = size_for_year(problem, mean)
    points, (name, variable) = optimum_points(problem, best), GAIN
    points.values[name], points.variables[name] = gain_over_mean(problem, mean, best), variable
    return points


def _conflicts(chunk: Chunk) -> np.ndarray:
    """For each point, why `otec run` would refuse its inputs; empty if it would not."""
    case, plant = chunk.case, chunk.case.model.plant
    following = case.following_inputs()
    known = {name: value for name, value in case.values.items() if name not in following}
    reasons = np.full(chunk.rows.size, "", object)
    columns = {name: each.tolist() for name, each in chunk.values.items()}
    for node in range(reasons.size):
        for name, column in columns.items():
            known[name] = column[node]
        try:
            plant.check(known)
        except KeyedError as error:
            reasons[node] = Message(error.fault.rstrip("."), "conflict", error.key)
    return reasons


def _alone(case: Case, values: dict[str, float] | None = None) -> Points:
    """One point as `otec run` gives it with these inputs; without any, as `otec optimize` does."""
    case = case.copy()
    case.values |= values or {}
    try:
        result = evaluate(case, Job(), "sweep") if values else optimize_design(case)
    except NoPlantError as error:
        return Points([str(error).rstrip(".")])
    columns = {name: np.array([value]) for name, value in result.values.items()}
    points = Points(["ok"], columns, result.variables)
    points.warnings = [about(each, [0]) for each in result.warnings]
    limits = case.model.limits(case.search.limits)
    steps = (
        Year({n: x[None] for n, x in result.points.values.items()}, np.ones(1))
        if result.has_rows
        else None
    )
    worst = {i: steps.worst(x) for i, x in enumerate(limits) if steps and x.name in steps.steps}
    points.labels[BROKEN] = broken_names(limits, points, worst)
    return points


def _describe(case: Case, grid: Grid, optimize: bool, points: Points) -> Result:
    result, cases = describe_case("sweep", case), [each for each, _ in grid.cases]
    keys, search = [axis.key for axis in grid.axes], cases[0].search
    result.choices = {key: value for key, value in result.choices.items() if key not in keys}
    if any(key.startswith("site.") for key in keys):
        result.details.pop("profile", None)
    if {"site.profile", "site.latitude", "site.longitude"} & set(keys):
        result.details.pop("place", None)
    # A note on one point only, such as its depth, would flood the notes of a long sweep.
    notes = Counter(note for each in cases for note in each.notes)
    few = len(cases) <= 12
    result.notes = [note for note, count in notes.items() if few or count > 1]
    good, count = points.good, len(points.status)
    of_cases = [
        about(x, rows[good[rows]] if good.any() else None)
        for each, rows in grid.cases
        for x in each.warnings
        if good[rows].any() or not good.any()
    ]
    warnings, plants = distinct([*of_cases, *points.warnings]), int(good.sum())
    result.warnings = []
    if not good.all():
        result.warnings.append(
            f"{(~good).sum():,} of {count:,} points are infeasible: see their status."
        )
    if BROKEN in points.labels:
        result.warnings.append(broken_warning(points.labels[BROKEN]))
        good = good & (points.labels[BROKEN] == "")
    if len({each.choices.get("cost.model") for each in cases}) > 1:
        result.warnings.append(
            "The points are costed by different models, so their costs and WPD do not compare, "
            "and none is called the best. Choose one with cost.model."
        )
        good = np.zeros(count, bool)
    if RECIRCULATION in points.values:
        result.notes.append(SCREEN)
    elif not _has_plumes(grid) and any(x.site.water and has_outfalls(x) for x in cases):
        result.warnings.append(
            f"A sweep of over {_MOST_PLUMES:,} points has no plumes, so its outfalls keep their depths "
            "even where a large plant would need them deeper."
        )
    if optimize and search.held:
        result.notes.append(f"Held at the values set or swept: {', '.join(search.held)}.")
    merit = points.values.get(search.objective, np.full(count, np.nan))
    merit = np.where(good, merit if search.maximise else -merit, np.nan)
    best = int(np.nanargmax(merit)) if np.isfinite(merit).any() else None
    result.warnings[:0] = with_their_plants(warnings, plants, best, grid.in_words)
    result.details["sweep"] = {
        "axes": [
            {
                "key": axis.key,
                "numeric": axis.numbers is not None,
                "values": axis.typed if axis.numbers is None else axis.numbers.tolist(),
                "limited": axis.limited,
            }
            for axis in grid.axes
        ],
        "objective": search.objective,
        "maximise": search.maximise,
        "optimized": optimize,
        "best": best,
    }
    return result


def _add_files(case: Case, grid: Grid, result: Result, points: Points, system: str) -> None:
    names = [axis.key for axis in grid.axes] + [axis.limited for axis in grid.axes]
    names += result.details["sweep"]["shown"]
    for each, _ in grid.cases:
        names += [*each.search.bounds, *each.layout.headlines]
        names += [*DEPTHS, *VARIABLES] if RECIRCULATION in points.values else []
        if each.operation.has_series:
            names += [*each.search.seasonal_bounds, *year_variables(each.model), GAIN[0]]
    result.headlines = [name for name in dict.fromkeys(names) if name in points.values]
    if np.isnan(points.values.get(PRICE, 0.0)).all():
        result.headlines = [name for name in result.headlines if name not in (PRICE, *NEED_PRICE)]
    result.add_rows(points, result.headlines, f"A sweep of the case {case.name}", system)
    if (best := result.details["sweep"]["best"]) is None:
        add_case(case, result, None)
        return
    keys = {axis.key: axis.typed[int(grid.places(axis, np.array(best)))] for axis in grid.axes}
    case = change_case(case, keys)
    objective = result.details["sweep"]["objective"]
    if OBJECTIVE not in keys and case.search.objective != objective:
        case = change_case(case, {OBJECTIVE: objective_name(objective)})
    values = {name: float(x[best]) for name, x in points.values.items()}
    if result.details["sweep"]["optimized"]:
        case = at_series_mean(case)
        if case.site.depth_bounds:
            case = at_depth(case, values[COLD_DEPTH])
    if not case.operation.has_series:
        values.pop(MEAN_POWER, None)
    add_case(case, result, values)
