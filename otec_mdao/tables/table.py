"""The one reader of users' tables: delimited text or .xlsx, as people save them.

A cell that cannot be used raises `InputError`, naming its line. Where the caller passes `faults`,
the cell becomes NaN (or NaT) instead, and `faults[row]` says why.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from otec_mdao.core.errors import InputError, shorten, suggest
from otec_mdao.core.text import decode, read_bytes
from otec_mdao.core.units import conversion, describe_limits, display_units, parse_quantity
from otec_mdao.core.variable import Variable
from otec_mdao.tables import dates as table_dates
from otec_mdao.tables import numbers as table_numbers
from otec_mdao.tables import rows as table_rows
from otec_mdao.tables.degrees import counts_south_or_west, largest_degrees, parse_degrees
from otec_mdao.tables.rows import Cells, split_heading, tidy_name

Faults = dict[int, str]
Wanted = Iterable[str] | Callable[[str], bool]

XLSX, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
"""How these files start."""

_MOMENTS = ("datetime", "date_time", "timestamp", "time_stamp", "time_utc", "date_utc")
_PARTS = ("year", "month", "day", "hour", "minute")
TIME_NAMES = ("time", "date", *_MOMENTS, *_PARTS)


@dataclass(frozen=True, eq=False)
class Column:
    """One column, as text."""

    heading: str
    """As typed, with the units of a units row added in brackets."""
    name: str
    """In lower case, without units, its words joined by underscores."""
    units: str
    cells: list[str] = field(repr=False)


class Table:
    """Columns of text, with the means to read them as numbers and times."""

    def __init__(self, source: str, cells: Cells) -> None:
        self.source = source
        self.lines = np.asarray(cells.lines)
        """The line of the file that each row is on."""
        self.preamble = cells.preamble
        """The lines above the headings."""
        self.columns = [
            Column(heading, *split_heading(heading), column)
            for heading, column in zip(cells.headings, cells.columns, strict=True)
        ]
        self._cells = cells

    def __len__(self) -> int:
        return len(self.lines)

    def error(self, message: str, row: int | None = None) -> InputError:
        """An error that names the file, and the line of `row` or of the headings."""
        line = self._cells.heading_line if row is None else self.lines[row]
        return InputError(f"{self.source}:{line}: {message.rstrip('.')}.".replace("?.", "?"))

    def find(self, *names: str) -> Column | None:
        """The column with the first of these names that the table has."""
        for name in map(tidy_name, names):
            found = [each for each in self.columns if _same(each.name, name)]
            if len(found) > 1:
                raise self.error(f"{len(found)} columns are called {name}; keep one")
            if found:
                return found[0]
        return None

    def need(self, *names: str) -> Column:
        """As `find`, but a missing column is an error."""
        if column := self.find(*names):
            return column
        present = [shorten(each.heading, 40) for each in self.columns]
        hint = suggest(names[0], present).replace("Choose from", "The columns are")
        raise self.error(f"no column is called {names[0]}. {hint}".strip())

    def numbers(self, column: Column, faults: Faults | None = None) -> np.ndarray:
        """The column's numbers as typed, with no conversion."""
        values, found = table_numbers.read_numbers(column.cells, lambda: self._decimal_mark)
        return self._settle(column, values, found, faults)

    def quantity(
        self, column: Column, variable: Variable, faults: Faults | None = None
    ) -> np.ndarray:
        """The column in the variable's units, and within its limits."""
        values, found = table_numbers.read_numbers(column.cells, lambda: self._decimal_mark)
        if column.units or variable.units == "unitless" or np.isfinite(values).any():
            factor, offset = self._conversion(column, variable)
            with np.errstate(over="ignore"):
                values = values * factor + offset
        # A cell may carry its own unit, as in `26 degC`.
        for row in [row for row in found if column.cells[row].strip()[:1].isdigit()]:
            try:
                if not column.cells[row].strip()[-1].isdigit():
                    values[row] = parse_quantity(column.cells[row], variable)
                    del found[row]
            except InputError:
                continue
        for row in np.flatnonzero(~(variable.allows(values) & np.isfinite(values))).tolist():
            typed = f"{shorten(column.cells[row].strip(), 30)} {column.units}".strip()
            found.setdefault(row, f"{typed} is out of range; allowed: {describe_limits(variable)}")
        return self._settle(column, values, found, faults)

    def degrees(self, column: Column, hemispheres: str, faults: Faults | None = None) -> np.ndarray:
        """Latitudes (`NS`) or longitudes (`EW`), north and east: `-17.5`, `17.5 S`, `17° 30' S`."""
        values, found = table_numbers.read_numbers(column.cells, lambda: self._decimal_mark)
        for row in found:
            values[row] = parse_degrees(column.cells[row], hemispheres)
        if counts_south_or_west(column.units):
            # A cell's own letter outranks its heading's.
            lettered = [row for row in found if set(column.cells[row].upper()) & set(hemispheres)]
            values *= -1
            values[lettered] *= -1
        example = "-17.5 or 17.5 S" if hemispheres == "NS" else "-156.1 or 156.1 W"
        unread = {}
        for row in np.flatnonzero(~(np.abs(values) <= largest_degrees(hemispheres))).tolist():
            typed = shorten(column.cells[row].strip(), 30)
            is_blank = typed.lower() in table_numbers.BLANKS
            unread[row] = (
                "is missing" if is_blank else f"'{typed}' is not in degrees, as in {example}"
            )
        return self._settle(column, values, unread, faults)

    def time_columns(self) -> list[Column]:
        """The columns that say when each row is: none, one, a date and a time, or their parts."""
        if moment := self.find(*_MOMENTS):
            return [moment]
        whole = [each for name in ("date", "time") if (each := self.find(name))]
        parts = [each for name in _PARTS if (each := self.find(name))]
        return whole or (parts if self.find("month") else [])

    def times(self, *columns: Column, faults: Faults | None = None) -> np.ndarray:
        """The rows' times in UTC, as `datetime64[s]`; by default from `time_columns`.

        Dates that could be day-first or month-first are refused. Months with no year are in 2001.
        """
        columns = columns or tuple(self.time_columns()) or (self.need("time"),)
        first = columns[0]
        try:
            if first.name in _PARTS:
                values, found = table_dates.from_parts({each.name: each.cells for each in columns})
            elif unit := table_dates.elapsed_unit(first.units):
                numbers, found = table_numbers.read_numbers(first.cells, lambda: self._decimal_mark)
                values = table_dates.from_elapsed(numbers, *unit)
            else:
                cells = table_dates.join_columns([each.cells for each in columns])
                values, found = table_dates.read_dates(cells, first.units or first.name)
        except InputError as error:
            raise self.error(f"{shorten(first.heading)}: {error}") from None
        for row in np.flatnonzero(np.isnat(values)).tolist():
            found.setdefault(row, "is not a date")
        return self._settle(first, values, found, faults)

    def others(self, *used: Column | None) -> dict[str, list[str]]:
        """Every other column's text by its heading, to pass through to results."""
        passed: dict[str, list[str]] = {}
        for place, column in enumerate(self.columns, 1):
            if column not in used:
                heading = column.heading or f"column {place}"
                heading = f"{heading} ({place})" if heading in passed else heading
                passed[heading] = [cell.strip() for cell in column.cells]
        return passed

    @cached_property
    def _decimal_mark(self) -> str:
        sample = [cell for column in self.columns for cell in column.cells[:2000]]
        return table_numbers.decimal_mark(sample) or ("," if self._cells.separator == ";" else "")

    def _conversion(self, column: Column, variable: Variable) -> tuple[float, float]:
        if variable.units == "unitless" and column.units in ("", "-", "1"):
            return 1.0, 0.0
        example = f"as in '{column.name} [{display_units(variable)}]'"
        if not column.units:
            raise self.error(f"the column {shorten(column.heading)} needs a unit, {example}")
        try:
            return conversion(column.units, variable.units, variable.difference)
        except InputError as error:
            raise self.error(f"{shorten(column.heading)}: {error}; write it {example}") from None

    def _settle(
        self, column: Column, values: np.ndarray, found: Faults, faults: Faults | None
    ) -> np.ndarray:
        reasons = {row: f"{shorten(column.name)} {why}" for row, why in found.items()}
        reasons |= self._cells.ragged
        if reasons and faults is None:
            raise self.error(reasons[min(reasons)], min(reasons))
        if reasons and faults is not None:
            values[list(reasons)] = "NaT" if values.dtype.kind == "M" else np.nan
            for row, reason in reasons.items():
                faults.setdefault(row, reason)
        return values


