"""The wall of a tube bundle: how thick it must be, and what it costs."""

from otec_mdao.components.base import NOT_NEGATIVE, POSITIVE
from otec_mdao.components.exchangers.wall import Wall, WallCost
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.constants import INCH
from otec_mdao.core.dual import Array

THESIS_BORES = (INCH, 2.5 * INCH)


def declare_tube_bounds(part: Part) -> None:
    """Give a part the option that says which tubes an optimiser may choose."""
    desc = (
        "Tubes that a search may choose; thesis is bores of 1 to 2.5 in and, in feet, "
        "lengths of 50 to 200 times the bore's square root (Benton 1977)"
    )
    part.options.declare("tube_bounds", default="wide", values=("wide", "thesis"), desc=desc)


def add_tube_diameter(part: Part) -> None:
    """Declare the bore as an input."""
    narrow = "tube_bounds" in part.options and part.options["tube_bounds"] == "thesis"
    part.add_nodal_input(
        "tube_diameter",
        INCH,
        units="m",
        shown="mm",
        desc="Inside diameter of each tube",
        limits=(0.002, 0.3),
        search=THESIS_BORES if narrow else (0.012, 0.065),
    )


class TubeWall(Wall):
    """The wall of a tube: enough for the fluid's pressure, plus the deepest pit of its life."""

    def initialize(self) -> None:
        super().initialize()
        declare_tube_bounds(self)

    def define(self) -> None:
        add_tube_diameter(self)
        super().define()

    def span(self, given: Given) -> Array:
        return given.tube_diameter


class TubeBundleCost(WallCost):
    """The cost of a shell-and-tube exchanger in 1977 dollars, by metal and by tube. Benton (1977)."""

    def define(self) -> None:
        add = self.add_nodal_input
        add_tube_diameter(self)
        add("tube_count", 25e3, units="unitless", desc="Number of tubes", limits=POSITIVE)
        super().define()
        desc = "Cost of fitting one tube, 1977"
        add("tube_price", 25, units="USD", desc=desc, limits=NOT_NEGATIVE)

    def evaluate(self, given: Given) -> Outputs:
        volume = (
            given.area * given.wall_thickness * (1 + given.wall_thickness / given.tube_diameter)
        )
        return self.cost_outputs(given, volume, given.tube_price * given.tube_count)
