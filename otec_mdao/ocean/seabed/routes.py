"""Straight routes from a landing point, and the shortest of them to each depth."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from otec_mdao.ocean.geodesy import DEGREE, Position, travel, wrap
from otec_mdao.ocean.seabed.relief import Relief
from otec_mdao.ocean.seabed.screening import steepest_drop

REACH = 30e3
"""The furthest that a route goes, in plan."""
# A pipe may cut across a reef flat or a headland, but not an island.
HIGHEST_LAND, WIDEST_LAND = 30.0, 1000.0
_LONGEST_STEP = 50.0


@dataclass(frozen=True)
class Route:
    """The way to one depth."""

    depth: float
    length: float
    """Along the seabed."""
    distance: float
    """In plan."""
    ray: int
    over_land: float
    highest: float
    """The greatest height above the sea on the way."""


@dataclass(frozen=True, eq=False)
class Fan:
    """Sections of the seabed that start at one point: a row for each, a column for each step."""

    distance: np.ndarray
    depth: np.ndarray
    """NaN beyond a section's end."""
    open_depth: np.ndarray
    cut_short: np.ndarray
    """Whether each ends at sea for want of data."""

    @cached_property
    def _reached(self) -> np.ndarray:
        return np.fmax.accumulate(np.nan_to_num(self.open_depth, nan=-np.inf), axis=1)

    @cached_property
    def _length(self) -> np.ndarray:
        steps = np.hypot(np.diff(self.distance), np.diff(self.depth, axis=1))
        # A section that starts under water starts with a drop from the surface.
        return np.cumsum(np.column_stack([np.fmax(self.depth[:, 0], 0), steps]), axis=1)

    @property
    def deepest(self) -> float:
        """The depth of the deepest open water that any section reaches."""
        return float(self._reached[:, -1].max())

    def _along(self, ray: int, depths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The length and the distance at which one section first has each depth; else infinite."""
        after = np.searchsorted(self._reached[ray], depths)
        step = np.clip(after, 1, len(self.distance) - 1)
        before, there = self.depth[ray, step - 1], self.depth[ray, step]
        with np.errstate(all="ignore"):
            share = np.where(before < depths, (depths - before) / (there - before), after > 0)
            length, distance = (
                each[step - 1] + share * (each[step] - each[step - 1])
                for each in (self._length[ray], self.distance)
            )
        return np.where(after < len(self.distance), length, np.inf), distance

    def lengths(self, depths: np.ndarray) -> np.ndarray:
        """The shortest length to each depth; infinite where no section reaches it."""
        return np.min([self._along(ray, depths)[0] for ray in range(len(self.depth))], axis=0)

    def route(self, depth: float) -> Route | None:
        """The shortest route to a depth, if there is one."""
        rays = np.flatnonzero(self._reached[:, -1] >= depth)
        if not len(rays):
            return None
        found = np.array([self._along(ray, np.array(depth)) for ray in rays.tolist()])
        ray, (length, distance) = int(rays[found[:, 0].argmin()]), found[found[:, 0].argmin()]
        way = self.depth[ray, self.distance < distance]
        dry = np.diff(self.distance)[: len(way)][1:] @ (way[1:] < 0)
        highest = -float(way.min(initial=0))
        return Route(depth, float(length), float(distance), ray, float(dry), highest)

    def may_be_beaten(self, route: Route) -> bool:
        """Whether a section that the data cut short could still lead to a shorter route."""
        length = np.nanmax(self._length[self.cut_short], axis=1, initial=0)
        lacking = route.depth - self._reached[self.cut_short, -1]
        # No seabed is taken to fall more steeply than one in two.
        return bool((length + math.sqrt(5) * lacking < route.length)[lacking > 0].any())


def bearing_of(ray: int, fan: Fan) -> float:
    """In degrees from north, for a fan that `spread_fan` made."""
    return 360 * ray / len(fan.depth)


def intake_of(route: Route, fan: Fan, shore: Position) -> Position:
    """Where a route ends."""
    latitude, longitude = travel(shore, bearing_of(route.ray, fan), route.distance)
    return float(latitude), float(wrap(longitude))


def spread_fan(relief: Relief, shore: Position, rays: int = 720, reach: float = REACH) -> Fan:
    """Sections in every direction from a point of the shore."""
    step = min(max(relief.spacing * DEGREE / 3, 20.0), _LONGEST_STEP)
    distance = np.arange(0, reach + step, step)
    where = travel(shore, np.linspace(0, 360, rays, endpoint=False)[:, None], distance)
    depth, open_depth = (relief.sample(each, *where) for each in (relief.depth, relief.open_depth))
    blocked = (depth < -HIGHEST_LAND) | (step * np.cumsum(depth < 0, axis=1) > WIDEST_LAND)
    # A step may pass over the few cells that were left out at a cliff.
    depth[:, 1:][np.diff(np.maximum(depth, 0)) > steepest_drop(step)] = np.nan
    ended = np.logical_or.accumulate(blocked | np.isnan(depth), axis=1)
    each, end = np.arange(rays), ended.argmax(axis=1)
    cut_short = np.isnan(depth[each, end]) & (depth[each, end - 1] > 0)
    depth[ended] = open_depth[ended] = np.nan
    return Fan(distance, depth, open_depth, cut_short)
