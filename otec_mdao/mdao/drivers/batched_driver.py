"""The batched search as an OpenMDAO driver."""

from collections.abc import Callable, Mapping
from contextlib import suppress

import numpy as np
import openmdao.api as om

from otec_mdao.mdao.compat import has_recorder
from otec_mdao.mdao.drivers.formulation import CheckedDriver, Formulation
from otec_mdao.mdao.model.warn_once import muted

Design = Mapping[str, np.ndarray]
Search = Callable[[Formulation, Callable[[Design], None] | None], tuple[Design, np.ndarray]]
"""Gives each node's best design, and whether it is an optimum. It tells a listener of each step."""


class BatchedDriver(CheckedDriver):
    """Optimises every node of the model's one assembly at once, then runs the model at the optima.

    `converged` says which nodes have an optimum that meets the constraints.
    """

    case_name = "Batched"
    is_local = False

    def __init__(self, search: Search, status: str) -> None:
        super().__init__()
        for feature in (
            "optimization",
            "inequality_constraints",
            "equality_constraints",
            "two_sided_constraints",
        ):
            self.supports[feature] = True
        self.supports["multiple_objectives"] = True
        self.options["invalid_desvar_behavior"] = "ignore"
        self._search, self.status = search, status

    def search(self, formulation: Formulation) -> bool:
        if not (formulation.assembly and formulation.assembly.is_nodewise()):
            raise om.AnalysisError(
                "The batched driver needs one plant, made of Parts that leave compute as it is. "
                "Choose slsqp or sumt."
            )
        # The search needs no model, which runs at its steps only for a recorder's sake.
        with muted():
            listener = self._run_at if has_recorder(self) else None
            design, self.converged = self._search(formulation, listener)
        formulation.move_to(design)
        self.run_case()
        self.converged &= self.problem.get_val(self.status) == 0
        for broken in formulation.violations().values():
            self.converged &= ~broken
        return bool(self.converged.all())

    def _run_at(self, design: Design) -> None:
        self.formulation.move_to(design)
        with suppress(om.AnalysisError):
            self.run_case()
