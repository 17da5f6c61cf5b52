"""A user's table of prices, as the inputs that it sets. Each row may have its own year and currency."""

import math
import re
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from otec_mdao.case.price_names import TOTAL, double_counting, item_named, item_resembled
from otec_mdao.components.cost.money import Money
from otec_mdao.components.cost.prices import DOLLAR_YEAR, ITEMS
from otec_mdao.core.currency import Currency, codes_of
from otec_mdao.core.errors import InputError, shorten, suggest
from otec_mdao.core.units import conversion_to, describe_limits, lacks_percent, offer_percent
from otec_mdao.core.variable import RATE, SHARE, Variable
from otec_mdao.plants import own_costs
from otec_mdao.tables.amounts import Amounts
from otec_mdao.tables.rows import tidy_name
from otec_mdao.tables.table import UNIT_NAMES, Column, Faults, Table, read_table

_PRICE = (0, 1e6)
ROWS = {
    name: (f"cost.{name}_price", Variable(x.units, "", limits=_PRICE)) for name, x in ITEMS.items()
} | {
    "cable_length": ("cost.cable_length_price", Variable("USD/(kW*km)", "", limits=_PRICE)),
    "extras": ("cost.extras_share", Variable("unitless", "", limits=(0, 2), percent_from=SHARE)),
    "operating": (
        "cost.operating_share",
        Variable("unitless", "", limits=(0, 0.5), percent_from=RATE),
    ),
}
"""For each published item, the input that holds its unit price."""
_SUM = Variable("USD", "Lump sum", 1e6, limits=(0, 1e11))
_YEARLY = Variable("USD/yr", "Running cost", 1e5, limits=(0, 1e10))
_PLAUSIBLE = {
    "USD": (1e3, math.inf),
    "USD/yr": (1e3, math.inf),
    "USD/kW": (10, 9e4),
    "USD/m**2": (10, 2e4),
    "USD/kg": (0.1, 900),
}
"""For our own items: outside these, a price that is not zero has lost its thousands or its unit."""
_ITEM = ("item", "component", "cost_item", "item_name")
_AMOUNT = ("price", "unit_price", "cost", "unit_cost", "amount")
_COLUMNS = {
    "units": (*UNIT_NAMES, "price_unit", "price_units", "per"),
    "year": ("year", "dollar_year", "price_year"),
    "currency": ("currency",),
    "rate": ("exchange_rate", "rate"),
    "reference": ("reference", "reference_power"),
    "exponent": ("exponent",),
    "interval": ("interval", "every", "replace_every"),
    "kind": ("kind",),
    "quantity": ("quantity", "qty"),
}
_NUMBERS = {
    "rate": Variable("unitless", "Exchange rate", limits=(1e-9, 1e9)),
    "reference": Variable("W", "Reference power", limits=(1e3, 1e11)),
    "exponent": Variable("unitless", "Exponent", limits=(0, 1)),
    "interval": Variable("yr", "Time between replacements", 10, limits=(1, 200)),
}
_KINDS = ("capital", "running", "replacement")
_REMARKS = re.compile(r"(notes?|comments?|remarks?|sources?|suppliers?|vendors?|description)")
_YEAR = re.compile(r"[ ,(]*(?:of )?((?:19|20)\d\d)\)? ?")
_IN_THOUSANDS = re.compile(r"(?i)\bin (?:thousand|million)s?\b|'000|\b[km](?:usd|eur)\b|\b[km][$€]")
_STEEPEST_INDEX = 1.5


def read_prices(path: Path, money: Money, warnings: list[str]) -> dict[str, float]:
    """The inputs that the table sets, in dollars of the case's year."""
    table = read_table(path, wanted=(*_ITEM, *_AMOUNT))
    if len(table) > own_costs.MAX_LINES:
        raise table.error(f"a table of prices has at most {own_costs.MAX_LINES} rows")
    columns = {"item": table.need(*_ITEM), "price": table.need(*_AMOUNT)}
    # Several columns may be called units, each after its own number.
    beside = table.unit_column(columns["price"])
    for key, names in _COLUMNS.items():
        if each := beside if key == "units" and beside else table.find(*names):
            columns[key] = each
    for heading in table.others(*columns.values()):
        if not _REMARKS.fullmatch(tidy_name(heading)):
            warnings.append(
                f"{path.name}: the column '{shorten(heading)}' is not used. Those that are: "
                f"item, price, {', '.join(names[0] for names in _COLUMNS.values())}."
            )
    prices = _Prices(table, columns, money)
    found: dict[str, float] = {}
    seen, unpriced = set[tuple[str, str]](), dict[int, str]()
    for place in range(len(table)):
        row = _Row(prices, place)
        if row.is_subheading():
            unpriced[place] = f"'{shorten(row.text('item'))}' has no price"
            continue
        kind, name, values = row.read()
        if (kind, name) in seen:
            raise table.error(f"{name} is listed twice", place)
        seen.add((kind, name))
        found |= values
    if not found:
        raise table.error("no row has a price")
    warnings += table.account(unpriced)
    return found


