"""The flash evaporator."""

import numpy as np

from otec_mdao.components.base import NOT_NEGATIVE
from otec_mdao.components.part import Given, Outputs
from otec_mdao.components.steam.spout_chamber import SpoutChamber
from otec_mdao.core.dual import Array
from otec_mdao.core.status import Status
from otec_mdao.correlations.flashing import boiling_point_elevation


class FlashEvaporator(SpoutChamber):
    """Warm seawater boils under vacuum, and gives off steam and its dissolved air.

    The brine leaves above the saturation temperature by its boiling point elevation and by a
    non-equilibrium allowance. The steam leaves superheated by the elevation.
    """

    role = "flash evaporator"
    kind = "flash"

    def define(self) -> None:
        output = self.add_nodal_output
        # Declared ahead of the exchanger's own, so that this is the reason given.
        output("approach", units="K", difference=True, desc="Superheat of the entering seawater")
        reason = (
            "the seawater cannot flash: its superheat is {value}. {part}.saturation_temperature "
            "must be below the water's temperature less its boiling point elevation"
        )
        self.require("approach", Status.TEMPERATURES_CROSS, reason, above=1e-9)
        super().define()
        desc = "Air that leaks into the vacuum"
        self.add_nodal_input("air_leak", 0, units="kg/s", desc=desc, limits=NOT_NEGATIVE)
        output("steam_flow", units="kg/s", desc="Mass flow of steam")
        output("steam_temperature", units="K", desc="Temperature of the steam")
        output("steam_enthalpy", units="J/kg", desc="Enthalpy of the steam")
        output("gas_flow", units="kg/s", desc="Mass flow of air, released and leaked")
        output("brine_flow", units="kg/s", desc="Seawater less its steam")
        output("brine_enthalpy", units="J/kg", desc="Enthalpy of water at the brine's temperature")
        output("boiling_point_elevation", units="K", difference=True, desc="Due to the salt")
        desc = "How far above its boiling point the brine leaves"
        output("non_equilibrium_allowance", units="K", difference=True, desc=desc)
        self.headline("steam_flow", "boiling_point_elevation", "non_equilibrium_allowance")
        self.add_port(
            "brine_inlet",
            flow="steam_flow",
            temperature="seawater_outlet_temperature",
            enthalpy="brine_enthalpy",
        )
        self.add_port(
            "outlet",
            flow="steam_flow",
            gas_flow="gas_flow",
            saturation_temperature="saturation_temperature",
            pressure="saturation_pressure",
            temperature="steam_temperature",
            enthalpy="steam_enthalpy",
        )

    def approach(self, given: Given) -> Array:
        return super().approach(given) - given.elevation

    def evaluate(self, given: Given) -> Outputs:
        inlet = given.seawater_inlet_temperature
        elevation = boiling_point_elevation(inlet, given.salinity)
        given = Given(**vars(given), elevation=elevation)
        sea, state = (
            self.seawater(inlet, given.salinity),
            self.fluid.at(given.saturation_temperature),
        )
        flow = self.seawater_flow(given, sea)
        outputs = self.chamber_outputs(given, sea, flow, -np.log1p(-given.effectiveness))
        steam_enthalpy = state.vapour_enthalpy + state.vapour_specific_heat * elevation
        brine_enthalpy = self.fluid.at(outputs["seawater_outlet_temperature"]).liquid_enthalpy
        steam = outputs["heat_rate"] / (steam_enthalpy - brine_enthalpy)
        return outputs | {
            "saturation_pressure": state.pressure,
            "steam_flow": steam,
            "steam_temperature": given.saturation_temperature + elevation,
            "steam_enthalpy": steam_enthalpy,
            "gas_flow": given.gas_release * given.dissolved_gas * flow + given.air_leak,
            "brine_flow": flow - steam,
            "brine_enthalpy": brine_enthalpy,
            "boiling_point_elevation": elevation,
            "non_equilibrium_allowance": outputs["pinch"],
            "pinch": outputs["pinch"] + elevation,
        }
