"""The sea as a resource, and the weight of the cold water in its pipe."""

import numpy as np

from otec_mdao.components.base import FluidPart
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.constants import GRAVITY
from otec_mdao.core.status import Status
from otec_mdao.ocean.intakes import INTAKES


def declare_thermocline(part: Part) -> None:
    """Give a part the choice of the sea that stands in for a profile."""
    desc = "How the sea's density is assumed to rise from the surface to the cold intake"
    part.options.declare(
        "thermocline", default="exponential", values=("exponential", "linear"), desc=desc
    )


def add_thermocline(part: Part) -> None:
    """Declare what that sea needs."""
    if part.options["thermocline"] == "exponential":
        desc = "Depth over which the sea's lightness falls by a factor e (assumed)"
        part.add_nodal_input(
            "thermocline_depth", 200, units="m", desc=desc, limits=(10, 5000), condition=True
        )


class SeaPart(FluidPart):
    """A part that looks at the water of both intakes."""

    def add_intakes(self) -> None:
        """Declare the intakes' temperatures, salinity and depths."""
        self.add_sea_temperature("warm_temperature", 26, "Warm water as it reaches the plant")
        self.add_sea_temperature("cold_temperature", 4.5, "Cold water as it reaches the plant")
        self.add_salinity()
        for name, each in INTAKES.items():
            self.add_nodal_input(name, each.default, units="m", desc=each.desc, limits=each.limits)


class Site(SeaPart):
    """The two intakes, and what their temperatures offer."""

    def define(self) -> None:
        self.add_intakes()
        self.add_nodal_output(
            "temperature_difference", units="K", difference=True, desc="Warm less cold water"
        )
        self.add_nodal_output("carnot_efficiency", units="unitless", desc="Between the two intakes")
        self.headline("warm_temperature", "cold_temperature", "cold_depth")
        reason = "the warm water is no warmer than the cold: the sea offers {value}"
        self.require("temperature_difference", Status.TEMPERATURES_CROSS, reason, above=0)
        desc = "Depth of the cold intake below the warm"
        self.add_nodal_output("intake_separation", units="m", desc=desc, internal=True)
        reason = "site.cold_depth less site.warm_depth is {value}: the cold intake must be deeper"
        self.require("intake_separation", Status.BAD_INPUT, reason, above=-1e-9)

    def evaluate(self, given: Given) -> Outputs:
        difference = given.warm_temperature - given.cold_temperature
        return {
            "temperature_difference": difference,
            "intake_separation": given.cold_depth - given.warm_depth,
            "carnot_efficiency": difference / given.warm_temperature,
        }


class DensityHead(SeaPart):
    """The pressure that lifts cold water through a lighter sea, where no profile is known."""

    def initialize(self) -> None:
        super().initialize()
        declare_thermocline(self)

    def define(self) -> None:
        self.add_intakes()
        add_thermocline(self)
        self.add_nodal_output("density_head", units="Pa", desc="Excess weight of the cold column")

    def evaluate(self, given: Given) -> Outputs:
        cold = self.seawater(given.cold_temperature, given.salinity)
        warm = self.seawater(given.warm_temperature, given.salinity)
        if self.options["thermocline"] == "linear":
            height = given.cold_depth / 2
        else:
            # The tiny offset keeps an intake at the surface from dividing zero by zero.
            folds = given.cold_depth / given.thermocline_depth + 1e-12
            height = given.thermocline_depth * (1 - folds / np.expm1(folds))
        return {"density_head": GRAVITY * (cold.density - warm.density) * height}
