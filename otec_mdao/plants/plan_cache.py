"""The flowsheets that were planned last, since planning takes most of the time of loading a case."""

from collections import deque
from collections.abc import Callable, Mapping
from copy import copy
from threading import get_ident

from otec_mdao.core import registry
from otec_mdao.core.registry import is_ours
from otec_mdao.plants.flowsheet import Flowsheet

_PLANS: deque[tuple[object, dict[str, str | None], Flowsheet]] = deque(maxlen=32)


def cached_plan(
    settings: object, chosen: Mapping[str, str], lay_out: Callable[[], Flowsheet]
) -> Flowsheet:
    """A copy of the flowsheet that has these `settings` and choices, which shares its parts.

    A case offers all its keys as choices, so only those that the flowsheet has read are compared.
    """
    # A part keeps the range warnings of its last run, so threads must not share one.
    key = (settings, set(chosen), dict(registry.registered), get_ident())
    for known, read, sheet in list(_PLANS):
        if known == key and all(chosen.get(name) == value for name, value in read.items()):
            return copy(sheet)
    sheet = lay_out()
    # A user's class may have been changed by the next time.
    if all(is_ours(link.part) for link in sheet.links):
        _PLANS.appendleft((key, {name: chosen.get(name) for name in sheet.choices}, sheet))
    return copy(sheet)
