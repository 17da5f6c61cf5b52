"""From fields of equal length, as tables and netCDF stations have them, to samples and casts."""

from dataclasses import replace

import numpy as np

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean.formats import flags
from otec_mdao.ocean.formats.argo import by_data_mode
from otec_mdao.ocean.formats.casts import find_casts
from otec_mdao.ocean.formats.fields import (
    Field,
    find,
    salinity_from,
    temperature_kind,
    to_kelvin,
    to_practical_salinity,
    to_vertical,
)
from otec_mdao.ocean.samples import Cast, Log, Samples
from otec_mdao.tables.numbers import read_numbers

FORMATS = (
    "Ocean files are CF netCDF, Argo, ERDDAP, WHP-Exchange, WOCE, World Ocean Atlas or Database, ODV, "
    "Sea-Bird, Valeport, CastAway, RBR, XBT, or a table with the columns depth [m] and "
    "temperature [degC]."
)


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
        raise not_a_profile(source, lack, listed)
    if is_argo:
        scheme, kind = flags.ARGO, f"Argo, {kind}"
        fields = by_data_mode(source, fields, log)
    salinity = find(listed, "salinity")
    temperature, vertical, salinity = (
        each and fields.get(each.name.removesuffix("_adjusted"), each) if is_argo else each
        for each in (temperature, vertical, salinity)
    )
    assert temperature and vertical
    values = to_kelvin(source, temperature)(temperature.numbers())
    levels, is_pressure = to_vertical(source, vertical, vertical.numbers())
    salt = to_practical_salinity(source, salinity, log)(salinity.numbers()) if salinity else None
    if salinity is None and (conductivity := find(listed, "conductivity")):
        salt = salinity_from(conductivity, values, levels)
        salinity = None if salt is None else conductivity
    log.used.append(describe(vertical, temperature, salinity))
    log.assumed += unit_assumptions(vertical, temperature, is_pressure)
    marks = [(each, False) for each in flags.flag_fields(fields, temperature)]
    marks += [(each, not is_argo) for each in flags.flag_fields(fields, vertical)]
    marks += [(fields[name], False) for name in flags.OF_THE_ROW if name in fields]
    flagged = np.zeros(len(values), bool)
    for each, estimates in marks:
        flagged |= flags.rejected(each, scheme, estimates)
        log.used.append(f"the flags in {shorten(each.label)}")
    flagged &= ~np.isnan(values)
    log.drop("temperatures flagged bad", flagged)
    if salinity and salt is not None:
        for each in flags.flag_fields(fields, salinity):
            bad = flags.rejected(each, scheme) & ~np.isnan(salt)
            log.drop("salinities flagged bad", bad)
            salt = np.where(bad, np.nan, salt)
    if is_pressure and not is_argo and _starts_in_air(levels):
        log.warnings.append(
            f"{source}: {shorten(vertical.label)} starts at one atmosphere, and is taken as sea "
            "pressure. If it includes the air's, every depth is 10 m too great: call it "
            "'absolute pressure', in the file or with site.columns."
        )
    casts = find_casts(source, fields, listed, times, levels, own, is_argo)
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


def not_a_profile(source: str, lack: str, fields: list[Field], advice: str = "") -> InputError:
    """The error for a file that lacks a quantity."""
    names = ", ".join(shorten(each.label, 24) for each in fields[:10]) or "nothing"
    return InputError(
        f"{source} is not an ocean profile: it has no {lack} (it has: {names}). {FORMATS} {advice}".strip()
    )


def truncated(source: str, evidence: str) -> InputError:
    """The error for a file that was cut short."""
    return InputError(f"{source} is truncated: {evidence}. Fetch the whole file.")


def check_row_count(source: str, count: int, stated: str) -> None:
    """Refuse a file with no rows, or with fewer than its header has `stated`, if it does."""
    if count < read_numbers([stated])[0][0] or not count:
        raise truncated(
            source, f"it has {count} rows, and its header says {shorten(stated) or 'nothing'}"
        )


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


def _starts_in_air(decibars: np.ndarray) -> bool:
    """Whether the least pressure is the air's: to its standard value, or for several samples."""
    least = np.fmin.reduce(np.where(decibars > -5, decibars, np.nan))
    if not 9.7 < least < 10.5 or least == 10:
        return False
    return bool(abs(least - 10.13) < 0.01 or np.count_nonzero(np.abs(decibars - least) < 0.05) >= 5)


def _vertical(listed: list[Field]) -> Field | None:
    depth, pressure = find(listed, "depth"), find(listed, "pressure")
    if depth and pressure:
        # Beside pressure, a depth that hardly varies is the seabed's.
        counts = [len(np.unique(each.numbers())) for each in (depth, pressure)]
        return depth if 2 * counts[0] > counts[1] else pressure
    return depth or pressure
