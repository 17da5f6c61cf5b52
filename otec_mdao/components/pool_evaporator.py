"""The pool evaporator."""

from otec_mdao.components.tube_bundle import TubeBundle
from otec_mdao.correlations.films import FilmLaw, mcnelly_pool_boiling
from otec_mdao.mdao.part import Given
from otec_mdao.properties.fluid import Saturation

__all__ = ["PoolEvaporator"]


class PoolEvaporator(TubeBundle):
    """Tubes submerged in a pool of boiling working fluid."""

    role = "evaporator"
    kind = "pool"

    def film_law(self, given: Given, state: Saturation) -> FilmLaw:
        return mcnelly_pool_boiling(state)
