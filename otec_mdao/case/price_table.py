"""A user's table of prices, as the inputs that it sets. Each row may have its own year and currency."""

import math
import re
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path

from otec_mdao.case.entries import Entry
from otec_mdao.case.values import read_quantity
from otec_mdao.components.cost.money import Money
from otec_mdao.components.cost.prices import DOLLAR_YEAR, ITEMS
from otec_mdao.core.currency import Currency, currency_code
from otec_mdao.core.errors import InputError, shorten, suggest
from otec_mdao.core.units import parse_quantity
from otec_mdao.core.variable import Variable
from otec_mdao.plants import own_costs
from otec_mdao.tables.rows import tidy_name
from otec_mdao.tables.table import Column, Table, read_table

_PRICE = (0, 1e6)
ROWS = {
    name: (f"cost.{name}_price", Variable(x.units, "", limits=_PRICE)) for name, x in ITEMS.items()
} | {
    "cable_length": ("cost.cable_length_price", Variable("USD/(kW*km)", "", limits=_PRICE)),
    "extras": ("cost.extras_share", Variable("unitless", "", limits=(0, 2))),
    "operating": ("cost.operating_share", Variable("unitless", "", limits=(0, 0.5))),
}
"""For each published item, the input that holds its unit price."""
_SUM = Variable("USD", "Lump sum", 1e6, limits=(0, math.inf))
_YEARLY = Variable("USD/yr", "Running cost", 1e5, limits=(0, math.inf))
_COLUMNS = {
    "units": ("units", "unit"),
    "year": ("year", "dollar_year", "price_year"),
    "currency": ("currency",),
    "rate": ("exchange_rate", "rate"),
    "reference": ("reference", "reference_power"),
    "exponent": ("exponent",),
    "interval": ("interval", "every", "replace_every"),
    "kind": ("kind",),
}
_NUMBERS = {
    "rate": Variable("unitless", "Exchange rate", limits=(1e-9, 1e9)),
    "reference": Variable("W", "Reference power", limits=(1e-12, math.inf)),
    "exponent": Variable("unitless", "Exponent", limits=(0, 1)),
    "interval": Variable("yr", "Time between replacements", 10, limits=(1, 200)),
}
_KINDS = ("capital", "running", "replacement")
_REMARKS = re.compile(r"(notes?|comments?|remarks?|sources?|suppliers?|vendors?|description)")


def read_prices(path: Path, money: Money, warnings: list[str]) -> dict[str, float]:
    """The inputs that the table sets, in dollars of the case's year."""
    table = read_table(path, wanted=("item", "price"))
    columns = {"item": table.need("item"), "price": table.need("price")}
    columns |= {key: each for key, names in _COLUMNS.items() if (each := table.find(*names))}
    if len(table) > own_costs.MAX_LINES:
        raise table.error(f"a table of prices has at most {own_costs.MAX_LINES} rows")
    for each in table.columns:
        if each not in columns.values() and not _REMARKS.fullmatch(each.name):
            warnings.append(
                f"{path.name}: the column '{shorten(each.heading)}' is not used. Those that are: "
                f"item, price, {', '.join(names[0] for names in _COLUMNS.values())}."
            )
    found: dict[str, float] = {}
    seen = set[tuple[str, str]]()
    for place in range(len(table)):
        kind, name, values = _Row(table, columns, place, money).read()
        if (kind, name) in seen:
            raise table.error(f"{name} is listed twice", place)
        seen.add((kind, name))
        found |= values
    return found


