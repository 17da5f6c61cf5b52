"""The atlas at one position: its twelve months, and how far they can be trusted there."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.ocean import column
from otec_mdao.ocean.atlas import LIMIT, geography, sea
from otec_mdao.ocean.atlas.mesh import SEABED
from otec_mdao.ocean.geodesy import Position, along, distance, wrap
from otec_mdao.ocean.position import ORDER, how_to_place, write_position
from otec_mdao.ocean.samples import Log, Samples, stacked_casts
from otec_mdao.ocean.selection import Selection
from otec_mdao.tables.dates import MID_MONTHS

_ASHORE = 3e3
"""A position on land is taken for the shore if the sea is this near [m]."""
_REACH = 30e3
"""Deep water serves a position this far away [m]: the seabed's nodes are 11 km apart."""
_USUAL_DEPTH = 1000.0
_FAR_DATA = 150e3


@dataclass(frozen=True)
class _Surroundings:
    """The seabed's nodes around a position, nearest first."""

    latitude: np.ndarray
    longitude: np.ndarray
    away: np.ndarray
    depth: np.ndarray

    def first(self, depth: float) -> int | None:
        """The nearest node that is as deep."""
        deep = np.flatnonzero(self.depth >= depth)
        return int(deep[0]) if len(deep) else None

    def where(self, node: int) -> str:
        position = self.latitude[node], self.longitude[node]
        return f"{write_position(position)}, {self.away[node] / 1e3:.0f} km away"


def atlas_samples(selection: Selection, cold_depth: float) -> tuple[Samples, str]:
    """The months at the position, down to the deepest water near it; and where there is deeper."""
    if selection.position is None:
        raise InputError(f"the atlas needs a position: {how_to_place()}.")
    if selection.station is not None or selection.columns:
        raise InputError(
            "site.station and site.columns choose from a file, and not from the atlas."
        )
    position = selection.position[0], float(wrap(selection.position[1]))
    _check(position)
    near, depth = _surroundings(position, _REACH), sea.levels()
    deepest = float(near.depth.max(initial=0))
    advice = nearest_water(position, cold_depth) if deepest < cold_depth else ""
    node = near.first(min(max(deepest, 1), _USUAL_DEPTH))
    intake = position if node is None else (near.latitude[node], near.longitude[node])
    months, salinity = (
        each[..., 0] for each in sea.water_at(*_as_arrays(position), _as_arrays(intake))
    )
    known = depth[~np.isnan(months[0] + salinity)]
    bottom = min(deepest, known.max(initial=0))
    if bottom < depth[2]:
        raise InputError(
            f"the atlas has only shallow water within {_REACH / 1e3:g} km of "
            f"{write_position(position)}. {advice} {_if_swapped(position)}".replace("  ", " ")
        )
    levels = np.r_[depth[depth < bottom], bottom]
    count = len(known)
    casts = stacked_casts(len(levels), position, MID_MONTHS)
    samples = Samples(
        sea.FORMAT,
        np.tile(levels, len(casts)),
        np.concatenate([np.interp(levels, known, each[:count]) for each in months]),
        np.tile(np.interp(levels, known, salinity[:count]), len(casts)),
        casts,
        _log(position, intake, cold_depth),
        kind=column.POTENTIAL,
        climatology=True,
    )
    return samples, advice


def _as_arrays(position: Position) -> tuple[np.ndarray, np.ndarray]:
    return np.array(position[:1]), np.array(position[1:])


def nearest_water(position: Position, depth: float) -> str:
    """A sentence on where the atlas has water this deep; nothing if that is far."""
    for around in (_surroundings(position, _REACH), _surroundings(position, 500e3, False)):
        if (node := around.first(depth)) is not None:
            return f"The nearest water {depth:.0f} m deep is at {around.where(node)}."
    return ""


def check_landing(position: Position) -> None:
    """Refuse a landing point that the atlas shows to be far from any coast."""
    if not geography.is_inside(position[0]):
        return
    north, east = np.meshgrid(*[np.linspace(-0.2, 0.2, 49)] * 2)
    ashore = geography.is_land(position[0] + north, position[1] + east)
    if ashore.all() or not ashore.any():
        where = "inland" if ashore.any() else "at sea"
        raise InputError(
            f"the landing point {write_position(position)} is over 20 km {where}. Give a point on "
            f"the coast. {ORDER}"
        )


def _check(position: Position) -> None:
    typed = write_position(position)
    if not geography.is_inside(position[0]):
        raise InputError(
            f"{typed} is outside the atlas, which spans {LIMIT:g} S to {LIMIT:g} N. "
            f"{_if_swapped(position)} Elsewhere, give an ocean file as site.profile."
        )
    if not _is_by_the_sea(position):
        hints = nearest_water(position, _USUAL_DEPTH), _if_swapped(position)
        raise InputError(
            f"{typed} is on land. Give a position at sea or on the shore. {' '.join(hints).strip()}"
        )


def _is_by_the_sea(position: Position) -> bool:
    north, east = np.meshgrid(*[np.linspace(-0.03, 0.03, 9)] * 2)
    around = position[0] + north, position[1] + east
    return not geography.is_land(*around)[distance(position, *around) <= _ASHORE].all()


def _if_swapped(position: Position) -> str:
    swapped = position[1], position[0]
    if geography.is_inside(swapped[0]) and _is_by_the_sea(swapped):
        return f"Latitude and longitude look swapped: {write_position(swapped)} is at sea."
    return ORDER


@lru_cache(maxsize=8)
def _surroundings(position: Position, reach: float, in_sight: bool = True) -> _Surroundings:
    """With `in_sight`, the nodes beyond land are left out, since they may be in another sea."""
    span = math.ceil(reach / 9e3)
    north, east = (
        each.ravel() * SEABED.step for each in np.mgrid[-span : span + 1, -span : span + 1]
    )
    latitude, longitude = SEABED.position(*SEABED.nearest(position[0] + north, position[1] + east))
    away = distance(position, latitude, longitude)
    kept = away <= reach
    if in_sight:
        shares = np.linspace(0, 1, 31)
        ashore = geography.is_land(*along(position, (latitude, longitude), shares))
        kept &= ashore.mean(axis=1) * away <= 2 * _ASHORE
    order = np.flatnonzero(kept)[np.argsort(away[kept], kind="stable")]
    latitude, longitude = latitude[order], longitude[order]
    return _Surroundings(
        latitude, longitude, away[order], geography.seabed_depth(latitude, longitude)
    )


def _log(position: Position, intake: Position, cold_depth: float) -> Log:
    log, typed = Log(), write_position(position)
    away = sea.data_distance(position, cold_depth)
    log.used.append("the four one-degree cells around the position")
    log.assumed.append(
        f"The atlas's nearest data at {cold_depth:.0f} m are {away / 1e3:.0f} km away. {sea.ACCURACY}"
    )
    if away > _FAR_DATA and not sea.is_measured_basin(*intake):
        log.warnings.append(
            f"The atlas has no data of its own at {cold_depth:.0f} m within {away / 1e3:.0f} km of "
            f"{typed}, so the cold water there is uncertain. Use a local cast."
        )
    if caution := sea.cautions(*_as_arrays(intake), np.array([cold_depth]))[0]:
        log.warnings.append(f"{typed} is {caution}. Use a local cast.")
    return log
