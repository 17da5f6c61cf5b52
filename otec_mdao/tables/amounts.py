"""A number's unit, from all the places that state it: its cell, a column of units or of
currencies, and its heading. They are read together, and any conflict is refused."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from otec_mdao.core.currency import MoneyUnit, codes_of, split_money
from otec_mdao.core.errors import InputError, shorten
from otec_mdao.core.units import conversion

_NO_UNIT = ("", "-", "1", "–", "n/a")
_WHOLE = re.compile(r"(?i)lump[ _-]?sum|l\.?s\.?|sum|each|ea|lot|set|item|unit|pcs?|one[ -]off")
_YEARLY = re.compile(r"(?i)annual(ly)?|yearly")
_PERCENT = re.compile(
    r"(?i)(%|percent)( of (the )?(capex|capital( cost)?))?( ?(/|per )(yr|year|a))?"
)


class Unit(NamedTuple):
    """A number times `scale` is in `text`. For money, `currency` is how that starts."""

    text: str = ""
    scale: float = 1.0
    currency: str = ""


@dataclass
class Amounts:
    """A column's numbers as typed, and the unit of each."""

    numbers: np.ndarray
    """NaN where `faults` has the reason."""
    faults: dict[int, str]
    units: list[Unit]
    which: np.ndarray
    """Each row's place in `units`."""

    def unit(self, row: int | None = None) -> Unit:
        """That of a row, or else of the first row that has a number."""
        return self.units[self.which[np.isfinite(self.numbers).argmax() if row is None else row]]


def physical_unit(stated: Sequence[str], difference: bool = False) -> Unit:
    """The one unit that all the statements mean."""
    first, *others = [each for each in stated if each not in _NO_UNIT] or [""]
    for other in others:
        if not _same(first, other, difference):
            raise _conflict(first, other)
    return Unit(first)


def is_like(units: str, other: str) -> bool:
    """Whether two units measure the same kind of thing."""
    try:
        return bool(units and other and conversion(units, other))
    except InputError:
        return False


def money_unit(cell: str, stated: Sequence[str], currency: str = "") -> Unit:
    """The unit of a price, from its cell's, the others from nearest to furthest, and a currency.

    Each may give a part: `$` in the cell, `per year` beside it and `millions` above it.
    """
    texts = [each for each in (cell, *stated) if each not in _NO_UNIT]
    if texts and _PERCENT.fullmatch(texts[0]):
        # A heading or a currency serves the table's other rows, but a row's own unit must agree.
        if cell and stated[0] not in _NO_UNIT and not _PERCENT.fullmatch(stated[0]):
            raise _conflict(cell, stated[0])
        return Unit("%")
    parts = [(each, _money_parts(each, each is cell)) for each in texts]
    if currency not in _NO_UNIT:
        if not (column := split_money(currency)) or not column.currency:
            raise InputError(f"'{shorten(currency)}' is not a currency's code, such as EUR")
        parts.append((currency, column))
    for place, (near, first) in enumerate(parts):
        for far, second in parts[place + 1 :]:
            # `USD` is a whole sum, unless the same row says what it is for.
            is_sum = first.currency.isalpha() and not first.per and second.per not in ("", "each")
            is_own_row = near == cell and (far == stated[0] or stated[0] not in _NO_UNIT)
            if _PERCENT.fullmatch(far) or (is_sum and not is_own_row) or not _agree(first, second):
                raise _conflict(near, far)
    scale = next((each.scale for _, each in parts if each.scale != 1), 1.0)
    per = next((each.per for _, each in parts if each.per), "")
    signs = [each.currency for _, each in parts if each.currency]
    code = min(signs, key=lambda each: len(codes_of(each)), default="")
    if not code:
        return Unit(texts[0] if texts else "")
    return Unit(f"{code}/{per}" if per and per != "each" else code, scale, code)


def _money_parts(text: str, in_cell: bool) -> MoneyUnit:
    if _YEARLY.fullmatch(text):
        return MoneyUnit(per="yr")
    # As in a bill of quantities, a bare `kW` beside a price is what the price is for.
    found = None if _WHOLE.fullmatch(text) or (text == "m" and not in_cell) else split_money(text)
    found = found or MoneyUnit(per=text)
    return found._replace(per="each") if _WHOLE.fullmatch(found.per) else found


def _agree(near: MoneyUnit, far: MoneyUnit) -> bool:
    currencies = [set(codes_of(each.currency)) for each in (near, far) if each.currency]
    if len(currencies) == 2 and not currencies[0] & currencies[1]:
        return False
    if near.per and far.per and not _same(near.per, far.per):
        return False
    # Under a heading in millions, a sign is only a format; but `USD` or `$/kW` says it is not.
    is_complete = near.scale != 1 or near.currency.isalpha() or (near.currency and near.per)
    return far.scale in (1, near.scale) or not is_complete


def _same(first: str, second: str, difference: bool = False) -> bool:
    try:
        factor, offset = conversion(first, second, difference)
    except InputError:
        return False
    return math.isclose(factor, 1, rel_tol=1e-9) and abs(offset) < 1e-9


def _conflict(first: str, second: str) -> InputError:
    return InputError(
        f"its unit is given as both '{shorten(first)}' and '{shorten(second)}'. Make the cell, the "
        "heading and any column of units or currencies agree"
    )
