"""A CF grid in an open netCDF file: on axes or curvilinear, at fixed depths or terrain-following."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean import column
from otec_mdao.ocean.formats import fields as quantities
from otec_mdao.ocean.formats import flags
from otec_mdao.ocean.formats import netcdf_variables as values
from otec_mdao.ocean.formats.fields import Field
from otec_mdao.ocean.formats.lattice import Lattice, Reader
from otec_mdao.ocean.formats.netcdf_levels import DEPTHS, Levels, at_depths, find_levels
from otec_mdao.ocean.formats.netcdf_roles import Roles
from otec_mdao.ocean.formats.records import describe, unit_assumptions
from otec_mdao.ocean.samples import Log
from otec_mdao.tables.dates import MID_MONTHS

_MAX_AXIS = 1_000_000
_MAX_LEVELS = 20_000
_MAX_CURVILINEAR = 20_000_000
"""Cells. Their positions are all read."""

Part = Callable[[Any], np.ndarray]
"""Reads one part of any variable, with axes of time, level, row and column."""


@dataclass(frozen=True)
class Axes:
    """A grid's coordinates, and the dimensions of its levels, rows and columns."""

    latitude: Field
    longitude: Field
    vertical: Field | Levels
    z: str
    y: str
    x: str


def find_axes(roles: Roles) -> Axes | None:
    """The temperature's coordinates, if it lies on a grid."""
    own = roles.measured.dimensions

    def find(roles_in_order: tuple[str, ...], fits: Callable[[int], bool]) -> Field | None:
        found = (
            roles.find(role, lambda each: fits(len(each)) and set(each) <= set(own))
            for role in roles_in_order
        )
        return next(filter(None, found), None)

    def position(rank: int) -> list[Field | None]:
        return [find((role,), rank.__eq__) for role in ("latitude", "longitude")]

    latitude, longitude = position(1) if all(position(1)) else position(2)
    vertical: Field | Levels | None = find(("depth", "pressure"), (1).__eq__)
    if vertical is None or roles.dimensions(vertical)[0] == "s_rho":  # type: ignore[arg-type]
        vertical = find(("depth", "pressure"), (2).__lt__) or find_levels(roles)
    if not (latitude and longitude and vertical):
        return None
    across = tuple(dict.fromkeys(roles.dimensions(latitude) + roles.dimensions(longitude)))
    timed = {
        d for each in roles.clocks(lambda each: len(each) == 1) for d in roles.dimensions(each)
    }
    if isinstance(vertical, Levels):
        down = [vertical.dimension]
    else:
        down = [d for d in roles.dimensions(vertical) if d not in (*across, *timed)]
    if len(across) != 2 or len(down) != 1 or down[0] in across or len(set(own)) < len(own):
        return None
    return Axes(latitude, longitude, vertical, down[0], *across)


def read_lattice(roles: Roles, axes: Axes) -> Lattice:
    """The grid of the file's temperature."""
    source, measured, temperature = roles.source, roles.measured, roles.temperature
    sizes = dict(zip(measured.dimensions, measured.shape, strict=True))
    if max(measured.shape) > _MAX_AXIS or sizes[axes.z] > _MAX_LEVELS:
        raise InputError(
            f"{source} has an axis longer than the limit of {_MAX_AXIS:,}, or over "
            f"{_MAX_LEVELS:,} levels."
        )
    t, times, climatology = _time_axis(roles, axes)
    latitude, longitude = _positions(roles, axes, sizes)
    salinity = roles.find("salinity", lambda each: each == measured.dimensions)
    depth, on_depths, vertical, is_pressure = _vertical_axis(roles, axes)
    log = Log([describe(vertical, temperature, salinity)])
    log.assumed += unit_assumptions(vertical, temperature, is_pressure)

    def reader(job: Callable[[Part], np.ndarray]) -> Reader:
        def read(times: slice, rows: slice, columns: slice) -> np.ndarray:
            wanted = {t: times, axes.z: slice(None), axes.y: rows, axes.x: columns}
            return job(lambda variable: _part(variable, wanted))

        return read

    def screened(field: Field, *others: Field) -> tuple[Callable[[Part], np.ndarray], Any]:
        """Functions for a field's values less those flagged bad, and for where those are."""
        marks = [
            (mark, owner is not field)
            for owner in (field, *others)
            for mark in roles.flags_of(owner, lambda each: set(each) <= sizes.keys())
        ]
        log.used += [f"the flags in {shorten(mark.label)}" for mark, _ in marks]

        def both(part: Part) -> tuple[np.ndarray, np.ndarray]:
            found = part(roles.variables[field.label])
            bad = np.zeros(found.shape, bool)
            for mark, estimates in marks:
                codes = part(roles.variables[mark.label])
                read = replace(mark, numbers=codes.view, text=codes.view)
                bad |= flags.rejected(read, flags.UNSTATED, estimates)
            return (np.where(bad, np.nan, found) if marks else found), bad & ~np.isnan(found)

        return (
            lambda part: on_depths(part, _off_land(roles, part, both(part)[0])),
            (lambda part: on_depths(part, both(part)[1] + 0.0) > 0) if marks else None,
        )

    coordinates = [each for each in (axes.vertical,) if isinstance(each, Field)]
    good, rejected = screened(temperature, *coordinates)
    to_kelvin = quantities.to_kelvin(source, temperature)
    lattice = Lattice(
        "netCDF grid",
        depth,
        latitude,
        longitude,
        reader(lambda part: to_kelvin(good(part))),
        log,
        times=times,
        kind=quantities.temperature_kind(temperature),
        climatology=climatology,
        rejected=reader(rejected) if rejected else None,
    )
    if salinity:
        salt, convert = (
            screened(salinity)[0],
            quantities.to_practical_salinity(source, salinity, log),
        )
        lattice.salinity = reader(lambda part: convert(salt(part)))
    return lattice


