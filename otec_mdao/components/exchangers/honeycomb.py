"""Extruded honeycomb exchangers: layers of square seawater passages, crossed by vertical ones."""

from functools import partial
from typing import Any

import numpy as np

from otec_mdao.components.base import POSITIVE
from otec_mdao.components.cost.wall_factor import SIZES, WallFactor
from otec_mdao.components.exchangers.passages import Passages
from otec_mdao.components.exchangers.tube_wall import wall_load
from otec_mdao.components.exchangers.wall import Wall, WallCost, add_wall_thickness
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.constants import FOOT, INCH
from otec_mdao.core.dual import Array, maximum, minimum, real
from otec_mdao.core.errors import KeyedError
from otec_mdao.correlations.films import (
    FilmLaw,
    check_wall_film,
    kleis_ammonia_boiling,
    nusselt_wall_film,
)
from otec_mdao.properties.fluid import Saturation

_WIDTH: dict[str, Any] = {"units": "m", "shown": "mm", "limits": (0.001, 0.1)}


def _add_passage_width(part: Part) -> None:
    desc = "Side of each square seawater passage (Benton 1977, where the figure is barely legible)"
    part.add_nodal_input("passage_width", INCH / 4, desc=desc, **_WIDTH)


class HoneycombWall(Wall):
    """The wall of a honeycomb, which bends and stretches; the hoop law leaves out the bending."""

    default_material = "plastic"

    def define(self) -> None:
        _add_passage_width(self)
        desc = "Side of each of the working fluid's passages (Benton 1977)"
        self.add_nodal_input("fluid_passage_width", 0.32 * INCH, desc=desc, **_WIDTH)
        super().define()

    def idle_wall(self, given: Given, pressure: Array) -> tuple[Array, Outputs]:
        # The webs of both streams hold it, so it is no weaker than a clamped strip across the
        # narrower passage. ASME VIII allows half as much stress again in bending.
        load, narrower = (
            wall_load(pressure)[0],
            minimum(given.passage_width, given.fluid_passage_width),
        )
        bent = narrower * np.sqrt(load / (3 * given.allowable_stress))
        return maximum(bent, load * self.span(given) / (2 * given.allowable_stress)), {}

    def span(self, given: Given) -> Array:
        return maximum(given.passage_width, given.fluid_passage_width)


class HoneycombCost(WallCost):
    """The cost of a honeycomb and its replacements in 1977 dollars, by mass."""

    default_material = "plastic"

    def evaluate(self, given: Given) -> Outputs:
        # With square passages, the webs of each stream add half as much again as the heated wall.
        return self.cost_outputs(given, 2 * given.area * given.wall_thickness)


class Honeycomb(Passages):
    """Two sides of each seawater passage face the working fluid; the webs carry no heat."""

    size = "passage_count"
    size_per_watt = 1.0
    default_material = "plastic"

    def hardware_estimates(self) -> dict[str, Part]:
        return {"wall_thickness": HoneycombWall()}

    def define_charges(self) -> None:
        # Half of the walls are fins, which the seawater's area does not count.
        wall = ("cost", partial(WallFactor, walls_per_area=2.0))
        self.add_charge(
            "exchangers", on="weighted_area", factor=1.0, geometry=True, via=wall, sizes=SIZES
        )

    def cost_part(self) -> Part:
        return HoneycombCost()

    def define_geometry(self) -> None:
        add = self.add_nodal_input
        _add_passage_width(self)
        desc = "Length of each seawater passage (Benton 1977)"
        add("passage_length", 24 * FOOT, units="m", desc=desc, limits=(0.1, 200), search=(1, 30))
        desc = "Seawater velocity in the passages"
        usual = self.assumptions.honeycomb_velocity
        add("velocity", usual, units="m/s", desc=desc, limits=(0.01, 10), search=(0.2, 3.5))
        self.add_regimes("velocity", 0.2, 0.6)  # laminar, and turbulent
        desc = "Number of seawater passages"
        add("passage_count", 3e6, units="unitless", desc=desc, limits=POSITIVE)
        add_wall_thickness(self, 8e-4)
        self.headline(
            "passage_width", "passage_length", "passage_count", "wall_thickness", "velocity"
        )

    def evaluate(self, given: Given) -> Outputs:
        width = given.passage_width
        return self.passage_outputs(
            given, width, given.passage_length, given.passage_count, width**2, 2 * width
        )


class HoneycombEvaporator(Honeycomb):
    """Ammonia, sprayed over a honeycomb, evaporates on its way down the vertical passages."""

    role = "evaporator"
    kind = "honeycomb"

    def define(self) -> None:
        if self.fluid.name != "ammonia":
            raise KeyedError(
                "plant.fluid",
                f"a honeycomb evaporator cannot boil {self.fluid.name}: Kleis's correlation is for "
                "ammonia only. Choose ammonia, or another evaporator.type.",
            )
        super().define()

    def film_law(self, given: Given, state: Saturation) -> FilmLaw:
        return kleis_ammonia_boiling()


class HoneycombCondenser(Honeycomb):
    """Working fluid condenses on the walls of a honeycomb's vertical passages."""

    role = "condenser"
    kind = "honeycomb"

    def define(self) -> None:
        super().define()
        desc = "Height down which the condensate runs (Benton 1977)"
        self.add_nodal_input("height", 52 * FOOT, units="m", desc=desc, limits=(0.01, 100))

    def film_law(self, given: Given, state: Saturation) -> FilmLaw:
        return nusselt_wall_film(state, given.height)

    def evaluate(self, given: Given) -> Outputs:
        outputs = super().evaluate(given)
        state = self.fluid.at(real(given.saturation_temperature))
        check_wall_film(state, given.height, real(outputs["heat_rate"]) / real(outputs["area"]))
        return outputs
