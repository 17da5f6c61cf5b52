"""Which of our items a user's sum is, or may be, by its name."""

import re
from difflib import get_close_matches

from otec_mdao.components.cost.prices import ITEMS

TOTAL = "total"
ADDITIONAL = "additional"
_ADDITIONS = {ADDITIONAL, "extra", "spare", "standby", "backup"}
"""A name with one of these words is the user's own, whatever else it says."""
_OURS = (*ITEMS, "cable_length", "extras", "operating")
_FILLERS = {"the", "and", "of", "for", "cost", "price", "annual", "yearly", "system", "main", "to"}
_SAME = {
    "exchangers": ("heat exchanger", "hx", "evaporator condenser"),
    "turbine": ("turbine generator", "turbogenerator", "turbo generator"),
    "pumps": ("seawater pump",),
    "pipes": ("seawater pipe",),
    "equipment": ("other equipment",),
    "shore_works": ("work on shore", "onshore work"),
    "cable": ("grid link", "link grid"),
    "deployment": ("work at sea",),
    "controls": ("control management", "project development"),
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
_SITE_STUDIES = {"permit", "permitting", "survey"}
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


def item_named(name: str) -> str | None:
    """Our item that a tidy name surely is, as `Heat exchangers` or `O&M`."""
    typed = " ".join(_words(name))
    return next((x for x in _OURS if typed in (" ".join(_words(x)), *_SAME.get(x, ()))), None)


def item_resembled(name: str, is_yearly: bool) -> str | None:
    """Our item, or `TOTAL`, whose price may already cover a sum of this name."""
    words = re.sub(r"\bo m\b", "om", " ".join(_words(name))).split()
    if len(words) > 1 and _ADDITIONS & set(words):
        return None
    if not is_yearly and (item := item_named(name) or _PHRASES.get(" ".join(words))):
        return item
    for item, text in (_RUNNING if is_yearly else _WITHIN).items():
        known = [each.removesuffix("s") for each in text.split()]
        # A short word is one slip from too many others.
        if any(x in known or (len(x) > 5 and get_close_matches(x, known, 1, 0.85)) for x in words):
            return item
    return None


def double_counting(name: str, is_yearly: bool, replacement: str) -> str | None:
    """Why a sum of this name cannot be added to the cost, or None if it can.

    `replacement` is how the user would replace our item, with `{}` for that item's name.
    """
    if (item := item_resembled(name, is_yearly)) is None:
        return None
    if item == TOTAL:
        return "looks like a sum of other rows or keys. Remove or rename it"
    return (
        f"may mean {item}, or a part of it, and would then be paid for twice. To replace our price, "
        f"give {replacement.format(item)} for the whole of it. To add to the cost, call it "
        f"'{ADDITIONAL} {name.replace('_', ' ')}'"
    )


def is_site_study(name: str) -> bool:
    """Whether a sum is for permits or surveys: a site's own, though `controls` allows for the usual."""
    return " ".join(_words(name)) in _SITE_STUDIES
