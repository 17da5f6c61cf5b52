"""The values of `optimize.method`.

Each is a function from a case to an OpenMDAO driver. The driver finds the design variables,
objective and constraints declared, and must leave the model run at its answer.
"""

from functools import partial
from typing import Any

from otec_mdao.case.case import Case
from otec_mdao.core.registry import load

METHODS = {
    "slsqp": "slsqp:driver",
    "batched": "batched:driver",
    "model-coordination": "coordination:driver",
    "goal-coordination": "coordination:driver",
    "scheme-1": "schemes:driver",
    "scheme-2": "schemes:driver",
    "scheme-2-equal-cost": "schemes:driver",
    "sumt": "sumt:driver",
}
"""The default comes first."""


def make_driver(case: Case) -> Any:
    """The driver of the case's method."""
    driver = load(f"case.methods.{METHODS[case.search.method]}")(case)
    if driver.is_local:
        driver.better_design = partial(load("case.methods.other_optima:better_design"), case)
    return driver
