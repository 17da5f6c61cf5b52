"""Open a tile with the reader of its format."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.core.text import first_bytes
from otec_mdao.ocean.seabed.tile import Tile, tile_format


@contextmanager
def open_tile(path: Path) -> Iterator[Tile]:
    """A tile, which can be read until the file is closed."""
    if (name := tile_format(path)) is None:
        raise InputError(f"{path} is not a netCDF, GeoTIFF or ESRI ASCII tile of the seabed.")
    if name == "AAIGrid" and not first_bytes(path)[:1].isalpha():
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


def _check_axes(tile: Tile) -> None:
    for name, axis, largest in (
        ("latitude", tile.latitude, 90),
        ("longitude", tile.longitude, 360),
    ):
        if len(axis) < 2:
            raise InputError(
                f"{tile.source} has only {len(axis)} {name}: a tile needs two or more."
            )
        if not (np.abs(axis) <= largest + 1).all():
            raise InputError(
                f"{tile.source}: its {name}s are not degrees, and no projection is stated. Keep its "
                ".prj file beside it, or reproject it to latitude and longitude (EPSG:4326)."
            )
        steps = np.diff(np.unwrap(axis, period=360))
        if not ((steps > 0).all() or (steps < 0).all()):
            raise InputError(f"{tile.source}: its {name}s are not in order.")
