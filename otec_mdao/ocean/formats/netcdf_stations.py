"""Stations, floats, gliders and moorings in a netCDF file: CF's discrete sampling geometries."""

import math
import re
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.formats import netcdf_variables as values
from otec_mdao.ocean.formats.casts import PROFILE_ID
from otec_mdao.ocean.formats.fields import Field, find, role_of
from otec_mdao.ocean.formats.flags import plain_flag
from otec_mdao.ocean.formats.netcdf_roles import Roles
from otec_mdao.ocean.formats.records import gather_samples
from otec_mdao.ocean.samples import MAX_SAMPLES, NO_TIME, Cast, Log, Samples

Places = dict[str, np.ndarray]
"""Each sample's index along the dimensions that it has one on; -1 where it has none."""


def read_stations(roles: Roles) -> Samples:
    """Every variable spread over the temperature's samples, as the columns of a table would be."""
    source, measured = roles.source, roles.measured
    if math.prod(measured.shape) > MAX_SAMPLES:
        raise InputError(
            f"{source} has more than the limit of {MAX_SAMPLES:,} samples, and is not a grid of "
            "depth, latitude and longitude. Save the part that you need."
        )
    places = _places(roles)

    def fits(dimensions: tuple[str, ...]) -> bool:
        return set(dimensions) <= places.keys()

    position = [roles.find(role, fits) for role in ("latitude", "longitude")]
    chosen = {each.label for each in position if each}
    fields = [
        spread
        for each in roles.fields
        if (each.is_numeric or not role_of(each.name))
        and (each.label in chosen or not (find([each], "latitude") or find([each], "longitude")))
        and (spread := _spread(roles, each, places))
    ]
    times, climatology, clock = None, False, next(iter(roles.clocks(fits)), None)
    if clock:
        times, climatology = values.times(roles.variables[clock.label])
        times = _at_samples(times, roles.dimensions(clock), places, measured.size, NO_TIME)
        fields = [
            replace(each, name="time") if each.label == clock.label else each for each in fields
        ]
    fields += _identities(roles, fields, places, [*position, clock], clock)
    own = Cast(position=roles.stated_position())
    samples = gather_samples(source, "netCDF", fields, times, Log(), own)
    samples.casts = _with_cast_flags(roles, fields, samples.casts)
    # A glider has a position for each sample; a ship has one for each station.
    glides = roles.feature_type.startswith("trajectory") and all(
        each and roles.dimensions(each) == measured.dimensions for each in position
    )
    return replace(samples, climatology=climatology, drifting=samples.drifting or glides)


def _spread(roles: Roles, field: Field, places: Places) -> Field | None:
    variable, count = roles.variables[field.label], roles.measured.size
    dimensions = variable.dimensions
    if variable.dtype == "S1" and dimensions and dimensions[-1] not in places:
        dimensions = dimensions[:-1]
    if (
        not set(dimensions) <= places.keys()
        or not 0 < math.prod(variable.shape) <= 50 * MAX_SAMPLES
    ):
        return None
    return replace(
        field,
        numbers=cache(lambda: _at_samples(field.numbers(), dimensions, places, count, np.nan)),
        text=lambda: _at_samples(
            values.text(variable, len(dimensions)), dimensions, places, count, ""
        ),
    )


def _at_samples(
    array: np.ndarray, dimensions: tuple[str, ...], places: Places, count: int, missing: Any
) -> np.ndarray:
    index = tuple(places[each] for each in dimensions)
    found = np.broadcast_to(array[index], count)
    for each in index:
        found = np.where(each < 0, missing, found) if each.min() < 0 else found
    return found


def _identities(
    roles: Roles,
    fields: list[Field],
    places: Places,
    coordinates: list[Field | None],
    clock: Field | None,
) -> list[Field]:
    """Fields that say which profile, or which of a mooring's instruments, each sample is of."""

    def counter(name: str, number: np.ndarray) -> Field:
        return Field(name, name, "", lambda: number, lambda: number.astype("U8"), is_numeric=True)

    measured, found = roles.measured, []
    for each in fields:
        if values.attribute(roles.variables[each.label], "cf_role") == "profile_id":
            found.append(replace(each, name=PROFILE_ID))
    vertical = find(fields, "depth") or find(fields, "pressure")
    if vertical is None:
        return found
    ragged = [each for each in places if each not in measured.dimensions and places[each].max() > 0]
    is_timed = clock is not None and set(roles.dimensions(clock)) == set(measured.dimensions)
    if roles.feature_type == "timeseries" and is_timed:
        instances = ragged or measured.dimensions[:-1]
        return found + [counter("instrument", places[each]) for each in instances[:1]]
    if measured.ndim > 1:
        # All dimensions but the vertical one count profiles.
        own = [each for each in roles.dimensions(vertical) if each in measured.dimensions]
        taken = {name for each in coordinates if each for name in roles.dimensions(each)}
        down = max(
            own,
            key=lambda d: (
                d not in taken,
                bool(re.search(r"(?i)lev|dep|pres|z|obs", d)),
                own.index(d),
            ),
            default=None,
        )
        across = [
            (places[d], size)
            for d, size in zip(measured.dimensions, measured.shape, strict=True)
            if d != down
        ]
        if across:
            number = np.asarray(np.ravel_multi_index(*zip(*across, strict=True))) + 1
            found.append(counter("cast_number", number))
    elif "profile" in roles.feature_type and ragged and not found:
        found.append(counter(PROFILE_ID, places[ragged[0]] + 1))
    return found


