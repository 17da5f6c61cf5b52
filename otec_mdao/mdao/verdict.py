"""The component that says, for each node, whether the other outputs are a result."""

from typing import Any

import numpy as np
import openmdao.api as om

from otec_mdao.core.status import Status
from otec_mdao.mdao.part import Requirement


class Verdict(om.ExplicitComponent):
    """Gives each node the status of the first requirement that it breaks, or 0."""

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
        requirements, self.judged = self.requirements, True
        self._values = [inputs[self.watched[each.name]].real for each in requirements]
        holds = np.array([r.holds(x) for r, x in zip(requirements, self._values, strict=True)])
        self._first = np.where(holds.all(axis=0), -1, holds.argmin(axis=0))
        self.status = np.array([each.status for each in requirements] + [Status.OK])[self._first]
        outputs["status"] = self.status

    def unconverged(self) -> bool:
        """Whether the balances of some node are open for no other reason."""
        return bool((self.status == Status.NOT_CONVERGED).any())

    def reason(self, node: int) -> str:
        """`ok`, or why the node is no result."""
        index = self._first[node]
        if index < 0:
            return "ok"
        return self.requirements[index].explain(self._values[index][node])
