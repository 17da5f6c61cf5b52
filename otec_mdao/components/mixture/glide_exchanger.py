"""Counterflow exchangers in which ammonia-water boils or condenses over a range of temperature."""

from functools import reduce
from typing import Any, ClassVar

import numpy as np

from otec_mdao.components.base import POSITIVE, FluidPart
from otec_mdao.components.mixture.base import MixturePart
from otec_mdao.components.part import Given, Outputs
from otec_mdao.core.dual import Array, maximum, minimum, real
from otec_mdao.core.status import Status
from otec_mdao.core.validity import caution
from otec_mdao.correlations.glide import (
    CURVED_SEGMENTS,
    least_between,
    mass_transfer_resistance,
    solve_counterflow,
)
from otec_mdao.properties.ammonia_water import MOST_WATER, Equilibrium, boiling, separated
from otec_mdao.properties.mixture_state import two_phases

# The driving difference never falls below this, so an optimiser's trial point can be computed.
_SMALLEST_APPROACH = 1e-6
_MASS_TRANSFER = 2e-4
_SAGA = (
    "the one measurement that we have of ammonia-water in plates, at Saga University's 30 kW plant, "
    "is far below this model: 1,400 W/(m2 K) in the evaporator and 730 in the condenser, where it "
    "gives over 2,000. Set mass_transfer_coefficient from your maker's data."
)


