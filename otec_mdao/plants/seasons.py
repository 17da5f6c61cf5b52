"""The steps through which plants run in a year."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from otec_mdao.core.dual import Array
from otec_mdao.mdao.model.nodal import at_nodes
from otec_mdao.plants.names import COLD, GROSS, NET, WARM
from otec_mdao.plants.rated import RatedPlant, Steps

_STEPS_AT_ONCE = 12_000


@dataclass(frozen=True)
class Seasons:
    """Arrays are `[plant, step]`, or `[1, step]` where all the plants share them."""

    rated: RatedPlant
    conditions: Mapping[str, np.ndarray]
    """The inputs that each step sets, the sea's among them. NaN marks a gap."""
    durations: np.ndarray
    growth: Mapping[str, np.ndarray] = field(default_factory=dict)
    """What each step adds to an input, as fouling does."""

    @property
    def count(self) -> int:
        """The number of steps."""
        return int(self.durations.shape[1])

    def at(self, plants: Any) -> "Seasons":
        """Those of some of the plants."""
        return self._mapped(lambda x: x if len(x) == 1 else x[plants], durations=True)

    def _mapped(self, change: Any, durations: bool) -> "Seasons":
        return Seasons(
            self.rated,
            {name: change(x) for name, x in self.conditions.items()},
            change(self.durations) if durations else self.durations,
            {name: change(x) for name, x in self.growth.items()},
        )

    def grouped(self, count: int) -> "Seasons":
        """At most `count` means of like steps, and the extremes with no duration, for the limits."""
        if self.count <= count:
            return self
        difference = self.conditions[WARM] - self.conditions[COLD]
        arrays = [difference, *self.conditions.values(), *self.growth.values()]
        durations = np.where(np.isfinite(sum(arrays)), self.durations, 0.0)
        groups = Groups(difference, durations, count)
        ends = np.transpose(
            [
                np.where(durations > 0, sign * x, np.inf).argmin(axis=1)
                for x in arrays
                for sign in (1, -1)
            ]
        )

        def reduced(x: np.ndarray) -> np.ndarray:
            extremes = np.take_along_axis(np.broadcast_to(x, durations.shape), ends, axis=1)
            return np.hstack([groups.means(x), extremes])

        lengths = np.hstack([groups.weights, np.zeros(ends.shape)])
        return replace(self._mapped(reduced, durations=False), durations=lengths)

    def shifted(self, changes: Mapping[str, np.ndarray], sized: Mapping[str, float]) -> "Seasons":
        """One plant's steps for each of its variants, whose design points have these inputs."""
        conditions = dict(self.conditions)
        for name, values in changes.items():
            swing = conditions[name] - sized[name] if name in conditions else 0.0
            conditions[name] = values[:, None] + swing + np.zeros(self.count)
        return replace(self, conditions=conditions)

    def run(
        self, sized: Mapping[str, Array], plants: int, start: Mapping[str, Array]
    ) -> Iterator[Steps]:
        """Every step of each plant in turn, a few thousand at a time.

        `start` has Newton's unknowns, for each plant or as `[plant, step]`.
        """
        sources = (self.rated.sources.get(name) for name in self.rated.inputs)
        needed = {name: sized[name] for name in (*sources, WARM, COLD, NET, GROSS) if name}
        total = plants * self.count
        for first in range(0, total, _STEPS_AT_ONCE):
            plant, step = np.divmod(
                np.arange(first, min(first + _STEPS_AT_ONCE, total)), self.count
            )

            def pick(x: Any, plant: Any = plant, step: Any = step) -> Array:
                if np.ndim(x) == 2:
                    return x[plant % len(x), step]
                return at_nodes(x, plant if plants > 1 else 0)

            own = {name: pick(x) for name, x in needed.items()}
            conditions = {name: pick(x) for name, x in {**self.conditions, **start}.items()}
            for name, grown in self.growth.items():
                conditions[name] = conditions.get(name, own[name]) + pick(grown)
            yield self.rated.run(own, conditions)


def steady(rated: RatedPlant, sized: Mapping[str, float]) -> Seasons:
    """One step, at a plant's design point."""
    return Seasons(rated, {x: np.full((1, 1), sized[x]) for x in (WARM, COLD)}, np.ones((1, 1)))


class Groups:
    """Each plant's steps in order of a `rank`, cut into `count` groups of equally many."""

    def __init__(self, rank: np.ndarray, weights: np.ndarray, count: int) -> None:
        self._order = np.argsort(np.broadcast_to(rank, weights.shape), axis=1, kind="stable")
        self._starts = np.linspace(0, weights.shape[1], count, endpoint=False).astype(int)
        self._step_weights, self.weights = weights, self._sums(weights)

    def _sums(self, values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(np.take_along_axis(values, self._order, 1), self._starts, axis=1)

    def means(self, values: np.ndarray) -> np.ndarray:
        """The weighted mean of each group; NaN for one with no weight."""
        weights = self._step_weights
        with np.errstate(invalid="ignore"):
            return self._sums(np.where(weights > 0, values * weights, 0.0)) / self.weights
