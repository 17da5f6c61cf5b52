"""A column's text as numbers, with either decimal mark."""

import math
import re
from collections.abc import Callable, Iterable

import numpy as np

from otec_mdao.core.errors import shorten
from otec_mdao.core.messages import Message
from otec_mdao.core.text import normalise

_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
# India groups its digits in twos, above the thousands.
_GROUPED = r"[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}"
_POINT = re.compile(rf"[+-]?(?:{_GROUPED}|\d*)(?:\.\d*)?(?:[eE][+-]?\d+)?")
_SWAP = str.maketrans(",.", ".,")
_GROUPING = re.compile(r"(?<=\d)[ '](?=\d{3}(?!\d))")
BLANKS = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "–", "—"}
SHEET = "sheet"
"""In place of a separator, for a workbook."""
_FEW = 12
MISSING = "is missing"
AMBIGUOUS = "ambiguous"
"""The kind of fault of a cell that has two readings, which its whole column then has too."""
UNSURE = "?"
"""In place of a decimal mark: neither `1,200` nor `1.200` can be read."""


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


def infer_mark(
    cells: list[str],
    elsewhere: Callable[[], str],
    separator: str,
    is_money: bool = False,
    is_scaled: bool = False,
) -> str:
    """A column's decimal mark: its own, that shown `elsewhere`, or the one that its file suggests.

    With no mark `1,200` is refused, and with `UNSURE` so is `1.200`. Money seldom has three
    decimals, unless it `is_scaled` to thousands or millions.
    """
    cells = [cell.strip() for cell in cells[:2000] if cell.strip().lower() not in BLANKS]
    either = [cell for cell in cells if _EITHER.fullmatch(cell)]
    if (own := decimal_mark(cells)) or not any("," in each or "." in each for each in cells):
        return own or "."
    dotted = [cell for cell in either if "." in cell]
    all_dotted = all("." in cell for cell in cells)
    # Zeros after a decimal mark are kept only in a format that gives every cell its decimals.
    is_round = bool(either) and all(cell.endswith("0") for cell in either)
    # An instrument writes so, but a few such cells may as well be a person's thousands.
    is_typed = is_round and len(cells) <= _FEW and separator in ("\t", "|", SHEET)
    if all_dotted and separator != ";" and not is_money and not is_typed:
        return "."
    # In a workbook these cells are text, of which its true numbers show nothing.
    if not (separator == SHEET and is_round and dotted) and (shown := elsewhere()):
        return shown
    if is_money:
        has_zeros = not is_scaled and any(cell.endswith("00") for cell in dotted)
        if separator == ";" or has_zeros or (dotted and separator == "\t"):
            return UNSURE
        return "" if is_scaled else "."
    if separator in (",", SHEET) and is_round and len(either) > 1 and not dotted:
        return "."
    if separator != ";":
        return UNSURE if is_round and separator in ("\t", "|", SHEET) else ""
    if all_dotted:
        return UNSURE if is_round and len(cells) <= _FEW else "."
    return UNSURE if is_round and not dotted and len(either) < len(cells) else ","


def read_numbers(cells: list[str], mark: str | None = None) -> tuple[np.ndarray, dict[int, str]]:
    """The numbers, NaN where there is none, and why for each of those rows."""
    mark = decimal_mark(cells[:2000]) or "." if mark is None else mark
    joined = "\n".join(cells)
    values = None
    if "_" not in joined and not (mark in (",", UNSURE) and "." in joined):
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
        return math.nan, MISSING
    text = _GROUPING.sub("", normalise(text)) if len(text) < 100 else "?"
    if _EITHER.fullmatch(text):
        if mark == UNSURE or ("," in text and not mark):
            whole, decimal = re.sub("[.,]", "", text), float(text.replace(",", "."))
            reason = f"'{text}' could be {whole} or {decimal:g}; write one of those"
            return math.nan, Message(reason, AMBIGUOUS)
        text = text.translate(_SWAP) if mark == "," else text
    elif not _POINT.fullmatch(text):
        text = text.translate(_SWAP)
    value = _float(text.replace(",", "")) if _POINT.fullmatch(text) else math.nan
    if math.isfinite(value):
        return value, ""
    return math.nan, f"'{shorten(cell.strip(), 30)}' is not a number"
