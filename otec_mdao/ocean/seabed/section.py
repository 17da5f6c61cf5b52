"""A surveyed section: a table of depth against distance from the shore."""

from pathlib import Path

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.core.variable import Variable
from otec_mdao.ocean.seabed.routes import Fan
from otec_mdao.ocean.seabed.tile import FORMATS
from otec_mdao.tables.table import read_table

_DISTANCES = ("distance", "distance_from_shore", "distance_offshore", "horizontal_distance")
_DEPTHS = ("depth", "seabed_depth", "water_depth")
_ELEVATIONS = ("elevation", "height", "altitude")
_BEACH = 50.0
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
    if len(distance) < 2 or not np.ptp(distance):
        raise table.error("a section needs rows at two distances at least")
    # Depths are often typed as negative, with a few metres of beach above them.
    if not down or depth.max() < min(_BEACH, -depth.min()):
        depth = -depth
    if depth.max() <= 0:
        raise InputError(f"{path} has no row under water, where elevations are negative.")
    order = np.lexsort((depth, distance))
    distance, depth = distance[order], depth[order]
    warnings = []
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
