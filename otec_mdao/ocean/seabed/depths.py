"""A window of a tile as depths that a route can trust, with a warning for each change to it."""

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.seabed import screening
from otec_mdao.ocean.seabed.screening import Runs
from otec_mdao.ocean.seabed.tile import Tile

_HIGHEST, _DEEPEST = 9e3, 11.5e3
_DRYING = 10.0
"""A survey of the sea alone may have heights up to this."""
_INLAND = 50.0
"""The height given to land that has no values, so that no route crosses it."""


def screened_depths(
    tile: Tile, values: np.ndarray, runs: Runs
) -> tuple[np.ndarray, tuple[str, ...]]:
    """The depths of a window of the tile's `values`, and warnings."""
    _check_range(tile, values)
    left_out = {"that no height or depth can be": _leave_out(values, np.abs(values) >= _DEEPEST)}
    for number, cells in screening.find_fill(values, runs).items():
        left_out[f"of the fill value {number:g} m"] = _leave_out(values, cells)
    depth = values * _sign_of_depth(tile, values)
    left_out["higher than any land"] = _leave_out(depth, depth < -_HIGHEST)
    land = _raise_land(depth, runs)
    left_out["in spikes or seams"] = _leave_out(depth, spikes := screening.find_spikes(depth, runs))
    bridged = screening.bridge_gaps(depth, spikes)
    left_out["at steps steeper than any seabed"] = _leave_out(
        depth, screening.find_cliffs(depth, runs)
    )
    changes = []
    if causes := [f"{_cells(count)} {why}" for why, count in left_out.items() if count]:
        changes.append(f"Left out of the {values.size:,} cells read: {'; '.join(causes)}.")
    if bridged:
        changes.append(
            f"Narrow gaps ({_cells(bridged)}) are filled from the depths on either side."
        )
    if land:
        changes.append(
            "It has no heights for land, so the shore is taken to be where its depths run out in "
            "shallow water."
        )
    return depth, (f"{tile.source}: {' '.join(changes)}",) if changes else ()


def _cells(count: int) -> str:
    return "1 cell" if count == 1 else f"{count:,} cells"


def _leave_out(values: np.ndarray, cells: np.ndarray) -> int:
    values[cells] = np.nan
    return int(cells.sum())


def _check_range(tile: Tile, values: np.ndarray) -> None:
    """Fill values are few numbers. Many different ones that are too large are in another unit."""
    beyond = values[np.abs(values) >= _DEEPEST]
    if len(beyond) > 0.01 * values.size and len(np.unique(beyond)) > 50:
        raise InputError(
            f"{tile.source} has many values beyond {_DEEPEST:,.0f} m, deeper than any sea, so its "
            "unit or its scale seems wrong. State it, as with `rio edit-info FILE --bidx 1 --units ft`."
        )


def _sign_of_depth(tile: Tile, heights: np.ndarray) -> int:
    # What is called a depth comes with either sign. With land too, the wrong one would turn the
    # island over and send the pipe up its mountain.
    above, below = (heights > 50).any(), (heights < -50).any()
    if tile.positive == "down" or (tile.is_called_depth and not below):
        return 1
    if tile.positive == "up":
        return -1
    if above and below:
        raise InputError(
            f"{tile.source} has depths of both signs, and does not say which are the sea's. "
            "Give the variable the attribute `positive`, as `up` or `down`."
        )
    return 1 if above else -1


def _raise_land(depth: np.ndarray, runs: Runs) -> bool:
    """In a tile of the sea alone, make land of the gaps that the seabed rises into; say if any."""
    gap = np.isnan(depth)
    if gap.all() or not gap.any() or (depth < -_DRYING).any():
        return False
    from scipy.ndimage import distance_transform_edt

    away, nearest = distance_transform_edt(gap, runs, return_indices=True)
    slopes = []
    for axis, run in enumerate(runs):
        ahead = np.diff(depth, axis=axis, append=np.nan)
        behind = np.diff(depth, axis=axis, prepend=np.nan)
        slopes.append(np.nan_to_num(np.fmax(np.abs(ahead), np.abs(behind))) / run)
    edge, slope = depth[*nearest], np.minimum(np.hypot(*slopes), 1)[*nearest]
    # A gap in deeper water, or on a level shelf, is only unsurveyed.
    cell = float(np.hypot(*runs))
    land = gap & (edge <= _DRYING + slope * cell)
    # The slope is carried on into the first cells, which puts the shoreline between them.
    coast = np.minimum(edge - slope * away, -0.01)
    depth[land] = np.where(away <= 1.01 * cell, coast, -_INLAND)[land]
    return bool(land.any())
