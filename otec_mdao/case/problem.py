"""From a case to an `om.Problem`."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import openmdao.api as om

from otec_mdao.case.case import Case, own_values
from otec_mdao.case.case_problem import CaseProblem
from otec_mdao.case.intake import with_intake
from otec_mdao.case.methods import make_driver
from otec_mdao.case.objectives import objective_of
from otec_mdao.case.sections.hardware import need_hardware
from otec_mdao.case.settings import Search
from otec_mdao.core.errors import InputError, NoPlantError, shorten
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.model.network import Network
from otec_mdao.mdao.model.problem import PlainProblem
from otec_mdao.mdao.model.warn_once import muted


def build_problem(case: Case, num_nodes: int | None = None, mode: str = "design") -> om.Problem:
    """A problem, set up, with the case's values. Its plant is `problem.model.cycle`.

    With no `num_nodes` it has the case's optimiser as its driver. With `num_nodes`, it sizes that
    many plants at once; or, in `rating` mode, runs one plant, sized for the case, at that many points.
    With `optimize.method: batched`, the many plants have a driver too, which optimises each by itself.

    Parameters
    ----------
    case
        What `load_case` gives.
    num_nodes
        The number of plants, or of operating points.
    mode
        `design` or `rating`.
    """
    if not isinstance(case, Case):
        raise InputError(f"build_problem takes what load_case gives, not {shorten(repr(case))}.")
    if num_nodes is None and mode == "design":
        case = with_intake(case)
    problem = CaseProblem(case)
    plant = case.plant(1 if num_nodes is None else num_nodes, mode)
    problem.model.add_subsystem("cycle", plant, promotes=["*"])
    search = case.search
    optimises = num_nodes is None or search.method == "batched"
    if optimises and mode == "design" and search.bounds:
        declare_search(problem.model, case, search)
        problem.driver = make_driver(case)
    else:
        need_hardware(case)
    set_up(problem, sized_values(case) if mode == "rating" else case.values)
    return problem


def plant_problem(case: Case, num_nodes: int = 1, mode: str = "design") -> om.Problem:
    """A problem that holds the case's plant, not yet set up. It writes no files."""
    problem = PlainProblem()
    problem.model.add_subsystem("cycle", case.plant(num_nodes, mode), promotes=["*"])
    return problem


def set_up(problem: om.Problem, values: Mapping[str, Any]) -> None:
    """Set the problem up, with those of `values` that are inputs of its plant as their defaults.

    As defaults they outlast another `setup`, such as one for complex step.
    """
    plant = problem.model.cycle
    plant.options["defaults"] = own_values(plant.plan(), values)
    problem.setup()


def solve_design(case: Case, values: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """Every variable of the sized plant, straight from its network, with no check of its status."""
    given = {
        name: np.asarray(value, float)[()]
        for name, value in (case.values | dict(values or {})).items()
    }
    return Network(case.layout.links, case.layout.unknowns).solve(given)


def sized_values(case: Case) -> dict[str, float]:
    """Every variable of the plant sized for the case. Raises `NoPlantError` if there is none."""
    need_hardware(case)
    problem = plant_problem(case)
    set_up(problem, case.values)
    with muted():
        problem.run_model()
    if (reason := problem.model.cycle.reasons()[0]) != "ok":
        raise NoPlantError(f"No plant here: {reason}.")
    return {name: problem.get_val(name).item() for name in case.layout.variables}


def declare_search(model: om.Group, case: Case, search: Search) -> None:
    """Declare the design variables, objective and constraints, each scaled to order one."""
    variables, start = case.layout.variables, solve_design(case, usual_design(case))
    for name, (low, high) in search.bounds.items():
        step = math.sqrt(low * high) if 0 < 2 * low < high else (high - low) / 3 or 1.0
        model.add_design_var(name, lower=low, upper=high, ref0=low, ref=low + step)
    size = _objective_size(search.objective, start)
    model.add_objective(search.objective, ref=-size if search.maximise else size)
    for name, (low, high) in search_limits(case, search).items():
        ends = {"lower": low, "upper": high} if low < high else {"equals": low}
        # OpenMDAO wants an alias for a second use of a name, as objective or as design variable.
        alias = f"{name} limit" if name == search.objective or name in search.bounds else None
        finite = {end: value for end, value in ends.items() if math.isfinite(value)}
        model.add_constraint(
            name, ref=limit_scale(variables[name], low, high), alias=alias, **finite
        )


def search_limits(case: Case, search: Search) -> dict[str, tuple[Any, Any]]:
    """Every constraint of the search: the plant's margins and guards, and the user's limits."""
    limits: dict[str, tuple[Any, Any]] = dict.fromkeys(case.layout.margins, (0.0, math.inf))
    limits |= {name: (least, math.inf) for name, least in case.plant().search_guards().items()}
    for name, (low, high) in search.limits.items():
        limits[name] = (np.maximum(low, limits.get(name, (-math.inf,))[0]), high)
    return limits


def usual_design(case: Case) -> dict[str, float]:
    """The design variables at their defaults, cut to their bounds, whatever the case starts from."""
    bounds, plant = case.search.bounds, case.plant()
    fixed = {name: value for name, value in case.values.items() if name not in bounds}
    # A default suits a 10 MW plant, and given hardware may be of any size.
    usual = case.values if case.mode == "rating" else plant.complete(case.layout, fixed)
    return {name: min(max(usual[name], low), high) for name, (low, high) in bounds.items()}


def limit_scale(variable: Variable, low: Any, high: Any) -> Any:
    """The size against which a limit's violation is judged. The ends may be arrays over nodes."""
    if variable.units == "K":
        return 10.0
    size = np.maximum(*(np.where(np.isfinite(end), np.abs(end), 0.0) for end in (low, high)))
    return np.where(size > 0, size, 1.0)[()]


def _objective_size(name: str, start: Mapping[str, Any]) -> float:
    """The objective's size at the start, as if half the gross power were net there."""
    with np.errstate(all="ignore"):
        share = 0.5 / np.abs(start["plant.net_fraction"])
        size = np.abs(start[name]) * share ** objective_of(name).net_order
    return float(size) if 1e-9 < size < 1e12 else 1.0
