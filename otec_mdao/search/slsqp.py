"""SLSQP that checks its own answer."""

import warnings
from collections import deque
from typing import Any

import numpy as np
import openmdao.api as om
from scipy.optimize import minimize

from otec_mdao.mdao.model.warn_once import muted
from otec_mdao.search.formulation import CheckedDriver, Formulation
from otec_mdao.search.functions import Functions
from otec_mdao.search.scaling import Coordinates

_SETTLED = 1e-8
_ROUNDS = 6
_PATIENCE = 15
_LOST = 80
"""So many infeasible trials in a row end a descent, where the batched search has a start."""


class _StalledError(Exception):
    """SLSQP's line search is going nowhere."""


class _SingularError(Exception):
    """The model has no derivatives at a trial point."""


class RestartingSLSQP(CheckedDriver, om.ScipyOptimizeDriver):
    """Restarts from its answer until that stops improving, since SLSQP can stall and claim success."""

    case_name = "ScipyOptimize_SLSQP"

    def __init__(self, status: str | None = None) -> None:
        super().__init__(optimizer="SLSQP", tol=1e-10, maxiter=80, disp=False)
        self.options["singular_jac_behavior"] = "ignore"
        self.options["invalid_desvar_behavior"] = "ignore"
        self.status = status

    def search(self, formulation: Formulation) -> bool:
        formulation.require_one_objective()
        self._last: tuple[np.ndarray, Functions] | None = None
        with muted(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            if self.options["optimizer"] != "SLSQP":
                found = not om.ScipyOptimizeDriver.run(self)
            else:
                found = self._descend()
        self.run_unrecorded()  # unmuted, so that the answer gives its warnings
        return found

    def _descend(self) -> bool:
        formulation, previous = self.formulation, np.inf
        design = np.clip(formulation.position(), formulation.lower, formulation.upper)
        self._last = None
        for attempt in range(_ROUNDS):
            self._recent: deque[np.ndarray] = deque(maxlen=_PATIENCE)
            self._misses = 0
            try:
                stalled = not self._minimise(design)
            except _StalledError:
                stalled = True
            except _SingularError:
                return False
            assert self._last
            design, (objective, *_) = self._last
            if not np.isfinite(objective) or not formulation.is_feasible():
                return False
            if abs(previous - objective) <= _SETTLED * abs(objective):
                return not stalled or attempt > 1
            previous = objective
        return False

    def _minimise(self, start: np.ndarray) -> bool:
        """One run of SLSQP, which leaves the model at its answer; true if it claims success."""
        first, axes = self._values(start), Coordinates(self.formulation, start)
        if not self.fault():
            axes.equalise_curvature()

        def function(row: int) -> dict[str, Any]:
            return {
                "fun": lambda point: self._values(axes.design(point))[row],
                "jac": lambda point: self._slopes(axes.design(point))[row] * axes.stretch(point),
            }

        kinds = {1: "ineq", 2: "eq"}
        settings = {"maxiter": self.options["maxiter"], "disp": self.options["disp"]}
        result = minimize(
            x0=np.zeros(len(start)),
            method="SLSQP",
            bounds=axes.bounds(),
            constraints=[{"type": kinds[row], **function(row)} for row in kinds if len(first[row])],
            tol=self.options["tol"],
            options=settings | self.opt_settings,
            **function(0),
        )
        self._values(axes.design(result.x))
        return bool(result.success)

    def _values(self, design: np.ndarray) -> Functions:
        if self._last and np.array_equal(design, self._last[0]):
            return self._last[1]
        if not np.isfinite(design).all():
            raise _SingularError
        ran, values = self.formulation.run_at(design), self.formulation.values()
        self._last = design, values if ran else values._replace(objective=np.array(np.nan))
        self._jacobians: Functions | None = None
        # Against limits that it cannot meet, SLSQP would try the same point hundreds of times.
        self._recent.append(design)
        if len(self._recent) == _PATIENCE and not (np.ptp(self._recent, axis=0) > 1e-5).any():
            raise _StalledError
        self._misses = self._misses + 1 if self.fault() else 0
        if self.settled and self._misses >= _LOST:
            raise _StalledError
        return self._last[1]

    def _slopes(self, design: np.ndarray) -> Functions:
        self._values(design)
        self._jacobians = self._jacobians or self.formulation.slopes()
        if not all(np.isfinite(each).all() for each in self._jacobians):
            raise _SingularError
        return self._jacobians


def driver(*_: object) -> RestartingSLSQP:
    return RestartingSLSQP("plant.status")
