"""What a machine loses away from the duty that it was built for."""

from otec_mdao.components.base import MODES, POSITIVE
from otec_mdao.components.part import Given, Part
from otec_mdao.core.dual import Array


class Machine(Part):
    """A part that records its duty in `design` mode, and runs against that record in `rating` mode."""

    def initialize(self) -> None:
        super().initialize()
        self.options.declare(
            "mode", default=MODES[0], values=MODES, desc="At its design point, or away from it"
        )

    @property
    def designing(self) -> bool:
        """Whether the present duty is the one that the machine is built for."""
        return bool(self.options["mode"] == "design")

    def add_part_load(self, loss: float, flow: float) -> None:
        """Declare `part_load_loss`, `design_flow` and, in a rating, `running_efficiency`."""
        self.add_nodal_input(
            "part_load_loss",
            loss,
            units="unitless",
            desc="Fall of efficiency off design; 0 for none (inferred from TESPy's generic curve)",
            limits=(0, 10),
        )
        desc = "Mass flow at the design point"
        if self.designing:
            self.add_nodal_output("design_flow", units="kg/s", desc=desc)
        else:
            self.add_nodal_input(
                "design_flow", flow, units="kg/s", desc=desc, limits=POSITIVE, hardware=True
            )
            self.add_nodal_output(
                "running_efficiency", units="unitless", desc="Efficiency at the present load"
            )

    def efficiency_at(self, given: Given, flow: Array) -> Array:
        """The efficiency at a mass flow, which for a pump is referred to its design speed."""
        if self.designing:
            return given.efficiency
        offset = flow / given.design_flow - 1
        # A parabola near the design point, which stays positive far from it.
        return given.efficiency / (1 + given.part_load_loss * (offset * offset))
