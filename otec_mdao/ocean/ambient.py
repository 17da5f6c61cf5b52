"""The sea round a plant's pipes, from a profile. The top sample's water reaches the surface."""

import gsw
import numpy as np

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.ocean.column import USUAL_LATITUDE
from otec_mdao.ocean.profile import Profile

_LAYERS = 400


def _levels(depth: float) -> np.ndarray:
    return depth * (np.arange(_LAYERS) + 0.5) / _LAYERS


def excess_share(profile: Profile, warm_depth: float, cold_depth: float) -> float:
    """The sea's mean excess over the cold water, down to its intake, over the warm water's excess."""
    warm, cold, *sea = np.interp(
        [warm_depth, cold_depth, *_levels(cold_depth)], profile.depth, profile.temperature
    )
    return float((np.mean(sea) - cold) / (warm - cold))


def density_excess(profile: Profile, intake: float, outfall: float) -> float:
    """The mean density of the sea above an outfall, less that of an intake's water, in kg/m3.

    Both are TEOS-10's, at the local pressure.
    """
    depths = np.r_[intake, _levels(outfall)]
    absolute = gsw.SR_from_SP(np.interp(depths, profile.depth, profile.salinity))
    potential = np.interp(depths, profile.depth, profile.temperature) - ZERO_CELSIUS
    conservative, pressure = (
        gsw.CT_from_pt(absolute, potential),
        gsw.p_from_z(-depths[1:], USUAL_LATITUDE),
    )
    sea = gsw.rho(absolute[1:], conservative[1:], pressure)
    return float(np.mean(sea - gsw.rho(absolute[0], conservative[0], pressure)))
