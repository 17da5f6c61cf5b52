"""The probability distributions that an uncertain input may have."""

import math
from dataclasses import dataclass, replace

import numpy as np

from otec_mdao.core.variable import Variable

PARAMETERS = {
    "normal": ("mean", "standard deviation"),
    "uniform": ("low", "high"),
    "triangular": ("low", "most likely", "high"),
    "lognormal": ("median", "factor"),
    "percentiles": ("P10", "P50", "P90"),
}
P90_SCORE = 1.2815515655446004
"""The standard deviations from the mean to the 90th percentile of a normal distribution."""


def parameter_variables(kind: str, variable: Variable) -> list[Variable]:
    """What each parameter of a distribution is: a value of the input, a spread, or a factor."""
    anything = (-math.inf, math.inf)
    if kind == "normal":
        return [variable, replace(variable, limits=anything, difference=variable.units == "K")]
    if kind == "lognormal":
        return [variable, Variable("unitless", "Factor")]
    return [variable] * len(PARAMETERS[kind])


@dataclass(frozen=True)
class Distribution:
    """One of `PARAMETERS`, cut off at `limits`.

    A lognormal's factor is e to the deviation of its log. `percentiles` is a lognormal with its own
    factor on each side of the median.
    """

    kind: str
    parameters: tuple[float, ...]
    limits: tuple[float, float] = (-math.inf, math.inf)

    def quantile(self, share: np.ndarray) -> np.ndarray:
        """The value below which each `share` of the distribution lies."""
        if self.kind == "uniform":
            low, high = self.parameters
            return low + (high - low) * share
        if self.kind == "triangular":
            low, mode, high = self.parameters
            rising = low + np.sqrt(share * (high - low) * (mode - low))
            falling = high - np.sqrt((1 - share) * (high - low) * (high - mode))
            return np.where(share * (high - low) < mode - low, rising, falling)
        from scipy.special import ndtri

        (centre, below, above), (first, last) = self._spreads(), self._kept()
        score = ndtri(np.clip(first + (last - first) * share, 1e-15, 1 - 1e-15))
        spread = np.where(score < 0, below, above)
        value = centre + spread * score if self.kind == "normal" else centre * spread**score
        return np.clip(value, *self.limits)

    @property
    def cut_share(self) -> float:
        """How much of the distribution lay outside the limits."""
        first, last = self._kept() if self.kind not in ("uniform", "triangular") else (0, 1)
        return 1 - (last - first)

    def _spreads(self) -> tuple[float, float, float]:
        """The centre, and the deviation or the factor below it and above it."""
        if self.kind != "percentiles":
            return self.parameters[0], self.parameters[1], self.parameters[1]
        low, centre, high = self.parameters
        return centre, (centre / low) ** (1 / P90_SCORE), (high / centre) ** (1 / P90_SCORE)

    def _kept(self) -> tuple[float, float]:
        centre, below, above = self._spreads()
        if self.kind == "normal":
            scores = [(end - centre) / below for end in self.limits]
        else:
            scores = [
                math.log(end / centre, below if end < centre else above) if end > 0 else -math.inf
                for end in self.limits
            ]
        first, last = (math.erfc(-score / math.sqrt(2)) / 2 for score in scores)
        return first, last
