"""The atlas's layers of the 100-year storm, from its tracks. `build_atlas.py` calls this."""

from collections.abc import Mapping

import numpy as np

from otec_mdao.core.constants import GRAVITY
from otec_mdao.ocean.atlas.mesh import STORMS
from otec_mdao.ocean.atlas.storms import RETURN_PERIOD, STEP

_KNOT, _DEGREE, _BETWEEN_FIXES = 0.5144, 111.2e3, 6 * 3600.0
_HALF_HOURS = np.arange(12) / 12
_REACH = 7
"""Degrees from a track within which a storm is felt."""
_POOL = 2
"""Each node pools the storms of those within this many degrees, since one place sees too few."""


def design_storms(tracks: Mapping[str, np.ndarray], years: int) -> dict[str, np.ndarray]:
    """The wind and the significant wave height that are exceeded once in the return period."""
    rank = round((2 * _POOL + 1) ** 2 * years / RETURN_PERIOD)
    highest = np.zeros((rank, 2, STORMS.rows + 2 * _POOL, STORMS.columns), np.float32)
    for number in np.unique(tracks["storm"]):
        own = tracks["storm"] == number
        north, east = (tracks[f"storm_{x}"][own] / 10 for x in ("latitude", "longitude"))
        peaks = _peaks(north, np.unwrap(east, period=360), _KNOT * tracks["storm_knots"][own])
        felt = peaks[0] > 0
        highest[:, :, felt] = np.sort([*highest[:, :, felt], peaks[:, felt]], axis=0)[1:]
    shifts = range(2 * _POOL + 1)
    pooled = np.concatenate(
        [
            np.roll(highest[:, :, row : row + STORMS.rows], column - _POOL, axis=-1)
            for row in shifts
            for column in shifts
        ]
    )
    wind, waves = np.rint(np.sort(pooled, axis=0)[-rank] / STEP)
    return {"design_wind": wind, "design_waves": waves}


def _peaks(north: np.ndarray, east: np.ndarray, wind: np.ndarray) -> np.ndarray:
    """One storm's highest wind and waves at each node, with `_POOL` more rows on either side."""
    peaks = np.zeros((2, STORMS.rows + 2 * _POOL, STORMS.columns), np.float32)
    for fix in range(len(wind) - 1):
        y, x, speed = (
            np.interp(_HALF_HOURS, [0, 1], z[fix : fix + 2]) for z in (north, east, wind)
        )
        middle = round(y.mean() - STORMS.south) + _POOL
        rows = np.arange(max(middle - _REACH, 0), min(middle + _REACH + 1, peaks.shape[1]))
        columns = round(x.mean() - STORMS.west) + np.arange(-_REACH, _REACH + 1)
        latitude, longitude = STORMS.position(rows[:, None, None] - _POOL, columns[:, None])
        narrowing = np.cos(np.radians(latitude))
        distance = _DEGREE * np.hypot(y - latitude, (x - longitude) * narrowing)
        moved = np.hypot(north[fix + 1] - north[fix], (east[fix + 1] - east[fix]) * narrowing)
        felt = _wind_and_waves(speed, _DEGREE * moved / _BETWEEN_FIXES, latitude, distance)
        nodes = slice(None), rows[:, None], columns % STORMS.columns
        peaks[nodes] = np.maximum(peaks[nodes], np.max(felt, axis=-1))
    return peaks


def _wind_and_waves(
    peak: np.ndarray, advance: np.ndarray, latitude: np.ndarray, distance: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """At a distance from the eye of a storm that has this one-minute wind and moves at `advance`.

    The core's radius is that of Willoughby et al. (2006), and the fetch that of Young (1988).
    """
    core = 46.4e3 * np.exp(-0.0155 * peak + 0.0169 * np.abs(latitude))
    inside, ten_minutes = np.minimum(core / np.maximum(distance, 1.0), 1), 0.93 * peak
    # Young's fit holds for these speeds.
    v, u = np.clip(ten_minutes, 20, 60), np.minimum(advance, 12)
    shape = -2.175e-3 * v**2 + 1.506e-2 * v * u - 0.1223 * u**2 + 0.219 * v + 0.6737 * u + 0.798
    fetch = np.maximum(shape * (22.5e3 * np.log10(core) - 70.8e3), 1e4)
    return ten_minutes * inside**0.5, 0.0016 * v * np.sqrt(fetch / GRAVITY) * inside**0.3
