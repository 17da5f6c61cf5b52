"""The cable from a floating plant to the shore."""

from otec_mdao.components.cost.prices import CABLES
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.validity import check_range
from otec_mdao.core.variable import Variable

LONGEST_AC = 50e3
"""The range [m] of the law of an AC cable. Within it, AC costs less than DC and loses less."""
LENGTH = Variable("m", "Distance to the shore", 10e3, (0, 500e3), shown="km")


def declare_cable(part: Part) -> None:
    """Give a part the choice of current."""
    desc = "Alternating current, for up to 50 km, or direct current"
    part.options.declare("cable_current", default=CABLES[0], values=CABLES, desc=desc)


def add_cable_length(part: Part, name: str) -> None:
    """Declare the distance to shore as an input."""
    fields = {each: getattr(LENGTH, each) for each in ("units", "desc", "limits", "shown")}
    part.add_nodal_input(name, LENGTH.default, **fields)


class Cable(Part):
    """The losses of transmission. Fragoso Rodrigues (2016), as Langer and Blok (2023) use it."""

    def initialize(self) -> None:
        super().initialize()
        declare_cable(self)

    def define(self) -> None:
        add_cable_length(self, "length")
        desc = "Power at the shore over net power at the plant"
        self.add_nodal_output("efficiency", units="unitless", desc=desc)

    def evaluate(self, given: Given) -> Outputs:
        kilometres = given.length / 1e3
        if self.options["cable_current"] == "dc":
            return {"efficiency": 0.964 - 8e-5 * kilometres}
        check_range(
            "The law of an AC cable (see cost.cable_current)",
            "length in km",
            kilometres,
            0,
            LONGEST_AC / 1e3,
        )
        return {"efficiency": 0.979 - (9e-5 + 1e-6 * kilometres) * kilometres}
