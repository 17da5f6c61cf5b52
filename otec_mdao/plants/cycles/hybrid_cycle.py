"""The hybrid cycle: a closed loop for power, and a flash stage on its discharges for water."""

from collections.abc import Mapping

import numpy as np

from otec_mdao.components.base import FluidPart
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.components.seawater.seawater_pump import SeawaterPump
from otec_mdao.components.steam.flash_evaporator import FlashEvaporator
from otec_mdao.components.steam.steam_condensers import SurfaceCondenser
from otec_mdao.core.constants import FRESH_WATER_DENSITY
from otec_mdao.core.errors import KeyedError
from otec_mdao.core.status import Status
from otec_mdao.plants.bookkeeping import Size
from otec_mdao.plants.circuits import draw_from_discharge
from otec_mdao.plants.cycles.closed_cycle import ClosedCycle
from otec_mdao.plants.cycles.steam_path import (
    Between,
    above_freezing,
    add_passages,
    add_products,
    add_steam_condenser,
    highest_flash,
)
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.streams import Medium
from otec_mdao.properties.steam import water

FLASHING = "flash.saturation_temperature"
_WARM, _COLD = "evaporator.seawater_outlet_temperature", "condenser.seawater_outlet_temperature"
_DISCHARGES = {"upper": _WARM, "lower": _COLD, "salinity": "site.salinity"}


class HybridCycle(ClosedCycle):
    """Part of the warm discharge flashes, and part of the cold discharge condenses its steam.

    Design sizes the flash stage to `plant.water_demand`, and the loop to the rating net of all loads.
    """

    cycle = "hybrid"

    def define(self, sheet: Flowsheet) -> None:
        super().define(sheet)
        # The flash stage lives on the discharges, so the exergy balance does not follow its streams.
        sheet.stream(Medium("steam"), "flash", "demister", "duct", "distiller")
        sheet.begin("desalination")
        self._add_flash(sheet)
        add_passages(sheet, outlet_temperature="distiller.saturation_temperature")
        distiller = add_steam_condenser(
            self, sheet, "distiller", "flash", _COLD, SurfaceCondenser()
        )
        if distiller.mixes_streams:
            reason = (
                "a distiller that mixes its steam with the sea gives no fresh water: choose tube."
            )
            raise KeyedError("distiller.type", reason)
        sheet.amend("distiller.tube_length", default=8.0)
        # A slower condenser would leave a small plant's distiller short of cold water.
        sheet.amend("condenser.velocity", at_100_kw=None)
        vent, condensate = Medium("air and steam", "other"), Medium("condensate")
        add_products(sheet, "distiller", vent, condensate, fresh=True)
        if self.designing:
            sheet.add("water_mismatch", WaterMismatch(), "plant")
        for name, side in (("flash", "warm"), ("distiller", "cold")):
            source = sheet.circuits[side].exchanger
            sheet.add(
                f"{name}_draw",
                Draw(side),
                name,
                discharge_flow=f"{source}.seawater_flow",
                salinity="site.salinity",
                temperature=f"{source}.seawater_outlet_temperature",
                density=f"{name}_pump.density",
            )
            wires = {"flow": f"{name}.seawater_flow", "pressure_rise": f"{name}.pressure_drop"}
            sheet.add(f"{name}_pump", SeawaterPump(), None, **wires)
            draw_from_discharge(sheet, side, f"{name}_pump", name)
        sheet.notes.append(f"Properties of the flash stage's water: {water().source}.")

    def _add_flash(self, sheet: Flowsheet) -> None:
        flash = sheet.choose_part("flash", FlashEvaporator())
        size = Size(2e-5, "unitless", "Number of spouts")
        sheet.balance("flash.spout_count", size, until_zero="plant.water_mismatch")
        if self.designing:
            sheet.add_estimate(
                "flash_temperature",
                FlashTemperature(),
                FLASHING,
                temperature=FLASHING,
                **_DISCHARGES,
            )
        else:
            # The guess is the default superheat share, as log odds.
            unknown = sheet.add_unknown("flash", until_zero="distiller.heat_mismatch", guess=0.4)
            wires = _DISCHARGES | {"log_odds": unknown, "temperature": FLASHING}
            sheet.add("flash_temperature", Between(flashing=True), None, **wires)
        sheet.add("flash", flash, seawater_inlet_temperature=_WARM, salinity="site.salinity")

    def search_bounds(self, values: Mapping[str, float]) -> dict[str, tuple[float, float]]:
        bounds = super().search_bounds(values)
        return bounds | {
            FLASHING: (values["site.cold_temperature"], values["site.warm_temperature"])
        }

    def search_guards(self) -> dict[str, float]:
        return super().search_guards() | {"flash.approach": 0.2, "distiller.approach": 0.2}


