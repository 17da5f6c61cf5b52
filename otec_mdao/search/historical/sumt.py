"""SUMT as an OpenMDAO driver."""

from typing import Any

import numpy as np

from otec_mdao.mdao.model.component import FEASIBLE
from otec_mdao.mdao.model.warn_once import muted
from otec_mdao.search.formulation import CheckedDriver, Formulation
from otec_mdao.search.functions import Functions
from otec_mdao.search.historical.barrier import Descent, Program, falling_weights, sumt


class SumtDriver(CheckedDriver):
    """Minimises by logarithmic barriers on bounds and inequalities, and a penalty on equalities.

    Scale the variables, the objective and the constraints to order one. A point at which the
    variable `status` is not zero is outside the domain. `details["sumt"]` holds the minimum for
    each weight.
    """

    case_name = "SUMT"

    def __init__(self, status: str | None = None, **options: Any) -> None:
        super().__init__(**options)
        self.status = status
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

    def search(self, formulation: Formulation) -> bool:
        formulation.require_one_objective()
        program = Program(self._values, formulation.slopes, formulation.lower, formulation.upper)
        options = self.options
        weights = falling_weights(
            options["first_weight"], options["last_weight"], options["reduction"]
        )
        with muted():
            descent = sumt(program, formulation.position(), weights)
        formulation.run_at(descent.x)
        self.details = {"sumt": self._describe(descent)}
        return bool(descent.converged and descent.stages[-1].violation <= FEASIBLE)

    def _values(self, x: np.ndarray) -> Functions:
        has_result = self.formulation.run_at(x) and not self.fault()
        values = self.formulation.values()
        return values if has_result else values._replace(objective=np.array(np.nan))

    def _describe(self, descent: Descent) -> dict[str, Any]:
        """The stages as plain data, with the objective and P in the model's units."""
        objective = self.formulation.objectives[0]

        def unscale(value: float) -> float:
            return float(value / objective.scaler[0] - objective.adder[0])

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


def driver(*_: object) -> SumtDriver:
    return SumtDriver("plant.status")
