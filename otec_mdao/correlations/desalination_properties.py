"""Seawater, water and steam by Appendix A of El-Dessouky and Ettouney (2002). No plant uses these.

Temperatures are in kelvin, salinity is in g/kg, and results are in SI. Enthalpy and entropy are
zero for the liquid at the triple point.
"""

import numpy as np

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.dual import Array, polynomial
from otec_mdao.core.validity import valid_for
from otec_mdao.correlations.flashing import celsius_range

_CRITICAL_TEMPERATURE, CRITICAL_PRESSURE, _CRITICAL_VOLUME = 647.286, 22089e3, 0.003172222
_STEAM_TABLE = celsius_range(5, 200)


def _series(temperature: Array, *coefficients: Array) -> Array:
    return polynomial(temperature - ZERO_CELSIUS, coefficients)


@valid_for(
    "El-Dessouky's seawater density (A.1)", temperature=celsius_range(10, 180), salinity=(0, 160)
)
def seawater_density(temperature: Array, salinity: Array) -> Array:
    """Equation A.1. Its slope is too rough for buoyancy: 18% high between 4 and 26 degC."""
    salt, heat = (2 * salinity - 150) / 150, (2 * (temperature - ZERO_CELSIUS) - 200) / 160
    rows = (
        (4.032219, 0.115313, 3.26e-4),
        (-0.108199, 1.571e-3, -4.23e-4),
        (-0.012247, 1.74e-3, -9e-6),
        (6.92e-4, -8.7e-5, -5.3e-5),
    )
    chebyshev = (0.5, heat, 2 * heat**2 - 1, 4 * heat**3 - 3 * heat)
    return 1e3 * sum(
        term * (first / 2 + second * salt + third * (2 * salt**2 - 1))
        for term, (first, second, third) in zip(chebyshev, rows, strict=True)
    )


@valid_for(
    "El-Dessouky's seawater specific heat (A.2)",
    temperature=celsius_range(20, 180),
    salinity=(20, 160),
)
def seawater_specific_heat(temperature: Array, salinity: Array) -> Array:
    """Equation A.2."""
    rows = (
        (4206.8, -6.6197, 1.2288e-2),
        (-1.1262, 5.4178e-2, -2.2719e-4),
        (1.2026e-2, -5.3566e-4, 1.8906e-6),
        (6.8777e-7, 1.517e-6, -4.4268e-9),
    )
    return _series(temperature, *(polynomial(salinity, row) for row in rows))


def _pure_viscosity(temperature: Array) -> Array:
    return 1e-3 * np.exp(-3.79418 + 604.129 / (139.18 + temperature - ZERO_CELSIUS))


@valid_for(
    "El-Dessouky's seawater viscosity (A.3)", temperature=celsius_range(10, 180), salinity=(0, 130)
)
def seawater_viscosity(temperature: Array, salinity: Array) -> Array:
    """Equation A.3."""
    linear = _series(temperature, 1.474e-3, 1.5e-5, -3.927e-8)
    square = _series(temperature, 1.0734e-5, -8.5e-8, 2.23e-10)
    return _pure_viscosity(temperature) * polynomial(salinity, (1, linear, square))


@valid_for(
    "El-Dessouky's seawater conductivity (A.4)",
    temperature=celsius_range(20, 180),
    salinity=(0, 160),
)
def seawater_conductivity(temperature: Array, salinity: Array) -> Array:
    """Equation A.4, which as printed gives milliwatts."""
    exponent = (
        0.434
        * (2.3 - (343.5 + 3.7e-2 * salinity) / temperature)
        * (1 - temperature / (647.3 + 3e-2 * salinity)) ** (1 / 3)
    )
    return 1e-3 * (240 + 2e-4 * salinity) * 10**exponent


@valid_for("El-Dessouky's liquid enthalpy (A.5)", temperature=_STEAM_TABLE)
def liquid_enthalpy(temperature: Array) -> Array:
    """Saturated water. Equation A.5."""
    return 1e3 * _series(temperature, -0.033635409, 4.207557011, -6.200339e-4, 4.459374e-6)


