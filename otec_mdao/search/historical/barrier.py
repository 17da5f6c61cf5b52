"""The sequential unconstrained minimisation technique (SUMT) of Fiacco and McCormick (1968).

It minimises P = f - r sum(ln g) + sum(h**2) / r again and again while the weight r shrinks.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from otec_mdao.search.functions import Functions

_LONGEST_STEP = 1.0
_STEPS_PER_STAGE = 200
_TO_BOUNDARY = 0.99
_SETTLED = 1e-7
"""The fall of P still expected at which a stage counts as done, if rounding hides the way on."""


@dataclass
class Program:
    """A problem in variables and functions of order one."""

    values: Callable[[np.ndarray], Functions]
    """NaN where the design is infeasible."""
    slopes: Callable[[], Functions]
    """The Jacobians at the point last given to `values`."""
    lower: np.ndarray
    upper: np.ndarray


@dataclass
class Stage:
    """The minimum of P for one weight."""

    weight: float
    x: np.ndarray
    objective: float
    penalised: float
    violation: float
    evaluations: int


@dataclass
class Descent:
    """Where a search ended."""

    x: np.ndarray
    converged: bool
    stages: list[Stage] = field(default_factory=list)


def sumt(program: Program, start: np.ndarray, weights: list[float]) -> Descent:
    """Minimise from `start`, which need not be feasible, with each of the falling `weights`."""
    search = _Search(program, start)
    if not search.enter_interior():
        return Descent(search.x, False)
    descent = Descent(search.x, False)
    for weight in weights:
        descent.converged = search.minimise(weight)
        at, descent.x = search.at, search.x
        violation = float(np.abs(at.equalities).max(initial=0.0))
        figures = float(at.objective), _penalised(at, weight), violation, search.evaluations
        descent.stages.append(Stage(weight, search.x, *figures))
    return descent


def _penalised(at: Functions, weight: float) -> float:
    if not (at.inequalities > 0).all():
        return np.inf
    barrier = -weight * np.log(at.inequalities).sum()
    return float(at.objective + barrier + (at.equalities**2).sum() / weight)


class _Search:
    """Newton steps on P. The stiff terms of its Hessian are exact, and BFGS learns the rest."""

    def __init__(self, program: Program, start: np.ndarray) -> None:
        self._program, self.evaluations = program, 0
        lower, upper = program.lower, program.upper
        self._free = lower < upper
        self._low, self._high = (self._free & np.isfinite(each) for each in (lower, upper))
        rows = np.eye(len(start))
        self._bound_slopes = np.vstack([rows[self._low], -rows[self._high]])
        inset = 0.01 * np.minimum(upper - lower, 1.0)
        self.x = np.clip(start, lower + inset, upper - inset)
        self._broken: np.ndarray | None = None
        self._restart()

    def _restart(self) -> None:
        self.at = self._values(self.x)
        self._jacobians = self._slopes() if _finite(self.at) else None
        self._curvature = np.eye(self._free.sum())
        self._multipliers: np.ndarray | None = None

    def _values(self, x: np.ndarray) -> Functions:
        self.evaluations += 1
        at, program = self._program.values(x), self._program
        slack = (x - program.lower)[self._low], (program.upper - x)[self._high]
        self._inequalities = np.concatenate([at.inequalities, *slack])
        if self._broken is None:
            return at._replace(inequalities=self._inequalities)
        # The inverse sinh keeps a constraint that is broken a thousandfold of order one.
        shortfall = -np.arcsinh(self._inequalities[self._broken]).sum()
        return Functions(shortfall, self._inequalities[~self._broken], np.empty(0))

    def _slopes(self) -> Functions:
        objective, inequalities, equalities = self._program.slopes()
        inequalities = np.vstack([inequalities, self._bound_slopes])
        if self._broken is not None:
            damping = np.hypot(1.0, self._inequalities[self._broken])
            objective = -(1 / damping) @ inequalities[self._broken]
            inequalities, equalities = inequalities[~self._broken], equalities[:0]
        return Functions(*(each[..., self._free] for each in (objective, inequalities, equalities)))

    def enter_interior(self) -> bool:
        """Raise the broken inequalities, keeping the others, until all hold; false if they cannot."""
        while np.isfinite(self._inequalities).all() and (self._inequalities <= 0).any():
            self._broken = self._inequalities <= 0
            self._restart()
            for weight in (1e-2, 1e-4, 1e-6):
                self.minimise(weight)
                if mended := self._has_mended():
                    break
            self._broken = None
            self._restart()
            if not mended:
                return False
        return self._jacobians is not None

    def _has_mended(self) -> bool:
        return self._broken is not None and bool((self._inequalities[self._broken] > 0).any())

    def minimise(self, weight: float) -> bool:
        """Minimise P for `weight`; false if that fails.

        The barriers' curvature comes from running estimates of the multipliers, not from weight / g.
        That lets a step leave a boundary that is too close, and follow the minima as the weight falls.
        """
        for _ in range(_STEPS_PER_STAGE):
            if self._jacobians is None or not _finite(self._jacobians):
                return False
            (_, g, h), (_, g_slopes, h_slopes) = self.at, self._jacobians
            if self._multipliers is None:
                self._multipliers = np.minimum(weight / g, 1.0)
            stiffness, centred = self._multipliers / g, (self._multipliers * g < 2 * weight).all()
            gradient = _lagrangian_slope(self._jacobians, weight / g, 2 * h / weight)
            stiff = (g_slopes.T * stiffness) @ g_slopes + 2 / weight * h_slopes.T @ h_slopes
            step = -np.linalg.lstsq(self._curvature + stiff, gradient, rcond=1e-16)[0]
            fall = -gradient @ step
            if fall < 1e-2 * weight and centred:
                return True
            expected = weight / g - stiffness * (g_slopes @ step)
            self._multipliers = np.maximum(expected, 0.01 * self._multipliers)
            multipliers = self._multipliers, 2 * (h + h_slopes @ step) / weight
            if not self._advance(step, fall, weight, multipliers):
                if centred:
                    return bool(fall < _SETTLED)
                self._multipliers = weight / g
            if self._has_mended():
                return True
        return False

    def _advance(
        self,
        step: np.ndarray,
        fall: float,
        weight: float,
        multipliers: tuple[np.ndarray, np.ndarray],
    ) -> bool:
        """Move along `step` as far as lowers P, and learn the curvature on the way."""
        assert self._jacobians is not None
        closing = (-(self._jacobians.inequalities @ step) / self.at.inequalities).max(initial=0.0)
        share = 1 / max(1.0, closing / _TO_BOUNDARY, np.abs(step).max(initial=0.0) / _LONGEST_STEP)
        before = _penalised(self.at, weight)
        for _ in range(12):
            x = self.x.copy()
            x[self._free] += share * step
            at = self._values(x)
            if not _penalised(at, weight) <= before - 1e-4 * share * fall:
                x, at = self._bend(x, at, share * step, weight)
            if _penalised(at, weight) <= before - 1e-4 * share * fall:
                jacobians = self._slopes()
                change = _lagrangian_slope(jacobians, *multipliers)
                change -= _lagrangian_slope(self._jacobians, *multipliers)
                self._learn((x - self.x)[self._free], change)
                self.x, self.at, self._jacobians = x, at, jacobians
                return True
            share *= 0.3
        self._values(self.x)
        return False

    def _bend(
        self, x: np.ndarray, at: Functions, step: np.ndarray, weight: float
    ) -> tuple[np.ndarray, Functions]:
        """Follow constraints that curved away from a straight step, if that is why it failed."""
        assert self._jacobians is not None
        _, g_slopes, h_slopes = self._jacobians
        near = self.at.inequalities**2 < weight
        rows = np.vstack([g_slopes[near], h_slopes])
        now, then = (np.append(each.inequalities[near], each.equalities) for each in (self.at, at))
        error = then - now - rows @ step
        if not np.isfinite(error).all() or not (np.abs(error) > 1e-3 * weight).any():
            return x, at
        bent = x.copy()
        bent[self._free] -= np.linalg.lstsq(rows, error)[0]
        inside = (bent >= self._program.lower) & (bent <= self._program.upper)
        return (bent, self._values(bent)) if inside.all() else (x, at)

    def _learn(self, step: np.ndarray, change: np.ndarray) -> None:
        """The BFGS update, with Powell's damping to keep it positive definite."""
        expected = self._curvature @ step
        bend = step @ expected
        if not bend > 0 or not np.isfinite(change).all():
            return
        if step @ change < 0.2 * bend:
            mix = 0.8 * bend / (bend - step @ change)
            change = mix * change + (1 - mix) * expected
        self._curvature += np.outer(change, change) / (step @ change)
        self._curvature -= np.outer(expected, expected) / bend


def _lagrangian_slope(slopes: Functions, of_g: np.ndarray, of_h: np.ndarray) -> np.ndarray:
    return slopes.objective - of_g @ slopes.inequalities + of_h @ slopes.equalities


def _finite(functions: Functions) -> bool:
    return all(np.isfinite(each).all() for each in functions)


def falling_weights(first: float, last: float, reduction: float) -> list[float]:
    """`first`, divided by `reduction` again and again until it is `last` or less."""
    count = max(int(np.ceil(np.log(first / last) / np.log(reduction) - 1e-9)), 0)
    return [first / reduction**stage for stage in range(count + 1)]
