"""The valve."""

from otec_mdao.components.mixture.base import MixturePart
from otec_mdao.components.part import Given, Outputs
from otec_mdao.core.status import Status
from otec_mdao.properties.mixture_state import state_of


class Valve(MixturePart):
    """Throttles ammonia-water to a lower pressure. Its enthalpy stays, and a little may flash."""

    slot = "valve"

    def define(self) -> None:
        self.add_composition("composition", 0.8, "liquid")
        self.add_enthalpy("enthalpy", 2.3e5, "liquid")
        self.add_pressure("inlet_pressure", 765e3, "Pressure at the inlet")
        self.add_pressure("outlet_pressure", 540e3, "Pressure at the outlet")
        output = self.add_nodal_output
        output("pressure_drop", units="Pa", desc="Inlet less outlet pressure")
        output("outlet_temperature", units="K", desc="Temperature of the stream that leaves")
        output("vapour_fraction", units="unitless", desc="Share of the stream that flashes")
        reason = "a valve cannot raise the pressure, but its drop is {value}"
        self.require("pressure_drop", Status.IMPOSSIBLE_PART, reason, above=-1e-6)
        self.add_port(
            "inlet", composition="composition", enthalpy="enthalpy", pressure="inlet_pressure"
        )
        self.add_port("outlet", pressure="outlet_pressure", temperature="outlet_temperature")
        self.conserve("flow", "composition", "enthalpy")
        self.add_charge("equipment", on="inlet.flow", central=200.0)
        self.draw("pressure_drop")

    def evaluate(self, given: Given) -> Outputs:
        outlet = state_of(given.outlet_pressure, 1 - given.composition, given.enthalpy)
        return {
            "pressure_drop": given.inlet_pressure - given.outlet_pressure,
            "outlet_temperature": outlet.temperature,
            "vapour_fraction": outlet.vapour_fraction,
        }
