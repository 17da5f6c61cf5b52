"""A plant's money in the year and the currency that its choices name."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from otec_mdao.components.cost.money import PART_YEARS, Money
from otec_mdao.core.currency import Currency, currency_code
from otec_mdao.core.errors import InputError, KeyedError, shorten
from otec_mdao.core.units import split_quantity
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.model.layout import Choice
from otec_mdao.plants.flowsheet import Flowsheet

YEAR, CURRENCY, RATE, INDEX = "cost.year", "cost.currency", "cost.exchange_rate", "cost.price_index"
MEANINGS = {
    YEAR: "The year of all results, and of the prices typed in the case",
    CURRENCY: "The currency that prices may be typed in and results are shown in, such as EUR",
    RATE: "How much of that currency one US dollar buys",
}


def read_money(chosen: Mapping[str, str]) -> Money:
    """The money that these choices name. Raises `KeyedError`."""
    index = {
        _year(key, key.removeprefix(f"{INDEX}.")): _positive(key, typed, ("",))
        for key, typed in chosen.items()
        if key.startswith(f"{INDEX}.")
    }
    year = _year(YEAR, chosen[YEAR]) if YEAR in chosen else None
    return Money(year, index, _currency(chosen))


def _year(key: str, typed: str) -> int:
    if not (match := re.fullmatch(r"\s*(\d{4})(?:\.0*)?\s*", str(typed))):
        raise KeyedError(key, f"{key}: '{shorten(typed)}' is not a year, such as 2025.")
    return int(match[1])


def _positive(key: str, typed: str, units: tuple[str, ...]) -> float:
    try:
        number, unit = split_quantity(str(typed))
    except InputError as error:
        raise KeyedError(key, f"{key}: {error}.") from None
    if unit.upper().replace(" ", "") not in units or not 1e-9 < number < 1e9:
        raise KeyedError(key, f"{key} takes a plain number above zero, not '{shorten(typed)}'.")
    return number


def _currency(chosen: Mapping[str, str]) -> Currency | None:
    if CURRENCY not in chosen:
        if RATE in chosen:
            raise KeyedError(RATE, f"{RATE} needs {CURRENCY}, such as EUR, to say what it buys.")
        return None
    if not (code := currency_code(str(chosen[CURRENCY]))):
        typed = shorten(chosen[CURRENCY])
        raise KeyedError(
            CURRENCY, f"{CURRENCY} is a three-letter code, such as EUR, not '{typed}'."
        )
    if code != "USD" and RATE not in chosen:
        raise KeyedError(
            CURRENCY, f"{code} has no exchange rate: give {RATE}, how many {code} one USD buys."
        )
    rate = _positive(RATE, chosen.get(RATE, "1"), ("", code, f"{code}/USD", f"{code}PERUSD"))
    if code == "USD" and rate != 1:
        raise KeyedError(RATE, f"{RATE} is 1 for USD. Name another {CURRENCY}, or leave it out.")
    return None if code == "USD" else Currency(code, rate)


def choose_money(sheet: Flowsheet) -> Money:
    """Read the choices of money. Those that are not given are no part of the plant."""
    money = read_money(sheet.chosen)
    for key, typed in sheet.chosen.items():
        if key in MEANINGS or key.startswith(f"{INDEX}."):
            value = str(typed).strip()
            sheet.choices[key] = Choice(value, "", (), MEANINGS.get(key, "Your own price index"))
    return money


def restate(sheet: Flowsheet, money: Money, usual_year: int) -> None:
    """Move each price's default to the money's year, and have all money shown in its currency.

    A part's prices are of `usual_year`, unless it has a `dollar_year`. One that holds prices which
    are not inputs has the option `escalation`.
    """
    if money.year is None and money.currency is None:
        return
    done = set[str]()
    for link in sheet.links:
        year = getattr(link.part, "dollar_year", None) or usual_year
        inputs = {*link.inputs.values()} & sheet.inputs.keys() - done
        prices = {name: sheet.inputs[name] for name in inputs if sheet.inputs[name].is_money}
        try:
            factor = money.escalation(year) if prices or "escalation" in link.part.options else 1
        except InputError as error:
            raise KeyedError(YEAR, f"{YEAR}: {error}.") from None
        if "escalation" in link.part.options:
            link.part.options["escalation"] = factor
        for name, each in prices.items():
            sheet.amend(name, default=each.default * factor, **_restated(each, money, year))
        done |= inputs
        for name in link.outputs.values():
            if (each := sheet.outputs[name]).is_money:
                sheet.outputs[name] = replace(each, **_restated(each, money, year))
    sheet.notes += _notes(money, usual_year)


def _restated(variable: Variable, money: Money, year: int) -> dict[str, Any]:
    desc = (variable.wording or variable.desc).replace("{money}", money.words(year))
    return {"desc": desc, "currency": money.currency}


def _notes(money: Money, usual_year: int) -> list[str]:
    notes = []
    if not math.isclose(factor := money.escalation(usual_year), 1):
        source = "the case's own price index" if money.index else "US consumer prices"
        part = "" if money.index else PART_YEARS.get(money.year or 0)
        notes.append(
            f"Published prices of {usual_year} are multiplied by {factor:.4g}, by {source}"
            + (f" ({part} of {money.year})." if part else ".")
        )
    if money.currency:
        notes.append(
            f"One USD buys {money.currency.rate:g} {money.currency.code}. The "
            "database, results.nc and JSON stay in USD."
        )
    return notes
