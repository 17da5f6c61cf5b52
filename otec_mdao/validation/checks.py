"""A published figure beside ours."""

from dataclasses import dataclass, field
from typing import Any

TextTable = tuple[str, list[str], list[list[str]]]
"""A title, a header and rows."""


@dataclass(frozen=True)
class Check:
    """One published cell or claim."""

    quantity: str
    published: float | str | None
    """As printed."""
    ours: float | str | None
    holds: bool | None
    """None for a claim that is known not to hold; `reason` then says why."""
    tolerance: str = ""
    source: str = ""
    reason: str = ""
    group: str = ""
    """The checks of one group are summed up in one line of the terminal."""


def compare(
    quantity: str,
    published: float,
    ours: float,
    *,
    relative: float = 0.0,
    absolute: float = 0.0,
    **more: str,
) -> Check:
    """A check that holds if `ours` is within `relative` (a fraction) plus `absolute` of `published`."""
    holds = bool(abs(ours - published) <= relative * abs(published) + absolute)
    words = [f"{100 * relative:g}%"] * bool(relative) + [f"{absolute:g}"] * bool(absolute)
    return Check(quantity, float(published), float(ours), holds, " + ".join(words), **more)


@dataclass
class Validation:
    """All that `otec validate NAME` shows."""

    title: str
    checks: list[Check]
    tables: list[TextTable] = field(default_factory=list)
    """More to print."""
    notes: list[str] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)
    """Plain data for the report's figures."""
