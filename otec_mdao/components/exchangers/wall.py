"""What the walls of all exchangers share: their material, thickness, price and life."""

from typing import Any

import numpy as np

from otec_mdao.components.base import POSITIVE, FluidPart
from otec_mdao.components.cost.prices import BENTON_YEAR
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.dual import Array, maximum, minimum, real
from otec_mdao.core.validity import caution
from otec_mdao.correlations.blending import smooth_maximum
from otec_mdao.properties.materials import LONGEST_LIFE, MATERIALS


def declare_material(part: Part, default: str = "titanium") -> None:
    """Give a part the option whose value sets its material inputs' defaults."""
    desc = (
        "Wall material; it sets the defaults of the wall's figures, and each can be given instead"
    )
    part.options.declare("material", default=default, values=tuple(MATERIALS), desc=desc)


def add_wall_conductivity(part: Part) -> None:
    """Declare the wall's conductivity as an input, with the default of the part's material."""
    usual, desc = (
        MATERIALS[part.options["material"]].conductivity,
        "Thermal conductivity of the wall",
    )
    part.add_nodal_input(
        "wall_conductivity", usual, units="W/(m*K)", desc=desc, limits=(0.01, 2000)
    )


def add_wall_thickness(part: Part, default: float | None = None, optional: bool = False) -> None:
    """Declare the wall's thickness as an input; by default, about that of a titanium tube."""
    default = default or part.assumptions.tube_wall
    part.add_nodal_input(
        "wall_thickness",
        default,
        units="m",
        shown="mm",
        desc="Thickness of the wall",
        limits=(1e-6, 0.05),
        optional=optional,
    )


def add_stiffness(part: Part) -> None:
    """Declare what a wall's collapse depends on, with the defaults of the part's material."""
    material, add = MATERIALS[part.options["material"]], part.add_nodal_input
    desc = "Young's modulus of the wall"
    add("elastic_modulus", material.modulus, units="Pa", shown="GPa", desc=desc, limits=(1e4, 2e12))
    desc = "Poisson's ratio of the wall"
    add("poisson_ratio", material.poisson_ratio, units="unitless", desc=desc, limits=(0, 0.5))
    add_yield_strength(part)


def add_yield_strength(part: Part) -> None:
    """Declare the wall's yield strength as an input, with the default of the part's material."""
    desc, usual = "Yield strength of the wall", MATERIALS[part.options["material"]].yield_strength
    part.add_nodal_input(
        "yield_strength", usual, units="Pa", shown="MPa", desc=desc, limits=(1e4, 5e9)
    )


def add_idle_rise(part: Part) -> None:
    """Declare how much warmer than its design's sea an idle plant may stand."""
    desc = "How much warmer than the warm water an idle plant may get (assumed; seasons and trends raise it)"
    part.add_nodal_input("idle_rise", 3, units="K", difference=True, desc=desc, limits=(0, 40))


def add_corrosion(part: Part) -> None:
    """Declare what the `deepest_pit` of a wall's life depends on."""
    material, add = MATERIALS[part.options["material"]], part.add_nodal_input
    desc = "Mean depth of wall lost to corrosion"
    add("corrosion_rate", material.corrosion_rate, units="mm/yr", desc=desc, limits=(0, 1))
    desc = "Deepest pit over the mean depth lost"
    add("pitting_factor", material.pitting_factor, units="unitless", desc=desc, limits=(1, 100))
    _add_lives(part)


def deepest_pit(given: Given) -> Array:
    """The depth of wall that is lost, at worst, before the exchanger is replaced."""
    years = minimum(given.design_life, given.service_life)
    return 1e-3 * given.corrosion_rate * given.pitting_factor * years


def _add_lives(part: Part) -> None:
    life = MATERIALS[part.options["material"]].service_life
    years: dict[str, Any] = {"units": "yr", "limits": (0.1, LONGEST_LIFE)}
    part.add_nodal_input(
        "service_life", life, desc="Age at which the exchanger is replaced", **years
    )
    desc = "Time for which the plant needs an exchanger (Benton 1977)"
    part.add_nodal_input("design_life", 50, desc=desc, **years)


