"""Long cylinders under pressure from outside, after ASME VIII, division 1, UG-28.

A wall's `slenderness` is its thickness over the outer diameter.
"""

from otec_mdao.core.dual import Array, minimum
from otec_mdao.correlations.blending import smooth_maximum

SAFETY = 3.0
"""The code allows a third of the pressure at which a tube buckles."""


def buckling_pressure(slenderness: Array, modulus: Array, poisson_ratio: Array) -> Array:
    """The pressure at which an elastic ring buckles."""
    return 2 * modulus / (1 - poisson_ratio * poisson_ratio) * slenderness**3


def buckling_slenderness(pressure: Array, modulus: Array, poisson_ratio: Array) -> Array:
    """The reverse of `buckling_pressure`."""
    return (pressure * (1 - poisson_ratio * poisson_ratio) / (2 * modulus)) ** (1 / 3)


def allowed_pressure(
    slenderness: Array, modulus: Array, poisson_ratio: Array, yield_strength: Array
) -> Array:
    """The code's elastic or inelastic limit, with its factor B taken as half the yield (assumed)."""
    elastic = buckling_pressure(slenderness, modulus, poisson_ratio) / SAFETY
    return minimum(elastic, yield_strength * slenderness / 1.5)


def needed_slenderness(
    pressure: Array, modulus: Array, poisson_ratio: Array, yield_strength: Array
) -> Array:
    """A smooth blend (assumed) of the two limits, which keeps within both."""
    elastic = buckling_slenderness(SAFETY * pressure, modulus, poisson_ratio)
    return smooth_maximum(elastic, 1.5 * pressure / yield_strength, 4)
