"""A file of heights on a grid of latitude and longitude, of which only a window is ever read."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from otec_mdao.core.errors import InputError, shorten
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
    start = _start(path)
    return next((name for name, pattern in _STARTS.items() if re.match(pattern, start)), None)


def is_tile(path: Path) -> bool:
    """Whether a file is a grid, and so no table."""
    return tile_format(path) is not None


@contextmanager
def open_tile(path: Path) -> Iterator[Tile]:
    """A tile, which can be read until the file is closed."""
    if (name := tile_format(path)) is None:
        raise InputError(f"{path} is not a netCDF, GeoTIFF or ESRI ASCII tile of the seabed.")
    if name == "AAIGrid" and not _start(path)[:1].isalpha():
        raise InputError(
            f"{path} has a space or a byte-order mark before its header. Save it without, as plain text."
        )
    if name == "netCDF":
        from otec_mdao.ocean.seabed.netcdf_tile import open_netcdf_tile

        opened = open_netcdf_tile(path)
    else:
        from otec_mdao.ocean.seabed.raster_tile import open_raster_tile

        opened = open_raster_tile(path, name)
    with opened as tile:
        _check_axes(tile)
        yield tile


def metres_in(source: str, holder: str, units: str) -> float:
    """The metres in the unit that a tile states for its heights."""
    try:
        return conversion(units, "m")[0]
    except InputError:
        raise InputError(
            f"{source}: {shorten(holder)} is in {shorten(units)}, which is no height."
        ) from None


def _check_axes(tile: Tile) -> None:
    for name, axis, largest in (
        ("latitude", tile.latitude, 90),
        ("longitude", tile.longitude, 360),
    ):
        if len(axis) < 2:
            raise InputError(f"{tile.source} has only {len(axis)} {name}: it is no tile.")
        if not (np.abs(axis) <= largest + 1).all():
            raise InputError(
                f"{tile.source}: its {name}s are not degrees, and no projection is stated. Keep its "
                ".prj file beside it, or reproject it to latitude and longitude (EPSG:4326)."
            )
        steps = np.diff(np.unwrap(axis, period=360))
        if not ((steps > 0).all() or (steps < 0).all()):
            raise InputError(f"{tile.source}: its {name}s are not in order.")


def _start(path: Path) -> bytes:
    try:
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            return file.read(64)
    except (OSError, ValueError):
        return b""  # reading it as a table gives the message
