"""Lithium bromide in water, by Appendix A of El-Dessouky and Ettouney (2002). No plant uses it."""

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.dual import Array, polynomial
from otec_mdao.core.validity import valid_for
from otec_mdao.correlations.flashing import celsius_range

_RANGES = {"temperature": celsius_range(10, 170), "mass_fraction": (0.25, 0.75)}
_SALT = (508.668, -18.6241, 0.0985946, -2.500979e-5, 4.15801e-8)
_WATER = (1.617155702, 4.10187485, 0.000717667)
_MIXING = (
    (-1021.61, 36.8773, -0.186051, -7.51277e-6),
    (-533.08, 40.2847, -0.191198),
    (483.628, 39.9142, -0.199213),
    (1155.13, 33.3572, -0.178258),
    (640.622, 13.1032, -0.0775101),
)
# The terms of both series nearly cancel, so every digit matters.
_INTERCEPT = (
    *(0, 16.634856, -553.38169, 11228.338, -110283.9, 621094.64),
    *(-2111256.7, 4385190.1, -5409811.5, 3626674.2, -1015305.9),
)
_SLOPE = (
    *(1, -0.068242821, 5.873619, -102.78186, 930.32374, -4822.394),
    *(15189.038, -29412.863, 34100.528, -21671.48, 5799.56),
)


@valid_for("El-Dessouky's lithium bromide enthalpy (A.17)", **_RANGES)
def solution_enthalpy(temperature: Array, mass_fraction: Array) -> Array:
    """Equation A.17 in J/kg, with the signs of a1 and c22 corrected.

    As printed, and in its table, the heat capacity is 7 to 16 times too large.
    """
    celsius = temperature - ZERO_CELSIUS
    mixing = polynomial(2 * mass_fraction - 1, [polynomial(celsius, row) for row in _MIXING])
    water = polynomial(celsius, _WATER) + mass_fraction * mixing
    return 1e3 * (mass_fraction * polynomial(celsius, _SALT) + (1 - mass_fraction) * water)


@valid_for("El-Dessouky's lithium bromide boiling point (A.18)", **_RANGES)
def solution_boiling_temperature(temperature: Array, mass_fraction: Array) -> Array:
    """Where the solution boils, at the pressure at which water boils at `temperature`. A.18."""
    slope = polynomial(mass_fraction, _SLOPE)
    return (
        ZERO_CELSIUS + polynomial(mass_fraction, _INTERCEPT) + slope * (temperature - ZERO_CELSIUS)
    )
