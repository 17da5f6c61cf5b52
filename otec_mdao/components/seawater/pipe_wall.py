"""How a pipe is built: its wall, its largest size, and how many lie side by side."""

import numpy as np

from otec_mdao.components.base import POSITIVE
from otec_mdao.components.machines.part_load import Machine
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.components.seawater.pipe import LONG_PIPE, STIFFEST_PLASTIC, WIDEST_MADE
from otec_mdao.core.constants import GRAVITY
from otec_mdao.core.dual import maximum, real
from otec_mdao.core.status import Status
from otec_mdao.core.validity import caution, check_range
from otec_mdao.correlations.blending import smooth_minimum
from otec_mdao.correlations.collapse import buckling_slenderness

_DEEPEST_SUMP = 5.0
_THICKEST = 1.0
_TOO_WIDE = (
    f"this polyethylene pipe is wider than the largest that we know to be made, {WIDEST_MADE} m, so "
    f"its price is extrapolated. With the pipe's maximum_diameter at {WIDEST_MADE} m, a search lays "
    "several side by side."
)


def _add_largest(part: Part) -> None:
    desc = "Largest bore that can be built (Langer and Blok 2023)"
    part.add_nodal_input("maximum_diameter", 8, units="m", desc=desc, limits=(0.1, 100))


def add_wall_ratio(part: Part) -> None:
    """Declare the thinnest wall as an input."""
    desc = "Inside diameter over the wall's thickness (Langer and Blok 2023); suction may lower it"
    part.add_nodal_input("wall_ratio", 16, units="unitless", desc=desc, limits=(2, 1000))


class PipeWall(Machine):
    """The material in the pipes' walls. An intake's may be thick enough for its suction."""

    def __init__(self, is_priced: bool = True, sucks: bool = False, screened: bool = False) -> None:
        super().__init__()
        self._is_priced, self._sucks, self._screened = is_priced, sucks, screened

    def define(self) -> None:
        add = self.add_nodal_input
        add("diameter", 4, units="m", desc="Inside diameter of each pipe", limits=POSITIVE)
        add("count", 1, units="unitless", desc="Pipes in parallel", limits=(1, 1000))
        add("length", 1000, units="m", desc="Length of each pipe", limits=(0, 1e5))
        add_wall_ratio(self)
        if self._is_priced:
            _add_largest(self)
            self.headline("count")
            self.add_margin(
                "diameter_margin",
                desc="Bore against maximum_diameter; or raise count",
                at_limit="bore is as wide as allowed",
            )
        self.add_nodal_output("wall_volume", units="m**3", desc="Volume of all the pipes' walls")
        self.add_nodal_output("wall_thickness", units="m", shown="mm", desc="Thickness of the wall")
        sizes = {name: name for name in ("diameter", "count", "length")}
        self.add_charge("pipes", on="wall_volume", geometry=True, sizes=sizes)
        if self._sucks:
            self._define_suction()

    def _define_suction(self) -> None:
        add, output = self.add_nodal_input, self.add_nodal_output
        for name, desc in (
            ("pressure_drop", "Friction and minor losses"),
            ("density_head", "Excess weight of the water in the pipe"),
        ):
            add(name, 1e4, units="Pa", desc=desc)
        add("density", 1025, units="kg/m**3", desc="Density of the seawater")
        desc = "Long-term modulus of the wall, as makers give it for polyethylene"
        add("elastic_modulus", 200e6, units="Pa", shown="MPa", desc=desc, limits=(1e6, 1e12))
        add(
            "poisson_ratio",
            0.45,
            units="unitless",
            desc="Poisson's ratio of the wall",
            limits=(0, 0.5),
        )
        desc = "The suction at which the pipe buckles over that which it has; 0 to ignore suction"
        add("safety_factor", 2, units="unitless", desc=desc, limits=(0, 100), lossless=0)
        if self._screened:
            add("screen_loss", 0, units="Pa", desc="Pressure lost before the pipe")
        desc = "Inside diameter over the wall's thickness, as built"
        if self.designing:
            output("built_wall_ratio", units="unitless", desc=desc)
            reason = (
                "{part} cannot stand its suction with any wall: widen it, or stiffen its material"
            )
            self.require("built_wall_ratio", Status.IMPOSSIBLE_PART, reason, above=_THICKEST)
        else:
            built = {"hardware": True, "optional": True, "limits": (1, 1000)}
            add("built_wall_ratio", 16, units="unitless", desc=desc, **built)
        output("suction", units="Pa", desc="The sea's pressure over that inside, at the pipe's top")
        output("drawdown", units="m", desc="Depth of the sump's surface below the sea's")
        self.headline("suction")

    def evaluate(self, given: Given) -> Outputs:
        outputs = self._suction(given) if self._sucks else {}
        wall = given.diameter / outputs.get("built_wall_ratio", given.wall_ratio)
        if self._is_priced:
            outputs["diameter_margin"] = 1 - given.diameter / given.maximum_diameter
            if self._sucks:
                is_plastic = real(given.elastic_modulus) < STIFFEST_PLASTIC
                is_long = real(given.length) > LONG_PIPE
                caution(
                    "widest made",
                    _TOO_WIDE,
                    is_plastic & is_long & (real(given.diameter) > 1.001 * WIDEST_MADE),
                )
        return outputs | {
            "wall_thickness": wall,
            "wall_volume": np.pi * wall * (given.diameter + wall) * given.length * given.count,
        }

    def _suction(self, given: Given) -> Outputs:
        suction = given.pressure_drop + given.density_head + getattr(given, "screen_loss", 0)
        drawdown = suction / (given.density * GRAVITY)
        # An optimum may rest on the limit, and the seasons then move it a little.
        deepest = _DEEPEST_SUMP * (1.00001 if self.designing else 1.1)
        name = "A sump that can be built (assumed)"
        check_range(name, "its drawdown in m", maximum(drawdown, 0.0), 0, deepest)
        load = maximum(given.safety_factor * suction, 1e-3)
        # This is the mean diameter over the thickness, less one.
        allowed = 1 / buckling_slenderness(load, given.elastic_modulus, given.poisson_ratio) - 1
        if self.designing:
            ratio = smooth_minimum(maximum(allowed, _THICKEST), given.wall_ratio)
        else:
            ratio = given.built_wall_ratio
            # The seasons move the suction a little, which the safety factor is there for.
            excess = ((real(ratio) + 1) / (real(allowed) + 1)) ** 3
            check_range("The pipe's wall", "suction over that allowed", excess, 0, 1.1)
        return {"suction": suction, "drawdown": drawdown, "built_wall_ratio": ratio}


