"""The generator."""

from otec_mdao.components.base import EFFICIENCY
from otec_mdao.mdao.part import Given, Outputs, Part

__all__ = ["Generator"]


class Generator(Part):
    """Turns shaft power into electric power."""

    def define(self) -> None:
        self.add_nodal_input("shaft_power", 14e6, units="W", desc="Power from the turbine")
        self.add_nodal_input(
            "efficiency",
            0.95,
            units="unitless",
            desc="Electric over shaft power",
            limits=EFFICIENCY,
        )
        self.add_nodal_output(
            "power", units="W", desc="Electric power at the generator's terminals"
        )

    def evaluate(self, given: Given) -> Outputs:
        return {"power": given.shaft_power * given.efficiency}
