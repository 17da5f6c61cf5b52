"""A turbine's efficiency away from its design point, from the blade-jet speed ratio."""

import numpy as np

from otec_mdao.core.dual import Array, maximum, minimum
from otec_mdao.core.validity import valid_for

# The fastest point of Kofskey and Nusbaum's (1968) tests.
_LAST_MEASURED = 1.6


def relative_speed_ratio(isentropic_drop: Array, design_isentropic_drop: Array) -> Array:
    """The blade-jet speed ratio over its design value, for a rotor at a fixed speed."""
    # A trial point may have no drop.
    return np.sqrt(design_isentropic_drop / maximum(isentropic_drop, 1e-3))


@valid_for("The turbine's blade-jet speed ratio law", relative_speed_ratio=(0.22, 1.31))
def relative_efficiency(relative_speed_ratio: Array) -> Array:
    """Efficiency over its design value: an impulse stage's parabola, 2x - x^2.

    In its range it is within 0.03 in efficiency of Kofskey and Nusbaum (1968). Beyond their tests it
    decays with no kink and stays positive, so that a solver's trial point can be computed.
    """
    x = minimum(relative_speed_ratio, _LAST_MEASURED)
    decay = (2 - 2 * _LAST_MEASURED) / (_LAST_MEASURED * (2 - _LAST_MEASURED))
    beyond = maximum(relative_speed_ratio, _LAST_MEASURED) - _LAST_MEASURED
    return x * (2 - x) / (1 - decay * beyond)
