"""SLSQP that checks its own answer."""

import contextlib
import io
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import openmdao.api as om

from otec_mdao.mdao.model.warn_once import muted

FEASIBLE = 1e-6
"""The violation allowed in a scaled constraint."""
_SETTLED = 1e-8
_ROUNDS = 6
_PATIENCE = 15
_LOST = 80
"""So many trials in a row that are no result end a descent, for the rescue to take over."""


class _StalledError(Exception):
    """SLSQP's line search is going nowhere."""


class RestartingSLSQP(om.ScipyOptimizeDriver):
    """Restarts from its answer until that stops improving, since SLSQP can stall and claim success.

    `box` holds the design variables' bounds, to which a start is cut. If the answer breaks a
    constraint, or the variable `status` is not zero there, `rescue` is asked for another start. It
    takes the present values of `inputs`, and also says whether that start meets the constraints.
    """

    def __init__(
        self,
        box: Mapping[str, tuple[float, float]],
        status: str | None = None,
        rescue: Callable[[dict[str, float]], tuple[Mapping[str, float], bool]] | None = None,
        inputs: Iterable[str] = (),
    ) -> None:
        super().__init__(optimizer="SLSQP", tol=1e-10, maxiter=80, disp=False)
        self.options["singular_jac_behavior"] = "ignore"
        self.options["invalid_desvar_behavior"] = "ignore"
        self._box, self._status, self._rescue, self._inputs = box, status, rescue, inputs
        self._round = self._misses = 0

    def _get_name(self) -> str:
        # Each round counts its iterations from zero, so its recorded cases need their own name.
        return super()._get_name() + (f"_{self._round}" if self._round else "")

    def run(self) -> bool:
        """Search; true on failure, as OpenMDAO has it."""
        problem, self._round = self._problem(), 0
        self._counts = np.zeros(3, int)
        with muted(), warnings.catch_warnings(), contextlib.redirect_stdout(io.StringIO()):
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            found = self._descend({name: problem.get_val(name) for name in self._box})
            if not found and self._rescue:
                start, feasible = self._rescue(
                    {name: problem.get_val(name).item() for name in self._inputs}
                )
                found = feasible
                if not (feasible and self._descend(start)):
                    # The rescue's own optimum, on which SLSQP can stall; or else the nearest
                    # miss, for the caller to say which limit is broken.
                    self._move_to(start)
        self._run_solve_nonlinear()
        self.iter_count, self.result.model_evals, self.result.deriv_evals = self._counts.tolist()
        self.fail = not found
        return self.fail

    def _objfunc(self, x_new: np.ndarray) -> Any:
        # Against limits that it cannot meet, SLSQP would try the same point hundreds of times.
        objective = super()._objfunc(x_new)
        self._recent.append(np.array(x_new))
        if len(self._recent) == _PATIENCE and not (np.ptp(self._recent, axis=0) > 1e-5).any():
            raise _StalledError
        self._misses = 0 if self._is_result() else self._misses + 1
        if self._rescue and self._misses >= _LOST:
            raise _StalledError
        return objective

    def _move_to(self, design: Mapping[str, Any]) -> None:
        for name, value in design.items():
            self._problem().set_val(name, np.clip(value, *self._box[name]))

    def _descend(self, start: Mapping[str, Any]) -> bool:
        self._move_to(start)
        previous = np.inf
        for attempt in range(_ROUNDS):
            self._recent: deque[np.ndarray] = deque(maxlen=_PATIENCE)
            self._misses = 0
            try:
                stalled = super().run()
            except _StalledError:
                stalled = True
            except (om.AnalysisError, RuntimeError, ValueError):
                return False  # a singular or non-finite Jacobian at a trial point
            finally:
                self._round += 1
                self._exc_info = None
                self._counts += (self.iter_count, self.result.model_evals, self.result.deriv_evals)
            objective = next(iter(self.get_objective_values().values())).item()
            if not np.isfinite(objective) or not self._is_feasible():
                return False
            if abs(previous - objective) <= _SETTLED * abs(objective):
                return not stalled or attempt > 1
            previous = objective
        return False

    def _is_result(self) -> bool:
        return self._status is None or not self._problem().get_val(self._status).any()

    def _is_feasible(self) -> bool:
        violations = self.get_constraint_values(viol=True).values()
        return self._is_result() and all((np.abs(each) <= FEASIBLE).all() for each in violations)
