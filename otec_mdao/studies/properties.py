"""Benton's polynomials and our fits, each against CoolProp called directly."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.load import change_case, load_case
from otec_mdao.core.errors import InputError
from otec_mdao.core.fahrenheit import from_fahrenheit
from otec_mdao.core.variable import Variable
from otec_mdao.properties.fitting import saturated_values
from otec_mdao.properties.fluid import PROPERTY_UNITS, Fluid
from otec_mdao.properties.sources import POLYNOMIAL_FLUIDS, working_fluid
from otec_mdao.results.result import Result
from otec_mdao.studies.optimize import optimize_design

SPAN = (from_fahrenheit(40), from_fahrenheit(80))
"""40 to 80 degF, over which the polynomials hold."""
SHOWN_AT = 293.15
# Each source has its own zero of enthalpy and entropy, so only differences are compared.
_DIFFERENCES = {
    "liquid_enthalpy": "liquid_enthalpy_rise",
    "vapour_enthalpy": "latent_heat",
    "liquid_entropy": "liquid_entropy_rise",
    "vapour_entropy": "latent_entropy",
}


def compare_properties(name: str, overrides: Mapping[str, Any]) -> Result:
    """Each property at 20 degC, each source's worst difference over `SPAN`, and its best WPD."""
    fitted = working_fluid(name)
    case = load_case(None, {**overrides, "plant.fluid": fitted.name})
    if not fitted.temperature_range[0] < SPAN[0] < SPAN[1] < fitted.temperature_range[1]:
        raise InputError(
            f"{fitted.name} does not boil over all of 40 to 80 degF. Choose a fluid such as ammonia."
        )
    temperatures = np.array([SPAN[0], *np.linspace(SPAN[0] + 2, SPAN[1], 21), SHOWN_AT])
    exact = _comparable(saturated_values(fitted.name, temperatures))
    fits = _comparable(_tabulate(fitted, temperatures))
    printed = {}
    if fitted.name in POLYNOMIAL_FLUIDS:
        printed = _comparable(_tabulate(working_fluid(name, "polynomial"), temperatures))

    def worst(source: dict[str, np.ndarray], key: str) -> float:
        errors = source[key][exact[key] != 0] / exact[key][exact[key] != 0] - 1
        return float(errors[np.abs(errors).argmax()])

    result = Result("properties", fitted.name, details={"properties": []})

    def add(key: str, value: float, units: str = "unitless") -> None:
        result.values[key], result.variables[key] = float(value), Variable(units, key)

    for key in (each for each in exact if each in fits):
        result.details["properties"].append(shown := _DIFFERENCES.get(key, key))
        add(f"coolprop.{shown}", exact[key][-1], PROPERTY_UNITS[key])
        add(f"fit_difference.{shown}", worst(fits, key))
        if key in printed:
            add(f"polynomial.{shown}", printed[key][-1], PROPERTY_UNITS[key])
            add(f"polynomial_difference.{shown}", worst(printed, key))
    for source, value in (wpd := _best_wpd_by_source(case)).items():
        add(f"{source}.wpd", value, "W/USD")
    result.notes = [
        "Values are for saturation at 20 degC (68 degF); differences are the worst from 40 to 80 degF.",
        "A rise is from liquid at 40 degF, since each source has its own zero of enthalpy and entropy.",
        f"A run uses {fitted.source}.",
        f"Best WPD of the default case: {wpd['coolprop']:.4g} W/USD with CoolProp, "
        f"{wpd['polynomial']:.4g} with the polynomials of fluid and seawater "
        f"({wpd['polynomial'] / wpd['coolprop'] - 1:+.2%})."
        if wpd
        else f"The polynomials cover only {', '.join(POLYNOMIAL_FLUIDS)}, so there is no WPD to compare.",
    ]
    return result


def _tabulate(fluid: Fluid, temperatures: np.ndarray) -> dict[str, np.ndarray]:
    table = {}
    for name in PROPERTY_UNITS:
        try:
            table[name] = fluid.saturated(name, temperatures)
        except InputError:
            continue
    return {name: values for name, values in table.items() if np.ndim(values)}


def _comparable(table: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
    changed = dict(table)
    for kind in ("enthalpy", "entropy"):
        liquid = table[f"liquid_{kind}"]
        changed[f"vapour_{kind}"] = table[f"vapour_{kind}"] - liquid
        changed[f"liquid_{kind}"] = liquid - liquid[0]
    return changed


def _best_wpd_by_source(case: Case) -> dict[str, float]:
    """The case's optimum with each source of properties that has its fluid."""
    fluid = case.bare_plant().options["fluid"]
    sources = ("coolprop", "polynomial") if fluid in POLYNOMIAL_FLUIDS else ()
    return {
        each: optimize_design(change_case(case, {"plant.properties": each})).values["cost.wpd"]
        for each in sources
    }
