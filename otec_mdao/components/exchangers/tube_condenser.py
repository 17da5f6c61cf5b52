"""The shell-and-tube condenser."""

from otec_mdao.components.exchangers.shells import add_largest_bundle, bundles
from otec_mdao.components.exchangers.tube_bundle import TubeBundle
from otec_mdao.components.part import Given
from otec_mdao.core.dual import Array, maximum, plain
from otec_mdao.core.validity import check_range
from otec_mdao.correlations.along_flow import solve_passage
from otec_mdao.correlations.films import (
    FilmLaw,
    chen_tube_film,
    kern_bundle_film,
    nusselt_tube_film,
)
from otec_mdao.properties.fluid import Saturation

_FILMS = {"kern": kern_bundle_film, "chen": chen_tube_film, "nusselt": nusselt_tube_film}


def add_rows(part: TubeBundle, film: str) -> None:
    """Declare what `condensing_film` needs. Kern's law takes the bundle's real rows."""
    if film == "kern":
        add_largest_bundle(part)
    else:
        desc = "Tubes in a column, down which the condensate runs, for Chen's or Nusselt's law"
        part.add_nodal_input("tube_rows", 20, units="unitless", desc=desc, limits=(1, 1000))


def condensing_film(given: Given, state: Saturation, film: str) -> FilmLaw:
    """The film on a condenser's tubes, by the law called `film`."""
    rows = maximum(bundles(given).rows, 1.0) if film == "kern" else given.tube_rows
    return _FILMS[film](state, given.tube_diameter + 2 * given.wall_thickness, rows)


class TubeCondenser(TubeBundle):
    """Working fluid condenses on columns of horizontal tubes, and leaves as saturated liquid."""

    role = "condenser"
    kind = "tube"

    def usual_film(self) -> str:
        return self.assumptions.condensing_film

    def initialize(self) -> None:
        super().initialize()
        self.declare_film("Law of condensation", *_FILMS)

    def define(self) -> None:
        super().define()
        add_rows(self, self.choice("film"))

    def film_law(self, given: Given, state: Saturation) -> FilmLaw:
        return condensing_film(given, state, self.choice("film"))

    def transfer_units(
        self, given: Given, state: Saturation, resistance: Array, area_per_capacity: Array
    ) -> Array:
        law = self.surface_law(given, state)
        passage = solve_passage(law, resistance, self.driving_difference(given), area_per_capacity)
        if law.growth is not None:
            subcooling = 5 * plain(law.growth) * plain(passage.inlet_film_difference)
            check_range(
                "Chen's condensation law", "(rows - 1) cp dT / latent heat", subcooling, 0, 2
            )
        return passage.transfer_units
