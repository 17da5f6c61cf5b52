"""The batched search as an OpenMDAO driver."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import openmdao.api as om
from openmdao.core.driver import Driver, RecordingDebugging

from otec_mdao.mdao.model.assembly import Assembly

Search = Callable[[Mapping[str, np.ndarray], int], tuple[Mapping[str, np.ndarray], np.ndarray]]
"""From every free input and the count of nodes to each node's best design, and whether it is one."""


class BatchedDriver(Driver):
    """Optimises every node of the model's one assembly at once, then runs the model at the optima.

    `converged` says which nodes have an optimum that meets the constraints.
    """

    def __init__(self, search: Search) -> None:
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
        self._search = search

    def _get_name(self) -> str:
        return "Batched"

    def run(self) -> bool:
        """Search; true if any node has no optimum, as OpenMDAO has it."""
        problem: Any = self._problem()
        assembly = next(problem.model.system_iter(include_self=True, typ=Assembly))
        if not assembly.is_nodewise():
            raise om.AnalysisError(
                "The batched driver needs every system in the plant to be a NodalComponent."
            )
        inputs = {name: problem.get_val(path).copy() for name, path in assembly.input_paths.items()}
        design, self.converged = self._search(inputs, assembly.options["num_nodes"])
        for name, values in design.items():
            problem.set_val(name, values)
        with RecordingDebugging(self._get_name(), self.iter_count, self):
            self._run_solve_nonlinear()
        self.iter_count += 1
        return not self.converged.all()
