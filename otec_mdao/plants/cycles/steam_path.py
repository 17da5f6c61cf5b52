"""What the open and hybrid cycles share: the steam's way from the flash to fresh water."""

import numpy as np

from otec_mdao.components.declarations import FRESH_WATER
from otec_mdao.components.exchangers.exchanger import Exchanger
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.components.seawater.seawater_pump import SeawaterPump
from otec_mdao.components.steam.steam_passages import Demister, VapourDuct
from otec_mdao.components.steam.vent_compressor import VentCompressor
from otec_mdao.core.constants import DAY, FRESH_WATER_DENSITY
from otec_mdao.core.dual import Array, maximum
from otec_mdao.core.validity import watch_ranges
from otec_mdao.correlations.flashing import boiling_point_elevation
from otec_mdao.plants.equipment import add_companions
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.names import WATER
from otec_mdao.plants.plant import Plant
from otec_mdao.plants.streams import Medium, outside
from otec_mdao.properties.steam import ATMOSPHERE, water


def highest_flash(temperature: Array, salinity: Array) -> Array:
    """The saturation temperature at which seawater just boils."""
    # The flash evaporator gives this correlation's warning; it is not wanted twice.
    with watch_ranges():
        return temperature - boiling_point_elevation(temperature, salinity)


def above_freezing(temperature: Array) -> Array:
    """The lowest temperature at which water this cold can condense steam without ice."""
    return maximum(temperature, water().temperature_range[0])


class Between(Part):
    """A saturation temperature from an unknown that cannot take it past either stream.

    With `flashing`, the upper stream is seawater, whose boiling point elevation is taken off.
    """

    def __init__(self, flashing: bool) -> None:
        super().__init__()
        self._flashing = flashing

    def define(self) -> None:
        add = self.add_nodal_input
        add("upper", 299, units="K", desc="The warmer stream")
        add("lower", 278, units="K", desc="The colder stream")
        add("log_odds", 0, units="unitless", desc="ln of the drop below over the drop above")
        if self._flashing:
            add("salinity", 35, units="g/kg", desc="Salinity of the warmer stream")
        self.add_nodal_output("temperature", units="K", desc="Saturation temperature of the steam")

    def evaluate(self, given: Given) -> Outputs:
        upper = highest_flash(given.upper, given.salinity) if self._flashing else given.upper
        lower = above_freezing(given.lower)
        return {"temperature": lower + (upper - lower) / (1 + np.exp(-given.log_odds))}


class CondensingMismatch(Part):
    """A steam condenser's duty against what the steam gives off in it."""

    def define(self) -> None:
        add = self.add_nodal_input
        add("heat_rate", 5e7, units="W", desc="Heat that the seawater takes")
        add("steam_enthalpy", 2.47e6, units="J/kg", desc="Enthalpy of the entering steam")
        add("condensate_flow", 20, units="kg/s", desc="Mass flow of condensate")
        add("condensate_enthalpy", 4e4, units="J/kg", desc="Enthalpy of the condensate")
        add("vent_steam_flow", 0.1, units="kg/s", desc="Mass flow of steam in the vent")
        add("vent_enthalpy", 2.51e6, units="J/kg", desc="Enthalpy of the vented steam")
        desc = "ln of the duty over the steam's need"
        self.add_residual("heat_mismatch", desc=desc)

    def evaluate(self, given: Given) -> Outputs:
        condensed = given.condensate_flow * (given.steam_enthalpy - given.condensate_enthalpy)
        vented = given.vent_steam_flow * (given.steam_enthalpy - given.vent_enthalpy)
        return {"heat_mismatch": np.log(given.heat_rate / (condensed + vented))}


class FreshWater(Part):
    """The product, and the pressure that takes it out of the vacuum."""

    def define(self) -> None:
        add, output = self.add_nodal_input, self.add_nodal_output
        add("fresh_water", 20, units="kg/s", desc="Condensate that is kept apart from the sea")
        add("vacuum", 1300, units="Pa", desc="Pressure in the condenser")
        desc = "Absolute pressure at which fresh water is delivered"
        add("water_pressure", ATMOSPHERE, units="Pa", desc=desc, limits=(1e4, 1e7))
        output("water_production", units="kg/s", desc="Mass flow of fresh water")
        output("water_volume", units="m**3/d", desc="Fresh water, at 1000 kg/m3")
        output("density", units="kg/m**3", desc="Density of fresh water")
        output("pressure_rise", units="Pa", desc="Outlet less inlet")
        self.headline("water_production", "water_volume")
        self.declared.products.append(FRESH_WATER)

    def evaluate(self, given: Given) -> Outputs:
        return {
            "water_production": given.fresh_water,
            "water_volume": given.fresh_water * (DAY / FRESH_WATER_DENSITY),
            "density": FRESH_WATER_DENSITY,
            "pressure_rise": given.water_pressure - given.vacuum,
        }


def add_passages(sheet: Flowsheet, **duct_wires: str) -> None:
    """The demister and the duct that follow a flash evaporator."""
    sheet.add("demister", Demister())
    sheet.add("duct", VapourDuct(), None, offers=duct_wires)


def add_steam_condenser(
    plant: Plant, sheet: Flowsheet, name: str, flash: str, inlet: str, usual: Exchanger
) -> Exchanger:
    """A condenser for the steam of `flash`, fed with seawater at `inlet`, and what sizes it."""
    condenser = sheet.choose_part(name, usual)
    plant.add_exchanger_size(sheet, name, condenser)
    member = sheet.add(
        name,
        condenser,
        seawater_inlet_temperature=inlet,
        salinity="site.salinity",
        steam_flow=f"{flash}.steam_flow",
        gas_flow=f"{flash}.gas_flow",
    )
    add_companions(sheet, member)
    return condenser


def add_products(
    sheet: Flowsheet, condenser: str, vent: Medium, condensate: Medium, fresh: bool
) -> None:
    """A steam condenser's heat balance, its vent and its water."""
    enthalpy = sheet.need(sheet.stream_at(condenser, "inlet"), "enthalpy")
    sheet.add(f"{condenser}_mismatch", CondensingMismatch(), condenser, steam_enthalpy=enthalpy)
    sheet.stream(vent, f"{condenser}.vent", "vent_compressor")
    sheet.stream(Medium("air", "other"), "vent_compressor", outside("Air"))
    sheet.add("vent_compressor", VentCompressor())
    sheet.add(
        "fresh_water",
        FreshWater(),
        "plant",
        fresh_water=f"{condenser}.fresh_water",
        vacuum=f"{condenser}.vent_pressure",
        density="condensate_pump.density",
        pressure_rise="condensate_pump.pressure_rise",
    )
    sheet.stream(condensate, condenser, "condensate_pump" if fresh else outside("Into the sea"))
    if fresh:
        sheet.stream(Medium("fresh water"), "condensate_pump", outside("Fresh water"), flow=WATER)
        sheet.add("condensate_pump", SeawaterPump(), flow=WATER)
