"""Ammonia-water at the sea's temperatures, from fits to Tillner-Roth and Friend (1998).

Liquid and vapour in equilibrium are polynomials in inverse temperature and the liquid's water.
`composition` is ammonia's share of the mass, and `water` is the rest. All is in SI.
"""

import json
from functools import cache, cached_property
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyder

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.dual import Array, Dual, find_root, plain, polynomial

SOURCE = "fits to the model of Tillner-Roth and Friend (1998) in teqp, with its reference state"
GAS_CONSTANT = 8.314471
MOLAR_MASSES = (17.03026e-3, 18.015268e-3)
FEED_COMPOSITIONS = (0.80, 0.99)
# The turbine's exhaust is nearly pure, so it can be some kelvin colder than the sea.
TEMPERATURE_RANGE = (ZERO_CELSIUS - 12, ZERO_CELSIUS + 42)
MOST_WATER = 0.58
DEGREES = (4, 8)

_COLDEST, _WARMEST = (1 / each for each in TEMPERATURE_RANGE)
_MIDDLE, _HALF_SPAN = (_COLDEST + _WARMEST) / 2, (_COLDEST - _WARMEST) / 2


def scaled_temperature(temperature: Array) -> Array:
    """Inverse temperature, mapped onto -1 to 1."""
    return (1 / temperature - _MIDDLE) / _HALF_SPAN


def scaled_water(water: Array) -> Array:
    """The liquid's water, mapped onto -1 to 1."""
    return water * (2 / MOST_WATER) - 1


def mixing_entropy(water: Array) -> Array:
    """The entropy of ideal mixing, whose logarithms no polynomial could follow."""
    first, second = (1 - water) / MOLAR_MASSES[0], water / MOLAR_MASSES[1]
    moles = first + second
    return -GAS_CONSTANT * (first * np.log(first / moles) + second * np.log(second / moles))


@cache
def _coefficients() -> dict[str, np.ndarray]:
    """For each fit, the coefficients of its value and of its slopes by both scaled variables."""
    text = files("otec_mdao.properties").joinpath("ammonia_water.json").read_text(encoding="utf-8")
    tables = {}
    for name, rows in json.loads(text).items():
        table = tables[name] = np.zeros((3, *np.shape(rows)))
        table[0] = rows
        table[1, :-1], table[2, :, :-1] = polyder(rows, axis=0), polyder(rows, axis=1)
    return tables


def _powers(x: Any, degree: int) -> np.ndarray:
    powers = [x * 0 + 1, x]
    for _ in range(degree - 1):
        powers.append(powers[-1] * x)
    return np.array(powers)


class Tangents:
    """Each fit's value and slopes at one point. Matrix products make these far cheaper than duals."""

    def __init__(
        self, temperature: Any, water: Any, water_powers: np.ndarray | None = None
    ) -> None:
        self.temperature, self.water = temperature, water
        self._scaled = scaled_temperature(temperature)
        self._stretch = -1 / (_HALF_SPAN * temperature * temperature)
        if water_powers is None:
            water_powers = _powers(scaled_water(water), DEGREES[1])
        self._water_powers = water_powers
        self._found: dict[str, tuple[Any, Any, Any]] = {}

    def __getitem__(self, name: str) -> tuple[Any, Any, Any]:
        """The value, its slope by temperature and its slope by water."""
        if name not in self._found:
            value, by_temperature, by_water = _coefficients()[name] @ self._water_powers
            self._found[name] = (
                polynomial(self._scaled, value),
                polynomial(self._scaled, by_temperature[:-1]) * self._stretch,
                polynomial(self._scaled, by_water) * (2 / MOST_WATER),
            )
        return self._found[name]


