"""Where one profile ends and the next begins, in a file that does not name them."""

import numpy as np

from otec_mdao.core.constants import HOUR
from otec_mdao.ocean.screening import DEEPEST, within
from otec_mdao.tables.faulty import running_median

_SAME_ROUND = HOUR / 2
"""The most [s] that a mooring's clocks are taken to differ by."""
_PAUSE = 3 * HOUR
_MAX_SENSORS = 1000


def group_rows(keys: list[np.ndarray], count: int) -> np.ndarray:
    """A number for each row, the same where all the keys are."""
    group = np.zeros(count, np.int64)
    for key in keys:
        codes = np.unique(key, return_inverse=True)[1]
        group = np.unique(group * (codes.max() + 1) + codes, return_inverse=True)[1]
    return group


def fill_down(values: np.ndarray, missing: np.ndarray) -> np.ndarray:
    """Each missing value as the last one before it."""
    return values[np.maximum.accumulate(np.where(missing, 0, np.arange(len(values))))]


def by_time_and_place(
    group: np.ndarray,
    levels: np.ndarray,
    times: np.ndarray,
    position: tuple[np.ndarray, np.ndarray],
    sensors: np.ndarray | None,
) -> np.ndarray:
    """Finer groups, where times or positions tell profiles apart, and not one probe's scans."""
    levels = np.where(within(levels, (-50, DEEPEST)), levels, np.nan)
    if np.isnan(levels).all():
        return group
    extent = np.nanmax(levels) - np.nanmin(levels)
    dated = not np.isnat(times).all()
    places = [fill_down(each, np.isnan(each)) for each in position if not np.isnan(each).all()]
    seconds = fill_down(np.where(np.isnat(times), np.nan, times.astype(np.int64)), np.isnat(times))
    rounds = [_rounds(seconds, levels, extent, sensors)] if dated else []
    for keys in filter(None, [rounds + places, *([places, rounds] if rounds and places else [])]):
        finer = group_rows([group, *keys], len(group))
        spans = _spans(finer, levels)
        wide = spans[spans > 0.1 * extent]
        # A mooring's record may hold one sensor for most of its length.
        are_profiles = np.median(spans) > 0.1 * extent or wide.sum() > 2.5 * extent
        if are_profiles and not (
            np.median(spans) < 0.5 * extent and _are_slices(finer, levels, extent)
        ):
            if finer.max() > group.max():
                return finer
            break
    if dated:
        distinct, which = np.unique(seconds, return_inverse=True)
        visits = np.r_[0, np.cumsum(np.diff(distinct) > _PAUSE)][which]
        finer = group_rows([group, visits], len(group))
        # Shallow and deep casts, hours apart, make one profile; repeated ones overlap.
        if _spans(finer, levels).sum() > 1.5 * _spans(group, levels).sum():
            return finer
    return group


def dives(levels: np.ndarray) -> list[np.ndarray]:
    """The rows of each time that a probe went down, where it did so more than once."""
    whole = [np.arange(len(levels))]
    if len(levels) < 100:
        return whole
    rows = np.flatnonzero(within(levels, (-50, DEEPEST)))
    if len(rows) < 100 or not are_scans(levels[rows]):
        return whole
    path = running_median(levels[rows], 5)
    top, extent = path.min(), np.ptp(path)
    is_deep = path > top + max(60, 0.1 * extent)
    known = np.flatnonzero(is_deep | (path < top + max(15, 0.03 * extent)))
    turns = np.diff(np.r_[0, is_deep[known], 0].astype(int))
    first, last = known[turns[:-1] > 0], known[turns[1:] < 0]
    is_dive = last - first >= 20  # fewer scans than that are a fault of the pressure sensor
    cuts = [
        rows[end + np.argmin(levels[rows[end:start]])]
        for end, start in zip(last[is_dive][:-1], first[is_dive][1:], strict=True)
    ]
    return np.split(whole[0], cuts)


def are_scans(levels: np.ndarray) -> bool:
    """Whether the rows follow a probe through the water, in small steps."""
    known = levels[within(levels, (-50, DEEPEST))]
    return len(known) > 50 and bool(np.median(np.abs(np.diff(known))) < 0.01 * np.ptp(known))


def _spans(group: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """From the top to the bottom of each group that has a level."""
    ends = np.zeros((2, group.max() + 1)) + np.array([[np.inf], [-np.inf]])
    np.fmin.at(ends[0], group, levels)
    np.fmax.at(ends[1], group, levels)
    return (ends[1] - ends[0])[ends[1] >= ends[0]]


def _are_slices(group: np.ndarray, levels: np.ndarray, extent: float) -> bool:
    """Whether each group goes on from where the last one ended, as a cast timed to the minute does."""
    known = ~np.isnan(levels)
    changes = np.diff(group[known]) != 0
    steps = np.abs(np.diff(levels[known]))[changes]
    in_order = 0 < len(steps) < len(np.unique(group[known]))
    return in_order and are_scans(levels) and bool(np.median(steps) < 0.02 * extent)


def _rounds(
    seconds: np.ndarray, levels: np.ndarray, extent: float, sensors: np.ndarray | None
) -> np.ndarray:
    """A key for each row's time, the same for a mooring's sensors though their clocks differ."""
    distinct, which = np.unique(seconds, return_inverse=True)
    gaps, rows = np.diff(distinct), np.flatnonzero(~np.isnan(levels + seconds))
    if not (gaps <= _SAME_ROUND).any() or len(rows) < 4:
        return seconds
    rows = rows[np.argsort(seconds[rows], kind="stable")]
    interval, count = _slowest(
        seconds[rows], _sensors(levels[rows], extent) if sensors is None else sensors[rows]
    )
    # In order of time, a mooring's samples leap between depths, which no probe does.
    steps = np.abs(np.diff(levels[rows]))
    if (
        not count
        or steps.sum() < 2.5 * extent
        or np.count_nonzero(steps > 0.2 * extent) < count / 4
    ):
        return seconds
    starts = gaps > min(interval / 2, _SAME_ROUND)
    if np.count_nonzero(starts) + 1 >= count / 2:
        return np.r_[0, np.cumsum(starts)][which]
    # Sensors that sample at different rates leave no gaps.
    return np.floor((seconds - distinct[0]) / interval)


def _sensors(levels: np.ndarray, extent: float) -> np.ndarray:
    """A number for each fixed sensor, whose depth may sway."""
    distinct, which = np.unique(levels, return_inverse=True)
    return np.r_[0, np.cumsum(np.diff(distinct) > 0.005 * extent)][which]


def _slowest(seconds: np.ndarray, sensors: np.ndarray) -> tuple[float, int]:
    """The longest usual interval [s] of any sensor, and its count of times. Seconds ascend."""
    order = np.argsort(sensors, kind="stable")
    cuts = np.flatnonzero(sensors[order][1:] != sensors[order][:-1]) + 1
    if not 0 < len(cuts) < _MAX_SENSORS:
        return 0.0, 0
    records = [np.unique(each) for each in np.split(seconds[order], cuts)]
    # A few stray depths, as while the mooring is laid, are no sensor.
    least = max(2, np.median([len(each) for each in records]) / 100, max(map(len, records)) / 1000)
    found = [(float(np.median(np.diff(each))), len(each)) for each in records if len(each) >= least]
    return max(found) if len(found) > 1 else (0.0, 0)
