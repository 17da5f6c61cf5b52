"""What a machine loses away from the duty that it was built for."""

import numpy as np

from otec_mdao.components.base import MODES, NOT_NEGATIVE, POSITIVE
from otec_mdao.components.part import Given, Part
from otec_mdao.core.dual import Array, real, where
from otec_mdao.core.validity import caution
from otec_mdao.correlations.blade_speed import relative_efficiency, relative_speed_ratio

_TURBINE_PART_LOAD_LOSS = 0.1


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

    def add_part_load(self, loss: float, flow: float, replaced_by: str = "") -> None:
        """Declare `part_load_loss`, `design_flow` and, in a rating, `running_efficiency`."""
        desc = "Fall of efficiency off design; 0 for none (inferred from TESPy's generic curve)"
        self.add_nodal_input(
            "part_load_loss",
            loss,
            units="unitless",
            desc=f"{replaced_by} takes its place" if replaced_by else desc,
            limits=(0, 10),
            inert=bool(replaced_by),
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


class Expander(Machine):
    """A turbine of any kind. An engineered one's efficiency follows its blade-jet speed ratio."""

    def add_off_design(self, flow: float) -> None:
        """Declare what the turbine records of its design point, and what it loses away from it."""
        self.add_part_load(_TURBINE_PART_LOAD_LOSS, flow, "speed_ratio_loss" * self.engineered)
        if not self.engineered:
            return
        desc = "Share of the blade-jet speed ratio's loss; 1 at a fixed speed, 0 for no loss"
        self.add_nodal_input("speed_ratio_loss", 1, units="unitless", desc=desc, limits=(0, 1))
        name, desc = "design_isentropic_drop", "Isentropic enthalpy drop at the design point"
        if self.designing:
            self.add_nodal_output(name, units="J/kg", desc=desc, optional=True)
        else:
            built = {"limits": NOT_NEGATIVE, "hardware": True, "optional": True}
            self.add_nodal_input(name, 0, units="J/kg", desc=desc, **built)

    def expansion_efficiency(self, given: Given, flow: Array, isentropic_drop: Array) -> Array:
        """The efficiency at a mass flow and an isentropic enthalpy drop."""
        if self.designing or not self.engineered:
            return self.efficiency_at(given, flow)
        unknown = real(given.design_isentropic_drop) == 0
        designed = where(unknown, isentropic_drop, given.design_isentropic_drop)
        lost = 1 - relative_efficiency(relative_speed_ratio(isentropic_drop, designed))
        efficiency = given.efficiency * (1 - given.speed_ratio_loss * lost)
        if not np.any(unknown):
            return efficiency
        message = (
            "design_isentropic_drop is not given, so the efficiency follows the flow, as on the "
            "ideal basis, and not the blade-jet speed ratio."
        )
        caution("design_isentropic_drop", message, unknown)
        return where(unknown, self.efficiency_at(given, flow), efficiency)
