"""A study's points as `results.nc`."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao import __version__
from otec_mdao.core.currency import Currency
from otec_mdao.core.errors import InputError, shorten
from otec_mdao.core.interrupts import interrupt_deferred
from otec_mdao.core.paths import netcdf_dataset
from otec_mdao.core.units import conversion, to_display
from otec_mdao.core.variable import Variable
from otec_mdao.results.points import Points

FORMAT = 1
_CF_UNITS = {"unitless": "1", "deg": "degree"}
_AXES = {"latitude": "degrees_north", "longitude": "degrees_east"}
_TIME = {
    "standard_name": "time",
    "units": "seconds since 1970-01-01",
    "calendar": "proleptic_gregorian",
}
_LABELS: dict[str, tuple[Any, dict[str, str]]] = {
    "i": ("i8", {}),
    "f": ("f8", {}),
    "M": ("f8", _TIME),
}
"""The type and the attributes of each kind of label that is not text."""


def netcdf_attributes(variable: Variable) -> dict[str, str]:
    """A variable's attributes in `results.nc`, whose numbers are in its `shown_units`."""
    return {
        "units": _CF_UNITS.get(variable.shown_units, variable.shown_units),
        "long_name": variable.desc,
        "otec_units": variable.units,
        "otec_shown": variable.shown_units,
        "otec_difference": str(variable.difference),
        **({"otec_currency": f"{own.code} {own.rate!r}"} if (own := variable.currency) else {}),
    }


def _label_name(heading: str, taken: Collection[str]) -> str:
    """A name that netCDF allows for a label, and that is not `taken`."""
    name = re.sub(r"[^\w.]+", "_", heading, flags=re.ASCII).strip("_.")[:100] or "label"
    while name in taken or name == "point":
        name += "_"
    return name


