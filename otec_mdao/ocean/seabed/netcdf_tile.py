"""Tiles in netCDF: COARDS and CF grids, and the old layout of GMT 3."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean.formats.netcdf import open_dataset
from otec_mdao.ocean.formats.netcdf_variables import attribute, is_numeric, numbers
from otec_mdao.ocean.seabed.tile import FORMATS, Tile, metres_in

_HEIGHTS = ("elevation", "z", "altitude", "topo", "height", "band1", "rose", "elev", "topography")
_DEPTHS = ("depth", "deptho", "bathymetry", "bathy", "sea_floor_depth")
_AXES = {"latitude": (("lat", "latitude", "y"), "n"), "longitude": (("lon", "longitude", "x"), "e")}


@contextmanager
def open_netcdf_tile(path: Path) -> Iterator[Tile]:
    """The file's one grid of heights."""
    with open_dataset(path) as dataset:
        variables = {name: each for name, each in dataset.variables.items() if is_numeric(each)}
        is_old = {"x_range", "y_range", "dimension", "z"} <= variables.keys()
        yield (_old_gmt if is_old else _coards)(str(path), variables)


def _attribute(variable: Any, name: str) -> str:
    return attribute(variable, name).lower()


def _axis(variables: Any, role: str) -> Any:
    names, letter = _AXES[role]
    for name, each in variables.items():
        units = _attribute(each, "units").replace("degrees", "degree").replace("_", "")
        if each.ndim == 1 and (name.lower() in names or units.startswith(f"degree{letter}")):
            return each
    return None


def _metres(source: str, heights: Any) -> float | None:
    """The metres in one unit of height, if the file says."""
    units = _attribute(heights, "units")
    # GMT writes its default label, or the label and the units, in place of units.
    if units in ("", "z", "user_z_unit"):
        return None
    return 1.0 if units.endswith(("(m)", "[m]")) else metres_in(source, heights.name, units)


def _coards(source: str, variables: Any) -> Tile:
    north, east = _axis(variables, "latitude"), _axis(variables, "longitude")
    plane = (*north.dimensions, *east.dimensions) if north is not None and east is not None else ()
    grids = {
        name.lower(): each
        for name, each in variables.items()
        if len(set(plane)) == 2
        and set(plane) <= set(each.dimensions)
        and each.size == north.size * east.size
    }
    by_meaning = [
        name
        for name, each in grids.items()
        if _attribute(each, "standard_name").startswith(("sea_floor_depth", "height_above"))
    ]
    found = [name for name in (*_HEIGHTS, *_DEPTHS, *by_meaning) if name in grids]
    if not found:
        names = ", ".join(shorten(name, 24) for name in list(variables)[:10])
        raise InputError(
            f"{source} has no elevation or depth against latitude and longitude "
            f"(it has: {names}). {FORMATS}"
        )
    heights = grids[found[0]]
    metres = _metres(source, heights)
    is_turned = heights.dimensions.index(plane[0]) > heights.dimensions.index(plane[1])

    def read(rows: slice, columns: slice) -> np.ndarray:
        picks = dict(zip(plane, (rows, columns), strict=True))
        block = numbers(heights, tuple(picks.get(each, 0) for each in heights.dimensions))
        return (metres or 1.0) * (block.T if is_turned else block)

    positive: str | None = _attribute(heights, "positive")
    if positive not in ("up", "down"):
        words = " ".join(_attribute(heights, each) for each in ("standard_name", "long_name"))
        positive = None if found[0] in _DEPTHS or "depth" in words else "up"
    axes = numbers(north), numbers(east)
    return Tile(source, *axes, read, positive, states_units=metres is not None)


def _old_gmt(source: str, variables: Any) -> Tile:
    """One long vector, from the north-west corner."""
    heights, (width, height) = variables["z"], (int(n) for n in variables["dimension"][:2])
    if heights.ndim != 1 or heights.size != width * height:
        raise InputError(f"{source} is damaged: its heights do not fill its grid.")
    metres = _metres(source, heights)

    def centres(name: str, count: int) -> np.ndarray:
        low, high = numbers(variables[name])[:2]
        inset = (high - low) / count / 2 * (_attribute(heights, "node_offset") == "1")
        return np.linspace(low + inset, high - inset, count)

    def read(rows: slice, columns: slice) -> np.ndarray:
        lines = (
            slice(row * width + columns.start, row * width + columns.stop)
            for row in range(rows.start, rows.stop)
        )
        return (metres or 1.0) * np.array([numbers(heights, line) for line in lines])

    axes = centres("y_range", height)[::-1], centres("x_range", width)
    return Tile(source, *axes, read, states_units=metres is not None)
