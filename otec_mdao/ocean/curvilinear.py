"""Grids whose rows and columns do not follow parallels and meridians."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from otec_mdao.core.caller import option
from otec_mdao.core.errors import InputError
from otec_mdao.ocean.formats.lattice import Lattice, Reader
from otec_mdao.ocean.geodesy import (
    EARTH_RADIUS,
    Position,
    distance,
    eastward_span,
    unit_vectors,
    wrap,
)

_TILE = 64
_MAX_CELLS = 5_000_000


def nearest_cell(lattice: Lattice, position: Position) -> tuple[int, int]:
    """The row and column of the cell whose centre is nearest, wet or not."""
    best = (math.inf, 0, 0)
    for top in range(0, len(lattice.latitude), _TILE):
        rows = slice(top, top + _TILE)
        away = distance(position, lattice.latitude[rows], lattice.longitude[rows])
        away = np.nan_to_num(away, nan=math.inf)
        row, column = np.unravel_index(np.argmin(away), away.shape)
        best = min(best, (float(away[row, column]), top + int(row), int(column)))
    return best[1:]


def spacing(lattice: Lattice, rows: Any, columns: Any) -> list[np.ndarray]:
    """From these cells to the next in their column, and in their row [m]; 0 where there is none."""
    north, east = lattice.latitude, lattice.longitude
    gaps = []
    for down, along in ((1, 0), (0, 1)):
        next_to = tuple(
            np.where(at + step < size, at + step, np.maximum(at - step, 0))
            for at, step, size in zip((rows, columns), (down, along), north.shape, strict=True)
        )
        here = north[rows, columns], east[rows, columns]
        gaps.append(np.nan_to_num(distance(here, north[next_to], east[next_to])))
    return gaps


def on_axes(source: str, lattice: Lattice, box: tuple[float, float, float, float]) -> Lattice:
    """The part in a box, on even axes as fine as its cells. Each point takes the nearest cell's water."""
    from scipy.spatial import KDTree

    south, north, west, east = box
    width = eastward_span(west, east)
    eastwards = (lattice.longitude - west) % 360
    inside = (lattice.latitude >= south) & (lattice.latitude <= north) & (eastwards <= width)
    if not 0 < (count := np.count_nonzero(inside)) <= _MAX_CELLS:
        raise InputError(
            f"{source} has {count:,} cells from {south:g} to {north:g} north and {west:g} to "
            f"{east:g} east; a curvilinear grid is mapped with 1 to {_MAX_CELLS:,}. Change {option('box')}."
        )
    rows, columns = np.nonzero(inside)
    latitude, eastwards = lattice.latitude[inside], eastwards[inside]
    if width == 360:
        # A region may lie across the meridian at which the longitudes start again.
        turned = (eastwards + 180) % 360 - 180
        eastwards = turned if np.ptp(turned) < np.ptp(eastwards) else eastwards
    gaps = spacing(lattice, rows, columns)
    diagonal = np.hypot(*gaps)
    step = math.degrees(max(float(np.median(diagonal)) / math.sqrt(2), 1.0) / EARTH_RADIUS)
    steps = step, step / max(math.cos(math.radians(np.median(np.abs(latitude)))), 0.01)
    if np.ptp(latitude) / steps[0] * np.ptp(eastwards) / steps[1] > 10 * _MAX_CELLS:
        raise InputError(
            f"{source}: its cells are too unevenly spread to map. Narrow them with {option('box')}."
        )
    y, x = (
        np.linspace(each.min(), each.max(), round(np.ptp(each) / size) + 1)
        for each, size in zip((latitude, eastwards), steps, strict=True)
    )
    tree = KDTree(EARTH_RADIUS * unit_vectors(latitude, eastwards))
    # Positions on land may be fill values, which make their neighbours' cells seem vast.
    reach = 0.6 * np.minimum(diagonal, 5 * np.median(diagonal)) + 1.0

    def resampled(read: Reader) -> Reader:
        def part(times: slice, down: slice, along: slice) -> np.ndarray:
            points = EARTH_RADIUS * unit_vectors(*np.meshgrid(y[down], x[along], indexing="ij"))
            away, cell = tree.query(points)
            count = len(range(lattice.time_count)[times])
            found = np.full((count, len(lattice.depth), *cell.shape), np.nan)
            row, column = rows[cell], columns[cell]
            tile = np.where(away <= reach[cell], row // _TILE * 2**20 + column // _TILE, -1)
            for number in np.unique(tile[tile >= 0]):
                j, i = row[these := tile == number], column[these]
                window = read(times, slice(j.min(), j.max() + 1), slice(i.min(), i.max() + 1))
                found[:, :, these] = window[:, :, j - j.min(), i - i.min()]
            return found

        return part

    lattice.log.assumed.append(
        f"The grid is curvilinear, so it is sampled every {steps[0]:.3g} degrees of latitude and "
        f"{steps[1]:.3g} of longitude, from the nearest cell. Points beyond its edge count as land."
    )
    return replace(
        lattice,
        latitude=y,
        longitude=wrap(x + west),
        temperature=resampled(lattice.temperature),
        salinity=lattice.salinity and resampled(lattice.salinity),
        rejected=None,
    )
