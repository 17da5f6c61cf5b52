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
}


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
    """One of `PARAMETERS`, cut off at `limits`. A lognormal's factor is e to the deviation of its log."""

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

        (centre, spread), (first, last) = self.parameters, self._kept()
        score = ndtri(np.clip(first + (last - first) * share, 1e-15, 1 - 1e-15))
        value = centre + spread * score if self.kind == "normal" else centre * spread**score
        return np.clip(value, *self.limits)

    @property
    def cut_share(self) -> float:
        """How much of the distribution lay outside the limits."""
        first, last = self._kept() if self.kind.endswith("normal") else (0, 1)
        return 1 - (last - first)

    def _kept(self) -> tuple[float, float]:
        centre, spread = self.parameters
        if self.kind == "normal":
            scores = [(end - centre) / spread for end in self.limits]
        else:
            scores = [
                math.log(end / centre, spread) if end > 0 else -math.inf for end in self.limits
            ]
        first, last = (math.erfc(-score / math.sqrt(2)) / 2 for score in scores)
        return first, last
