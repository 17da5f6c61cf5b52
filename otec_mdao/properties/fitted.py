"""Working fluids from smooth fits to CoolProp."""

import json
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from otec_mdao.core.dual import Array, polynomial, remembered
from otec_mdao.core.errors import InputError
from otec_mdao.properties.fluid import Fluid

# These pass through zero, or may; the others are fitted as logarithms.
LINEAR = ("liquid_enthalpy", "vapour_enthalpy", "liquid_entropy", "vapour_entropy")


def fit_variable(temperature: Array, critical: float, span: tuple[float, float]) -> Array:
    """ln(T_critical - T), mapped onto -1 to 1. It stays smooth close to the critical point."""
    first, last = np.log(critical - span[0]), np.log(critical - span[1])
    return np.log(critical - temperature) * (2 / (last - first)) - (last + first) / (last - first)


class FittedFluid(Fluid):
    """A fluid from one record of `fitting.fit_fluid`."""

    def __init__(self, fit: dict[str, Any]) -> None:
        self.name = fit["name"]
        self.source = f"fits to CoolProp {fit['coolprop']}, with its default reference state"
        self.critical_temperature = fit["critical_temperature"]
        self.temperature_range = tuple(fit["temperature_range"])
        self.molar_mass: float = fit["molar_mass"]
        self.critical_pressure: float = fit["critical_pressure"]
        self._coefficients = fit["coefficients"]

    def saturated(self, name: str, temperature: Array) -> Array:
        if name not in self._coefficients:
            raise InputError(
                f"CoolProp has no {name.replace('_', ' ')} for {self.name}, and this plant needs it. "
                f"Choose another fluid, such as {', '.join(list(shipped_fits())[:3])}."
            )
        ends = self.critical_temperature, self.temperature_range
        x = remembered(temperature, self, lambda: fit_variable(temperature, *ends))
        value = polynomial(x, self._coefficients[name])
        return value if name in LINEAR else np.exp(value)


@cache
def shipped_fits() -> dict[str, dict[str, Any]]:
    """The fits that come with the package, by fluid name."""
    text = files("otec_mdao.properties").joinpath("fluids.json").read_text(encoding="utf-8")
    return {fit["name"]: fit for fit in json.loads(text)}
