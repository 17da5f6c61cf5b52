"""SLSQP that checks its own answer."""

import contextlib
import io
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import openmdao.api as om

from otec_mdao.mdao.warner import muted

FEASIBLE = 1e-6
"""The violation allowed in a scaled constraint."""
_SETTLED = 1e-8
_ROUNDS = 6


class RestartingSLSQP(om.ScipyOptimizeDriver):
    """Restarts from its answer until that stops improving, since SLSQP can stall and claim success.

    If the answer breaks a constraint, or the variable `status` is not zero there, it tries each
    of `fresh_starts` in turn. `box` holds the design variables' bounds, to which starts are cut.
    """

    def __init__(
        self,
        box: Mapping[str, tuple[float, float]],
        status: str | None = None,
        fresh_starts: Callable[[], Iterable[Mapping[str, float]]] = tuple,
    ) -> None:
        super().__init__(optimizer="SLSQP", tol=1e-10, maxiter=150, disp=False)
        self.options["singular_jac_behavior"] = "ignore"
        self.options["invalid_desvar_behavior"] = "ignore"
        self._box, self._status, self._fresh_starts = box, status, fresh_starts
        self._round = 0

    def _get_name(self) -> str:
        # Each round counts its iterations from zero, so its recorded cases need their own name.
        return super()._get_name() + (f"_{self._round}" if self._round else "")

    def run(self) -> bool:
        """Search; true on failure, as OpenMDAO has it."""
        problem, self._round = self._problem(), 0
        self._counts = np.zeros(3, int)
        with muted(), warnings.catch_warnings(), contextlib.redirect_stdout(io.StringIO()):
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            found = self._descend({name: problem.get_val(name) for name in self._box}) or any(
                self._descend(start) for start in self._fresh_starts()
            )
        self._run_solve_nonlinear()
        self.iter_count, self.result.model_evals, self.result.deriv_evals = self._counts.tolist()
        self.fail = not found
        return self.fail

    def _descend(self, start: Mapping[str, Any]) -> bool:
        problem, previous = self._problem(), np.inf
        for name, value in start.items():
            problem.set_val(name, np.clip(value, *self._box[name]))
        for attempt in range(_ROUNDS):
            try:
                stalled = super().run()
            except (om.AnalysisError, RuntimeError, ValueError):
                return False  # a singular or non-finite Jacobian at a trial point
            finally:
                self._round += 1
                self._exc_info = None
                self._counts += (self.iter_count, self.result.model_evals, self.result.deriv_evals)
            objective = next(iter(self.get_objective_values().values())).item()
            if not np.isfinite(objective) or not self._is_feasible():
                if attempt > 0:
                    return False
            elif abs(previous - objective) <= _SETTLED * abs(objective):
                return not stalled or attempt > 1
            previous = objective
        return False

    def _is_feasible(self) -> bool:
        violations = self.get_constraint_values(viol=True).values()
        is_result = self._status is None or not self._problem().get_val(self._status).any()
        return is_result and all((np.abs(each) <= FEASIBLE).all() for each in violations)
