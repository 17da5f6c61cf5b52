"""The batched search ahead of a driver, in a problem that its user may have changed."""

from dataclasses import replace

from otec_mdao.case.case import Case
from otec_mdao.core.errors import InputError
from otec_mdao.plants.names import COLD_DEPTH
from otec_mdao.search.declared import declared_problem
from otec_mdao.search.formulation import Formulation, Settled
from otec_mdao.search.pipeline import mean_optima, settled_inputs
from otec_mdao.search.problem import SearchProblem
from otec_mdao.search.sea import ProfileSea


def pose(case: Case, formulation: Formulation) -> SearchProblem:
    """The search as it is now declared, for a method that can take nothing but the plant."""
    problem, unsupported = declared_problem(case, formulation)
    if unsupported:
        raise InputError(
            f"optimize.method {case.search.method} cannot take {'; nor '.join(unsupported)}. "
            "Choose slsqp or sumt."
        )
    return problem


def settle(case: Case, formulation: Formulation) -> Settled | None:
    """Find the depth, the counts and the regimes, which the driver then keeps.

    Where only the driver sees the whole problem, this gives it no more than a second start.
    """
    if formulation.assembly is None:
        return None
    problem, unsupported = declared_problem(case, formulation)
    held = [COLD_DEPTH] if case.site.water and COLD_DEPTH in problem.wanted else []
    is_free = bool(held) and formulation.assembly.has_own_water()
    if is_free and not unsupported:
        problem = replace(problem, sea=ProfileSea(case), depths=problem.wanted[COLD_DEPTH])
    problem = problem.holding(held)
    if unsupported:
        return Settled(mean_optima(replace(problem, counts=())), {}, [] if is_free else held)
    optima = mean_optima(problem)
    start = settled_inputs(problem, optima)
    if problem.sea:
        moved = problem.with_inputs({name: optima.inputs[name] for name in problem.sea.names})
        start |= {name: moved.start()[name] for name in moved.following_sea()}
        start[COLD_DEPTH] = optima.inputs[COLD_DEPTH]
    return Settled(optima, start, held, (problem.objective, problem.maximise))
