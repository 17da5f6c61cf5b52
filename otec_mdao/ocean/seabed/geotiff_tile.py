"""Tiles in GeoTIFF, read a strip or a block at a time."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import tifffile

from otec_mdao.core.errors import InputError
from otec_mdao.core.units import conversion
from otec_mdao.ocean.seabed.tile import Tile

_LARGEST_BLOCK = 200e6
_LONGEST_AXIS = 2_000_000
_GEOGRAPHIC, _PIXEL_IS_POINT = 2, 2
_VERTICAL_UNITS = {9002: "ft", 9003: "ft", 9014: "fathom"}


@contextmanager
def open_geotiff_tile(path: Path) -> Iterator[Tile]:
    """The file's first image."""
    # The library logs each fault that it meets; the one error here says enough.
    logging.getLogger("tifffile").addHandler(logging.NullHandler())
    with _damage_named(path):
        file = tifffile.TiffFile(path)
    with file:
        with _damage_named(path):
            tile = _tile(path, file.pages.first)
        yield tile


@contextmanager
def _damage_named(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # each codec has errors of its own
        if "imagecodecs" in str(error):
            raise InputError(
                f"{path} is compressed in a way that needs another package: run "
                "`pip install imagecodecs`, or take the tile as netCDF."
            ) from None
        raise InputError(f"{path} is truncated or damaged. Fetch it again.") from None


def _tile(path: Path, page: Any) -> Tile:
    if len(page.shape) != 2 or page.dtype.itemsize == 1:
        raise InputError(f"{path} is a picture, not one band of heights. Take the grid itself.")
    if max(page.shape) > _LONGEST_AXIS:
        raise InputError(f"{path} is over {_LONGEST_AXIS:,} cells across. Crop it.")
    ends = np.add(page.dataoffsets, page.databytecounts)
    if ends.max() > path.stat().st_size:
        raise InputError(
            f"{path} is truncated: it is shorter than its header says. Fetch it again."
        )
    latitude, longitude = _axes(path, page)
    raw = _plain_reader(page) if page.is_final else _block_reader(path, page)
    missing = page.tags.valueof("GDAL_NODATA")
    notes = str(page.tags.valueof("GDAL_METADATA", ""))
    stated = dict(re.findall(r'role="(scale|offset|unittype)"[^>]{0,99}>([^<]{1,40})<', notes))
    units = _VERTICAL_UNITS.get(page.geotiff_tags.get("VerticalUnitsGeoKey"), "m")
    metres = conversion(stated.get("unittype", units), "m")[0]

    def read(rows: slice, columns: slice) -> np.ndarray:
        with _damage_named(path):
            stored = raw(rows, columns)
            heights = stored * float(stated.get("scale", 1)) + float(stated.get("offset", 0))
            return np.where(stored == float(missing or "nan"), np.nan, metres * heights)

    return Tile(str(path), latitude, longitude, read)


def _axes(path: Path, page: Any) -> tuple[np.ndarray, np.ndarray]:
    tags = page.geotiff_tags or {}
    scale, tie = (page.tags.valueof(name) for name in ("ModelPixelScaleTag", "ModelTiepointTag"))
    if matrix := page.tags.valueof("ModelTransformationTag"):
        upright = matrix[1] == matrix[4] == 0
        scale, tie = (matrix[0], -matrix[5]) * upright, (0, 0, 0, matrix[3], matrix[7])
    if not (scale and tie) or tags.get("GTModelTypeGeoKey") != _GEOGRAPHIC:
        raise InputError(
            f"{path} is not on a grid of latitude and longitude. Reproject it to EPSG:4326."
        )
    # Unless the file says otherwise, it is tied at a pixel's corner.
    centre = 0.0 if tags.get("GTRasterTypeGeoKey") == _PIXEL_IS_POINT else 0.5
    rows, columns = (np.arange(count) + centre for count in page.shape)
    return tie[4] - (rows - tie[1]) * scale[1], tie[3] + (columns - tie[0]) * scale[0]


def _plain_reader(page: Any) -> Any:
    """Uncompressed rows may all be one strip, so only the wanted part of each is read."""
    file, kind = page.parent.filehandle, page.dtype.newbyteorder(page.parent.byteorder)

    def line(row: int, columns: slice) -> np.ndarray:
        file.seek(page.dataoffsets[0] + (row * page.shape[1] + columns.start) * kind.itemsize)
        return np.frombuffer(file.read((columns.stop - columns.start) * kind.itemsize), kind)

    return lambda rows, columns: np.array(
        [line(row, columns) for row in range(rows.start, rows.stop)]
    )


def _block_reader(path: Path, page: Any) -> Any:
    file, (tall, wide) = page.parent.filehandle, page.chunks
    if tall * wide * page.dtype.itemsize > _LARGEST_BLOCK:
        raise InputError(
            f"{path} is packed in blocks of over {_LARGEST_BLOCK / 1e6:g} MB. Crop it, or tile it."
        )

    @lru_cache(maxsize=1)
    def block(index: int) -> Any:
        if not page.databytecounts[index]:
            return None
        file.seek(page.dataoffsets[index])
        return page.decode(file.read(page.databytecounts[index]), index)[0][0, :, :, 0]

    def read(rows: slice, columns: slice) -> np.ndarray:
        shape = (rows.stop - rows.start, columns.stop - columns.start)
        found = np.full(shape, np.nan, np.result_type(page.dtype, np.float32))
        for top in range(rows.start // tall * tall, rows.stop, tall):
            for left in range(columns.start // wide * wide, columns.stop, wide):
                if (cells := block(top // tall * page.chunked[1] + left // wide)) is not None:
                    down, across = max(rows.start - top, 0), max(columns.start - left, 0)
                    cells = cells[down : rows.stop - top, across : columns.stop - left]
                    row, column = top + down - rows.start, left + across - columns.start
                    found[row : row + cells.shape[0], column : column + cells.shape[1]] = cells
        return found

    return read
