"""A column's text as numbers, with either decimal mark."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable

import numpy as np

from otec_mdao.core.errors import shorten

_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_POINT = re.compile(r"[+-]?(?:[1-9]\d{0,2}(?:,\d{3})+|\d*)(?:\.\d*)?(?:[eE][+-]?\d+)?")
_SWAP = str.maketrans(",.", ".,")
_GROUPING = re.compile(r"(?<=\d)[ \u00a0\u202f'](?=\d{3}(?!\d))")
BLANKS = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--"}


def decimal_mark(cells: Iterable[str]) -> str:
    """The decimal mark that these cells show, or nothing if they show neither or both."""
    marks = set()
    for cell in cells:
        cell = cell.strip()[:40]
        if ("," in cell or "." in cell) and cell[-1].isdigit() and not _EITHER.fullmatch(cell):
            if _POINT.fullmatch(cell):
                marks.add(".")
            elif _POINT.fullmatch(cell.translate(_SWAP)):
                marks.add(",")
    return marks.pop() if len(marks) == 1 else ""


def read_numbers(
    cells: list[str], table_mark: Callable[[], str] = lambda: "."
) -> tuple[np.ndarray, dict[int, str]]:
    """The numbers, NaN where there is none, and why for each of those rows.

    `table_mark` gives the whole table's decimal mark, for cells such as `1,000`.
    """
    mark = decimal_mark(cells[:2000])
    if not mark:
        dotted = sum("." in cell for cell in cells[:2000])
        mark = "." if dotted == len(cells[:2000]) else table_mark()
    joined = "\n".join(cells)
    values = None
    if "_" not in joined and not (mark == "," and "." in joined):
        plain = joined.replace(",", ".").split("\n") if mark == "," else cells
        values = _floats(plain) if len(plain) == len(cells) else None
    if values is None:
        values = np.full(len(cells), np.nan)
    faults = {}
    for row in np.flatnonzero(~np.isfinite(values)).tolist():
        values[row], fault = _read_cell(cells[row], mark)
        if fault:
            faults[row] = fault
    return values, faults


def _floats(cells: list[str]) -> np.ndarray:
    try:
        return np.fromiter(map(float, cells), float, len(cells))
    except ValueError:
        return np.fromiter(map(_float, cells), float, len(cells))


def _float(cell: str) -> float:
    try:
        return float(cell) if cell else math.nan
    except ValueError:
        return math.nan


def _read_cell(cell: str, mark: str) -> tuple[float, str]:
    text = cell.strip()
    if text.lower() in BLANKS:
        return math.nan, "is missing"
    # Full-width digits are digits, but a superscript is not.
    text = text if re.search("[²³¹⁰-⁹]", text) else unicodedata.normalize("NFKC", text[:100])
    text = _GROUPING.sub("", text.replace("−", "-")) if len(text) < 100 else "?"
    if _EITHER.fullmatch(text):
        if "," in text and not mark:
            return math.nan, f"'{text}' could be {text.replace(',', '')} or {text.translate(_SWAP)}"
        text = text.translate(_SWAP) if mark == "," else text
    elif not _POINT.fullmatch(text):
        text = text.translate(_SWAP)
    value = _float(text.replace(",", "")) if _POINT.fullmatch(text) else math.nan
    if math.isfinite(value):
        return value, ""
    return math.nan, f"'{shorten(cell.strip(), 30)}' is not a number"
