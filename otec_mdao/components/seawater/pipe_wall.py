"""How a pipe is built: its wall, its largest size, and how many lie side by side."""

import numpy as np

from otec_mdao.components.base import POSITIVE
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.dual import real

# In m2: 4 m3/s at 2 m/s for each net MW.
_SECTION_PER_WATT = 2e-6


def _add_largest(part: Part) -> None:
    desc = "Largest bore that can be built (Langer and Blok 2023)"
    part.add_nodal_input("maximum_diameter", 8, units="m", desc=desc, limits=(0.1, 100))


class PipeWall(Part):
    """The material in the pipes' walls."""

    def define(self) -> None:
        add = self.add_nodal_input
        add("diameter", 4, units="m", desc="Inside diameter of each pipe", limits=POSITIVE)
        add("count", 1, units="unitless", desc="Pipes in parallel", limits=(1, 1000))
        add("length", 1000, units="m", desc="Length of each pipe", limits=(0, 1e5))
        add(
            "wall_ratio",
            16,
            units="unitless",
            desc="Inside diameter over the wall's thickness (Langer and Blok 2023)",
            limits=(2, 1000),
        )
        _add_largest(self)
        self.headline("count")
        self.add_margin("diameter_margin", desc="Bore against maximum_diameter; or raise count")
        self.add_nodal_output("wall_volume", units="m**3", desc="Volume of all the pipes' walls")

    def evaluate(self, given: Given) -> Outputs:
        wall = given.diameter / given.wall_ratio
        return {
            "wall_volume": np.pi * wall * (given.diameter + wall) * given.length * given.count,
            "diameter_margin": 1 - given.diameter / given.maximum_diameter,
        }


class PipeCount(Part):
    """Enough pipes for the usual flow of a plant of this rating.

    It looks at no design variable, so that a search never meets the step from one count to the next.
    """

    def define(self) -> None:
        self.add_nodal_input("rated_power", 10e6, units="W", desc="Net power of the plant")
        _add_largest(self)
        self.add_nodal_output("count", units="unitless", desc="Pipes in parallel")

    def evaluate(self, given: Given) -> Outputs:
        largest = np.pi / 4 * real(given.maximum_diameter) ** 2
        return {"count": np.ceil(_SECTION_PER_WATT * real(given.rated_power) / largest)}
