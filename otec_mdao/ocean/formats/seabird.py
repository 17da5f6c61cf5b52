"""Sea-Bird converted data: casts (.cnv), binned or raw, and bottles (.ros and .btl)."""

import re
from dataclasses import replace

import numpy as np

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean import screening
from otec_mdao.ocean.formats.fields import (
    Field,
    salinity_from,
    temperature_kind,
    to_kelvin,
    to_vertical,
)
from otec_mdao.ocean.formats.records import check_row_count, describe, truncated
from otec_mdao.ocean.formats.separation import dives
from otec_mdao.ocean.geodesy import is_known
from otec_mdao.ocean.position import header_position
from otec_mdao.ocean.samples import Cast, Log, Samples
from otec_mdao.tables.dates import read_dates
from otec_mdao.tables.numbers import read_numbers
from otec_mdao.tables.rows import check_size, split_heading

_WIDTH = 11
"""Every column is this wide, and a long number or name touches the one before it."""
_BOTTLE_HEADINGS = re.compile(r"(?im)^[ \t]*Bottle(?:[ \t]+Bottle)?[ \t]+Date\b(.*)")
_BOTTLE_MEANS = re.compile(r"(?i)[a-z]{3}\s+\d\d?\s+\d{4}(.*)\(avg\)\s*$")
# Descriptions have changed over the years, and bottle files have none, but these codes have not.
_CODES = (
    (r"pr(?:d|s|50)?(?P<unit>[me])?", "pressure"),
    (r"deps(?P<unit>[mf])?", "depth"),
    (r"t(?:0|(?P<second>1)|v2|49|nc)(?P<scale>90|68)(?P<unit>[cf])?m?", "temperature"),
    (r"potemp(?:0|(?P<second>1))(?P<scale>90|68)(?P<unit>[cf])?", "potential_temperature"),
    (r"sal(?:00|(?P<second>11))", "salinity"),
    (r"c(?:ond)?(?:[0_]|(?P<second>1))(?P<unit>s/m|ms/cm|us/cm)", "conductivity"),
)
_UNITS = {
    "pressure": {"": "db", "m": "db", "e": "psi"},
    "depth": {"": "m", "m": "m", "f": "ft"},
}

Columns = tuple[list[tuple[str, str]], list[str]]
"""Each column's code and description, and all the cells, row by row."""


def recognises(head: str) -> bool:
    """Whether a file that starts like this is in this format."""
    return bool(re.search(r"(?im)^\* ?Sea-?Bird|^# name \d+ = ", head))


def read(text: str, source: str) -> Samples:
    """The file's samples, from the sensor pair with the fewer faults."""
    bottles = _BOTTLE_HEADINGS.search(text)
    header, *body = (
        (text[: bottles.start()], text[bottles.end() :])
        if bottles
        else re.split(r"(?im)^\*END\*.*\n?", text, maxsplit=1)
    )
    metadata = {
        key.lower(): value.strip() for key, value in re.findall(r"(?m)^# (\w+) = (.*)", header)
    }
    if not body:
        raise truncated(source, "its header has no *END* line")
    if bottles:
        names, cells = _bottle_columns(source, bottles[1], header.count("\n") + 1, body[0])
    else:
        names, cells = _scan_columns(source, header, body[0], metadata)
    bad_flag = read_numbers([metadata.get("bad_flag", "-9.990e-29")])[0][0]
    fields = [
        _field(*name, cells[place :: len(names)], bad_flag) for place, name in enumerate(names)
    ]
    cast = _cast(header, metadata, fields)
    samples = _samples(source, fields, is_known(cast.position))
    if bottles:
        # Bottles may be fired in any order, and are no downcast.
        rows = [np.argsort(samples.vertical, kind="stable")]
        samples.format = "Sea-Bird bottles"
    else:
        rows = dives(samples.vertical)
    return replace(samples, casts=[replace(cast, rows=each) for each in rows])


def _samples(source: str, fields: list[Field], is_placed: bool) -> Samples:
    def named(pattern: str) -> list[Field]:
        return [each for each in fields if re.fullmatch(pattern, each.name)]

    log = Log()
    pressures, depths = named(r"pressure(?!_temp)\w*"), named(r"depth(_salt\w*)?")
    # Pressure is what was measured, but it takes a latitude to turn it into depth.
    verticals = pressures + depths if is_placed else depths + pressures
    sensors = named(r"temperature(_2)?") or named(r"potential_temperature(_2)?")
    if not verticals or not sensors:
        lack = "temperature" if verticals else "pressure or depth"
        raise InputError(f"{source} has no column of {lack}. Convert it again with one.")
    levels, is_pressure = to_vertical(source, verticals[0], verticals[0].numbers())
    flagged = (
        np.isnan(marks[0].numbers()) if (marks := named("flag")) else np.zeros(len(levels), bool)
    )
    log.drop("scans flagged bad", flagged)
    sensor, temperature = _better_sensor(source, sensors, np.where(flagged, np.nan, levels), log)
    pair = "_2" if sensor.name.endswith("_2") else ""
    salt, salinity = None, None
    if found := named(rf"salinity(_practical)?{pair}") or named(r"salinity(_practical)?(_2)?"):
        salt, salinity = found[0], found[0].numbers()
    elif found := named(f"conductivity{pair}"):
        salinity = salinity_from(found[0], temperature, levels)
        salt = None if salinity is None else found[0]
    log.used.append(describe(verticals[0], sensor, salt))
    salinity = None if salinity is None else np.where(flagged, np.nan, salinity)
    kind = temperature_kind(sensor)
    return Samples(
        "Sea-Bird cnv", levels, temperature, salinity, [], log, is_pressure, kind, flagged
    )