class FlashTemperature(Part):
    """The flash temperature as a share of what the discharges offer, so that it follows them."""

    def define(self) -> None:
        add = self.add_nodal_input
        add("upper", 296, units="K", desc="The warm discharge")
        add("lower", 281, units="K", desc="The cold discharge")
        add("salinity", 35, units="g/kg", desc="Salinity of the seawater")
        desc = "The flash's superheat, as a share of the difference between the discharges"
        add("superheat_share", 0.4, units="unitless", desc=desc, limits=(0, 1), search=(0.1, 0.7))
        self.add_nodal_output(
            "temperature", units="K", desc="Temperature at which the water flashes"
        )

    def evaluate(self, given: Given) -> Outputs:
        upper = highest_flash(given.upper, given.salinity)
        return {
            "temperature": upper - given.superheat_share * (upper - above_freezing(given.lower))
        }


class WaterMismatch(Part):
    """Fresh water against the demand."""

    def define(self) -> None:
        desc = "Fresh water to which the flash stage is sized, as a mass or a volume flow"
        self.add_nodal_input(
            "water_demand",
            25,
            units="kg/s",
            desc=desc,
            limits=(1e-3, 1e6),
            density=FRESH_WATER_DENSITY,
            demand=True,
        )
        self.add_nodal_input("water_production", 25, units="kg/s", desc="Mass flow of fresh water")
        self.add_residual("water_mismatch", desc="ln of water over its demand")

    def evaluate(self, given: Given) -> Outputs:
        return {"water_mismatch": np.log(given.water_production / given.water_demand)}


class Draw(FluidPart):
    """What the flash stage takes from the `warm` or the `cold` discharge."""

    def __init__(self, side: str) -> None:
        super().__init__()
        self._side = side

    def define(self) -> None:
        add, output = self.add_nodal_input, self.add_nodal_output
        add("seawater_flow", 3e3, units="kg/s", desc="Mass flow drawn")
        add("discharge_flow", 3e4, units="kg/s", desc="Mass flow of the whole discharge")
        add("temperature", 290, units="K", desc="Temperature of the discharge")
        self.add_salinity()
        output("density", units="kg/m**3", desc="Density of the seawater")
        desc = f"Share of the {self._side} discharge that it takes"
        output("discharge_share", units="unitless", shown="percent", desc=desc)
        self.add_margin(
            "discharge_margin", desc=f"Share taken of the {self._side} discharge against all"
        )
        self.headline("discharge_share")
        reason = (
            f"the {{part}} needs {{value}} of the {self._side} discharge: "
            "lower plant.water_demand, or raise plant.rated_power"
        )
        self.require("discharge_share", Status.IMPOSSIBLE_PART, reason, below=1)

    def evaluate(self, given: Given) -> Outputs:
        share = given.seawater_flow / given.discharge_flow
        return {
            "density": self.seawater(given.temperature, given.salinity).density,
            "discharge_share": share,
            # Short of the whole, since the seawater's density shifts the shares in other seasons.
            "discharge_margin": np.log(0.99 / share),
        }
