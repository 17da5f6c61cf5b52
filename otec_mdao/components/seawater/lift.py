"""The height to which a plant on shore lifts its seawater."""

from otec_mdao.components.base import FluidPart
from otec_mdao.components.part import Given, Outputs
from otec_mdao.core.constants import GRAVITY

SHORE_LIFT = 1.0


class Lift(FluidPart):
    """The head that the siphon of a circuit's discharge does not give back."""

    def define(self) -> None:
        self.add_sea_temperature("temperature", 26, "Temperature of the seawater")
        self.add_salinity()
        desc = "Head to which the seawater is lifted and not recovered: 1 m on shore (assumed)"
        self.add_nodal_input("lift", 0, units="m", desc=desc, limits=(0, 100), lossless=0)
        self.add_nodal_output("pressure_drop", units="Pa", desc="Pressure lost to the lift")
        self.add_loss("pressure_drop")

    def evaluate(self, given: Given) -> Outputs:
        density = self.seawater(given.temperature, given.salinity).density
        return {"pressure_drop": density * GRAVITY * given.lift}
