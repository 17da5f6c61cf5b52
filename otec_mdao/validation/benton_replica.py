"""A replica of the program of Benton (1977), whose errata can be fixed one at a time.

It works as the program did: in degF, ft, lb, Btu and hours, for 1 lb/h of working fluid. It is not
a design tool. The constants marked as inferred or fitted come from the thesis's own tables.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from otec_mdao.components.exchangers.pool_evaporator import gauss_layers
from otec_mdao.core.dual import Array, polynomial
from otec_mdao.correlations.along_flow import solve_passage
from otec_mdao.correlations.films import FilmLaw
from otec_mdao.properties.polynomial import COEFFICIENTS
from otec_mdao.search.historical.schemes import Outcome, Trial, least_velocity, tube_grid

WARM = 78.0
_LEAST_SHEAR = 4e-5
# Fitted: with these the areas, the condenser's films and its velocities match the tables.
_FLUX_FACTOR, _CONDENSER_ROWS, _VELOCITY_FLOOR = 1.017, 19, 1.19
# Where the 2017 listing differs from Appendix VII, the tables follow the listing.
_LISTING = {
    ("seawater", "prandtl"): (22.503, -0.3403, 0.001097),
    ("propane", "vapour_enthalpy"): (191.73, 0.2833, -0.0003175),
    ("propane", "vapour_density"): (0.373214, 0.00708902, 4.15291e-05, 2.88474e-07),
    ("propane", "pressure"): (38.3443, 0.75477, 0.0054448, 1.991e-05),
}


class Fix(IntEnum):
    """The last erratum fixed. Each step keeps the fixes of those before it."""

    REPLICA = 0
    PRANDTL = 1
    CONDENSER = 2
    VELOCITY_FLOOR = 3
    SEAWATER_COOLING = 4
    SATURATED_POOL = 5
    UNROUNDED = 6


@dataclass(frozen=True)
class Design:
    """In degF and feet. A speed is a velocity over the least that deters fouling."""

    bore: Array
    length: Array
    boiling: Array
    condensing: Array
    warm_speed: Array
    cold_speed: Array


@dataclass(frozen=True)
class _Stream:
    """Seawater in a tube. `flow` and `cooling` are per square foot of the tube's surface."""

    columns: dict[str, Array]
    resistance: Array
    coefficient: Array
    flow: Array
    cooling: Array
    head: Array


def tube_length(bore: Array, ratio: Array) -> Array:
    """In feet, from the bore in feet and the length over the shortest."""
    return 50 * np.sqrt(bore) * ratio


def log_mean(first: Array, second: Array) -> Array:
    """The logarithmic mean."""
    return (first - second) / np.log(first / second)


def weighted_mean(bottom: Array, top: Array, exponent: float) -> Array:
    """The mean of a flux that is a power of a temperature difference, itself linear in depth."""
    ratio = top / bottom
    return (
        bottom
        * (1 - ratio ** (1 + 1 / exponent))
        / ((exponent + 1) * (1 - ratio ** (1 / exponent)))
    )


def local_flux(law: FilmLaw, resistance: Array, difference: Array) -> Array:
    """The flux through a film and a resistance in series."""
    return law.flux(solve_passage(law, resistance, difference, 0.0).inlet_film_difference)


