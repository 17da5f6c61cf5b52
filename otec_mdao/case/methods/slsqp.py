"""The default method: SLSQP with exact derivatives."""

from otec_mdao.case.case import Case
from otec_mdao.case.problem import solve_design, usual_design
from otec_mdao.mdao.drivers.slsqp import RestartingSLSQP


def driver(case: Case) -> RestartingSLSQP:
    def rescue(inputs: dict[str, float]) -> tuple[dict[str, float], bool]:
        from otec_mdao.case.many import ManySearches

        varied = case.search.bounds
        fixed = {name: value for name, value in inputs.items() if name not in varied}
        design, found = ManySearches(case, fixed, 1, start=usual_design(case)).run()
        return {name: values.item() for name, values in design.items()}, bool(found[0])

    return RestartingSLSQP(case.search.bounds, "plant.status", rescue, list(case.values))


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
