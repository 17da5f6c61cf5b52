"""`SearchProblem`: what varies, what is made best, and what must hold, at each of many nodes."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.objectives import objective_of
from otec_mdao.core.dual import Array
from otec_mdao.mdao.model.component import FEASIBLE
from otec_mdao.mdao.model.links import Values
from otec_mdao.mdao.model.nodal import at_nodes
from otec_mdao.plants.flowsheet import Count, Flowsheet
from otec_mdao.plants.limits import BOUNDS, Constraint, Ends, constraints_of
from otec_mdao.plants.model import PlantModel
from otec_mdao.plants.names import BORES, COLD_DEPTH, FACTOR, MEAN_POWER, RATED
from otec_mdao.plants.seasons import Seasons
from otec_mdao.search.batched import Merit
from otec_mdao.search.sea import ProfileSea, Sea

ReadSeasons = Callable[[np.ndarray, np.ndarray], Seasons]
"""From each node's site and intake depth to its steps."""


@dataclass(frozen=True)
class Precision:
    """How finely a search ends. Its figures are exact either way, and its limits hold."""

    gain: float
    """A node stops when its next step would gain less than this share."""
    smoothing: tuple[float, ...]
    """The rounding of the generator's limit, which each pass of the year sharpens."""
    seasons: int
    power: float
    """How near the mean net power comes to the rating."""
    room: float
    """The slack that is aimed for at the worst step, which saves passes."""
    round_gain: float
    """A node tries its alternatives again only after it has gained this share."""


FINE = Precision(1e-10, (1e-2, 1e-3, 1e-4), 48, 1e-9, 0.0, 0.0)
LARGE = replace(FINE, gain=1e-8, round_gain=1e-3)
"""For the mean sea at `_LARGE_FROM` nodes or more."""
COARSE = Precision(2e-5, (2e-2,), 12, 1e-3, 5e-4, 1e-3)
_LARGE_FROM = 2000
MANY = 300
"""From so many nodes on, a search with seasons is `COARSE`, and all find their counts on smooth water."""


