"""What every format's reader hands on: samples in common units, grouped into casts."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from otec_mdao.ocean.column import IN_SITU
from otec_mdao.ocean.geodesy import UNKNOWN, Position

MAX_SAMPLES = 5_000_000
MAX_CASTS = 100_000
NO_TIME = np.datetime64("NaT", "s")


@dataclass
class Log:
    """What a reader used, dropped and assumed, for `otec site` and a result's notes."""

    used: list[str] = field(default_factory=list)
    dropped: Counter[str] = field(default_factory=Counter)
    """Counts, by what was dropped and why."""
    assumed: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def drop(self, what: str, which: Any) -> None:
        """Count the true members of `which` as dropped."""
        if count := int(np.count_nonzero(which)):
            self.dropped[what] += count


@dataclass(frozen=True)
class Cast:
    """Where and when one profile was taken, and which samples are its own."""

    rows: Any = field(default_factory=lambda: slice(None), repr=False)
    position: Position = UNKNOWN
    time: np.datetime64 = NO_TIME
    station: str = ""
    warnings: tuple[str, ...] = ()
    """What to warn of, if this cast is used."""


@dataclass
class Samples:
    """A file's samples, in the file's order. NaN marks what is missing."""

    format: str
    vertical: np.ndarray
    """Depth in m, or sea pressure in dbar."""
    temperature: np.ndarray
    """In K."""
    salinity: np.ndarray | None
    casts: list[Cast]
    log: Log
    is_pressure: bool = False
    kind: str = IN_SITU
    flagged: np.ndarray | None = None
    """True where the file's own flags reject the temperature or its depth."""
    drifting: bool = False
    """The casts are one float's record, not stations."""
    climatology: bool = False
    """The casts are the months or seasons of a typical year."""
    collected: bool = False
    """The casts are a whole cruise's, so nothing but their positions says that they are one site."""


def stacked_casts(levels: int, position: Position, times: Iterable[np.datetime64]) -> list[Cast]:
    """The casts of samples that repeat the same levels at each time."""
    return [
        Cast(slice(step * levels, (step + 1) * levels), position, time)
        for step, time in enumerate(times)
    ]
