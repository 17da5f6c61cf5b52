"""A case's money, and its own prices. Its tables only set keys, so the case as written out needs no file."""

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.case.price_names import double_counting, is_site_study
from otec_mdao.case.price_table import ROWS, read_index, read_prices
from otec_mdao.components.cost.prices import DOLLAR_YEAR
from otec_mdao.components.cost.prices import ITEMS as PUBLISHED_ITEMS
from otec_mdao.core.errors import KeyedError
from otec_mdao.core.units import write_quantity
from otec_mdao.plants.money import INDEX, MEANINGS, YEAR, read_money
from otec_mdao.plants.own_costs import ITEMS, PRICE_LEVEL, REPLACEMENTS, RUNNING

_TABLE, _PRICES = "cost.table", "cost.prices"
_QUOTES = {f"cost.{name}_quote": name for name in ROWS if name != "cable_length"}
UNIT_PRICES = {quote: ROWS[name][0] for quote, name in _QUOTES.items()}
"""For the key of each lump sum, that of the unit price which it replaces."""
_MULTIPLIERS = {f"cost.{name}_multiplier": name for name in PUBLISHED_ITEMS}
_OWN = {
    _TABLE: "A table of your own prices, with the columns item and price",
    PRICE_LEVEL: "From 0, the low published prices, to 1, the high",
    f"{ITEMS}.*": "Items of your own, each a lump sum",
    f"{RUNNING}.*": "Running costs of your own, each for a year",
    f"{REPLACEMENTS}.*": "What is bought again, each with its cost and its interval",
} | {key: f"A lump sum for {name.replace('_', ' ')}" for key, name in _QUOTES.items()}
_OWN |= {
    k: f"Factor on {x.replace('_', ' ')}, unless it is quoted" for k, x in _MULTIPLIERS.items()
}
KEYS = (
    MEANINGS
    | {f"{INDEX}.*": "Your own price index: a table of year and index, or a number for each year"}
    | _OWN
)
_SIZED = {"exchangers": "area", "pipes": "pipe"}
"""The items of which a search would take much more if their price were fixed."""


def override(entries: dict[str, Entry], overrides: dict[str, Entry]) -> None:
    """The exchangers' cost drops what only the whole plant's has; a unit price, that item's lump sum.

    A set of prices and a price level replace each other.
    """
    model = overrides.get("cost.model")
    if model and str(model.typed).strip().lower() == "exchangers":
        entries.pop(_TABLE, None)
        entries.pop("optimize.objective", None)
    prices = overrides.get(_PRICES)
    if prices and PRICE_LEVEL not in overrides:
        entries.pop(PRICE_LEVEL, None)
    if PRICE_LEVEL in overrides and not prices:
        entries.pop(_PRICES, None)
    for quote, price in UNIT_PRICES.items():
        if price in overrides:
            entries.pop(quote, None)


def need_whole_plant(case: Case, entries: dict[str, Entry], entry: Entry, what: str) -> None:
    """Refuse a key that has no meaning where only the exchangers are costed."""
    model = entries.get("cost.model")
    if (
        str(model.typed if model else case.choices.get("cost.model")).strip().lower()
        == "exchangers"
    ):
        raise KeyedError(entry.key, str(entry.error(f"{what}: set cost.model to plant")))


def mentions(entries: dict[str, Entry], start: str) -> list[Entry]:
    """The entries that set, vary, limit, sample or study a variable whose name has this start."""

    def is_named(entry: Entry) -> bool:
        if entry.key not in ("optimize.vary", "uncertainty.outputs"):
            return f".{start}" in f".{entry.key}"
        return start in str(entry.typed).lower()

    return [each for each in entries.values() if is_named(each)]


