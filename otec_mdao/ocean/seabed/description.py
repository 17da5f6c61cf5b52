"""Routes and landing points as plain data, in metres and degrees, for tables and reports."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao.ocean.geodesy import DEGREE, Position, distance
from otec_mdao.ocean.seabed import coast
from otec_mdao.ocean.seabed.relief import Relief
from otec_mdao.ocean.seabed.routes import Route, bearing_of, intake_of
from otec_mdao.ocean.seabed.shore import ALONG_COAST, Shore

_DRAWN_CELLS, _DRAWN_STEPS = 90, 300
_LANDINGS = 5


def route_row(shore: Shore, route: Route) -> dict[str, float]:
    """A route, with its bearing and its intake's position where a tile gives them."""
    row = {name: getattr(route, name) for name in ("depth", "length", "distance", "over_land")}
    if shore.landing:
        north, east = intake_of(route, shore.fan, shore.landing)
        row |= {"bearing": bearing_of(route.ray, shore.fan), "latitude": north, "longitude": east}
    return row


def landing_rows(landings: list[coast.Landing], here: Position | None) -> list[dict[str, float]]:
    """Each landing point and its route, with how far it is from `here`."""
    return [
        dict(zip(("latitude", "longitude"), each.position, strict=True))
        | {"length": each.route.length, "bearing": each.bearing, "over_land": each.route.over_land}
        | ({"away": float(distance(here, *each.position))} if here else {})
        for each in landings
    ]


def describe_routes(shore: Shore, depths: dict[str, float]) -> dict[str, Any]:
    """The named pipes' routes, the section of the deepest, and the plan around them."""
    routes = {name: shore.route(depth) for name, depth in depths.items()}
    deepest = max(routes.values(), key=lambda each: each.depth)
    along, seabed = shore.fan.distance, shore.fan.depth[deepest.ray]
    drawn = np.flatnonzero(np.isfinite(seabed))[
        : np.searchsorted(along, 1.2 * deepest.distance) + 1
    ]
    drawn = np.union1d(drawn[:: math.ceil(len(drawn) / _DRAWN_STEPS)], drawn[-1:])
    found: dict[str, Any] = {
        "source": Path(shore.source).name,
        "routes": {name: route_row(shore, each) for name, each in routes.items()},
        "section": {"distance": along[drawn].tolist(), "depth": seabed[drawn].round(1).tolist()},
    }
    if shore.relief and shore.landing:
        near = coast.best_landings(
            shore.relief, deepest.depth, _LANDINGS, shore.landing, ALONG_COAST
        )
        found |= {
            "landing": list(shore.landing),
            "landings": landing_rows(near, shore.landing),
            "plan": _plan(shore.relief, shore.landing, 1.3 * deepest.distance + 500),
        }
    return found


def _plan(relief: Relief, centre: Position, reach: float) -> dict[str, Any]:
    """The depths of a square, by metres east and north of its centre."""
    offsets = np.linspace(-reach, reach, _DRAWN_CELLS)
    north = centre[0] + offsets / DEGREE
    east = centre[1] + offsets / (DEGREE * math.cos(math.radians(centre[0])))
    depth = relief.sample(relief.depth, *np.meshgrid(north, east, indexing="ij"))
    rows = [[round(x) if math.isfinite(x) else None for x in row] for row in depth.tolist()]
    return {"offsets": offsets.round(1).tolist(), "depth": rows}