@valid_for("El-Dessouky's vapour enthalpy (A.6)", temperature=celsius_range(0.01, 200))
def vapour_enthalpy(temperature: Array) -> Array:
    """Saturated steam. Equation A.6."""
    return 1e3 * _series(temperature, 2501.689845, 1.806916015, 5.087717e-4, -1.1221e-5)


@valid_for("El-Dessouky's latent heat (A.7)", temperature=_STEAM_TABLE)
def latent_heat(temperature: Array) -> Array:
    """Equation A.7."""
    return 1e3 * _series(temperature, 2501.897149, -2.407064037, 1.192217e-3, -1.5863e-5)


@valid_for("El-Dessouky's liquid entropy (A.8)", temperature=_STEAM_TABLE)
def liquid_entropy(temperature: Array) -> Array:
    """Saturated water. Equation A.8."""
    return 1e3 * _series(temperature, -0.00057846, 0.015297489, -2.63129e-5, 4.11959e-8)


@valid_for("El-Dessouky's vapour entropy (A.9)", temperature=celsius_range(0.01, 200))
def vapour_entropy(temperature: Array) -> Array:
    """Saturated steam. Equation A.9."""
    return 1e3 * _series(temperature, 9.149505306, -2.581012e-2, 9.625687e-5, -1.786615e-7)


@valid_for("El-Dessouky's saturation pressure (A.10)", temperature=_STEAM_TABLE)
def saturation_pressure(temperature: Array) -> Array:
    """Equation A.10."""
    terms = (-7.419242, 0.29721, -0.1155286, 0.008685635)
    more = (0.001094098, -0.00439993, 0.002520658, -0.000521868)
    series = polynomial(0.01 * (temperature - 338.15), terms + more)
    return CRITICAL_PRESSURE * np.exp((_CRITICAL_TEMPERATURE / temperature - 1) * series)


@valid_for("El-Dessouky's saturation temperature (A.11)", pressure=(872.1, 1553.8e3))
def saturation_temperature(pressure: Array) -> Array:
    """Equation A.11. It is not the exact inverse of A.10."""
    return 42.6776 - 3892.7 / (np.log(pressure / 1e6) - 9.48654)


def _volume(temperature: Array, *coefficients: float) -> Array:
    distance = _CRITICAL_TEMPERATURE / temperature - 1
    return _CRITICAL_VOLUME * distance * np.exp(polynomial(temperature, coefficients))


@valid_for("El-Dessouky's vapour volume (A.12)", temperature=_STEAM_TABLE)
def vapour_volume(temperature: Array) -> Array:
    """Specific volume of saturated steam. Equation A.12."""
    return _volume(
        temperature, 83.63213098, -0.668265339, 0.002495964, -5.04185e-6, 5.34205e-9, -2.3279e-12
    )


@valid_for("El-Dessouky's liquid volume (A.13)", temperature=_STEAM_TABLE)
def liquid_volume(temperature: Array) -> Array:
    """Specific volume of saturated water. Equation A.13."""
    terms = (-2.781015567, 0.002543267, 9.845047e-6, 3.636115e-9, -5.358938e-11, 7.019341e-14)
    return _volume(temperature, *terms)


@valid_for("El-Dessouky's liquid viscosity (A.14)", temperature=celsius_range(10, 115))
def liquid_viscosity(temperature: Array) -> Array:
    """Saturated water. Equation A.14."""
    return _pure_viscosity(temperature)


@valid_for("El-Dessouky's vapour viscosity (A.15)", temperature=celsius_range(10, 180))
def vapour_viscosity(temperature: Array) -> Array:
    """Saturated steam. Equation A.15, which is 7% low at 26 degC."""
    divisor = _series(temperature, -227.0446083, -0.896081232, -0.002291383)
    return 1e-3 * np.exp(-3.609417664 + 275.928958 / divisor)


@valid_for("El-Dessouky's surface tension (A.16)", temperature=celsius_range(0, 136))
def surface_tension(temperature: Array) -> Array:
    """Saturated water. Equation A.16."""
    return _series(temperature, 7.5798e-2, -1.4691e-4, -2.2173e-7)