class Equilibrium:
    """A liquid at its bubble point, and the vapour over it. Properties are computed on first use.

    `tangents` may be those of a point within rounding error of this one.
    """

    def __init__(self, temperature: Array, water: Array, tangents: Tangents | None = None) -> None:
        self.temperature, self.water = temperature, water
        self.tangents = tangents or Tangents(plain(temperature), plain(water))
        self._offsets = None
        if tangents or type(temperature) is Dual or type(water) is Dual:
            self._offsets = temperature - self.tangents.temperature, water - self.tangents.water

    def _fitted(self, name: str) -> Array:
        value, by_temperature, by_water = self.tangents[name]
        if self._offsets is None:
            return value
        return self._offsets[0] * by_temperature + self._offsets[1] * by_water + value

    @cached_property
    def pressure(self) -> Array:
        return np.exp(self._fitted("log_pressure"))

    @cached_property
    def vapour_water(self) -> Array:
        return self.water * np.exp(self._fitted("log_volatility"))

    @cached_property
    def liquid_enthalpy(self) -> Array:
        return self._fitted("liquid_enthalpy")

    @cached_property
    def vapour_enthalpy(self) -> Array:
        return self._fitted("vapour_enthalpy")

    @cached_property
    def liquid_entropy(self) -> Array:
        return self._fitted("liquid_entropy") + mixing_entropy(self.water)

    @cached_property
    def vapour_entropy(self) -> Array:
        return self._fitted("vapour_entropy") + mixing_entropy(self.vapour_water)

    @cached_property
    def liquid_volume(self) -> Array:
        return self._fitted("liquid_volume")

    @cached_property
    def liquid_expansion(self) -> Array:
        """The slope of the liquid's volume by temperature."""
        return self._fitted("liquid_expansion")

    @cached_property
    def liquid_specific_heat(self) -> Array:
        return self._fitted("liquid_specific_heat")

    @cached_property
    def vapour_density(self) -> Array:
        return self.pressure / self._fitted("vapour_work")

    def vapour_fraction(self, water: Array) -> Array:
        """The vapour's share of the mass of a mixture with this much water."""
        return (self.water - water) / (self.water - self.vapour_water)

    def mixed(self, quantity: str, water: Array) -> Array:
        """The `enthalpy` or `entropy` of both phases of a mixture with this much water."""
        liquid, vapour = getattr(self, f"liquid_{quantity}"), getattr(self, f"vapour_{quantity}")
        return liquid + self.vapour_fraction(water) * (vapour - liquid)

    def compressed(self, quantity: str, pressure: Array) -> Array:
        """The liquid's `enthalpy` or `entropy` at a pressure above its bubble point's."""
        excess = pressure - self.pressure
        if quantity == "entropy":
            return self.liquid_entropy - self.liquid_expansion * excess
        slope = self.liquid_volume - self.temperature * self.liquid_expansion
        return self.liquid_enthalpy + slope * excess


def boiling(pressure: Array, water: Array, near: Tangents | None = None) -> Equilibrium:
    """The equilibrium of a liquid with this much water, at a pressure."""
    log_pressure = np.log(pressure)
    if near is None:
        powers = _powers(scaled_water(plain(water)), DEGREES[1])
        terms, slopes = _coefficients()["log_pressure"][:2] @ powers
        # ln p is so nearly straight in 1/T that two steps reach rounding error.
        scaled = (plain(log_pressure) - terms[0]) / terms[1]
        for _ in range(2):
            excess = polynomial(scaled, terms) - plain(log_pressure)
            scaled = scaled - excess / polynomial(scaled, slopes[:-1])
        near = Tangents(1 / (_MIDDLE + _HALF_SPAN * scaled), plain(water), powers)
    value, by_temperature, by_water = near["log_pressure"]
    rise = (log_pressure - value - (water - near.water) * by_water) / by_temperature
    return Equilibrium(near.temperature + rise, water, near)


def separated(temperature: Array, pressure: Array) -> Equilibrium:
    """The two phases that stand together at a temperature and a pressure."""
    table = _coefficients()["log_pressure"]
    powers = _powers(scaled_temperature(plain(temperature)), DEGREES[0])
    terms, slopes, log_pressure = table[0].T @ powers, table[2].T @ powers, np.log(pressure)

    def excess(scaled: Any) -> tuple[Any, Any]:
        return polynomial(scaled, terms) - plain(log_pressure), polynomial(scaled, slopes[:-1])

    # Roughly, the pressure over pure ammonia's is 1 - water - water**2.
    fall = -np.expm1(plain(log_pressure) - polynomial(-1.0, terms))
    scaled = find_root(excess, scaled_water(fall / (1 + fall / 2)))
    near = Tangents(plain(temperature), (scaled + 1) * (MOST_WATER / 2))
    value, by_temperature, by_water = near["log_pressure"]
    more = (log_pressure - value - (temperature - near.temperature) * by_temperature) / by_water
    return Equilibrium(temperature, near.water + more, near)
