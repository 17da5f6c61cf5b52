"""The areas that a map must keep out of, from the user's GeoJSON file."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.core.text import read_text
from otec_mdao.tables.rows import MAX_BYTES

_MEMBERS = {"featurecollection": "features", "geometrycollection": "geometries"}


@dataclass
class Exclusions:
    """Polygons in degrees of longitude and latitude."""

    source: str
    polygons: list[Any] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def contain(self, latitude: np.ndarray, longitude: np.ndarray) -> np.ndarray:
        """Whether each position is in a polygon or on its edge."""
        import shapely

        inside = np.zeros(len(latitude), bool)
        # A polygon's longitudes may run from 0 to 360, or on past the date line.
        points = shapely.points(
            np.add.outer([-360, 0, 360], longitude).ravel(), np.tile(latitude, 3)
        )
        found = shapely.STRtree(points).query(self.polygons, predicate="intersects")[1]
        inside[found % max(len(latitude), 1)] = True
        return inside


def read_exclusions(path: Path) -> Exclusions:
    """The polygons of a GeoJSON file (RFC 7946)."""
    import shapely

    found, others = Exclusions(str(path)), 0
    try:
        for geometry in _geometries(json.loads(read_text(path, MAX_BYTES))):
            kind = geometry["type"].lower()
            others += kind not in ("polygon", "multipolygon")
            parts = {"polygon": [geometry["coordinates"]], "multipolygon": geometry["coordinates"]}
            for rings in filter(None, parts.get(kind, ())):
                shell, *holes = (_ring(path, each) for each in rings)
                found.polygons.append(shapely.make_valid(shapely.Polygon(shell, holes)))
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path}:{error.lineno}: this is not GeoJSON ({error.msg}). Export a shapefile or a KML "
            "file as GeoJSON first."
        ) from None
    except (AttributeError, IndexError, KeyError, TypeError, ValueError, RecursionError):
        raise InputError(
            f"{path} is not GeoJSON polygons: each needs a type, and rings of three or more "
            "[longitude, latitude] pairs."
        ) from None
    if not found.polygons:
        raise InputError(f"{path} has no polygon. Points and lines have no area to keep out of.")
    if others:
        found.warnings.append(
            f"{path}: {others} points or lines have no area, and exclude nothing."
        )
    return found


def _geometries(item: dict[str, Any] | None) -> Iterator[dict[str, Any]]:
    if item is None:
        return
    kind = item["type"].lower()
    if kind == "feature":
        yield from _geometries(item["geometry"])
    elif kind in _MEMBERS:
        for each in item[_MEMBERS[kind]]:
            yield from _geometries(each)
    else:
        yield item


def _ring(path: Path, positions: list[Any]) -> np.ndarray:
    ring = np.array([each[:2] for each in positions], float)
    if not (np.abs(ring) <= 360).all():
        raise InputError(
            f"{path}: its positions are not in degrees. Export it in WGS 84 (EPSG:4326)."
        )
    if (np.abs(ring[:, 1]) > 90).any():
        raise InputError(
            f"{path}: latitude and longitude look swapped. In GeoJSON the longitude comes first."
        )
    steps = np.abs(np.diff(ring[:, 0], append=ring[0, 0]))
    if ((steps > 180) & (steps < 360)).any():
        raise InputError(
            f"{path}: an edge spans over 180 degrees of longitude, so it could go either way round. "
            "To cross the date line, count on past it, as in 170 to 190; otherwise add a corner."
        )
    return ring
