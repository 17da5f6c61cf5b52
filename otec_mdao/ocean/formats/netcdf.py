"""netCDF files: whether one is whole, and whether it is a grid or stations."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.core.paths import netcdf_dataset
from otec_mdao.ocean.formats.lattice import Lattice
from otec_mdao.ocean.formats.netcdf_grid import find_axes, read_lattice
from otec_mdao.ocean.formats.netcdf_levels import Levels
from otec_mdao.ocean.formats.netcdf_roles import Roles
from otec_mdao.ocean.formats.netcdf_stations import read_stations
from otec_mdao.ocean.formats.records import truncated
from otec_mdao.ocean.samples import MAX_CASTS, MAX_SAMPLES, Samples


@contextmanager
def open_netcdf(
    path: Path, as_grid: bool = False, content: bytes | None = None
) -> Iterator[Samples | Lattice]:
    """A file's samples, or its grid, which can be read until the file is closed.

    With `content`, that is read in place of the file. See `read_file` for `as_grid`.
    """
    with open_dataset(path, content) as dataset:
        yield _content(Roles(str(path), dataset), as_grid)


@contextmanager
def open_dataset(path: Path, content: bytes | None = None) -> Iterator[Any]:
    """Any netCDF file that is whole."""
    try:
        dataset = (
            netcdf_dataset(path) if content is None else netCDF4.Dataset("packed", memory=content)
        )
    except (OSError, ValueError, RuntimeError, AttributeError):
        raise InputError(
            f"{path} is truncated or damaged: it does not open as netCDF. Fetch it again."
        ) from None
    with dataset:
        size = path.stat().st_size if content is None else len(content)
        if dataset.data_model.startswith("NETCDF3") and size < _least_size(dataset):
            raise truncated(str(path), "it is shorter than its header says")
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


def _content(roles: Roles, as_grid: bool) -> Samples | Lattice:
    if (axes := find_axes(roles)) is None:
        return read_stations(roles)
    size = math.prod(roles.measured.shape)
    is_large = size > min(MAX_SAMPLES, MAX_CASTS * len(roles.dataset.dimensions[axes.z]))
    if isinstance(axes.vertical, Levels) or as_grid or is_large:
        return read_lattice(roles, axes)
    # Stations may be stored in rows and columns too, and read so they keep their own depths.
    on_axes = all(len(roles.dimensions(each)) == 1 for each in (axes.latitude, axes.vertical))
    return read_lattice(roles, axes) if on_axes else read_stations(roles)