def read_index(path: Path, warnings: list[str]) -> dict[int, float]:
    """A table of a price index, by year."""
    table = read_table(path, wanted=("year", "index"))
    column = table.need("year")
    others = [each for each in table.columns if each is not column]
    years = table.quantity(column, Variable("unitless", "Year", limits=(1800, 2300)))
    levels = table.numbers(others[0] if len(others) == 1 else table.need("index"))
    found: dict[int, float] = {}
    for row in np.argsort(years, kind="stable").tolist():
        year, level = int(years[row]), float(levels[row])
        if years[row] % 1 or year in found:
            raise table.error(
                f"{shorten(column.cells[row])} is listed twice, or is not a year", row
            )
        if not 1e-9 < level < 1e9:
            raise table.error("an index is above zero", row)
        last = max(found, default=0)
        if last and abs(math.log(level / found[last])) > (year - last) * math.log(_STEEPEST_INDEX):
            raise table.error(
                f"the index goes from {found[last]:g} in {last} to {level:g} in {year}, which prices "
                "in dollars never have. Give the level of prices on one base, not their yearly rise",
                row,
            )
        found[year] = level
    warnings += table.account()
    return found


class _Prices:
    """A table's columns as numbers."""

    def __init__(self, table: Table, columns: dict[str, Column], money: Money) -> None:
        self.table, self.columns, self.money = table, columns, money
        price = columns["price"]
        # As in `price [USD 2024]`.
        self.year = found[1] if (found := _YEAR.search(price.units)) else ""
        price = replace(price, units=_YEAR.sub("", price.units))
        self.amounts: Amounts = table.amounts(price, money=True, units=columns.get("units"))
        self.faults: dict[str, Faults] = {key: {} for key in _NUMBERS}
        self.numbers = {
            key: table.quantity(columns[key], variable, self.faults[key])
            for key, variable in _NUMBERS.items()
            if key in columns
        }
        title = _IN_THOUSANDS.search(" ".join(table.preamble))
        if title and all(each.scale == 1 for each in self.amounts.units):
            raise table.error(
                f"a line above the headings says '{title[0]}', and no price's unit does. Put it in "
                "the heading, as in 'price [million USD]'"
            )


