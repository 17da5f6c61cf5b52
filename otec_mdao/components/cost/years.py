"""Arithmetic over a plant's years. Arrays are `[year, node]`, and may be dual or complex."""

from collections.abc import Callable

import numpy as np

from otec_mdao.core.dual import Array, Dual, real, where

LONGEST_LIFE = 100


def years_of(lifetime: Array) -> np.ndarray:
    """The years 1, 2, ... of the longest life among the nodes, as a column."""
    longest = np.max(np.nan_to_num(real(lifetime), nan=1.0))
    return np.arange(1.0, np.ceil(np.clip(longest, 1, LONGEST_LIFE)) + 1)[:, None]


def share_within(span: Array, year: np.ndarray) -> Array:
    """How much of each year lies in the first `span` years: 1, then perhaps a part, then 0."""
    left = span - (year - 1)
    return where(real(left) > 1, 1.0, where(real(left) <= 0, 0.0, left))


def compounded(rate: Array, years: Array) -> Array:
    """(1 + rate) to the power `years`."""
    return np.exp(years * np.log1p(rate))


def times_replaced(interval: Array, lifetime: Array, year: np.ndarray) -> Array:
    """Purchases at each year's end of what lasts `interval` years. None is made as the plant closes."""
    before, after = (np.floor(each / real(interval) + 1e-9) for each in (year - 1, year))
    return (after - before) * share_within(lifetime, year + 1)


def _linear(operation: Callable[[np.ndarray], np.ndarray], yearly: Array) -> Array:
    if type(yearly) is not Dual:
        return operation(yearly)
    slopes = {
        seed: operation(np.broadcast_arrays(slope, yearly.value)[0])
        for seed, slope in yearly.slopes.items()
    }
    return Dual(operation(yearly.value), slopes)


def total(yearly: Array) -> Array:
    """The sum over the years; a scalar if there is one node."""
    return _linear(lambda x: x.sum(axis=0) if x.shape[1] > 1 else x.sum(), yearly)


def running_total(yearly: Array) -> Array:
    """The sum up to and including each year."""
    return _linear(lambda x: x.cumsum(axis=0), yearly)


def running_peak(yearly: Array) -> Array:
    """The highest value up to and including each year."""
    values, rows = real(yearly), np.arange(len(real(yearly)))[:, None]
    peaks = np.where(values == np.maximum.accumulate(values, axis=0), rows, 0)
    last = np.maximum.accumulate(peaks, axis=0)
    return _linear(lambda x: np.take_along_axis(x, last, axis=0), yearly)


def yearly_steps(so_far: Array) -> Array:
    """What each year adds to a running total."""
    return _linear(lambda x: np.diff(x, axis=0, prepend=0), so_far)


def total_from(yearly: Array) -> Array:
    """The sum from each year to the last."""
    return _linear(lambda x: x[::-1].cumsum(axis=0)[::-1], yearly)
