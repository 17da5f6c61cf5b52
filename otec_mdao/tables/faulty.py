"""The cells of a column that a logger or a person cannot have meant."""

from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

_NINES = [10.0**digits - last for digits in range(3, 10) for last in (1, 0.1, 0.01, 0.001)]
# Campbell's loggers write 6999 and 7999, and the others are the ends of 16-bit integers.
_MARKS = np.array([*_NINES, 6999, 7999, 32767, 32768, 65535])
_NEGATIVE_MARKS = np.array([-99, -99.9, -99.99])
_SLIP = 6.0
"""Most of the factor of ten by which a misplaced decimal point changes a number."""


def fill_values(numbers: np.ndarray) -> np.ndarray:
    """True for the marks of no data, such as -9999, where the rest of the column is nowhere near."""
    size = np.abs(numbers)
    marked = np.isin(size, _MARKS) | np.isin(numbers, _NEGATIVE_MARKS) | (size >= 1e20)
    if not marked.any():
        return marked
    rest = numbers[~marked & np.isfinite(numbers)]
    if not len(rest):
        return marked & (numbers < 0)
    reach = np.where(numbers < 0, -rest.min(), rest.max())
    return marked & (size > np.where(size < 1000, 3, 1.5) * reach)


def stray_times(times: np.ndarray) -> np.ndarray:
    """True for the few times that are years from all the rest, as when a clock is reset to 1970."""
    known = ~np.isnat(times)
    if known.sum() < 10:
        return np.zeros(len(times), bool)
    seconds = times.astype("datetime64[s]").astype(float)
    first, last = np.percentile(seconds[known], [10, 90], method="nearest")
    reach = max(5 * (last - first), 3 * 365 * 86400)
    return known & ((seconds < first - reach) | (seconds > last + reach))


def slips(values: np.ndarray) -> np.ndarray:
    """True for the odd positive value that is many times its neighbours, or a small part of them."""
    found, rows = np.zeros(len(values), bool), np.flatnonzero(values > 0)
    if len(rows) >= 10:
        logarithms = np.log(values[rows])
        found[rows] = np.abs(logarithms - running_median(logarithms, 5, "reflect")) > np.log(_SLIP)
    # Where many leap, that is how the quantity behaves.
    return found if found.sum() <= max(1, len(rows) / 50) else np.zeros(len(values), bool)


def running_median(
    values: np.ndarray, width: int, ends: Literal["edge", "reflect"] = "edge"
) -> np.ndarray:
    """The median of each value and its neighbours; `ends` is a mode of `np.pad`."""
    padded = np.pad(values, width // 2, mode=ends)
    return np.median(sliding_window_view(padded, width), axis=1)