def _with_cast_flags(roles: Roles, fields: list[Field], casts: list[Cast]) -> list[Cast]:
    """The World Ocean Database's flag of a whole cast says that it is unusual, not that it is wrong."""
    name = f"{roles.temperature.name}_wodprofileflag"
    if not (marks := next((each for each in fields if each.name == name), None)):
        return casts
    typed, words = marks.text(), marks.meanings.words if marks.meanings else {}
    flags = (plain_flag(str(typed[each.rows][0])) for each in casts)
    return [
        each
        if flag in ("", "0")
        else replace(
            each,
            warnings=(
                *each.warnings,
                f"the World Ocean Database flags the whole cast ({words.get(flag, flag)[:60]})",
            ),
        )
        for each, flag in zip(casts, flags, strict=True)
    ]


def _places(roles: Roles) -> Places:
    measured = roles.measured
    indices = np.indices(measured.shape, np.int32).reshape(measured.ndim, measured.size)
    places = dict(zip(measured.dimensions, indices, strict=True))
    links = [
        each
        for each in roles.variables.values()
        if each.ndim == 1 and values.is_numeric(each) and 0 < each.size <= MAX_SAMPLES
    ]
    for _ in range(2):  # samples belong to profiles, and profiles to stations
        for each in links:
            places |= _owners(roles, each, places)
    return places | _twins(roles, links, places) | _coordinates_apart(roles, places)


def _owners(roles: Roles, link: Any, places: Places) -> Places:
    """The dimension that a ragged array's counts or indices lead to, if `link` holds those."""
    counted, indexed = (
        values.attribute(link, f"{name}_dimension") for name in ("sample", "instance")
    )
    own = link.dimensions[0]
    if counted in places and own not in places:
        at, target = places[counted], own
        owner = np.searchsorted(np.cumsum(_counts(link)), at, "right")
    elif indexed in roles.dataset.dimensions and indexed not in places and own in places:
        at, target = places[own], indexed
        owner = np.nan_to_num(values.numbers(link), nan=-1)[at]
    else:
        return {}
    is_owned = (at >= 0) & (owner >= 0) & (owner < len(roles.dataset.dimensions[target]))
    return {target: np.where(is_owned, owner, -1).astype(np.int32)}


def _twins(roles: Roles, links: list[Any], places: Places) -> Places:
    """In the World Ocean Database each variable has samples of its own, which match cast by cast."""
    counts = {values.attribute(each, "sample_dimension"): each for each in links}
    sampled = roles.measured.dimensions[-1] if roles.measured.ndim else None
    if sampled not in counts or (casts := counts[sampled].dimensions[0]) not in places:
        return {}
    owner, sizes = places[casts], _counts(counts[sampled])
    step = places[sampled] - (np.cumsum(sizes) - sizes)[owner]
    twins = {}
    for name, link in counts.items():
        is_read = any(
            roles.find(role, lambda dimensions, name=name: dimensions == (name,))  # type: ignore[misc]
            for role in ("depth", "pressure", "salinity")
        )
        if is_read and name not in places and link.dimensions == (casts,):
            theirs = _counts(link)
            at = (np.cumsum(theirs) - theirs)[owner] + step
            matches = (owner >= 0) & (theirs == sizes)[owner]
            twins[name] = np.where(matches & (at < len(roles.dataset.dimensions[name])), at, -1)
    return twins


def _counts(link: Any) -> np.ndarray:
    return np.clip(np.nan_to_num(values.numbers(link)), 0, 2**31).astype(np.int64)


def _coordinates_apart(roles: Roles, places: Places) -> Places:
    """COARDS and OceanSITES give a position or a time dimensions of their own.

    Such a dimension has one value for the whole file, or one for each time.
    """
    sizes = {name: len(each) for name, each in roles.dataset.dimensions.items()}

    def is_placed(dimensions: tuple[str, ...]) -> bool:
        return set(dimensions) <= places.keys()

    clocks = roles.clocks(is_placed)
    timed = {sizes[d]: d for each in clocks[:1] for d in roles.dimensions(each)[:1]}

    def is_apart(dimensions: tuple[str, ...]) -> bool:
        return (
            len(dimensions) == 1
            and not is_placed(dimensions)
            and sizes[dimensions[0]] in (1, *timed)
        )

    apart = [] if clocks else roles.clocks(is_apart)[:1]
    for role in ("latitude", "longitude"):
        if not roles.find(role, is_placed) and (found := roles.find(role, is_apart)):
            apart += [found, *roles.flags_of(found, is_apart)]
    apart += [each for each in roles.fields if each.name == "position_qc"]
    return {
        name: places[timed[sizes[name]]]
        if sizes[name] > 1
        else np.zeros(roles.measured.size, np.int8)
        for each in apart
        if is_apart(roles.dimensions(each))
        for name in roles.dimensions(each)
    }
