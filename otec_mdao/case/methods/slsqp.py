"""The default method: SLSQP with exact derivatives."""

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


def least_pumping(case: Case) -> tuple[dict[str, float], float]:
    """The design whose pumps take the smallest share of gross power, and that share."""
    from otec_mdao.case.many import LEAST_PUMPING, ManySearches

    searches = ManySearches(case, {}, 1, start=usual_design(case))
    searches.search.merit = LEAST_PUMPING
    ignored = {"plant.net_margin", *case.search.limits}
    searches.search.constraints = [
        each for each in searches.constraints if each.name not in ignored
    ]
    design = {name: values.item() for name, values in searches.run()[0].items()}
    return design, 1 - float(solve_design(case, design)["plant.net_fraction"])
