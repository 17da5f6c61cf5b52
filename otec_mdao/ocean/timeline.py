"""How much time each step of a series stands for, and where the record has gaps."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from otec_mdao.core.constants import DAY, HOUR, YEAR

MAX_STEPS = 500_000
"""The most steps that a plant is run through."""

_MONTH_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
# An interval is a gap when it is this many times the usual one on either side of it.
_GAP = 3.0
_NEIGHBOURS = 3
# Calendar months, and floats that surface an hour late, are still even steps.
_EVEN = 1.15


@dataclass(frozen=True)
class Timeline:
    """The span of each step, in seconds from the start of the record, in the order given."""

    start: np.ndarray
    end: np.ndarray
    duration: np.ndarray
    """What a step weighs: its span, shared among the steps that have the same time."""
    gaps: np.ndarray
    """The length of each stretch that no step stands for."""
    spacing: tuple[float, float]
    """The shortest and the longest interval between steps, gaps apart."""
    repeats: int = 0

    @property
    def uneven(self) -> bool:
        """Whether the steps differ in length."""
        return self.spacing[1] > _EVEN * self.spacing[0]

    @property
    def length(self) -> float:
        """From the first step's start to the last one's end."""
        return float(self.end.max())


def _from_seconds(seconds: np.ndarray) -> Timeline:
    """Each step stands for the time nearer to it than to any other, but for gaps.

    The times may come in any order. One that is NaN weighs nothing.
    """
    known = np.isfinite(seconds)
    times, place, counts = np.unique(seconds[known], return_inverse=True, return_counts=True)
    intervals = np.diff(times)
    if len(intervals) == 0:
        before = after = np.array([YEAR / 2])
        gaps, spacing = intervals, (YEAR, YEAR)
    else:
        earlier, later = _usual_before(intervals), _usual_before(intervals[::-1])[::-1]
        is_gap = intervals > _GAP * np.fmax(earlier, later)
        # Beside a gap, as at an end of the record, a step reaches as far as its neighbours do.
        forward = np.where(is_gap, np.where(np.isnan(earlier), later, earlier), intervals) / 2
        backward = np.where(is_gap, np.where(np.isnan(later), earlier, later), intervals) / 2
        before, after = np.r_[forward[0], backward], np.r_[forward, backward[-1]]
        gaps = (intervals - forward - backward)[is_gap]
        spacing = (float(intervals[~is_gap].min()), float(intervals[~is_gap].max()))
    origin = times[0] - before[0]
    start, end, duration = np.zeros((3, len(seconds)))
    start[known], end[known] = (times - before - origin)[place], (times + after - origin)[place]
    duration[known] = ((before + after) / counts)[place]
    return Timeline(start, end, duration, gaps, spacing, int(known.sum()) - len(times))


def _usual_before(intervals: np.ndarray) -> np.ndarray:
    """The median of the few intervals before each one; NaN for the first."""
    usual = np.full(len(intervals), np.nan)
    for index in range(1, min(_NEIGHBOURS, len(intervals))):
        usual[index] = np.median(intervals[:index])
    if len(intervals) > _NEIGHBOURS:
        usual[_NEIGHBOURS:] = np.median(sliding_window_view(intervals[:-1], _NEIGHBOURS), axis=1)
    return usual


def _from_months(index: np.ndarray) -> Timeline:
    """The twelve months, numbered from 0, each with its days in a year of 365."""
    lengths = _MONTH_DAYS * DAY
    end = np.cumsum(lengths)[index]
    return Timeline(end - lengths[index], end, lengths[index], np.empty(0), (28 * DAY, 31 * DAY))


def timeline_of(times: np.ndarray, climatology: bool = False) -> Timeline:
    """The timeline of `datetime64` times, of which at least one is not NaT."""
    months = times.astype("datetime64[M]").astype(int) % 12
    if climatology and not np.isnat(times).any() and sorted(months) == list(range(12)):
        return _from_months(months)
    return _from_seconds((times - times[~np.isnat(times)].min()) / np.timedelta64(1, "s"))


def time_mean(values: np.ndarray, durations: np.ndarray) -> Any:
    """The mean along the last axis over the steps that are not NaN; NaN if there are none."""
    known = np.isfinite(values)
    with np.errstate(invalid="ignore"):
        return np.where(known, values * durations, 0).sum(-1) / (known * durations).sum(-1)


def time_since_cleaning(timeline: Timeline, interval: float) -> np.ndarray:
    """Its mean over each step, for cleanings at the record's start and every `interval` after.

    A mean, since monthly steps could otherwise all fall on the day of a monthly cleaning.
    """
    # Counting from the cleaning before the step keeps the digits that a long record would lose.
    first = timeline.start % interval
    span = timeline.end - timeline.start
    cleanings, last = np.divmod(first + span, interval)
    integral = (cleanings * interval**2 + last**2 - first**2) / 2
    return np.divide(integral, span, out=np.zeros_like(span), where=span > 0)


def in_words(seconds: float) -> str:
    """A length of time in its handiest unit."""
    for unit, size, least in (("days", DAY, 2), ("h", HOUR, 1), ("min", 60, 1)):
        if seconds >= least * size:
            return f"{seconds / size:,.4g} {unit}"
    return f"{seconds:.3g} s"
