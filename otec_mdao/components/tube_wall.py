"""The metal of a tube bundle: how thick it must be, and what it costs."""

from otec_mdao.components.base import NOT_NEGATIVE, POSITIVE, FluidPart
from otec_mdao.core.constants import INCH
from otec_mdao.core.dual import maximum
from otec_mdao.mdao.part import Given, Outputs, Part
from otec_mdao.properties.materials import MATERIALS

__all__ = ["TubeBundleCost", "TubeWall"]


def declare_material(part: Part) -> None:
    """Give a part the option whose value sets its material inputs' defaults."""
    desc = (
        "Wall material; it sets the defaults of the wall's figures, and each can be given instead"
    )
    part.options.declare("material", default="titanium", values=tuple(MATERIALS), desc=desc)


def add_tube_diameter(part: Part) -> None:
    """Declare the bore as an input."""
    part.add_nodal_input(
        "tube_diameter",
        INCH,
        units="m",
        shown="mm",
        desc="Inside diameter of each tube",
        limits=(0.002, 0.3),
        search=(0.012, 0.065),
    )


def add_wall_thickness(part: Part) -> None:
    """Declare the wall's thickness as an input."""
    part.add_nodal_input(
        "wall_thickness",
        3.5e-4,
        units="m",
        shown="mm",
        desc="Thickness of the wall",
        limits=(1e-6, 0.05),
    )


class TubeWall(FluidPart):
    """The wall that holds the working fluid's pressure when an idle plant is as warm as the sea."""

    def initialize(self) -> None:
        super().initialize()
        declare_material(self)

    def define(self) -> None:
        add_tube_diameter(self)
        self.add_fluid_temperature(
            "design_temperature", 26, "Warmest that the working fluid can get"
        )
        self.add_nodal_input(
            "allowable_stress",
            MATERIALS[self.options["material"]].allowable_stress,
            units="Pa",
            shown="MPa",
            desc="Hoop stress allowed in the wall",
            limits=(1e5, 2e9),
        )
        self.add_nodal_input(
            "minimum_wall_thickness",
            0,
            units="m",
            shown="mm",
            desc="Thinnest wall that can be made; Benton (1977) has no such limit",
            limits=(0, 0.05),
        )
        self.add_nodal_output("wall_thickness", units="m", shown="mm", desc="Thickness of the wall")

    def evaluate(self, given: Given) -> Outputs:
        pressure = self.fluid.at(given.design_temperature).pressure
        hoop = pressure * given.tube_diameter / (2 * given.allowable_stress)
        return {"wall_thickness": maximum(hoop, given.minimum_wall_thickness)}


class TubeBundleCost(Part):
    """The cost of a shell-and-tube exchanger in 1977 dollars, by metal and by tube. Benton (1977)."""

    def initialize(self) -> None:
        super().initialize()
        declare_material(self)

    def define(self) -> None:
        material, add = MATERIALS[self.options["material"]], self.add_nodal_input
        add_tube_diameter(self)
        add_wall_thickness(self)
        add("area", 3e4, units="m**2", desc="Area inside the tubes", limits=POSITIVE)
        add("tube_count", 25e3, units="unitless", desc="Number of tubes", limits=POSITIVE)
        add(
            "wall_density",
            material.density,
            units="kg/m**3",
            desc="Density of the wall",
            limits=(100, 25e3),
        )
        add(
            "material_price",
            material.price,
            units="USD/kg",
            desc="Price of the wall, 1977",
            limits=POSITIVE,
        )
        add(
            "shell_factor",
            5 / 3,
            units="unitless",
            desc="Cost of tubes and shell over that of the tubes (inferred from Benton's tables)",
            limits=(1, 100),
        )
        add(
            "tube_price",
            25,
            units="USD",
            desc="Cost of fitting one tube, 1977",
            limits=NOT_NEGATIVE,
        )
        self.add_nodal_output("wall_mass", units="kg", desc="Mass of the tubes")
        self.add_nodal_output("cost", units="USD", desc="Cost of the exchanger, in 1977 dollars")
        self.headline("cost")

    def evaluate(self, given: Given) -> Outputs:
        volume = (
            given.area * given.wall_thickness * (1 + given.wall_thickness / given.tube_diameter)
        )
        mass = given.wall_density * volume
        cost = (
            given.material_price * given.shell_factor * mass + given.tube_price * given.tube_count
        )
        return {"wall_mass": mass, "cost": cost}
