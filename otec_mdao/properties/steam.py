"""Low-pressure steam, a little wet or a little superheated, and the air that comes with it."""

from functools import cache

import numpy as np

from otec_mdao.core.dual import Array, maximum, minimum, polynomial, real
from otec_mdao.properties.fluid import Fluid, Saturation
from otec_mdao.properties.sources import working_fluid

GAS_CONSTANT = 8.314462618
STEAM_MOLAR_MASS = 0.018015268
AIR_MOLAR_MASS = 0.02896546
ATMOSPHERE = 101325.0

_CENTRE = 7.7


def water() -> Fluid:
    """Pure water, from fits to CoolProp."""
    return working_fluid("water")


@cache
def _inverse() -> tuple[list[float], float, float]:
    """Temperature as a series in ln(pressure): the inverse of our own fit, to 1e-9 K."""
    temperatures = np.linspace(*water().temperature_range, 60)
    pressures = water().saturated("pressure", temperatures)
    series = np.polynomial.polynomial.polyfit(np.log(pressures) - _CENTRE, temperatures, 12)
    return series.tolist(), float(pressures[0]), float(pressures[-1])


def saturated_at(pressure: Array) -> Saturation:
    """Water saturated at a pressure. Outside the range it is the end's, for the caller to flag."""
    series, low, high = _inverse()
    if np.any((real(pressure) < low) | (real(pressure) > high)):
        pressure = minimum(maximum(pressure, low), high)
    state = Saturation(water(), polynomial(np.log(pressure) - _CENTRE, series))
    state.__dict__["pressure"] = pressure
    return state


def pressure_range() -> tuple[float, float]:
    """From the triple point to the top of the fits."""
    return _inverse()[1:]


def superheat_ratio(state: Saturation, enthalpy: Array) -> Array:
    """The temperature of dry steam with this enthalpy, over its saturation temperature."""
    return 1 + (enthalpy - state.vapour_enthalpy) / (state.vapour_specific_heat * state.temperature)


def steam_density(pressure: Array, temperature: Array) -> Array:
    """As an ideal gas, which below 8 kPa is within 0.25%."""
    return pressure / temperature * (STEAM_MOLAR_MASS / GAS_CONSTANT)
