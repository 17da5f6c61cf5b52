"""A vacuum chamber in which seawater rises through spouts and falls through steam."""

import numpy as np

from otec_mdao.components.base import NOT_NEGATIVE, POSITIVE
from otec_mdao.components.cost.vessel_cost import Vessel
from otec_mdao.components.exchangers.exchanger import Exchanger
from otec_mdao.components.part import Given, Outputs
from otec_mdao.components.steam.base import SteamPart
from otec_mdao.core.constants import GRAVITY
from otec_mdao.core.dual import Array
from otec_mdao.properties.seawater import Seawater


class SpoutChamber(Vessel, SteamPart, Exchanger):
    """The geometry of the flash evaporator and of the direct-contact condenser.

    Its legs are barometric, so the pump pays for the fall through the chamber, not for the vacuum.
    """

    size = "spout_count"
    size_per_watt = 1e-4
    price = 8000.0
    mixes_streams = True

    def define(self) -> None:
        super().define()
        add = self.add_nodal_input
        add("spout_count", 150, units="unitless", desc="Number of spouts", limits=POSITIVE)
        desc = "Bore of each spout (assumed)"
        add("spout_diameter", 0.125, units="m", shown="mm", desc=desc, limits=(0.01, 1))
        desc = "Spacing of the spouts over their bore (assumed)"
        add("spout_spacing", 6, units="unitless", desc=desc, limits=(1, 100))
        desc = "Seawater velocity in the spouts"
        add("velocity", 2, units="m/s", desc=desc, limits=(0.01, 10), search=(1, 2.5))
        desc = "Height that the seawater falls inside the chamber (assumed)"
        add("fall_height", 2 if self.heats_seawater else 1, units="m", desc=desc, limits=(0, 20))
        desc = "Velocity heads lost in the manifold and the spouts (assumed)"
        add("minor_loss", 2, units="unitless", desc=desc, limits=NOT_NEGATIVE)
        desc = "The seawater's change of temperature over that at equilibrium (assumed)"
        add("effectiveness", 0.9, units="unitless", desc=desc, limits=(0.01, 0.9999))
        desc = "Air dissolved in the seawater (assumed)"
        dissolved = 19e-6 if self.heats_seawater else 18e-6
        add("dissolved_gas", dissolved, units="unitless", desc=desc, limits=(0, 0.01), density=1025)
        desc = "Share of the dissolved air that comes out in the chamber (assumed)"
        add("gas_release", 0.9, units="unitless", desc=desc, limits=(0, 1))
        self.add_nodal_output("area", units="m**2", desc="Floor area of the chamber")
        self.add_nodal_output("heat_rate", units="W", desc="Heat that the seawater takes or gives")
        self.headline("spout_count", "velocity")

    @staticmethod
    def seawater_flow(given: Given, sea: Seawater) -> Array:
        """The mass flow through all the spouts."""
        section = np.pi / 4 * given.spout_diameter**2 * given.spout_count
        return section * given.velocity * sea.density

    def chamber_outputs(
        self, given: Given, sea: Seawater, flow: Array, transfer_units: Array
    ) -> Outputs:
        """The common outputs of an exchanger, but `saturation_pressure`."""
        area = (given.spout_spacing * given.spout_diameter) ** 2 * given.spout_count
        head = GRAVITY * given.fall_height + given.minor_loss * given.velocity**2 / 2
        outputs = self.thermal_outputs(given, area, flow, sea.specific_heat, transfer_units)
        return outputs | {"pressure_drop": sea.density * head}
