"""A profile without its small wiggles, for a search over the intake's depth."""

import numpy as np

from otec_mdao.ocean import column
from otec_mdao.ocean.profile import Profile

SEARCH_DEPTHS = (300.0, 2000.0)
"""The default bounds of the cold intake's depth, where the profile reaches that far."""

_WIDTH = 0.1
"""The smoothing's standard deviation, as a fraction of the depth."""
_POINTS = 400
_OFFSET = 50.0
"""Added to depth before its logarithm, so that the smoothing reaches the surface."""


def smooth_water(profile: Profile, depths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The potential temperature [K] and the density head [Pa] at these depths, on smooth curves.

    Each value is that of a parabola fitted with Gaussian weights around it, in the logarithm of
    depth. Unlike a running mean, this keeps the thermocline's bend, and holds at the profile's end.
    """
    levels = (
        np.geomspace(profile.depth[0] + _OFFSET, profile.depth[-1] + _OFFSET, _POINTS) - _OFFSET
    )
    water = [
        np.interp(levels, profile.depth, each) for each in (profile.temperature, profile.salinity)
    ]
    potential, salinity = (np.broadcast_to(each[:, None], (_POINTS, _POINTS)) for each in water)
    head = column.density_head(levels, potential, salinity, levels)
    away = np.log((levels + _OFFSET) / (depths[:, None] + _OFFSET)) / _WIDTH
    weights = np.exp(-(away**2) / 4)
    fits = np.linalg.pinv(away[..., None] ** np.arange(3) * weights[..., None])[:, 0] * weights
    return fits @ water[0], fits @ head