class Wall(FluidPart):
    """Holds the fluid's pressure when an idle plant is as warm as the sea, even once it is pitted."""

    default_material = "titanium"

    def initialize(self) -> None:
        super().initialize()
        declare_material(self, self.default_material)

    def span(self, given: Given) -> Array:
        """The width of the passage that the wall encloses."""
        raise NotImplementedError

    def idle_wall(self, given: Given, pressure: Array) -> tuple[Array, Outputs]:
        """The thickness that the fluid's idle pressure needs, and any further outputs."""
        raise NotImplementedError

    def define(self) -> None:
        material, add = MATERIALS[self.options["material"]], self.add_nodal_input
        self.add_fluid_temperature(
            "design_temperature", 26, "Warmest that the working fluid can get"
        )
        add(
            "allowable_stress",
            material.allowable_stress,
            units="Pa",
            shown="MPa",
            desc="Hoop stress allowed in the wall (assumed for aluminium and plastic)",
            limits=(1e5, 2e9),
        )
        add_corrosion(self)
        add(
            "minimum_wall_thickness",
            self.assumptions.minimum_wall,
            units="m",
            shown="mm",
            desc="Thinnest wall that can be made; Benton (1977) has no such limit",
            limits=(0, 0.05),
        )
        if self.assumptions.wall_law == "collapse":
            add_idle_rise(self)
        self.add_nodal_output("wall_thickness", units="m", shown="mm", desc="Thickness of the wall")

    def evaluate(self, given: Given) -> Outputs:
        if self.assumptions.wall_law == "collapse":
            pressure = self.fluid.at(given.design_temperature + given.idle_rise).pressure
            needed, more = self.idle_wall(given, pressure)
            thickness = smooth_maximum(needed, given.minimum_wall_thickness) + deepest_pit(given)
        else:
            pressure, more = self.fluid.at(given.design_temperature).pressure, {}
            hoop = pressure * self.span(given) / (2 * given.allowable_stress)
            thickness = maximum(hoop + deepest_pit(given), given.minimum_wall_thickness)
        caution(
            "thin wall",
            "the pressure needs a wall under 0.1 mm, too thin to make, so the cost is too low. "
            "Set the exchanger's minimum_wall_thickness.",
            real(thickness) < 1e-4,
        )
        return {"wall_thickness": thickness} | more


class WallCost(Part):
    """An exchanger priced by the mass of its walls, and bought again each time it wears out."""

    dollar_year = BENTON_YEAR
    default_material = "titanium"

    def initialize(self) -> None:
        super().initialize()
        declare_material(self, self.default_material)

    def define(self) -> None:
        material, add = MATERIALS[self.options["material"]], self.add_nodal_input
        add_wall_thickness(self)
        add("area", 3e4, units="m**2", desc="Area on the seawater side", limits=POSITIVE)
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
            desc="Price of the wall, in {money} (assumed for aluminium and plastic)",
            limits=POSITIVE,
        )
        add(
            "shell_factor",
            5 / 3,
            units="unitless",
            desc="Cost of walls and shell over that of the walls (inferred from Benton's tables)",
            limits=(1, 100),
        )
        _add_lives(self)
        output = self.add_nodal_output
        output("wall_mass", units="kg", desc="Mass of the walls")
        output("replacements", units="unitless", desc="Times that the exchanger is bought again")
        output("first_cost", units="USD", desc="Cost of one exchanger, in {money}")
        desc = "Cost of the exchanger and its replacements, in {money}, undiscounted"
        output("cost", units="USD", desc=desc)
        self.headline("cost")

    def cost_outputs(self, given: Given, wall_volume: Array, fitting: Array = 0.0) -> Outputs:
        """Every output, from the volume of the walls and the cost of fitting them."""
        mass = given.wall_density * wall_volume
        first_cost = given.material_price * given.shell_factor * mass + fitting
        # Lives that agree but for rounding need no replacement.
        purchases = np.ceil(real(given.design_life) / real(given.service_life) - 1e-9)
        return {
            "wall_mass": mass,
            "replacements": purchases - 1,
            "first_cost": first_cost,
            "cost": first_cost * purchases,
        }
