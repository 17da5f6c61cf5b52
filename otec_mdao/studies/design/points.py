"""Many plants of one case at once, sized or optimised, as `Points`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.sections.hardware import need_hardware
from otec_mdao.core.constants import HOUR
from otec_mdao.core.dual import Array
from otec_mdao.core.messages import Message, key_of, kind_of, nodes_of
from otec_mdao.core.status import Status
from otec_mdao.core.units import write_quantity
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.model.links import Values
from otec_mdao.mdao.model.nodal import at_nodes
from otec_mdao.plants.annual import ENERGY
from otec_mdao.plants.limits import MARGIN, Constraint, Ends
from otec_mdao.plants.model import PlantModel
from otec_mdao.plants.names import MEAN_POWER, NET
from otec_mdao.plants.seasons import Seasons
from otec_mdao.plants.solution import Solution
from otec_mdao.plants.year import STATISTICS, Year
from otec_mdao.results.columns import BROKEN
from otec_mdao.results.points import Points
from otec_mdao.search.optima import Optima
from otec_mdao.search.pipeline import find_optima
from otec_mdao.search.problem import SearchProblem

STATUS = "plant.status"
ENERGY_SOLD = "operation.energy_sold"
_STATUS = Variable("unitless", "0 for a plant; otherwise the code of its fault")
_SOLD = replace(
    ENERGY,
    desc="A year's energy at the grid, after availability and the cable: what LCOE is worked from",
)
_IDLE = Message("the plant gives no net power at any step", Status.NO_NET_POWER.name)


def result_variables(model: PlantModel, yearly: bool = False) -> dict[str, Variable]:
    """What a result holds: the plant's variables but Newton's unknowns, its status, and its year."""
    layout = model.layout
    own = {name: each for name, each in layout.variables.items() if name not in layout.unknowns}
    return own | {STATUS: _STATUS} | (year_variables(model) if yearly else {})


def year_variables(model: PlantModel) -> dict[str, Variable]:
    """The figures that a year adds to a plant."""
    outputs, design = model.yearly.layout.outputs, model.layout.outputs
    sold = {ENERGY_SOLD: _SOLD} if "cost.delivered_energy" in design else {}
    annual = {name: x for name, x in outputs.items() if name not in design and not x.internal}
    return sold | annual | STATISTICS


def solve_year(model: PlantModel, inputs: Mapping[str, Array], nodes: int = 1) -> Solution:
    """The `yearly` plant, from inputs that hold its `annual_inputs` and its year's `STATISTICS`."""
    solution = model.yearly.solve(inputs, nodes)
    solution.values |= {name: inputs.get(name, np.nan) for name in STATISTICS}
    if "cost.delivered_energy" in solution.values:
        solution.values[ENERGY_SOLD] = solution.values["cost.delivered_energy"] * 1e3 * HOUR
    return solution


def after_year(model: PlantModel, sized: Solution, year: Year, limited: bool) -> Solution:
    """The sized plants with the costs and the figures of their years."""
    inputs = model.annual_inputs(sized.values, year, limited) | year.statistics(sized.values)
    return solve_year(model, sized.values | _usable(model, inputs), sized.nodes)


def points_of(model: PlantModel, solution: Solution) -> Points:
    """Every variable at each node, with failures not yet blanked. A constant column is a view."""
    variables = result_variables(model, yearly=MEAN_POWER in solution.values)
    values = solution.values | {STATUS: solution.status}
    columns = {x: np.broadcast_to(np.asarray(values[x], float), solution.nodes) for x in variables}
    columns[STATUS] = solution.status.astype(float)
    return Points(solution.reasons(), columns, variables, warnings=solution.warnings())


def size_points(
    case: Case, values: Mapping[str, Array], nodes: int, seasons: Seasons | None = None
) -> Points:
    """The case's plant sized at each node, with `values` in place of its inputs.

    The label `BROKEN` names the limits that each breaks, at its design point or at any step.
    """
    need_hardware(case)
    model, solution, year = case.model, case.solve(values, nodes), None
    limits = model.limits(case.search.limits)
    if seasons:
        year = model.year(solution, seasons, limits)
        solution = after_year(model, solution, year, seasons.rated.limited)
    points, worst = points_of(model, solution), {}
    if year:
        worst = {index: year.worst(x) for index, x in enumerate(limits) if x.name in year.steps}
        for node in np.flatnonzero(solution.good & ~(year.mean(NET) > 0)).tolist():
            _fail(points, node, year.failures.get(node, _IDLE), Status.NO_NET_POWER)
        points.warnings += year.warnings + year.failure_warnings(points.good)
    points.labels[BROKEN] = broken_names(limits, points, worst)
    return points


