"""A sized plant, its hardware fixed, at many steps: the model behind every study of operation."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.constraints import constraints_of
from otec_mdao.case.sections.operation import unrated_generators
from otec_mdao.components.machines.generator import NO_LIMIT, Generator
from otec_mdao.core.dual import Array
from otec_mdao.core.status import Status
from otec_mdao.mdao.drivers.batched import Constraint
from otec_mdao.mdao.model.network import Network, Values
from otec_mdao.mdao.model.status import NodeStatus, range_warnings
from otec_mdao.plants.names import (
    COLD,
    GROSS,
    NET,
    WARM,
)


@dataclass
class Steps:
    """What the plant does at each step."""

    values: Values
    """Every variable as solved, even where the step is idle or no result."""
    reasons: list[str]
    """`ok`, or why the step is no result."""
    solved: np.ndarray
    running: np.ndarray
    known: np.ndarray
    """Running, or idle because the sea is too weak for net power."""
    warnings: list[str]

    def delivered(self, name: str) -> np.ndarray:
        """An output such as net power: zero at an idle step, and NaN at one that is no result."""
        return np.where(self.running, self.values[name], np.where(self.known, 0.0, np.nan))


class Hardware:
    """The case's plant in rating mode, without its costs."""

    def __init__(self, case: Case) -> None:
        self.layout = layout = case.plant(1, "rating").plan()
        whole = Network(layout.links, layout.unknowns)
        costs = [link for link in layout.links if link.name in layout.cost_links]
        costs += whole.downstream(name for link in costs for name in link.outputs.values())
        self.links = [link for link in layout.links if not any(link is each for each in costs)]
        self.network = Network(self.links, layout.unknowns)
        used = {name for link in self.links for name in (link.inputs | link.outputs).values()}
        self.inputs = {name: each for name, each in layout.inputs.items() if name in used}
        self.outputs = {
            name: each
            for name, each in layout.outputs.items()
            if name in used and name not in layout.unknowns
        }
        self.limits = {name: (0.0, math.inf) for name in layout.margins if name in used}
        """What must hold at every step: the plant's margins, and the user's limits on outputs."""
        self.user_limits = case.search.limits
        for name, (low, high) in self.user_limits.items():
            if name in self.outputs:
                self.limits[name] = (max(low, 0.0) if name in self.limits else low, high)
        self.requirements = [each for each in layout.requirements if each.name in used]
        self.generators = layout.links_of(Generator)
        limits = [link.inputs["power_limit"] for link in self.generators]
        self.unlimited = dict.fromkeys(limits, NO_LIMIT) if unrated_generators(case) else {}
        """The generator's limit, where the case gives its hardware but no such limit."""
        sized = case.layout.variables
        self.sources = {name: name for name in self.inputs if name in sized}
        """For each input that the design decides, its name there."""
        self.sources |= {name: x for name, x in layout.hardware() if name in used and x in sized}

    def given(self, sized: Mapping[str, Array], smoothing: float = 0.0) -> Values:
        """The inputs at the design point, from the variables of the sized plant."""
        given = {name: each.default for name, each in self.inputs.items()}
        given |= {name: sized[source] for name, source in self.sources.items()} | self.unlimited
        given |= {link.inputs["limit_smoothing"]: smoothing for link in self.generators}
        return {name: np.asarray(value, float)[()] for name, value in given.items()}

    def start_from(self, sized: Mapping[str, float]) -> None:
        """Start Newton's method from one plant's design point, which saves it an iteration."""
        solved = self.network.solve(self.given(sized))
        if NodeStatus(self.requirements, solved, 1).status[0] == Status.OK:
            unknowns = self.layout.unknowns.items()
            self.network = Network(
                self.links,
                {name: replace(each, guess=float(solved[name])) for name, each in unknowns},
            )

    def run(
        self, sized: Mapping[str, Array], conditions: Mapping[str, Array], smoothing: float = 0.0
    ) -> Steps:
        """The plant under `conditions`: arrays of the inputs that change, the sea's among them."""
        values = self.network.solve(self.given(sized, smoothing) | dict(conditions))
        node_status = NodeStatus(self.requirements, values, len(conditions[WARM]))
        status, reasons = node_status.status, node_status.reasons()
        solved = status == Status.OK
        # Gross power goes as the square of the difference, and pumping hardly changes. Below
        # break-even the plant is off, whether or not its cycle could be solved there.
        with np.errstate(invalid="ignore"):
            break_even = (sized[WARM] - sized[COLD]) * np.sqrt(1 - sized[NET] / sized[GROSS])
        weak = ~solved & (status != Status.BAD_INPUT) & (values[WARM] - values[COLD] < break_even)
        for step in np.flatnonzero(weak):
            reasons[step] = "ok"
        running = solved & (values[NET] > 0)
        warnings = range_warnings(self.links, running)
        return Steps(values, reasons, solved, running, solved | weak, warnings)

    def constraints(self) -> list[Constraint]:
        """Each closed end of the `limits`."""
        return constraints_of(self.limits, self.outputs)

    def curtailed(self, values: Values) -> Array:
        """The power that the generators shed."""
        return sum(values[link.outputs["curtailed_power"]] for link in self.generators)
