"""Fits to CoolProp, for a fluid that is not shipped. `tools/fit_properties.py` makes the shipped ones."""

from collections.abc import Callable
from typing import Any

import CoolProp
import numpy as np
from CoolProp import CoolProp as coolprop  # noqa: N813
from numpy.polynomial import chebyshev

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.errors import InputError, shorten, suggest
from otec_mdao.properties import r113
from otec_mdao.properties.fitted import LINEAR, fit_variable

SHIPPED = (
    "ammonia",
    "propane",
    "ethane",
    "isobutane",
    "R134a",
    "R32",
    "R1234yf",
    "R1234ze(E)",
    "R245fa",
    "R113",
    "water",
)
OCEAN_RANGE = (ZERO_CELSIUS - 3, ZERO_CELSIUS + 42)
_CRITICAL_CLEARANCE = 0.5
_TOLERANCE = 1e-7
# The quality at which each property is read, and its multiple of the tolerance.
_READERS: dict[str, tuple[int, float, Callable[[Any], float]]] = {
    "pressure": (0, 1, lambda state: state.p()),
    "liquid_density": (0, 1, lambda state: state.rhomass()),
    "vapour_density": (1, 1, lambda state: state.rhomass()),
    "liquid_enthalpy": (0, 1e5, lambda state: state.hmass()),
    "vapour_enthalpy": (1, 1e5, lambda state: state.hmass()),
    "liquid_entropy": (0, 10**2.5, lambda state: state.smass()),
    "vapour_entropy": (1, 10**2.5, lambda state: state.smass()),
    "liquid_specific_heat": (0, 100, lambda state: state.cpmass()),
    "vapour_specific_heat": (1, 100, lambda state: state.cpmass()),
    "liquid_compressibility": (0, 100, lambda x: 1 / (x.rhomass() * x.speed_sound() ** 2)),
    "liquid_conductivity": (0, 100, lambda state: state.conductivity()),
    "liquid_viscosity": (0, 100, lambda state: state.viscosity()),
    "vapour_viscosity": (1, 100, lambda state: state.viscosity()),
    "surface_tension": (0, 100, lambda state: state.surface_tension()),
}


def _aliases(fluid: str) -> list[str]:
    return [fluid, *coolprop.get_aliases(fluid)]


def coolprop_name(typed: str) -> str:
    """CoolProp's own name for a fluid or an alias, typed in any letter case."""
    fluids = coolprop.FluidsList()
    known = {alias.lower(): fluid for fluid in fluids for alias in _aliases(fluid)}
    for spelling in (typed.lower(), typed.lower().replace("-", "").replace(" ", "")):
        if spelling in known:
            return str(known[spelling])
    nearest = suggest(typed, [*fluids, *SHIPPED])
    raise InputError(
        f"unknown fluid '{shorten(typed)}'. {nearest + ' ' if nearest else ''}"
        f"Any pure CoolProp fluid is allowed, such as {', '.join(SHIPPED[:-2])}."
    )


def saturated_values(typed: str, temperatures: np.ndarray) -> dict[str, np.ndarray]:
    """Each saturation property that CoolProp has for a fluid, straight from CoolProp."""
    state, table = CoolProp.AbstractState("HEOS", coolprop_name(typed)), {}
    for name, (quality, _, read) in _READERS.items():
        try:
            values = []
            for temperature in temperatures:
                state.update(CoolProp.QT_INPUTS, quality, temperature)
                values.append(read(state))
        except ValueError:
            continue  # CoolProp lacks this property; a part that needs it says so
        table[name] = np.array(values)
    return table


def fit_fluid(typed: str, span: tuple[float, float] = OCEAN_RANGE) -> dict[str, Any]:
    """Fit the saturation properties that CoolProp has for a fluid, over a span of temperature."""
    fluid = coolprop_name(typed)
    state = CoolProp.AbstractState("HEOS", fluid)
    critical = state.T_critical()
    if coolprop.get_fluid_param_string(fluid, "pure") != "true":
        raise InputError(
            f"{fluid} is a blend, which boils over a range; choose a pure fluid such as R32."
        )
    low, high = max(span[0], state.Tmin()), min(span[1], critical - _CRITICAL_CLEARANCE)
    if high - low < 5:
        cause = (
            f"is above its critical point ({critical - ZERO_CELSIUS:.1f} degC)"
            if high < span[1]
            else f"is frozen, or has no data, below {low - ZERO_CELSIUS:.1f} degC, so it is no use"
        )
        raise InputError(
            f"{fluid} {cause} at the sea's temperatures. Choose a fluid such as ammonia."
        )
    spacing = (1 - np.cos(np.linspace(0, np.pi, 80))) / 2
    temperatures = critical - (critical - low) * ((critical - high) / (critical - low)) ** spacing
    x = fit_variable(temperatures, critical, (low, high))
    coefficients = {}
    table = saturated_values(fluid, np.maximum(temperatures, low))
    if fluid == "R113":
        table = {name: law(temperatures) for name, law in r113.TRANSPORT.items()} | table
    for name, values in table.items():
        if name in LINEAR or np.all(values > 0):
            fitted = values if name in LINEAR else np.log(values)
            coefficients[name] = _fit(x, fitted, _READERS[name][1])
    return {
        "name": typed if typed in SHIPPED else fluid,
        "aliases": sorted({alias.lower() for alias in _aliases(fluid)}),
        "coolprop": CoolProp.__version__,
        "molar_mass": state.molar_mass(),
        "critical_temperature": critical,
        "critical_pressure": state.p_critical(),
        "temperature_range": [low, high],
        "coefficients": coefficients,
    }


def _fit(x: np.ndarray, values: np.ndarray, scale: float) -> list[float]:
    """The polynomial of lowest degree, up to 16, that is within the tolerance times `scale`."""
    for degree in range(2, 17):
        series = chebyshev.chebfit(x, values, degree)
        if np.abs(chebyshev.chebval(x, series) - values).max() < _TOLERANCE * scale:
            break
    return [float(term) for term in chebyshev.cheb2poly(series)]
