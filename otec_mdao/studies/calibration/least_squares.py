"""Weighted least squares within bounds, and how well the data fix each parameter."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import optimize, stats

# A pull to the start, far too weak to bias a fit, which keeps one that is not unique from drifting.
_TETHER = 1e-3
# With columns of unit length, a singular value below this is a combination that the data miss.
_SINGULAR = 1e-4
_LEAST_FREEDOM = 1.5
_PASSES = 6


@dataclass
class Observed:
    """The measurements of one result that a fit uses."""

    values: np.ndarray
    stated: np.ndarray | None
    """Their standard deviations; without them, one is estimated from the scatter."""
    guess: float
    """A first guess at that."""


@dataclass
class Fit:
    """Parameters are in the order given, and on the scale of order one on which they were fitted."""

    position: np.ndarray
    converged: bool
    errors: np.ndarray
    """Standard errors; NaN where there is none."""
    coverage: float
    """Standard errors in half of a 95% interval."""
    correlations: np.ndarray
    idle: list[int]
    """The parameters that move no measurement."""
    tangled: list[list[int]]
    """Sets of parameters that the data cannot tell apart."""
    scarce: list[str]
    """Results with too few measurements to show their scatter."""
    excess: float
    """The scatter over that stated, for the results that state it."""
    deviance: float
    """Minus twice the log-likelihood, but for a constant: the lower of two fits is the better."""


Model = Callable[[np.ndarray], Mapping[str, np.ndarray]]
"""From the parameters to a figure for each measurement: its value, or its row of slopes."""


def fit_model(
    predict: Model,
    slopes: Model,
    observed: Mapping[str, Observed],
    start: np.ndarray,
    bounds: tuple[np.ndarray, np.ndarray],
) -> Fit:
    """The parameters of greatest likelihood, for independent normal errors.

    `predict` gives NaN where it has no solution, and the search steps back from there.
    """
    sigmas = {name: x.guess if x.stated is None else x.stated for name, x in observed.items()}
    tether = _TETHER * np.eye(len(start))

    def weighted(position: np.ndarray) -> dict[str, np.ndarray]:
        found = predict(position)
        return {name: (found[name] - x.values) / sigmas[name] for name, x in observed.items()}

    def gradients(position: np.ndarray) -> dict[str, np.ndarray]:
        found = slopes(position)
        return {name: found[name] / np.reshape(sigmas[name], (-1, 1)) for name in observed}

    position = start
    for _ in range(_PASSES):
        outcome = optimize.least_squares(
            lambda x: np.concatenate([*weighted(x).values(), tether @ (x - start)]),
            position,
            lambda x: np.concatenate([*gradients(x).values(), tether]),
            bounds,
            ftol=1e-8,
            xtol=1e-8,
            gtol=None,
            max_nfev=100,
        )
        position = outcome.x
        residuals, blocks = weighted(position), gradients(position)
        freedom = _freedom(blocks)
        changes = []
        for name, each in observed.items():
            if each.stated is None and freedom[name] > _LEAST_FREEDOM:
                scatter = sigmas[name] * np.sqrt(np.sum(residuals[name] ** 2) / freedom[name])
                # Data with no noise would otherwise be weighted by their rounding errors.
                scatter = max(scatter, 1e-4 * each.guess)
                changes.append(np.log(scatter / sigmas[name]))
                sigmas[name] = scatter
        # Only the weights' ratios move the answer.
        stated = len(changes) < len(observed)
        if np.ptp([*changes, *[0.0] * stated]) < 0.02:
            break
    residuals, blocks = weighted(position), gradients(position)
    deviance = sum(np.sum(residuals[name] ** 2 + 2 * np.log(sigmas[name])) for name in observed)
    return _judge(position, outcome.success, observed, residuals, blocks, float(deviance))


def _decompose(blocks: Mapping[str, np.ndarray]) -> tuple[np.ndarray, ...]:
    """The Jacobian's column lengths, and the singular value decomposition of its unit columns."""
    jacobian = np.concatenate(list(blocks.values()))
    lengths = np.linalg.norm(jacobian, axis=0)
    # A slope this far below the others', or below the noise, is rounding error.
    lengths = np.where(lengths > 1e-9 * max(lengths.max(), 1.0), lengths, np.inf)
    count = jacobian.shape[1]
    padded = np.concatenate([jacobian / lengths, np.zeros((count, count))])
    left, values, right = np.linalg.svd(padded, full_matrices=False)
    return lengths, left[:-count], values, right


def _freedom(blocks: Mapping[str, np.ndarray]) -> dict[str, float]:
    """Each result's count of measurements, less its share of the parameters."""
    _, left, values, _ = _decompose(blocks)
    leverage = np.sum(left[:, values > _SINGULAR] ** 2, axis=1)
    shares = np.split(leverage, np.cumsum([len(each) for each in blocks.values()])[:-1])
    return {name: float(len(x) - x.sum()) for name, x in zip(blocks, shares, strict=True)}


def _judge(
    position: np.ndarray,
    converged: bool,
    observed: Mapping[str, Observed],
    residuals: Mapping[str, np.ndarray],
    blocks: Mapping[str, np.ndarray],
    deviance: float,
) -> Fit:
    freedom = _freedom(blocks)
    stated = [name for name, each in observed.items() if each.stated is not None]
    estimated = [name for name in observed if name not in stated]
    spare = sum(freedom[name] for name in stated)
    squares = sum(np.sum(residuals[name] ** 2) for name in stated)
    excess = float(np.sqrt(squares / spare)) if spare > 0.5 else 1.0
    # Birge's ratio: a scatter beyond that stated widens the errors, and a smaller one is luck.
    widened = {name: x / max(excess, 1.0) if name in stated else x for name, x in blocks.items()}
    lengths, _, values, right = _decompose(widened)
    seen, missed = right[values > _SINGULAR], right[values <= _SINGULAR]
    inverse = (seen.T / values[values > _SINGULAR] ** 2) @ seen
    idle = np.flatnonzero(np.isinf(lengths)).tolist()
    linked = np.abs(missed.T @ missed) > 10 * _SINGULAR
    groups = {tuple(np.flatnonzero(row).tolist()) for row in linked if row.sum() > 1}
    spread = np.sqrt(np.diag(inverse))
    known = ~linked.any(axis=1)
    scarce = [name for name in estimated if freedom[name] <= _LEAST_FREEDOM]
    with np.errstate(all="ignore"):
        correlations = np.where(np.outer(known, known), inverse / np.outer(spread, spread), np.nan)
    least = min((freedom[name] for name in estimated), default=np.inf)
    return Fit(
        position,
        converged,
        np.where(known & (not scarce), spread / lengths, np.nan),
        float(stats.t.ppf(0.975, max(least, 1.0))),
        correlations,
        idle,
        sorted(list(x) for x in groups if not any(set(x) < set(other) for other in groups)),
        scarce,
        excess,
        deviance,
    )
