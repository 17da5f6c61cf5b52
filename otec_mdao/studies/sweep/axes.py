"""A sweep's `KEY=VALUES` arguments, as the values that `--set` would take."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np

from otec_mdao.case.entries import as_typed, tidy_key
from otec_mdao.core.errors import InputError, shorten
from otec_mdao.core.units import conversion, split_quantity

MAX_POINTS = 200_000
_FORMS = 'a,b,c or first:last:count, as in "site.warm_temperature=24 degC:28 degC:5"'
_NUMBER = re.compile(r"[+−-]?\.?\d")


def split_axes(arguments: Sequence[str]) -> dict[str, str]:
    """The command line's `KEY=VALUES`, by key."""
    axes: dict[str, str] = {}
    for argument in arguments:
        key, equals, values = (each.strip() for each in argument.partition("="))
        if not equals or not key:
            raise InputError(f"'{shorten(argument)}' is not KEY=VALUES. VALUES is {_FORMS}.")
        if key in axes:
            raise InputError(f"sweep: {shorten(key, 120)} is repeated.")
        axes[key] = values
    if not axes:
        raise InputError(f"Give at least one KEY=VALUES to sweep. VALUES is {_FORMS}.")
    return axes


def read_axes(given: Mapping[str, Any]) -> dict[str, list[str]]:
    """Each key's values, as text. Only their form is checked, and the size of the grid."""
    if not isinstance(given, Mapping) or not given:
        raise InputError(
            'A sweep needs a dictionary of keys and values, such as {"plant.fluid": ["ammonia", "R32"]}.'
        )
    axes: dict[str, list[str]] = {}
    count = 1
    for typed, values in given.items():
        if (key := shorten(tidy_key(str(typed)), 120)) in axes:
            raise InputError(f"sweep: {key} is repeated.")
        try:
            if isinstance(values, str):
                axes[key] = _values(values.removeprefix("[").removesuffix("]"))
            else:
                axes[key] = _listed(values)
        except InputError as error:
            raise InputError(f"sweep: {key}: {error}.") from None
        count *= len(axes[key])
        if count > MAX_POINTS:
            raise InputError(
                f"sweep: the grid has at least {count:,} points, and the limit is {MAX_POINTS:,}."
            )
    return axes


def _listed(values: Any) -> list[str]:
    values = as_typed(values)
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        values = [values]
    if not (found := [str(as_typed(each)) for each in islice(values, MAX_POINTS + 1)]):
        raise InputError("it has no values")
    return found


def _values(text: str) -> list[str]:
    parts = [each.strip() for each in text.split(":")]
    if len(parts) > 1 and (not parts[0] or _NUMBER.match(parts[0])):
        if len(parts) != 3 or not all(map(_NUMBER.match, parts)):
            raise InputError(f"'{shorten(text)}' is not {_FORMS}")
        return _range(*parts)
    # With semicolons between the values, a comma is a decimal mark.
    items = [each.strip() for each in text.split(";" if ";" in text else ",")]
    items = items[:-1] if len(items) > 1 and not items[-1] else items
    if not all(items):
        raise InputError(f"a value is missing. Write {_FORMS}")
    if any(re.match(r"0\d", each) for each in items[1:]):
        raise InputError("a comma separates values, so write thousands without one")
    return _share_unit(items)


def _share_unit(items: list[str]) -> list[str]:
    """A unit after the last number serves all, if the others have none."""
    try:
        *others, last = (split_quantity(each)[1] for each in items)
    except InputError:
        return items
    if "" in (*others, last) and "%" in (*others, last):
        raise InputError("write every value as a percentage, or none")
    return items if any(others) else [*(f"{each} {last}".strip() for each in items[:-1]), items[-1]]


def _range(first: str, last: str, typed_count: str) -> list[str]:
    count, shared = split_quantity(typed_count)
    (start, units), (stop, last_units) = (
        split_quantity(each) for each in _share_unit([first, last])
    )
    if shared and (units or last_units):
        raise InputError(
            f"the third part, '{shorten(typed_count)}', is a count of values, not a step"
        )
    if count % 1 or count < 1:
        raise InputError(f"the count of values must be a whole number from 1, not {count:g}")
    if count > MAX_POINTS:
        raise InputError(f"{count:,.0f} points are too many; the limit is {MAX_POINTS:,}")
    if units != last_units:
        if not last_units:
            raise InputError(f"'{shorten(last)}' needs a unit too")
        factor, offset = conversion(last_units, units)
        stop = stop * factor + offset
    if (start == stop) != (count == 1):
        cause = "is empty: its ends are the same" if count > 1 else "needs a count of 2 or more"
        raise InputError(f"the range {cause}")
    return [
        f"{each:.15g} {units or shared}".strip() for each in np.linspace(start, stop, int(count))
    ]
