"""The correlations of El-Dessouky and Ettouney (2002) that the open and hybrid cycles use."""

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.dual import Array, polynomial
from otec_mdao.core.validity import valid_for

MOST_GAS = 0.06
"""The mass fraction of gas up to which `gas_factor` is used. It turns negative at 0.0626."""


def celsius_range(low: float, high: float) -> tuple[float, float]:
    """A range stated in degC, in kelvin."""
    return ZERO_CELSIUS + low, ZERO_CELSIUS + high


@valid_for(
    "El-Dessouky's boiling point elevation (B.1)",
    temperature=celsius_range(10, 180),
    salinity=(10, 160),
)
def boiling_point_elevation(temperature: Array, salinity: Array) -> Array:
    """How much warmer than pure water seawater (g/kg) boils. Equation B.1.

    The first constant is inferred from Table B.1, which the printed 0.08325 misses by up to 1.1%.
    """
    celsius = temperature - ZERO_CELSIUS
    rows = (
        (0.0825431, 1.883e-4, 4.02e-6),
        (-7.625e-4, 9.02e-5, -5.2e-7),
        (1.522e-4, -3e-6, -3e-8),
    )
    return polynomial(salinity / 10, [0.0, *(polynomial(celsius, row) for row in rows)])


@valid_for("Henning and Wangnick's gas factor (C.4)", gas_fraction=(0, MOST_GAS))
def gas_factor(gas_fraction: Array) -> Array:
    """What a mass fraction of gas in steam leaves of its condensing coefficient.

    Henning and Wangnick (1995), the factor C2 of equation C.4. No range is stated.
    """
    return polynomial(gas_fraction, (1, -34.313, 1226.8, -14923))
