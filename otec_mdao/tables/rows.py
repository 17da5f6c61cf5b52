"""From a table's text to its cells: the separator, the row of headings, and the rows below it."""

import csv
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, zip_longest

from otec_mdao.core.errors import InputError
from otec_mdao.core.text import normalise
from otec_mdao.tables.units_row import STARTS_NUMBER, is_amount, is_units_row, under_headings

MAX_BYTES = 100_000_000
MAX_ROWS = 2_000_000
MAX_COLUMNS = 1000
MAX_CELLS = 20_000_000
MAX_TITLE_LINES = 1000

_MAX_LINE = 100_000
_SEPARATORS = ("\t", ";", ",", "|", " ")
_BRACKETED = re.compile(r"([^\[]*)\[(.*)\]|([^(]*)\((.*)\)")
# Between spaces, a heading keeps its bracketed unit and a date keeps its time of day.
_WORD = re.compile(r'"[^"]*"|(?:\[[^\]\[]*\]|\([^()]*\)|\S)+(?: (?:\[[^\]\[]*\]|\([^()]*\)))?')
_DATED = re.compile(r"\S+ \d\d?:\d\d\S*(?: [AaPp][Mm]\b)?|\S+")
_SPACED_UNIT = re.compile(r"(?i)deg [CFK]\b|\S+")
_UNBRACKETED = re.compile(
    r"(.*?[^\W_])(?:[ _,]+|(?=[%$€£¥]))(?:in )?("
    r"%|(?:[kM]|(?i:thousand|million)s? )?(?:US\$|[$€£¥]|(?i:usd|eur|gbp|jpy))(?:/.+)?|"
    r"(?:UTC|GMT) ?[-+−].+|(?<=, )(?:m|ft|[kM]?W|k?Pa|bar|psi|gpm|\w+/\w+))"
)
# Campbell's TOA5 says, under the units, how each column was sampled.
_SAMPLING = re.compile(r"Avg|Smp|Min|Max|Tot|Std|TM[xn]|SM[xn]|WVc|Med|Cov|Hst")
_SUMMARY = re.compile(r"(?i)((grand )?totals?|sum|mean|average|min(imum)?|max(imum)?):?")


@dataclass
class Cells:
    """A table's text, column by column."""

    headings: list[str]
    columns: list[list[str]]
    lines: Sequence[int]
    heading_line: int = 1
    preamble: list[str] = field(default_factory=list)
    separator: str = ""
    ragged: dict[int, str] = field(default_factory=dict)
    """The rows whose cells do not line up with the headings, with the reason."""
    passed: dict[int, str] = field(default_factory=dict)
    """By line, the rows that are not among the cells, with the reason."""
    units_row: dict[str, str] = field(default_factory=dict)
    """By heading, what a row of units says under a heading that has a unit too."""
    sheets: list[str] = field(default_factory=list)
    """A workbook's other sheets that have the same headings."""


def tidy_name(text: str) -> str:
    """A name in lower case, its words joined by underscores."""
    text = unicodedata.normalize("NFC", normalise(text)).lower()
    return "_".join(re.findall(r"[^\W_]+(?:\.[^\W_]+)*", text))


def split_heading(heading: str) -> tuple[str, str]:
    """The tidy name and the units of `name [units]`, `name (units)` or `name °C`."""
    heading = normalise(heading)
    if match := _BRACKETED.fullmatch(heading):
        name, units = match.group(1, 2) if match[1] is not None else match.group(3, 4)
        return tidy_name(name), units.strip()
    if match := re.fullmatch(r"(?i)(.+?)[ _,/]*((?:[°º]|(?<![a-z])deg[ _]?)[CFK])", heading):
        return tidy_name(match[1]), match[2]
    if match := _UNBRACKETED.fullmatch(heading):
        return tidy_name(match[1]), match[2]
    return tidy_name(heading), ""


def score(row: Sequence[str], wanted: Callable[[str], bool]) -> int:
    """How many different wanted names a row has."""
    return sum(map(wanted, {split_heading(cell)[0] for cell in row[:MAX_COLUMNS] if cell}))


