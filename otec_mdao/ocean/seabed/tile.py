"""A file of heights on a grid of latitude and longitude, of which only a window is ever read."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.core.text import first_bytes
from otec_mdao.core.units import conversion

if TYPE_CHECKING:
    from otec_mdao.ocean.seabed.projection import Projection

# How each format starts. All but netCDF are called by the name of GDAL's driver.
_STARTS = {
    "netCDF": rb"CDF[\x01\x02\x05]|\x89HDF",
    "GTiff": rb"II[*+]\0|MM\0[*+]",
    "AAIGrid": rb"(?i)(\xef\xbb\xbf)?\s*(ncols|nrows)[ \t]+\d",
}
FORMATS = (
    "Give a netCDF, GeoTIFF or ESRI ASCII tile (GEBCO, GMRT or ETOPO), "
    "or a table with the columns distance and depth."
)


@dataclass(frozen=True)
class Tile:
    """An open tile. Its axes are those of the cells' centres, in the file's order."""

    source: str
    latitude: np.ndarray
    longitude: np.ndarray
    read: Callable[[slice, slice], np.ndarray]
    """The heights in metres of some rows and columns; NaN where there are none."""
    positive: str | None = "up"
    """`up`, `down`, or None where the file does not say."""
    states_units: bool = False
    """If not, metres are assumed."""
    is_called_depth: bool = False
    """If so, and all its values are positive, they are depths whatever `positive` is."""
    reads_rows: bool = False
    """Whether single rows are quick to read, so that a fine tile's others can be skipped."""
    projection: "Projection | None" = None
    """With one, the axes only cover the tile, and `read` takes the file's own rows and columns."""


def tile_format(path: Path) -> str | None:
    """A tile's format, by its content and not by its name."""
    start = first_bytes(path)
    return next((name for name, pattern in _STARTS.items() if re.match(pattern, start)), None)


def is_tile(path: Path) -> bool:
    """Whether a file is a grid, and so no table."""
    return tile_format(path) is not None


def metres_in(source: str, holder: str, units: str) -> float:
    """The metres in the unit that a tile states for its heights."""
    try:
        return conversion(units, "m")[0]
    except InputError:
        raise InputError(
            f"{source}: {shorten(holder)} is in {shorten(units)}, which is not a unit of length."
        ) from None
