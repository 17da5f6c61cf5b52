"""SUMT as an OpenMDAO driver."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import openmdao.api as om
from openmdao.core.driver import Driver, RecordingDebugging

from otec_mdao.mdao.drivers.barrier import Descent, Functions, Program, falling_weights, sumt
from otec_mdao.mdao.drivers.slsqp import FEASIBLE
from otec_mdao.mdao.model.warn_once import muted

_INFINITE = 1e20


class SumtDriver(Driver):
    """Minimises by logarithmic barriers on bounds and inequalities, and a penalty on equalities.

    Scale the variables, the objective and the constraints to order one. A point at which the
    variable `status` is not zero is outside the domain. If a search fails, the driver tries each
    of `fresh_starts` in turn. `details["sumt"]` then holds the minimum for each weight.
    """

    def __init__(
        self,
        status: str | None = None,
        fresh_starts: Callable[[], Iterable[Mapping[str, float]]] = tuple,
        **options: Any,
    ) -> None:
        super().__init__(**options)
        self._status, self._fresh_starts = status, fresh_starts
        self.details: dict[str, Any] = {}
        for feature in ("optimization", "gradients"):
            self.supports[feature] = True
        for kind in ("inequality", "equality", "two_sided"):
            self.supports[f"{kind}_constraints"] = True
        self.supports["integer_design_vars"] = self.supports["distributed_design_vars"] = False

    def _declare_options(self) -> None:
        declare = self.options.declare
        declare("first_weight", 1e-2, lower=1e-14, desc="The weight r of the first stage")
        declare("last_weight", 1e-9, lower=1e-14, desc="The search ends at this weight or below")
        declare(
            "singular_jac_behavior",
            "ignore",
            values=("ignore", "warn", "error"),
            desc="What to do about a constraint that no design variable moves",
        )
        declare("reduction", 10.0, lower=1.1, desc="Each stage divides the weight by this")

    def _get_name(self) -> str:
        return "SUMT"

    def run(self) -> bool:
        """Search; true on failure, as OpenMDAO has it."""
        self.result.reset()
        self.iter_count, self._total_jac = 0, None
        self._check_for_missing_objective()
        if len(self._objs) > 1:
            raise RuntimeError(f"{self.msginfo} takes one objective.")
        self._low, self._high = self._ends("constraint", self._cons)
        program = Program(self._values, self._slopes, *self._ends("design_var", self._designvars))
        options = self.options
        weights = falling_weights(
            options["first_weight"], options["last_weight"], options["reduction"]
        )
        with muted():
            for start in self._starts():
                descent = sumt(program, start, weights)
                found = descent.converged and descent.stages[-1].violation <= FEASIBLE
                if found:
                    break
        self._run_at(descent.x)
        self.details = {"sumt": self._describe(descent)}
        self.fail = not found
        return self.fail

    def _starts(self) -> Iterator[np.ndarray]:
        yield _join(self.get_design_var_values().values())
        for start in self._fresh_starts():
            for name, value in start.items():
                self._problem().set_val(name, value)
            yield _join(self.get_design_var_values().values())

    def _ends(self, kind: str, declared: Mapping[str, Any]) -> tuple[np.ndarray, np.ndarray]:
        """The scaled lower and upper ends. They are the same for an equality."""
        bounds = self._autoscaler.get_bounds_scaling(kind)
        lows: list[np.ndarray] = []
        highs: list[np.ndarray] = []
        for name, meta in declared.items():
            each = bounds[name]
            ends = (each.lower, each.upper) if meta.get("equals") is None else (each.equals,) * 2
            for found, end, open_end in zip((lows, highs), ends, (-np.inf, np.inf), strict=True):
                end = np.broadcast_to(open_end if end is None else end, meta["size"])
                found.append(np.where(np.abs(end) < _INFINITE, end, open_end))
        return _join(lows), _join(highs)

    def _run_at(self, x: np.ndarray) -> bool:
        """Run and record the model; false if it has no result there."""
        self._vectors["design_var"].set_data(x.copy(), driver_scaling=True)
        self._set_design_vars(driver_scaling=True)
        with RecordingDebugging(self._get_name(), self.iter_count, self):
            self.iter_count += 1
            try:
                self._run_solve_nonlinear()
            except om.AnalysisError:
                return False
        return self._status is None or not self._problem().get_val(self._status).any()

    def _values(self, x: np.ndarray) -> Functions:
        has_result = self._run_at(x)
        objective = _join(self.get_objective_values().values())[0]
        constraints = _join(self.get_constraint_values().values())
        return self._sort(
            objective if has_result else np.float64(np.nan),
            constraints - self._low,
            self._high - constraints,
        )

    def _slopes(self) -> Functions:
        responses, variables = [*self._objs, *self._cons], list(self._designvars)
        try:
            totals = np.array(self._compute_totals(responses, variables, return_format="array"))
        except (om.AnalysisError, RuntimeError, ValueError):  # a singular Jacobian at a trial point
            width = sum(meta["size"] for meta in self._designvars.values())
            totals = np.full((1 + len(self._low), width), np.nan)
        return self._sort(totals[0], totals[1:], -totals[1:])

    def _sort(self, objective: Any, above_low: np.ndarray, below_high: np.ndarray) -> Functions:
        equal = self._low == self._high
        lows, highs = (np.isfinite(ends) & ~equal for ends in (self._low, self._high))
        inequalities = np.concatenate([above_low[lows], below_high[highs]])
        return Functions(objective, inequalities, above_low[equal])

    def _describe(self, descent: Descent) -> dict[str, Any]:
        """The stages as plain data, with the objective and P in the model's units."""
        meta = next(iter(self._objs.values()))
        scaler, adder = meta["total_scaler"], meta["total_adder"]

        def unscale(value: float) -> float:
            value = value / (1.0 if scaler is None else scaler) - (0.0 if adder is None else adder)
            return float(np.ravel(value)[0])

        stages = [
            {
                "weight": each.weight,
                "objective": unscale(each.objective),
                "penalised": unscale(each.penalised),
                "violation": each.violation,
                "evaluations": each.evaluations,
            }
            for each in descent.stages
        ]
        return {"stages": stages, "gradients": self.result.deriv_evals}


def _join(arrays: Iterable[Any]) -> np.ndarray:
    return np.concatenate([np.empty(0), *(np.ravel(each) for each in arrays)])