def text_cells(text: str, source: str, wanted: Callable[[str], bool]) -> Cells:
    """The cells of delimited text."""
    check_size(source, text.count("\n") - MAX_TITLE_LINES, 1)
    lines = text.split("\n")
    start, separator = _find_headings(lines, source, wanted)
    headings = split_row(lines[start].lstrip("#%").lstrip(" "), separator, _WORD)
    check_size(source, len(lines) - start - 2, len(headings))
    if separator != " ":
        check_size(source, 0, 1, text.count(separator))
    cells = None
    if separator != " " and text.count('"') == "".join(lines[: start + 1]).count('"'):
        cells = _regular(headings, lines, start, separator)
    if cells is None:
        rows = _rows(lines, start + 1, separator, source)
        cells = gather(source, headings, rows, exact=separator == " ")
    cells.heading_line, cells.preamble, cells.separator = start + 1, lines[:start], separator
    note_rows_above(cells, (split_row(line, separator, _DATED) for line in cells.preamble))
    return cells


def note_rows_above(cells: Cells, rows: Iterable[list[str]]) -> None:
    """Count as passed over those `rows` above the headings that are shaped like the ones below."""
    shape = [bool(STARTS_NUMBER.match(each[0])) for each in cells.columns]
    for line, row in enumerate(rows, 1):
        starts = [bool(STARTS_NUMBER.match(cell)) for cell in row]
        if sum(shape) > 1 and all(x == y for x, y in zip_longest(starts, shape, fillvalue=False)):
            cells.passed[line] = "it is above the headings"


def check_size(source: str, rows: int, columns: int, cells: int = 0) -> None:
    """Refuse a table that is past a limit."""
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells or rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(f"{source} has more than the limit of {limit:,} {what}.")


def gather(
    source: str, headings: list[str], rows: Iterable[tuple[int, list[str]]], exact: bool = False
) -> Cells:
    """Cells from numbered rows, less blank rows, comments, a units row and notes or totals at the foot.

    With `exact`, a short row is ragged too, because nothing shows which of its cells is missing.
    """
    headings = [each.strip() for each in headings]
    repeats, width = [list(headings)], len(headings)
    cells = Cells(headings, [], lines := list[int]())
    flat: list[str] = []
    foot, apart = 0, False
    rows = iter(rows)
    first = list(islice(rows, 20))
    for line, row in chain(first, rows):
        filled = [cell for cell in row if cell and not cell.isspace()]
        if not filled or re.match(r"#(?![A-Z/0]+[!?]?$|\d)", row[0]):
            apart = apart or not filled
            if len(filled) > 1 and len(row) >= width and any(map(is_amount, filled[1:])):
                cells.passed[line] = "it starts with #"
            continue
        if not STARTS_NUMBER.match(filled[0]):
            stripped = [cell.strip() for cell in row]
            if stripped in repeats or (not lines and _is_sampling(filled)):
                continue
            if not lines and len(repeats) < 4 and is_units_row(row, _rows_below(first, line)):
                repeats.append(stripped)
                for place, units in enumerate(stripped[:width]):
                    bare = units[1:-1] if units[:1] + units[-1:] in ("[]", "()") else units
                    if units and split_heading(headings[place])[1]:
                        cells.units_row.setdefault(headings[place], bare)
                    elif units:
                        headings[place] += f" [{bare}]"
                continue
        is_note = (
            width > 1
            and not STARTS_NUMBER.match(filled[0])
            and (len(row) != width if exact else len(filled) == 1 and (apart or len(row) == 1))
        )
        is_note = is_note or bool(lines and _SUMMARY.fullmatch(filled[0].strip()))
        foot, apart = (foot + 1, apart) if is_note else (0, False)
        if len(row) != width:
            if exact or any(cell.strip() for cell in row[width:]):
                cells.ragged[len(lines)] = (
                    f"the row has {len(row)} cells under {width} headings; "
                    "check its separators and decimal commas"
                )
            row = (row + [""] * width)[:width]
        lines.append(line)
        flat += row
    count = len(lines) - foot
    if not count:
        raise InputError(f"{source} has no rows below its headings.")
    cells.passed |= dict.fromkeys(lines[count:], "it is taken for a note or a total at the foot")
    del lines[count:], flat[count * width :]
    cells.ragged = {row: why for row, why in cells.ragged.items() if row < count}
    cells.columns = [flat[place::width] for place in range(width)]
    return _without_empty_columns(cells)


def _is_sampling(filled: list[str]) -> bool:
    words = sum(bool(_SAMPLING.fullmatch(each)) for each in filled)
    return words >= len(filled) / 2 and not any(map(is_amount, filled))


def _rows_below(rows: list[tuple[int, list[str]]], line: int) -> list[list[str]]:
    return [row for number, row in rows if number > line and any(map(str.strip, row))]


