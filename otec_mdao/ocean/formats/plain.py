"""Plain tables of depth or pressure, temperature and perhaps salinity.

ERDDAP's CSV is one, and so are the exports of CastAway's and RBR's software.
"""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import cache

import numpy as np

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.core.units import split_amount
from otec_mdao.core.variable import Variable
from otec_mdao.ocean.formats import flags
from otec_mdao.ocean.formats.casts import STATIONS
from otec_mdao.ocean.formats.fields import Field, find, role_of, split_name
from otec_mdao.ocean.formats.named_columns import HOW_TO_NAME, suggestion
from otec_mdao.ocean.formats.records import gather_samples, not_a_profile
from otec_mdao.ocean.formats.separation import are_scans, dives
from otec_mdao.ocean.position import header_position
from otec_mdao.ocean.samples import NO_TIME, Cast, Log, Samples
from otec_mdao.tables.amounts import is_like
from otec_mdao.tables.dates import elapsed_unit, read_dates
from otec_mdao.tables.table import TIME_NAMES, Column, Table

_INTAKES = ("warm_temperature", "cold_temperature")
_KINDS = {"depth": "m", "pressure": "Pa", "temperature": "K", "salinity": "g/kg"}
_FILL = re.compile(r" *-?(?:9{2,}(?:[.,]\d*)?|[\d.]+[eE]\+?\d\d) *")
_CAST_TIME = re.compile(r'(?im)^"?% *Cast time \(UTC\)"?[,;\t ]+([^,;\t\n]*)')


def is_heading(name: str) -> bool:
    """Whether a column of this name belongs in a profile or a series."""
    return name in (*_INTAKES, *TIME_NAMES, *STATIONS) or bool(role_of(split_name(name, "")[0]))


def is_series(table: Table) -> bool:
    """Whether a table is of the intakes' temperatures, and so has no depths."""
    return table.find(*_INTAKES) is not None


def from_table(table: Table) -> Samples | Table:
    """A table's samples; or the table itself, if it is of the two temperatures."""
    return table if is_series(table) else table_samples(table)


def table_samples(table: Table, kind: str = "table") -> Samples:
    """The samples of a table in the format `kind`."""
    log = Log()
    fields = table_fields(table, log)
    if _is_ruskin(fields):
        kind, fields = "RBR", _ruskin_fields(fields, log)
    temperature = find(fields, "temperature")
    vertical = find(fields, "depth") or find(fields, "pressure")
    if not (temperature and vertical):
        lack = "depth or pressure" if temperature else "temperature"
        raise not_a_profile(table.source, lack, fields, HOW_TO_NAME)
    # Argo's names have units by definition.
    is_argo = bool(table.find("platform_number", "data_mode"))
    for each in (vertical, temperature):
        if not each.units and not is_argo:
            raise table.error(
                f"the column {shorten(each.label)} needs a unit. Put it in the heading, in brackets; "
                f"or check these units and give them as {suggestion(table, is_heading)}"
            )
        if sum(other.name == each.name for other in fields) > 1:
            raise table.error(
                f"two columns are called {each.name}; keep one, or skip the other as in "
                f"{suggestion(table, is_heading)}"
            )
    levels = np.abs(vertical.numbers())
    times = _times(table, log, is_one_cast=are_scans(levels) and len(dives(levels)) == 1)
    own = Cast(position=header_position(table.preamble))
    if started := _CAST_TIME.search("\n".join(table.preamble)):
        kind, own = "CastAway", replace(own, time=_one_date(started[1]))
        times = None
    samples = gather_samples(table.source, kind, fields, times, log, own)
    if unread := flags.unowned(fields):
        log.warnings.append(
            f"{table.source}: {shorten(unread[0].label)} looks like quality flags, but not of which "
            "column, so it is not used. If they are the temperature's, call it temperature_qc."
        )
    log.warnings += table.account()
    when = table.time_columns()
    return replace(samples, climatology=[each.name for each in when] == ["month"])


def _is_ruskin(fields: list[Field]) -> bool:
    """RBR's text has no units, but a depth of 0.99 times the sea pressure shows m and dbar."""
    named = {each.name: each for each in fields if not each.units}
    if not {"time", "pressure", "sea_pressure", "depth", "temperature"} <= named.keys():
        return False
    depth, pressure = (np.nansum(named[name].numbers()) for name in ("depth", "sea_pressure"))
    return bool(0.96 * pressure < depth < 1.03 * pressure)


