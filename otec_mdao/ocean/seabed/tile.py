"""A file of heights on a grid of latitude and longitude, of which only a window is ever read."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from otec_mdao.core.errors import InputError

NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
FORMATS = (
    "Give a netCDF or GeoTIFF tile in degrees (GEBCO, GMRT or ETOPO), "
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


def is_tile(path: Path) -> bool:
    """Whether a file is netCDF or TIFF, and so no table."""
    return _start(path).startswith((*NETCDF, *_TIFF))


@contextmanager
def open_tile(path: Path) -> Iterator[Tile]:
    """A tile, which can be read until the file is closed."""
    if _start(path).startswith(NETCDF):
        from otec_mdao.ocean.seabed.netcdf_tile import open_netcdf_tile as opened
    elif _start(path).startswith(_TIFF):
        from otec_mdao.ocean.seabed.geotiff_tile import open_geotiff_tile as opened
    else:
        raise InputError(f"{path} is not a netCDF or GeoTIFF tile of the seabed.")
    with opened(path) as tile:
        _check_axes(tile)
        yield tile


def _check_axes(tile: Tile) -> None:
    for name, axis, largest in (
        ("latitude", tile.latitude, 90),
        ("longitude", tile.longitude, 360),
    ):
        if len(axis) < 2:
            raise InputError(f"{tile.source} has only {len(axis)} {name}: it is no tile.")
        if not (np.abs(axis) <= largest + 1).all():
            raise InputError(
                f"{tile.source}: its {name}s are not degrees. Reproject it to latitude and "
                "longitude (EPSG:4326)."
            )
        steps = np.diff(np.unwrap(axis, period=360))
        if not ((steps > 0).all() or (steps < 0).all()):
            raise InputError(f"{tile.source}: its {name}s are not in order.")


def _start(path: Path) -> bytes:
    try:
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            return file.read(4)
    except (OSError, ValueError):
        return b""  # reading it as a table gives the message