def broken_names(
    limits: Sequence[Constraint], points: Points, worst: Mapping[int, np.ndarray]
) -> np.ndarray:
    """For each point that is a plant, the limits that it does not meet.

    `worst` has, by a limit's place in the list, its variable at each point's worst step.
    """
    broken: dict[str, np.ndarray] = {}
    for index, each in enumerate(limits):
        for values in (points.values.get(each.name), worst.get(index)):
            if values is not None:
                broken[each.name] = broken.get(each.name, False) | each.is_broken(
                    {each.name: values}
                )
    names, good = np.full(len(points.status), "", object), points.good
    for name, found in broken.items():
        names[good & found] += f" {name}"
    return np.char.strip(names.astype(str))


def broken_warning(names: np.ndarray) -> str:
    """How many points break a limit, and which."""
    limits = ", ".join(dict.fromkeys(" ".join(np.unique(names)).split()))
    return f"{(names != '').sum():,} of {names.size:,} points break a limit: {limits}."


def with_their_plants(
    warnings: Sequence[str], plants: int, best: int | None, in_words: Callable[[np.ndarray], str]
) -> list[str]:
    """A study's warnings, each saying which of its `plants` it is about, unless that is them all."""
    found = []
    for each in warnings:
        if (rows := nodes_of(each)) is not None and len(rows) < plants:
            among = (
                ""
                if best is None
                else ", the best among them"
                if best in rows
                else ", not the best"
            )
            among = ", the best" if rows.tolist() == [best] else among
            text = f"At {len(rows):,} of {plants:,} plants{among} ({in_words(rows)}): {each}"
            each = Message(text, kind_of(each), key_of(each))
        found.append(each)
    return found


def optimize_points(
    case: Case, values: Mapping[str, Array], nodes: int, limits: Ends | None = None
) -> Points:
    """The best plant for the mean sea at each node, with `values` and `limits` in place of the case's."""
    problem = SearchProblem.of(case, values, nodes, limits)
    return optimum_points(problem, find_optima(problem))


def optimum_points(problem: SearchProblem, best: Optima) -> Points:
    """Every variable of each node's optimum, or why it has none. Failures are not yet blanked."""
    model = problem.model
    if problem.seasons:
        inputs = best.inputs | _usable(model, best.inputs)
        inputs |= problem.with_inputs(inputs).values | best.unknowns
        solution = solve_year(model, inputs, problem.nodes)
    else:
        solution = best.solve(problem)
    points = points_of(model, solution)
    points.warnings += best.warnings
    for node in np.flatnonzero(best.faults != "").tolist():
        _fail(points, node, best.faults[node], Status.IMPOSSIBLE_PART)
    codes = points.values[STATUS]
    for each in problem.constraints:
        for node in np.flatnonzero(each.is_broken(points.values) & (codes == Status.OK)).tolist():
            ends = points.values[each.name][node], at_nodes(each.limit, node)
            now, wanted = (write_quantity(x, each.variable, 4) for x in ends)
            aim = f"above 0 ({each.variable.desc})" if each.kind == MARGIN else f"within {wanted}"
            text = f"no design keeps {each.name} {aim}: the search stopped at {now}"
            _fail(points, node, Message(text, "infeasible", each.name), Status.IMPOSSIBLE_PART)
    for node in np.flatnonzero(~best.converged & (codes == Status.OK)).tolist():
        _fail(points, node, "the search for the best design did not converge", Status.NOT_CONVERGED)
    return points


def _fail(points: Points, node: int, reason: str, code: Status) -> None:
    points.status[node], points.values[STATUS][node] = reason, code


def _usable(model: PlantModel, inputs: Mapping[str, Array]) -> Values:
    """A plant with no year is to keep its own reason, and not be blamed for that year's NaN."""
    declared = model.yearly.layout.inputs
    return {
        name: np.where(np.isnan(x), declared[name].default, x) if name in declared else x
        for name, x in inputs.items()
    }