class PointsFile:
    """A `results.nc`, written chunk by chunk so that memory stays level.

    `position` is each point's latitude and longitude, along the dimension `point`; or, for a
    `grid`, its two dimensions. `constants` has the values of the variables that the points lack.
    """

    def __init__(
        self,
        path: Path,
        title: str,
        count: int,
        position: Sequence[np.ndarray] = (),
        grid: bool = False,
        constants: Mapping[str, float] | None = None,
    ) -> None:
        self._path, self._constants, self._written = path, constants or {}, 0
        self._labels: dict[str, Any] = {}
        self._dimensions = tuple(_AXES) if grid else ("point",)
        self._is_grid, self._has_coordinates = grid, bool(position) and not grid
        with self._writing():
            file = self._file = netcdf_dataset(path, "w")
            file.set_fill_off()
            # It claims no CF version: CF has no money, or dots in names.
            source = f"otec_mdao {__version__}"
            file.setncatts({"history": f"Written by {source}", "title": title, "source": source})
            file.otec_format = FORMAT
            if not grid:
                file.createDimension("point", count)
            for (name, units), degrees in zip(_AXES.items(), position, strict=False):
                if grid:
                    file.createDimension(name, len(degrees))
                    # A coordinate must not jump at the date line.
                    degrees = np.unwrap(degrees, period=360) if name == "longitude" else degrees
                axis = file.createVariable(name, "f8", (name,) if grid else ("point",))
                axis.setncatts({"units": units, "standard_name": name, "otec_label": name})
                axis[:] = degrees

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            with interrupt_deferred():
                yield
        except RuntimeError as error:  # how the netCDF library reports a full disk
            raise OSError(f"{self._path.name}: {error}") from None

    def _declare(self, points: Points) -> None:
        file, constants = self._file, {}
        file.createVariable(
            "status", str, self._dimensions
        ).long_name = "ok, or why it is infeasible"
        for name, variable in points.variables.items():
            if name in points.values or name in self._constants:
                created = file.createVariable(
                    name, "f8", self._dimensions * (name in points.values)
                )
                created.setncatts(netcdf_attributes(variable))
                if name not in points.values:
                    constants[name] = to_display(self._constants[name], variable)
                elif self._has_coordinates:
                    created.coordinates = " ".join(_AXES)
        for heading in list(points.labels)[len(_AXES) * self._is_grid :]:
            if heading not in file.variables or heading not in _AXES:
                kind, attributes = _LABELS.get(
                    np.asarray(points.labels[heading][:1]).dtype.kind, (str, {})
                )
                name = _label_name(heading, file.variables)
                self._labels[heading] = file.createVariable(name, kind, self._dimensions)
                self._labels[heading].setncatts(
                    {"otec_label": heading, "long_name": heading} | attributes
                )
        file.set_auto_maskandscale(False)
        for name, value in constants.items():
            file.variables[name][...] = value

    def add(self, points: Points) -> None:
        """Write the next chunk. A grid's chunks are whole rows, or runs within one."""
        start, count = self._written, len(points.status)
        place: tuple[slice, ...] = (slice(start, start + count),)
        if self._is_grid:
            columns = len(self._file.dimensions["longitude"])
            (top, left), width = divmod(start, columns), min(count, columns)
            place = (slice(top, top + count // width), slice(left, left + width))
        shape = [each.stop - each.start for each in place]
        with self._writing():
            if not start:
                self._declare(points)
            stored = self._file.variables
            stored["status"][place] = _encoded(points.status, str).reshape(shape)
            for name, values in points.values.items():
                stored[name][place] = to_display(values, points.variables[name]).reshape(shape)
            for heading, label in self._labels.items():
                label[place] = _encoded(points.labels[heading], label.dtype).reshape(shape)
        self._written += count

    def close(self) -> None:
        """Finish the file."""
        with self._writing():
            self._file.close()


def _encoded(cells: Any, kind: Any) -> np.ndarray:
    if kind is str:
        return np.fromiter(map(str, cells), object)
    array = np.asarray(cells)
    return (
        (array - np.datetime64(0, "s")) / np.timedelta64(1, "s")
        if array.dtype.kind == "M"
        else array
    )


def write_netcdf(path: Path, points: Points, title: str) -> None:
    """Write every variable along the dimension `point`."""
    with closing(PointsFile(path, title, len(points.status))) as file:
        file.add(points)


@contextmanager
def open_study(path: Path) -> Iterator[Any]:
    """A `results.nc` as an xarray Dataset. Damage that is met inside the block is an `InputError`."""
    import xarray

    if not path.is_file():
        raise InputError(f"{path} does not exist. Keep a study's files together in their folder.")
    try:
        with (
            interrupt_deferred(),
            xarray.open_dataset(
                xarray.backends.NetCDF4DataStore(netcdf_dataset(path)), decode_timedelta=False
            ) as data,
        ):
            version = int(data.attrs["otec_format"])
            if version > FORMAT:
                raise InputError(
                    f"{path} has study format {version}; this release reads up to format {FORMAT}. "
                    "Upgrade otec_mdao."
                )
            yield data
    except InputError:
        raise
    except (KeyError, OSError, RuntimeError, TypeError, ValueError) as error:
        raise InputError(f"{path} is not a whole otec study: {shorten(error)}.") from None


def read_points(path: Path, names: Collection[str] | None = None) -> Points:
    """The points of a `results.nc`. See `points_of`."""
    with open_study(path) as data:
        return points_of(data, names)


def points_of(data: Any, names: Collection[str] | None = None) -> Points:
    """A study's points, in SI; with `names`, only those values. A grid comes row by row."""
    points, sizes = Points(data["status"].values.ravel().tolist()), dict(data["status"].sizes)
    for name, array in data.variables.items():
        meta = array.attrs
        if "otec_label" in meta:
            points.labels[meta["otec_label"]] = array.set_dims(sizes).values.ravel()
        elif "otec_units" in meta and (names is None or name in names):
            difference = meta["otec_difference"] == "True"
            code, _, rate = meta.get("otec_currency", "").partition(" ")
            variable = points.variables[str(name)] = Variable(
                meta["otec_units"],
                meta["long_name"],
                difference=difference,
                shown=meta["otec_shown"],
                currency=Currency(code, float(rate)) if code else None,
            )
            factor, offset = conversion(variable.shown_units, variable.units, difference)
            points.values[str(name)] = array.set_dims(sizes).values.ravel() * factor + offset
    return points
