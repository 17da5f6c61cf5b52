"""The optima that a local search cannot reach: in another flow regime, or with other counts of pipes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from otec_mdao.core.dual import Array
from otec_mdao.search.optima import Optima, local_optima
from otec_mdao.search.problem import COARSE, SearchProblem

GAIN = 1e-4
"""A move must better the objective by this fraction, so that no pipe is added for nothing."""
_ROUNDS = 5
_BINDS = 1e-4
_NEARLY_MET = -0.1
_MOST_CROWDING = 1.6
"""Fewer pipes are tried only if each would need less than this times the largest section."""


def try_alternatives(problem: SearchProblem, best: Optima, regimes: bool = True) -> np.ndarray:
    """Search again from each alternative of each node, and keep the best. Gives the nodes that gained."""
    before = best.loss.copy()
    if problem.wanted:
        add_pipes(problem, best)
        going = best.converged.copy()
        for attempt in range(_ROUNDS):
            last = best.loss.copy()
            going = _move(problem, best, going, regimes and not attempt)
            going[going] = last[going] - best.loss[going] > problem.precision.round_gain * np.abs(
                last[going]
            )
    return np.flatnonzero(best.loss < before)


def add_pipes(problem: SearchProblem, best: Optima) -> None:
    """Give more pipes to the nodes that are infeasible only because theirs would be too wide."""
    margins = {each.margin for each in problem.counts}
    is_bore = np.array([each.name in margins for each in problem.constraints], bool)
    for _ in range(_ROUNDS):
        too_wide = (best.slack[:, is_bore] < -_BINDS).any(axis=1)
        nearly = (best.slack[:, ~is_bore] > _NEARLY_MET).all(axis=1)
        if not len(nodes := np.flatnonzero(~best.converged & too_wide & nearly)):
            return
        start = best.take(nodes)
        for each in problem.counts:
            count, margin = start.outputs[each.name], start.outputs[each.margin]
            start.inputs[each.adjustment] += np.where(margin < _BINDS, np.ceil(count / 2), 0)
        start.converged[:] = True  # its curvature still serves
        best.put(nodes, _search(problem, nodes, start))


def _move(problem: SearchProblem, best: Optima, going: np.ndarray, regimes: bool) -> np.ndarray:
    """Try each move alone, and then each node's gainful ones together. True where one gained."""
    moves = [
        (name, nodes, np.broadcast_to(values, going.shape)[nodes])
        for name, values, wanted in _moves(problem, best, regimes)
        if len(nodes := np.flatnonzero(wanted & going))
    ]
    if not moves:
        return np.zeros_like(going)
    owners = np.concatenate([nodes for _, nodes, _ in moves])
    places = np.split(np.arange(len(owners)), np.cumsum([len(x) for _, x, _ in moves])[:-1])
    start = best.take(owners)
    for (name, _, values), place in zip(moves, places, strict=True):
        start.inputs[name][place] = values
        # Another regime has another curvature.
        start.converged[place] = name not in problem.wanted
    trials = _search(problem, owners, start)
    with np.errstate(invalid="ignore"):
        needed = best.loss - GAIN * np.abs(best.loss)
    together = {name: x.copy() for name, x in best.inputs.items()}
    least = {name: needed.copy() for name, _, _ in moves}
    for (name, nodes, _), place in zip(moves, places, strict=True):
        gains = trials.loss[place] < least[name][nodes]
        nodes, place = nodes[gains], place[gains]
        least[name][nodes] = trials.loss[place]
        together[name][nodes] = trials.inputs[name][place]
        best.put_better(nodes, trials.take(place))
    gained = np.sum([each < needed for each in least.values()], axis=0)
    if len(nodes := np.flatnonzero(gained > 1)) and problem.precision is not COARSE:
        start = replace(best, inputs=together).take(nodes)
        start.converged &= least.keys().isdisjoint(problem.wanted)
        best.put_better(nodes, _search(problem, nodes, start))
    return np.asarray(gained > 0)


def _moves(
    problem: SearchProblem, best: Optima, regimes: bool
) -> Iterator[tuple[str, Array, np.ndarray]]:
    """An input, another value for it at each node, and the nodes where that is worth a search."""
    for name, starts in problem.model.layout.regimes.items() if regimes else ():
        for start in starts if name in problem.wanted else ():
            yield name, start, ~np.isclose(best.inputs[name], start, rtol=0.01)
    for each in problem.counts:
        count, margin = best.outputs[each.name], best.outputs[each.margin]
        binds, filled = margin < _BINDS, count * (1 - margin) ** 2
        enough = np.ceil(filled - 3 * _BINDS * count)
        for other, wanted in (
            (count + 1, binds),
            (np.ceil(1.5 * count), binds & (count > 2)),
            (enough, enough < count),
            (enough - 1, filled < _MOST_CROWDING * (enough - 1)),
        ):
            yield each.adjustment, best.inputs[each.adjustment] + other - count, wanted


def _search(problem: SearchProblem, nodes: np.ndarray, start: Optima) -> Optima:
    problem = problem.at(nodes)
    return local_optima(
        problem, start.inputs, start, 12 if problem.precision is COARSE else 100
    ).checked(problem)
