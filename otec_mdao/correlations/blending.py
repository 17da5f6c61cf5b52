"""Corners and jumps rounded off, so that an optimiser has slopes across them."""

import numpy as np

from otec_mdao.core.dual import Array, maximum, minimum, real


def smooth_step(share: Array) -> Array:
    """0 below a `share` of 0 and 1 above a `share` of 1, with no slope at either end."""
    share = minimum(maximum(share, 0.0), 1.0)
    return share * share * (3 - 2 * share)


def smooth_excess(excess: Array, width: Array) -> Array:
    """`max(excess, 0)`, its corner rounded by a parabola from `-width` to `width`."""
    inside = minimum(maximum(excess + width, 0.0), 2 * width)
    return inside * inside / (4 * maximum(width, 1e-30)) + maximum(excess - width, 0.0)


def smooth_maximum(first: Array, second: Array, power: float = 20) -> Array:
    """A little over the larger of two positive numbers: the root of the sum of their powers."""
    scale = np.maximum(real(first), real(second))
    return scale * ((first / scale) ** power + (second / scale) ** power) ** (1 / power)


def smooth_minimum(first: Array, second: Array) -> Array:
    """A little under the smaller of two positive numbers."""
    return 1 / smooth_maximum(1 / first, 1 / second)
