"""A volatile liquid boiling on the surface of warm water. Deeds, Jacobs and Boehm (1976).

The same balances reduce a measurement and predict a boiler.
"""

from typing import NamedTuple

import numpy as np

from otec_mdao.core.dual import Array, maximum, real, where
from otec_mdao.core.validity import caution, check_range
from otec_mdao.properties.boiler_fluids import boiler_fluid
from otec_mdao.properties.fluid import Saturation

NAME = "Deeds's direct-contact correlation"
BUILD_UP = 0.93
"""A heat balance below this is short by more than the report's errors, 5% and 2%, can explain."""
TESTED_FLUID = "R113"
EVAPORATION_RANGE = (4.2, 10.5)
FLOW_RATIO_RANGE = (2.7, 6.6)
"""The span of the 32 runs behind the correlation, as we reduce them."""

# The report prints neither. Both are inferred from its Table 9, and so is the Prandtl number.
_R113_SPECIFIC_HEAT = 921.1
_R113_EVAPORATION_SCALE = 160.8
_VAPOUR_PRANDTL = 0.75


class StantonLaw(NamedTuple):
    """St = constant * H**evaporation_exponent * (water flow / fluid flow)**flow_ratio_exponent."""

    constant: Array = 1.91
    evaporation_exponent: Array = 0.625
    flow_ratio_exponent: Array = 0.142

    def __call__(self, evaporation_number: Array, flow_ratio: Array) -> Array:
        scaled = self.constant * evaporation_number**self.evaporation_exponent
        return scaled * flow_ratio**self.flow_ratio_exponent


def check_data_range(evaporation_number: Array, flow_ratio: Array) -> None:
    """Warn outside the runs, and in stronger words at half as much again, as the ocean always is."""
    (least, most), (low, high) = EVAPORATION_RANGE, FLOW_RATIO_RANGE
    message = (
        f"{NAME} is used far outside its data, so the boiler's figures are an extrapolation. It was "
        f"measured with water 20 to 42 K above saturation, H from {least} to {most}, flow ratios "
        f"from {low} to {high}, and pinches above 10 K."
    )
    caution(
        NAME, message, (real(evaporation_number) > 1.5 * most) | (real(flow_ratio) > 1.5 * high)
    )
    check_range(NAME, "H", evaporation_number, least, most)
    check_range(NAME, "the flow ratio", flow_ratio, low, high)


def stanton_specific_heat(state: Saturation) -> Array:
    """The liquid's specific heat in St = UA / (fluid flow * specific heat)."""
    return _R113_SPECIFIC_HEAT if state.fluid.name == TESTED_FLUID else state.liquid_specific_heat


def evaporation_scale(state: Saturation) -> Array:
    """The vapour's Pr * latent heat / specific heat, in K.

    H is this over the mean water temperature's excess over saturation. Other vapours are assumed
    to have the Prandtl number of R-113.
    """
    if state.fluid.name == TESTED_FLUID:
        return _R113_EVAPORATION_SCALE
    return _VAPOUR_PRANDTL * state.latent_heat / state.vapour_specific_heat


def superheat_enthalpy(state: Saturation, superheat: Array) -> Array:
    """Enthalpy above saturated vapour, with the specific heat of saturated vapour midway."""
    return state.fluid.at(state.temperature + superheat / 2).vapour_specific_heat * superheat


def steam_in(vapour_temperature: Array) -> Saturation:
    """The steam in vapour that leaves a water surface: it is saturated."""
    return boiler_fluid("water").at(vapour_temperature)


def steam_per_fluid(steam: Saturation, fluid_pressure: Array, fluid_molar_mass: float) -> Array:
    """The mass of steam that a kilogram of vapour carries off, by Dalton's law."""
    return boiler_fluid("water").molar_mass / fluid_molar_mass * steam.pressure / fluid_pressure


def heat_into_steam(steam: Saturation, water_outlet: Array, specific_heat: Array) -> Array:
    """What a kilogram of steam takes from the water, beyond what it would have kept as liquid."""
    return steam.latent_heat + specific_heat * (steam.temperature - water_outlet)


def log_mean(difference: Array, log_ratio: Array) -> Array:
    """The logarithmic mean of `difference` and `difference * exp(log_ratio)`."""
    close = np.abs(real(log_ratio)) < 1e-5
    safe = where(close, 1.0, log_ratio)
    series = 1 + log_ratio / 2 * (1 + log_ratio / 3)
    return difference * where(close, series, np.expm1(maximum(safe, -700.0)) / safe)
