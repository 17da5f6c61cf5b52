"""The atlas's temperature and salinity at any positions."""

from functools import cache
from typing import Any

import numpy as np

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.ocean import column
from otec_mdao.ocean.atlas.geography import is_land
from otec_mdao.ocean.atlas.mesh import MONTHS, SEABED, YEAR, Mesh
from otec_mdao.ocean.atlas.store import MISSING, STEPS, layer
from otec_mdao.ocean.geodesy import Position, along, distance
from otec_mdao.tables.dates import MID_MONTHS

FORMAT = "Levitus 1982, with the months of the World Ocean Atlas"
ACCURACY = (
    "Against 13 real tropical records, in their months, the atlas is off by 0.9 K rms at 20 m (about "
    "2 K where cold water wells up) and by 0.2 K at 1000 m. A kelvin moves the cost of energy by "
    "5% or more, so design on a local cast."
)
BOUNDARY_CURRENTS = {
    "Agulhas Current": [(-25, 35), (-28, 33), (-31, 30.7), (-33.5, 28), (-35, 24)],
    "Gulf Stream": [(20, -86.5), (24, -86), (24, -81), (27, -79.7), (31, -79.3), (35, -75)],
    "Kuroshio": [(21, 121.7), (24.5, 122.3), (27, 126), (30, 129), (32.5, 134), (35, 141)],
    "East Australian Current": [(-24, 153.7), (-29, 154), (-32.5, 153), (-35, 151.5)],
    "Brazil Current": [(-22, -40), (-25, -44.5), (-30, -48), (-35, -52)],
    "Somali Current": [(2, 46.5), (6, 49.5), (10.5, 52)],
}
"""Their usual paths, roughly. The sea changes across each within less than the atlas's cell."""
_BASIN_FROM = 300.0
_CURRENT_REACH = 150e3
_ACROSS_LAND = 1e-3
"""What is left of the weight of a node that lies beyond land: it counts only where no other does."""


def levels() -> np.ndarray:
    """The depths [m] of the layers of water."""
    return layer("levels").astype(float)


def sill_depth(latitude: Any, longitude: Any) -> Any:
    """In a closed basin, the depth [m] below which its water is all the same; elsewhere infinite."""
    sill = layer("sill")[SEABED.nearest(latitude, longitude)]
    return np.where(sill > 0, 10.0 * sill, np.inf)


def is_measured_basin(latitude: Any, longitude: Any) -> Any:
    """Whether positions are in a closed basin of whose deep water the atlas has data."""
    return layer("basin")[SEABED.nearest(latitude, longitude)] > 0


def water_at(
    latitude: np.ndarray, longitude: np.ndarray, intake: tuple[Any, Any] | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """Potential temperature [K] as (months, levels, positions), and salinity as (levels, positions).

    Levels with no data are NaN. `intake` has the places whose basins count, if not these positions.
    """
    depth, corners = levels(), _corners(YEAR, latitude, longitude)
    annual, salinity = (_blend(_field(name), *corners) for name in ("temperature", "salinity"))
    intake = intake or (latitude, longitude)
    sill, basin = sill_depth(*intake), layer("basin")[SEABED.nearest(*intake)]
    own = (basin > 0) & (depth[:, None] >= _BASIN_FROM)
    annual = np.where(own, layer("basin_temperature")[basin - 1].T / 100, annual)
    for values in (annual, salinity):
        at_sill = column.interpolate(depth, values, np.minimum(sill, depth[-1]))
        values[:] = np.where(depth[:, None] > sill, at_sill, values)
    departures = np.nan_to_num(_blend(_field("departures"), *_corners(MONTHS, latitude, longitude)))
    months = np.repeat(ZERO_CELSIUS + annual[None], len(MID_MONTHS), axis=0)
    months[:, : departures.shape[1]] += departures - departures.mean(axis=0)
    return months, salinity


def data_distance(position: Position, depth: float) -> float:
    """How far [m] away the nearest cell is in which the source itself has water of this depth."""
    nodes = np.nonzero(layer("source_depth") >= min(depth, levels()[-1]))
    return float(distance(position, *YEAR.position(*nodes)).min())


def cautions(latitude: np.ndarray, longitude: np.ndarray, cold_depth: np.ndarray) -> np.ndarray:
    """Where the atlas may be far off at each position, in words; nothing where it should hold."""
    found = np.full(len(latitude), "", object)
    # Below 1000 m the sea cools so slowly that a sill's depth matters little.
    sill = sill_depth(latitude, longitude)
    found[((sill < cold_depth) & (sill < 1000)) | is_measured_basin(latitude, longitude)] = (
        "in a closed basin, whose deep water is warmer than the open ocean's and may be 2 K from "
        "the atlas's"
    )
    currents = _boundary_current(latitude, longitude)
    near = currents != ""
    found[near] = "near the " + currents[near] + ", where the atlas may be 4 K off at either intake"
    return found


def missed_basins(
    latitude: np.ndarray, longitude: np.ndarray, cold: np.ndarray, cold_depth: np.ndarray
) -> np.ndarray:
    """As `cautions`, for another source's `cold` water [K]: where it has missed a closed basin."""
    found = np.full(len(latitude), "", object)
    own = np.flatnonzero(is_measured_basin(latitude, longitude))
    known = water_at(latitude[own], longitude[own])[0].mean(axis=0)
    found[own[column.interpolate(levels(), known, cold_depth[own]) > cold[own] + 2]] = (
        "in a closed basin, whose deep water the atlas has over 2 K warmer than this grid"
    )
    return found


def _boundary_current(latitude: np.ndarray, longitude: np.ndarray) -> np.ndarray:
    """The name of the current that each position is near; nothing if there is none."""
    names = np.full(len(latitude), "", object)
    for name, path in BOUNDARY_CURRENTS.items():
        north, east = np.array(path, float).T
        points = along((north[:-1], east[:-1]), (north[1:], east[1:]), np.linspace(0, 1, 12))
        near = np.flatnonzero(distance((north.mean(), east.mean()), latitude, longitude) < 2e6)
        away = distance((latitude[near, None], longitude[near, None]), *(x.ravel() for x in points))  # type: ignore[arg-type]
        names[near[away.min(axis=1) < _CURRENT_REACH]] = name
    return names


@cache
def _field(name: str) -> np.ndarray:
    steps = layer(name)
    return np.where(steps == MISSING, np.nan, steps * STEPS[name])


def _corners(mesh: Mesh, latitude: np.ndarray, longitude: np.ndarray) -> tuple[np.ndarray, ...]:
    rows, columns, weights = mesh.corners(latitude, longitude)
    way = along((latitude, longitude), mesh.position(rows, columns), np.linspace(0.1, 1, 10))
    # One point on land is an islet; more may part two seas.
    beyond_land = is_land(*way).sum(axis=-1) > 1
    return rows, columns, (weights + 1e-6) * np.where(beyond_land, _ACROSS_LAND, 1)


def _blend(
    field: np.ndarray, rows: np.ndarray, columns: np.ndarray, weights: np.ndarray
) -> np.ndarray:
    """The weighted mean of the corners that have water."""
    values = field[..., rows, columns]
    wet = ~np.isnan(values)
    with np.errstate(invalid="ignore"):
        return (np.where(wet, values, 0) * weights).sum(axis=-2) / (wet * weights).sum(axis=-2)