@dataclass
class _Row:
    prices: _Prices
    place: int

    def text(self, key: str) -> str:
        """A cell; nothing where it, or its column, is absent."""
        column = self.prices.columns.get(key)
        return column.cells[self.place].strip() if column and column.filled([self.place]) else ""

    def is_subheading(self) -> bool:
        """Whether the row is a name alone, and not one of our items that lacks its price."""
        filled = [x for x in self.prices.table.columns if x.cells[self.place].strip()]
        return filled == [self.prices.columns["item"]] and not item_named(self._name)

    def read(self) -> tuple[str, str, dict[str, float]]:
        """Its kind, its item, and the inputs that it sets."""
        if fault := self.prices.amounts.faults.get(self.place):
            raise self._error(f"price {fault}")
        name, item = self._name, item_named(self._name)
        stated, interval = self.text("kind").lower(), self._number("interval")
        stated = {"capex": "capital", "opex": "running"}.get(stated, stated)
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
            kind, values = "capital", {"cost.operating_quote": self._price(_YEARLY, item)}
        elif item != "operating" and (stated == "running" or (is_yearly and not stated)):
            kind, values = "running", {f"{own_costs.RUNNING}.{name}": self._price(_YEARLY)}
            self._check_own(is_yearly=True)
        elif item and is_sum and item not in ("operating", "cable_length"):
            kind, values = "capital", {f"cost.{item}_quote": self._price(_SUM, item)}
        elif item:
            if self.prices.columns["price"].name in ("cost", "amount"):
                self._check_single()
            return "capital", item, self._unit_price(item)
        elif is_sum or stated or not self.prices.amounts.unit(self.place).text:
            kind, values = "capital", {f"{own_costs.ITEMS}.{name}": self._price(_SUM)}
            self._check_own(is_yearly=False)
        else:
            like = item_resembled(name, False) or item_resembled(name, True) or TOTAL
            near = get_close_matches(name if like == TOTAL else like, ROWS, 1, 0.7)
            hint = f"Did you mean {near[0]}?" if near else f"The items are: {', '.join(ROWS)}."
            raise self._error(
                f"no item is called '{shorten(self.text('item'))}'. {hint} An item of your own "
                "takes a lump sum, such as 2e6 USD, or a running cost in USD/yr, and this one is in "
                f"'{shorten(self.prices.amounts.unit(self.place).text)}'"
            )
        if self._number("exponent") or self._number("reference"):
            raise self._error("a lump sum is not scaled, so it takes no reference or exponent")
        self._check_single()
        return kind, item or name, values

    def _check_single(self) -> None:
        if not re.fullmatch(r"(1([.,]0*)?)?", count := self.text("quantity")):
            raise self._error(
                f"the price could be for one or for all {shorten(count)}. Give the sum for all with "
                "a quantity of 1, or a price for each kW, m2 or kg in a column called price"
            )

    @property
    def _name(self) -> str:
        return tidy_name(self.text("item")).replace(".", "_")[:60]

    def _check_own(self, is_yearly: bool) -> None:
        """A part of one of our items, or a subtotal, would be paid for twice."""
        if fault := double_counting(self._name, is_yearly, "one row called {}"):
            raise self._error(f"'{shorten(self.text('item'))}' {fault}")

    def _unit_price(self, item: str) -> dict[str, float]:
        key, variable = ROWS[item]
        values = {key: self._price(variable, item)}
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
        return self.prices.table.error(message, self.place)

    def _number(self, key: str) -> float | None:
        if not self.text(key):
            return None
        if fault := self.prices.faults[key].get(self.place):
            raise self._error(fault)
        return float(self.prices.numbers[key][self.place])

    def _currency(self) -> Currency | None:
        """The currency beside USD that this row's price is in."""
        own, rate = self.prices.money.currency, self._number("rate")
        typed = self.prices.amounts.unit(self.place).currency
        codes = codes_of(typed)
        if typed == "$" and (own or rate not in (None, 1)):
            raise self._error("'$' could be USD or another currency; write the code")
        code = own.code if own and own.code in codes else codes[0]
        if code == "USD" and rate not in (None, 1):
            raise self._error("a price in USD takes no exchange rate")
        if code in ("", "USD"):
            return None
        if not rate and not (own and own.code == code):
            raise self._error(
                f"{code} has no exchange rate. Give one in a column exchange_rate ({code} for one "
                "USD), or as cost.currency and cost.exchange_rate"
            )
        return Currency(code, rate) if rate else own

    def _is_in(self, variable: Variable) -> bool:
        unit, priced = (
            self.prices.amounts.unit(self.place),
            replace(variable, currency=self._currency()),
        )
        try:
            return bool(unit.text and conversion_to(unit.text, priced))
        except InputError:
            return False

    def _price(self, variable: Variable, item: str = "") -> float:
        amounts, typed = self.prices.amounts, shorten(self.text("price"))
        unit, price = amounts.unit(self.place), float(amounts.numbers[self.place])
        if unit.text:
            priced = replace(variable, currency=self._currency())
            try:
                price *= unit.scale * conversion_to(unit.text, priced)[0]
            except InputError as error:
                raise self._error(f"price: {error}") from None
        elif variable.units != "unitless":
            raise self._error(f"price '{typed}' needs a unit, as in '{price:g} {variable.units}'")
        elif lacks_percent(price, variable):
            raise self._error(f"price {offer_percent(price)}")
        read = f"price '{typed}' is read as {price:.6g} {variable.units}".removesuffix(" unitless")
        if not variable.allows(price):
            raise self._error(
                f"{read}, which is out of range; allowed: {describe_limits(variable)}"
            )
        low, high = _PLAUSIBLE.get(variable.units, (0, math.inf))
        if item and price and not low <= price <= high:
            raise self._error(
                f"{read}, which is implausible for {item}. Check its unit, and its thousands or "
                "millions"
            )
        return price if variable.units == "unitless" else price * self._inflation()

    def _inflation(self) -> float:
        """From the row's year to the case's."""
        money, heading = self.prices.money, self.prices.year
        if not (typed := self.text("year") or heading):
            return 1.0
        if not (year := re.fullmatch(r"(\d{4})([.,]0*)?", typed)):
            raise self._error(f"'{shorten(typed)}' is not a year, such as 2025")
        if heading not in ("", year[1]):
            raise self._error(f"the price is of {year[1]}, and its heading says {heading}")
        try:
            now, then = map(money.level, (money.year or DOLLAR_YEAR, int(year[1])))
        except InputError as error:
            raise self._error(str(error)) from None
        return now / then
