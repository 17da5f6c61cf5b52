"""A plant solved at some nodes."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from otec_mdao.core.dual import Array
from otec_mdao.core.validity import describe_excursions
from otec_mdao.mdao.model.network import Network
from otec_mdao.mdao.model.requirement import Requirement
from otec_mdao.mdao.model.status import NodeStatus


class Solution:
    """Every variable, as a scalar or an array over the nodes, and which nodes are results."""

    def __init__(
        self,
        network: Network,
        requirements: Sequence[Requirement],
        inputs: Mapping[str, Array],
        nodes: int,
    ) -> None:
        self.values = network.solve({n: np.asarray(x, float)[()] for n, x in inputs.items()})
        self.nodes, self._requirements = nodes, requirements
        self.unknowns = {name: self.values[name] for name in network.unknowns}
        self._excursions = [(link.name, x) for link in network.links for x in link.part.excursions]

    @cached_property
    def _judged(self) -> NodeStatus:
        return NodeStatus(self._requirements, self.values, self.nodes)

    @property
    def status(self) -> np.ndarray:
        """Each node's `Status`."""
        return self._judged.status

    @property
    def good(self) -> np.ndarray:
        """True at each node that is a result."""
        return np.asarray(self.status == 0)

    def reasons(self) -> list[str]:
        """For each node, `ok` or why it is infeasible or did not converge."""
        return self._judged.reasons()

    def warnings(self, nodes: Any = None) -> list[str]:
        """The correlations that are used out of range at these nodes; by default, the good ones."""
        return describe_excursions(self._excursions, self.good if nodes is None else nodes)

    def out_of_range(self) -> list[str]:
        """The names of the correlations that the `warnings` are about."""
        return list(dict.fromkeys(x.name for _, x in self._excursions if x.describe(self.good)))

    def scalars(self) -> dict[str, float]:
        """The variables of the only node."""
        return {name: float(np.asarray(x).item()) for name, x in self.values.items()}
