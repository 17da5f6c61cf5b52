"""The one reader of users' tables: delimited text or .xlsx, as people save them.

A cell that cannot be used raises `InputError`, naming its line. Where the caller passes `faults`,
the cell becomes NaN (or NaT) instead, and `faults[row]` says why.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from otec_mdao.core.currency import split_money
from otec_mdao.core.errors import InputError, shorten, suggest
from otec_mdao.core.messages import kind_of
from otec_mdao.core.text import decode, read_bytes
from otec_mdao.core.units import (
    conversion_to,
    describe_limits,
    display_units,
    lacks_percent,
    offer_percent,
    split_amount,
)
from otec_mdao.core.variable import Variable
from otec_mdao.tables import dates as table_dates
from otec_mdao.tables import numbers as table_numbers
from otec_mdao.tables import rows as table_rows
from otec_mdao.tables.amounts import Amounts, Unit, is_like, money_unit, physical_unit
from otec_mdao.tables.degrees import counts_south_or_west, largest_degrees, parse_degrees
from otec_mdao.tables.faulty import fill_values
from otec_mdao.tables.numbers import AMBIGUOUS, BLANKS, MISSING
from otec_mdao.tables.rows import Cells, split_heading, tidy_name

Faults = dict[int, str]
Wanted = Iterable[str] | Callable[[str], bool]

XLSX, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
"""How these files start."""

_MOMENTS = ("datetime", "date_time", "timestamp", "time_stamp", "time_utc", "date_utc")
_PARTS = ("year", "month", "day", "hour", "minute")
TIME_NAMES = ("time", "date", *_MOMENTS, *_PARTS)
_MAX_UNITS = 250
UNIT_NAMES = ("units", "unit", "uom", "unit_of_measure")


@dataclass(frozen=True, eq=False)
class Column:
    """One column, as text."""

    heading: str
    """As typed, with the units of a units row added in brackets."""
    name: str
    """In lower case, without units, its words joined by underscores."""
    units: str
    cells: list[str] = field(repr=False)

    def filled(self, rows: Iterable[int]) -> list[int]:
        """Those of the rows, in order, whose cells are not empty or a mark such as `n/a`."""
        return [row for row in sorted(rows) if self.cells[row].strip().lower() not in BLANKS]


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
        """The column's numbers as typed, with no conversion. One with two readings is refused."""
        values, found = self._read(column.cells)
        if unsure := {row: why for row, why in found.items() if kind_of(why) == AMBIGUOUS}:
            found, faults = unsure, None
        return self._settle(column, values, found, faults)

    def amounts(
        self,
        column: Column,
        money: bool = False,
        units: Column | None = None,
        difference: bool = False,
    ) -> Amounts:
        """The column's numbers with their units, wherever those stand. A conflict is refused.

        `units` is the column that holds them, where that is not the one `unit_column` finds.
        """
        numbers, faults = self._read(column.cells) if not money else (np.empty(0), {})
        texts, own = list(column.cells), dict[int, str]()
        for row in range(len(self)) if money else faults:
            texts[row], own[row] = split_amount(texts[row])
        beside = [units or self.unit_column(column), self.find("currency") if money else None]
        above = (column.units, self._cells.units_row.get(column.heading, ""))
        which, places = np.zeros(len(self), int), {("", "", ""): 0}
        for row in range(len(self)) if any(beside) else own:
            unit, currency = (each.cells[row].strip() if each else "" for each in beside)
            which[row] = places.setdefault((own.get(row, ""), unit, currency), len(places))
        if money or any(own.values()):
            scaled = [x for x in (*above, *(y for key in places for y in key)) if _is_scaled(x)]
            numbers, faults = self._read(texts, money, bool(scaled))
        faults |= self._cells.ragged
        if len(places) > _MAX_UNITS:
            raise self.error(f"{shorten(column.name)} has over {_MAX_UNITS} units or remarks")
        found = []
        for (cell, unit, currency), place in places.items():
            try:
                if money:
                    found.append(money_unit(cell, (unit, *above), currency))
                else:
                    found.append(physical_unit((cell, unit, *above), difference))
            except InputError as error:
                found.append(Unit())
                rows = [x for x in np.flatnonzero(which == place).tolist() if x not in faults]
                # A remark after a number, as in `26.1 (est.)`, is a bad cell and no other unit.
                if not money and cell and not is_like(cell, unit or column.units):
                    faults |= {x: f"'{shorten(column.cells[x], 30)}' is not a number" for x in rows}
                elif rows:
                    at = rows[0] if place else None
                    raise self.error(f"{shorten(column.name)}: {error}", at) from None
        numbers[list(faults)] = np.nan
        return Amounts(numbers, faults, found, which)

    def unit_column(self, column: Column) -> Column | None:
        """The column of a column's units: `depth unit`, or one called `unit` just after it."""
        place = next(n for n, each in enumerate(self.columns) if each.cells is column.cells)
        after = [each for each in self.columns[place + 1 : place + 2] if each.name in UNIT_NAMES]
        return self.find(*(f"{column.name}_{each}" for each in UNIT_NAMES)) or next(
            iter(after), None
        )

    def quantity(
        self, column: Column, variable: Variable, faults: Faults | None = None
    ) -> np.ndarray:
        """The column in the variable's units, and within its limits. A fill value is a fault."""
        money = variable.units.startswith("USD")
        typed = self.amounts(column, money, difference=variable.difference)
        values, found = np.full(len(self), np.nan), typed.faults
        for place, unit in enumerate(typed.units):
            rows = (typed.which == place) & np.isfinite(typed.numbers)
            if not rows.any():
                continue
            try:
                factor, offset = self._conversion(column, unit.text, variable)
            except InputError:
                # One odd cell is that row's fault, and a heading's unit the whole column's.
                if not place or not unit.text or rows.sum() > len(self) / 2:
                    raise
                for row in np.flatnonzero(rows).tolist():
                    found[row] = f"'{shorten(column.cells[row], 30)}' has no usable unit"
                continue
            with np.errstate(over="ignore"):
                values[rows] = typed.numbers[rows] * unit.scale * factor + offset
            if not unit.text:
                for row in np.flatnonzero(rows & lacks_percent(values, variable)).tolist():
                    found[row] = offer_percent(values[row])
        for row in np.flatnonzero(fill_values(typed.numbers)).tolist():
            found[row] = f"{typed.numbers[row]:g} is a fill value, which stands for no data"
        for row in np.flatnonzero(~(variable.allows(values) & np.isfinite(values))).tolist():
            if row not in found:
                text = f"{typed.numbers[row]:g} {typed.unit(row).text}".strip()
                found[row] = f"{text} is out of range; allowed: {describe_limits(variable)}"
        return self._settle(column, values, found, faults)

    def degrees(self, column: Column, hemispheres: str, faults: Faults | None = None) -> np.ndarray:
        """Latitudes (`NS`) or longitudes (`EW`), north and east: `-17.5`, `17.5 S`, `17° 30' S`."""
        values, found = self._read(column.cells)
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
            wrong = f"'{typed}' is not in degrees, as in {example}"
            unread[row] = wrong if column.filled([row]) else MISSING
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
        first, cells = columns[0], [""] * len(self)
        try:
            if first.name in _PARTS:
                values, found = table_dates.from_parts({each.name: each.cells for each in columns})
            elif unit := table_dates.elapsed_unit(first.units):
                numbers, found = self._read(first.cells)
                values = table_dates.from_elapsed(numbers, *unit)
            else:
                cells = table_dates.join_columns([each.cells for each in columns])
                values, found = table_dates.read_dates(cells, first.units or first.name)
            zones = (table_dates.zone_of(x.units) for x in columns if " since " not in x.units)
            if zone := next(filter(None, zones), 0):
                values = values + table_dates.zone_shifts(cells, zone)
        except InputError as error:
            raise self.error(f"{shorten(first.heading)}: {error}") from None
        for row in np.flatnonzero(np.isnat(values)).tolist():
            found.setdefault(row, "is not a date")
        return self._settle(first, values, found, faults)

    def others(self, *used: Column | None) -> dict[str, list[str]]:
        """Every other column's text by its heading, to pass through to results."""
        passed: dict[str, list[str]] = {}
        used += tuple(self.unit_column(each) for each in used if each)
        for place, column in enumerate(self.columns, 1):
            if column not in used:
                heading = column.heading or f"column {place}"
                heading = f"{heading} ({place})" if heading in passed else heading
                passed[heading] = [cell.strip() for cell in column.cells]
        return passed

    def account(self, left_out: Mapping[int, str] | None = None) -> list[str]:
        """Warnings that count the rows seen and used, if any was passed over or is `left_out`."""
        name, passed, left_out = Path(self.source).name, self._cells.passed, left_out or {}
        warnings = []
        if count := len(passed) + len(left_out):
            reasons = passed | {int(self.lines[row]): why for row, why in left_out.items()}
            first = {why: line for line, why in sorted(reasons.items(), reverse=True)}
            some = [f"Line {x}: {reasons[x].rstrip('.')}." for x in sorted(first.values())[:3]]
            warnings.append(
                f"{name}: {count:,} of {len(self) + len(passed):,} rows left out, and "
                f"{len(self) - len(left_out):,} used. {' '.join(some)}".replace("?.", "?")
            )
        if sheets := self._cells.sheets:
            warnings.append(
                f"{name}: only one sheet is read, though these have the same headings: "
                f"{shorten(', '.join(sheets), 200)}. Put all the rows on one."
            )
        return warnings

    def _read(
        self, cells: list[str], money: bool = False, scaled: bool = False
    ) -> tuple[np.ndarray, Faults]:
        separator = self._cells.separator
        mark = table_numbers.infer_mark(cells, lambda: self._decimal_mark, separator, money, scaled)
        return table_numbers.read_numbers(cells, mark)

    @cached_property
    def _decimal_mark(self) -> str:
        cells = (cell for column in self.columns for cell in column.cells[:2000])
        parts = (split_amount(cell) for cell in cells if "," in cell or "." in cell)
        # A remark that starts with a number shows nothing.
        return table_numbers.decimal_mark(x for x, unit in parts if len(unit.split()) < 3)

    def _conversion(self, column: Column, units: str, variable: Variable) -> tuple[float, float]:
        if variable.units == "unitless" and not units:
            return 1.0, 0.0
        example = f"as in '{column.name} [{display_units(variable)}]'"
        if not units:
            raise self.error(f"the column {shorten(column.heading)} needs a unit, {example}")
        try:
            return conversion_to(units, variable)
        except InputError as error:
            raise self.error(f"{shorten(column.heading)}: {error}; write it {example}") from None

    def _settle(
        self, column: Column, values: np.ndarray, found: Faults, faults: Faults | None
    ) -> np.ndarray:
        reasons = {row: f"{shorten(column.name)} {why}" for row, why in found.items()}
        reasons |= self._cells.ragged
        # Where many cells have two readings, leaving them out would keep only the small numbers.
        unsure = [row for row, why in found.items() if kind_of(why) == AMBIGUOUS]
        if len(unsure) > 1:
            raise self.error(reasons[min(unsure)], min(unsure))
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


def _is_scaled(units: str) -> bool:
    money = split_money(units)
    return money is not None and money.scale > 1


def _same(name: str, other: str) -> bool:
    return name.replace("_", "") == other.replace("_", "")


def _recogniser(wanted: Wanted) -> Callable[[str], bool]:
    if callable(wanted):
        return wanted
    names = {tidy_name(name).replace("_", "") for name in wanted}
    return lambda name: name.replace("_", "") in names
