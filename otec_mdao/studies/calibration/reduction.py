"""From the measurements of a direct-contact boiler to its figures, and a refit of the correlation."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.variable import Variable
from otec_mdao.correlations import direct_contact as deeds
from otec_mdao.correlations.direct_contact import StantonLaw
from otec_mdao.properties.boiler_fluids import SPAN, boiler_fluid
from otec_mdao.properties.fitted import FittedFluid
from otec_mdao.results.points import Points
from otec_mdao.studies.calibration.outliers import find_outliers

LEAST_SUPERHEAT = 4.5
"""The report saw more whenever all the fluid boiled. With less, any shortfall is build-up."""
_SUBCOOLING_ALLOWED = 0.5
_LEAST_ROWS = 5
_LEAST_SPREAD = 0.02
_LEAST_SCATTER = float(np.hypot(0.05, 0.02))
"""Runs are taken to scatter by at least those two errors of the report's."""

_FLOWS = (1e-12, 1e9)
_WATER = (ZERO_CELSIUS, SPAN[1])
MEASURED = {
    "water_flow": Variable("kg/s", "Mass flow of water in", limits=_FLOWS),
    "fluid_flow": Variable("kg/s", "Mass flow of working fluid", limits=_FLOWS),
    "water_inlet_temperature": Variable("K", "Water in", limits=_WATER),
    "water_outlet_temperature": Variable("K", "Water out", limits=_WATER),
    "fluid_inlet_temperature": Variable("K", "Liquid working fluid in", limits=SPAN),
    "fluid_outlet_temperature": Variable("K", "Vapour out", limits=_WATER),
    "vessel_pressure": Variable("Pa", "Absolute pressure in the vessel", limits=(100, 1e8)),
}
REDUCED = {
    "steam_pressure": Variable("Pa", "Partial pressure of the steam"),
    "fluid_pressure": Variable("Pa", "Partial pressure of the working fluid"),
    "saturation_temperature": Variable("K", "Boiling point at that partial pressure"),
    "steam_flow": Variable("kg/s", "Steam carried over with the vapour"),
    "preheat_rate": Variable("W", "Heat that brings the liquid to its boiling point", shown="W"),
    "boiling_rate": Variable("W", "Heat that boils it", shown="W"),
    "fluid_heat_rate": Variable("W", "All the heat taken up, if all the fluid boils", shown="W"),
    "water_heat_rate": Variable("W", "Heat given up by the water, less the steam's", shown="W"),
    "heat_balance": Variable("unitless", "The water's heat over the fluid's"),
    "approach": Variable("K", "Water inlet less saturation temperature", difference=True),
    "log_mean_difference": Variable("K", "Log-mean difference, in counterflow", difference=True),
    "conductance": Variable("W/K", "The fluid's heat over the log-mean difference: UA"),
    "pinch": Variable(
        "K", "Water less saturation temperature where boiling begins", difference=True
    ),
    "superheat": Variable("K", "Vapour outlet less saturation temperature", difference=True),
    "stanton": Variable("unitless", "Conductance over the liquid's capacity rate"),
    "flow_ratio": Variable("unitless", "Water flow over working fluid flow"),
    "evaporation_number": Variable("unitless", "The correlation's H: Prandtl times Jakob number"),
    "correlation_stanton": Variable("unitless", "Stanton number by Deeds, Jacobs and Boehm (1976)"),
}


def reduce_runs(
    measured: Mapping[str, np.ndarray], fluid: FittedFluid, faults: Mapping[int, str] | None = None
) -> Points:
    """Every `MEASURED` and `REDUCED` figure of each run. An impossible run has only its reason."""
    with np.errstate(all="ignore"):
        values = dict(measured) | _figures(measured, fluid)
        reasons = dict(faults or {})
        for possible, reason in _conditions(values, fluid):
            for row in np.flatnonzero(~possible).tolist():
                reasons.setdefault(row, reason)
    status = [reasons.get(row, "ok") for row in range(len(values["water_flow"]))]
    points = Points(status, values, MEASURED | REDUCED)
    points.blank_failures(but=MEASURED)
    needed = np.where(values["superheat"] < LEAST_SUPERHEAT, 1.0, deeds.BUILD_UP)
    flags = np.where(values["heat_balance"] < needed, "yes", "no")
    points.labels["liquid_build_up"] = np.where(points.good, flags, "")
    return points


def _boiling_point(fluid: FittedFluid, pressure: np.ndarray) -> np.ndarray:
    """NaN beyond the fluid's range. ln p is so nearly linear in 1/T that a fine table is exact."""
    temperatures = np.linspace(*fluid.temperature_range, 4000)
    logarithms = np.log(fluid.saturated("pressure", temperatures))
    return 1 / np.interp(np.log(pressure), logarithms, 1 / temperatures, np.nan, np.nan)


