"""Seawater at atmospheric pressure, from fits that take dual and complex numbers.

Density is fitted to TEOS-10 (gsw), the rest to CoolProp's MITSW, over 0 to 45 degC and 0 to 45 g/kg.
The fits carry on smoothly down to the freezing point.
"""

import json
from functools import cache, cached_property, lru_cache
from importlib.resources import files

import numpy as np

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.dual import Array, polynomial

STANDARD_SALINITY = 35.0
SEA_TEMPERATURES = (ZERO_CELSIUS - 2, ZERO_CELSIUS + 40)


@cache
def _coefficients() -> dict[str, list[list[float]]]:
    text = files("otec_mdao.properties").joinpath("seawater.json").read_text(encoding="utf-8")
    return dict(json.loads(text))


@lru_cache(maxsize=64)
def _terms(name: str, salinity: Array) -> list[Array]:
    """A property's polynomial in temperature. Nearly always, one salinity serves every node."""
    return [polynomial(salinity / 35 - 1, row) for row in _coefficients()[name]]


class Seawater:
    """Seawater at a temperature (K) and a salinity (g/kg). Properties are in SI."""

    def __init__(self, temperature: Array, salinity: Array = STANDARD_SALINITY) -> None:
        self.temperature, self.salinity = temperature, salinity

    def _fitted(self, name: str) -> Array:
        salinity = self.salinity
        terms = (
            _terms(name, salinity)
            if isinstance(salinity, float)
            else _terms.__wrapped__(name, salinity)
        )
        return polynomial((self.temperature - ZERO_CELSIUS) / 20 - 1, terms)

    @cached_property
    def density(self) -> Array:
        return self._fitted("density")

    @cached_property
    def specific_heat(self) -> Array:
        return self._fitted("specific_heat")

    @cached_property
    def conductivity(self) -> Array:
        return self._fitted("conductivity")

    @cached_property
    def viscosity(self) -> Array:
        return np.exp(self._fitted("log_viscosity"))

    @cached_property
    def prandtl(self) -> Array:
        return self.viscosity * self.specific_heat / self.conductivity


def thermal_lightness(temperature: Array, salinity: Array, depth: Array) -> Array:
    """How much lighter, in kg/m3, seawater at a depth is than it would be at 0 degC.

    Buoyancy is a small difference of densities, which needs a better thermal expansion than
    `Seawater` has. This is our fit to TEOS-10, within 0.022 kg/m3 from 0 to 35 degC of potential
    temperature, 30 to 40 g/kg and 0 to 1,000 m.
    """
    salt, kilometres = salinity - 35, depth / 1e3
    linear = 0.55609 + 0.02773 * salt + 0.2828 * kilometres
    square = 0.63777 - 0.00306 * salt - 0.03042 * kilometres
    return polynomial((temperature - ZERO_CELSIUS) / 10, [0.0, linear, square, -0.04703, 0.00286])
