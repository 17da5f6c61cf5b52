"""A surveyed section: a table of depth against distance from the shore."""

from pathlib import Path

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.core.variable import Variable
from otec_mdao.ocean.seabed.routes import Fan
from otec_mdao.ocean.seabed.screening import STEEPEST
from otec_mdao.ocean.seabed.tile import FORMATS
from otec_mdao.tables.table import Table, read_table

_DISTANCES = ("distance", "distance_from_shore", "distance_offshore", "horizontal_distance")
_DEPTHS = ("depth", "seabed_depth", "water_depth")
_ELEVATIONS = ("elevation", "height", "altitude")
_BEACH, _SHORE = 50.0, 10.0
_DISTANCE = Variable("m", "Distance from the shore", limits=(0, 1e6))
_HEIGHT = Variable("m", "Depth or elevation", limits=(-11.5e3, 11.5e3))


def read_section(path: Path) -> tuple[Fan, list[str]]:
    """The table as a fan of one section, and warnings about it."""
    try:
        table = read_table(path, (*_DISTANCES, *_DEPTHS, *_ELEVATIONS))
    except InputError as error:
        raise InputError(f"{error} {FORMATS}") from None
    along, down, up = (table.find(*names) for names in (_DISTANCES, _DEPTHS, _ELEVATIONS))
    if along is None or (height := down or up) is None:
        raise table.error(f"no column is called {'depth' if along else 'distance'}. {FORMATS}")
    distance, depth = table.quantity(along, _DISTANCE), table.quantity(height, _HEIGHT)
    if len(table) < 2 or not np.ptp(distance):
        raise table.error("a section needs rows at two distances at least")
    # Depths are often typed as negative, with a few metres of beach above them.
    if not down or depth.max() < min(_BEACH, -depth.min()):
        depth = -depth
    if depth.max() <= 0:
        raise InputError(f"{path} has no row under water, where elevations are negative.")
    warnings = table.account()
    if _runs_ashore(table, distance, depth):
        distance = distance.max() - distance
        warnings.append(f"{path} runs from the sea to the shore, so it is read from its far end.")
    rows = np.lexsort((depth, distance))
    distance, depth = distance[rows], depth[rows]
    _check_spikes(table, rows, distance, np.maximum(depth, 0))
    _check_slopes(table, rows, distance, np.maximum(depth, 0))
    if others := table.others(along, height):
        warnings.append(f"{path}: these columns are not used: {', '.join(others)}.")
    if distance[0] > 0:
        warnings.append(
            f"{path} starts {distance[0]:g} m out, so the seabed is taken to slope evenly from "
            "the shore to there."
        )
        distance, depth = np.r_[0, distance], np.r_[0, depth]
    end = max(int(depth.argmax()) + 1, 2)
    # A hollow may be a closed pit, so its water counts only down to the rise beyond it.
    open_depth = np.minimum.accumulate(depth[:end][::-1])[::-1]
    return Fan(distance[:end], depth[None, :end], open_depth[None], np.array([False])), warnings


def _runs_ashore(table: Table, distance: np.ndarray, depth: np.ndarray) -> bool:
    """Whether the distances are counted from the sea. Where that leaves the shore unknown, an error."""
    first, last = int(distance.argmin()), int(distance.argmax())
    if depth[first] <= max(_BEACH, depth[last]):
        return False
    if distance[first] > 0 or depth[last] > _SHORE:
        raise table.error(
            f"the section starts {depth[first]:g} m deep and ends {max(depth[last], 0):g} m deep, "
            "so it seems to run towards the shore. Give each distance from the shore",
            first,
        )
    return True


def _check_spikes(table: Table, rows: np.ndarray, distance: np.ndarray, depth: np.ndarray) -> None:
    """Refuse a row that is far from both its neighbours, as one with a slipped digit is."""
    low, high = np.sort([depth[:-2], depth[2:]], axis=0)
    middle, run = depth[1:-1], np.minimum(np.diff(distance)[1:], np.diff(distance)[:-1])
    is_spike = (middle > 2 * high + 100) | (middle < low / 2 - 50)
    # The deepest row ends the section, so one that the slope goes on past must be trusted more.
    goes_on = np.r_[depth[3:] > depth[2:-1], False][: len(middle)]
    is_spike |= (middle == depth.max()) & goes_on & (middle > high + 100 + run / 4)
    if is_spike.any():
        # A spike makes its neighbours look like ones too, but they are nearer to the trend.
        trend = (low + high) / 2
        worst = int(np.where(is_spike, np.abs(middle - trend), 0).argmax())
        raise table.error(
            f"a depth of {middle[worst]:g} m between {depth[worst]:g} and {depth[worst + 2]:g} m "
            "looks like a typing error. Correct or delete the row; if it is right, add the rows beside it",
            rows[worst + 1],
        )


def _check_slopes(table: Table, rows: np.ndarray, distance: np.ndarray, depth: np.ndarray) -> None:
    """Refuse a fall that no seabed has, from the shore or from any row before."""
    distance, depth = np.r_[0, distance], np.r_[0, depth]
    for wall, slope in STEEPEST:
        excess = depth - slope * distance
        if (is_steep := excess - np.minimum.accumulate(excess) > wall).any():
            end = int(is_steep.argmax())
            start = int(excess[:end].argmin())
            raise table.error(
                f"the depth goes from {depth[start]:g} to {depth[end]:g} m in a distance of "
                f"{distance[end] - distance[start]:.4g} m, and no seabed is so steep. Check this "
                "row, and the units of both columns",
                rows[end - 1],
            )
