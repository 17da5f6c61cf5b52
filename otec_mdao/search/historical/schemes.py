"""The maximisation schemes of Benton (1977), over any model of a plant.

For each tube of a grid they step the two saturation temperatures and the two velocities. The steps
are inferred from his tables.
"""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from otec_mdao.core.dual import Array
from otec_mdao.search.historical.hill_climbing import climb

BORES_IN_INCHES = np.arange(1, 2.6, 0.25)
LENGTH_RATIOS = 1 + 0.75 * np.arange(5)
"""Over the shortest tube of each bore."""

# A point is (approach, slide, evaporator's velocity, condenser's velocity), counted in these steps.
_APPROACH, _SLIDE, _VELOCITY = 0.025, 0.025 / 8, 0.5
_START = (11, 0, 9, 8)
_BARRIER = 1e30


def tube_grid() -> tuple[np.ndarray, np.ndarray]:
    """The bore in inches and the length ratio of each of the 35 tubes."""
    bores, ratios = np.meshgrid(BORES_IN_INCHES, LENGTH_RATIOS, indexing="ij")
    return bores.ravel(), ratios.ravel()


def least_velocity(shear: Array, density: Array, bore: Array, kinematic_viscosity: Array) -> Array:
    """The velocity that gives this wall shear by Blasius's law, in any consistent units."""
    return 6.338 * (shear / density) ** 0.5714 * (bore / kinematic_viscosity) ** 0.1429


@dataclass(frozen=True)
class Trial:
    """Designs, as arrays of one length."""

    tube: np.ndarray
    """Its index in the grid."""
    warm_approach: np.ndarray
    """Warm water less boiling temperature, over the sea's difference."""
    cold_approach: np.ndarray
    warm_speed: np.ndarray
    """The evaporator's velocity over its least."""
    cold_speed: np.ndarray


@dataclass(frozen=True)
class Outcome:
    """What a model makes of trials."""

    objective: Array
    """More is better."""
    violation: Array
    """Zero where every limit is met; elsewhere, it falls towards them."""
    cost_ratio: Array
    """The evaporator's cost over the condenser's."""


Model = Callable[[Trial], Outcome]


def trial_at(points: np.ndarray, tube: np.ndarray | None = None) -> Trial:
    """The designs at points of the lattice; by default, one for each tube in turn."""
    approach, slide = _APPROACH * points[:, 0], _SLIDE * points[:, 1]
    return Trial(
        np.arange(len(points)) if tube is None else tube,
        approach - slide,
        approach + slide,
        _VELOCITY * points[:, 2],
        _VELOCITY * points[:, 3],
    )


def _climb(model: Model, start: np.ndarray, strides: tuple[int, ...]) -> np.ndarray:
    def merit(tube: np.ndarray, points: np.ndarray) -> np.ndarray:
        trial = trial_at(points, tube)
        with np.errstate(all="ignore"):
            outcome = model(trial)
            merits = np.where(
                outcome.violation == 0, outcome.objective, -_BARRIER * (1 + outcome.violation)
            )
        lowest = np.minimum(trial.warm_approach, trial.cold_approach)
        on_lattice = (
            (lowest > 1e-9) & (points[:, 0] * _APPROACH < 0.5) & (points[:, 2:].min(axis=1) >= 2)
        )
        return np.where(on_lattice & np.isfinite(merits), merits, -np.inf)

    return climb(merit, start, strides)


def best_velocities(model: Model, points: np.ndarray) -> np.ndarray:
    """The points with their temperatures kept, and their velocities stepped to the best."""
    return _climb(model, points, (0, 0, 1, 1))


def scheme_1(model: Model, tubes: int) -> np.ndarray:
    """For each tube, the best point at which both exchangers have the same approach."""
    return _climb(model, np.tile(_START, (tubes, 1)), (1, 0, 1, 1))


def scheme_2(model: Model, symmetric: np.ndarray) -> np.ndarray:
    """From scheme 1's points, slide both temperatures together to the best objective."""
    return _climb(model, symmetric, (0, 8, 1, 1))


def scheme_2_equal_cost(model: Model, symmetric: np.ndarray) -> np.ndarray:
    """From scheme 1's points, slide both temperatures until the exchangers cost most nearly alike."""
    reach = round(_APPROACH / _SLIDE) * symmetric[:, 0]
    low, high = -reach, reach
    points, best, least = symmetric.copy(), symmetric.copy(), np.full(len(symmetric), np.inf)
    # The evaporator's share of the cost rises with the slide, so a bracket closes on the crossing.
    for attempt in itertools.count():
        with np.errstate(all="ignore"):
            outcome = model(trial_at(points))
            imbalance = np.log(outcome.cost_ratio)
        nearer = (outcome.violation == 0) & (np.abs(imbalance) < least)
        best[nearer], least[nearer] = points[nearer], np.abs(imbalance[nearer])
        slide, known = points[:, 1], np.isfinite(imbalance)
        too_far = np.where(known, imbalance > 0, slide > 0)
        low, high = np.where(too_far, low, slide), np.where(too_far, slide, high)
        if (high - low <= 1).all():
            break
        # A few steps along the usual slope mostly find it; halving makes sure.
        aim = np.where(known & (attempt < 5), slide - imbalance * reach / 2.7, (low + high) / 2)
        points[:, 1] = np.where(high - low > 1, np.clip(np.rint(aim), low + 1, high - 1), slide)
        points = best_velocities(model, points)
    return best
