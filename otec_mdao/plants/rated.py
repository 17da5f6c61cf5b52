"""A sized plant with its hardware fixed: the model behind every year, sample and calibration."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from otec_mdao.components.machines.generator import NO_LIMIT, Generator
from otec_mdao.core.dual import Array
from otec_mdao.core.status import Status
from otec_mdao.mdao.model.links import Values, downstream, without
from otec_mdao.mdao.model.network import Network
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.names import COLD, GROSS, NET, WARM
from otec_mdao.plants.solution import Solution


@dataclass
class Steps:
    """What the plant does at each step."""

    solution: Solution
    """Every variable as solved, even where the step is idle or has failed."""
    running: np.ndarray
    known: np.ndarray
    """Running, or idle because the sea is too weak for net power."""

    @property
    def values(self) -> Values:
        """The solution's variables."""
        return self.solution.values

    @property
    def is_gap(self) -> np.ndarray:
        """True at each step whose conditions are missing or impossible."""
        return np.asarray(self.solution.status == Status.BAD_INPUT)

    def reasons(self) -> list[str]:
        """For each step, `ok` or why it has failed."""
        if self.known.all():
            return ["ok"] * len(self.known)
        reasons = zip(self.known.tolist(), self.solution.reasons(), strict=True)
        return ["ok" if known else reason for known, reason in reasons]

    def delivered(self, name: str) -> np.ndarray:
        """An output such as net power: zero at an idle step, and NaN at one that has failed."""
        return np.where(self.running, self.values[name], np.where(self.known, 0.0, np.nan))


class RatedPlant:
    """A plant in rating mode, without its costs. Unless it is `limited`, it sheds no power."""

    def __init__(self, layout: Flowsheet, design: Flowsheet, limited: bool = True) -> None:
        self.layout, self.limited = layout, limited
        costs = [link for link in layout.links if link.name in layout.cost_links]
        costs += downstream(layout.links, (x for link in costs for x in link.outputs.values()))
        self.links = without(layout.links, costs)
        self.network = Network(self.links, layout.unknowns)
        self._money = Network(without(layout.links, self.links), {})
        used = {name for link in self.links for name in (link.inputs | link.outputs).values()}
        self.inputs = {name: each for name, each in layout.inputs.items() if name in used}
        self.outputs = {
            name: each
            for name, each in layout.outputs.items()
            if name in used and name not in layout.unknowns
        }
        self._requirements = [each for each in layout.requirements if each.name in used]
        (generator,) = layout.links_of(Generator)
        self.shed = generator.outputs["curtailed_power"]
        self.power_limit = generator.inputs["power_limit"]
        self._smoothing = generator.inputs["limit_smoothing"]
        sized = design.variables
        self.sources = {name: name for name in layout.inputs if name in sized}
        """For each input that the design decides, its name there."""
        self.sources |= {name: x for name, x in layout.hardware() if x in sized}
        self.sold = [NET, *(each.rate for _, each in layout.products)]

    def hardware(self, sized: Mapping[str, Array], smoothing: float = 0.0) -> Values:
        """The inputs at the design point, from the variables of the sized plant."""
        inputs = {
            name: sized[self.sources[name]] if name in self.sources else np.float64(each.default)
            for name, each in self.inputs.items()
        }
        unlimited = {} if self.limited else {self.power_limit: np.float64(NO_LIMIT)}
        return inputs | unlimited | {self._smoothing: np.float64(smoothing)}

    def solve(self, inputs: Mapping[str, Array], nodes: int) -> Solution:
        """The plant with these inputs, which may hold a start for Newton's unknowns."""
        return Solution(self.network, self._requirements, inputs, nodes)

    def price(self, values: Mapping[str, Array], nodes: int) -> Solution:
        """The costs of plants with these inputs, and these results of their hardware."""
        unjudged = [x for x in self.layout.requirements if x.name not in self.outputs]
        return Solution(self._money, unjudged, values, nodes)

    def start(self, sized: Mapping[str, Array], plants: int = 1) -> Values:
        """Newton's unknowns at each plant's design point, which save its steps an iteration."""
        solution = self.solve(self.hardware(sized), plants)
        return {
            name: np.where(solution.good, solution.values[name], each.guess).squeeze()[()]
            for name, each in self.layout.unknowns.items()
        }

    def run(self, sized: Mapping[str, Array], conditions: Mapping[str, Array]) -> Steps:
        """The plant under `conditions`: arrays of the inputs that change, the sea's among them."""
        solution = self.solve(self.hardware(sized) | dict(conditions), len(conditions[WARM]))
        values, solved = solution.values, solution.good
        # Gross power goes as the square of the difference, and pumping hardly changes. Below
        # break-even the plant is off, whether or not its cycle could be solved there.
        with np.errstate(invalid="ignore"):
            break_even = (sized[WARM] - sized[COLD]) * np.sqrt(1 - sized[NET] / sized[GROSS])
        weak = (solution.status != Status.BAD_INPUT) & (values[WARM] - values[COLD] < break_even)
        return Steps(solution, solved & (values[NET] > 0), solved | weak)
