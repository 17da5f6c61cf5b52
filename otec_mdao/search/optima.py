"""Each node's local optimum, and how one search starts from another's."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from otec_mdao.core.dual import Array
from otec_mdao.mdao.model.links import Values
from otec_mdao.plants.names import FACTOR
from otec_mdao.plants.solution import Solution
from otec_mdao.search.batched import BatchedSearch, Iterate
from otec_mdao.search.problem import SearchProblem
from otec_mdao.search.warm_start import WarmStart, spread_nodes

WARM_START_FROM = 1000
"""Below this many nodes, finding warm starts costs more than it saves."""
_ANCHORS, _ANCHOR_ITERATIONS = 256, 22
Listener = Callable[[dict[str, np.ndarray]], None]


@dataclass
class Optima:
    """Where each node's search has ended. Every array has the nodes on its first axis."""

    inputs: dict[str, np.ndarray]
    """The design variables, and all else that the search has settled."""
    unknowns: dict[str, np.ndarray]
    converged: np.ndarray
    """True at an optimum that meets the constraints."""
    loss: np.ndarray
    """The objective, less being better; infinite where there is no optimum."""
    outputs: dict[str, np.ndarray]
    """The few that the search itself goes by."""
    slack: np.ndarray
    multipliers: np.ndarray
    hessian: np.ndarray
    """By the unscaled `variables`, so that a search with other bounds can start from it."""
    faults: np.ndarray
    """Why there is no optimum, where the design point alone would not tell; else empty."""
    variables: tuple[str, ...] = ()
    warnings: list[str] = field(default_factory=list)
    scan: dict[str, Any] = field(default_factory=dict)
    """For a single node, the objective against the intake's depth."""

    def take(self, nodes: np.ndarray) -> "Optima":
        """Those of some nodes."""
        taken: dict[str, Any] = {}
        for name in _NODAL:
            own = getattr(self, name)
            taken[name] = (
                {k: x[nodes] for k, x in own.items()} if isinstance(own, dict) else own[nodes]
            )
        return replace(self, **taken)

    def put(self, nodes: np.ndarray, other: "Optima") -> None:
        """Take another search's ends for some nodes. An input that only it has is NaN elsewhere."""
        for name in _NODAL:
            own, theirs = getattr(self, name), getattr(other, name)
            if isinstance(own, dict):
                for key, values in theirs.items():
                    own.setdefault(key, np.full(len(self.loss), np.nan))[nodes] = values
            elif own.shape[1:] == theirs.shape[1:]:
                own[nodes] = theirs
        self.scan = other.scan or self.scan

    def put_better(self, nodes: np.ndarray, other: "Optima") -> np.ndarray:
        """As `put`, where the other's optimum is better; gives those nodes."""
        better = np.flatnonzero(other.loss < self.loss[nodes])
        if len(better):
            self.put(nodes[better], other.take(better))
        return nodes[better]

    def with_variable(self, name: str, curvature: np.ndarray) -> "Optima":
        """The same, as the start of a search that has one more design variable."""
        hessian = np.pad(self.hessian, ((0, 0), (0, 1), (0, 1)))
        hessian[:, -1, -1] = curvature
        return replace(self, hessian=hessian, variables=(*self.variables, name))

    def reject(self, nodes: Any, fault: str = "") -> None:
        """Note that these nodes have no optimum after all."""
        self.converged[nodes], self.loss[nodes], self.faults[nodes] = False, np.inf, fault

    @property
    def violation(self) -> np.ndarray:
        """How far each node is from meeting its constraints."""
        return np.asarray(np.nan_to_num(np.maximum(-self.slack, 0).sum(axis=1), nan=np.inf))

    def solve(self, problem: SearchProblem) -> Solution:
        """Every variable of the plants, at their design points."""
        values = problem.with_inputs(self.inputs).values
        return problem.model.solve(values | self.unknowns, problem.nodes)

    def checked(self, problem: SearchProblem) -> "Optima":
        """The same, less the optima that are infeasible."""
        self.reject(~self.solve(problem).good)
        return self


