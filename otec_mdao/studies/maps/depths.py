"""Each cell's best intake depth, as one more variable of its search."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import polynomial

from otec_mdao.case.case import Case
from otec_mdao.case.many import ManySearches
from otec_mdao.case.sea_inputs import FOLLOW_DEPTH
from otec_mdao.core.dual import Array
from otec_mdao.mdao.drivers.batched import BatchedSearch, Iterate
from otec_mdao.mdao.model.nodal import at_nodes
from otec_mdao.plants.intake import REFERENCE, curve_of, fit_curves, follow_depth
from otec_mdao.plants.names import COLD, COLD_DEPTH, WARM

Water = Callable[[np.ndarray, np.ndarray, Collection[str]], dict[str, np.ndarray]]
"""From cells, a depth for each and some names of inputs, to their values."""

_LOW = "least depth"
_SAMPLES, _LAYER_SAMPLES = 12, 7
_WARM_ITERATIONS, _ITERATIONS = 12, 45
_WARM_START_FROM = 1000
_DOUBT = 0.4
"""Kelvins by which a level may seem too warm and still be searched, for a factor e in depth."""
_THICK = 0.15
_USUAL_DEPTH = 900.0


@dataclass
class Resumed:
    """The ends of searches, as the starts of others that are nearly the same."""

    design: dict[str, np.ndarray]
    iterate: Iterate
    names: list[str]
    stretch: np.ndarray
    converged: np.ndarray

    def take(self, nodes: np.ndarray) -> "Resumed":
        """Some of the nodes."""
        design = {name: x[nodes] for name, x in self.design.items()}
        return Resumed(
            design, self.iterate.take(nodes), self.names, self.stretch[nodes], self.converged[nodes]
        )

    def start_of(self, search: BatchedSearch) -> Iterate:
        """In the scaled variables of a search that varies some or all of the same inputs."""
        kept = [self.names.index(name) for name in search.names]
        position = search.position_of(self.design)
        ratio = search.stretch(position) / self.stretch[:, kept]
        hessian = self.iterate.hessian[:, kept][:, :, kept] * ratio[:, None] * ratio[:, :, None]
        return Iterate(position, self.iterate.unknowns, hessian, self.iterate.multipliers)


class _DepthSearches(ManySearches):
    """Searches on curves of the water, each from its own least depth to its curves' reference."""

    def __init__(self, case: Case, values: Mapping[str, Array], nodes: int) -> None:
        low, high = values[_LOW], values[REFERENCE]
        depth = np.clip(_USUAL_DEPTH, low, high)
        self._cold = polynomial.polyval(np.log(depth / high), curve_of(values, COLD), tensor=False)
        start = case.plant().starting_values(
            {WARM: values[WARM], COLD: self._cold}
            | {
                name: x
                for name, x in (case.values | dict(values)).items()
                if name not in (*case.search.wanted_bounds, WARM, COLD)
            }
        )
        start = {name: x for name, x in start.items() if name in case.search.wanted_bounds}
        super().__init__(case, values, nodes, start=start | {COLD_DEPTH: depth})
        self.bounds[COLD_DEPTH] = (low, high)

    def at(self, nodes: np.ndarray, changed: Array = None, start: Array = None) -> "_DepthSearches":
        values = {name: at_nodes(x, nodes) for name, x in self._given[0].items()} | (changed or {})
        return _DepthSearches(self.case, values, len(nodes))

    def features(self) -> dict[str, Array]:
        values = self._given[0]
        floor = np.log(values[REFERENCE])
        return {"warm": values[WARM], "cold": self._cold, "coldest": values[COLD], "floor": floor}

    def finish(self, start: Iterate | None, iterations: int) -> Resumed:
        best, converged = self.search.run(start, iterations)
        stretch = self.search.stretch(best.position)
        return Resumed(self.search.design(best), best, self.search.names, stretch, converged)


def candidate_depths(
    case: Case,
    values: Mapping[str, np.ndarray],
    water: Water,
    levels: np.ndarray,
    low: float,
    high: np.ndarray,
) -> tuple[np.ndarray, Resumed]:
    """The best depths, and the designs there: one for each cell, and a rival for a few.

    The first search runs on smooth curves from `low` to `high`. A grid is linear between its
    `levels`, so a short second one finishes within the layer that it chose. Other levels whose
    water is about as cold for their depth have their layers searched too, against local optima.
    The first array has each candidate's cell.
    """
    cells, case = np.arange(len(high)), case.copy()

    def searches(cells: np.ndarray, top: Array, bottom: Array, count: int) -> _DepthSearches:
        depths = np.geomspace(top, bottom, count)
        found = water(np.tile(cells, count), depths.ravel(), FOLLOW_DEPTH)
        sampled = {name: x.reshape(depths.shape) for name, x in found.items()}
        curves = fit_curves(depths, sampled)
        if REFERENCE not in case.layout.inputs:
            case.layout = case.unchecked_plant(1, "design").plan()
            follow_depth(case.layout, list(found))
        own = {name: x[cells] for name, x in values.items()}
        return _DepthSearches(case, own | curves | {_LOW: depths[0]}, len(cells))

    smooth = searches(cells, low, high, _SAMPLES)
    warm_start = smooth.warm_start() if len(cells) >= _WARM_START_FROM else None
    start = warm_start.start(smooth.features(), len(cells)) if warm_start else None
    first = smooth.finish(start, _WARM_ITERATIONS if start else _ITERATIONS)
    depth, last = first.design[COLD_DEPTH], np.count_nonzero(levels > low)
    edges = np.clip(np.r_[low, levels[levels > low]][:, None], low, high)
    layer = np.clip((edges < depth).sum(axis=0), 1, last)
    curve = polynomial.polyder(curve_of(smooth.values, COLD))
    slope = polynomial.polyval(np.log(depth / high), curve, tensor=False) / depth
    cold = water(np.tile(cells, len(edges)), edges.ravel(), [COLD])[COLD].reshape(edges.shape)
    # The tangent's slope is the cooling that just pays for a deeper pipe, but only near the optimum.
    excess = cold - slope * edges
    ends, (upper, lower) = excess[[layer - 1, layer], cells], edges[[layer - 1, layer], cells]
    outside = (edges < upper) | (edges > lower)
    wanted = outside & (excess - ends.min(axis=0) < _DOUBT * np.abs(np.log(edges / depth)))
    # Within a thick layer the cost may peak, so that both its ends are optima.
    thickness = np.log(lower / upper)
    wanted |= ~outside & (thickness > _THICK) & (np.ptp(ends, axis=0) < _DOUBT * thickness)
    wanted[1:] &= edges[1:] > edges[:-1]
    level, rivals = np.nonzero(wanted & first.converged)
    layer = np.r_[layer, np.where(level < layer[rivals], level + 1, level)]
    cells = np.r_[cells, rivals]
    found = first.take(cells)
    found.design[COLD_DEPTH][len(high) :] = edges[level, rivals]
    # A cell whose search has failed starts afresh beside the others, over all its depths.
    again = ~first.converged[cells]
    top = np.where(again, low, edges[layer - 1, cells])
    exact = searches(cells, top, np.where(again, high[cells], edges[layer, cells]), _LAYER_SAMPLES)
    start = found.start_of(exact.search)
    if again.any():
        start.put(again, exact.search.cold_start().take(again))
    return cells, exact.finish(start, _ITERATIONS)
