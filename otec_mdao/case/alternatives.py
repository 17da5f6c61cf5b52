"""The optima that a local search cannot reach: in another flow regime, or with other counts of pipes."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.many import ManySearches
from otec_mdao.core.dual import Array
from otec_mdao.mdao.model.network import Network
from otec_mdao.mdao.model.status import NodeStatus
from otec_mdao.plants.flowsheet import Count

_GAIN = 1e-4
"""A move must better the objective by this fraction, so that no pipe is added for nothing."""
_ROUNDS = 5
_BINDS = 1e-4
_NEARLY_MET = -0.1
_MOST_CROWDING = 1.6
"""Fewer pipes are tried only if each would need less than this times the largest section."""

Solved = Mapping[str, Array]


def free_counts(case: Case) -> list[Count]:
    """The counts that a search may change: none where the user has listed what varies."""
    held = {key for key, each in case.entries.items() if each.overrides} | case.given
    counts = [] if case.search.typed_bounds else case.layout.counts
    return [each for each in counts if held.isdisjoint((each.adjustment, each.size))]


def has_alternatives(case: Case) -> bool:
    """Whether the case's search can have several optima that its parts know of."""
    return bool(free_counts(case) or case.layout.regimes.keys() & case.search.bounds.keys())


@dataclass
class _Plants:
    """For each of some nodes, a design with its counts' adjustments, and what came of it."""

    design: dict[str, np.ndarray]
    loss: np.ndarray
    """The objective, less being better; infinite where the search found no optimum."""
    watched: dict[str, np.ndarray]
    """The counts and their margins."""
    lacks_pipes: np.ndarray
    """It is no optimum, but only the bores are far past their limits."""

    def put(self, nodes: np.ndarray, other: "_Plants", picks: np.ndarray) -> None:
        for own, theirs in ((self.design, other.design), (self.watched, other.watched)):
            for name, values in own.items():
                values[nodes] = theirs[name][picks]
        self.loss[nodes], self.lacks_pipes[nodes] = other.loss[picks], other.lacks_pipes[picks]