_NODAL = [
    each.name for each in fields(Optima) if each.name not in ("variables", "warnings", "scan")
]


def local_optima(
    problem: SearchProblem,
    inputs: Mapping[str, Array] | None = None,
    warm: Optima | WarmStart | None = None,
    iterations: Any = 200,
    listener: Listener | None = None,
) -> Optima:
    """The optimum that lies downhill of each node's start. The result keeps the `inputs`.

    A `warm` start gives curvature and multipliers too: from a like search at the same nodes, where
    that converged, or from the optima of other nodes. `iterations` may differ from node to node.
    """
    problem = problem.with_inputs(inputs or {})
    search, layout = _batched(problem), problem.model.layout
    search.on_iteration = listener
    if isinstance(warm, WarmStart):
        start = warm.start(problem.features(), problem.nodes)
    else:
        start = _resumed(search, warm) if warm else search.cold_start()
    best, converged = search.run(start, iterations, problem.precision.gain, problem.violation)
    settled = {each.adjustment: problem.values[each.adjustment] for each in problem.counts}
    settled |= {**(inputs or {}), **search.design(best)}
    # Where the search converged its balances are solved, and the next solve need not start cold.
    guesses = [each.guess for each in layout.unknowns.values()]
    unknowns = np.where(converged[:, None], best.unknowns, guesses)
    outputs, stretch = search.outputs(), search.stretch(best.position)
    loss = outputs[problem.objective] * (-1 if problem.maximise else 1)
    return Optima(
        {name: np.full(problem.nodes, x, float) for name, x in settled.items()},
        dict(zip(layout.unknowns, unknowns.T, strict=True)),
        converged,
        np.where(converged, loss, np.inf),
        outputs,
        search.slack,
        best.multipliers,
        best.hessian / stretch[:, None] / stretch[:, :, None],
        np.full(problem.nodes, "", object),
        tuple(search.names),
    )


def find_warm_start(problem: SearchProblem, features: Values | None = None) -> WarmStart | None:
    """Starts for these nodes and others like them; None if they are few, or too few have a plant."""
    features = features or problem.features()
    if problem.nodes < WARM_START_FROM or not problem.wanted:
        return None
    spread = spread_nodes(features, problem.nodes, _ANCHORS)
    if len(spread) < 10:
        return None
    anchors = _batched(problem.at(spread))
    optima, converged = anchors.run(
        None, _ANCHOR_ITERATIONS, problem.precision.gain / 100, problem.violation
    )
    if converged.sum() < 10:
        return None
    anchors.measure_curvature(optima)
    known = {name: x[spread][converged] for name, x in features.items()}
    return WarmStart(known, optima.take(converged))


def _batched(problem: SearchProblem) -> BatchedSearch:
    watched = [problem.objective, *(x for each in problem.counts for x in (each.name, each.margin))]
    if FACTOR in problem.model.layout.outputs:
        watched.append(FACTOR)
    return BatchedSearch(
        problem.model.network,
        problem.values,
        problem.bounds,
        problem.merit,
        problem.constraints,
        problem.nodes,
        watched,
    )


def _resumed(search: BatchedSearch, warm: Optima) -> Iterate:
    """A variable or a constraint that the earlier search lacked starts as in a cold one."""
    start = search.cold_start(measure=not warm.converged.all())
    nodes = np.flatnonzero(warm.converged)
    own = np.flatnonzero([name in warm.variables for name in search.names])
    theirs = np.array([warm.variables.index(search.names[index]) for index in own], int)
    stretch = search.stretch(start.position)[np.ix_(nodes, own)]
    hessian = warm.hessian[np.ix_(nodes, theirs, theirs)] * stretch[:, None] * stretch[:, :, None]
    start.hessian[np.ix_(nodes, own, own)] = hessian
    for column, values in zip(start.unknowns.T, warm.unknowns.values(), strict=True):
        column[:] = values
    shared = min(start.multipliers.shape[1], warm.multipliers.shape[1])
    start.multipliers[nodes, :shared] = warm.multipliers[nodes, :shared]
    return start
