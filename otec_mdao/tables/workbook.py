"""The cells of an .xlsx workbook."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from otec_mdao.core.errors import InputError
from otec_mdao.tables.rows import (
    MAX_BYTES,
    MAX_COLUMNS,
    MAX_TITLE_LINES,
    Cells,
    check_size,
    gather,
    score,
)


def workbook_cells(content: bytes, source: str, wanted: Callable[[str], bool]) -> Cells:
    """The table on the first sheet that has most of the wanted names. Formulas are never run."""
    with _sheets(content, source) as sheets:
        sheet, start, headings = _find_headings(sheets, source, wanted)
        rows = _rows(sheet, source)
        preamble = [" ".join(row) for _, row in islice(rows, start)][:-1]
        # Cells cannot shift in a sheet, so those beyond the headings are remarks.
        width = len(headings)
        cells = gather(
            source, headings, ((line, (row + [""] * width)[:width]) for line, row in rows)
        )
    cells.heading_line, cells.preamble = start, preamble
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
    for line, row in enumerate(sheet.iter_rows(values_only=True), 1):
        cells = [_text(value) for value in row[: MAX_COLUMNS + 1]]
        while cells and not cells[-1]:
            cells.pop()
        widest = max(widest, len(cells))
        check_size(source, line, widest)
        yield line, cells


def _text(value: object) -> str:
    if isinstance(value, float):
        # A fourth decimal keeps 1.234 from being taken for a thousand, beside text with decimal commas.
        text = repr(value)
        return f"{text}0" if len(text.partition(".")[2]) == 3 and "e" not in text else text
    return "" if value is None else str(value)
