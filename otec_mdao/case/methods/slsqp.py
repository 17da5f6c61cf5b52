"""The default method: SLSQP with exact derivatives."""

from otec_mdao.case.case import Case
from otec_mdao.case.problem import usual_design
from otec_mdao.mdao.slsqp import RestartingSLSQP


def _driver(case: Case) -> RestartingSLSQP:
    def rescue(inputs: dict[str, float]) -> tuple[dict[str, float], bool]:
        from otec_mdao.case.many import ManySearches

        varied = case.settings["optimize"].bounds
        fixed = {name: value for name, value in inputs.items() if name not in varied}
        design, found = ManySearches(case, fixed, 1, start=usual_design(case)).run()
        return {name: values.item() for name, values in design.items()}, bool(found[0])

    return RestartingSLSQP(
        case.settings["optimize"].bounds, "plant.status", rescue, list(case.values)
    )


METHODS = {"slsqp": _driver}
