"""The 100-year storm at any position within the atlas. It is a screen at concept level."""

from typing import Any, NamedTuple

import numpy as np

from otec_mdao.ocean.atlas.mesh import STORMS
from otec_mdao.ocean.atlas.store import layer

RETURN_PERIOD = 100
STEP = 0.1
"""The unit in which wind and waves are stored, in m/s and m."""


class Storm(NamedTuple):
    """A sea state, in SI."""

    wind_speed: Any
    """The mean of ten minutes."""
    wave_height: Any
    """The significant height."""
    wave_period: Any
    """At the spectrum's peak."""
    storm_current: Any
    """At the surface."""


CALMEST = Storm(20.0, 4.0, 10.0, 1.0)
"""What swell and squalls bring where no cyclone comes (assumed)."""


def design_storm(latitude: Any, longitude: Any) -> Storm:
    """The storm of the return period. Its period and current are assumed to follow its waves and wind."""
    rows, columns, weights = STORMS.corners(latitude, longitude)
    wind, waves = (
        STEP * (layer(name)[rows, columns] * weights).sum(axis=0)
        for name in ("design_wind", "design_waves")
    )
    return Storm(*map(np.maximum, (wind, waves, 3.8 * np.sqrt(waves), 0.03 * wind), CALMEST))
