"""The default method: SLSQP with exact derivatives."""

from collections.abc import Mapping

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.methods.posed import pose
from otec_mdao.case.problem import solve_design, usual_design
from otec_mdao.mdao.drivers.formulation import Formulation
from otec_mdao.mdao.drivers.slsqp import RestartingSLSQP, Start


def driver(case: Case) -> RestartingSLSQP:
    def rescue(formulation: Formulation) -> Start:
        from otec_mdao.case.many import ManySearches

        posed = pose(case, formulation)
        design, found = ManySearches(
            posed.case, posed.held, 1, start=usual_design(posed.case)
        ).run()
        start = {name: values.item() for name, values in design.items()}
        return Start(start, bool(found[0]), bool(found[0]) and not posed.left_out)

    return RestartingSLSQP("plant.status", rescue)


def least_pumping(case: Case) -> dict[str, float]:
    """The design whose pumps take the smallest share of gross power."""
    return {name: values.item() for name, values in least_pumping_at(case, {}, 1)[0].items()}


def least_pumping_at(
    case: Case, values: Mapping[str, np.ndarray], nodes: int
) -> tuple[dict[str, np.ndarray], np.ndarray]:
    """That design and that share at each node, with `values` in place of the case's inputs."""
    from otec_mdao.case.many import LEAST_PUMPING, ManySearches

    searches = ManySearches(case, values, nodes, start=usual_design(case))
    searches.search.merit = LEAST_PUMPING
    ignored = {"plant.net_margin", *case.search.limits}
    searches.search.constraints = [
        each for each in searches.constraints if each.name not in ignored
    ]
    design = searches.run()[0]
    fraction = solve_design(case, searches.values | design)["plant.net_fraction"]
    return design, 1 - np.broadcast_to(fraction, nodes)
