"""Hill climbing on a lattice of whole numbers, for many independent searches at once."""

import itertools
from collections.abc import Callable, Sequence

import numpy as np

Merit = Callable[[np.ndarray, np.ndarray], np.ndarray]
"""From the index of a search and a point `[axis]`, for each trial, to a merit that is never NaN."""

# Only a search that meets no limit anywhere, and creeps towards one, goes on this long.
_MOST_MOVES = 200


def climb(merit: Merit, start: np.ndarray, strides: Sequence[int]) -> np.ndarray:
    """From each row of `start`, move to the best neighbour, diagonals included, until none is better.

    An axis with stride 0 is held. A longer stride than 1 is halved each time that a search stops.
    """
    points = start.copy()
    moves = np.array(list(itertools.product(*((0, -1, 1) if each else (0,) for each in strides))))
    steps = np.tile(strides, (len(points), 1))
    going = np.arange(len(points))
    for _ in range(_MOST_MOVES):
        trials = points[going, None] + moves * steps[going, None]
        merits = merit(np.repeat(going, len(moves)), trials.reshape(-1, points.shape[1]))
        # The first move is to stay, so a tie stops the search.
        best = merits.reshape(len(going), -1).argmax(axis=1)
        points[going] = trials[np.arange(len(going)), best]
        finished = (best == 0) & (steps[going].max(axis=1) <= 1)
        stopped = going[best == 0]
        steps[stopped] = (steps[stopped] + 1) // 2
        going = going[~finished]
        if not len(going):
            break
    return points
