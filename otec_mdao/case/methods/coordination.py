"""The plant in three zones, optimised by model or by goal coordination, as Sheppard (1975) proposed."""

from typing import Any

from otec_mdao.case.case import Case
from otec_mdao.core.errors import InputError


def driver(case: Case) -> Any:
    from otec_mdao.case.zones import CoordinationDriver

    method = case.search.method
    if case.cycle != "closed" or case.choices.get("plant.stages", "1") != "1":
        raise InputError(
            f"optimize.method {method} splits the closed cycle of one stage into zones. "
            "For this plant choose slsqp or sumt."
        )
    return CoordinationDriver(case, method)
