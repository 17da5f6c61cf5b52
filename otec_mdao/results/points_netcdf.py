"""A study's points as `results.nc`."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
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


def file_attributes(title: str) -> dict[str, Any]:
    """The global attributes of `results.nc`. It claims no CF version: CF has no money, or dots in names."""
    return {
        "history": f"Written by otec_mdao {__version__}",
        "title": title,
        "source": f"otec_mdao {__version__}",
        "otec_format": FORMAT,
    }


def label_name(heading: str, taken: Collection[str]) -> str:
    """A name that netCDF allows for a label, and that is not `taken`."""
    name = re.sub(r"[^\w.]+", "_", heading, flags=re.ASCII).strip("_.")[:100] or "label"
    while name in taken or name == "point":
        name += "_"
    return name


def write_netcdf(path: Path, points: Points, title: str) -> None:
    """Write every variable along the dimension `point`."""
    import xarray

    data: dict[str, Any] = {"status": ("point", np.array(list(map(str, points.status)), object))}
    for name, values in points.values.items():
        variable = points.variables[name]
        data[name] = ("point", to_display(values, variable), netcdf_attributes(variable))
    for name, cells in points.labels.items():
        array, safe = np.asarray(cells), label_name(name, data)
        data[safe] = (
            "point",
            array.astype(object) if array.dtype.kind == "U" else array,
            {"otec_label": name, "long_name": name}
            | ({"standard_name": "time"} if array.dtype.kind == "M" else {}),
        )
    try:
        with interrupt_deferred(), netcdf_dataset(path, "w") as file:
            store = xarray.backends.NetCDF4DataStore(file)
            xarray.Dataset(data, attrs=file_attributes(title)).dump_to_store(store)
    except RuntimeError as error:  # how the netCDF library reports a full disk
        raise OSError(f"{path.name}: {error}") from None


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
