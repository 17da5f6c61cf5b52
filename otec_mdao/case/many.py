"""A case's optimisation at many nodes at once."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.constraints import constraints_of
from otec_mdao.case.objectives import objective_of
from otec_mdao.case.problem import search_limits
from otec_mdao.core.dual import Array
from otec_mdao.mdao.drivers.batched import BatchedSearch, Merit
from otec_mdao.mdao.drivers.warm_start import WarmStart, spread_nodes
from otec_mdao.mdao.model.network import Network
from otec_mdao.mdao.model.nodal import at_nodes
from otec_mdao.plants.names import BORES, RATED

Ends = Mapping[str, tuple[Array, Array]]

_ANCHORS = 256
LEAST_PUMPING = Merit(("plant.net_fraction",), lambda fraction: np.log(2 - fraction))
WARM_START_FROM = 2000
"""Below this many nodes, finding warm starts costs more than it saves."""


def node_values(case: Case, values: Mapping[str, Array]) -> dict[str, Array]:
    """The case's inputs with `values` in their place. Defaults that follow the site follow each node's."""
    plant = case.plant()
    following = case.following_inputs()
    fixed = {name: value for name, value in case.values.items() if name not in following}
    complete = plant.complete(case.layout, fixed | dict(values))
    return {name: np.asarray(value, float)[()] for name, value in complete.items()}


class ManySearches:
    """The search at each node.

    `values` gives inputs and `limits` constraints, each as scalars or as arrays over the nodes.
    A design variable in `values` is held there.
    """

    def __init__(
        self,
        case: Case,
        values: Mapping[str, Array],
        nodes: int,
        limits: Ends | None = None,
        start: Mapping[str, Array] | None = None,
    ) -> None:
        self.case, self.nodes = case, nodes
        self.unknowns: dict[str, np.ndarray] = {}
        self._given = (dict(values), dict(limits or {}))
        search, plant = case.search, case.plant()
        varied = [name for name in search.wanted_bounds if name not in values]
        # The case's own temperatures suit its own site only.
        following = plant.starting_values(case.values).keys() & set(varied)
        known = {name: x for name, x in node_values(case, values).items() if name not in following}
        self.values = plant.complete(case.layout, known | dict(start or {}))
        self.bounds = {name: search.wanted_bounds[name] for name in varied}
        cut = plant.search_bounds(self.values)
        for name in cut.keys() & self.bounds.keys():
            (low, high), (least, most) = self.bounds[name], cut[name]
            low, high = np.clip(least, low, high), np.clip(most, low, high)
            self.bounds[name] = (low, np.maximum(low, high))
        self.limits = search_limits(
            case, replace(search, limits=search.limits | dict(limits or {}))
        )
        self.constraints = constraints_of(self.limits, case.layout.variables)

    @cached_property
    def search(self) -> BatchedSearch:
        """Made on first use, since finding a warm start for a million nodes searches only a few."""
        search = self.case.search
        merit = Merit(
            (search.objective, "plant.net_fraction"), objective_of(search.objective).merit
        )
        network = Network(self.case.layout.links, self.case.layout.unknowns)
        return BatchedSearch(network, self.values, self.bounds, merit, self.constraints, self.nodes)

    def at(
        self,
        nodes: np.ndarray,
        changed: Mapping[str, Array] | None = None,
        start: Mapping[str, Array] | None = None,
    ) -> "ManySearches":
        """The same searches at some of the nodes, with any inputs `changed` there."""
        values, limits = self._given
        return ManySearches(
            self.case,
            {name: at_nodes(x, nodes) for name, x in values.items()} | dict(changed or {}),
            len(nodes),
            {
                name: (at_nodes(low, nodes), at_nodes(high, nodes))
                for name, (low, high) in limits.items()
            },
            start,
        )

    def features(self) -> dict[str, Array]:
        """All that tells one node from another."""
        values, limits = self._given
        ends = {
            f"{name} limit {side}": end for name in limits for side, end in enumerate(limits[name])
        }
        return {name: np.asarray(x) for name, x in (values | ends).items() if np.ndim(x)}

    def warm_start(self) -> WarmStart | None:
        """Warm starts for these nodes and others like them; None if too few have a plant."""
        spread = spread_nodes(self.features(), self.nodes, _ANCHORS)
        if len(spread) < 10:
            return None
        anchors = self.at(spread)
        optima, converged = anchors.search.run(max_iterations=60)
        if converged.sum() < 10:
            return None
        anchors.search.measure_curvature(optima)
        return WarmStart(
            {name: x[converged] for name, x in anchors.features().items()}, optima.take(converged)
        )

    def run(
        self, warm_start: WarmStart | None = None, retry: bool = True
    ) -> tuple[dict[str, np.ndarray], np.ndarray]:
        """Each node's best design, and whether it is a converged optimum within the constraints."""
        if not self.bounds:
            return {}, np.ones(self.nodes, bool)
        warm_start = warm_start or (self.warm_start() if self.nodes >= WARM_START_FROM else None)
        best, converged = self.search.run(
            warm_start.start(self.features(), self.nodes) if warm_start else None
        )
        design = self.search.design(best)
        # Where the search converged its balances are solved, and the last solve need not start cold.
        guesses = [each.guess for each in self.case.layout.unknowns.values()]
        solved = np.where(converged[:, None], best.unknowns, guesses)
        self.unknowns = dict(zip(self.case.layout.unknowns, solved.T, strict=True))
        if warm_start and retry and not converged.all():
            # A warm start must never be why a node has no plant.
            again = np.flatnonzero(~converged)
            cold = self.at(again).search
            best, converged[again] = cold.run()
            for name, values in cold.design(best).items():
                design[name][again] = values
        has_bore = self.case.given.intersection(BORES) and RATED in self.values
        if retry and has_bore and not converged.all():
            again = np.flatnonzero(~converged)
            grown, converged[again] = self.at(again)._grow()
            for name, values in grown.items():
                design[name][again] = np.where(converged[again], values, design[name][again])
        return design, converged

    def _grow(self) -> tuple[dict[str, np.ndarray], np.ndarray]:
        """Search from a small plant upwards, since a given bore may be too narrow for the start."""
        values, limits = self._given
        best = None
        for share in (0.06, 0.25, 0.5, 0.8):
            power = {"plant.rated_power": share * self.values["plant.rated_power"]}
            search = ManySearches(self.case, values | power, self.nodes, limits).search
            # The plant that pumps least leaves its pipe the most room for the next size.
            search.merit = LEAST_PUMPING
            best = search.run(best, max_iterations=30)[0]
        start = self.search.cold_start()
        if best is not None:
            start.position, start.unknowns = best.position, best.unknowns
        best, converged = self.search.run(start)
        return self.search.design(best), converged
