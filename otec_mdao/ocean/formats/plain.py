"""Plain tables of depth or pressure, temperature and perhaps salinity; ERDDAP's CSV among them."""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import cache

import numpy as np

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean.formats.casts import STATIONS
from otec_mdao.ocean.formats.fields import Field, find, role_of, split_name
from otec_mdao.ocean.formats.records import gather_samples
from otec_mdao.ocean.position import header_position, parse_degrees
from otec_mdao.ocean.samples import Cast, Log, Samples
from otec_mdao.tables.dates import elapsed_unit
from otec_mdao.tables.numbers import BLANKS
from otec_mdao.tables.table import TIME_NAMES, Column, Table

_INTAKES = ("warm_temperature", "cold_temperature")


def is_heading(name: str) -> bool:
    """Whether a column of this name belongs in a profile or a series."""
    return name in (*_INTAKES, *TIME_NAMES, *STATIONS) or bool(role_of(split_name(name, "")[0]))


def is_series(table: Table) -> bool:
    """Whether a table is of the intakes' temperatures, and so has no depths."""
    return table.find(*_INTAKES) is not None


def from_table(table: Table) -> Samples | Table:
    """A table's samples; or the table itself, if it is of the two temperatures."""
    if is_series(table):
        return table
    log = Log()
    fields = table_fields(table, log)
    temperature, vertical = (
        find(fields, "temperature"),
        find(fields, "depth") or find(fields, "pressure"),
    )
    if temperature and vertical:
        # Argo's names have units by definition.
        is_argo = bool(table.find("platform_number", "data_mode"))
        for each, units in (
            (vertical, "m" if role_of(vertical.name) == "depth" else "dbar"),
            (temperature, "degC"),
        ):
            if not each.units and not is_argo:
                raise table.error(
                    f"the column {shorten(each.label)} needs a unit, as in '{each.name} [{units}]'"
                )
            if sum(other.name == each.name for other in fields) > 1:
                raise table.error(f"two columns are called {each.name}; keep one")
    times = _times(table, log) if temperature and vertical else None
    own = Cast(position=header_position(table.preamble))
    samples = gather_samples(table.source, "table", fields, times, log, own)
    when = table.time_columns()
    return replace(samples, climatology=[each.name for each in when] == ["month"])


def table_fields(table: Table, log: Log, fills: Collection[float] = ()) -> list[Field]:
    """A table's columns as fields. `fills` are the format's numbers for no data."""

    def field(column: Column) -> Field:
        name, units = split_name(column.name, column.units)

        @cache
        def numbers() -> np.ndarray:
            faults: dict[int, str] = {}
            values = table.numbers(column, faults)
            unread = [
                row for row in sorted(faults) if column.cells[row].strip().lower() not in BLANKS
            ]
            if (role := role_of(name)) in ("latitude", "longitude"):
                for row in unread:
                    values[row] = parse_degrees(
                        column.cells[row], "NS" if role == "latitude" else "EW"
                    )
                west_or_south = re.fullmatch(r"(?i)(°|deg\w*?)?[ _]?([sw]|south|west)", units)
                values = -values if west_or_south and not unread else values
                unread = [row for row in unread if np.isnan(values[row])]
            if unread:
                message = table.error(faults[unread[0]], unread[0])
                if len(unread) > len(table) / 2 or any(
                    " could be " in faults[row] for row in unread
                ):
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

    return [field(_without_cell_units(each)) for each in table.columns]


def _without_cell_units(column: Column) -> Column:
    """A column such as `20 m, 50 m` as numbers, with that unit in place of its heading's."""
    first = re.fullmatch(r"[-+\d.,]+ ?([°º]?[^\W\d]+)", column.cells[0].strip()[:40])
    if not first or role_of(split_name(column.name, "")[0]) in ("", "latitude", "longitude"):
        return column
    cells = [cell.strip() for cell in column.cells]
    if not all(cell.endswith(first[1]) for cell in cells if cell):
        return column
    return replace(column, units=first[1], cells=[cell.removesuffix(first[1]) for cell in cells])


def _times(table: Table, log: Log) -> np.ndarray | None:
    columns = table.time_columns()
    if not columns:
        return None
    faults: dict[int, str] = {}
    try:
        times = table.times(faults=faults)
    except InputError:
        if len({cell.strip()[:10] for cell in columns[0].cells} - {""}) > 1:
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
    elif unread:
        raise table.error(faults[unread[0]], unread[0])
    return times
