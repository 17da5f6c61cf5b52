"""From fields of equal length, as tables and netCDF stations have them, to samples and casts."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean.formats import flags
from otec_mdao.ocean.formats.fields import (
    Field,
    find,
    temperature_kind,
    to_kelvin,
    to_practical_salinity,
    to_vertical,
)
from otec_mdao.ocean.position import wrap
from otec_mdao.ocean.samples import MAX_CASTS, NO_TIME, Cast, Log, Samples

FORMATS = (
    "Ocean files are WHP-Exchange, Sea-Bird .cnv, Argo, ERDDAP, CF netCDF, World Ocean Atlas, ODV, "
    "XBT, or a table with the columns depth [m] and temperature [degC]."
)
STATIONS = (
    "station",
    "stnnbr",
    "station_id",
    "station_name",
    "station_number",
    "stn",
    "sta",
    "site",
    "location",
)
CASTS = ("profile", "profile_id", "cast", "castno", "cast_number", "cycle_number", "cycle")
_CRUISES = ("expocode", "cruise", "platform_number", "direction")
_ROW_FLAGS = ("flag", "qc", "qf", "quality", "qc_flag", "quality_flag")


def gather_samples(
    source: str, kind: str, listed: list[Field], times: np.ndarray | None, log: Log, own: Cast
) -> Samples:
    """The samples of a file in the format `kind`. `own` says what its header says of them all."""
    fields = {each.name: each for each in reversed(listed)}
    scheme = flags.UNSTATED
    is_argo = bool({"data_mode", "temp_adjusted", "platform_number"} & fields.keys()) and bool(
        {"temp", "temp_adjusted"} & fields.keys()
    )
    temperature, vertical = find(listed, "temperature"), _vertical(listed)
    if temperature is None or vertical is None:
        lack = "temperature" if temperature is None else "depth or pressure"
        names = ", ".join(shorten(each.label, 24) for each in listed[:10])
        raise InputError(
            f"{source} is not an ocean profile: it has no {lack} (it has: {names or 'nothing'}). {FORMATS}"
        )
    if is_argo:
        scheme, kind = flags.ARGO, f"Argo, {kind}"
        fields = _argo_fields(source, fields, log)
    salinity = find(listed, "salinity")
    temperature, vertical, salinity = (
        each and fields.get(each.name.removesuffix("_adjusted"), each) if is_argo else each
        for each in (temperature, vertical, salinity)
    )
    assert temperature and vertical
    values = to_kelvin(source, temperature)(temperature.numbers())
    levels, is_pressure = to_vertical(source, vertical, vertical.numbers())
    log.used.append(describe(vertical, temperature, salinity))
    log.assumed += unit_assumptions(vertical, temperature, is_pressure)
    marks = [flags.flag_field(fields, each.name) for each in (temperature, vertical)]
    marks += [fields.get(name) for name in _ROW_FLAGS]
    flagged = np.zeros(len(values), bool)
    for each in filter(None, marks):
        flagged |= flags.rejected(each, scheme)
        log.used.append(f"the flags in {shorten(each.label)}")
    flagged &= ~np.isnan(values)
    log.drop("temperatures flagged bad", flagged)
    salt = None
    if salinity:
        salt = to_practical_salinity(salinity, salinity.numbers())
        bad = flags.rejected(flags.flag_field(fields, salinity.name), scheme) & ~np.isnan(salt)
        log.drop("salinities flagged bad", bad)
        salt = np.where(bad, np.nan, salt)
    if times is not None:
        times = np.where(_is_bad(fields, "juld_qc", "time_qc"), NO_TIME, times)
    casts = _casts(source, fields, listed, times, levels, own, is_argo)
    if is_argo and "vertical_sampling_scheme" in fields:
        schemes = fields["vertical_sampling_scheme"].text()
        extra = [
            str(schemes[each.rows[0]]).lower().startswith(("near", "sec", "bounce"))
            for each in casts
        ]
        if not all(extra):
            log.drop("near-surface or secondary profiles", extra)
            casts = [each for each, drop in zip(casts, extra, strict=True) if not drop]
    samples = Samples(
        kind, levels, values, salt, casts, log, is_pressure, temperature_kind(temperature)
    )
    return replace(samples, flagged=flagged, drifting=is_argo)


def describe(vertical: Field, temperature: Field, salinity: Field | None) -> str:
    """Which fields are read."""
    salt = f", and salinity from {shorten(salinity.label)}" if salinity else ""
    return (
        f"depth from {shorten(vertical.label)}, {temperature_kind(temperature)} temperature from "
        f"{shorten(temperature.label)}{salt}"
    )


def unit_assumptions(vertical: Field, temperature: Field, is_pressure: bool) -> list[str]:
    """What is assumed of fields that state no units."""
    units = ((vertical, "dbar" if is_pressure else "m"), (temperature, "degC (or K, if over 200)"))
    return [
        f"{shorten(each.label)} has no units: {unit} is assumed."
        for each, unit in units
        if not each.units
    ]


def _vertical(listed: list[Field]) -> Field | None:
    depth, pressure = find(listed, "depth"), find(listed, "pressure")
    if depth and pressure:
        # Beside pressure, a depth that hardly varies is the seabed's.
        counts = [len(np.unique(each.numbers())) for each in (depth, pressure)]
        return depth if 2 * counts[0] > counts[1] else pressure
    return depth or pressure


def _argo_fields(source: str, fields: dict[str, Field], log: Log) -> dict[str, Field]:
    """Adjusted values in modes A and D, and raw ones in mode R, under the raw names."""
    if "data_mode" in fields:
        adjusted = np.isin(np.char.upper(np.char.strip(fields["data_mode"].text())), ("A", "D"))
    elif "temp_adjusted" in fields:
        keys = [fields[name].text() for name in (*_CRUISES, *CASTS) if name in fields]
        present = ~np.isnan(fields["temp_adjusted"].numbers())
        group = _group(keys, len(present))
        adjusted = np.bincount(group, present)[group] > 0
    else:
        return fields
    if adjusted.any() and "temp_adjusted" not in fields:
        log.warnings.append(
            f"{source} lacks the adjusted variables of its modes A and D: raw ones are used."
        )
    elif adjusted.any():
        log.used.append("adjusted values in data modes A and D, and raw ones in mode R")

    def merge(raw: Field | None, better: Field, name: str) -> Field:
        first = raw or better
        return replace(
            first,
            name=name,
            numbers=lambda: np.where(adjusted, better.numbers(), first.numbers()),
            text=lambda: np.where(adjusted, better.text(), first.text()),
        )

    merged = dict(fields)
    for stem in ("pres", "temp", "psal"):
        for end in ("", "_qc"):
            if better := fields.get(f"{stem}_adjusted{end}"):
                merged[stem + end] = merge(fields.get(stem + end), better, stem + end)
    return merged


def _is_bad(fields: Mapping[str, Field], *names: str) -> np.ndarray | np.bool_:
    """Where a position's or a time's flag rejects it. An estimated one will do."""
    marks = next((fields[name] for name in names if name in fields), None)
    return flags.rejected(marks and replace(marks, good_flags=None), flags.UNSTATED | set("578"))


def _group(keys: list[np.ndarray], count: int) -> np.ndarray:
    """A number for each row, the same where all the keys are."""
    group = np.zeros(count, np.int64)
    for key in keys:
        codes = np.unique(key, return_inverse=True)[1]
        group = np.unique(group * (codes.max() + 1) + codes, return_inverse=True)[1]
    return group


def _casts(
    source: str,
    fields: Mapping[str, Field],
    listed: list[Field],
    times: np.ndarray | None,
    levels: np.ndarray,
    own: Cast,
    is_argo: bool,
) -> list[Cast]:
    count = len(levels)
    named = {
        name: np.char.strip(fields[name].text())
        for name in (*STATIONS, *CASTS, *_CRUISES)
        if name in fields
    }
    for name, values in named.items():
        # People, and ODV, name a station on its first row only.
        named[name] = values[np.maximum.accumulate(np.where(values != "", np.arange(count), 0))]
    north, east = (
        each.numbers() if (each := find(listed, role)) else np.full(count, known)
        for role, known in zip(("latitude", "longitude"), own.position, strict=True)
    )
    lost = _is_bad(fields, "position_qc") | (np.abs(north) > 90) | (np.abs(east) > 720)
    north, east = np.where(lost, np.nan, north), wrap(np.where(lost, np.nan, east))
    times = np.full(count, own.time) if times is None else times
    keys = list(named.values())
    group = _group(keys, count)
    # Times and positions tell casts apart, unless they change from sample to sample of one cast,
    # or are those of the shallow and the deep bottles of one station.
    for more in [] if "stnnbr" in named else ([times, north, east], [north, east], [times]):
        if not np.isnan(more[0]).all():
            finer = _group([group, *map(_fill_down, more)], count)
            extent = np.zeros((2, finer.max() + 1)) + np.array([[np.inf], [-np.inf]])
            np.fmin.at(extent[0], finer, levels)
            np.fmax.at(extent[1], finer, levels)
            spans = (extent[1] - extent[0])[extent[1] >= extent[0]]
            if len(spans) and np.median(spans) > 0.1 * (extent[1].max() - extent[0].min()):
                group = finer
                break
    if group.max() >= MAX_CASTS:
        raise InputError(f"{source} has more than the limit of {MAX_CASTS:,} profiles.")
    order = np.argsort(group, kind="stable")
    labels = next(
        (named[name] for name in ("cycle_number",) * is_argo + STATIONS + CASTS if name in named),
        None,
    )
    casts = []
    for rows in sorted(
        np.split(order, np.flatnonzero(np.diff(group[order])) + 1), key=lambda rows: rows[0]
    ):
        placed, dated = (
            rows[np.argmin(np.isnan(north[rows]))],
            rows[np.argmin(np.isnat(times[rows]))],
        )
        label = own.station if labels is None else str(labels[rows[0]])
        descending = "direction" in named and named["direction"][rows[0]] == "D"
        position = float(north[placed]), float(east[placed])
        casts.append(Cast(rows, position, times[dated], label + "D" * bool(descending)))
    return casts


def _fill_down(values: np.ndarray) -> np.ndarray:
    return values[np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))]
