"""The measurements that lie too far from the rest to be noise."""

from collections.abc import Mapping

import numpy as np
from scipy import stats

_FALSE_ALARMS = 0.02
"""The share of logs with only normal noise in which a measurement is taken for an outlier."""
_MOST = 0.15
"""A larger share of a column is no fault of single cells, but an effect that the model lacks."""
_LEAST_COUNT = 5
_PASSES = 25
_CAUCHY = 2.4

Columns = Mapping[str, np.ndarray]


def find_outliers(
    residuals: Columns, slopes: Columns, least: Mapping[str, float]
) -> dict[str, np.ndarray]:
    """By column, True at each outlier. Residuals are NaN at gaps, and slopes are `[row, input]`.

    The residuals need not be those of a fit: a robust one is made to the linearised model. `least`
    is the smallest scatter that a column is taken to have.
    """
    errors = np.array(list(residuals.values()))
    jacobian = np.nan_to_num([slopes[name] for name in residuals])
    floors = np.array([least[name] for name in residuals])
    known = np.isfinite(errors)
    known[known.sum(axis=1) < _LEAST_COUNT] = False
    errors, count = np.where(known, errors, 0.0), int(known.sum())
    if count < 2 * jacobian.shape[-1] + 3:
        return dict(zip(residuals, np.zeros_like(known), strict=True))

    def refit(weights: np.ndarray) -> np.ndarray:
        basis = (jacobian * weights[..., None])[known]
        lengths = np.maximum(np.linalg.norm(basis, axis=0), 1e-6)
        step = np.linalg.lstsq(basis / lengths, -(errors * weights)[known], rcond=1e-4)[0]
        return np.where(known, errors + jacobian @ (step / lengths), 0.0)

    left = errors
    for _ in range(_PASSES):
        scales = np.fmax([_spread(x[k]) for x, k in zip(left, known, strict=True)], floors)[:, None]
        last, left = left, refit(1 / np.hypot(scales, left / _CAUCHY))
        if (np.abs(left - last) < 0.02 * scales).all():
            break
    # Grubbs's test, against the scatter of the measurements that are not suspect.
    kept = known & (np.abs(left) < 3.5 * scales)
    left = refit(kept / scales)
    freedom = np.maximum(kept.sum(axis=1) * (1 - jacobian.shape[-1] / kept.sum()), 1)[:, None]
    scatter = np.sqrt(np.sum(left**2, axis=1, where=kept, keepdims=True) / freedom)
    scores = (left / np.fmax(scatter, floors[:, None])) ** 2
    far = scores > stats.t.isf(_FALSE_ALARMS / count / 2, freedom) ** 2
    # A wrong condition puts all of its row's measurements out, each perhaps by less.
    cells, total = known.sum(axis=0), scores.sum(axis=0)
    share = np.maximum(cells, 2)
    is_wrong = total > share * stats.f.isf(_FALSE_ALARMS / count, share, np.median(freedom))
    is_wrong &= total - scores.max(axis=0) > stats.chi2.isf(0.01, share - 1)
    return dict(zip(residuals, far | (known & is_wrong), strict=True))


def _spread(errors: np.ndarray) -> float:
    """A standard deviation that the largest errors do not move."""
    if not len(errors):
        return 1.0
    rank = len(errors) - max(int(_MOST * len(errors)), 1)
    size = np.partition(np.abs(errors), rank - 1)[rank - 1]
    return float(size / stats.norm.ppf((1 + rank / (len(errors) + 1)) / 2))
