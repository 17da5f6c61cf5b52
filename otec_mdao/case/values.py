"""One entry's text as a checked value."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from otec_mdao.case.entries import Entry
from otec_mdao.core.errors import InputError, shorten, suggest
from otec_mdao.core.units import describe_limits, parse_quantity
from otec_mdao.core.variable import Variable
from otec_mdao.plants.names import SITE


class Default(NamedTuple):
    """A value that nobody gave, which a written case has only as a comment."""

    value: object


def read_quantity(entry: Entry, variable: Variable, typed: object = ...) -> float:
    """The entry's value, or `typed` (an item of its list), in the variable's units and limits."""
    typed = entry.typed if typed is ... else typed
    if typed is None and math.isnan(variable.default):
        return math.nan
    try:
        value = parse_quantity(typed, variable)
    except InputError as error:
        raise entry.error(error) from None
    if not variable.allows(value):
        percent = variable.units == "unitless" and variable.limits[1] == 1 and 1 < value <= 100
        hint = f". Did you mean {value / 100:g}?" if percent else ""
        raise entry.error(
            f"{shorten(typed)} is out of range; allowed: {describe_limits(variable)}{hint}"
        )
    if entry.key == SITE["salinity"] and 0 < value < 0.05:
        raise entry.error(
            f"{shorten(typed)} is implausible for the sea. "
            f"Did you mean {1000 * value:g} g/kg? For fresh water give 0 g/kg"
        )
    return value


def pop_quantity(entries: dict[str, Entry], key: str, variable: Variable) -> float:
    """Take a quantity out of `entries`; without it, the variable's default."""
    entry = entries.pop(key, None)
    return read_quantity(entry, variable) if entry else variable.default


def pop_choice(entries: dict[str, Entry], key: str, allowed: Sequence[str]) -> str:
    """Take one of `allowed`, in any letter case, out of `entries`; without it, the first."""
    entry = entries.pop(key, None)
    if entry is None:
        return allowed[0]
    typed = "-".join(entry.text().lower().replace("_", " ").split())
    spellings = {each.replace("_", "-"): each for each in allowed}
    if typed not in spellings:
        raise entry.error(f"cannot be '{shorten(entry.typed)}'. {suggest(typed, allowed)}")
    return spellings[typed]
