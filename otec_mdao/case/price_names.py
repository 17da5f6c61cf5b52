"""Which of our items a row of a user's prices is, or may be."""

import re
from collections.abc import Collection
from difflib import get_close_matches

TOTAL = "total"
_FILLERS = {"the", "and", "of", "for", "cost", "price", "annual", "yearly", "system", "main"}
_SAME = {
    "exchangers": ("heat exchanger", "hx", "evaporator condenser"),
    "turbine": ("turbine generator", "turbogenerator", "turbo generator"),
    "pumps": ("seawater pump",),
    "pipes": ("seawater pipe",),
    "equipment": ("other equipment",),
    "shore_works": ("work on shore", "onshore work"),
    "controls": ("control management",),
    "operating": ("o m", "om", "opex", "running", "operation maintenance", "operating maintenance"),
}
"""Other names for the whole of an item."""
_WITHIN = {
    "exchangers": "exchanger evaporator condenser boiler vaporiser vaporizer hx hex phe tube plate",
    "turbine": "turbine generator turbogenerator alternator genset expander turboexpander",
    "pumps": "pump pumping",
    "pipes": "pipe piping pipeline pipework cwp wwp riser intake outfall",
    "equipment": "equipment bop",
    "platform": "platform hull barge vessel ship spar floater structure semisubmersible topside",
    "mooring": "mooring anchor anchoring",
    "shore_works": "shore onshore civil building powerhouse",
    "cable": "cable cabling grid transmission interconnection interconnector umbilical substation",
    "deployment": "deployment installation install tow towing towage commissioning",
    "controls": "control scada instrumentation automation management engineering development",
    "extras": "extra contingency contingencies",
    TOTAL: "total subtotal sum capex epc turnkey",
}
"""The words for each item of the capital cost, or for a part of it."""
_RUNNING = {
    "operating": "operating operation operational opex om maintenance upkeep repair running staff "
    "staffing crew labour labor personnel salaries salary wage",
    TOTAL: "total subtotal sum",
}
OVERLAPS = {"grid_link": "cable"} | dict.fromkeys(("permit", "survey", "permitting"), "controls")
"""Small sums that are usually a site's own, though one of our items has an allowance for them."""
_PHRASES = {
    "power block": "turbine",
    "balance plant": "equipment",
    "capital": TOTAL,
    "plant": TOTAL,
    "otec plant": TOTAL,
    "investment": TOTAL,
}


def _words(name: str) -> list[str]:
    words = (each.removesuffix("s") for each in re.split(r"[_.]", name))
    return [each for each in words if each and each not in _FILLERS]


def item_named(name: str, items: Collection[str]) -> str | None:
    """The one of `items` that a tidy name surely is, as `Heat exchangers` or `O&M`."""
    typed = " ".join(_words(name))
    return next((x for x in items if typed in (" ".join(_words(x)), *_SAME.get(x, ()))), None)


def item_resembled(name: str, is_yearly: bool) -> tuple[str, bool] | None:
    """The item, or `TOTAL`, whose price may already cover a sum of this name.

    With it comes whether the name has no word that could make it something else.
    """
    words = re.sub(r"\bo m\b", "om", " ".join(_words(name))).split()
    if not is_yearly and (phrase := _PHRASES.get(" ".join(words))):
        return phrase, True
    for item, text in (_RUNNING if is_yearly else _WITHIN).items():
        known = [each.removesuffix("s") for each in text.split()]
        # A short word is one slip from too many others.
        found = [
            x for x in words if x in known or (len(x) > 5 and get_close_matches(x, known, 1, 0.85))
        ]
        if found:
            return item, len(found) == len(words)
    return None
