"""Which rows of a file belong to one cast, and where and when it was taken."""

from collections.abc import Mapping

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.formats import flags
from otec_mdao.ocean.formats.fields import Field, find
from otec_mdao.ocean.formats.separation import by_time_and_place, dives, fill_down, group_rows
from otec_mdao.ocean.geodesy import distance, wrap
from otec_mdao.ocean.samples import MAX_CASTS, NO_TIME, Cast

PROFILE_ID = "cf_profile_id"
"""The name given to the variable whose `cf_role` is `profile_id`."""
STATIONS = (
    "station",
    "stnnbr",
    "station_id",
    "station_name",
    "station_number",
    "sdn_station",
    "stn",
    "sta",
    "site",
    "location",
)
CASTS = (
    "profile",
    "profile_id",
    "cast",
    "castno",
    "cast_number",
    "cycle_number",
    "cycle",
    "profile_number",
    "profile_index",
    "dive_number",
    "dive",
    PROFILE_ID,
)
CRUISES = ("expocode", "cruise", "sdn_cruise", "platform_number", "direction")
_SENSORS = ("instrument", "instrument_id", "sensor", "logger", "serial_number", "nominal_depth")
_LONGEST = np.timedelta64(3, "D")
_WIDEST = 50e3
"""Samples further apart than these, in time or in metres, are hardly one profile."""


def find_casts(
    source: str,
    fields: Mapping[str, Field],
    listed: list[Field],
    times: np.ndarray | None,
    levels: np.ndarray,
    own: Cast,
    is_argo: bool,
) -> list[Cast]:
    """The casts, in the order in which they start. `own` gives what the rows do not."""
    count = len(levels)
    named = {name: _keys(fields[name]) for name in (*STATIONS, *CASTS, *CRUISES) if name in fields}
    north, east = _positions(fields, listed, own, count)
    if times is None:
        times = np.full(count, own.time)
    else:
        times = np.where(
            _is_bad(fields, [fields.get("time")], "juld_qc", "time_qc"), NO_TIME, times
        )
    group = group_rows(list(named.values()), count)
    # The shallow and the deep bottles of one WOCE station make one profile.
    is_station = "stnnbr" in named
    if not is_station:
        sensors = next((_keys(fields[name]) for name in _SENSORS if name in fields), None)
        group = by_time_and_place(group, levels, times, (north, east), sensors)
    if group.max() >= MAX_CASTS:
        raise InputError(
            f"{source} has more than the limit of {MAX_CASTS:,} profiles. Save a shorter span, "
            "or means over longer steps."
        )
    order = np.argsort(group, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(group[order])) + 1)
    if not is_station:
        groups = [rows[each] for rows in groups for each in dives(levels[rows])]
    naming = ("cycle_number", *STATIONS, *CASTS) if is_argo else (*STATIONS, *CASTS)
    labels = next((named[name] for name in naming if name in named), None)
    casts = []
    for rows in sorted(groups, key=lambda rows: rows[0]):
        placed = rows[np.argmin(np.isnan(north[rows] + east[rows]))]
        dated = rows[np.argmin(np.isnat(times[rows]))]
        label = own.station if labels is None else _label(labels[rows[0]])
        if "direction" in named and named["direction"][rows[0]] == "D":
            label += "D"
        position = float(north[placed]), float(east[placed])
        warnings = own.warnings + _too_wide(times[rows], position, north[rows], east[rows])
        casts.append(Cast(rows, position, times[dated], label, warnings))
    return casts


def _keys(field: Field) -> np.ndarray:
    """People, and ODV, name a station on its first row only."""
    if field.is_numeric:
        return fill_down(numbers := field.numbers(), np.isnan(numbers))
    return fill_down(names := np.char.strip(field.text()), names == "")


def _label(key: np.generic) -> str:
    return key if isinstance(key, str) else f"{key:.10g}".replace("nan", "")


def _positions(
    fields: Mapping[str, Field], listed: list[Field], own: Cast, count: int
) -> tuple[np.ndarray, np.ndarray]:
    found = [find(listed, role) for role in ("latitude", "longitude")]
    north, east = (
        each.numbers() if each else np.full(count, known)
        for each, known in zip(found, own.position, strict=True)
    )
    lost = _is_bad(fields, found, "position_qc") | (np.abs(north) > 90) | (np.abs(east) > 720)
    return np.where(lost, np.nan, north), wrap(np.where(lost, np.nan, east))


def _is_bad(
    fields: Mapping[str, Field], owners: list[Field | None], *names: str
) -> np.ndarray | np.bool_:
    """Where a position's or a time's flag rejects it. An estimated one will do."""
    marks = {name: fields[name] for name in names if name in fields}
    marks |= {each.name: each for one in owners if one for each in flags.flag_fields(fields, one)}
    scheme = flags.UNSTATED | set("578")
    return np.any([flags.rejected(each, scheme, estimates=True) for each in marks.values()], axis=0)


def _too_wide(
    times: np.ndarray, position: tuple[float, float], north: np.ndarray, east: np.ndarray
) -> tuple[str, ...]:
    advice = "but nothing in the file tells profiles apart, so they are read as one"
    if (span := np.fmax.reduce(times) - np.fmin.reduce(times)) > _LONGEST:
        return (f"its samples span {span / np.timedelta64(1, 'D'):.0f} days, {advice}",)
    # A section may give one coordinate only.
    north, east = (np.zeros(len(x)) if np.isnan(x).all() else x for x in (north, east))
    position = (np.nan_to_num(position[0]), np.nan_to_num(position[1]))
    moves = (north != north[0]).any() or (east != east[0]).any()
    if moves and (far := np.fmax.reduce(distance(position, north, east))) > _WIDEST:
        return (f"its samples lie up to {far / 1e3:,.0f} km apart, {advice}",)
    return ()
