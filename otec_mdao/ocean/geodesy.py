"""Positions, distances and great circles on a spherical Earth."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

Position = tuple[float, float]
"""Degrees north and east."""
UNKNOWN: Position = (math.nan, math.nan)

EARTH_RADIUS = 6.371e6
"""To the nearest kilometre, for distances between sites."""
_MEAN_RADIUS = 6_371_008.8
"""The IUGG's mean radius, for routes over the seabed."""
DEGREE = math.radians(_MEAN_RADIUS)
"""Of latitude, in metres."""


def is_known(position: Position) -> bool:
    """Whether both numbers are there."""
    return math.isfinite(position[0]) and math.isfinite(position[1])


def wrap(longitude: Any) -> Any:
    """A longitude from -180 to 180."""
    return np.where(
        (longitude >= -180) & (longitude < 180), longitude, (longitude + 180) % 360 - 180
    )


def distance(position: tuple[Any, Any], latitude: Any, longitude: Any) -> Any:
    """The great-circle distance [m] from a position to others."""
    here, there = np.radians(position[0]), np.radians(latitude)
    east = np.radians(longitude - position[1])
    haversine = (
        np.sin((there - here) / 2) ** 2 + np.cos(here) * np.cos(there) * np.sin(east / 2) ** 2
    )
    return 2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))


def centre(positions: Iterable[Position]) -> Position:
    """The mean of the known positions, on either side of the date line."""
    known = np.array([each for each in positions if is_known(each)])
    if not len(known):
        return UNKNOWN
    east = known[0, 1] + wrap(known[:, 1] - known[0, 1]).mean()
    return float(known[:, 0].mean()), float(wrap(east))


def travel(start: Position, bearing: Any, metres: Any) -> tuple[Any, Any]:
    """Where great circles from `start` lead. Bearings are in degrees from north."""
    here, heading, arc = math.radians(start[0]), np.radians(bearing), metres / _MEAN_RADIUS
    sine = math.sin(here) * np.cos(arc) + math.cos(here) * np.sin(arc) * np.cos(heading)
    east = np.arctan2(
        np.sin(heading) * np.sin(arc) * math.cos(here), np.cos(arc) - math.sin(here) * sine
    )
    return np.degrees(np.arcsin(sine)), start[1] + np.degrees(east)


def along(start: tuple[Any, Any], end: tuple[Any, Any], shares: np.ndarray) -> tuple[Any, Any]:
    """Points on the lines between nearby positions. The `shares` of the way are a new last axis."""
    north, east = np.asarray(end[0] - start[0]), wrap(np.asarray(end[1] - start[1]))
    return (
        np.asarray(start[0])[..., None] + north[..., None] * shares,
        np.asarray(start[1])[..., None] + east[..., None] * shares,
    )


def unit_vectors(latitude: Any, longitude: Any) -> np.ndarray:
    """Positions on a sphere of radius 1, for a search by distance. x, y and z are a new last axis."""
    north, east = np.radians(latitude), np.radians(longitude)
    axes = np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)
    return np.stack(axes, axis=-1)


def position_tree(latitude: np.ndarray, longitude: np.ndarray) -> Any:
    """A `KDTree` of the positions' `unit_vectors`."""
    from scipy.spatial import KDTree

    # Far from all the positions, a tree with tight boxes is many times slower.
    return KDTree(unit_vectors(latitude, longitude), 32, False, balanced_tree=False)


def eastward_span(west: float, east: float) -> float:
    """The degrees of longitude in a box that runs eastwards, across any meridian."""
    return 360 if east - west >= 360 else (east - west) % 360
