"""Quasi-random samples, and the percentiles and Sobol indices that they give, each with its error.

The points are `REPLICATES` independently scrambled Sobol sequences, so the scatter between the
replicates measures the sampling error. Each holds the sets A, B,
and for each input, A with that input taken from B.
"""

from dataclasses import dataclass

import numpy as np

REPLICATES = 16
PERCENTS = (10, 50, 90)
_FEWEST = 16


@dataclass(frozen=True)
class SamplingPlan:
    """The order of the points: by replicate, then by set, then along the sequence."""

    inputs: int
    asked: int
    seed: int

    @property
    def length(self) -> int:
        """Points in one set of one replicate: a power of two, which keeps the sequence balanced."""
        return max(_FEWEST, 1 << (-(-self.asked // REPLICATES) - 1).bit_length())

    @property
    def shape(self) -> tuple[int, int, int]:
        """Replicates, sets, and points in a set."""
        return REPLICATES, self.inputs + 2, self.length

    @property
    def count(self) -> int:
        """All the points."""
        return REPLICATES * (self.inputs + 2) * self.length

    def shares(self, start: int, stop: int) -> np.ndarray:
        """The points `start` to `stop` in the unit cube, as `[point, input]`."""
        size = self.count // REPLICATES
        first, last = start // size, (stop - 1) // size
        points = np.concatenate([self._replicate(each) for each in range(first, last + 1)])
        return points[start - first * size : stop - first * size]

    def _replicate(self, number: int) -> np.ndarray:
        from scipy.stats import qmc

        sequence = qmc.Sobol(2 * self.inputs, seed=np.random.default_rng([self.seed, number]))
        a, b = np.hsplit(sequence.random(self.length), 2)
        return np.concatenate([a, b, *(np.where(own, b, a) for own in np.eye(self.inputs) > 0)])


def _with_error(pooled: np.ndarray, replicates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    with np.errstate(invalid="ignore"):
        return pooled, np.std(replicates, axis=0, ddof=1) / np.sqrt(len(replicates))


def percentiles(results: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`PERCENTS` and their standard errors, from results in a plan's `shape`.

    An infinite result ranks at its end, and NaN is left out. Every set is a fair sample, so all count.
    """

    def of(values: np.ndarray) -> np.ndarray:
        known = values[~np.isnan(values)]
        if not known.size:
            return np.full(len(PERCENTS), np.nan)
        return np.percentile(known, PERCENTS, method="inverted_cdf")

    return _with_error(of(results), np.array([of(each) for each in results]))


def sobol_indices(results: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The first-order and total indices `[order, input]`, and their standard errors.

    The estimators are Saltelli's and Jansen's (Saltelli et al. 2010). A place in the sequence at
    which any set has no finite result is left out.
    """
    whole = np.isfinite(results).all(axis=1)
    kept = [sets[:, places] for sets, places in zip(results, whole, strict=True) if places.any()]
    centre = np.mean(np.hstack(kept)[:2])
    variance = np.var(np.hstack(kept)[:2])

    def of(sets: np.ndarray) -> np.ndarray:
        change = sets[2:] - sets[0]
        return np.mean([(sets[1] - centre) * change, change**2 / 2], axis=-1) / variance

    return _with_error(of(np.hstack(kept)), np.array([of(each) for each in kept]))
