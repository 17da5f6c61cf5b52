"""`site.columns`: a table's headings as the user gives them, for a file that lacks them or their units."""

import re
from collections.abc import Callable
from dataclasses import replace

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean.formats.fields import role_of, split_name
from otec_mdao.tables.rows import (
    MAX_TITLE_LINES,
    Cells,
    split_heading,
    split_row,
    text_cells,
)
from otec_mdao.tables.table import Table
from otec_mdao.tables.units_row import STARTS_NUMBER

EXAMPLE = '--set "site.columns=depth [m], temperature [degC], -"'
HOW_TO_NAME = f"To name a table's columns in order, with - for one to skip: {EXAMPLE}."
_USUAL_UNITS = {"depth": "m", "pressure": "dbar", "temperature": "degC"}


def suggestion(table: Table, is_heading: Callable[[str], bool]) -> str:
    """The key as it would be for this table, with the usual units where it has none."""
    headings, seen = [], set()
    for each in table.columns:
        name, units = split_name(each.name, each.units)
        units = units or _USUAL_UNITS.get(role_of(name), "")
        heading = name.replace("_", " ") + f" [{shorten(units, 20)}]" * bool(units)
        headings.append(heading if is_heading(each.name) and name not in seen else "-")
        seen.add(name)
    return f'--set "site.columns={shorten(", ".join(headings), 600)}"'


def named_text(text: str, source: str, names: tuple[str, ...]) -> Table:
    """The first rows of numbers with a cell for each name, and all below them."""
    lines = text.split("\n", MAX_TITLE_LINES)
    filled = [place for place, line in enumerate(lines[:MAX_TITLE_LINES]) if line.strip(" \t,;|")]
    counts = []
    for order, place in enumerate(filled):
        some = [lines[each][:20_000] for each in filled[order : order + 3]]
        for separator in "\t;,| ":
            rows = [split_row(line.rstrip().removesuffix(separator), separator) for line in some]
            if len({len(row) for row in rows}) > 1 or not all(map(_has_numbers, rows)):
                continue
            if len(rows[0]) == len(names):
                return _below(lines, place, separator, source, names)
            counts.append(len(rows[0]))
            break
    raise _mismatch(source, names, max(counts, key=counts.count, default=0))


def named_cells(cells: Cells, source: str, names: tuple[str, ...]) -> Table:
    """A workbook's table under these names. A first row of numbers was no row of headings."""
    if len(cells.headings) != len(names):
        raise _mismatch(source, names, len(cells.headings))
    if _has_numbers(cells.headings):
        columns = [
            [first, *rest] for first, rest in zip(cells.headings, cells.columns, strict=True)
        ]
        cells = replace(cells, columns=columns, lines=[cells.heading_line, *cells.lines])
    return Table(source, replace(cells, headings=_headings(names)))


def _below(
    lines: list[str], start: int, separator: str, source: str, names: tuple[str, ...]
) -> Table:
    marks = [f"c{place}" for place in range(len(names))]
    cells = text_cells(
        "\n".join([separator.join(marks), *lines[start:]]), source, marks.__contains__
    )
    if cells.headings != marks:
        raise _mismatch(source, names, len(cells.headings))
    return Table(
        source,
        replace(
            cells,
            headings=_headings(names),
            lines=[line + start - 1 for line in cells.lines],
            heading_line=start + 1,
            preamble=lines[:start],
        ),
    )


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
