"""netCDF files: whether one is whole, and whether it is a grid or stations."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean.formats import netcdf_variables as values
from otec_mdao.ocean.formats.fields import find
from otec_mdao.ocean.formats.lattice import Lattice
from otec_mdao.ocean.formats.netcdf_grid import read_lattice
from otec_mdao.ocean.formats.netcdf_stations import read_stations
from otec_mdao.ocean.formats.records import FORMATS
from otec_mdao.ocean.samples import Samples


@contextmanager
def open_netcdf(path: Path) -> Iterator[Samples | Lattice]:
    """A file's samples, or its grid, which can be read until the file is closed."""
    with open_dataset(path) as dataset:
        yield _content(str(path), dataset)


@contextmanager
def open_dataset(path: Path) -> Iterator[Any]:
    """Any netCDF file that is whole."""
    try:
        # An absolute path is never taken for an address to fetch.
        dataset = netCDF4.Dataset(path.resolve())
    except (OSError, ValueError, RuntimeError, AttributeError):
        raise InputError(
            f"{path} is truncated or damaged: it does not open as netCDF. Fetch it again."
        ) from None
    with dataset:
        if dataset.data_model.startswith("NETCDF3") and path.stat().st_size < _least_size(dataset):
            raise InputError(
                f"{path} is truncated: it is shorter than its header says. Fetch the whole file."
            )
        yield dataset


def _least_size(dataset: Any) -> int:
    """A lower bound on a classic file's size. The library reads zeros beyond the end of one."""

    def attributes(owner: Any) -> int:
        stored = ((name, owner.getncattr(name)) for name in owner.ncattrs())
        return 8 + sum(
            12
            + _padded(len(name))
            + _padded(len(each) if isinstance(each, str | bytes) else np.asarray(each).nbytes)
            for name, each in stored
        )

    size = 24 + attributes(dataset) + sum(8 + _padded(len(name)) for name in dataset.dimensions)
    for name, each in dataset.variables.items():
        size += 20 + _padded(len(name)) + 4 * each.ndim + attributes(each)
        size += math.prod(each.shape) * each.dtype.itemsize
    return size


def _padded(size: int) -> int:
    return -(-size // 4) * 4


def _content(source: str, dataset: Any) -> Samples | Lattice:
    variables = dataset.variables
    numeric = [values.as_field(each) for each in variables.values() if values.is_numeric(each)]
    # A surface or seabed temperature may lie beside the one against depth.
    temperatures = [each for each in numeric if find([each], "temperature")]
    rank = max((variables[each.label].ndim for each in temperatures), default=0)
    temperature = find(
        [each for each in temperatures if variables[each.label].ndim == rank], "temperature"
    )
    if temperature is None or not variables[temperature.label].size:
        names = ", ".join(shorten(name, 24) for name in list(variables)[:10])
        raise InputError(
            f"{source} is not an ocean profile: it has no sea temperature (it has: {names}). {FORMATS}"
        )
    measured = variables[temperature.label]
    axes = {}
    for role in ("depth", "pressure", "latitude", "longitude"):
        along = [
            each
            for each in numeric
            if variables[each.label].dimensions in [(d,) for d in measured.dimensions]
        ]
        if axis := find(along, role):
            axes["depth" if role == "pressure" and "depth" not in axes else role] = axis
    axes.pop("pressure", None)
    if len({variables[each.label].dimensions for each in axes.values()}) == 3:
        alike = [
            each for each in numeric if variables[each.label].dimensions == measured.dimensions
        ]
        return read_lattice(source, variables, temperature, find(alike, "salinity"), axes)
    return read_stations(source, dataset, measured)