class Sump(Part):
    """The limit on the drawdown of a sump on shore, whose depth has no price."""

    def define(self) -> None:
        add = self.add_nodal_input
        add("drawdown", 3, units="m", desc="Depth of the sump's surface below the sea's")
        desc = "Deepest drawdown of a sump on shore (assumed)"
        add("maximum_drawdown", _DEEPEST_SUMP, units="m", desc=desc, limits=(0.1, 1000))
        self.add_margin(
            "drawdown_margin",
            desc="Drawdown against maximum_drawdown",
            at_limit="sump is as deep as allowed",
        )

    def evaluate(self, given: Given) -> Outputs:
        return {"drawdown_margin": 1 - given.drawdown / given.maximum_drawdown}


class PipeCount(Part):
    """Enough pipes for the usual flow of a plant of this rating.

    It looks at no design variable, so that a search never meets the step from one count to the next.
    """

    def define(self) -> None:
        self.add_nodal_input("rated_power", 10e6, units="W", desc="Net power of the plant")
        _add_largest(self)
        desc = "Section of all the pipes for each unit of net power, which sets their usual count"
        self.add_nodal_input(
            "section_per_power", 2e-6, units="m**2/W", shown="m**2/MW", desc=desc, limits=(0, 1e-4)
        )
        desc = "Pipes added to the usual count, or taken from it; a search finds the best"
        self.add_nodal_input("count_adjustment", 0, units="unitless", desc=desc, limits=(-999, 999))
        self.add_nodal_output("count", units="unitless", desc="Pipes in parallel")

    def evaluate(self, given: Given) -> Outputs:
        largest = np.pi / 4 * real(given.maximum_diameter) ** 2
        usual = np.ceil(real(given.section_per_power) * real(given.rated_power) / largest)
        return {"count": np.maximum(usual + np.round(real(given.count_adjustment)), 1.0)}
