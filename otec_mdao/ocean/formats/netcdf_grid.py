"""A CF grid in an open netCDF file."""

from typing import Any

import numpy as np

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean import column
from otec_mdao.ocean.formats import fields as quantities
from otec_mdao.ocean.formats import netcdf_variables as values
from otec_mdao.ocean.formats.fields import Field
from otec_mdao.ocean.formats.lattice import Lattice, Reader
from otec_mdao.ocean.formats.records import describe, unit_assumptions
from otec_mdao.ocean.samples import Log

_MAX_AXIS = 1_000_000


def read_lattice(
    source: str, variables: Any, temperature: Field, salinity: Field | None, axes: dict[str, Field]
) -> Lattice:
    """The grid of a temperature whose `axes` of depth, latitude and longitude are known."""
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
