"""The best depth for the cold intake: colder water, against a longer pipe and more density head.

The depth is one more design variable, on polynomials through the water. Water is linear between
its levels, and each level can be an optimum, so the layers between them are searched one by one.
Where they are too many, a first search on one smooth curve chooses the few that are worth it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.polynomial import polynomial

from otec_mdao.core.dual import Array
from otec_mdao.mdao.model.nodal import at_nodes
from otec_mdao.plants.intake import READ_AT, FollowDepth, curve_of, fit_curves
from otec_mdao.plants.names import COLD, COLD_DEPTH, WARM
from otec_mdao.search.alternatives import try_alternatives
from otec_mdao.search.optima import Optima, find_warm_start, local_optima
from otec_mdao.search.problem import COARSE, MANY, SearchProblem

_SAMPLES, _LAYER_SAMPLES, _SCANNED = 12, 7, 16
_WARM_ITERATIONS, _COARSE_ITERATIONS, _ITERATIONS = 12, 22, 45
_LAYERS_AT_ONCE = 64
"""So many nodes cost a search little more than one does."""
_CANDIDATE_TOLERANCE = 0.4
"""Kelvins by which a level may seem too warm and still be searched, for a factor e in depth."""
_THICK = 0.15
_USUAL_DEPTH = 900.0


@dataclass
class _Spans:
    """Ranges of depth, each to be searched for one node from a `start`."""

    owner: np.ndarray
    top: np.ndarray
    bottom: np.ndarray
    start: np.ndarray

    def __add__(self, other: "_Spans") -> "_Spans":
        return _Spans(
            *map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True))
        )


def best_depths(problem: SearchProblem, inputs: Mapping[str, Array]) -> Optima:
    """Each node's optimum, with its depth and the water there among the `inputs` that it keeps."""
    assert problem.sea is not None
    low, high = (np.broadcast_to(each, problem.nodes) for each in problem.depths)
    corners = problem.sea.corners(low.min(), high.max())
    levels = np.union1d(problem.sea.levels, corners)
    levels = levels[(levels > low.min()) & (levels < high.max())]
    if problem.nodes * (len(levels) + 1) <= _LAYERS_AT_ONCE:
        layers, warm = _cut(low, high, levels), None
    else:
        stretches = _cut(low, high, corners)
        if not len(corners):
            stretches.start = np.clip(_USUAL_DEPTH, low, high)
        layers, warm = _shortlist(problem, inputs, stretches, levels)
    count, scanned = len(layers.owner), np.empty(0)
    if problem.nodes == 1:
        own = np.clip(problem.values[COLD_DEPTH], low, high)
        scanned = np.unique(np.r_[np.geomspace(low[0], high[0], _SCANNED).round(1), own])
        scanned = np.clip(scanned, low[0], high[0])
        layers += _Spans(np.zeros(len(scanned), int), scanned, scanned, scanned)
        if warm:
            warm = warm.take(np.r_[np.arange(count), np.zeros(len(scanned), int)])
            warm.converged[count:] = False
    within = _on_curves(problem.with_inputs(inputs), layers, _LAYER_SAMPLES)
    start = within.start()
    for name in start.keys() - {COLD_DEPTH} if warm else ():
        start[name] = np.where(warm.converged, warm.inputs[name], start[name])  # type: ignore[union-attr]
    start |= {x.adjustment: warm.inputs[x.adjustment] for x in problem.counts} if warm else {}
    iterations = _COARSE_ITERATIONS if problem.precision is COARSE else _ITERATIONS
    found = local_optima(within, start, warm, iterations)
    if problem.precision is not COARSE:
        found.checked(within)
    best = _settle(problem, inputs, found.take(_best_of(layers.owner, found)))
    if len(scanned):
        _keep_own_depth(problem, inputs, best, found.take(count + np.searchsorted(scanned, own)))
        best.scan = _describe_scan(problem, scanned, found.loss[count:])
    return best


def _cut(low: np.ndarray, high: np.ndarray, depths: np.ndarray) -> _Spans:
    """Each node's range, cut at the `depths`. Every piece starts at its bottom."""
    edges = np.clip(np.r_[0.0, depths, np.inf], low[:, None], high[:, None])
    has_piece = edges[:, 1:] > edges[:, :-1]
    has_piece[:, 0] |= low == high
    owner, piece = np.nonzero(has_piece)
    return _Spans(owner, edges[owner, piece], edges[owner, piece + 1], edges[owner, piece + 1])


def _on_curves(problem: SearchProblem, spans: _Spans, samples: int) -> SearchProblem:
    """A node for each span, with the depth as a design variable."""
    assert problem.sea is not None
    sea, problem = problem.sea, problem.at(spans.owner)
    depths = np.geomspace(spans.top, spans.bottom, samples)
    water = sea.water(np.tile(problem.sites, samples), depths.ravel())
    water = {name: x.reshape(depths.shape) for name, x in water.items()}
    # A saturation temperature that is neither given nor varied follows the water too.
    model, fixed = problem.model, {*problem.inputs, *problem.wanted, *problem.design}
    if following := sorted(model.plant.starting_values(problem.values).keys() - fixed):
        values = model.complete({**problem.inputs, COLD: water[COLD]})
        water |= {name: np.broadcast_to(values[name], depths.shape) for name in following}
    curves = fit_curves(depths, water)
    model = model.extended(FollowDepth(tuple(water)))
    # A plant that has a profile of its own then takes the curves' water for a user's, and leaves it.
    curves[READ_AT] = np.zeros(len(spans.top))
    # The saturation temperatures start in the water at the start, and have room for the coldest.
    cold = polynomial.polyval(np.log(spans.start / spans.bottom), curve_of(curves, COLD), False)
    usual = problem.with_inputs({COLD: cold}).from_defaults().values
    start = {name: usual[name] for name in problem.following_sea()}
    wanted = {**problem.wanted, COLD_DEPTH: (spans.top, spans.bottom)}
    problem = replace(problem, model=model, wanted=wanted)
    return problem.with_inputs(curves | start | {COLD_DEPTH: spans.start})


