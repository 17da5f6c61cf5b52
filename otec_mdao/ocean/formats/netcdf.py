"""netCDF files: CF grids; and stations, floats and moorings in any of CF's layouts."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.core.table_rows import tidy_name
from otec_mdao.ocean import column
from otec_mdao.ocean.formats import fields as quantities
from otec_mdao.ocean.formats import netcdf_variables as values
from otec_mdao.ocean.formats.fields import Field, find
from otec_mdao.ocean.formats.flags import good_by_meaning
from otec_mdao.ocean.formats.lattice import Lattice, Reader
from otec_mdao.ocean.formats.records import FORMATS, describe, gather_samples, unit_assumptions
from otec_mdao.ocean.position import header_position
from otec_mdao.ocean.samples import MAX_SAMPLES, Cast, Log, Samples

_MAX_AXIS = 1_000_000


@contextmanager
def open_netcdf(path: Path) -> Iterator[Samples | Lattice]:
    """A file's samples, or its grid, which can be read until the file is closed."""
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
        yield _content(str(path), dataset)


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
    numeric = [_field(each) for each in variables.values() if values.is_numeric(each)]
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
        return _lattice(source, variables, temperature, find(alike, "salinity"), axes)
    return _stations(source, dataset, measured)


def _field(variable: Any) -> Field:
    units, standard_name = (values.attribute(variable, name) for name in ("units", "standard_name"))
    if direction := re.fullmatch(r"(?i)degrees?_?(?:(n|north)|e|east)", units):
        standard_name = standard_name or ("latitude" if direction[1] else "longitude")
    elif variable.dimensions == (variable.name,) and not standard_name:
        is_vertical = (
            values.attribute(variable, "positive") or values.attribute(variable, "axis") == "Z"
        )
        standard_name = "depth" if is_vertical and units else ""
    codes = np.atleast_1d(getattr(variable, "flag_values", [])).tolist()
    return Field(
        variable.name,
        tidy_name(variable.name),
        units,
        lambda: values.numbers(variable),
        lambda: values.text(variable, variable.ndim),
        standard_name,
        values.attribute(variable, "long_name"),
        good_by_meaning(
            re.findall(r"-?\d+", str(codes)), values.attribute(variable, "flag_meanings")
        ),
    )


def _lattice(
    source: str, variables: Any, temperature: Field, salinity: Field | None, axes: dict[str, Field]
) -> Lattice:
    measured = variables[temperature.label]
    if max(measured.shape) > _MAX_AXIS:
        raise InputError(f"{source} has an axis longer than the limit of {_MAX_AXIS:,}.")
    z, y, x = (
        variables[axes[role].label].dimensions[0] for role in ("depth", "latitude", "longitude")
    )
    others = {
        d: size
        for d, size in zip(measured.dimensions, measured.shape, strict=True)
        if d not in (z, y, x)
    }
    clocks = [
        each
        for each in variables.values()
        if values.is_time(each) and each.dimensions in [(d,) for d in others]
    ]
    long = [d for d, size in others.items() if size > 1]
    clock = min(
        clocks,
        key=lambda each: (each.dimensions[0] not in long, each.name not in others),
        default=None,
    )
    t = clock.dimensions[0] if clock is not None else long[0] if long else None
    times, climatology = values.times(clock) if clock is not None else (None, False)
    if clock is None and t and others[t] == 12 and t.lower().startswith(("month", "time")):
        times, climatology = values.typical_months(), True
    if unread := [d for d in long if d != t or times is None]:
        raise InputError(
            f"{source}: {shorten(measured.name)} has the axis {shorten(unread[0])}, "
            "which is not time, depth or position. Save one slice of it."
        )
    depth, is_pressure = quantities.to_vertical(source, axes["depth"], axes["depth"].numbers())
    depth = column.depth_of(depth) if is_pressure else depth
    latitude, longitude = axes["latitude"].numbers(), axes["longitude"].numbers()
    order = np.argsort(depth)
    if not (
        (np.diff(depth[order]) > 0).all()
        and (np.abs(depth) < 2e4).all()
        and (np.abs(latitude) <= 90).all()
        and (np.abs(longitude) <= 1000).all()
    ):
        raise InputError(
            f"{source} is damaged: its depths, latitudes or longitudes repeat, or are missing or impossible."
        )

    def reader(field: Field, convert: Any) -> Reader:
        def read(times: slice, rows: slice, columns: slice) -> np.ndarray:
            wanted = {t: times, z: slice(None), y: rows, x: columns}
            kept = [d for d in measured.dimensions if d in wanted]
            part = values.numbers(
                variables[field.label], tuple(wanted.get(d, 0) for d in measured.dimensions)
            )
            part = part.transpose([kept.index(d) for d in wanted if d])
            return convert((part if t else part[None])[:, order])

        return read

    log = Log([describe(axes["depth"], temperature, salinity)])
    log.assumed += unit_assumptions(axes["depth"], temperature, is_pressure)
    return Lattice(
        "netCDF grid",
        depth[order],
        latitude,
        longitude,
        reader(temperature, quantities.to_kelvin(source, temperature)),
        log,
        reader(salinity, lambda part: quantities.to_practical_salinity(salinity, part))
        if salinity
        else None,
        times,
        quantities.temperature_kind(temperature),
        climatology,
    )


