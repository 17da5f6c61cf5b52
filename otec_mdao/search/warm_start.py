"""Warm starts for a batched search, from the optima of a few nodes spread among the many."""

from collections.abc import Mapping
from itertools import combinations_with_replacement

import numpy as np
from scipy.spatial import KDTree

from otec_mdao.core.dual import Array
from otec_mdao.search.batched import Iterate

_DIRECTIONS = 4


def spread_nodes(values: Mapping[str, Array], nodes: int, count: int) -> np.ndarray:
    """About `count` nodes, each far from those before it in the inputs that differ between nodes."""
    candidates = np.unique(np.linspace(0, nodes - 1, 20 * count).astype(int))
    columns = [value[candidates] for value in values.values() if np.ndim(value)]
    table = np.array(columns).reshape(len(columns), len(candidates)).T
    finite = np.isfinite(table).all(axis=1)
    candidates, table = candidates[finite], table[finite]
    if not len(candidates):
        return candidates
    table = table / np.where(table.std(axis=0) > 0, table.std(axis=0), 1.0)
    chosen, distance = [0], np.full(len(table), np.inf)
    while len(chosen) < count:
        distance = np.minimum(distance, ((table - table[chosen[-1]]) ** 2).sum(axis=1))
        if distance.max() == 0:
            break
        chosen.append(int(distance.argmax()))
    return np.sort(candidates[chosen])


class WarmStart:
    """Predicts a node's optimum: a polynomial through the anchors, corrected by the nearest one."""

    def __init__(self, values: Mapping[str, np.ndarray], optima: Iterate) -> None:
        """`values` holds the anchors' inputs that differ between nodes."""
        self._names, self._optima = list(values), optima
        table = np.array(list(values.values())).T
        self._mean, spread = table.mean(axis=0), table.std(axis=0)
        scale = np.where(spread > 1e-12 * np.abs(self._mean), spread, np.inf)
        axes = np.linalg.svd((table - self._mean) / scale, full_matrices=False)[2][:_DIRECTIONS]
        self._projection = (axes / scale).T
        features = (table - self._mean) @ self._projection
        self._box, self._tree = (features.min(axis=0), features.max(axis=0)), KDTree(features)
        self._degree = 4
        while self._degree and 3 * self._basis(features[:1]).shape[1] > len(table):
            self._degree -= 1
        basis, targets = self._basis(features), np.hstack([optima.position, optima.unknowns])
        self._coefficients = np.linalg.lstsq(basis, targets, rcond=1e-9)[0]
        self._misses = targets - basis @ self._coefficients

    def _basis(self, features: np.ndarray) -> np.ndarray:
        columns: dict[tuple[int, ...], np.ndarray] = {(): np.ones(len(features))}
        for degree in range(1, self._degree + 1):
            for axes in combinations_with_replacement(range(features.shape[1]), degree):
                columns[axes] = columns[axes[:-1]] * features[:, axes[-1]]
        return np.array(list(columns.values())).T

    def start(self, values: Mapping[str, Array], nodes: int) -> Iterate:
        """A start for each node."""
        table = np.array([np.broadcast_to(values[name], nodes) for name in self._names]).T
        features = np.clip(np.nan_to_num((table - self._mean) @ self._projection), *self._box)
        nearest = self._tree.query(features)[1]
        predicted = self._basis(features) @ self._coefficients + self._misses[nearest]
        start = self._optima.take(nearest)
        start.position, start.unknowns = np.hsplit(predicted, [start.position.shape[1]])
        return start
