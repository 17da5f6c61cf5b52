"""The spray evaporator."""

from otec_mdao.components.exchangers.tube_bundle import TubeBundle
from otec_mdao.components.part import Given
from otec_mdao.correlations.films import FilmLaw, nusselt_tube_film
from otec_mdao.properties.fluid import Saturation


class SprayEvaporator(TubeBundle):
    """Working fluid sprayed over horizontal tubes evaporates from a laminar film."""

    role = "evaporator"
    kind = "spray"

    def define(self) -> None:
        super().define()
        desc = "Tubes that one film runs over before it is sprayed afresh"
        self.add_nodal_input("tube_rows", 1, units="unitless", desc=desc, limits=(1, 1000))

    def film_law(self, given: Given, state: Saturation) -> FilmLaw:
        return nusselt_tube_film(
            state, given.tube_diameter + 2 * given.wall_thickness, given.tube_rows
        )
