"""The working fluid that exchangers hold, as it is charged, at 20 degC."""

from functools import cache

import numpy as np

from otec_mdao.components.cost.central import REFERENCE_ENLARGEMENT, REFERENCE_GAP
from otec_mdao.core.dual import Array
from otec_mdao.correlations.bundles import SHELL_OVER_BUNDLE
from otec_mdao.properties.fluid import Fluid

# Assumed: the share of a plate's channel that liquid fills.
_LIQUID_SHARE = 0.3


@cache
def usual_densities(fluid: Fluid) -> tuple[float, float]:
    """Of the saturated liquid and vapour at 20 degC, or as near to it as the fluid's range allows."""
    state = fluid.at(np.clip(293.15, *fluid.temperature_range))
    return float(state.liquid_density), float(state.vapour_density)


def held_by_plates(
    fluid: Fluid,
    area: Array,
    gap: Array = REFERENCE_GAP,
    enlargement: Array = REFERENCE_ENLARGEMENT,
) -> Array:
    """Every other channel is the working fluid's."""
    liquid, vapour = usual_densities(fluid)
    return area * (gap / (2 * enlargement) * (vapour + _LIQUID_SHARE * (liquid - vapour)))


def held_by_shells(
    fluid: Fluid,
    shells: Array,
    bundle: Array,
    tubes: Array,
    outer: Array,
    length: Array,
    film: float | None,
) -> Array:
    """From the bundles' and the tubes' outer diameters. With no `film`, the bundles are flooded."""
    liquid, vapour = usual_densities(fluid)
    in_tubes, in_bundles = tubes * np.square(outer), shells * np.square(bundle)
    wet = in_bundles - in_tubes if film is None else (4 * film) * outer * tubes
    free = SHELL_OVER_BUNDLE**2 * in_bundles - in_tubes
    return np.pi / 4 * length * (vapour * free + (liquid - vapour) * wet)