def _cast(header: str, metadata: dict[str, str], fields: list[Field]) -> Cast:
    lines = [each for each in header.split("\n") if each.startswith("*")]
    # The ship's receiver outranks what the operator typed.
    position = header_position(each for each in lines if "nmea" in each.lower())
    position = position if is_known(position) else header_position(lines)
    logged = [each for name in ("latitude", "longitude") for each in fields if each.name == name]
    if not is_known(position) and len(logged) == 2:
        north, east = (float(each.numbers()[0]) for each in logged)
        is_fix = abs(north) <= 90 and abs(east) <= 360 and bool(north or east)
        position = (north, east) if is_fix else position
    time = read_dates([metadata.get("start_time", "").partition("[")[0]], "mm/dd")[0][0]
    return Cast(position=position, time=time)


def _scan_columns(source: str, header: str, body: str, metadata: dict[str, str]) -> Columns:
    names = re.findall(r"(?im)^# name \d+ = ([^:\n]*):?(.*)", header)
    if not names or metadata.get("file_type", "").lower() == "binary":
        raise InputError(
            f"{source} is raw or binary Sea-Bird data. Convert it to ASCII .cnv with SBE Data Processing."
        )
    check_size(source, body.count("\n"), len(names))
    cells: list[str] = []
    for number, line in enumerate(body.split("\n"), header.count("\n") + 2):
        cells += _row(source, number, line, len(names))
    check_row_count(source, len(cells) // len(names), metadata.get("nvalues", ""))
    return names, cells


def _bottle_columns(source: str, headings: str, first_line: int, body: str) -> Columns:
    """Each bottle has a row of means, and below it rows of their spread."""
    codes = _words(headings)
    check_size(source, body.count("\n"), len(codes))
    cells: list[str] = []
    for number, line in enumerate(body.split("\n"), first_line):
        if "(avg)" in line.lower() and (means := _BOTTLE_MEANS.search(line[:20_000])):
            cells += _row(source, number, means[1], len(codes))
    if not cells or not body.rstrip().endswith(")"):
        raise truncated(source, "it ends within a bottle")
    return [(code, "") for code in codes], cells


def _row(source: str, number: int, line: str, count: int) -> list[str]:
    row = line.split()
    if row and len(row) != count and len(row := _words(line)) != count:
        raise InputError(
            f"{source}:{number}: the row has {len(row)} values and the header names {count}: "
            "the file is truncated or damaged. Fetch the whole file."
        )
    return row


def _words(line: str) -> list[str]:
    """A line's cells, where those that fill their column have run together."""
    return [
        word[max(end - _WIDTH, 0) : end]
        for word in line.split()
        for end in range(len(word), 0, -_WIDTH)[::-1]
    ]


def _field(code: str, description: str, cells: list[str], bad_flag: float) -> Field:
    def numbers() -> np.ndarray:
        values = read_numbers(cells)[0]
        return np.where(values == bad_flag, np.nan, values)

    name, units = split_heading(re.sub(r"(?<=\]).*", "", description).strip() or code)
    for pattern, quantity in _CODES:
        if match := re.fullmatch(pattern, code.strip().lower()):
            parts = match.groupdict("")
            name, unit = f"{quantity}_2" if parts.get("second") else quantity, parts.get("unit", "")
            if "scale" in parts:
                units = units or f"deg {unit or 'c'}"
                units = f"IPTS-68, {units}" if parts["scale"] == "68" else units
            else:
                units = units or _UNITS.get(quantity, {}).get(unit, unit)
    return Field(code.strip(), name, units, numbers, lambda: np.array(cells))


def _better_sensor(
    source: str, sensors: list[Field], levels: np.ndarray, log: Log
) -> tuple[Field, np.ndarray]:
    rows = np.flatnonzero(screening.within(levels, (0, screening.DEEPEST)))
    rows = rows[screening.downcast(levels[rows])]
    rows = rows[np.argsort(levels[rows], kind="stable")]
    sensors = list({each.name: each for each in reversed(sensors)}.values())
    sensors.sort(key=lambda each: each.name)
    readings = [to_kelvin(source, each)(each.numbers()) for each in sensors]
    faults = [np.count_nonzero(screening.faulty(levels[rows], each[rows])) for each in readings]
    labels = [shorten(each.label) for each in sensors]
    if len(sensors) > 1 and faults[0] > faults[1] + 2:
        log.warnings.append(
            f"{source}: the primary sensor {labels[0]} fails ({faults[0]} implausible samples), "
            f"so the secondary pair, {labels[1]}, is used."
        )
        return sensors[1], readings[1]
    apart = np.abs(readings[0] - readings[-1])[rows][levels[rows] > 500]
    if np.count_nonzero(apart > 0.1) > 10 and faults[-1] <= faults[0]:
        log.warnings.append(
            f"{source}: below 500 m the two temperature sensors differ by up to {np.nanmax(apart):.2g} K. "
            f"The primary, {labels[0]}, is used."
        )
    return sensors[0], readings[0]
