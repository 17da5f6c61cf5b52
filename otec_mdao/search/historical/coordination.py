"""The two upper levels that bring separately optimised zones to one optimum (Wismer 1971).

Each yields after every round, for its caller to judge the plant and to stop.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from otec_mdao.search.historical.decomposition import Decomposition

_STIFF = 300.0
_SOFT = 0.5
_MEMORY = 12


class Round(NamedTuple):
    """How far from the end a round is, in scaled units."""

    mismatch: float
    """The greatest distance of a zone's coupling from its agreed value."""
    movement: float
    """The greatest change that the round made to a coupling or a unit cost."""


def model_coordination(split: Decomposition) -> Iterator[Round]:
    """The upper level sets the couplings, and each outer zone meets them at its least cost.

    Fixed couplings leave the hub no freedom, so its balances are the upper level's constraints.
    A zone that cannot meet a target may miss it at a steep penalty, and its price then closes
    the miss in the next round.
    """
    (hub, *outer), (held, *places) = split.zones, split.places
    misses = [np.zeros(len(each)) for each in places]

    def outer_costs(targets: np.ndarray) -> tuple[float, np.ndarray]:
        total, slopes = 0.0, np.zeros(len(targets))
        for zone, place, miss in zip(outer, places, misses, strict=True):
            least, miss[:] = zone.respond(targets[place], _STIFF)
            total += least
            # The envelope theorem: a target's marginal cost is the price at which the zone meets it.
            slopes[place] -= zone.prices + _STIFF * miss
        return total, slopes

    while True:
        before = np.concatenate([split.targets, *(zone.unit_costs for zone in split.zones)])
        box = [(each - 1, each + 1) for each in split.targets]
        picks = np.eye(len(box))[held]
        split.targets = hub.search(
            outer_costs, split.targets, box, np.zeros(len(held)), picks, 1e-8
        )[1]
        outer_costs(split.targets)
        for zone, miss in zip(outer, misses, strict=True):
            zone.prices = zone.prices + _STIFF * miss
        split.set_unit_costs(costs := split.unit_costs())
        movement = np.abs(np.append(split.targets, costs) - before).max()
        yield Round(float(np.abs(np.concatenate(misses)).max()), float(movement))


def goal_coordination(split: Decomposition) -> Iterator[Round]:
    """Each zone picks its own couplings at given prices; the upper level moves the prices.

    Costs that are linear or concave in size give a plain Lagrangian no minimum, so it is augmented:
    this is the alternating direction method of multipliers, with Anderson's acceleration.
    """
    places, count = np.concatenate(split.places), len(split.targets)
    holders = np.bincount(places, minlength=count)
    ends = np.cumsum([len(each) for each in split.places])
    # For each zone's coupling, its target less its price over the stiffness; then the unit costs.
    state, history = np.append(split.targets[places], split.unit_costs()), _Anderson()
    while True:
        wishes, costs = np.split(state, [len(places)])
        split.targets = np.bincount(places, wishes, count) / holders
        prices = _SOFT * (split.targets[places] - wishes)
        split.set_unit_costs(costs)
        misses = []
        for zone, place, each in zip(
            split.zones, split.places, np.split(prices, ends[:-1]), strict=True
        ):
            zone.prices = each
            misses.append(zone.respond(split.targets[place], _SOFT)[1])
        miss = np.concatenate(misses)
        drift = (np.bincount(places, miss, count) / holders)[places]
        # Targets move to the mean of the zones' picks, and prices rise with the excess over it.
        change = np.append(drift - (miss - drift), split.unit_costs() - costs)
        yield Round(float(np.abs(miss).max()), float(np.abs(change).max()))
        state = history.next(state, change)


class _Anderson:
    """Extrapolates a fixed-point iteration from its last steps, and backs off where that fails."""

    def __init__(self) -> None:
        self._steps: list[tuple[np.ndarray, np.ndarray]] = []

    def next(self, state: np.ndarray, change: np.ndarray) -> np.ndarray:
        steps = self._steps
        if len(steps) > 1 and not np.linalg.norm(change) < 2 * np.linalg.norm(steps[-1][1]):
            self._steps = []
            return steps[-1][0]
        steps.append((state + change, change))
        del steps[:-_MEMORY]
        if len(steps) == 1 or not np.isfinite(change).all():
            return steps[-1][0]
        images, changes = (np.diff(each, axis=0) for each in zip(*steps, strict=True))
        leap = np.linalg.lstsq(changes.T, change, rcond=1e-8)[0] @ images
        return steps[-1][0] - leap / max(1.0, 2 * np.abs(leap).max())
