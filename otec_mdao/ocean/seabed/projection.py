"""A tile in a map projection, such as UTM, seen as a grid of latitude and longitude."""

import math
from typing import Any

import numpy as np
from rasterio import Affine, warp
from rasterio._err import CPLE_BaseError
from rasterio.crs import CRS

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.geodesy import EARTH_RADIUS, distance

_EARTH = ("datum", "ellps", "a", "b", "rf", "f", "R")
_SHIFTS = ("nadgrids", "geoidgrids", "geoid_crs", "towgs84", "vunits", "vto_meter")
_SAMPLES = 21
_MOST_CELLS = 4_000_000


class Projection:
    """Positions stay on the tile's own datum, so PROJ never looks for a grid to shift them by."""

    def __init__(self, source: str, crs: Any, grid: Affine, shape: tuple[int, int]) -> None:
        terms = crs.to_dict() if crs else {}
        self._unknown = InputError(
            f"{source} has a projection that cannot be used. Reproject it to EPSG:4326."
        )
        if "proj" not in terms:
            raise self._unknown
        self._crs = CRS.from_dict({k: x for k, x in terms.items() if k not in _SHIFTS})
        self._degrees = CRS.from_dict(
            {"proj": "longlat"} | {k: x for k, x in terms.items() if k in _EARTH}
        )
        self._grid, self._shape = grid, shape

    def _transform(self, source: CRS, target: CRS, x: Any, y: Any) -> np.ndarray:
        try:
            found = np.array(warp.transform(source, target, np.ravel(x), np.ravel(y)))
        except CPLE_BaseError:
            raise self._unknown from None
        if not np.isfinite(found).all():
            raise self._unknown
        return found

    def _positions(self, rows: Any, columns: Any) -> tuple[np.ndarray, np.ndarray]:
        """The latitudes and longitudes of places counted in cells from the tile's corner."""
        east, north = self._transform(self._crs, self._degrees, *(self._grid @ (columns, rows)))
        return north, east

    def cell_size(self, row: float, column: float) -> tuple[float, float]:
        """The metres from a cell to the next row, and to the next column."""
        north, east = self._positions(row + np.array([0, 1, 0]), column + np.array([0, 0, 1]))
        down, across = distance((north[0], east[0]), north[1:], east[1:])
        return float(down), float(across)

    def axes(self) -> tuple[np.ndarray, np.ndarray]:
        """Latitudes and longitudes that cover the tile, about as finely as its cells."""
        columns, rows = np.meshgrid(*(np.linspace(0, n, _SAMPLES) for n in self._shape[::-1]))
        north, east = self._positions(rows, columns)
        east = np.unwrap(np.unwrap(east.reshape(rows.shape), period=360), period=360, axis=0)
        east -= 360 * round(east.mean() / 360)
        cell = max(self.cell_size(self._shape[0] / 2, self._shape[1] / 2))
        step = np.degrees(cell / EARTH_RADIUS)
        if not max(np.ptp(north), np.ptp(east)) < _MOST_CELLS * step:
            raise self._unknown
        return np.arange(north.min(), north.max(), step), np.arange(east.min(), east.max(), step)

    def cells_under(
        self, latitude: np.ndarray, longitude: np.ndarray, most: int
    ) -> tuple[np.ndarray, np.ndarray]:
        """The tile's rows and columns that cover a grid, thinned to `most` of each."""
        east, north = np.meshgrid(
            *(np.linspace(x[0], x[-1], _SAMPLES) for x in (longitude, latitude))
        )
        places = ~self._grid @ tuple(self._transform(self._degrees, self._crs, east, north))
        found = []
        for place, count in zip(places[::-1], self._shape, strict=True):
            first = int(np.clip(place.min() - 2, 0, max(count - 2, 0)))
            end = int(np.clip(place.max() + 3, first + 2, count))
            found.append(np.arange(first, end, math.ceil((end - first) / most)))
        return found[0], found[1]

    def resample(
        self,
        values: np.ndarray,
        cells: tuple[np.ndarray, np.ndarray],
        latitude: np.ndarray,
        longitude: np.ndarray,
    ) -> np.ndarray:
        """The `values` of those rows and columns at each latitude and longitude, bilinearly."""
        found = np.full((len(latitude), len(longitude)), np.nan, values.dtype)
        warp.reproject(
            values,
            found,
            src_transform=self._grid @ _centred(cells[1] + 0.5, cells[0] + 0.5),
            src_crs=self._crs,
            src_nodata=np.nan,
            dst_transform=_centred(longitude, latitude),
            dst_crs=self._degrees,
            dst_nodata=np.nan,
            resampling=warp.Resampling.bilinear,
            XSCALE=1,
            YSCALE=1,
        )
        return found


def _centred(x: np.ndarray, y: np.ndarray) -> Affine:
    """The transform of a grid whose cells have these evenly spaced centres."""
    across, down = x[1] - x[0], y[1] - y[0]
    return Affine(across, 0, x[0] - across / 2, 0, down, y[0] - down / 2)
