"""The one search that every study makes: depth, then counts and regimes, then the year."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from otec_mdao.core.dual import Array
from otec_mdao.plants.names import RATED
from otec_mdao.search.alternatives import try_alternatives
from otec_mdao.search.batched import Merit
from otec_mdao.search.depth import best_depths
from otec_mdao.search.optima import Optima, find_warm_start, local_optima
from otec_mdao.search.problem import MANY, SearchProblem
from otec_mdao.search.warm_start import WarmStart
from otec_mdao.search.year import at_mean, size_for_year

LEAST_PUMPING = Merit(("plant.net_fraction",), lambda fraction: np.log(2 - fraction))


def find_optima(problem: SearchProblem, warm_start: WarmStart | None = None) -> Optima:
    """The best plant at each node. A `warm_start` is from `find_warm_start` on like nodes."""
    best = mean_optima(problem, warm_start)
    return size_for_year(problem, best) if problem.seasons else best


def mean_optima(problem: SearchProblem, warm_start: WarmStart | None = None) -> Optima:
    """The best plant for the mean sea at each node."""
    inputs = at_mean(problem) if problem.seasons else {}
    best = _descend(problem, inputs, warm_start)
    usual = problem.from_defaults()
    if not best.converged.all() and _starts_differ(problem, usual):
        failed = np.flatnonzero(~best.converged)
        best.put_better(failed, _descend(usual.at(failed), inputs))
    if problem.has_given_bore and len(failed := np.flatnonzero(~best.converged)):
        best.put_better(failed, _grow(problem.at(failed), best.take(failed)))
    if problem.sea is None or problem.nodes < MANY:
        _find_alternatives(problem, best)
    return best


def _find_alternatives(problem: SearchProblem, best: Optima) -> None:
    """Another count or regime may have another best depth, at which the counts are tried again."""
    nodes = try_alternatives(problem, best)
    for is_last in (False, True):
        if problem.sea is None or not len(nodes):
            return
        nodes = best.put_better(nodes, best_depths(problem.at(nodes), best.take(nodes).inputs))
        if len(nodes) and not is_last:
            some = best.take(nodes)
            gained = try_alternatives(problem.at(nodes), some, regimes=False)
            best.put(nodes, some)
            nodes = nodes[gained]


def settled_inputs(problem: SearchProblem, best: Optima) -> dict[str, np.ndarray]:
    """What a driver cannot find by itself: the counts, and a start in the best regime."""
    regimes = problem.model.layout.regimes.keys() & problem.wanted.keys()
    names = [*(each.adjustment for each in problem.counts), *regimes]
    return {name: best.inputs[name] for name in names} if best.converged.any() else {}


def _descend(
    problem: SearchProblem, inputs: Mapping[str, Array], warm_start: WarmStart | None = None
) -> Optima:
    if problem.sea is not None:
        return best_depths(problem, inputs)
    warm_start = warm_start or find_warm_start(problem.with_inputs(inputs))
    best = local_optima(problem, inputs, warm_start)
    if warm_start and len(failed := np.flatnonzero(~best.converged)):
        # A warm start must never be why a node is infeasible.
        best.put(failed, local_optima(problem.at(failed), inputs))
    return best


def _starts_differ(one: SearchProblem, other: SearchProblem) -> bool:
    starts = zip(one.start().values(), other.start().values(), strict=True)
    return not all(np.allclose(*pair, equal_nan=True) for pair in starts)


def _grow(problem: SearchProblem, failed: Optima) -> Optima:
    """Search from a small plant upwards, since a given bore may be too narrow for the start."""
    inputs = {name: x for name, x in failed.inputs.items() if name not in problem.wanted}
    # The plant that pumps least leaves its pipe the most room for the next size.
    frugal, found = replace(problem, merit=LEAST_PUMPING), None
    for share in (0.06, 0.25, 0.5, 0.8):
        smaller = frugal.with_inputs({RATED: share * problem.values[RATED]})
        found = local_optima(smaller, found.inputs if found else inputs, found, 30)
    assert found is not None
    found.converged[:] = False  # its curvature is of another merit
    return local_optima(problem, found.inputs, found)
