"""The open (Claude) cycle."""

from collections.abc import Mapping
from typing import Any

from otec_mdao.components.exchangers.exchanger import Exchanger
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.components.steam.flash_evaporator import FlashEvaporator
from otec_mdao.components.steam.steam_condensers import SurfaceCondenser
from otec_mdao.components.steam.steam_turbine import SteamTurbine
from otec_mdao.core.errors import KeyedError
from otec_mdao.plants.bookkeeping import Size
from otec_mdao.plants.circuits import add_circuit
from otec_mdao.plants.cycles.steam_path import (
    Between,
    above_freezing,
    add_passages,
    add_products,
    add_steam_condenser,
    highest_flash,
)
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.names import (
    BOILING,
    CONDENSING,
)
from otec_mdao.plants.plant import Plant
from otec_mdao.plants.siting import add_site
from otec_mdao.plants.streams import BRINE, CONDENSATE, STEAM, VENT, outside
from otec_mdao.properties.steam import water


class OpenCycle(Plant):
    """Warm seawater flashes, and its own steam drives the turbine and condenses as fresh water."""

    cycle = "open"

    def initialize(self) -> None:
        super().initialize()
        self.options.declare("fluid", default="water", types=str, desc="Always water")

    def __init__(self, **options: Any) -> None:
        # A closed cycle's case, switched to this cycle, still names its own fluid.
        self._unused_fluid = options.pop("fluid", "water")
        super().__init__(**options)

    def define(self, sheet: Flowsheet) -> None:
        if self.options["properties"] != "coolprop":
            reason = "Benton's polynomials have no steam: the open cycle needs plant.properties: coolprop."
            raise KeyedError("plant.properties", reason)
        sheet.choose("plant.stages", ["1"], "Flash stages")
        sheet.stream(BRINE, outside("Warm water"), "evaporator.brine")
        sheet.stream(STEAM, "evaporator", "demister", "duct", "turbine", "condenser")
        sheet.accounts |= {"demister": "turbine", "duct": "turbine"}
        add_site(sheet)
        sheet.begin("evaporation")
        self._add_flash(sheet)
        add_passages(sheet)
        sheet.begin("condensation")
        condenser = self._add_condenser(sheet)
        sheet.begin("generation")
        sheet.add("turbine", SteamTurbine())
        self.add_generator(sheet)
        add_circuit(sheet, "warm", through="evaporator")
        add_circuit(sheet, "cold", through="condenser")
        sheet.begin("venting")
        add_products(sheet, "condenser", VENT, CONDENSATE, fresh=not condenser.mixes_streams)
        sheet.notes.append(f"Properties of water: {water().source}.")
        sheet.notes += self._of_unused_fluid().values()

    def plan_settings(self) -> tuple[object, ...]:
        return *super().plan_settings(), self._unused_fluid

    def _of_unused_fluid(self) -> dict[str, str]:
        fluid = self._unused_fluid if self.options["fluid"] == "water" else self.options["fluid"]
        message = f"The open cycle runs on the sea's own steam: plant.fluid ({fluid}) is not used."
        return {} if fluid.lower() == "water" else {"fluid": message}

    def cautions(self) -> dict[str, str]:
        return super().cautions() | self._of_unused_fluid()

    def summarise(self, sheet: Flowsheet) -> None:
        sheet.add(
            "steam_cycle",
            SteamCycle(),
            "plant",
            turbine_power="turbine.power",
            heat_rate="evaporator.heat_rate",
            steam_flow="evaporator.steam_flow",
            steam_pressure="duct.outlet_pressure",
            steam_enthalpy="evaporator.steam_enthalpy",
            **{name: f"turbine.{name}" for name in ("flow", "inlet_pressure", "inlet_enthalpy")},
        )

    def _add_flash(self, sheet: Flowsheet) -> None:
        flash = sheet.choose_part("evaporator", FlashEvaporator())
        size = Size(flash.size_per_watt, "unitless", "Number of spouts")
        sheet.balance("evaporator.spout_count", size, until_zero="plant.power_mismatch")
        if not self.designing:
            sheet.add(
                "flash_temperature",
                Between(flashing=True),
                upper="site.warm_temperature",
                lower=sheet.inlets["cold"],
                salinity="site.salinity",
                log_odds=sheet.add_unknown("flash", until_zero="turbine.flow_mismatch", guess=1.4),
                temperature=BOILING,
            )
        wires = {"seawater_inlet_temperature": "site.warm_temperature", "salinity": "site.salinity"}
        sheet.add("evaporator", flash, None, **wires)

    def _add_condenser(self, sheet: Flowsheet) -> Exchanger:
        if not self.designing:
            unknown = sheet.add_unknown(
                "condensing", until_zero="condenser.heat_mismatch", guess=-0.7
            )
            sheet.add(
                "condensing_temperature",
                Between(flashing=False),
                upper="duct.outlet_temperature",
                lower=sheet.inlets["cold"],
                log_odds=unknown,
                temperature=CONDENSING,
            )
        return add_steam_condenser(
            self, sheet, "condenser", "evaporator", sheet.inlets["cold"], SurfaceCondenser()
        )

    def starting_values(self, values: Mapping[str, float]) -> dict[str, float]:
        """A fifth of the sea's difference for the flash, and a third of what is left for the condenser."""
        warm, cold = values["site.warm_temperature"], values["site.cold_temperature"]
        flashing = warm - (warm - values.get(CONDENSING, (warm + 3 * cold) / 4)) / 4
        cold = above_freezing(cold)
        return {BOILING: flashing, CONDENSING: cold + (values.get(BOILING, flashing) - cold) / 3}

    def check(self, values: Mapping[str, float]) -> None:
        super().check(values)
        self._check_warmer(values, BOILING, CONDENSING)

    def search_bounds(self, values: Mapping[str, float]) -> dict[str, tuple[float, float]]:
        warm = highest_flash(values["site.warm_temperature"], values["site.salinity"])
        cold = above_freezing(values["site.cold_temperature"])
        gap = 0.02 * (warm - cold)
        return {BOILING: (cold + 3 * gap, warm - gap), CONDENSING: (cold + gap, warm - 3 * gap)}

    def search_guards(self) -> dict[str, float]:
        return {"turbine.temperature_drop": 0.2}


class SteamCycle(Part):
    """The cycle's efficiency, and the steam at the turbine under the names that every cycle has."""

    def define(self) -> None:
        add, output = self.add_nodal_input, self.add_nodal_output
        add("turbine_power", 1.4e6, units="W", desc="Shaft power of the turbine")
        add("heat_rate", 5e7, units="W", desc="Heat taken in")
        add("steam_flow", 20, units="kg/s", desc="Mass flow of steam")
        add("steam_pressure", 2400, units="Pa", desc="Pressure after the duct")
        add("steam_enthalpy", 2540e3, units="J/kg", desc="Enthalpy of the flashed steam")
        output("thermal_efficiency", units="unitless", desc="Shaft power over heat in")
        output("flow", units="kg/s", desc="Mass flow of steam")
        output("inlet_pressure", units="Pa", desc="Pressure of the entering steam")
        output("inlet_enthalpy", units="J/kg", desc="Enthalpy of the entering steam")
        self.headline("thermal_efficiency", "flow", "inlet_pressure")

    def evaluate(self, given: Given) -> Outputs:
        return {
            "thermal_efficiency": given.turbine_power / given.heat_rate,
            "flow": given.steam_flow,
            "inlet_pressure": given.steam_pressure,
            "inlet_enthalpy": given.steam_enthalpy,
        }
