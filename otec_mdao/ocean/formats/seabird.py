"""Sea-Bird converted data (.cnv), binned or raw."""

import re

import gsw
import numpy as np

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean import screening
from otec_mdao.ocean.formats.fields import Field, temperature_kind, to_kelvin, to_vertical
from otec_mdao.ocean.formats.records import describe
from otec_mdao.ocean.position import header_position, is_known
from otec_mdao.ocean.samples import Cast, Log, Samples
from otec_mdao.tables.dates import read_dates
from otec_mdao.tables.numbers import read_numbers
from otec_mdao.tables.rows import check_size, split_heading

_WIDTH = 11
"""Every column is this wide, and a long number touches the one before it."""
_MILLISIEMENS_PER_CM = {"S/m": 10.0, "mS/cm": 1.0, "uS/cm": 1e-3}


def recognises(head: str) -> bool:
    """Whether a file that starts like this is in this format."""
    return bool(re.search(r"(?im)^\* ?Sea-?Bird|^# name \d+ = ", head))


def read(text: str, source: str) -> Samples:
    """The file's samples, from the sensor pair with the fewer faults."""
    header, *body = re.split(r"(?im)^\*END\*.*\n?", text, maxsplit=1)
    said = {key.lower(): value.strip() for key, value in re.findall(r"(?m)^# (\w+) = (.*)", header)}
    names = re.findall(r"(?im)^# name \d+ = ([^:\n]*):?(.*)", header)
    if not body:
        raise InputError(
            f"{source} is truncated: its header has no *END* line. Fetch the whole file."
        )
    if not names or said.get("file_type", "").lower() == "binary":
        raise InputError(
            f"{source} is raw or binary Sea-Bird data. Convert it to ASCII .cnv with SBE Data Processing."
        )
    fields, log = _fields(source, names, header.count("\n") + 2, body[0], said), Log()

    def named(pattern: str) -> list[Field]:
        return [each for each in fields if re.fullmatch(pattern, each.name)]

    verticals = named(r"pressure(?!_temp)\w*") + named(r"depth(_salt\w*)?")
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
    pair = "_2" * sensor.name.endswith("_2")
    salt, salinity = None, None
    if found := named(rf"salinity(_practical)?{pair}") or named(r"salinity(_practical)?(_2)?"):
        salt, salinity = found[0], found[0].numbers()
    elif (found := named(f"conductivity{pair}")) and found[0].units in _MILLISIEMENS_PER_CM:
        salt, conductivity = found[0], found[0].numbers() * _MILLISIEMENS_PER_CM[found[0].units]
        with np.errstate(all="ignore"):
            salinity = gsw.SP_from_C(conductivity, temperature - ZERO_CELSIUS, levels)
    log.used.append(describe(verticals[0], sensor, salt))
    position = header_position(each for each in header.split("\n") if each.startswith("*"))
    if not is_known(position) and named("latitude") and named("longitude"):
        north, east = (float(named(name)[0].numbers()[0]) for name in ("latitude", "longitude"))
        position = (north, east) if abs(north) <= 90 and abs(east) <= 360 else position
    time = read_dates([said.get("start_time", "").partition("[")[0]], "mm/dd")[0][0]
    casts = [Cast(position=position, time=time)]
    salinity = None if salinity is None else np.where(flagged, np.nan, salinity)
    kind = temperature_kind(sensor)
    return Samples(
        "Sea-Bird cnv", levels, temperature, salinity, casts, log, is_pressure, kind, flagged
    )


def _fields(
    source: str, names: list[tuple[str, str]], first_line: int, body: str, said: dict[str, str]
) -> list[Field]:
    check_size(source, body.count("\n"), len(names))
    cells: list[str] = []
    for number, line in enumerate(body.split("\n"), first_line):
        row = line.split()
        if row and len(row) != len(names):
            if len(line.rstrip()) != _WIDTH * len(names):
                raise InputError(
                    f"{source}:{number}: the row has {len(row)} values and the header names "
                    f"{len(names)}: the file is truncated or damaged. Fetch the whole file."
                )
            row = [line[start : start + _WIDTH] for start in range(0, _WIDTH * len(names), _WIDTH)]
        cells += row
    count, promised = len(cells) // len(names), read_numbers([said.get("nvalues", "")])[0][0]
    if count < promised or not count:
        raise InputError(
            f"{source} is truncated: it has {count} rows, and its header says "
            f"{shorten(said.get('nvalues', 'nothing'))}. Fetch the whole file."
        )
    bad_flag = read_numbers([said.get("bad_flag", "-9.990e-29")])[0][0]

    def field(place: int, short: str, description: str) -> Field:
        def numbers() -> np.ndarray:
            values = read_numbers(cells[place :: len(names)])[0]
            return np.where(values == bad_flag, np.nan, values)

        name, units = split_heading(re.sub(r"(?<=\]).*", "", description).strip() or short)
        return Field(
            short.strip(), name, units, numbers, lambda: np.array(cells[place :: len(names)])
        )

    return [field(place, *name) for place, name in enumerate(names)]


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
