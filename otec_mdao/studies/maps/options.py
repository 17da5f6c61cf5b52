"""A map's options, as the command line or a Python caller gives them."""

import math
from typing import Any

from otec_mdao.case.entries import as_typed
from otec_mdao.core.caller import option
from otec_mdao.core.errors import InputError, shorten
from otec_mdao.core.units import parse_quantity
from otec_mdao.core.variable import Variable
from otec_mdao.tables.degrees import parse_degrees


def _as_text(given: Any) -> str:
    given = as_typed(given)
    is_list = isinstance(given, list | tuple)
    return ",".join(str(as_typed(each)) for each in given) if is_list else str(given)


def read_box(given: Any) -> tuple[float, float, float, float] | None:
    """South, north, west and east, in degrees."""
    if given is None:
        return None
    typed = _as_text(given)
    words = typed.split(",")
    edges = [
        parse_degrees(word.strip(), kind)
        for word, kind in zip(words, ("NS", "NS", "EW", "EW"), strict=False)
    ]
    if len(words) != 4 or any(map(math.isnan, edges)) or edges[0] > edges[1]:
        raise InputError(
            f"{option('box')} takes SOUTH,NORTH,WEST,EAST in degrees, as in 15,25,-162,-152, not "
            f"'{shorten(typed)}'."
        )
    return edges[0], edges[1], edges[2], edges[3]


def read_depths(given: Any) -> tuple[float, float] | None:
    """The bounds of the cold intake, in metres."""
    if given is None:
        return None
    typed = _as_text(given)
    try:
        low, high = (parse_quantity(word, Variable("m", "Depth")) for word in typed.split(","))
    except ValueError:
        low = high = math.nan
    if not 0 < low <= high:
        raise InputError(
            f"{option('depths')} takes two depths with units, shallower first, as in 600m,1200m, not "
            f"'{shorten(typed)}'."
        )
    return low, high
