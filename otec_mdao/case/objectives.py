"""The values of `optimize.objective`."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from otec_mdao.core.dual import Array, maximum, minimum, real, where
from otec_mdao.plants.bookkeeping import LEAST_NET_FRACTION
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.names import AREA_PER_POWER, NET

OBJECTIVE = "optimize.objective"
_SMALL_LCOE = 0.01


@dataclass(frozen=True)
class Objective:
    """A result that a search can make best."""

    result: str
    maximise: bool
    merit: Callable[[Array, Array], Array]
    """From the result and the net fraction: what a batched search minimises, even if infeasible."""
    needs: str = ""
    """What a case lacks, if its plant has no such result."""
    net_order: int = -1
    """The result goes as the net fraction to this power."""


def _eased_log(fraction: Array) -> Array:
    """ln of the net fraction, carried on smoothly where the design is infeasible."""
    shortfall = minimum(fraction / LEAST_NET_FRACTION - 1, 0.0)
    return np.log(maximum(fraction, LEAST_NET_FRACTION)) - np.log1p(-shortfall)


def _wpd_merit(wpd: Array, net_fraction: Array) -> Array:
    # Gross watts per dollar stay positive, so a loss-making node is still led towards a plant.
    return -np.log(wpd / net_fraction) - _eased_log(net_fraction)


def _area_merit(area_per_power: Array, net_fraction: Array) -> Array:
    return _wpd_merit(1 / area_per_power, net_fraction)


def _lcoe_merit(lcoe: Array, net_fraction: Array) -> Array:
    # A credit for water can make the cost of energy negative; this is ln for all usual costs.
    size = lcoe / _SMALL_LCOE
    sign = where(real(size) < 0, -1.0, 1.0)
    return (
        sign * np.log(sign * size + np.sqrt(size * size + 1))
        + 10 * maximum(LEAST_NET_FRACTION - net_fraction, 0.0) ** 2
    )


OBJECTIVES = {
    "wpd": Objective("cost.wpd", True, _wpd_merit, net_order=1),
    "lcoe": Objective(
        "cost.lcoe", False, _lcoe_merit, "the whole plant's cost: set cost.model to plant"
    ),
    "break_even_price": Objective(
        "finance.break_even_price",
        False,
        _lcoe_merit,
        "the whole plant's cost: set cost.model to plant",
    ),
    "net_power": Objective(NET, True, _wpd_merit, net_order=1),
    "area": Objective(AREA_PER_POWER, False, _area_merit),
}


def usual_objective(layout: Flowsheet) -> str:
    """The default of `optimize.objective`. WPD would count the cost of other products, not their sales."""
    return "lcoe" if layout.products and "cost.lcoe" in layout.outputs else "wpd"


def objective_name(result: str) -> str:
    """The value of `optimize.objective` that makes this result best."""
    return next(name for name, each in OBJECTIVES.items() if each.result == result)


def objective_of(result: str) -> Objective:
    """The objective that makes this result best."""
    return OBJECTIVES[objective_name(result)]


def net_order(result: str) -> int:
    """The power of the net fraction that a result goes as; that of net power, unless it is an objective."""
    return next((each.net_order for each in OBJECTIVES.values() if each.result == result), 1)
