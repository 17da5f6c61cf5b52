"""A user's own table of prices. It only sets inputs, so the case as written out needs no file."""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.case.values import read_quantity
from otec_mdao.components.cost.prices import DOLLAR_YEAR, ITEMS
from otec_mdao.core.errors import shorten, suggest
from otec_mdao.core.variable import Variable
from otec_mdao.tables.table import Column, Table, read_table

_KEY = "cost.table"
KEYS = {_KEY: "A table of your own prices: columns item, price, and perhaps reference and exponent"}

_ROWS = {name: f"cost.{name}_price" for name in (*ITEMS, "cable_length")} | {
    "extras": "cost.extras_share",
    "operating": "cost.operating_share",
}
_REFERENCE = Variable("W", "Reference power", limits=(1e-12, math.inf))
_EXPONENT = Variable("unitless", "Exponent", limits=(0, 1))


def override(entries: dict[str, Entry], overrides: dict[str, Entry]) -> None:
    """Going back to the exchangers' cost drops what only the whole plant's has."""
    model = overrides.get("cost.model")
    if model and str(model.typed).strip().lower() == "exchangers":
        entries.pop(_KEY, None)
        entries.pop("optimize.objective", None)


def after_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Set the table's prices, but not over a key that was given as late or later."""
    if entry := entries.pop(_KEY, None):
        if case.choices.get("cost.model") != "plant":
            raise entry.error("prices the whole plant: set cost.model to plant")
        table = read_table(entry.path(), wanted=("item", "price"))
        for name, value in _prices(table, case.layout.inputs, case.notes):
            typed = case.entries.get(name)
            if not typed or (entry.overrides and not typed.overrides):
                case.values[name] = value
    inputs = case.layout.inputs
    own = [
        row.replace("_", " ")
        for row, key in _ROWS.items()
        if any(
            not math.isclose(case.values[name], inputs[name].default)
            for name in (key, f"cost.{row}_reference", f"cost.{row}_exponent")
            if name in inputs
        )
    ]
    if own:
        case.notes.append(
            f"The case has its own prices, taken as {DOLLAR_YEAR} dollars, for: {', '.join(own)}."
        )


def _prices(
    table: Table, inputs: Mapping[str, Variable], notes: list[str]
) -> Iterator[tuple[str, float]]:
    items, prices = table.need("item"), table.need("price")
    units, years = table.find("units", "unit"), table.find("year", "dollar_year")
    scaling = table.find("reference", "reference_power"), table.find("exponent")
    if not len(table):
        raise table.error("the table has no prices")
    seen = set()
    for row, typed in enumerate(items.cells):
        item = _item(table, row, typed)
        if item in seen:
            raise table.error(f"{item} is listed twice", row)
        seen.add(item)
        if years and years.cells[row].strip().removesuffix(".0") not in ("", str(DOLLAR_YEAR)):
            reason = f"every price must be in {DOLLAR_YEAR} dollars, as the built-in ones are"
            raise table.error(f"{reason}. Convert this one with a price index", row)
        if _ROWS[item] not in inputs:
            notes.append(f"This plant has no {item.replace('_', ' ')}, so its price is not used.")
            continue
        unit = units.cells[row] if units else ""
        yield _ROWS[item], _cell(table, prices, row, inputs[_ROWS[item]], unit)
        reference, exponent = (
            _cell(table, column, row, variable) if column and column.cells[row].strip() else None
            for column, variable in zip(scaling, (_REFERENCE, _EXPONENT), strict=True)
        )
        if f"cost.{item}_exponent" in inputs:
            if exponent and not reference:
                raise table.error(
                    "an exponent needs the reference power at which the price holds", row
                )
            yield f"cost.{item}_exponent", exponent or 0.0
            if reference:
                yield f"cost.{item}_reference", reference
        elif exponent:
            raise table.error(f"the price of {item} is flat, so it takes no exponent", row)


def _item(table: Table, row: int, typed: str) -> str:
    name = "_".join(typed.lower().replace("-", " ").replace("_", " ").split())
    for spelling in (name, f"{name}s", name.removesuffix("s")):
        if spelling in _ROWS:
            return spelling
    hint = suggest(name, _ROWS) or f"The items are: {', '.join(_ROWS)}"
    raise table.error(f"no item is called '{shorten(typed)}'. {hint}", row)


def _cell(table: Table, column: Column, row: int, variable: Variable, units: str = "") -> float:
    """One quantity, with its unit in the cell, in another column or in the heading."""
    number, typed = table.numbers(column, {})[row], column.cells[row].strip()
    units = (units or column.units).strip()
    if math.isfinite(number):
        typed = f"{float(number)!r} {'' if units == '-' else units}".strip()
    entry = Entry(column.name, typed or None, f"{table.source}:{table.lines[row]}", Path())
    return read_quantity(entry, variable)
