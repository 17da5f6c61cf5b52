"""The samples that cannot be the sea's, whatever their flags say; and the downcast of raw scans."""

import numpy as np

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.errors import InputError
from otec_mdao.tables.faulty import running_median

TEMPERATURES = (ZERO_CELSIUS - 2.5, ZERO_CELSIUS + 40)
SALINITIES = (2.0, 42.0)
DEEPEST = 12_000.0
INTAKE_JUMPS = {"warm_temperature": 6.0, "cold_temperature": 2.5}
"""An intake's water further than this [K] from that of the steps around it is a spike."""

_CLOSE = 5.0
"""Samples this many metres apart, or fewer, resolve the sea's layers."""
_BURST = 30.0
"""Faults this many metres apart, or fewer, are one failure."""


def within(values: np.ndarray, limits: tuple[float, float]) -> np.ndarray:
    """True inside the limits; false for NaN."""
    return (values >= limits[0]) & (values <= limits[1])


def check_scale(source: str, temperature: np.ndarray) -> None:
    """Refuse temperatures that are in another unit than the one stated."""
    celsius = temperature[np.abs(temperature - ZERO_CELSIUS) < 900] - ZERO_CELSIUS
    if not len(celsius):
        return
    low, middle, high = np.percentile(celsius, [5, 50, 95])
    if low > 28 and np.max(celsius[celsius < 98], initial=0) > 40 and high < 98:
        guess = "look like Fahrenheit. If they are, state the unit as degF"
    elif 270 < middle < 314:
        guess = "look like kelvin. If they are, state the unit as K"
    elif middle < -3 and high < 3 and (low > -20 or -276 < middle < -230):
        guess = "cannot be the sea's. If the numbers are Celsius, state the unit as degC"
    else:
        return
    raise InputError(
        f"{source}: read in the unit stated, the temperatures run from {low:.4g} to {high:.4g} degC, "
        f"and {guess}."
    )


def zero_fill(temperature: np.ndarray) -> np.ndarray:
    """True for exact zeros that run to the bottom, which some programs write for no data."""
    zero = _is_zero(temperature)
    return zero & np.logical_and.accumulate((zero | np.isnan(temperature))[::-1], axis=0)[::-1]


def faulty(depth: np.ndarray, temperature: np.ndarray) -> np.ndarray:
    """True for impossible values, for spikes, and all through a burst of them. Depth ascends."""
    possible = within(temperature, TEMPERATURES) & ~zero_fill(temperature)
    # The deepest sample has no neighbour below, but the deep sea never warms so much downwards.
    if len(last := np.flatnonzero(possible)[-3:]) == 3 and depth[last[-1]] >= 500:
        possible[last[-1]] = temperature[last[-1]] <= temperature[last[:-1]].max() + 2
    bad = ~possible
    bad[possible] = _spikes(depth[possible], temperature[possible])
    # A failing sensor passes through possible values too, but a fill value is no failure.
    celsius = np.abs(temperature - ZERO_CELSIUS)
    faults = depth[bad & (celsius < 98.9) & (celsius > 1e-9)]
    if len(faults) >= 3:
        for burst in np.split(faults, np.flatnonzero(np.diff(faults) > _BURST) + 1):
            if len(burst) >= 3:
                end = np.inf if depth[-1] - burst[-1] <= _BURST else burst[-1]
                bad[np.searchsorted(depth, burst[0]) : np.searchsorted(depth, end, "right")] = True
    return bad


def _spikes(depth: np.ndarray, temperature: np.ndarray) -> np.ndarray:
    """Samples far from their neighbours' median, which a steady gradient never is.

    Sparse samples get the limits of Argo's spike test, 6 K above 500 m and 2 K below.
    """
    if len(depth) < 3:
        return np.zeros(len(depth), bool)
    if len(depth) > 20 and np.median(np.diff(depth)) <= _CLOSE:
        close = np.gradient(depth) <= _CLOSE
        away = np.abs(temperature - running_median(temperature, 5, "reflect"))
        fine = close & (away > np.where(depth < 500, 3.0, 0.5))
    else:
        fine = np.zeros(len(depth), bool)
    steps = np.diff(temperature)
    away = np.where(
        steps[1:] * steps[:-1] < 0, np.minimum(np.abs(steps[1:]), np.abs(steps[:-1])), 0
    )
    fine[1:-1] |= away > np.where(depth[1:-1] < 500, 6.0, 2.0)
    return fine


def faulty_intakes(
    warm: np.ndarray, cold: np.ndarray, times: np.ndarray | None = None
) -> dict[int, str]:
    """Why rows of a table of the two temperatures cannot be the sea's. With `times`, spikes count."""
    # No sea with a warm surface is at freezing point below, but loggers write 0 for no data.
    zeros = np.flatnonzero(_is_zero(warm) | (_is_zero(cold) & (warm > ZERO_CELSIUS + 15)))
    faults = dict.fromkeys(zeros.tolist(), "a temperature of exactly 0 degC is a fill value")
    if times is None:
        return faults
    order = np.setdiff1d(np.flatnonzero(~np.isnat(times)), zeros)
    order = order[np.argsort(times[order], kind="stable")]
    for (name, limit), values in zip(INTAKE_JUMPS.items(), (warm, cold), strict=True):
        if len(rows := order[~np.isnan(values[order])]) >= 5:
            # In a long record, a sensor may fail for a few steps together.
            usual = running_median(values[rows], 5 if len(rows) < 100 else 11, "reflect")
            spikes = rows[np.abs(values[rows] - usual) > limit].tolist()
            faults |= dict.fromkeys(
                spikes, f"{name} is a spike, over {limit:g} K from the rows around it"
            )
    return faults


def _is_zero(kelvin: np.ndarray) -> np.ndarray:
    return np.abs(kelvin - ZERO_CELSIUS) < 1e-9


def downcast(depth: np.ndarray) -> np.ndarray:
    """True for the samples to keep: all, unless they are scans of a probe lowered and raised."""
    keep = np.ones(len(depth), bool)
    steps = np.diff(depth)
    if len(depth) < 5 or (steps >= 0).all() or (steps <= 0).all():
        return keep
    span = np.ptp(depth)
    if len(depth) > 50 and np.median(np.abs(steps)) < 0.01 * span:
        keep = np.abs(depth - running_median(depth, 5)) < 20 + 0.01 * span
    elif np.abs(steps).sum() > 2.01 * span:
        return keep  # rows in no order
    path = np.where(keep, depth, np.nan)
    bottom = int(np.nanargmax(path))
    reach = np.fmax.accumulate(path[: bottom + 1])
    extent = reach[-1] - np.nanmin(path)
    leaps = np.abs(np.diff(depth[keep])) > 0.6 * extent
    if np.nanmin(path[: bottom + 1]) > np.nanmin(path) + 0.05 * extent + 10 or leaps.any():
        return np.ones(len(depth), bool)  # an upcast alone, or several lists in a row
    # The probe soaks a little way down, and is raised to the surface before the cast proper.
    raised = np.flatnonzero((reach - path[: bottom + 1] > 3) & (path[: bottom + 1] < 8))
    start = raised[::-1][np.argmin(path[raised[::-1]])] if len(raised) else 0
    keep[:start] = keep[bottom + 1 :] = False
    # While the ship's roll lifts the probe, it samples its own wake.
    keep[start:] &= path[start:] >= np.fmax.accumulate(path[start:])
    return keep