@dataclass(frozen=True)
class SearchProblem:
    """Numbers are scalars, or arrays over the nodes. Each node is searched by itself."""

    model: PlantModel
    objective: str
    maximise: bool
    merit: Merit
    """What the batched search minimises in the objective's place."""
    inputs: Mapping[str, Array]
    """As a case gives them: defaults that follow the site or the size are left out."""
    wanted: Ends
    """The design variables' bounds, before they are cut to what each node's sea allows."""
    constraints: Sequence[Constraint]
    sites: np.ndarray = field(default_factory=lambda: np.zeros(1, int))
    """Each node's place in the `sea`."""
    counts: Sequence[Count] = ()
    """The numbers of pipes that may change."""
    has_given_bore: bool = False
    sea: Sea | None = None
    """Where the intake's depth varies: the water, between the two `depths`."""
    depths: tuple[Array, Array] = (np.nan, np.nan)
    seasons: ReadSeasons | None = None
    """With these, the objective is the year's, and the limits hold at every step."""
    generator: Ends = field(default_factory=dict)
    """The bounds of the generator's rating, which only seasons give a use."""
    holds_power: bool = False
    """Whether seasons size the plant so that its mean net power is the rating."""
    precision: Precision = FINE
    design: Mapping[str, Array] = field(default_factory=dict)
    """Where the design variables start, or are held. No default follows these."""

    @classmethod
    def of(
        cls,
        case: Case,
        values: Mapping[str, Array] | None = None,
        nodes: int = 1,
        limits: Ends | None = None,
    ) -> "SearchProblem":
        """The case's search, with other `values` and `limits`. What is among `values` is held."""
        search, model, values = case.search, case.model, dict(values or {})
        wanted = {name: x for name, x in search.wanted_bounds.items() if name not in values}
        following = case.following_inputs()
        held = {key for key, each in case.entries.items() if each.overrides} | values.keys()
        problem = cls(
            model,
            *goal(search.objective),
            {name: x for name, x in case.values.items() if name not in following} | values,
            wanted,
            model.limits(search.limits | dict(limits or {}), guards=True),
            np.arange(nodes),
            free_counts(case, case.layout, values),
            bool(case.given.intersection(BORES)) and RATED in case.values,
            generator={name: x for name, x in search.seasonal_bounds.items() if name not in values},
            holds_power=RATED in case.values and FACTOR not in {*held, *wanted},
            precision=FINE if nodes < _LARGE_FROM else LARGE,
        )
        depths = case.site.depth_bounds
        if depths is None or case.site.depth_search is not None or COLD_DEPTH in values:
            return problem
        return replace(problem, sea=ProfileSea(case), depths=depths)

    @property
    def nodes(self) -> int:
        """How many plants are searched for."""
        return len(self.sites)

    @property
    def violation(self) -> float:
        """How far past a limit a search may end. The year's passes will mend a coarse search's."""
        is_followed = self.precision is COARSE and MEAN_POWER not in self.model.layout.outputs
        return 3e-4 if is_followed else FEASIBLE / 5

    @cached_property
    def values(self) -> Values:
        """Every input of the plant."""
        values = self.model.complete(self.inputs)
        # The case's own saturation temperatures suit its own sea only.
        fresh = self.following_sea() - self.design.keys()
        usual = self._usual_design() if fresh else {}
        return values | {name: usual[name] for name in fresh} | dict(self.design)

    def following_sea(self) -> set[str]:
        """The design variables whose start follows the sea."""
        usual = {name: each.default for name, each in self.model.layout.inputs.items()}
        return self.model.plant.starting_values(usual).keys() & self.wanted.keys()

    def _usual_design(self) -> Values:
        usual = self.model.complete({n: x for n, x in self.inputs.items() if n not in self.wanted})
        return {name: usual[name] for name in self.wanted}

    @cached_property
    def bounds(self) -> dict[str, tuple[Array, Array]]:
        """The design variables' bounds at each node."""
        bounds, cut = dict(self.wanted), self.model.plant.search_bounds(self.values)
        for name in cut.keys() & bounds.keys():
            low, high = (np.clip(end, *bounds[name]) for end in cut[name])
            bounds[name] = (low, np.maximum(low, high))
        return bounds

    def bound_constraints(self) -> list[Constraint]:
        """The `bounds`, to be judged as limits are."""
        return constraints_of(self.bounds, self.model.layout.variables, BOUNDS)

    def features(self) -> dict[str, np.ndarray]:
        """All that tells one node from another."""
        limits = {f"limit {index}": each.limit for index, each in enumerate(self.constraints)}
        return {name: x for name, x in {**self.inputs, **limits}.items() if np.ndim(x)}

    def at(self, nodes: np.ndarray) -> "SearchProblem":
        """The same problem at some of its nodes, which may repeat."""

        def ends(pair: tuple[Any, Any]) -> tuple[Array, Array]:
            return at_nodes(pair[0], nodes), at_nodes(pair[1], nodes)

        return replace(
            self,
            inputs={name: at_nodes(x, nodes) for name, x in self.inputs.items()},
            design={name: at_nodes(x, nodes) for name, x in self.design.items()},
            wanted={name: ends(x) for name, x in self.wanted.items()},
            constraints=[each.at(nodes) for each in self.constraints],
            sites=self.sites[nodes],
            depths=ends(self.depths),
        )

    def with_inputs(self, inputs: Mapping[str, Array]) -> "SearchProblem":
        """The problem with other inputs, or from another start."""
        if not inputs:
            return self
        varied = self.wanted.keys() | self.design.keys()
        return replace(
            self,
            inputs={**self.inputs, **{n: x for n, x in inputs.items() if n not in varied}},
            design={**self.design, **{n: x for n, x in inputs.items() if n in varied}},
        )

    def with_seasons(self, seasons: ReadSeasons) -> "SearchProblem":
        """The problem of the year."""
        return replace(self, seasons=seasons, precision=FINE if self.nodes < MANY else COARSE)

    def holding(self, names: Collection[str]) -> "SearchProblem":
        """The problem in which these design variables keep their values."""
        held = {name: self.values[name] for name in names if name in self.wanted}
        wanted = {name: ends for name, ends in self.wanted.items() if name not in held}
        return replace(self, wanted=wanted, design={**self.design, **held})

    def from_defaults(self) -> "SearchProblem":
        """The problem from the usual start. Given hardware may be of any size, and keeps its own."""
        if not self.model.layout.designing:
            return self
        return self.with_inputs(self._usual_design())

    def start(self) -> Values:
        """The design variables where the search begins."""
        return {name: np.clip(self.values[name], *ends) for name, ends in self.bounds.items()}


def goal(objective: str) -> tuple[str, bool, Merit]:
    """A problem's `objective`, `maximise` and `merit`, for the result that is to be best."""
    known = objective_of(objective)
    return objective, known.maximise, Merit((objective, "plant.net_fraction"), known.merit)


def free_counts(case: Case, layout: Flowsheet, held: Collection[str] = ()) -> list[Count]:
    """The counts that a search may change: none where the user has listed what varies."""
    held = {key for key, each in case.entries.items() if each.overrides} | case.given | set(held)
    counts = [] if case.search.typed_bounds else layout.counts
    return [each for each in counts if held.isdisjoint((each.adjustment, each.size))]
