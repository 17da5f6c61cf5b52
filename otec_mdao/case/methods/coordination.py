"""The plant in three zones, optimised by model or by goal coordination, as Sheppard (1975) proposed."""

from functools import partial
from typing import Any

from otec_mdao.case.case import Case
from otec_mdao.core.errors import InputError


def _driver(method: str, case: Case) -> Any:
    from otec_mdao.case.zones import CoordinationDriver

    if case.cycle != "closed" or case.choices.get("plant.stages", "1") != "1":
        raise InputError(
            f"optimize.method {method} splits the closed cycle of one stage into zones. "
            "For this plant choose slsqp or sumt."
        )
    return CoordinationDriver(case, method)


METHODS = {name: partial(_driver, name) for name in ("model-coordination", "goal-coordination")}