def _shortlist(
    problem: SearchProblem, inputs: Mapping[str, Array], stretches: _Spans, levels: np.ndarray
) -> tuple[_Spans, Optima]:
    """The layer of each stretch's smooth optimum, and those whose water is about as cold for its depth."""
    assert problem.sea is not None
    smooth = _on_curves(problem.with_inputs(inputs), stretches, _SAMPLES)
    low, high, curve = stretches.top, stretches.bottom, curve_of(smooth.values, COLD)
    features = {
        WARM: smooth.values[WARM],
        COLD: smooth.values[COLD],
        "start": polynomial.polyval(np.log(stretches.start / high), curve, False),
        "floor": np.log(high),
    }
    features = {name: x for name, x in features.items() if np.ndim(x)}
    if warm_start := find_warm_start(smooth, features):
        smooth = smooth.with_inputs(features)
    first = local_optima(smooth, {}, warm_start, _WARM_ITERATIONS if warm_start else _ITERATIONS)
    if problem.nodes >= MANY:
        try_alternatives(smooth, first)

    nodes, depth = np.arange(len(low)), first.inputs[COLD_DEPTH]
    edges = np.clip(np.r_[0.0, levels, np.inf][:, None], low, high)
    layer = np.clip((edges < depth).sum(axis=0), np.maximum((edges <= low).sum(axis=0), 1), None)
    layer = np.minimum(layer, len(edges) - 1)
    slope = polynomial.polyval(np.log(depth / high), polynomial.polyder(curve), False) / depth
    cold = problem.sea.water(np.tile(smooth.sites, len(edges)), edges.ravel(), [COLD])[COLD]
    # The tangent's slope is the cooling that just pays for a deeper pipe, but only near the optimum.
    excess = cold.reshape(edges.shape) - slope * edges
    ends, (upper, lower) = excess[[layer - 1, layer], nodes], edges[[layer - 1, layer], nodes]
    outside = (edges < upper) | (edges > lower)
    tolerance = _CANDIDATE_TOLERANCE * np.abs(np.log(edges / depth))
    wanted = outside & (excess - ends.min(axis=0) < tolerance)
    # Within a thick layer the cost may peak, so that both its ends are optima.
    thickness = np.log(lower / upper)
    is_level = np.ptp(ends, axis=0) < _CANDIDATE_TOLERANCE * thickness
    wanted |= ~outside & (thickness > _THICK) & is_level
    wanted[1:] &= edges[1:] > edges[:-1]
    rank = np.where(wanted, excess, np.inf).argsort(axis=0).argsort(axis=0)
    wanted &= rank < max(_LAYERS_AT_ONCE // len(nodes), 4)
    level, others = np.nonzero(wanted & first.converged)
    layer = np.r_[layer, np.where(level < layer[others], level + 1, level)]
    nodes, start = np.r_[nodes, others], np.r_[depth, edges[level, others]]
    # A search that has failed starts afresh beside the others, over its whole stretch.
    again = ~first.converged[nodes]
    spans = _Spans(
        stretches.owner[nodes],
        np.where(again, low[nodes], edges[layer - 1, nodes]),
        np.where(again, high[nodes], edges[layer, nodes]),
        np.where(again, stretches.start[nodes], start),
    )
    return spans, first.take(nodes)


def _best_of(owner: np.ndarray, found: Optima) -> np.ndarray:
    """For each node its best candidate; with no optimum, the nearest to being feasible."""
    order = np.lexsort((found.violation, found.loss, owner))
    return order[np.unique(owner[order], return_index=True)[1]]


def _settle(problem: SearchProblem, inputs: Mapping[str, Array], found: Optima) -> Optima:
    """Hold each depth, and finish the search on the water itself."""
    assert problem.sea is not None
    water = problem.sea.settled(problem.sites, found.inputs[COLD_DEPTH])
    settled = {**inputs, **found.inputs, **water, READ_AT: water[COLD_DEPTH]}
    if problem.precision is COARSE:
        return replace(found, inputs={n: np.full(problem.nodes, x) for n, x in settled.items()})
    # A search that has ended far from its limits has no more to find, and its end gives the reason.
    iterations = np.where(found.converged | (found.violation < 1e-3), 100, 0)
    return local_optima(problem, settled, found, iterations)


def _keep_own_depth(
    problem: SearchProblem, inputs: Mapping[str, Array], best: Optima, own: Optima
) -> None:
    """Fewer of a file's profiles may reach the depth that was found, and their water may be worse."""
    assert problem.sea is not None
    expected = problem.sea.water(problem.sites, best.inputs[COLD_DEPTH], [COLD])[COLD]
    if not (best.converged.all() and np.allclose(best.inputs[COLD], expected, 1e-9, 0)):
        best.put_better(np.arange(1), _settle(problem, inputs, own))


def _describe_scan(problem: SearchProblem, depths: np.ndarray, loss: np.ndarray) -> dict[str, Any]:
    objective = (loss * (-1 if problem.maximise else 1)).tolist()
    return {
        "bounds": [float(at_nodes(each, 0)) for each in problem.depths],
        "depth": depths.tolist(),
        "objective": [each if np.isfinite(each) else None for each in objective],
    }
