"""Whether the row below a table's headings holds their units, or is its first row of data."""

import re
from collections.abc import Sequence

from otec_mdao.tables.numbers import BLANKS

STARTS_NUMBER = re.compile(r"\s*[-+−]?[.,]?\d(?!/[A-Za-z])")
_UNIT = re.compile(
    r"(?i)[\[(].*[\])]|.*(°|deg|celsius|fahrenheit|/).*|[cfkm%-]|ft|feet|met(er|re)s?|km|"
    r"d(eci)?b(ar)?s?|[km]?pa|psi[ag]?|bar|psu|utc|kelvin|[km]?w|usd|ip?ts.?\d\d|pss.?78|"
    r"[gl]p[ms]|mwc|nmi?|(k|m|millions? |thousands? )?([$€£¥]|usd|eur)|millions?|thousands?"
)
_NUMERIC_UNIT = re.compile(r"(?i)1|1e-0?3|0\.001|0-\d+ ?v(dc)?|10\^.*|1/\d+ ?[a-z]+")
# A number, perhaps behind a sign or a code, as in $900, ~900 or EUR 900.
_AMOUNT = re.compile(
    r"(?:[~≈<>=$€£¥₹₱₩]+|US\$|(?!ITS|PSS)[A-Z]{3} |(?i:about|approx\.?|ca?\.))? ?[-+−]?[.,]?\d(?!/[A-Za-z])"
)
_NO_VALUE = re.compile(r"(?i)#.*|n/[acd]")
# What a row of units has under a column of names or dates.
_NO_UNIT = re.compile(
    r"(?i)[\[(].*[\])]|units?:?|text|string|name|id|none|n/a|-+|utc|gmt|date|time|month|"
    r"[ymdhst]+(?:[-/:. ][ymdhst]+)+z?|(°|deg).*|(unit|dimension)less"
)


def is_amount(cell: str) -> bool:
    """Whether a cell starts with a number, perhaps behind a currency."""
    return bool(_AMOUNT.match(cell.strip()[:40]))


def is_units_row(row: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """A row of units has no amount, and a unit over numbers; or two, if it has a name over names."""
    units, has_name = [], False
    for place, cell in enumerate(each.strip()[:40] for each in row):
        if not cell or _NUMERIC_UNIT.fullmatch(cell):
            continue
        if _AMOUNT.match(cell):
            return False
        is_unit = bool(_UNIT.fullmatch(cell)) and not _NO_VALUE.fullmatch(cell)
        under = [each[place].strip()[:40] for each in below if place < len(each)]
        is_over_numbers = any(map(_AMOUNT.match, under)) or (
            bool(below) and BLANKS.issuperset(map(str.lower, under))
        )
        if is_unit and (is_over_numbers or not below):
            units.append(cell)
        elif not is_over_numbers and not _NO_UNIT.fullmatch(cell) and not (is_unit and place):
            has_name = True
    return sum(each != "-" for each in units) > 1 if has_name else bool(units)


def under_headings(words: list[re.Match[str]], headings: list[re.Match[str]]) -> list[str] | None:
    """The words of a line with blank cells, each under its heading; None if they do not line up."""
    cells = [""] * len(headings)
    for word in words[: len(headings) + 1]:
        above = [
            place
            for place, each in enumerate(headings)
            if each.start() < word.end() and word.start() < each.end()
        ]
        if len(above) != 1 or cells[above[0]]:
            return None
        cells[above[0]] = word[0]
    return cells
