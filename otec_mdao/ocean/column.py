"""The water column by TEOS-10 (IOC, SCOR and IAPSO, 2010). Levels run along the first axis.

Temperatures are in K, depths in m, and salinity is practical salinity.
"""

from typing import Any

import gsw
import numpy as np

from otec_mdao.core.constants import GRAVITY, ZERO_CELSIUS

USUAL_SALINITY = 35.0
USUAL_LATITUDE = 15.0
"""Stands in for an unknown latitude: within 30 degrees of the equator, depths are right to 0.1%."""
SAME_DEPTH = 1e-6
ALL = slice(None)

IN_SITU, POTENTIAL, CONSERVATIVE = "in-situ", "potential", "conservative"


def depth_of(decibars: Any, latitude: float = USUAL_LATITUDE) -> np.ndarray:
    """The depth at a sea pressure."""
    return -gsw.z_from_p(decibars, latitude)


def potential_temperature(depth: Any, temperature: Any, salinity: Any, kind: str) -> np.ndarray:
    """What water reaches the surface with, from a temperature of any `kind`."""
    if kind == POTENTIAL:
        return temperature
    absolute, celsius = gsw.SR_from_SP(salinity), temperature - ZERO_CELSIUS
    if kind == CONSERVATIVE:
        return gsw.pt_from_CT(absolute, celsius) + ZERO_CELSIUS
    return gsw.pt0_from_t(absolute, celsius, _pressure(depth)) + ZERO_CELSIUS


def in_situ_temperature(depth: Any, potential: Any, salinity: Any) -> np.ndarray:
    """What a thermometer at that depth would read."""
    celsius = gsw.pt_from_t(gsw.SR_from_SP(salinity), potential - ZERO_CELSIUS, 0, _pressure(depth))
    return celsius + ZERO_CELSIUS


def interpolate(depth: np.ndarray, values: np.ndarray, at: Any) -> np.ndarray:
    """Values at a depth for each column: linear between levels, and NaN beyond them."""
    at = np.broadcast_to(at, values.shape[1:])
    below = np.minimum(np.searchsorted(depth, at - SAME_DEPTH), len(depth) - 1)
    # On a level, the one above may be missing or may not exist.
    above = np.where(np.abs(depth[below] - at) <= SAME_DEPTH, below, np.maximum(below - 1, 0))
    upper, lower = (
        np.take_along_axis(values, np.asarray(each)[None], 0)[0] for each in (above, below)
    )
    share = (at - depth[above]) / np.maximum(depth[below] - depth[above], SAME_DEPTH)
    inside = (at >= depth[0] - SAME_DEPTH) & (at <= depth[-1] + SAME_DEPTH)
    return np.where(inside, upper + share * (lower - upper), np.nan)


def density_head(
    depth: np.ndarray, potential: np.ndarray, salinity: np.ndarray, intake: Any, cells: Any = ALL
) -> np.ndarray:
    """The excess weight [Pa] of a pipe full of the intake's water over the sea around it.

    Both densities are taken at the local pressure. `cells` has the column of each intake.
    """
    count = np.searchsorted(depth, np.max(np.nan_to_num(intake))) + 1
    depth, sea = depth[:count], _teos(potential[:count], salinity[:count])
    drawn = [interpolate(depth, each[..., cells], intake) for each in sea]
    pressure = _pressure(_as_levels(depth, potential))
    excess = gsw.rho(*drawn, pressure) - gsw.rho(*sea, pressure)[..., cells]
    return np.where(np.isnan(drawn[1]), np.nan, GRAVITY * _integral(depth, excess, intake))


def excess_share(
    depth: np.ndarray, potential: np.ndarray, warm_depth: float, cold_depth: Any
) -> Any:
    """The sea's mean excess over the cold water, down to its intake, over the warm water's excess."""
    warm, cold = (interpolate(depth, potential, at) for at in (warm_depth, cold_depth))
    with np.errstate(all="ignore"):
        return _integral(depth, potential - cold, cold_depth) / cold_depth / (warm - cold)


def density_excess(
    depth: np.ndarray,
    potential: np.ndarray,
    salinity: np.ndarray,
    intake: Any,
    outfall: float,
    cells: Any = ALL,
) -> Any:
    """The mean density [kg/m3] of the sea above an outfall, less that of an intake's water.

    Both are taken at the local pressure. `cells` has the column of each intake.
    """
    outfall, water = max(outfall, 1e-3), (potential, salinity)
    above, last = int(np.searchsorted(depth, outfall)), max(outfall, depth[0])
    levels = _as_levels(np.r_[0, depth[:above], outfall], potential)
    sea = _teos(*(np.concatenate([x[:1], x[:above], [interpolate(depth, x, last)]]) for x in water))
    drawn = _teos(*(interpolate(depth, each[..., cells], intake) for each in water))
    excess = gsw.rho(*sea, _pressure(levels))[..., cells] - gsw.rho(*drawn, _pressure(levels))
    return np.trapezoid(excess, levels, axis=0) / outfall


def _integral(depth: np.ndarray, excess: np.ndarray, intake: Any) -> np.ndarray:
    """From the surface to an intake, where `excess` is zero. The top sample reaches the surface."""
    levels = _as_levels(depth, excess)
    excess = np.where(levels < intake, excess, 0.0)
    return excess[0] * depth[0] + np.trapezoid(excess, np.minimum(levels, intake), axis=0)


def _as_levels(depth: np.ndarray, like: np.ndarray) -> np.ndarray:
    return depth.reshape(-1, *[1] * (like.ndim - 1))


def _teos(potential: Any, salinity: Any) -> tuple[Any, Any]:
    """Absolute salinity and conservative temperature."""
    absolute = gsw.SR_from_SP(salinity)
    return absolute, gsw.CT_from_pt(absolute, potential - ZERO_CELSIUS)


def _pressure(depth: Any) -> np.ndarray:
    return gsw.p_from_z(-np.maximum(depth, 0.0), USUAL_LATITUDE)