class GlideExchanger(MixturePart, FluidPart):
    """Takes the mixture's states and its own size; gives its duty and the flow of mixture for that."""

    role: ClassVar[str]
    has_plates: bool = False
    """Whether its wall is a plate pack."""

    def initialize(self) -> None:
        super().initialize()
        desc = "Add the resistance of diffusion through the liquid to that of a pure fluid's wall"
        self.options.declare("mass_transfer", default=True, types=bool, desc=desc)

    def define(self) -> None:
        add, output, boils = self.add_nodal_input, self.add_nodal_output, self.role == "evaporator"
        self.add_sea_temperature("seawater_inlet_temperature", 26 if boils else 4.5, "Seawater in")
        self.add_salinity()
        add("seawater_flow", 3e4, units="kg/s", desc="Mass flow of seawater", limits=POSITIVE)
        add("area", 5e4, units="m**2", desc="Heat transfer area", limits=POSITIVE)
        desc = "Overall coefficient of the same exchanger with pure ammonia, at the same heat flux"
        add("pure_coefficient", 3000, units="W/(m**2*K)", desc=desc, limits=POSITIVE)
        if self.options["mass_transfer"]:
            desc = "Mass transfer coefficient of the liquid film (assumed)"
            add(
                "mass_transfer_coefficient",
                _MASS_TRANSFER,
                units="m/s",
                desc=desc,
                limits=(1e-6, 1e3),
            )
        self.add_composition("composition", 0.9, "mixture")
        self.add_pressure(
            "saturation_pressure", 765e3 if boils else 540e3, "Pressure of the mixture"
        )
        self.add_enthalpy("inlet_enthalpy", 2.9e5 if boils else 8e5, "mixture that enters")
        output("heat_rate", units="W", desc="Heat that crosses the wall")
        output("flow", units="kg/s", desc="Mass flow of mixture that this heat takes to its outlet")
        output("outlet_enthalpy", units="J/kg", desc="Enthalpy of the mixture that leaves")
        output("seawater_outlet_temperature", units="K", desc="Seawater out")
        desc = "Duty over area and mean driving difference"
        output("overall_coefficient", units="W/(m**2*K)", desc=desc)
        kelvins: dict[str, Any] = {"units": "K", "difference": True}
        output("glide", desc="Change of the mixture's temperature with its phase", **kelvins)
        output("approach", desc="Driving difference at the seawater inlet", **kelvins)
        output("pinch", desc="Least driving difference along the wall", **kelvins)
        self.headline("saturation_pressure", "glide", "heat_rate", "overall_coefficient")
        self.headline("seawater_outlet_temperature", "pinch")
        reason = f"temperatures cross in the {self.role}: its driving difference is {{value}} "
        cross = Status.TEMPERATURES_CROSS
        self.require("approach", cross, reason + "where the seawater enters", _SMALLEST_APPROACH)
        self.require("pinch", cross, reason + "at its least", above=-_SMALLEST_APPROACH)
        self.add_port("inlet", composition="composition", enthalpy="inlet_enthalpy")
        self.add_port("outlet", enthalpy="outlet_enthalpy")
        self.draw("heat_rate", "area")

    def ends(self, given: Given) -> tuple[Equilibrium, Equilibrium]:
        """The phases where the mixture leaves, and at the other end of its glide."""
        raise NotImplementedError

    def follow(self, given: Given) -> tuple[Outputs, list[Array], list[Array], list[Array]]:
        """The outputs; and each station's share of the heat, temperature and driving difference."""
        water, sign = 1 - given.composition, 1 if self.role == "evaporator" else -1
        outlet, start = self.ends(given)
        # The glide steepens as the liquid's water rises, so the stations follow its logarithm.
        ratio = (start.water / outlet.water) ** (1 / CURVED_SEGMENTS)
        stations = [outlet]
        for _ in range(CURVED_SEGMENTS - 1):
            stations.append(boiling(given.saturation_pressure, stations[-1].water * ratio))
        stations.append(start)
        temperatures = [each.temperature for each in stations]
        enthalpies = [each.mixed("enthalpy", water) for each in stations]
        change = enthalpies[0] - given.inlet_enthalpy
        shares = [0.0, *((enthalpies[0] - each) / change for each in enthalpies[1:])]
        inlet = given.seawater_inlet_temperature
        approach = sign * (inlet - outlet.temperature)
        kept = maximum(approach, _SMALLEST_APPROACH) if np.any(real(approach) < 1e-3) else approach
        approaches = [kept + sign * (outlet.temperature - each) for each in temperatures]
        coefficient = self._coefficient(given, stations)
        capacity = given.seawater_flow * self.seawater(inlet, given.salinity).specific_heat
        swing, differences = solve_counterflow(
            approaches, shares, coefficient * given.area / capacity
        )
        if sign > 0:
            subcooling = (enthalpies[-1] - given.inlet_enthalpy) / start.liquid_specific_heat
            temperatures.append(start.temperature - subcooling)
            shares.append(1.0)
            differences.append(differences[-1] + subcooling - swing * (1 - shares[-2]))
        outputs = {
            "heat_rate": capacity * swing,
            "flow": sign * capacity * swing / change,
            "outlet_enthalpy": enthalpies[0],
            "seawater_outlet_temperature": inlet - sign * swing,
            "overall_coefficient": coefficient,
            "glide": sign * (outlet.temperature - start.temperature),
            "approach": approach,
            "liquid_composition": 1 - outlet.water,
            "pinch": self._pinch(differences),
        }
        return outputs, shares, temperatures, differences

    def evaluate(self, given: Given) -> Outputs:
        if self.has_plates and self.assumptions.plate_hardware:
            fitted = real(given.mass_transfer_coefficient) < _MASS_TRANSFER
            caution("mixture in plates", _SAGA, np.logical_not(fitted))
        return self.follow(given)[0]

    def _coefficient(self, given: Given, stations: list[Equilibrium]) -> Array:
        if not self.options["mass_transfer"]:
            return given.pure_coefficient
        before, middle, after = stations[CURVED_SEGMENTS // 2 - 1 : CURVED_SEGMENTS // 2 + 2]
        resistance = mass_transfer_resistance(
            (after.temperature - before.temperature) / (after.water - before.water),
            middle.water - middle.vapour_water,
            (middle.vapour_enthalpy - middle.liquid_enthalpy) / middle.liquid_volume,
            given.mass_transfer_coefficient,
        )
        return 1 / (1 / given.pure_coefficient + resistance)

    def _pinch(self, differences: list[Array]) -> Array:
        # The glide bends away from warm water, so it comes closest at an end or the bubble point.
        if self.role == "evaporator":
            return reduce(minimum, [differences[0], *differences[-2:]])
        return least_between(differences)


class GlideEvaporator(GlideExchanger):
    """Warms ammonia-water to its bubble point and boils part of it. It can never dry out."""

    role = "evaporator"

    def define(self) -> None:
        super().define()
        self.add_temperature("outlet_temperature", 24, "mixture that leaves")
        desc = "Ammonia's share of the mass of the liquid that leaves"
        self.add_nodal_output("liquid_composition", units="unitless", desc=desc)
        self.headline("outlet_temperature")
        reason = (
            "nothing has boiled in the evaporator: its glide is {value}, so its outlet is too cold"
        )

        self.require("glide", Status.IMPOSSIBLE_PART, reason, above=0)
        reason = (
            f"{{name}} is {{value}}, and the mixture's properties begin at {1 - MOST_WATER:.2f}"
        )
        self.require("liquid_composition", Status.FLUID_OUT_OF_RANGE, reason, above=1 - MOST_WATER)

    def ends(self, given: Given) -> tuple[Equilibrium, Equilibrium]:
        pressure = given.saturation_pressure
        start = two_phases(pressure, 1 - given.composition, "enthalpy", given.inlet_enthalpy)
        return separated(given.outlet_temperature, pressure), start


class GlideCondenser(GlideExchanger):
    """Condenses wet ammonia-water, which leaves at its bubble point."""

    role = "condenser"

    def define(self) -> None:
        super().define()
        reason = "the mixture that enters the condenser has no vapour: its glide is {value}"
        self.require("glide", Status.IMPOSSIBLE_PART, reason, above=0)

    def ends(self, given: Given) -> tuple[Equilibrium, Equilibrium]:
        pressure, water = given.saturation_pressure, 1 - given.composition
        inlet = two_phases(pressure, water, "enthalpy", given.inlet_enthalpy)
        return boiling(pressure, water), inlet
