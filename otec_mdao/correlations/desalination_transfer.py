"""Heat transfer by Appendix C of El-Dessouky and Ettouney (2002), in SI. No plant uses these.

Where the book states no range, the range is the span of its table. C.6 to C.11 have no table, so
theirs is the 40 to 110 degC of the other tables.
"""

import numpy as np

from otec_mdao.core.constants import GRAVITY, ZERO_CELSIUS
from otec_mdao.core.dual import Array, polynomial, real
from otec_mdao.core.errors import InputError
from otec_mdao.core.validity import valid_for
from otec_mdao.correlations.flashing import celsius_range, gas_factor

_TABLES = celsius_range(40, 110)


@valid_for(
    "Han and Fletcher's falling film (C.1)",
    reynolds=(770, 7000),
    prandtl=(1.3, 3.6),
    heat_flux=(30e3, 80e3),
)
def falling_film_coefficient(
    reynolds: Array,
    prandtl: Array,
    heat_flux: Array,
    density: Array,
    viscosity: Array,
    conductivity: Array,
) -> Array:
    """Water at 49 to 127 degC boiling on horizontal tubes. Han and Fletcher (1985), equation C.1.

    The Reynolds number is the film's and the flux is in W/m2. That is inferred: the book's table
    enters kW/m2, and falls below the coefficient of a laminar film.
    """
    film = conductivity * (density**2 * GRAVITY / viscosity**2) ** (1 / 3)
    return 0.0004 * film * reynolds**0.2 * prandtl**0.65 * heat_flux**0.4


@valid_for(
    "Shah's condensation in tubes (C.2)",
    reynolds=(350, 1e5),
    quality=(0, 1),
    reduced_pressure=(0.0019, 0.82),
    diameter=(2.8e-3, 40e-3),
)
def in_tube_condensation_coefficient(
    reynolds: Array,
    prandtl: Array,
    quality: Array,
    reduced_pressure: Array,
    conductivity: Array,
    diameter: Array,
) -> Array:
    """Shah's correlation, equation C.2; `reynolds` is that of the whole flow as liquid.

    The book's table leaves out the reduced pressure, for which it prints the Prandtl number's symbol.
    """
    liquid = 0.023 * reynolds**0.8 * prandtl**0.4 * conductivity / diameter
    vapour = 3.8 * quality**0.76 * (1 - quality) ** 0.04 / reduced_pressure**0.38
    return liquid * ((1 - quality) ** 0.8 + vapour)


@valid_for("Wangnick's seawater coefficient (C.3)", temperature=_TABLES, velocity=(1, 4))
def in_tube_seawater_coefficient(
    temperature: Array, salinity: Array, velocity: Array, bore: Array, outer_diameter: Array
) -> Array:
    """Seawater (g/kg) in a tube, on the outside area. Wangnick (1995), equation C.3."""
    celsius, percent = temperature - ZERO_CELSIUS, salinity / 10
    water = polynomial(celsius, (3293.5, 84.24, -0.1714))
    salt = percent * (8.471 + 0.1161 * percent + 0.2716 * celsius)
    flow = (0.656 * velocity) ** 0.8 / (bore / 0.017272) ** 0.2
    return (water - salt) * flow * bore / outer_diameter


@valid_for("Henning and Wangnick's condensation (C.4)", difference=(0.1, 4), tube_count=(1, 2))
def shell_side_condensation_coefficient(
    difference: Array,
    liquid_density: Array,
    vapour_density: Array,
    conductivity: Array,
    latent_heat: Array,
    viscosity: Array,
    outer_diameter: Array,
    tube_count: Array,
    gas_fraction: Array,
) -> Array:
    """Steam on horizontal tubes. Henning and Wangnick (1995), equation C.4.

    Its bundle factor rises with the number of tubes, where flooding should lower it. It is
    probably misprinted, so the range is no wider than the table's 1.37 tubes need.
    """
    buoyancy = GRAVITY * liquid_density * (liquid_density - vapour_density)
    group = conductivity**3 * buoyancy * latent_heat / (outer_diameter * viscosity * difference)
    bundle = polynomial(0.564 * np.sqrt(tube_count), (1.23795, 0.353808, -0.0017035))
    return 0.725 * group**0.25 * bundle * gas_factor(gas_fraction)


@valid_for("Buonopane's plate coefficient (C.5)", reynolds=(5e4, 5.1e5), prandtl=(1.6, 4.6))
def plate_coefficient(
    reynolds: Array, prandtl: Array, conductivity: Array, hydraulic_diameter: Array
) -> Array:
    """Water between plates. Buonopane et al., equation C.5."""
    return 0.2536 * reynolds**0.65 * prandtl**0.4 * conductivity / hydraulic_diameter


@valid_for("El-Dessouky's fouled condenser (C.6)", temperature=_TABLES)
def fouled_condenser_coefficient(temperature: Array) -> Array:
    """Overall. El-Dessouky et al. (1998), equation C.6."""
    return polynomial(temperature - ZERO_CELSIUS, (1617.5, 0.1537, 0.1825, -0.00008026))


@valid_for("El-Dessouky's fouled evaporator (C.7)", temperature=_TABLES)
def fouled_evaporator_coefficient(temperature: Array) -> Array:
    """Overall. El-Dessouky et al. (1998), equation C.7."""
    return polynomial(temperature - ZERO_CELSIUS, (1939.4, 1.40562, -0.0207525, 0.0023186))


def _hot_celsius(temperature: Array, equation: str) -> Array:
    """These fits fall to nothing, or soar, in the cold, so there they are refused."""
    if np.any(real(temperature) < _TABLES[0]):
        raise InputError(f"Equation {equation} is for steam plants; it needs 40 degC or more.")
    return temperature - ZERO_CELSIUS


@valid_for("Takada's fouled condenser (C.8)", temperature=_TABLES)
def takada_condenser_coefficient(temperature: Array) -> Array:
    """Overall. Takada and Drake (1983), equation C.8."""
    return 800 * (3 + 0.05 * (_hot_celsius(temperature, "C.8") - 60))


def _bromley(temperature: Array, equation: str, *coefficients: float) -> Array:
    # The book says degC. Fahrenheit is inferred: the divisor converts from Btu/(h ft2 degF), and
    # in degC C.10 is negative below 48.
    return polynomial(1.8 * _hot_celsius(temperature, equation) + 32, coefficients) / 0.17612


@valid_for("Bromley's dropwise condenser (C.9)", temperature=_TABLES)
def dropwise_condenser_coefficient(temperature: Array) -> Array:
    """Overall, clean. Bromley and Read (1970), equation C.9, read in Fahrenheit."""
    return _bromley(temperature, "C.9", 5186, -90.82, 0.5566, -0.0009159)


@valid_for("Bromley's filmwise condenser (C.10)", temperature=_TABLES)
def filmwise_condenser_coefficient(temperature: Array) -> Array:
    """Overall, clean. Bromley and Read (1970), equation C.10, read in Fahrenheit."""
    return _bromley(temperature, "C.10", -316.2, 6.62)


@valid_for("Bromley's oxidised condenser (C.11)", temperature=_TABLES)
def oxidised_condenser_coefficient(temperature: Array) -> Array:
    """Overall, filmwise. Bromley and Read (1970), equation C.11, read in Fahrenheit."""
    return _bromley(temperature, "C.11", -64.37, 4.625)
