"""One profile of the sea, from one cast's good samples."""

import math
from dataclasses import dataclass, field

import numpy as np

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.ocean import column, screening
from otec_mdao.ocean.samples import Cast, Log, Samples

_WIDE = 50.0
"""A gap between samples [m] that matters even near the surface."""


@dataclass(frozen=True)
class Profile:
    """Potential temperature [K] and practical salinity against depth [m], which ascends."""

    depth: np.ndarray
    temperature: np.ndarray
    salinity: np.ndarray
    has_salinity: bool = True
    cast: Cast = field(default_factory=Cast)
    rejected: np.ndarray = field(default_factory=lambda: np.empty(0))
    """The depths of the samples that were flagged bad or found faulty."""
    warnings: tuple[str, ...] = ()

    def temperature_at(self, depth: float) -> float:
        """The potential temperature; NaN beyond the samples."""
        return float(column.interpolate(self.depth, self.temperature, depth))

    def salinity_at(self, depth: float) -> float:
        """The practical salinity; NaN beyond the samples."""
        return float(column.interpolate(self.depth, self.salinity, depth))

    def density_head(self, depth: float) -> float:
        """The density head [Pa] of an intake at this depth."""
        return float(column.density_head(self.depth, self.temperature, self.salinity, depth))

    def gap(self, depth: float) -> tuple[float, float] | None:
        """The samples either side of a depth, if they are too far apart to say much of it."""
        below = int(np.searchsorted(self.depth, depth))
        if not 0 < below < len(self.depth):
            return None
        upper, lower = self.depth[below - 1 : below + 1]
        is_far = min(depth - upper, lower - depth) > 2 + 0.02 * depth
        # Where the water changes, the mixed layer may end anywhere between them.
        changes = abs(self.temperature[below] - self.temperature[below - 1]) > 1
        is_wide = lower - upper > max(0.6 * _WIDE if changes else _WIDE, 0.35 * depth)
        return (upper, lower) if is_far and is_wide else None

    def fault(self, *depths: float) -> str:
        """Why it cannot give the water at these depths, to follow "the profile"; nothing if it can."""
        if not len(self.depth):
            if len(self.rejected):
                count = len(self.rejected)
                return f"has all {count} of its temperatures flagged bad by quality control, or implausible"
            return "has no temperatures"
        for depth in sorted(depths, reverse=True):
            if depth > self.depth[-1] + column.SAME_DEPTH:
                lost = np.count_nonzero(self.rejected > self.depth[-1])
                cause = f" ({lost} deeper samples are flagged bad or implausible)" if lost else ""
                return (
                    f"is too shallow for an intake at {depth:g} m: "
                    f"its deepest good sample is at {self.depth[-1]:.1f} m{cause}"
                )
            if depth < self.depth[0] - column.SAME_DEPTH:
                return (
                    f"starts below the intake at {depth:g} m: "
                    f"its shallowest good sample is at {self.depth[0]:.1f} m"
                )
            gap = self.gap(depth)
            if gap and gap[1] - gap[0] > _WIDE and screening.within(self.rejected, gap).any():
                return (
                    f"has no good sample near the intake at {depth:g} m: those between "
                    f"{gap[0]:.0f} and {gap[1]:.0f} m are flagged bad or implausible"
                )
        return ""


def make_profile(samples: Samples, cast: Cast, latitude: float, log: Log) -> Profile:
    """Screen a cast, and put it in order. `latitude` serves if the cast has none."""
    depth, temperature = samples.vertical[cast.rows], samples.temperature[cast.rows]
    placed = screening.within(depth, (0, screening.DEEPEST))
    log.drop("samples with no depth in the sea", ~placed & ~np.isnan(temperature))
    rows = np.flatnonzero(placed)
    down = screening.downcast(depth[rows])
    log.drop("scans outside the downcast", ~down)
    rows = rows[down][np.argsort(depth[rows][down], kind="stable")]
    depth, temperature = depth[rows], temperature[rows]
    if samples.is_pressure:
        depth = column.depth_of(
            depth, cast.position[0] if math.isfinite(cast.position[0]) else latitude
        )
    flagged = (
        np.zeros(len(rows), bool) if samples.flagged is None else samples.flagged[cast.rows][rows]
    )
    good = ~np.isnan(temperature) & ~flagged
    faulty = np.zeros(len(rows), bool)
    faulty[good] = screening.faulty(depth[good], temperature[good])
    log.drop("implausible temperatures", faulty)
    warnings = [_implausible(depth[faulty], temperature[faulty])] if faulty.any() else []
    warnings += cast.warnings
    levels, values = _merged(depth[good & ~faulty], temperature[good & ~faulty])
    salinity = None
    if samples.salinity is not None and len(levels):
        measured = samples.salinity[cast.rows][rows]
        possible = screening.within(measured, screening.SALINITIES)
        log.drop("implausible salinities", ~possible & ~np.isnan(measured))
        if np.count_nonzero(~possible & ~np.isnan(measured)) > np.count_nonzero(possible):
            warnings.append(
                "most salinities are implausible (the sea's is near 35), and are left out"
            )
        # Salinity is computed from temperature, so it fails with it.
        salinity = _salinity_on(levels, depth[possible & ~faulty], measured[possible & ~faulty])
    filled = np.full(len(levels), column.USUAL_SALINITY) if salinity is None else salinity
    potential = column.potential_temperature(levels, values, filled, samples.kind)
    rejected = depth[faulty | flagged]
    return Profile(levels, potential, filled, salinity is not None, cast, rejected, tuple(warnings))


def mean_profile(profiles: list[Profile], *depths: float) -> Profile:
    """The mean over the depths that all the profiles span. It is exact at `depths`."""
    if len(profiles) == 1:
        return profiles[0]
    top, bottom = max(each.depth[0] for each in profiles), min(each.depth[-1] for each in profiles)
    levels = np.unique(np.concatenate([each.depth for each in profiles]))
    if len(levels) > 400:
        levels = np.geomspace(top + 100, bottom + 100, 400)[1:-1] - 100
    levels = np.unique(np.clip([top, *levels, *depths, bottom], top, bottom))
    salted = [each for each in profiles if each.has_salinity]
    temperature, salinity = (
        np.add.reduce([np.interp(levels, each.depth, getattr(each, name)) for each in some])
        / len(some)
        for name, some in (("temperature", profiles), ("salinity", salted or profiles))
    )
    return Profile(levels, temperature, salinity, bool(salted))


def _merged(depth: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """One value for each depth: the mean of those that share it."""
    if (depth[1:] > depth[:-1]).all():
        return depth, values
    levels, level = np.unique(depth, return_inverse=True)
    return levels, np.bincount(level, values) / np.bincount(level)


def _salinity_on(levels: np.ndarray, depth: np.ndarray, salinity: np.ndarray) -> np.ndarray | None:
    """Salinity at the temperature's levels, if it covers the layers in which it varies."""
    if not len(depth) or depth[0] > levels[0] + 100 or depth[-1] < min(0.8 * levels[-1], 700):
        return None
    return np.interp(levels, *_merged(depth, salinity))


def _implausible(depth: np.ndarray, temperature: np.ndarray) -> str:
    low, high = (f"{each - ZERO_CELSIUS:.4g}" for each in (temperature.min(), temperature.max()))
    if len(depth) == 1:
        return f"the temperature at {depth[0]:.0f} m ({low} degC) is implausible, and is left out"
    return (
        f"{len(depth)} temperatures from {depth[0]:.0f} to {depth[-1]:.0f} m ({low} to {high} degC) "
        "are implausible, as from a failed sensor or a fill value, and are left out"
    )