def _stations(source: str, dataset: Any, measured: Any) -> Samples:
    """Every variable spread over the temperature's samples, as the columns of a table would be."""
    if math.prod(measured.shape) > MAX_SAMPLES:
        raise InputError(
            f"{source} has more than the limit of {MAX_SAMPLES:,} samples, and is not a grid with an "
            "axis each for depth, latitude and longitude. Save the part that you need."
        )
    places = _places(dataset, measured)

    def spread(variable: Any) -> Field | None:
        dimensions = variable.dimensions
        if variable.dtype == "S1" and dimensions and dimensions[-1] not in places:
            dimensions = dimensions[:-1]
        if not set(dimensions) <= places.keys() or not variable.size:
            return None
        index = tuple(places[each] for each in dimensions)
        field = _field(variable)
        return replace(
            field,
            numbers=cache(lambda: np.broadcast_to(field.numbers()[index], measured.size)),
            text=lambda: np.broadcast_to(values.text(variable, len(index))[index], measured.size),
        )

    variables = dataset.variables
    fields = [field for each in variables.values() if (field := spread(each))]
    fields = [
        each
        for each in fields
        if values.is_numeric(variables[each.label]) or not quantities.role_of(each.name)
    ]
    clocks = [variables[each.label] for each in fields if values.is_time(variables[each.label])]
    times, climatology = None, False
    if clocks:
        clock = min(clocks, key=lambda each: each.name.lower() not in ("time", "juld"))
        times, climatology = values.times(clock)
        times = np.broadcast_to(
            times[tuple(places[each] for each in clock.dimensions)], measured.size
        )
    vertical = find(fields, "depth") or find(fields, "pressure")
    if vertical and measured.ndim > 1:
        # All dimensions but the vertical one count profiles.
        own = variables[vertical.label].dimensions
        down = max(
            own,
            key=lambda d: (bool(re.search(r"(?i)lev|dep|pres|z|obs", d)), own.index(d)),
            default=None,
        )
        across = [
            (places[d], size)
            for d, size in zip(measured.dimensions, measured.shape, strict=True)
            if d != down
        ]
        number = np.ravel_multi_index(*zip(*across, strict=True)) + 1
        fields.append(
            Field("profile", "cast_number", "", lambda: number, lambda: number.astype("U8"))
        )
    said = [
        f"{name.replace('geospatial_', '').removesuffix('_min')}: {dataset.getncattr(name)}"
        for name in dataset.ncattrs()
    ]
    samples = gather_samples(
        source, "netCDF", fields, times, Log(), Cast(position=header_position(said))
    )
    return replace(samples, climatology=climatology)


def _places(dataset: Any, measured: Any) -> dict[str, np.ndarray]:
    """Each sample's index along every dimension that it has one on, those of ragged arrays too."""
    places = dict(
        zip(
            measured.dimensions,
            np.indices(measured.shape, np.int32).reshape(measured.ndim, -1),
            strict=True,
        )
    )
    for _ in range(2):  # samples belong to profiles, and profiles to stations
        for each in dataset.variables.values():
            if each.ndim != 1 or not values.is_numeric(each) or each.size > MAX_SAMPLES:
                continue
            counted, indexed = (
                values.attribute(each, f"{name}_dimension") for name in ("sample", "instance")
            )
            if counted in places and each.dimensions[0] not in places:
                ends = np.cumsum(np.nan_to_num(values.numbers(each)))
                owner, target = np.searchsorted(ends, places[counted], "right"), each.dimensions[0]
            elif indexed in dataset.dimensions and each.dimensions[0] in places:
                owner, target = (
                    np.nan_to_num(values.numbers(each))[places[each.dimensions[0]]],
                    indexed,
                )
            else:
                continue
            places[target] = np.clip(owner, 0, len(dataset.dimensions[target]) - 1).astype(int)
    return places