def before_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Read the tables, whose rows may add items to the capital cost."""
    for key in (*MEANINGS, INDEX, *_OWN):
        heading = key.removesuffix(".*")
        if heading in entries and entries[heading].typed is None:
            del entries[heading]
    for key in entries:
        if key in _OWN or key.startswith((ITEMS, RUNNING, REPLACEMENTS)):
            need_whole_plant(case, entries, entries[key], "prices the whole plant")
    if entry := entries.pop(INDEX, None):
        levels = read_index(entry.path(), case.warnings)
        case.choices |= {f"{INDEX}.{year}": repr(level) for year, level in levels.items()}
    chosen = {k: x.text() for k, x in entries.items() if k in MEANINGS or k.startswith(f"{INDEX}.")}
    try:
        money = read_money(case.choices | chosen)
    except KeyedError as error:
        raise KeyedError(error.key, f"{entries[error.key].where}: {error}") from None
    if entry := entries.pop(_TABLE, None):
        table = case.appraisal.table = read_prices(entry.path(), money, case.warnings)
        for key in [key for key in table if _is_overruled(case, entry, key)]:
            del table[key]
        case.given |= table.keys()
        for quote, price in UNIT_PRICES.items():
            if price in table:
                entries.pop(quote, None)
    elif money.index and money.year is None:
        case.warnings.append(f"{INDEX} has no effect without {YEAR} or a table of prices.")
    if mentions(entries, PRICE_LEVEL) or any(key.endswith(".price_level") for key in entries):
        case.given.add(PRICE_LEVEL)
    case.given |= {key for key in _MULTIPLIERS if mentions(entries, key)}


def _is_overruled(case: Case, table: Entry, key: str) -> bool:
    """Whether a key that was given as late as the table, or later, prices the same thing."""
    alternatives = next((pair for pair in UNIT_PRICES.items() if key in pair), [key])
    typed = (case.entries[each] for each in alternatives if each in case.entries)
    return any(each.overrides or not table.overrides for each in typed)


def after_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Set the table's prices, and say which prices are the user's own."""
    inputs = case.layout.inputs
    case.values |= {key: value for key, value in case.appraisal.table.items() if key in inputs}
    if key := next((x for x in entries if x.startswith((ITEMS, RUNNING, REPLACEMENTS))), None):
        raise entries[key].error(f"is a section, with a name below it, as in {key}.trenching")
    priced = _QUOTES | _MULTIPLIERS | {key: name for name, (key, _) in ROWS.items()}
    for key in [*case.appraisal.table, *entries]:
        if key in priced and key not in inputs:
            what = priced[key].replace("_", " ")
            case.warnings.append(f"This plant has no {what}, so its price is not used.")
    if own := [each.replace("_", " ") for each in own_prices(case)]:
        money = read_money(case.choices).words(DOLLAR_YEAR)
        case.notes.append(f"The case has its own prices, taken as {money}, for: {', '.join(own)}.")
    case.warnings += lump_sum_warnings(case).values()
    _check_own_sums(case)


def _check_own_sums(case: Case) -> None:
    """Refuse a sum of the user's that one of our items may already cover."""
    for key in case.layout.inputs:
        heading, _, name = key.rpartition(".")
        if heading not in (ITEMS, RUNNING):
            continue
        fault = double_counting(name, heading == RUNNING, "cost.{}_quote")
        if fault and key in case.entries:
            raise case.entries[key].error(fault)
        if heading == ITEMS and is_site_study(name):
            case.warnings.append(
                f"{key} is added to cost.controls, which allows for the usual surveys and permits. "
                f"Give only what exceeds those, as 'additional {name}'."
            )


def own_prices(case: Case) -> list[str]:
    """The published items that the case prices itself."""
    inputs = case.layout.inputs
    return [
        row
        for row, (key, _) in ROWS.items()
        if f"cost.{row}_quote" in inputs
        or key in case.given
        or any(
            not np.isclose(case.values[name], inputs[name].default, atol=0, equal_nan=True)
            for name in (key, f"cost.{row}_reference", f"cost.{row}_exponent")
            if name in inputs
        )
    ]


def lump_sum_warnings(case: Case) -> dict[str, str]:
    """By key, a warning for each lump sum that a search would exploit."""
    return {
        key: f"The lump sum for the {name} stays the same whatever their size, so a search would "
        f"take more {_SIZED[name]} for nothing. Give a unit price, or run the design that was quoted."
        for key, name in _QUOTES.items()
        if name in _SIZED and key in case.layout.inputs
    }


def write(case: Case) -> dict[str, object]:
    """What the table of prices sets, so that the written case needs no table."""
    inputs, values = case.layout.inputs, case.values
    return {
        k: write_quantity(values[k], inputs[k], 15) for k in case.appraisal.table if k in inputs
    }