def read_table(path: Path, wanted: Wanted = ()) -> Table:
    """Read a table. Its headings are the row with most `wanted` names, whatever is above it."""
    content = read_bytes(Path(path), table_rows.MAX_BYTES)
    if content.startswith(XLSX):
        from otec_mdao.tables.workbook import workbook_cells

        return Table(str(path), workbook_cells(content, str(path), _recogniser(wanted)))
    if content.startswith(OLD_EXCEL):
        raise InputError(f"{path} is an old or locked Excel file; save it as .xlsx or CSV.")
    text = decode(content)
    del content
    return parse_table(text, str(path), wanted)


def parse_table(text: str, source: str, wanted: Wanted = ()) -> Table:
    """As `read_table`, from text. `source` names it in messages."""
    if "\0" in text:
        raise InputError(f"{source} is not a table: it is neither text nor an .xlsx workbook.")
    return Table(source, table_rows.text_cells(text, source, _recogniser(wanted)))


def _same(name: str, other: str) -> bool:
    return name.replace("_", "") == other.replace("_", "")


def _recogniser(wanted: Wanted) -> Callable[[str], bool]:
    if callable(wanted):
        return wanted
    names = {tidy_name(name).replace("_", "") for name in wanted}
    return lambda name: name.replace("_", "") in names
