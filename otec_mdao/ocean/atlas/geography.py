"""Land, the seabed, coastal towns and storms, at any positions within the atlas."""

import unicodedata
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np

from otec_mdao.core.errors import InputError, shorten, suggest
from otec_mdao.ocean.atlas import LIMIT
from otec_mdao.ocean.atlas.mesh import LAND, SEABED
from otec_mdao.ocean.atlas.store import layer, text
from otec_mdao.ocean.geodesy import EARTH_RADIUS, along, position_tree, unit_vectors

STORM_REACH = 100e3
_HURRICANE_KNOTS = 64


def is_inside(latitude: Any) -> Any:
    """Whether the atlas covers a latitude."""
    return np.abs(latitude) <= LIMIT + 1e-6


def is_land(latitude: Any, longitude: Any) -> Any:
    """Whether positions are on land or a lake, to about a kilometre."""
    row, column = LAND.nearest(latitude, longitude)
    # The layer lists the cells at which sea turns to land or back, row after row.
    cell = (row * LAND.columns + column).astype(np.int32)
    return np.searchsorted(layer("shores"), cell, side="right") % 2 == 1


def coastline(
    south: float, north: float, west: float, east: float
) -> tuple[np.ndarray, np.ndarray]:
    """Latitudes and longitudes to draw the coasts in a box, with NaN between the strokes."""
    south, north = max(south, LAND.south), min(north, -LAND.south)
    step = max(LAND.step, (east - west) / 900, (north - south) / 450)
    edges = [np.arange(low, high + step, step) for low, high in ((south, north), (west, east))]
    if min(map(len, edges)) < 3:
        return np.empty(0), np.empty(0)
    land = is_land(edges[0][:-1, None] + step / 2, edges[1][:-1] + step / 2)
    strokes = []
    for mask, across, lengthwise in ((land, *edges), (land.T, *edges[::-1])):
        # Each run of cells whose next row differs is one stroke.
        line, ends = np.nonzero(np.diff(np.diff(mask, axis=0), prepend=False, append=False))
        pairs = np.array([across[line + 1], lengthwise[ends]]).reshape(2, -1, 2)
        strokes.append(
            np.pad(pairs, [(0, 0), (0, 0), (0, 1)], constant_values=np.nan).reshape(2, -1)
        )
    latitude, longitude = np.hstack([strokes[0], strokes[1][::-1]])
    return latitude, longitude


def seabed_depth(latitude: Any, longitude: Any) -> Any:
    """The depth [m], bilinear between nodes six minutes apart; 0 on land."""
    rows, columns, weights = SEABED.corners(latitude, longitude)
    return 10.0 * (layer("seabed")[rows, columns] * weights).sum(axis=0)


@dataclass(frozen=True)
class Landings:
    """Places at which a cable may come ashore."""

    name: np.ndarray
    country: np.ndarray
    """By its two-letter code."""
    latitude: np.ndarray
    longitude: np.ndarray

    def describe(self, index: int) -> str:
        """A place's name, and its country's."""
        code = self.country[index]
        return f"{self.name[index]}, {country_name(code)}" if code else str(self.name[index])

    def nearest(self, latitude: np.ndarray, longitude: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each position, the index of the nearest place, and its distance [m]."""
        chord, index = self._tree.query(unit_vectors(latitude, longitude))
        return index, 2 * EARTH_RADIUS * np.arcsin(np.minimum(chord / 2, 1))

    @cached_property
    def _tree(self) -> Any:
        return position_tree(self.latitude, self.longitude)


@cache
def towns() -> Landings:
    """The towns near the sea."""
    listed = text("towns")
    return Landings(
        np.array(listed["name"], object),
        np.array(listed["country"], object),
        layer("town_latitude") / 1e3,
        layer("town_longitude") / 1e3,
    )


def country_name(code: str) -> str:
    """The name of a country or territory."""
    return str(text("countries")[code][0])


def country_code(typed: str) -> str:
    """The two-letter code of a country or territory, from its name or either ISO code."""
    wanted, countries = _plain(typed), text("countries")
    for code, names in countries.items():
        if wanted in map(_plain, (code, *names)):
            return str(code)
    names = [each[0] for each in countries.values()]
    raise InputError(
        f"the atlas has no coastal town in a country called '{shorten(typed)}'. Give its English "
        f"name or its ISO code, as in Philippines or PH. {suggest(typed.title(), names)}"
    )


def storm_counts(latitude: np.ndarray, longitude: np.ndarray) -> np.ndarray:
    """How many storms had hurricane force within `STORM_REACH` of each position, in `storm_years`."""
    storm, tracks = _hurricane_hours()
    here, reach = position_tree(latitude, longitude), STORM_REACH / EARTH_RADIUS
    pairs = here.sparse_distance_matrix(tracks, reach, output_type="ndarray")
    storms = int(storm.max()) + 1
    met = np.unique(pairs["i"] * storms + storm[pairs["j"]])
    return np.bincount(met // storms, minlength=len(latitude)).astype(float)


def storm_years() -> str:
    """The seasons that the tracks span."""
    return "{} to {}".format(*text("about")["storm_years"])


@cache
def _hurricane_hours() -> tuple[np.ndarray, Any]:
    """The storm at each hour of hurricane force, between six-hourly fixes, and a tree of where."""
    storm, wind = layer("storm"), layer("storm_knots")
    north, east = layer("storm_latitude") / 10, layer("storm_longitude") / 10
    first, shares = np.flatnonzero(storm[1:] == storm[:-1]), np.arange(7) / 6
    track = along((north[first], east[first]), (north[first + 1], east[first + 1]), shares)
    strong = wind[first, None] + np.diff(wind)[first, None] * shares >= _HURRICANE_KNOTS
    numbers = np.broadcast_to(storm[first, None], strong.shape)[strong]
    return numbers, position_tree(*(each[strong] for each in track))


def _plain(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name.lower().strip().removeprefix("the "))
    return "".join(each for each in letters if each.isalpha())
