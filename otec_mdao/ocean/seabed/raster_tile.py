"""Tiles in GeoTIFF and ESRI ASCII."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from rasterio.enums import ColorInterp
from rasterio.windows import Window

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean.seabed.raster_file import CACHE, Mask, naming_damage, open_raster
from otec_mdao.ocean.seabed.tile import Tile, metres_in

_LONGEST_AXIS = 2_000_000
_HEIGHTS = re.compile(r"(?i)elev|depth|height|bathy|topo|^z$")
_ERRORS = re.compile(r"(?i)uncert|error|std|dev|count|contrib")
_STATE_UNITS = "State the unit, as with `rio edit-info FILE --bidx 1 --units ft`."


@contextmanager
def open_raster_tile(path: Path, driver: str) -> Iterator[Tile]:
    """The file's band of heights."""
    with open_raster(path, driver) as (dataset, mask):
        with naming_damage(path):
            tile = _tile(path, dataset, mask)
        yield tile


def _tile(path: Path, dataset: Any, mask: Mask) -> Tile:
    band = _band(path, dataset)
    _check_size(path, dataset, band)
    metres, positive = _vertical(path, dataset, band)
    scale, offset = dataset.scales[band], dataset.offsets[band]

    def read(rows: slice, columns: slice) -> np.ndarray:
        window = Window.from_slices(rows, columns)
        with naming_damage(path):
            stored = dataset.read(band + 1, window=window)
            is_gap = (
                stored == dataset.nodatavals[band]
                if dataset.nodatavals[band] is not None
                else False
            )
            if mask:
                if (valid := mask(window=window)).shape != stored.shape:
                    raise InputError(f"The mask of {path} is of another size. Fetch both again.")
                is_gap |= valid == 0
        return np.where(is_gap, np.nan, (metres or 1.0) * (scale * stored.astype(float) + offset))

    grid, projection = dataset.transform, None
    if grid.is_identity or grid.is_degenerate:
        raise InputError(f"{path} does not say where it lies. Take a GeoTIFF with coordinates.")
    # GEBCO's ESRI ASCII is in degrees, and comes with no coordinate system.
    if grid.b == grid.d == 0 and not (dataset.crs and dataset.crs.is_projected):
        latitude = grid.f + grid.e * (np.arange(dataset.height) + 0.5)
        longitude = grid.c + grid.a * (np.arange(dataset.width) + 0.5)
    else:
        from otec_mdao.ocean.seabed.projection import Projection

        projection = Projection(str(path), dataset.crs, grid, dataset.shape)
        latitude, longitude = projection.axes()
    return Tile(
        str(path),
        latitude,
        longitude,
        read,
        positive,
        states_units=metres is not None,
        is_called_depth="depth" in (dataset.descriptions[band] or "").lower(),
        reads_rows=True,
        projection=projection,
    )


def _band(path: Path, dataset: Any) -> int:
    """Which band holds the heights, from 0. A survey has its uncertainty in another."""
    names = [each or "" for each in dataset.descriptions]
    bands = [band for band, name in enumerate(names) if not _ERRORS.search(name)]
    named = [band for band in bands if _HEIGHTS.search(names[band])]
    if not bands:
        raise InputError(f"{path} has no band of heights, only {shorten(', '.join(names))}.")
    band = (named or bands)[0]
    is_coloured = dataset.colorinterp[band] in (ColorInterp.red, ColorInterp.palette)
    is_byte = dataset.dtypes[band].endswith("int8") and dataset.scales[band] == 1
    if is_byte or (is_coloured and not named and "float" not in dataset.dtypes[band]):
        raise InputError(f"{path} is a picture, not a band of heights. Take the grid itself.")
    if "complex" in dataset.dtypes[band]:
        raise InputError(f"{path} holds complex numbers, not heights.")
    return band


def _check_size(path: Path, dataset: Any, band: int) -> None:
    if max(dataset.shape) > _LONGEST_AXIS:
        raise InputError(f"{path} is over {_LONGEST_AXIS:,} cells across. Crop it.")
    cell = sum(np.dtype(each).itemsize for each in dataset.dtypes)
    if math.prod(dataset.block_shapes[band]) * cell > CACHE:
        raise InputError(
            f"{path} is packed in blocks of over {CACHE / 1e6:g} MB. Crop it, or tile it."
        )


def _vertical(path: Path, dataset: Any, band: int) -> tuple[float | None, str]:
    """The metres in one unit of height, if the file says, and which way is positive."""
    axis = next(_vertical_axes(dataset.crs.to_dict(projjson=True) if dataset.crs else {}), {})
    unit = axis.get("unit", {})
    unit = {"name": unit, "conversion_factor": 1.0} if unit == "metre" else unit
    metres, typed = unit.get("conversion_factor"), dataset.units[band]
    if typed and typed != unit.get("name"):
        own = metres_in(str(path), "its band", typed)
        if metres and not math.isclose(own, metres, rel_tol=1e-4):
            raise InputError(
                f"{path} has its heights in {shorten(typed)} by its band, and in "
                f"{shorten(unit['name'])} by its coordinate system. {_STATE_UNITS}"
            )
        metres = own
    if not metres and dataset.crs and dataset.crs.is_projected:
        name, size = dataset.crs.linear_units_factor
        if size != 1:
            raise InputError(
                f"{path} has its coordinates in {shorten(name)}, and does not say whether its "
                f"heights are too. {_STATE_UNITS}"
            )
    return metres, axis.get("direction", "up")


def _vertical_axes(crs: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Those of a coordinate system in PROJJSON, which may be made of others."""
    for axis in crs.get("coordinate_system", {}).get("axis", ()):
        if axis["direction"] in ("up", "down"):
            yield axis
    for part in (*crs.get("components", ()), crs.get("source_crs")):
        if part:
            yield from _vertical_axes(part)
