"""The default method: SLSQP with exact derivatives."""

from collections.abc import Iterator
from dataclasses import replace

from otec_mdao.case.case import Case
from otec_mdao.case.problem import declare_search, plant_problem, set_up, usual_design
from otec_mdao.mdao.slsqp import RestartingSLSQP


def _driver(case: Case) -> RestartingSLSQP:
    def fresh_starts() -> Iterator[dict[str, float]]:
        yield usual_design(case)
        yield least_pumping(case)[0]

    return RestartingSLSQP(case.settings["optimize"].bounds, "plant.status", fresh_starts)


def least_pumping(case: Case) -> tuple[dict[str, float], float]:
    """The design whose pumps take the smallest share of gross power, and that share.

    Watts per dollar mislead where net power is negative, since they then improve with cost.
    """
    search = replace(case.settings["optimize"], objective="plant.net_fraction", limits={})
    problem = plant_problem(case)
    declare_search(problem.model, case, search, but=("plant.net_margin",))
    problem.driver = RestartingSLSQP(search.bounds)
    set_up(problem, case.values | usual_design(case))
    problem.run_driver()
    design = {name: problem.get_val(name).item() for name in search.bounds}
    return design, 1 - problem.get_val("plant.net_fraction").item()


METHODS = {"slsqp": _driver}
