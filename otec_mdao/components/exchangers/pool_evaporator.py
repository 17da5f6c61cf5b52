"""The pool evaporator, in two dimensions: along the tubes, and down through the bundle."""

from functools import cache

import numpy as np

from otec_mdao.components.exchangers.tube_bundle import TubeBundle
from otec_mdao.components.part import Given
from otec_mdao.core.constants import GRAVITY
from otec_mdao.core.dual import Array, Dual, find_root, maximum, plain, real, slopes_of, where
from otec_mdao.core.validity import check_range
from otec_mdao.correlations.along_flow import solve_passage
from otec_mdao.correlations.films import FilmLaw, mcnelly_pool_boiling
from otec_mdao.properties.fluid import Saturation

# Rounding must not take a layer's driving difference to zero, since its logarithm is needed.
_SMALLEST_DIFFERENCE = 1e-14


class PoolEvaporator(TubeBundle):
    """Tubes submerged in a pool, which boils hotter with depth under the weight of its liquid.

    The saturation temperature is that of the surface, where the vapour leaves.
    """

    role = "evaporator"
    kind = "pool"
    flooded = True

    def initialize(self) -> None:
        super().initialize()
        desc = "Gauss points in depth"
        self.options.declare("layers", default=20, types=int, lower=1, desc=desc)

    def define(self) -> None:
        super().define()
        desc = "Depth of the lowest tubes in the pool; 0 leaves out the weight of the liquid"
        self.add_nodal_input("bundle_height", 0, units="m", desc=desc, limits=(0, 100))

    def film_law(self, given: Given, state: Saturation) -> FilmLaw:
        return mcnelly_pool_boiling(state)

    def transfer_units(
        self, given: Given, state: Saturation, resistance: Array, area_per_capacity: Array
    ) -> Array:
        height = given.bundle_height
        if type(height) is not Dual and not np.any(height):
            return super().transfer_units(given, state, resistance, area_per_capacity)
        # At zero height one layer is exact, and gives the exact derivative by height too.
        depths, weights = gauss_layers(self.options["layers"] if np.any(real(height)) else 1)
        difference = self.driving_difference(given)
        # Boiling stops where the pool would have to be as warm as the sea. The layers span only
        # the depth above that, so that the integrand has no kink.
        limit = self.fluid.at(state.temperature + difference)
        largest_head = maximum(limit.pressure - state.pressure, 1e-9)
        head = GRAVITY * state.liquid_density * height
        check_range(
            "The pool evaporator",
            "bundle_height over the depth at which boiling stops",
            real(head) / real(largest_head),
            0,
            1,
        )
        share = largest_head / maximum(head, largest_head)
        local = self._boiling(state, limit, state.pressure + head * share * depths)
        left = maximum(difference - (local.temperature - state.temperature), _SMALLEST_DIFFERENCE)
        passage = solve_passage(self.surface_law(given, local), resistance, left, area_per_capacity)
        cooling = share * mean_over_layers(left * passage.effectiveness, weights)
        return -np.log1p(-cooling / difference)

    def _boiling(self, surface: Saturation, limit: Saturation, pressure: Array) -> Saturation:
        """The saturated state at a pressure between the surface's and the limit's."""

        def excess(temperature: Array, target: Array) -> tuple[Array, Array]:
            curve = self.fluid.saturated("pressure", Dual(temperature, {"T": 1.0}))
            return curve.value - target, curve.slopes["T"]

        span = real(limit.pressure) - real(surface.pressure)
        fraction = (real(pressure) - real(surface.pressure)) / where(span > 0, span, np.inf)
        top, bottom = real(surface.temperature), real(limit.temperature)
        return Saturation(self.fluid, find_root(excess, top + fraction * (bottom - top), pressure))


@cache
def gauss_layers(count: int) -> tuple[np.ndarray, np.ndarray]:
    """Fractions of the depth, as a column that broadcasts against the nodes, and their weights."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points[:, None] + 1) / 2, weights / 2


def mean_over_layers(layered: Array, weights: np.ndarray) -> Array:
    """The weighted sum over the first axis of an array or a dual of `[layer, node]`."""
    shape = np.shape(plain(layered))

    def mean(values: Array) -> Array:
        total = weights @ np.broadcast_to(values, shape)
        return total[0] if len(total) == 1 else total

    slopes = {seed: mean(slope) for seed, slope in slopes_of(layered).items()}
    return Dual(mean(plain(layered)), slopes) if slopes else mean(plain(layered))
