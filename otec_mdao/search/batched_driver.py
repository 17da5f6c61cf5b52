"""The batched search as an OpenMDAO driver."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np
import openmdao.api as om

from otec_mdao.case.case import Case
from otec_mdao.mdao.compat import has_recorder
from otec_mdao.mdao.model.warn_once import muted
from otec_mdao.search.formulation import CheckedDriver, Formulation
from otec_mdao.search.methods import Pose
from otec_mdao.search.optima import local_optima


class BatchedDriver(CheckedDriver):
    """Optimises every node of the model's one assembly at once, then runs the model at the optima.

    `converged` says which nodes have an optimum that meets the constraints.
    """

    case_name, status = "Batched", "plant.status"
    is_local = False

    def __init__(self, pose: Pose) -> None:
        super().__init__()
        for kind in ("inequality", "equality", "two_sided"):
            self.supports[f"{kind}_constraints"] = True
        self.supports["optimization"] = self.supports["multiple_objectives"] = True
        self.options["invalid_desvar_behavior"] = "ignore"
        self._pose = pose

    def search(self, formulation: Formulation) -> bool:
        if not (self.settled and formulation.assembly.is_nodewise()):
            raise om.AnalysisError(
                "The batched driver needs one plant, made of Parts that leave compute as it is. "
                "Choose slsqp or sumt."
            )
        problem, best = self._pose(formulation), self.settled.optima
        if has_recorder(self):
            # The search needs no model, which runs at the steps of its last stage for a recorder.
            with muted():
                again = local_optima(problem, listener=self._run_at)
            best.put_better(np.arange(problem.nodes), again)
        inputs = formulation.assembly.layout.inputs
        formulation.move_to({name: x for name, x in best.inputs.items() if name in inputs})
        self.run_case()
        self.converged = best.converged & (self.problem.get_val(self.status) == 0)
        for broken in formulation.violations().values():
            self.converged &= ~broken
        return bool(self.converged.all())

    def _run_at(self, design: Mapping[str, np.ndarray]) -> None:
        self.formulation.move_to(design)
        with suppress(om.AnalysisError):
            self.run_case()


def driver(case: Case, pose: Pose) -> BatchedDriver:
    return BatchedDriver(pose)
