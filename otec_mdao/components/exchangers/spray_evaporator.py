"""The spray evaporator."""

from otec_mdao.components.exchangers.spray_pump import SprayPump
from otec_mdao.components.exchangers.tube_bundle import TubeBundle
from otec_mdao.components.part import Given, Part
from otec_mdao.correlations.films import FilmLaw, lin_falling_film, nusselt_tube_film
from otec_mdao.properties.fluid import Saturation


class SprayEvaporator(TubeBundle):
    """Working fluid sprayed over horizontal tubes evaporates from a falling film.

    The option `film` can give it Nusselt's law of condensation, as Benton (1977) does.
    """

    role = "evaporator"
    kind = "spray"

    def initialize(self) -> None:
        super().initialize()
        self.declare_film("Law of the falling film", "lin", "nusselt")

    def usual_film(self) -> str:
        return self.assumptions.spray_film

    def auxiliaries(self) -> dict[str, Part]:
        return {"spray_pump": SprayPump()} if self.assumptions.bundle_hardware else {}

    def define(self) -> None:
        super().define()
        add = self.add_nodal_input
        if self.choice("film") == "lin":
            desc = "Reynolds number of the film (assumed: where its coefficient is least)"
            add("film_reynolds", 1500, units="unitless", desc=desc, limits=(10, 1e5))
        else:
            desc = "Tubes that one film runs over before it is sprayed afresh, for Nusselt's law"
            add("tube_rows", 1, units="unitless", desc=desc, limits=(1, 1000))

    def film_law(self, given: Given, state: Saturation) -> FilmLaw:
        if self.choice("film") == "lin":
            return lin_falling_film(state, given.film_reynolds)
        outer_diameter = given.tube_diameter + 2 * given.wall_thickness
        return nusselt_tube_film(state, outer_diameter, given.tube_rows)
