"""The cells of an .xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import islice
from typing import Any

from otec_mdao.core.errors import InputError
from otec_mdao.tables.numbers import SHEET
from otec_mdao.tables.rows import (
    MAX_BYTES,
    MAX_COLUMNS,
    MAX_TITLE_LINES,
    Cells,
    check_size,
    gather,
    note_rows_above,
    score,
)


def workbook_cells(content: bytes, source: str, wanted: Callable[[str], bool]) -> Cells:
    """The table on the first sheet that has most of the wanted names. Formulas are never run."""
    with _sheets(content, source) as sheets:
        sheet, start, headings = _find_headings(sheets, source, wanted)
        rows = _rows(sheet, source)
        above = [row for _, row in islice(rows, start)][:-1]
        # Cells cannot shift in a sheet, so those beyond the headings are remarks.
        width = len(headings)
        cells = gather(
            source, headings, ((line, (row + [""] * width)[:width]) for line, row in rows)
        )
        cells.sheets = [
            each.title
            for each in sheets
            if each is not sheet
            and any(row == headings for _, row in islice(_rows(each, source), start + 20))
        ]
    cells.heading_line, cells.preamble = start, [" ".join(row) for row in above]
    cells.separator = SHEET
    note_rows_above(cells, above)
    return cells


def workbook_outline(
    content: bytes, source: str, wanted: Callable[[str], bool]
) -> tuple[Cells, int]:
    """That table's headings with no rows, and a quick count of its sheet's filled rows, never too high."""
    with _sheets(content, source) as sheets:
        sheet, start, headings = _find_headings(sheets, source, wanted)
        # openpyxl has no public way to a sheet's XML, and parsing it takes a hundred times longer.
        with sheet._get_source() as file:
            markup = file.read()
    filled = markup.count(b"</c></row>")
    return Cells(headings, [[] for _ in headings], [], start), filled


@contextmanager
def _sheets(content: bytes, source: str) -> Iterator[list[Any]]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(each.file_size for each in archive.infolist()) > MAX_BYTES:
                raise InputError(
                    f"{source} unpacks to more than the limit of {MAX_BYTES / 1e6:g} MB."
                )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which are not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            yield book.worksheets
    except InputError:
        raise
    except Exception:  # a damaged archive fails in zip, XML or openpyxl, each in its own way
        raise InputError(
            f"{source} is damaged, or is not an .xlsx workbook; save it again as .xlsx or CSV."
        ) from None


def _find_headings(
    sheets: list[Any], source: str, wanted: Callable[[str], bool]
) -> tuple[Any, int, list[str]]:
    candidates = [
        ((score(row, wanted), sum(map(bool, row)) > 1), sheet, line, row)
        for sheet in sheets
        for line, row in islice(_rows(sheet, source), MAX_TITLE_LINES)
        if any(row)
    ]
    if not candidates:
        raise InputError(f"{source} is empty.")
    return max(candidates, key=lambda each: each[0])[1:]


def _rows(sheet: Any, source: str) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # some programs state them wrongly
    widest = 0
    for line, row in enumerate(sheet.iter_rows(), 1):
        cells = [_text(cell) for cell in row[: MAX_COLUMNS + 1]]
        while cells and not cells[-1]:
            cells.pop()
        widest = max(widest, len(cells))
        check_size(source, line, widest)
        yield line, cells


def _text(cell: Any) -> str:
    """A cell's value, with the percent or currency sign that its format shows."""
    value = cell.value
    if not isinstance(value, int | float) or isinstance(value, bool):
        return "" if value is None else str(value)
    sign = _sign(cell.number_format or "")
    text = f"{100 * value:.15g}" if sign == "%" else repr(value)
    # A fourth decimal keeps 1.234 from being taken for a thousand, beside text with decimal commas.
    if len(text.partition(".")[2]) == 3 and "e" not in text:
        text += "0"
    return f"{text} {sign}" if sign else text


@lru_cache(maxsize=1000)
def _sign(number_format: str) -> str:
    # A locale is written as in [$-409], and a currency as in [$€-407].
    shown = re.sub(r"\[\$([^-\]]*)[^\]]*\]", r"\1", number_format)
    if "%" in re.sub(r'"[^"]*"|\\.', "", shown):
        return "%"
    return found[0] if (found := re.search(r"[$€£¥₹₱₩]|USD|EUR|GBP|JPY", shown)) else ""
