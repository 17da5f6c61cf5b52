"""`site.columns`: a table's headings as the user gives them, for a file that lacks them or their units."""

import re
from collections.abc import Callable
from dataclasses import replace

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean.formats.fields import role_of, split_name
from otec_mdao.tables.rows import (
    MAX_TITLE_LINES,
    Cells,
    note_rows_above,
    split_heading,
    split_row,
    text_cells,
)
from otec_mdao.tables.table import Table
from otec_mdao.tables.units_row import STARTS_NUMBER

EXAMPLE = '--set "site.columns=depth [m], temperature [degC], -"'
HOW_TO_NAME = f"To name a table's columns in order, with - for one to skip: {EXAMPLE}."
_GAPS = 50
_USUAL_UNITS = {"depth": "m", "pressure": "dbar", "temperature": "degC"}


def suggestion(table: Table, is_heading: Callable[[str], bool]) -> str:
    """The key as it would be for this table, with the usual units where it has none."""
    headings, seen = [], set()
    for each in table.columns:
        name, units = split_name(each.name, each.units)
        units = units or _USUAL_UNITS.get(role_of(name), "")
        heading = name.replace("_", " ") + (f" [{shorten(units, 20)}]" if units else "")
        headings.append(heading if is_heading(each.name) and name not in seen else "-")
        seen.add(name)
    return f'--set "site.columns={shorten(", ".join(headings), 600)}"'


def named_text(text: str, source: str, names: tuple[str, ...]) -> Table:
    """The first rows of numbers with a cell for each name, and all below them."""
    lines = text.split("\n", MAX_TITLE_LINES)
    filled = [place for place, line in enumerate(lines[:MAX_TITLE_LINES]) if line.strip(" \t,;|")]
    counts = []
    for order in range(len(filled)):
        some = [lines[each][:20_000] for each in filled[order : order + 3]]
        for separator in "\t;,| ":
            rows = [split_row(line.rstrip(" "), separator) for line in some]
            if not all(map(_has_numbers, rows)):
                continue
            above = [split_row(lines[x][:20_000], separator) for x in filled[:order][-_GAPS:]]
            # The first rows may have too many gaps to be recognised by themselves.
            while above and _is_like(above[-1], rows[0]):
                rows.insert(0, above.pop())
            widths = {len(row) for row in rows}
            headings = len(above[-1]) if above and separator != " " else 0
            if len(widths) > 1 and max(widths) != headings:
                continue
            # A last column that is mostly empty, as a logger's events are, may be named or not.
            least = max(n for row in rows for n, cell in enumerate(row, 1) if cell.strip())
            if least <= len(names) <= max(*widths, headings):
                start = filled[order - len(rows) + len(some)]
                return _below(lines, start, separator, source, names)
            counts.append(least)
            break
    raise _mismatch(source, names, max(counts, key=counts.count, default=0))


def _is_like(row: list[str], other: list[str]) -> bool:
    """Whether a row starts as a row of data does, and has as many cells."""
    return len(row) == len(other) and any(map(STARTS_NUMBER.match, row[:2]))


def named_cells(cells: Cells, source: str, names: tuple[str, ...]) -> Table:
    """A workbook's table under these names. A first row of numbers was no row of headings."""
    if len(cells.headings) != len(names):
        raise _mismatch(source, names, len(cells.headings))
    if _has_numbers(cells.headings):
        columns = [
            [first, *rest] for first, rest in zip(cells.headings, cells.columns, strict=True)
        ]
        cells = replace(cells, columns=columns, lines=[cells.heading_line, *cells.lines])
    return Table(source, replace(cells, headings=_headings(names), units_row={}))


def _below(
    lines: list[str], start: int, separator: str, source: str, names: tuple[str, ...]
) -> Table:
    marks = [f"c{place}" for place in range(len(names))]
    cells = text_cells(
        "\n".join([separator.join(marks), *lines[start:]]), source, marks.__contains__
    )
    if cells.headings != marks:
        raise _mismatch(source, names, len(cells.headings))
    cells = replace(
        cells,
        headings=_headings(names),
        lines=[line + start - 1 for line in cells.lines],
        passed={line + start - 1: why for line, why in cells.passed.items()},
        heading_line=start + 1,
        preamble=lines[:start],
    )
    note_rows_above(cells, (split_row(line[:20_000], separator) for line in cells.preamble))
    return Table(source, cells)


def _has_numbers(row: list[str]) -> bool:
    numbers = [
        cell
        for cell in row
        if STARTS_NUMBER.match(cell) and not re.search(r"[a-df-z]{2}", cell.lower())
    ]
    return len(numbers) >= 2


def _headings(names: tuple[str, ...]) -> list[str]:
    return [
        name if split_heading(name)[0] else f"column {place}" for place, name in enumerate(names, 1)
    ]


def _mismatch(source: str, names: tuple[str, ...], count: int) -> InputError:
    found = f"{count} columns" if count else "no rows of numbers"
    return InputError(
        f"site.columns names {len(names)} columns, and {source} has {found}. Name each in order, "
        "with - for one to skip."
    )
