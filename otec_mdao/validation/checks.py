"""A published figure beside ours."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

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
    """None for a claim that is known not to hold, and misses by no more than its `bound`."""
    tolerance: str = ""
    source: str = ""
    reason: str = ""
    group: str = ""
    """The checks of one group are summed up in one line of the terminal."""
    bound: str = ""
    """For a known miss: where our figure must stay."""


class Miss(NamedTuple):
    """Why a check is known not to hold, and the range that this cause leaves our figure in."""

    reason: str
    low: float
    high: float


def known_miss(check: Check, miss: Miss | None, figures: Any = None) -> Check:
    """Excuse a miss, but only while `figures` (by default the check's own) are within its range."""
    if miss is None or check.holds:
        return check
    ours = np.asarray(check.ours if figures is None else figures, float)
    bound = f"{miss.low:.6g} to {miss.high:.6g}"
    if ((ours >= miss.low) & (ours <= miss.high)).all():
        return replace(check, holds=None, reason=miss.reason, bound=bound)
    return replace(
        check, reason=f"outside the bound of its known miss ({miss.reason})", bound=bound
    )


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
    terms = ((relative, f"{100 * relative:g}%"), (absolute, f"{absolute:g}"))
    words = [text for size, text in terms if size]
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
