"""What a user's file says of the seabed at a plant: off its landing point, or under its hull."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.core.text import file_version
from otec_mdao.ocean.geodesy import Position, distance, wrap
from otec_mdao.ocean.position import how_to_place, write_position
from otec_mdao.ocean.seabed import coast
from otec_mdao.ocean.seabed.relief import Relief, read_relief
from otec_mdao.ocean.seabed.routes import REACH, Fan, Route, spread_fan
from otec_mdao.ocean.seabed.section import read_section
from otec_mdao.ocean.seabed.tile import is_tile

WINDOW = 45e3
"""How far from a position a tile is read. Water that reaches this far counts as open."""
ALONG_COAST = 25e3
"""How far from a landing point others are looked for."""
DEEPEST_INTAKE = 3000
_NOTABLE_LAND = 100.0


@dataclass(frozen=True, eq=False)
class Shore:
    """The routes from one landing point. A table gives one, with no position and no relief."""

    source: str
    fan: Fan
    notes: list[str]
    warnings: list[str]
    landing: Position | None = None
    relief: Relief | None = None

    @cached_property
    def lengths(self) -> tuple[float, ...]:
        """The shortest length to each whole metre of depth, from 0 to the deepest that is reached."""
        depths = np.arange(math.floor(min(self.fan.deepest, DEEPEST_INTAKE)) + 1.0)
        return tuple(self.fan.lengths(depths).tolist())

    def route(self, depth: float) -> Route:
        """The shortest route to open water of a depth. That there is none is an error."""
        if route := self.fan.route(depth):
            return route
        deepest = f"{max(math.floor(self.fan.deepest), 0)} m"
        if self.relief is None or self.landing is None:
            raise InputError(
                f"{self.source} goes down to {deepest}, not to an intake at {depth:g} m. Extend the "
                "table, or raise the intake."
            )
        other = coast.best_landings(self.relief, depth, 1)
        advice = f"land at {write_position(other[0].position)}" if other else "take a larger tile"
        raise InputError(
            f"{self.source} has no open water {depth:g} m deep within {REACH / 1e3:g} km of "
            f"{write_position(self.landing)}: the deepest is {deepest}. Raise the intake, or {advice}."
        )

    def route_warnings(self, route: Route, pipe: str = "") -> list[str]:
        """What an engineer should know of one route."""
        found, way = [], f"The route to {route.depth:.0f} m"
        way = f"{pipe}: {way}" if pipe else way
        if route.over_land > _NOTABLE_LAND:
            found.append(
                f"{way} crosses {route.over_land:.0f} m of land, up to {route.highest:.0f} m high. "
                "No tunnel or trench is priced."
            )
        if self.fan.may_be_beaten(route):
            found.append(
                f"{way} may not be the shortest, since {self.source} ends, or has a gap, nearer "
                "than that. Take a larger tile."
            )
        return found


def read_shore(path: Path, position: Position | None) -> Shore:
    """The routes of a tile from the shore nearest a position, or that of a table."""
    return _shore(path, position if is_tile(path) else None, _version(path))


def read_seabed_depth(path: Path, position: Position) -> tuple[float, float, tuple[str, ...]]:
    """The depths of the seabed and of the deepest open water under a floating plant, and warnings."""
    return _seabed_depth(path, position, _version(path))


def _version(path: Path) -> object:
    """A search loads its case many times. A change to the file, or to one that describes it, counts."""
    stem = path.parent / path.stem
    beside = (f"{stem}.prj", f"{stem}.tfw", f"{path}.aux.xml", f"{path}.msk")
    return tuple(file_version(Path(each)) for each in (path, *beside))


@lru_cache(maxsize=2)
def _shore(path: Path, position: Position | None, version: object) -> Shore:
    if not is_tile(path):
        fan, warnings = read_section(path)
        return Shore(str(path), fan, [], warnings)
    if position is None:
        raise InputError(
            f"{path} is a tile, so it needs a position: {how_to_place()}. `otec seabed` ranks its "
            "landing points."
        )
    relief = read_relief(path, position, WINDOW)
    warnings = coast.tile_warnings(relief)
    landing = coast.nearest_shore(relief, position)
    note = (
        f"The pipes start at {write_position(landing)}, on the shoreline of {path.name}, "
        f"{distance(position, *landing):.0f} m from the position given."
    )
    return Shore(str(path), spread_fan(relief, landing), [note], warnings, landing, relief)


@lru_cache(maxsize=16)
def _seabed_depth(
    path: Path, position: Position, version: object
) -> tuple[float, float, tuple[str, ...]]:
    relief, place = read_relief(path, position, WINDOW), write_position(position)
    depth = relief.depth_at(position)
    if math.isnan(depth):
        raise InputError(f"{path} has a gap at {place}. Move the plant, or take another tile.")
    if depth <= 0:
        raise InputError(
            f"{place} is on land in {path}, and a floating plant needs deep water. "
            f"{deeper_water(path, position, 1000)} For a plant on land, set cost.siting to shore."
        )
    return depth, float(relief.sample(relief.open_depth, *position)[0]), relief.warnings


def deeper_water(path: Path, position: Position, depth: float) -> str:
    """A sentence that says where the sea is deep enough for a hanging pipe."""
    relief = read_relief(path, position, WINDOW)
    # With a little to spare, so that the position still serves when it has been rounded.
    points = coast.shoreline(relief, relief.open_depth - (1.05 * depth + 20))
    if not len(points):
        return f"The tile has no open water over {depth:.0f} m deep within {WINDOW / 1e3:g} km."
    away = distance(position, *points.T)
    north, east = points[away.argmin()]
    return (
        f"Open water is over {depth:.0f} m deep at {write_position((north, wrap(east)))}, "
        f"{away.min() / 1e3:.1f} km away."
    )
