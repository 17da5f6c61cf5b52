"""The component that says, for each node, whether the other outputs are a result."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import openmdao.api as om

from otec_mdao.core.status import Status
from otec_mdao.mdao.model.requirement import Requirement


class NodeStatus:
    """Each node's status: that of the first requirement that it breaks, or 0."""

    def __init__(
        self, requirements: Sequence[Requirement], values: Mapping[str, Any], nodes: int
    ) -> None:
        self.status = np.zeros(nodes, int)
        self._faults: list[tuple[Requirement, np.ndarray, np.ndarray]] = []
        for each in requirements:
            value = np.asarray(values[each.name]).real
            holds = each.holds(value)
            if not holds.all():
                broken = np.flatnonzero(~holds & (self.status == 0))
                self.status[broken] = each.status
                self._faults.append((each, broken, np.broadcast_to(value, nodes)[broken]))

    def reasons(self) -> list[str]:
        """For each node, `ok` or why it is infeasible or did not converge."""
        reasons = ["ok"] * len(self.status)
        for requirement, nodes, values in self._faults:
            for node, value in zip(nodes.tolist(), values.tolist(), strict=True):
                reasons[node] = requirement.explain(value)
        return reasons

    def first_fault(self) -> tuple[int, str] | None:
        """One node that failed, and why."""
        found = (
            (int(nodes[0]), each.explain(values[0]))
            for each, nodes, values in self._faults
            if len(nodes)
        )
        return next(found, None)


class StatusOutput(om.ExplicitComponent):
    """Puts the judgement of an assembly's nodes out as a variable."""

    def initialize(self) -> None:
        self.options.declare("num_nodes", default=1, types=int, desc="Number of points")

    def watch(self, requirements: list[Requirement]) -> None:
        """Add an input for each variable that the requirements, in order of blame, look at."""
        self.requirements = requirements
        self.watched = {each.name: each.name.replace(".", ":") for each in requirements}
        for name, each in {each.name: each.variable for each in requirements}.items():
            nodal = {"shape": self.options["num_nodes"], "units": each.units, "desc": each.desc}
            self.add_input(self.watched[name], each.default, **nodal)

    def setup(self) -> None:
        self.judged = False
        self.add_output(
            "status",
            float(Status.NOT_CONVERGED),
            shape=self.options["num_nodes"],
            units="unitless",
            desc="0 where the node is a result; otherwise the code of its fault",
        )

    def compute(self, inputs: Any, outputs: Any) -> None:
        values = {name: inputs[local] for name, local in self.watched.items()}
        self.node_status = NodeStatus(self.requirements, values, self.options["num_nodes"])
        self.judged, self.status = True, self.node_status.status
        outputs["status"] = self.status

    def unconverged(self) -> bool:
        """Whether the balances of some node are open for no other reason."""
        return bool((self.status == Status.NOT_CONVERGED).any())
