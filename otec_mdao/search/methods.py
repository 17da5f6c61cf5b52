"""The OpenMDAO driver of each `optimize.method`."""

from collections.abc import Callable

from otec_mdao.case.case import Case
from otec_mdao.core.registry import load
from otec_mdao.search.formulation import CheckedDriver, Formulation, Settled
from otec_mdao.search.problem import SearchProblem

Pose = Callable[[Formulation], SearchProblem]
"""The search that a driver's model poses, for a method that works on the plant's own network."""
_DRIVERS = {
    "slsqp": "slsqp",
    "batched": "batched_driver",
    "sumt": "historical.sumt",
    "model-coordination": "historical.zones",
    "goal-coordination": "historical.zones",
    "scheme-1": "historical.scheme_driver",
    "scheme-2": "historical.scheme_driver",
    "scheme-2-equal-cost": "historical.scheme_driver",
}


def make_driver(
    case: Case, pose: Pose, settle: Callable[[Formulation], Settled | None]
) -> CheckedDriver:
    """The driver of the case's method, which starts from what `settle` has found."""
    driver: CheckedDriver = load(f"search.{_DRIVERS[case.search.method]}:driver")(case, pose)
    driver.settle = settle
    return driver
