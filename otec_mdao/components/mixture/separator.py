"""The separator."""

from otec_mdao.components.mixture.base import MixturePart
from otec_mdao.components.part import Given, Outputs
from otec_mdao.core.status import Status
from otec_mdao.properties.ammonia_water import MOST_WATER, separated


class Separator(MixturePart):
    """Parts each kilogram of boiling ammonia-water into nearly pure vapour and a lean liquid."""

    slot = "separator"

    def define(self) -> None:
        self.add_composition("composition", 0.9, "feed")
        self.add_temperature("temperature", 24, "feed")
        self.add_pressure("pressure", 765e3, "Pressure of the feed")
        output = self.add_nodal_output
        output("vapour_fraction", units="unitless", desc="Share of the feed that leaves as vapour")
        for phase in ("vapour", "liquid"):
            desc = f"Ammonia's share of the mass of the {phase}"
            output(f"{phase}_composition", units="unitless", desc=desc)
            output(f"{phase}_enthalpy", units="J/kg", desc=f"Enthalpy of the {phase}")
        self.headline("vapour_fraction", "liquid_composition")
        reason = "nothing has boiled, so the separator has no vapour: its fraction would be {value}"
        self.require("vapour_fraction", Status.IMPOSSIBLE_PART, reason, above=0)
        reason = (
            f"{{name}} is {{value}}, and the mixture's properties begin at {1 - MOST_WATER:.2f}"
        )
        self.require("liquid_composition", Status.FLUID_OUT_OF_RANGE, reason, above=1 - MOST_WATER)
        self.add_port(
            "inlet", composition="composition", temperature="temperature", pressure="pressure"
        )
        for phase in ("vapour", "liquid"):
            self.add_port(
                f"{phase}_outlet", composition=f"{phase}_composition", enthalpy=f"{phase}_enthalpy"
            )
        self.conserve("temperature", "pressure")
        self.add_charge("equipment", on="inlet.flow", central=2000.0)
        self.draw("vapour_fraction")

    def evaluate(self, given: Given) -> Outputs:
        phases = separated(given.temperature, given.pressure)
        return {
            "vapour_fraction": phases.vapour_fraction(1 - given.composition),
            "vapour_composition": 1 - phases.vapour_water,
            "liquid_composition": 1 - phases.water,
            "vapour_enthalpy": phases.vapour_enthalpy,
            "liquid_enthalpy": phases.liquid_enthalpy,
        }