@dataclass(frozen=True)
class Replica:
    """The program for one run. Called with trials, it is a model for the schemes."""

    fluid: str = "propane"
    cold: Array = 46.0
    spray: bool = False
    step: Fix = Fix.REPLICA

    def fit(self, name: str, degrees: Array, substance: str | None = None) -> Array:
        """A property of the working fluid, or of another substance."""
        substance = substance or self.fluid
        terms = COEFFICIENTS[substance][name]
        if name == "surface_tension":
            return terms[0] * (1 - (degrees + 460) / terms[1]) ** 1.222
        if self.step < Fix.PRANDTL:
            terms = _LISTING.get((substance, name), terms)
        return polynomial(degrees, terms)

    def design(self, trial: Trial) -> Design:
        """The design that a scheme's trial stands for."""
        inches, ratios = (each[trial.tube] for each in tube_grid())
        difference = WARM - self.cold
        return Design(
            inches / 12,
            tube_length(inches / 12, ratios),
            WARM - trial.warm_approach * difference,
            self.cold + trial.cold_approach * difference,
            trial.warm_speed,
            trial.cold_speed,
        )

    def __call__(self, trial: Trial) -> Outcome:
        columns = self.run(self.design(trial))
        cost_ratio = columns["evaporator.cost_share"] / columns["condenser.cost_share"]
        return Outcome(columns["wpd"], columns["violation"], cost_ratio)

    def run(self, design: Design) -> dict[str, Array]:
        """The columns of the thesis's tables, and a few more."""
        fit, boiling, condensing = self.fit, design.boiling, design.condensing
        liquid, vapour = (fit(f"{phase}_entropy", condensing) for phase in ("liquid", "vapour"))
        quality = (fit("vapour_entropy", boiling) - liquid) / (vapour - liquid)
        condensate, inlet = fit("liquid_enthalpy", condensing), fit("vapour_enthalpy", boiling)
        work = 0.85 * (
            inlet - condensate - quality * (fit("vapour_enthalpy", condensing) - condensate)
        )
        rise = 144 * (fit("pressure", boiling) - fit("pressure", condensing))
        feed = rise / (778.3 * 0.9 * fit("liquid_density", condensing))
        feed_temperature = condensing + 0.1 * feed / fit("liquid_specific_heat", condensing)

        wall = design.bore * fit("pressure", WARM) / 11000  # inferred
        warm = self._stream(design, WARM, design.warm_speed, wall)
        cold = self._stream(design, self.cold, design.cold_speed, wall)
        outer = design.bore + 2 * wall
        evaporator = self._evaporator(warm, boiling, feed_temperature, outer)
        condenser = self._condenser(cold, condensing, outer)
        lift = 600 * (1 - fit("density", WARM, "seawater") / fit("density", self.cold, "seawater"))

        columns: dict[str, Array] = {}
        gross, costs = 0.95 * work, {}
        net = gross - feed
        for name, stream, exchanger, duty, head in (
            ("evaporator", warm, evaporator, inlet - condensate - feed, warm.head),
            ("condenser", cold, condenser, inlet - work - condensate, cold.head + lift),
        ):
            area = duty / exchanger["flux"]
            pump = area * stream.flow * head / (778.3 * 0.76)
            metal = 280.9 * area * (outer**2 - design.bore**2) / (4 * design.bore)
            costs[name] = 5 * 5 / 3 * metal + 25 * area / (np.pi * design.bore * design.length)
            net = net - pump
            own = {"area": area, "metal": metal, "pump": 100 * pump / gross}
            columns |= {f"{name}.{key}": x for key, x in (stream.columns | exchanger | own).items()}
        watts, total = net / 3.412, sum(costs.values())
        carnot = (WARM - self.cold) / (WARM + 460)
        ideal = carnot * (fit("vapour_enthalpy", WARM) - fit("liquid_enthalpy", self.cold))
        ratios = [columns[f"{name}.velocity"] / 10 for name in costs]
        if self.step < Fix.VELOCITY_FLOOR:
            ratios.append(cold.cooling / (1 / cold.coefficient + 2e-4) / _VELOCITY_FLOOR)
        return columns | {
            **{f"{name}.cost_share": 100 * cost / total for name, cost in costs.items()},
            "wpd": watts / total,
            "rpout": 100 * watts / ideal,  # watts over Btu/h, as printed
            "violation": sum(np.maximum(ratio - 1, 0) for ratio in ratios),
        }

    def _stream(self, design: Design, degrees: Array, speed: Array, wall: Array) -> _Stream:
        density, viscosity, conductivity, specific_heat, prandtl = (
            self.fit(name, degrees, "seawater")
            for name in (
                "density",
                "kinematic_viscosity",
                "conductivity",
                "specific_heat",
                "prandtl",
            )
        )
        bore = design.bore
        velocity = speed * least_velocity(144 * _LEAST_SHEAR, density, bore, viscosity)
        reynolds = velocity * bore / viscosity
        friction = np.where(reynolds <= 3e4, 0.316 * reynolds**-0.25, 0.184 * reynolds**-0.2)
        coefficient = 0.0155 * reynolds**0.83 * np.sqrt(prandtl) * conductivity / bore
        flow = 3600 * 32.2 * density * velocity * bore / (4 * design.length)
        shear = friction * density * velocity**2 / 1152
        return _Stream(
            {"velocity": velocity, "reynolds": reynolds, "shear": shear, "seawater": coefficient},
            1 / coefficient + 4e-4 + wall / 11.56,
            coefficient,
            flow,
            1 / (flow * specific_heat),
            velocity**2 / 64.4 * (friction * design.length / bore + 1.5),
        )

    def _laminar_factor(self, vapour: Array, liquid: Array, drop: Array) -> Array:
        fit, density = self.fit, self.fit("liquid_density", liquid)
        group = (
            4.1698e8
            * density
            * (density - fit("vapour_density", vapour))
            * fit("liquid_conductivity", liquid) ** 3
            * (fit("vapour_enthalpy", vapour) - fit("liquid_enthalpy", liquid))
        )
        return 0.725 * (group / (drop * fit("liquid_viscosity", liquid))) ** 0.25

    def boiling_law(self, vapour: Array, liquid: Array, outer: Array) -> FilmLaw:
        """The evaporator's film, where its vapour and its liquid have these temperatures."""
        if self.spray:
            return FilmLaw(self._laminar_factor(vapour, liquid, outer), 0.75)
        fit = self.fit
        latent = fit("vapour_enthalpy", vapour) - fit("liquid_enthalpy", liquid)
        constant, heat, density = 0.00813, 2.23, 1.065
        if self.step >= Fix.UNROUNDED:
            constant, heat, density = 0.225 ** (1 / 0.31), 0.69 / 0.31, 0.33 / 0.31
        factor = (
            constant
            * (fit("liquid_specific_heat", liquid) / latent) ** heat
            * (fit("liquid_density", liquid) / fit("vapour_density", vapour) - 1) ** density
            * (144 * fit("pressure", vapour) * fit("liquid_conductivity", liquid))
            / fit("surface_tension", liquid)
        )
        return FilmLaw(factor, heat + 1)

    def _evaporator(
        self, sea: _Stream, boiling: Array, feed: Array, outer: Array
    ) -> dict[str, Array]:
        if self.step >= Fix.SEAWATER_COOLING:
            depths, weights = gauss_layers(1 if self.step >= Fix.SATURATED_POOL else 8)
            liquid = boiling + (feed - boiling) * depths * (self.step < Fix.SATURATED_POOL)
            law = self.boiling_law(boiling, liquid, outer)
            passage = solve_passage(law, sea.resistance, WARM - liquid, sea.cooling)
            change = weights @ ((WARM - liquid) * passage.effectiveness)
            return {"flux": change / sea.cooling, "seawater_change": change}
        differences = (WARM - feed, WARM - boiling)
        laws = [self.boiling_law(boiling, liquid, outer) for liquid in (feed, boiling)]
        bottom, top = (
            local_flux(law, sea.resistance, x) for law, x in zip(laws, differences, strict=True)
        )
        flux = weighted_mean(bottom, top, laws[0].exponent)
        overall = flux / log_mean(*differences)
        changes = (
            -x * np.expm1(-sea.cooling * q / x)
            for q, x in zip((bottom, top), differences, strict=True)
        )
        return {
            "flux": _FLUX_FACTOR * flux,
            "overall": overall,
            "film": 1 / (1 / overall - sea.resistance),
            "seawater_change": log_mean(*changes),
        }

    def _condenser(self, sea: _Stream, degrees: Array, outer: Array) -> dict[str, Array]:
        difference, film = degrees - self.cold, 1000.0
        if self.step < Fix.CONDENSER:
            factor = self._laminar_factor(degrees, degrees, _CONDENSER_ROWS * outer)
            for _ in range(4):
                overall = 1 / (sea.resistance + 1 / film)
                flux = overall * difference * (1 - overall * sea.cooling / 2)
                excess = flux / film
                film = (film + factor * excess**-0.25) / 2
            sizing_flux = film * excess
        else:
            factor = 0.728 / 0.725 * self._laminar_factor(degrees, degrees, 20 * outer)
            latent = self.fit("vapour_enthalpy", degrees) - self.fit("liquid_enthalpy", degrees)
            growth = 0.2 * 19 * self.fit("liquid_specific_heat", degrees) / latent
            # Each pass cuts the error at least fourfold.
            for _ in range(16):
                flux = (
                    -difference * np.expm1(-sea.cooling / (sea.resistance + 1 / film)) / sea.cooling
                )
                excess = flux / film
                film = factor * excess**-0.25 * (1 + growth * excess)
            sizing_flux = flux
        return {
            "flux": sizing_flux,
            "film": film,
            "overall": 1 / (sea.resistance + 1 / film),
            "seawater_change": flux * sea.cooling,
        }
