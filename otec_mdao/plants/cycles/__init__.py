"""The cycles."""

from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING, Any

from otec_mdao import plants

if TYPE_CHECKING:
    from otec_mdao.plants.plant import Plant


@cache
def own_cycles() -> "dict[str, type[Plant]]":
    """Our plants, by their `plant.cycle` in a case file; the closed cycle comes first."""
    found: Iterable[Any] = (getattr(plants, name) for name in plants.__all__)
    return {each.cycle: each for each in found if hasattr(each, "cycle")}
