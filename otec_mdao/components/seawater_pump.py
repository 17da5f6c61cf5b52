"""The warm and the cold water's pump."""

from otec_mdao.components.base import EFFICIENCY, NOT_NEGATIVE, POSITIVE
from otec_mdao.mdao.part import Given, Outputs, Part

__all__ = ["SeawaterPump"]


class SeawaterPump(Part):
    """Drives seawater through a pipe and an exchanger."""

    def define(self) -> None:
        add = self.add_nodal_input
        add("flow", 25e3, units="kg/s", desc="Mass flow", limits=NOT_NEGATIVE)
        add("density", 1025, units="kg/m**3", desc="Density of the seawater", limits=POSITIVE)
        add("pressure_rise", 40e3, units="Pa", desc="Outlet less inlet")
        add(
            "efficiency",
            0.76,
            units="unitless",
            desc="Hydraulic over electric power",
            limits=EFFICIENCY,
        )
        self.add_nodal_output("power", units="W", desc="Electric power drawn")

    def evaluate(self, given: Given) -> Outputs:
        return {"power": given.flow / given.density * given.pressure_rise / given.efficiency}