def _figures(measured: Mapping[str, np.ndarray], fluid: FittedFluid) -> dict[str, np.ndarray]:
    water_flow, flow, water_in, water_out, fluid_in, fluid_out, vessel = (
        measured[name] for name in MEASURED
    )
    steam = deeds.steam_in(fluid_out)
    pressure = vessel - steam.pressure
    boiling = _boiling_point(fluid, pressure)
    state, mean_water = fluid.at(boiling), (water_in + water_out) / 2
    steam_flow = flow * deeds.steam_per_fluid(steam, pressure, fluid.molar_mass)
    preheat = flow * (state.liquid_enthalpy - fluid.at(fluid_in).liquid_enthalpy)
    heat = preheat + flow * (
        state.latent_heat + deeds.superheat_enthalpy(state, fluid_out - boiling)
    )
    specific_heat = boiler_fluid("water").at(mean_water).liquid_specific_heat
    water_heat = water_flow * specific_heat * (water_in - water_out)
    water_heat -= steam_flow * deeds.heat_into_steam(steam, water_out, specific_heat)
    cold_end = water_out - fluid_in
    mean = deeds.log_mean(cold_end, np.log((water_in - fluid_out) / cold_end))
    number = deeds.evaporation_scale(state) / (mean_water - boiling)
    return {
        "steam_pressure": steam.pressure,
        "fluid_pressure": pressure,
        "saturation_temperature": boiling,
        "steam_flow": steam_flow,
        "preheat_rate": preheat,
        "boiling_rate": flow * state.latent_heat,
        "fluid_heat_rate": heat,
        "water_heat_rate": water_heat,
        "heat_balance": water_heat / heat,
        "approach": water_in - boiling,
        "log_mean_difference": mean,
        "conductance": heat / mean,
        "pinch": water_out + preheat / (water_flow * specific_heat) - boiling,
        "superheat": fluid_out - boiling,
        "stanton": heat / (mean * flow * deeds.stanton_specific_heat(state)),
        "flow_ratio": water_flow / flow,
        "evaporation_number": number,
        "correlation_stanton": StantonLaw()(number, water_flow / flow),
    }


def _conditions(run: Mapping[str, np.ndarray], fluid: FittedFluid) -> list[tuple[Any, str]]:
    """What a possible run satisfies, each with the reason for a run that does not."""
    _, _, water_in, water_out, fluid_in, fluid_out, _ = (run[name] for name in MEASURED)
    low, high = fluid.temperature_range
    span = f"{low - ZERO_CELSIUS:.0f} to {high - ZERO_CELSIUS:.0f} degC"
    absolute = "Is vessel_pressure absolute, and the fluid right?"
    return [
        (water_out < water_in, "the water leaves no cooler than it enters"),
        (fluid_out < water_in, "the vapour leaves no cooler than the water enters"),
        (fluid_in < water_out, "the water leaves no warmer than the fluid enters"),
        (run["fluid_pressure"] > 0, f"the steam alone exceeds the vessel's pressure. {absolute}"),
        (
            np.isfinite(run["saturation_temperature"]),
            f"at this pressure {fluid.name} boils outside {span}. {absolute}",
        ),
        (
            (fluid_in >= low) & (fluid_out <= high),
            f"the properties of {fluid.name} run from {span}",
        ),
        (
            run["superheat"] > -_SUBCOOLING_ALLOWED,
            f"the vapour leaves colder than {fluid.name} boils at this pressure",
        ),
        (
            fluid_in < run["saturation_temperature"] + _SUBCOOLING_ALLOWED,
            f"the feed enters above its boiling point. {absolute}",
        ),
        (
            (run["pinch"] > 0) & (run["evaporation_number"] > 0),
            "the water is colder than the boiling fluid at the pinch",
        ),
        (run["water_heat_rate"] > 0, "the steam alone takes more heat than the water gives up"),
        (np.isfinite([run[name] for name in REDUCED]).all(axis=0), "a figure is not a number"),
    ]


def outlying_runs(values: Mapping[str, np.ndarray], used: np.ndarray) -> np.ndarray:
    """True for each of the runs `used` whose Stanton number or heat balance the others rule out."""
    errors = np.log(values["stanton"] / values["correlation_stanton"])
    # A wrong flow could bend free exponents to itself, so its heat balance is judged first.
    balance = np.log(values["heat_balance"])
    ones = np.ones((len(used), 1))
    logarithms = np.log([values["evaporation_number"], values["flow_ratio"]]).T
    law = np.hstack([ones, logarithms]) if used.sum() >= 3 * _LEAST_ROWS else ones
    outliers = np.zeros_like(used)
    for residuals, slopes in ((balance, ones), (errors, law)):
        known = np.where(used & ~outliers, residuals, np.nan)
        outliers |= find_outliers({"": known}, {"": slopes}, {"": _LEAST_SCATTER})[""]
    return outliers


@dataclass(frozen=True)
class Fit:
    """A law and its scatter: the law's Stanton number over the measured one, less one."""

    law: StantonLaw
    bias: float
    rms: float
    worst: float


def scatter(law: StantonLaw, number: np.ndarray, ratio: np.ndarray, stanton: np.ndarray) -> Fit:
    """How a law stands against runs."""
    errors = law(number, ratio) / stanton - 1
    worst = errors[np.abs(errors).argmax()]
    return Fit(law, float(errors.mean()), float(np.sqrt(np.mean(errors**2))), float(worst))


def refit(number: np.ndarray, ratio: np.ndarray, stanton: np.ndarray) -> dict[str, Fit]:
    """The `published` law, and those fits by least squares on logarithms that the runs support.

    `rescaled` keeps the published exponents; `refit` frees them too.
    """
    laws = {"published": StantonLaw()} if len(stanton) else {}
    if len(stanton) > 1:
        unit = StantonLaw(constant=1.0)(number, ratio)
        laws["rescaled"] = StantonLaw(constant=float(np.exp(np.log(stanton / unit).mean())))
    if len(stanton) >= _LEAST_ROWS:
        logarithms = np.log([number, ratio])
        # The exponents cannot be told apart unless H and the flow ratio vary independently.
        if np.linalg.eigvalsh(np.cov(logarithms))[0] > _LEAST_SPREAD**2:
            basis = np.vstack([np.ones(len(stanton)), logarithms]).T
            constant, *exponents = np.linalg.lstsq(basis, np.log(stanton))[0].tolist()
            laws["refit"] = StantonLaw(float(np.exp(constant)), *exponents)
    return {name: scatter(law, number, ratio, stanton) for name, law in laws.items()}
