"""From a case to an `om.Problem` of the user's own."""

from dataclasses import replace

import openmdao.api as om

from otec_mdao.case.case import Case
from otec_mdao.case.sections.hardware import need_hardware
from otec_mdao.core.errors import InputError, shorten
from otec_mdao.search.case_problem import CaseProblem
from otec_mdao.search.declare import add_plant, declare_search
from otec_mdao.search.infeasible import sized_plant
from otec_mdao.search.intake import DepthCurves
from otec_mdao.search.methods import make_driver
from otec_mdao.search.problem import SearchProblem

_MOVE_DEPTH = ("slsqp", "batched")
"""The other methods cut the plant into zones of their own, or cannot hold a variable on its bounds."""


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
    method, curves = case.search.method, None
    plant = case.plant(1 if num_nodes is None else num_nodes, mode)
    values, bounds = case.values, case.search.bounds
    is_one_design = num_nodes is None and mode == "design"
    if is_one_design and case.site.water and case.layout.designing and method in _MOVE_DEPTH:
        curves = DepthCurves(case)
        plant.extensions = (curves.extension,)
        values, bounds = values | curves.inputs_at(case), curves.search_bounds()
    problem = CaseProblem(case, curves)
    add_plant(problem, plant, sized_plant(case).scalars() if mode == "rating" else values)
    if (num_nodes is None or method == "batched") and mode == "design" and bounds:
        declare_search(problem.model, replace(SearchProblem.of(case), sea=None), bounds)
        problem.driver = make_driver(case, problem.pose, problem.settle)
    else:
        need_hardware(case)
    problem.setup()
    return problem