def _part(variable: Any, wanted: dict[str | None, slice]) -> np.ndarray:
    """A variable's values, with an axis of length one for each of `wanted` that it lacks."""
    own = variable.dimensions
    if len(set(own)) < len(own):
        raise InputError(
            f"{variable.group().filepath()}: {shorten(variable.name)} has one dimension twice."
        )
    index = tuple(wanted.get(each, 0) for each in own) or ...
    if values.is_numeric(variable):
        found = values.numbers(variable, index)
    else:
        found = values.text(variable, len(own), index)
    kept = [each for each in own if each in wanted]
    found = found.transpose([kept.index(each) for each in wanted if each in kept])
    return np.expand_dims(found, [place for place, each in enumerate(wanted) if each not in kept])


def _off_land(roles: Roles, part: Part, found: np.ndarray) -> np.ndarray:
    """ROMS leaves numbers on land, and says where that is."""
    mask = roles.variables.get("mask_rho")
    if (
        mask is None
        or not values.is_numeric(mask)
        or mask.dimensions != roles.measured.dimensions[-2:]
    ):
        return found
    return np.where(part(mask) < 0.5, np.nan, found)


def _time_axis(roles: Roles, axes: Axes) -> tuple[str | None, np.ndarray | None, bool]:
    """Its dimension, its times, and whether they are a typical year's."""
    measured = roles.measured
    others = {
        d: size
        for d, size in zip(measured.dimensions, measured.shape, strict=True)
        if d not in (axes.z, axes.y, axes.x)
    }
    long = [d for d, size in others.items() if size > 1]
    clock = min(
        (
            roles.variables[each.label]
            for each in roles.clocks(lambda each: each in [(d,) for d in others])
        ),
        key=lambda each: (each.dimensions[0] not in long, each.name not in others),
        default=None,
    )
    t = clock.dimensions[0] if clock is not None else long[0] if long else None
    times, climatology = values.times(clock) if clock is not None else (None, False)
    if clock is None and t and others[t] == 12 and t.lower().startswith(("month", "time")):
        times, climatology = MID_MONTHS, True
    if unread := [d for d in long if d != t or times is None]:
        raise InputError(
            f"{roles.source}: {shorten(measured.name)} has the axis {shorten(unread[0])}, "
            "which is not time, depth or position. Save one slice of it."
        )
    return t, times, climatology


def _positions(roles: Roles, axes: Axes, sizes: dict[str, int]) -> tuple[np.ndarray, np.ndarray]:
    """Two axes; or, for a curvilinear grid, each cell's latitude and longitude."""
    if len(roles.dimensions(axes.latitude)) == 1:
        latitude, longitude = axes.latitude.numbers(), axes.longitude.numbers()
        if (np.abs(latitude) <= 90).all() and (np.abs(longitude) <= 1000).all():
            return latitude, longitude
        raise _damaged(roles)
    if math.prod(sizes[each] for each in (axes.y, axes.x)) > _MAX_CURVILINEAR:
        raise InputError(
            f"{roles.source} is a curvilinear grid with more than the limit of "
            f"{_MAX_CURVILINEAR:,} cells. Save the region that you need."
        )
    latitude, longitude = (
        _part(roles.variables[each.label], {axes.y: slice(None), axes.x: slice(None)})
        for each in (axes.latitude, axes.longitude)
    )
    lost = ~((np.abs(latitude) <= 90) & (np.abs(longitude) <= 1000))
    if lost.all():
        raise _damaged(roles)
    latitude[lost] = longitude[lost] = np.nan
    if (latitude == latitude[:, :1]).all() and (longitude == longitude[:1]).all():
        return latitude[:, 0], longitude[0]
    return latitude, longitude


def _vertical_axis(
    roles: Roles, axes: Axes
) -> tuple[np.ndarray, Callable[[Part, np.ndarray], np.ndarray], Field, bool]:
    """Ascending depths, what puts values on them, their field, and whether that is pressure."""
    vertical = axes.vertical
    if isinstance(vertical, Levels):
        formula = Field(f"the formula {vertical.formula}", "depth", "m", DEPTHS.view, DEPTHS.view)
        return DEPTHS, lambda part, x: at_depths(vertical.depths(part), x, DEPTHS), formula, False
    field = vertical

    def depths(numbers: np.ndarray) -> tuple[np.ndarray, bool]:
        levels, is_pressure = quantities.to_vertical(roles.source, field, numbers)
        return column.depth_of(levels) if is_pressure else levels, is_pressure

    if len(roles.dimensions(field)) > 1:
        variable = roles.variables[field.label]
        return (
            DEPTHS,
            lambda part, x: at_depths(depths(part(variable))[0], x, DEPTHS),
            field,
            depths(np.empty(0))[1],
        )
    depth, is_pressure = depths(field.numbers())
    order = np.argsort(depth)
    if not ((np.abs(depth) < 2e4).all() and (np.diff(depth[order]) > 0).all()):
        raise _damaged(roles)
    return depth[order], lambda _, x: x[:, order], field, is_pressure


def _damaged(roles: Roles) -> InputError:
    return InputError(
        f"{roles.source} is damaged: its depths, latitudes or longitudes repeat, or are missing "
        "or impossible."
    )