@dataclass
class _Row:
    table: Table
    columns: dict[str, Column]
    place: int
    money: Money

    def read(self) -> tuple[str, str, dict[str, float]]:
        """Its kind, its item, and the inputs that it sets."""
        name = tidy_name(self._text("item")).replace(".", "_")[:60]
        item = next((x for x in (name, f"{name}s", name.removesuffix("s")) if x in ROWS), None)
        stated, interval = self._text("kind").lower(), self._number("interval")
        if stated and stated not in _KINDS:
            raise self._error(f"no kind is called '{shorten(stated)}'. {suggest(stated, _KINDS)}")
        if not name:
            raise self._error("the row needs the name of its item")
        is_sum, is_yearly = self._is_in(_SUM), self._is_in(_YEARLY)
        if interval or stated == "replacement":
            if not interval or stated not in ("", "replacement"):
                raise self._error("a replacement, and nothing else, has an interval, such as 10 yr")
            kind, key = "replacement", f"{own_costs.REPLACEMENTS}.{name}"
            values = {f"{key}.cost": self._price(_SUM), f"{key}.interval": interval}
        elif item == "operating" and is_yearly:
            kind, values = "capital", {"cost.operating_quote": self._price(_YEARLY)}
        elif item != "operating" and (stated == "running" or (is_yearly and not stated)):
            self._check_own(name, item or stated)
            kind, values = "running", {f"{own_costs.RUNNING}.{name}": self._price(_YEARLY)}
        elif item and is_sum and item not in ("operating", "cable_length"):
            kind, values = "capital", {f"cost.{item}_quote": self._price(_SUM)}
        elif item:
            return "capital", item, self._unit_price(item)
        elif is_sum or stated:
            self._check_own(name, stated)
            kind, values = "capital", {f"{own_costs.ITEMS}.{name}": self._price(_SUM)}
        else:
            near = get_close_matches(name, ROWS, 1, 0.7)
            hint = f"Did you mean {near[0]}?" if near else f"The items are: {', '.join(ROWS)}."
            raise self._error(
                f"no item is called '{shorten(self._text('item'))}'. {hint} An item of your own "
                f"takes a lump sum, such as 2e6 USD, or a running cost in USD/yr, and this one has "
                f"'{shorten(self._typed('price') or '')}'"
            )
        if self._number("exponent") or self._number("reference"):
            raise self._error("a lump sum is not scaled, so it takes no reference or exponent")
        return kind, item or name, values

    def _check_own(self, name: str, is_meant: str | None) -> None:
        """A misspelt item, or a subtotal, would be paid for twice."""
        if is_meant:
            return
        doubt = "it looks like a sum of other rows" if re.search(r"total|^sum$", name) else ""
        words = name.split("_")
        named = [x for x in ROWS if get_close_matches(x, [name, *words], 1, 0.85)]
        if named and self._is_in(_SUM):
            doubt = f"it may mean {named[0]}, which has a published price that it would not replace"
        if doubt:
            raise self._error(
                f"'{shorten(self._text('item'))}' is ambiguous: {doubt}. Rename or remove it; or, "
                "to add it to the bill, give it the kind capital or running in a column kind"
            )

    def _unit_price(self, item: str) -> dict[str, float]:
        key, variable = ROWS[item]
        values = {key: self._price(variable)}
        reference, exponent = self._number("reference"), self._number("exponent")
        if item in ITEMS and ITEMS[item].scale:
            if exponent and not reference:
                raise self._error("an exponent needs the reference power at which the price holds")
            values[f"cost.{item}_exponent"] = exponent or 0.0
            if reference:
                values[f"cost.{item}_reference"] = reference
        elif exponent:
            raise self._error(f"the price of {item} is flat, so it takes no exponent")
        return values

    def _error(self, message: str) -> InputError:
        return self.table.error(message, self.place)

    def _text(self, key: str) -> str:
        return self.columns[key].cells[self.place].strip() if key in self.columns else ""

    def _typed(self, key: str) -> str | None:
        """One quantity, with its unit in the cell, in other columns or in the heading."""
        column, typed = self.columns[key], self._text(key)
        number = self.table.numbers(column, {})[self.place]
        units = ((self._text("units") if key == "price" else "") or column.units).strip()
        units = "" if units == "-" else units
        if key == "price" and (code := self._text("currency")) and units != "%":
            if not units or re.fullmatch(r"(?i)lump[ _]?sum|ls|each", units):
                units = code
            elif re.match(r"/|per ", units):
                units = f"{code} {units}".replace(" /", "/")
            elif re.fullmatch(r"(?i)kg|t|lb|kw|mw|m2|m²|ft2|yr|year", units):
                units = f"{code}/{units}"
        return f"{float(number)!r} {units}".strip() if math.isfinite(number) else typed or None

    def _quantity(self, key: str, variable: Variable) -> float:
        where = f"{self.table.source}:{self.table.lines[self.place]}"
        return read_quantity(
            Entry(self.columns[key].name, self._typed(key), where, Path()), variable
        )

    def _number(self, key: str) -> float | None:
        return self._quantity(key, _NUMBERS[key]) if self._text(key) else None

    def _currency(self) -> Currency | None:
        """The currency beside USD that this row's price may be in."""
        own, stated, rate = self.money.currency, self._text("currency"), self._number("rate")
        typed = re.findall(r"(?<!#)[A-Z]{3}\b|[€£₹₱₩]", self._typed("price") or "")
        code = currency_code(typed[0]) if typed else None
        if stated:
            column = own.code if own and stated == "¥" else currency_code(stated)
            if not column and stated == "$" and not own:
                column = "USD"
            if not column:
                raise self._error(f"'{shorten(stated)}' is not a currency's code, such as EUR")
            if code not in (None, column) or (column != "USD" and "$" in self._text("price")):
                raise self._error(f"the price is not in {column}, which the row's currency says")
            code = column
        if code == "USD":
            if rate not in (None, 1):
                raise self._error("a price in USD takes no exchange rate")
            return None
        if code and not rate and not (own and own.code == code):
            raise self._error(
                f"{code} has no exchange rate. Give one in a column exchange_rate ({code} for one "
                "USD), or as cost.currency and cost.exchange_rate"
            )
        return Currency(code, rate) if code and rate else own

    def _is_in(self, variable: Variable) -> bool:
        currency = self._currency()
        try:
            parse_quantity(self._typed("price"), replace(variable, currency=currency))
        except InputError:
            return False
        return True

    def _price(self, variable: Variable) -> float:
        if variable.units == "unitless":
            return self._quantity("price", variable)
        price = self._quantity("price", replace(variable, currency=self._currency()))
        if not (typed := self._text("year")):
            return price
        if not (year := re.fullmatch(r"(\d{4})([.,]0*)?", typed)):
            raise self._error(f"'{shorten(typed)}' is not a year, such as 2025")
        try:
            now, then = map(self.money.level, (self.money.year or DOLLAR_YEAR, int(year[1])))
        except InputError as error:
            raise self._error(str(error)) from None
        return price * now / then