class _Alternatives:
    """Searches again from each alternative of each node, and keeps the best.

    Unless it is `thorough`, it only adds pipes to the nodes that have no plant without them.
    """

    def __init__(self, searches: ManySearches, thorough: bool) -> None:
        self._searches, self._case, self._thorough = searches, searches.case, thorough
        self._counts = free_counts(self._case)

    def improve(
        self, design: Iterable[str], converged: np.ndarray, solved: Solved
    ) -> tuple[dict[str, np.ndarray], np.ndarray]:
        """From a search's answer and its variables: the best designs, and the nodes that have changed.

        A changed node has an optimum. The designs hold the counts' adjustments too.
        """
        first = self._judge(self._searches, design, converged, solved)
        best = self._judge(self._searches, design, converged, solved)
        self._add_pipes(best)
        going = np.isfinite(best.loss) & self._thorough
        for attempt in range(_ROUNDS):
            going = self._move(best, going, regimes=not attempt)
        changed = best.loss < first.loss
        return {n: np.where(changed, x, first.design[n]) for n, x in best.design.items()}, changed

    def _add_pipes(self, best: _Plants) -> None:
        for _ in range(_ROUNDS):
            if not len(nodes := np.flatnonzero(best.lacks_pipes)):
                return
            start = {name: x[nodes] for name, x in best.design.items()}
            for each in self._counts:
                count, margin = best.watched[each.name][nodes], best.watched[each.margin][nodes]
                start[each.adjustment] += np.where(margin < _BINDS, np.ceil(count / 2), 0)
            best.put(nodes, self._search(nodes, start), np.arange(len(nodes)))

    def _move(self, best: _Plants, going: np.ndarray, regimes: bool) -> np.ndarray:
        """Try each move alone, and then each node's gainful ones together. True where one gained."""
        moves = [
            (name, nodes, np.broadcast_to(values, going.shape)[nodes])
            for name, values, wanted in self._moves(best, regimes)
            if len(nodes := np.flatnonzero(wanted & going))
        ]
        if not moves:
            return np.zeros_like(going)
        owners = np.concatenate([nodes for _, nodes, _ in moves])
        places = np.split(np.arange(len(owners)), np.cumsum([len(x) for _, x, _ in moves])[:-1])
        start = {name: x[owners] for name, x in best.design.items()}
        for (name, _, values), place in zip(moves, places, strict=True):
            start[name][place] = values
        trials = self._search(owners, start)
        with np.errstate(invalid="ignore"):
            needed = best.loss - _GAIN * np.abs(best.loss)
        together = {name: x.copy() for name, x in best.design.items()}
        least = {name: needed.copy() for name, _, _ in moves}
        for (name, nodes, _), place in zip(moves, places, strict=True):
            gains = trials.loss[place] < least[name][nodes]
            nodes, place = nodes[gains], place[gains]
            least[name][nodes], together[name][nodes] = (
                trials.loss[place],
                trials.design[name][place],
            )
            better = trials.loss[place] < best.loss[nodes]
            best.put(nodes[better], trials, place[better])
        gained = sum(each < needed for each in least.values())
        if len(nodes := np.flatnonzero(np.asarray(gained) > 1)):
            trials = self._search(nodes, {name: x[nodes] for name, x in together.items()})
            better = np.flatnonzero(trials.loss < best.loss[nodes])
            best.put(nodes[better], trials, better)
        return np.asarray(gained) > 0

    def _moves(self, best: _Plants, regimes: bool) -> Iterator[tuple[str, Array, np.ndarray]]:
        """An input, another value for it at each node, and the nodes where that is worth a search."""
        for name in self._searches.bounds if regimes else ():
            for start in self._case.layout.regimes.get(name, ()):
                yield name, start, ~np.isclose(best.design[name], start, rtol=0.01)
        # On the ideal basis a plant keeps its usual count, and with it its released figures.
        for each in self._counts if self._case.layout.assumptions.seawater_works else ():
            count, margin = best.watched[each.name], best.watched[each.margin]
            binds, filled = margin < _BINDS, count * (1 - margin) ** 2
            enough = np.ceil(filled - 3 * _BINDS * count)
            for other, wanted in (
                (count + 1, binds),
                (np.ceil(1.5 * count), binds & (count > 2)),
                (enough, enough < count),
                (enough - 1, filled < _MOST_CROWDING * (enough - 1)),
            ):
                yield each.adjustment, best.design[each.adjustment] + other - count, wanted

    def _search(self, nodes: np.ndarray, start: dict[str, np.ndarray]) -> _Plants:
        counts = {each.adjustment: start[each.adjustment] for each in self._counts}
        searches, layout = self._searches.at(nodes, counts, start), self._case.layout
        iterate, converged = searches.search.run(max_iterations=100)
        design = searches.search.design(iterate)
        unknowns = dict(zip(layout.unknowns, iterate.unknowns.T, strict=True))
        solved = Network(layout.links, layout.unknowns).solve(searches.values | design | unknowns)
        converged &= NodeStatus(layout.requirements, solved, len(nodes)).status == 0
        return self._judge(searches, design, converged, solved)

    def _judge(
        self, searches: ManySearches, design: Iterable[str], converged: np.ndarray, solved: Solved
    ) -> _Plants:
        def spread(name: str) -> np.ndarray:
            return np.full(searches.nodes, solved[name], float)

        search, counts = self._case.search, self._counts
        margins = {each.margin for each in counts}
        too_wide, nearly = np.zeros(searches.nodes, bool), ~converged
        for each in searches.constraints:
            slack = (solved[each.name] - each.limit) / each.scale
            if each.name in margins:
                too_wide |= slack < -_BINDS
            else:
                nearly &= slack > _NEARLY_MET
        loss = spread(search.objective) * (-1 if search.maximise else 1)
        return _Plants(
            {name: spread(name) for name in (*design, *(each.adjustment for each in counts))},
            np.where(converged, loss, np.inf),
            {name: spread(name) for each in counts for name in (each.name, each.margin)},
            too_wide & nearly,
        )


def best_design(
    searches: ManySearches, design: Solved, converged: np.ndarray, thorough: bool = True
) -> tuple[dict[str, np.ndarray], np.ndarray]:
    """A search's answer, after its alternatives have been searched too; and where it is an optimum."""
    case, layout, design = searches.case, searches.case.layout, dict(design)
    thorough = thorough and (layout.assumptions.seawater_works or bool(layout.regimes))
    nodes = np.flatnonzero(~converged | thorough)
    if not (len(nodes) and searches.bounds and has_alternatives(case)):
        return design, converged
    some = searches.at(nodes)
    present = {name: x[nodes] for name, x in (design | searches.unknowns).items()}
    solved = Network(layout.links, layout.unknowns).solve(some.values | present)
    found, gained = _Alternatives(some, thorough).improve(design.keys(), converged[nodes], solved)
    for name, values in found.items():
        design[name] = np.full(searches.nodes, design.get(name, searches.values[name]), float)
        design[name][nodes] = values
    changed = np.zeros_like(converged)
    changed[nodes] = gained
    for name, values in searches.unknowns.items():
        values[changed] = layout.unknowns[name].guess
    return design, converged | changed
