"""Our own parts for each slot of a plant."""

from functools import cache

from otec_mdao import components
from otec_mdao.components.part import Part


@cache
def own_types(slot: str) -> dict[str, type[Part]]:
    """The public parts that fill a slot, by their `type` in a case file."""
    parts = (getattr(components, name) for name in components.__all__)
    return {part.kind: part for part in parts if part.slot == slot}
