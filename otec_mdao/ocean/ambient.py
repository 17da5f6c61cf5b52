"""The sea round a plant's pipes. The top sample's water reaches the surface.

Levels run along the first axis, as in `column`, and each column of water has its own intake.
"""

from typing import Any

import gsw
import numpy as np

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.ocean.column import USUAL_LATITUDE, interpolate


def excess_share(
    depth: np.ndarray, potential: np.ndarray, warm_depth: float, cold_depth: Any
) -> Any:
    """The sea's mean excess over the cold water, down to its intake, over the warm water's excess."""
    warm, cold = (interpolate(depth, potential, at) for at in (warm_depth, cold_depth))
    levels = depth.reshape(-1, *[1] * (potential.ndim - 1))
    excess = np.where(levels < cold_depth, potential - cold, 0.0)
    layers = np.diff(np.minimum(levels, cold_depth), axis=0) * (excess[1:] + excess[:-1]) / 2
    with np.errstate(all="ignore"):
        return (excess[0] * depth[0] + layers.sum(axis=0)) / cold_depth / (warm - cold)


def density_excess(
    depth: np.ndarray, potential: np.ndarray, salinity: np.ndarray, intake: Any, outfall: float
) -> Any:
    """The mean density of the sea above an outfall, less that of an intake's water, in kg/m3.

    Both are TEOS-10's, at the local pressure.
    """

    def teos(kelvin: Any, practical: Any) -> tuple[Any, Any]:
        absolute = gsw.SR_from_SP(practical)
        return absolute, gsw.CT_from_pt(absolute, kelvin - ZERO_CELSIUS)

    outfall, water = max(outfall, 1e-3), (potential, salinity)
    above = int(np.searchsorted(depth, outfall))
    levels = np.r_[0, depth[:above], outfall].reshape(-1, *[1] * (potential.ndim - 1))
    last = max(outfall, depth[0])
    sea = teos(*(np.concatenate([x[:1], x[:above], [interpolate(depth, x, last)]]) for x in water))
    drawn = teos(*(interpolate(depth, each, intake) for each in water))
    pressure = gsw.p_from_z(-levels, USUAL_LATITUDE)
    return (
        np.trapezoid(gsw.rho(*sea, pressure) - gsw.rho(*drawn, pressure), levels, axis=0) / outfall
    )
