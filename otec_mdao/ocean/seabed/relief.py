"""The seabed around a position, in memory, and which of its water is open to the ocean."""

import math
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao.core.caller import option
from otec_mdao.core.errors import InputError
from otec_mdao.ocean.geodesy import DEGREE, Position, wrap
from otec_mdao.ocean.position import write_position
from otec_mdao.ocean.seabed.depths import screened_depths
from otec_mdao.ocean.seabed.opening import open_tile
from otec_mdao.ocean.seabed.tile import Tile

MOST_CELLS = 1500
"""Along each side of a window. A finer tile is thinned."""
FINE_ENOUGH = 30 / 3600
"""The largest cell, in degrees, that gives a pipe's length well."""
_CELLS_AT_ONCE = 2_000_000
_COLUMNS_AT_ONCE = 25_000


@dataclass(frozen=True, eq=False)
class Relief:
    """Depths, which are negative on land and NaN where unknown. Both axes rise."""

    source: str
    latitude: np.ndarray
    longitude: np.ndarray
    """It runs on past 180 at the date line."""
    depth: np.ndarray
    warnings: tuple[str, ...] = ()
    """Of the values that were left out or filled in."""

    @property
    def spacing(self) -> float:
        """The larger side of a cell, in degrees."""
        return float(max(np.diff(self.latitude).max(), np.diff(self.longitude).max()))

    @cached_property
    def open_depth(self) -> np.ndarray:
        """The depth of the deepest water over each cell that reaches the window's edge.

        It is the cell's own depth, except in a closed pit, where it is that of the pit's sill.
        """
        # An unsurveyed cell blocks nothing, but only one at the edge is a way out.
        floor = np.where(np.isnan(self.depth), np.inf, self.depth)
        reached = floor.copy()
        reached[1:-1, 1:-1] = -np.inf
        while True:
            before = reached.copy()
            for turns in range(4):
                lines, limits = np.rot90(reached, turns), np.rot90(floor, turns)
                for last, line, limit in zip(lines, lines[1:], limits[1:], strict=False):
                    np.maximum(line, np.minimum(last, limit), out=line)
            if np.array_equal(before, reached):
                return np.where(np.isnan(self.depth), np.nan, reached)

    def sample(self, field: np.ndarray, latitude: Any, longitude: Any) -> Any:
        """A field of this grid at some positions, bilinearly; NaN outside it."""
        from scipy.ndimage import map_coordinates

        middle = self.longitude[len(self.longitude) // 2]
        places = [
            np.interp(np.atleast_1d(where), axis, np.arange(len(axis)), left=-9, right=-9)
            for where, axis in (
                (latitude, self.latitude),
                (middle + wrap(np.asarray(longitude) - middle), self.longitude),
            )
        ]
        return map_coordinates(field, places, float, order=1, cval=np.nan)

    def depth_at(self, position: Position) -> float:
        """The seabed's own depth at a position."""
        return float(self.sample(self.depth, *position)[0])


def read_relief(path: Path, position: Position | None, radius: float) -> Relief:
    """The square of a tile that reaches `radius` [m] from a position; with none, the whole tile."""
    with open_tile(path) as tile:
        north, east = tile.latitude, np.unwrap(tile.longitude, period=360)
        if position is not None:
            _check_inside(tile, position)
            east = position[1] + wrap(tile.longitude - position[1])
            reach = radius / DEGREE
            rows = _near(north, position[0], reach)
            columns = _near(east, position[1], reach / math.cos(math.radians(position[0])))
        else:
            _check_small(tile)
            rows, columns = _near(north, 0, math.inf), _near(east, 0, math.inf)
        north, east = north[rows], east[columns]
        depth, warnings = _read_depths(tile, rows, columns, north, east)
    if np.isnan(depth).all():
        raise InputError(f"{path} has no values there. Take a tile that fills its gaps.")
    relief = Relief(str(path), north, east, depth, warnings)
    _check_right_way_up(relief)
    if not tile.states_units:
        _check_in_metres(relief)
    return relief


def _read_depths(
    tile: Tile, rows: np.ndarray, columns: np.ndarray, north: np.ndarray, east: np.ndarray
) -> tuple[np.ndarray, tuple[str, ...]]:
    """The depths at these latitudes and longitudes, and warnings of what was left out."""
    if (projection := tile.projection) is None:
        across = math.cos(math.radians(north.mean())) * np.diff(east).mean()
        runs = DEGREE * np.diff(north).mean(), DEGREE * across
        return screened_depths(tile, _gather(tile, rows, columns), runs)
    # Resampling would smear a fill value into its neighbours, so the file's own cells are screened.
    rows, columns = projection.cells_under(north, east, MOST_CELLS)
    down, across = projection.cell_size(rows.mean(), columns.mean())
    runs = down * (rows[1] - rows[0]), across * (columns[1] - columns[0])
    depth, warnings = screened_depths(tile, _gather(tile, rows, columns), runs)
    return projection.resample(depth, (rows, columns), north, east), warnings


def _beside_atlas(relief: Relief) -> tuple[np.ndarray, np.ndarray]:
    """A sample of the tile's depths, and the atlas's at the same places."""
    from otec_mdao.ocean.atlas import geography

    step = max(relief.depth.shape) // 30 + 1
    north, east = np.meshgrid(relief.latitude[::step], relief.longitude[::step], indexing="ij")
    depth = relief.depth[::step, ::step]
    known = geography.is_inside(north) & np.isfinite(depth)
    return depth[known], geography.seabed_depth(north[known], wrap(east[known]))


def _check_right_way_up(relief: Relief) -> None:
    """A file of depths that passes for heights has mountains where the atlas has deep sea."""
    if (relief.depth < -300).sum() < 0.2 * np.isfinite(relief.depth).sum():
        return
    depth, atlas = _beside_atlas(relief)
    deep = atlas > 500
    if deep.sum() > 0.2 * deep.size and (depth[deep] < -300).mean() > 0.7:
        raise InputError(
            f"{relief.source} has high land where the sea is deep, so it seems to hold depths as "
            "positive numbers. Change their sign: heights under the sea are negative."
        )


def _check_in_metres(relief: Relief) -> None:
    """A file in feet that does not say so is over three times as deep as the atlas throughout."""
    depth, atlas = _beside_atlas(relief)
    deep = atlas > 500
    if deep.sum() < max(0.2 * deep.size, 20):
        return
    low, high = np.percentile(depth[deep] / atlas[deep], (25, 75))
    if low > 2.5 and high < 4.3:
        raise InputError(
            f"{relief.source} is about {(low + high) / 2:.1f} times as deep as the atlas, so it "
            "seems to be in feet, and it states no unit. State one, as with "
            "`rio edit-info FILE --bidx 1 --units ft`."
        )


def _check_small(tile: Tile) -> None:
    """A whole tile may be thinned, but not to cells coarser than a pipe needs."""
    for axis in (tile.latitude, np.unwrap(tile.longitude, period=360)):
        step = math.ceil(len(axis) / MOST_CELLS)
        if step > 1 and step * np.ptp(axis) / (len(axis) - 1) > 1.01 * FINE_ENOUGH:
            raise InputError(
                f"{tile.source} is too large to search whole. Give a position on its coast with "
                f"{option('at')}, or crop it to {MOST_CELLS * FINE_ENOUGH:g} degrees a side."
            )


def _holds(tile: Tile, position: Position) -> bool:
    east = np.unwrap(tile.longitude, period=360)
    span = np.ptp(east)
    return bool(
        tile.latitude.min() <= position[0] <= tile.latitude.max()
        and ((position[1] - east.min()) % 360 <= span or span + 1.5 * span / (len(east) - 1) >= 360)
    )


def _check_inside(tile: Tile, position: Position) -> None:
    if _holds(tile, position):
        return
    east = np.unwrap(tile.longitude, period=360)
    corners = (tile.latitude.min(), east.min()), (tile.latitude.max(), east.max())
    north, across = position[0], float(wrap(position[1]))
    advice = "Choose a position inside it, or get a tile with `otec fetch bathymetry`."
    for other, cause in (
        ((north, -across), "The longitude's sign looks wrong"),
        ((-north, across), "The latitude's sign looks wrong"),
        ((across, north), "Latitude and longitude look swapped"),
    ):
        if _holds(tile, other):
            advice = f"{cause}: {write_position(other)} is inside it."
    raise InputError(
        f"{write_position(position)} is outside {tile.source}, which runs from "
        f"{' to '.join(map(write_position, corners))}. {advice}"
    )


def cells_near(axis: np.ndarray, centre: float, reach: float) -> np.ndarray:
    """The indices of the cells within reach, and of one more each side, in rising order."""
    # A tile of the whole globe may have its first column twice.
    values, order = np.unique(axis.round(9), return_index=True)
    low, high = np.searchsorted(values, (centre - reach, centre + reach))
    return order[max(low - 1, 0) : high + 1]


def _near(axis: np.ndarray, centre: float, reach: float) -> np.ndarray:
    cells = cells_near(axis, centre, reach)
    return cells[:: math.ceil(len(cells) / MOST_CELLS)]


def _gather(tile: Tile, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """These cells, read in bands of bounded size. The columns may wrap round the tile's seam."""
    found = np.empty((len(rows), len(columns)), np.float32)
    steps = np.abs(np.diff(columns))
    seams = np.flatnonzero(steps > 2 * steps.min()) + 1
    # A row of a packed file's blocks must fit in the cache, or each would be decoded many times.
    parts = np.arange(0, len(columns), max(_COLUMNS_AT_ONCE // steps.min(), 1))[1:]
    is_thinned = tile.reads_rows and np.ptp(rows) > 3 * len(rows)
    for run in np.split(np.arange(len(columns)), np.union1d(seams, parts)):
        across = slice(int(columns[run].min()), int(columns[run].max()) + 1)
        cells = (across.stop - across.start) * (np.ptp(rows) + 1)
        bands = len(rows) if is_thinned else min(math.ceil(cells / _CELLS_AT_ONCE), len(rows))
        for band in np.array_split(np.arange(len(rows)), bands):
            down = slice(int(rows[band].min()), int(rows[band].max()) + 1)
            picks = np.ix_(rows[band] - down.start, columns[run] - across.start)
            with np.errstate(over="ignore"):
                found[np.ix_(band, run)] = tile.read(down, across)[picks]
    return found
