"""From fields of equal length, as tables and netCDF stations have them, to samples and casts."""

from dataclasses import replace

import numpy as np

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean.formats import flags
from otec_mdao.ocean.formats.argo import by_data_mode
from otec_mdao.ocean.formats.casts import find_casts, is_bad
from otec_mdao.ocean.formats.fields import (
    Field,
    find,
    temperature_kind,
    to_kelvin,
    to_practical_salinity,
    to_vertical,
)
from otec_mdao.ocean.samples import NO_TIME, Cast, Log, Samples

FORMATS = (
    "Ocean files are WHP-Exchange, Sea-Bird .cnv, Argo, ERDDAP, CF netCDF, World Ocean Atlas, ODV, "
    "XBT, or a table with the columns depth [m] and temperature [degC]."
)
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
        fields = by_data_mode(source, fields, log)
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
        times = np.where(is_bad(fields, "juld_qc", "time_qc"), NO_TIME, times)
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