def _ruskin_fields(fields: list[Field], log: Log) -> list[Field]:
    """Oxygen sensors have temperatures too. The CTD's is the one beside its conductivity."""
    units = {"depth": "m", "sea_pressure": "dbar", "temperature": "degC", "conductivity": "mS/cm"}
    log.assumed.append("RBR's text has no units: m and degC are assumed.")
    names = [each.name for each in fields]
    if "conductivity" in names:
        cell = names.index("conductivity")
        beside = [
            place for place in (cell + 1, cell - 1) if names[place : place + 1] == ["temperature"]
        ]
        others = {place for place, name in enumerate(names) if beside and name == "temperature"}
        fields = [
            each for place, each in enumerate(fields) if place not in others - set(beside[:1])
        ]
    return [replace(each, units=units.get(each.name, "")) for each in fields]


def _one_date(text: str) -> np.datetime64:
    try:
        return read_dates([text.strip('" ')])[0][0]
    except InputError:
        return NO_TIME


def table_fields(table: Table, log: Log, fills: Collection[float] = ()) -> list[Field]:
    """A table's columns as fields. `fills` are the format's numbers for no data."""

    def field(column: Column) -> Field:
        name, units = split_name(column.name, column.units)

        @cache
        def numbers() -> np.ndarray:
            faults: dict[int, str] = {}
            if hemispheres := {"latitude": "NS", "longitude": "EW"}.get(role_of(name)):
                values = table.degrees(replace(column, units=units), hemispheres, faults)
                # A number out of range is a fill value.
                faults = {
                    row: why
                    for row, why in faults.items()
                    if not _FILL.fullmatch(column.cells[row])
                }
            else:
                values = table.numbers(column, faults)
            if unread := column.filled(faults):
                message = table.error(faults[unread[0]], unread[0])
                if len(unread) > len(table) / 2:
                    raise message
                log.warnings.append(
                    f"{message} {len(unread)} such cells of {shorten(name)} are left out."
                )
            return np.where(np.isin(values, list(fills)), np.nan, values)

        return Field(
            column.heading,
            name,
            units,
            numbers,
            lambda: np.array([cell[:40] for cell in column.cells]),
        )

    return [field(_in_one_unit(table, each)) for each in table.columns]


def _in_one_unit(table: Table, column: Column) -> Column:
    """A column whose units stand in its cells, or beside them, as numbers under a heading's."""
    name, units = split_name(column.name, column.units)
    if not (kind := _KINDS.get(role_of(name))):
        return column
    if not table.unit_column(column) and not any(split_amount(x)[1] for x in column.cells[:2000]):
        return column
    # Oceanographers' own units, such as ITS-90, are read with the field.
    stated = replace(column, units=units if is_like(units, kind) else "")
    typed = table.amounts(stated)
    unit = typed.unit().text
    if len(typed.units) == 1 or not is_like(unit, kind):
        return column
    values = table.quantity(stated, Variable(unit, ""), {})
    cells = [
        f"{value:.15e}" if np.isfinite(value) else cell
        for value, cell in zip(values.tolist(), column.cells, strict=True)
    ]
    return replace(column, units=unit, cells=cells)


def _times(table: Table, log: Log, is_one_cast: bool) -> np.ndarray | None:
    """The rows' times. One cast needs none, so a fault in them does not stop it."""
    columns = table.time_columns()
    if not columns:
        return None
    faults: dict[int, str] = {}
    try:
        times = table.times(faults=faults)
    except InputError:
        if not is_one_cast and len({cell.strip()[:10] for cell in columns[0].cells} - {""}) > 1:
            raise
        log.assumed.append("The cast's date could be day-first or month-first, and is not used.")
        return None
    is_stopwatch = elapsed_unit(columns[0].units) and "since" not in columns[0].units
    if is_stopwatch and len(np.unique(times)) > len(table) / 2:
        return None
    unread = [row for row in sorted(faults) if columns[0].cells[row].strip()]
    kinds = len({columns[0].cells[row] for row in unread})
    # One text for all rows, or the time of day of each scan, tells no casts apart.
    if unread and np.isnat(times).all() and (kinds == 1 or kinds > len(table) / 3):
        log.assumed.append(
            f"The column {shorten(columns[0].heading)} holds no date, and is not used."
        )
    elif unread and is_one_cast:
        log.drop("times that cannot be read", np.ones(len(unread)))
    elif unread:
        raise table.error(faults[unread[0]], unread[0])
    return times
