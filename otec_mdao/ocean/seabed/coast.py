"""A tile's own shoreline, and the points of it that are nearest to deep water."""

import math
from dataclasses import dataclass

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.geodesy import DEGREE, Position, distance, travel, wrap
from otec_mdao.ocean.position import write_position
from otec_mdao.ocean.seabed.relief import FINE_ENOUGH, Relief
from otec_mdao.ocean.seabed.routes import REACH, Route, bearing_of, spread_fan

FURTHEST_FROM_SHORE = 2000.0
LANDINGS_APART = 2000.0
_SMALLEST_ISLAND = 0.25e6
_ARC_SECONDS_TO_REFUSE = 60


@dataclass(frozen=True)
class Landing:
    """A point of the shore, with its shortest route."""

    position: Position
    route: Route
    bearing: float


def tile_warnings(relief: Relief) -> list[str]:
    """The tile's warnings, with one if it is nearly too coarse for a pipe. A coarser one is refused."""
    seconds = 3600 * relief.spacing
    cells = f"{relief.source} has cells of {seconds:.0f} arc-seconds"
    advice = "Take one of 15 arc-seconds or finer: GEBCO, GMRT, or `otec fetch bathymetry`."
    # Axes in single precision make a spacing look a little uneven.
    if seconds > 1.01 * _ARC_SECONDS_TO_REFUSE:
        raise InputError(
            f"{cells}, too coarse for a pipe's route (the limit is {_ARC_SECONDS_TO_REFUSE}). {advice}"
        )
    if relief.spacing > 1.01 * FINE_ENOUGH:
        return [*relief.warnings, f"{cells}, so a pipe's length may be wrong by half. {advice}"]
    return [*relief.warnings]


def shoreline(relief: Relief, sea: np.ndarray | None = None) -> np.ndarray:
    """Rows of latitude and longitude where the open sea meets land, between neighbouring cells."""
    sea = relief.open_depth if sea is None else sea
    found = []
    for down, across in ((1, 0), (0, 1)):
        one, other = sea[: len(sea) - down, : sea.shape[1] - across], sea[down:, across:]
        row, column = np.nonzero(((one > 0) & (other <= 0)) | ((one <= 0) & (other > 0)))
        share = one[row, column] / (one[row, column] - other[row, column])
        north = np.interp(row + down * share, np.arange(len(sea)), relief.latitude)
        east = np.interp(column + across * share, np.arange(sea.shape[1]), relief.longitude)
        found.append(np.column_stack([north, east]))
    return np.concatenate(found)


def nearest_shore(relief: Relief, position: Position) -> Position:
    """The point of the tile's own shoreline that a typed landing point stands for."""
    points = shoreline(relief)
    if not len(points):
        raise InputError(
            f"{relief.source} has no shore near {write_position(position)}. A shore plant needs a "
            "tile with both land and sea, and a position on the coast."
        )
    away = distance(position, *points.T)
    nearest, gap = points[away.argmin()], float(away.min())
    at_sea = relief.sample(relief.open_depth, *position)[0] > 0
    if gap > FURTHEST_FROM_SHORE:
        raise InputError(
            f"{write_position(position)} is {'at sea' if at_sea else 'on land'}, {gap / 1e3:.1f} km "
            f"from the shore of {relief.source}. A shore plant's position is its landing point: "
            f"the nearest is {write_position(tuple(nearest))}."
        )
    # Between those points the shoreline may pass nearer, by up to half a cell.
    north, east = travel(position, np.arange(0, 360, 2.0)[:, None], np.linspace(0, gap, 200))
    sea = relief.sample(relief.open_depth, north, east)
    crossed = sea <= 0 if at_sea else sea > 0
    if crossed.any():
        step = crossed.any(axis=0).argmax()
        ray = np.where(crossed[:, step], np.abs(sea[:, step]), -1).argmax()
        nearest = north[ray, step], east[ray, step]
    return float(nearest[0]), float(wrap(nearest[1]))


def best_landings(
    relief: Relief,
    depth: float,
    count: int,
    near: Position | None = None,
    within: float = math.inf,
) -> list[Landing]:
    """The landing points with the shortest pipes to a depth, best first and well apart."""
    from scipy.spatial import KDTree

    points = shoreline(relief, _without_rocks(relief))
    if near is not None:
        points = points[distance(near, *points.T) <= within]
    contour = shoreline(relief, relief.open_depth - depth)
    if not len(points) or not len(contour):
        return []
    metres = DEGREE * np.array([1, math.cos(math.radians(relief.latitude.mean()))])
    # The distance in plan nearly ranks them, so only the nearest need their routes found.
    gap = KDTree(contour * metres).query(points * metres, distance_upper_bound=REACH)[0]
    landings: list[Landing] = []
    for _ in range(10 * count):
        best = int(gap.argmin())
        to_beat = landings[count - 1].route.length if len(landings) >= count else math.inf
        if math.hypot(gap[best], depth) >= to_beat:
            break
        shore = float(points[best, 0]), float(wrap(points[best, 1]))
        fan = spread_fan(relief, shore, 360, min(2 * gap[best] + 1e3, REACH))
        if route := fan.route(depth):
            landings.append(Landing(shore, route, bearing_of(route.ray, fan)))
            landings.sort(key=lambda each: each.route.length)
        gap[distance(shore, *points.T) < LANDINGS_APART] = math.inf
    return landings[:count]


def _without_rocks(relief: Relief) -> np.ndarray:
    """The open depths, unknown on islets too small for a plant."""
    from scipy.ndimage import label

    islands = label(relief.open_depth <= 0)[0]
    cell = np.diff(relief.latitude).mean() * np.diff(relief.longitude).mean() * DEGREE**2
    area = np.bincount(islands.ravel()) * cell * math.cos(math.radians(relief.latitude.mean()))
    return np.where((islands > 0) & (area < _SMALLEST_ISLAND)[islands], np.nan, relief.open_depth)
