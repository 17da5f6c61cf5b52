"""Coordinates in which an objective curves about equally in every direction."""

import numpy as np

from otec_mdao.search.formulation import Formulation, join

_STEP = 1e-3
_LEAST_CURVATURE = 3e-3


class Coordinates:
    """Zero at a start. A size that spans a wide range moves by its logarithm."""

    def __init__(self, formulation: Formulation, start: np.ndarray) -> None:
        self._formulation, self._start = formulation, start
        low, high = formulation.lower, formulation.upper
        zero = join(each.adder * each.scaler for each in formulation.variables)
        self._logarithmic = (low > zero) & (high - zero > 2 * (low - zero))
        self._size = np.where(self._logarithmic, start - zero, 1.0)
        self._unit = np.ones(len(start))

    def design(self, point: np.ndarray) -> np.ndarray:
        """The driver's scaled design variables."""
        move = point * self._unit
        growth = np.expm1(np.where(self._logarithmic, move, 0.0))
        design = self._start + np.where(self._logarithmic, self._size * growth, move)
        return np.clip(design, self._formulation.lower, self._formulation.upper)

    def stretch(self, point: np.ndarray) -> np.ndarray:
        """The derivative of each design variable by its coordinate."""
        growth = np.exp(np.where(self._logarithmic, point * self._unit, 0.0))
        return self._unit * self._size * growth  # type: ignore[no-any-return]

    def bounds(self) -> np.ndarray:
        """Each coordinate's two ends."""
        moves = np.array([self._formulation.lower, self._formulation.upper]) - self._start
        logs = np.log1p(np.where(self._logarithmic, moves / self._size, 0.0))
        return (np.where(self._logarithmic, logs, moves) / self._unit).T  # type: ignore[no-any-return]

    def equalise_curvature(self) -> None:
        """Scale by the Hessian's diagonal, where that is cheap. The model must stand at the start.

        A quasi-Newton method starts from the identity, and would spend half its steps on this.
        """
        steps = np.where(self.bounds()[:, 1] < _STEP, -_STEP, _STEP)
        points = np.vstack([np.zeros(len(steps)), np.diag(steps)])
        gradients = self._formulation.objective_gradients(self.design(points))
        if gradients is None or not np.isfinite(gradients).all():
            return
        gradients = gradients * self.stretch(points)
        hessian = (gradients[1:] - gradients[0]) / steps[:, None]
        values, vectors = np.linalg.eigh((hessian + hessian.T) / 2)
        self._unit = (vectors**2 @ np.abs(values) + _LEAST_CURVATURE) ** -0.5