def _without_empty_columns(cells: Cells) -> Cells:
    kept = [
        place
        for place, heading in enumerate(cells.headings)
        if heading or any(map(str.strip, cells.columns[place]))
    ]
    cells.headings = [cells.headings[place] for place in kept]
    cells.columns = [cells.columns[place] for place in kept]
    return cells


def _regular(headings: list[str], lines: list[str], start: int, separator: str) -> Cells | None:
    """The quick way, for rows that all start with a number and have a cell for each heading."""
    end, width = len(lines) - (not lines[-1]), len(headings)
    body = lines[start + 1 : end]
    if not body or not all(
        line.count(separator) == width - 1 and line[:1].isdigit() for line in body
    ):
        return None
    flat = separator.join(body).split(separator)
    columns = [flat[place::width] for place in range(width)]
    stripped = [each.strip() for each in headings]
    return _without_empty_columns(Cells(stripped, columns, range(start + 2, end + 1)))


def _rows(
    lines: list[str], start: int, separator: str, source: str
) -> Iterable[tuple[int, list[str]]]:
    if separator == " ":
        is_first = True
        for number, line in enumerate(lines[start:], start + 1):
            row = split_row(line[:_MAX_LINE], separator, _WORD if '"' in line else _DATED)
            if row and is_first:
                is_first, row = False, _spaced_units(line, lines[start - 1]) or row
            yield number, row
        return
    # A quotation mark in a comment need not be closed.
    body = (
        "#" + line.replace('"', "") + "\n" if line.startswith(("# ", "//")) else line + "\n"
        for line in lines[start:]
    )
    reader = csv.reader(body, delimiter=separator, skipinitialspace=True)
    number = start + 1
    try:
        for row in reader:
            # A quote that is never closed would swallow the rows after it.
            if start + reader.line_num > number and any(
                cell.count("\n") > 1 and cell.count(separator) >= cell.count("\n") >= len(row) - 1
                for cell in row
            ):
                raise csv.Error
            yield number, row
            number = start + reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"{source}:{number}: a quotation mark is not closed, or a cell is far too long."
        ) from None


def _spaced_units(line: str, headings: str) -> list[str] | None:
    """A row of units between spaces, where only their places show which cells are blank."""
    words, above = (
        list(word.finditer(each[:_MAX_LINE].expandtabs().replace("#", " ")))
        for word, each in ((_SPACED_UNIT, line), (_WORD, headings))
    )
    cells = under_headings(words, above)
    return cells if cells and is_units_row(cells, [["0"] * len(cells)]) else None


def split_row(line: str, separator: str, word: re.Pattern[str] = _WORD) -> list[str]:
    """One line's cells."""
    if separator == " ":
        return [each.strip('"') for each in word.findall(" ".join(line.split()))]
    return next(csv.reader([line[:_MAX_LINE]], delimiter=separator, skipinitialspace=True), [])


def _find_headings(lines: list[str], source: str, wanted: Callable[[str], bool]) -> tuple[int, str]:
    """The line and separator that give most wanted names, and fit the rows below best."""
    best: tuple[tuple[int, ...], int, str] | None = None
    every = ((place, line[:20_000]) for place, line in enumerate(lines) if line.strip(" \t,;|"))
    filled, numeric, searched = list(islice(every, MAX_TITLE_LINES)), 0, 0
    for order, (place, line) in enumerate(filled):
        if (searched := searched + len(line)) > _MAX_LINE:
            break
        if not re.search(r"[^\W\d_]", line):
            continue
        if STARTS_NUMBER.match(line) and (numeric := numeric + 1) > 20:
            break
        below = [each for _, each in filled[order + 1 : order + 4]]
        names = 0
        for rank, separator in enumerate(_SEPARATORS):
            # Spaces are the last resort, since headings have spaces of their own.
            if (separator not in line and separator != ",") or (separator == " " and names > 1):
                continue
            row = split_row(line.lstrip("#%").lstrip(" "), separator)
            width = sum(1 for cell in row if cell.strip())
            fits = width > 1 and any(
                len(split_row(each, separator, _DATED)) == len(row) for each in below
            )
            worded = not any(map(STARTS_NUMBER.match, row))
            found = score(row, wanted) if fits or separator != " " else 0
            names = max(names, found)
            merit = (
                found,
                fits and worded,
                separator != " ",
                line[0] not in "#%",
                -rank if fits else -9,
            )
            if best is None or merit > best[0]:
                best = merit, place, separator
    if best is None:
        cause = "has no row of headings" if filled else "is empty"
        raise InputError(
            f"{source} {cause}; a table starts with a row such as 'name [units], ...'."
        )
    return best[1:]
