"""The shell-and-tube condenser."""

from otec_mdao.components.exchangers.tube_bundle import TubeBundle
from otec_mdao.components.part import Given
from otec_mdao.core.dual import Array, plain
from otec_mdao.core.validity import check_range
from otec_mdao.correlations.along_flow import solve_passage
from otec_mdao.correlations.films import FilmLaw, chen_tube_film, nusselt_tube_film
from otec_mdao.properties.fluid import Saturation

_FILMS = {"chen": chen_tube_film, "nusselt": nusselt_tube_film}


class TubeCondenser(TubeBundle):
    """Working fluid condenses on columns of horizontal tubes, and leaves as saturated liquid."""

    role = "condenser"
    kind = "tube"

    def initialize(self) -> None:
        super().initialize()
        self.options.declare(
            "film", default="chen", values=tuple(_FILMS), desc="Law of condensation"
        )

    def define(self) -> None:
        super().define()
        desc = "Tubes in a column, down which the condensate runs"
        self.add_nodal_input("tube_rows", 20, units="unitless", desc=desc, limits=(1, 1000))

    def film_law(self, given: Given, state: Saturation) -> FilmLaw:
        outer_diameter = given.tube_diameter + 2 * given.wall_thickness
        return _FILMS[self.options["film"]](state, outer_diameter, given.tube_rows)

    def transfer_units(
        self, given: Given, state: Saturation, resistance: Array, area_per_capacity: Array
    ) -> Array:
        law = self.film_law(given, state)
        passage = solve_passage(law, resistance, self.driving_difference(given), area_per_capacity)
        if law.growth is not None:
            subcooling = 5 * plain(law.growth) * plain(passage.inlet_film_difference)
            check_range(
                "Chen's condensation law", "(rows - 1) cp dT / latent heat", subcooling, 0, 2
            )
        return passage.transfer_units
