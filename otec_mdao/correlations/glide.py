"""Seawater in counterflow against a fluid whose temperature changes along the wall.

The fluid is known at stations, from where the seawater enters. Each has its `share` of the heat and
its `approach`, the distance of its temperature from the seawater's at the inlet. When the seawater
changes by C, the driving difference at a station is D = approach - C share, and

    transfer units = C * integral of d(share) / D

Any heat beyond the last station warms subcooled liquid. It is given that station's difference, as
a pure fluid's exchanger gives it that of saturation, so that neither gains area on the other by it.
"""

from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np

from otec_mdao.core.dual import Array, find_root, maximum, minimum, plain, real, where

CURVED_SEGMENTS = 6
"""So many segments, an even number, follow the glide."""


def solve_counterflow(
    approaches: Sequence[Array], shares: Sequence[Array], transfer_units: Array
) -> tuple[Array, list[Array]]:
    """The seawater's change, and the driving difference at each station.

    The unknown is the logit of the change over the largest that keeps every difference positive.
    """
    slacks = [approach / share for approach, share in zip(approaches[1:], shares[1:], strict=True)]
    room = reduce(minimum, slacks)
    floors = [
        approaches[0],
        *(s * (each - room) for s, each in zip(shares[1:], slacks, strict=True)),
    ]
    target = np.log(transfer_units / room)
    spans = [share * room for share in shares]
    logit = find_root(_excess, np.log(plain(transfer_units)), target, *floors, *spans, *shares)
    left = 1 / (1 + np.exp(logit))
    differences = [floor + span * left for floor, span in zip(floors, spans, strict=True)]
    return room * (1 - left), differences


def _excess(logit: Array, target: Array, *stations: Array) -> tuple[Array, Array]:
    """ln of the transfer units needed over those there are, and its slope."""
    count = len(stations) // 3
    floors, spans, shares = stations[:count], stations[count:-count], stations[-count:]
    left = 1 / (1 + np.exp(logit))
    differences = [floor + span * left for floor, span in zip(floors, spans, strict=True)]
    logs = [np.log(plain(each)) for each in differences]
    # Log-mean differences on the segments, and on pairs of them, give Richardson's extrapolation.
    pieces = [(i, i + 1, 4 / 3) for i in range(CURVED_SEGMENTS)]
    pieces += [(i, i + 2, -1 / 3) for i in range(0, CURVED_SEGMENTS, 2)]
    pulls: list[Any] = [0.0] * count
    weights: list[Any] = [0.0] * count
    for first, last, factor in pieces:
        mean, lean = _inverse_log_mean(logs[first] - logs[last], plain(differences[last]) / factor)
        piece = mean * (plain(shares[last]) - plain(shares[first]))
        weights[first], weights[last] = weights[first] - mean, weights[last] + mean
        pulls[first], pulls[last] = pulls[first] + piece * lean, pulls[last] + piece * (1 - lean)
    rest = 1 / plain(differences[-1])
    weights[-1], pulls[-1] = weights[-1] - rest, pulls[-1] + rest * (1 - plain(shares[-1]))
    # The weights are plain, so the slopes by the differences are added with no value of their own.
    integral = rest + sum(weight * share for weight, share in zip(weights, shares, strict=True))
    slope = 0.0
    for pull, difference, span in zip(pulls, differences, spans, strict=True):
        pull = pull / plain(difference)
        slope = slope + pull * plain(span)
        if difference is not plain(difference):
            integral = integral - pull * (difference - plain(difference))
    return np.log(integral * (1 - left)) - target, left * (1 + (1 - left) * slope / plain(integral))


def _inverse_log_mean(log_ratio: Any, last: Any) -> tuple[Any, Any]:
    """One over the log-mean of two differences, and the first's part in its logarithm's slope."""
    ratio = log_ratio / np.expm1(log_ratio)
    lean = 1 + (ratio - 1) / log_ratio
    if (alike := np.abs(log_ratio) < 1e-3).any():
        ratio = where(alike, 1 - log_ratio * (0.5 - log_ratio / 12), ratio)
        lean = where(alike, 0.5 + log_ratio / 12, lean)
    return ratio / last, lean


def least_between(differences: Sequence[Array]) -> Array:
    """The least of a convex curve through evenly spaced values, by the parabola about the lowest."""
    lowest = np.argmin(np.broadcast_arrays(*(real(each) for each in differences[1:-1])), axis=0)
    before, middle, after = differences[:3]
    for index in np.unique(lowest[lowest > 0]):
        before, middle, after = (
            where(lowest == index, new, old)
            for new, old in zip(differences[index:], (before, middle, after), strict=False)
        )
    slope, bend = (after - before) / 2, maximum(after + before - 2 * middle, 1e-12)
    offset = minimum(maximum(-slope / bend, -1.0), 1.0)
    inside = middle + offset * (slope + offset * bend / 2)
    return minimum(minimum(differences[0], differences[-1]), inside)


def mass_transfer_resistance(
    glide_slope: Array, enrichment: Array, latent_heat_per_volume: Array, coefficient: Array
) -> Array:
    """The thermal resistance that diffusion through the liquid adds to a mixture's film.

    By film theory at small fluxes, the liquid's surface differs from its bulk by the vapour's
    `enrichment` times the boiling velocity over the `coefficient`; `glide_slope` makes that kelvins.
    """
    return glide_slope * enrichment / (latent_heat_per_volume * coefficient)
