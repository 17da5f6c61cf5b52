"""An island that is a cone, whose routes are known exactly, in each format of tile."""

import numpy as np
import rasterio
import xarray as xr
from rasterio import warp

EARTH = 6_371_008.8
CENTRE, RADIUS, SLOPE = (-17.0, -150.0), 4000.0, 0.25
SHORE = (CENTRE[0] + np.degrees(RADIUS / EARTH), CENTRE[1])
AT = f"{SHORE[0]:.6f},{SHORE[1]}"
LENGTH_PER_DEPTH = np.hypot(1, 1 / SLOPE)


def from_centre(north, east, centre=CENTRE):
    """By the spherical law of cosines."""
    a, b, apart = np.radians(centre[0]), np.radians(north), np.radians(east - centre[1])
    cosine = np.sin(a) * np.sin(b) + np.cos(a) * np.cos(b) * np.cos(apart)
    return EARTH * np.arccos(np.minimum(cosine, 1))


def cone(seconds=7.5, half_side=0.125, centre=CENTRE):
    steps = np.arange(-half_side, half_side + 1e-9, seconds / 3600)
    north, east = centre[0] + steps, centre[1] + steps
    height = SLOPE * (RADIUS - from_centre(north[:, None], east, centre))
    return xr.DataArray(height, {"lat": north, "lon": east}, name="elevation", attrs={"units": "m"})


def save_raster(path, *bands, grid=None, crs="EPSG:4326", mask=None, stated=(), **options):
    """The bands from the north down. `stated` sets the dataset's attributes, such as `units`."""
    first = bands[0]
    if grid is None:
        step = float(first.lat[1] - first.lat[0])
        west, north = float(first.lon[0]) - step / 2, float(first.lat[-1]) + step / 2
        grid = rasterio.Affine(step, 0, west, 0, -step, north)
    options = {"driver": "GTiff", "crs": crs, "transform": grid, "dtype": first.dtype} | options
    height, width = first.shape
    with rasterio.open(path, "w", width=width, height=height, count=len(bands), **options) as file:
        for name, value in dict(stated).items():
            setattr(file, name, value)
        file.write(np.array(bands)[:, ::-1])
        if mask is not None:
            file.write_mask(np.asarray(mask)[::-1])


def projected_cone(crs, cell=200.0, centre=CENTRE):
    """The cone's heights from the south up, and their grid."""
    (x,), (y,) = warp.transform("EPSG:4326", crs, [centre[1]], [centre[0]])
    grid = rasterio.Affine(cell, 0, x - 60.3 * cell, 0, -cell, y + 70.2 * cell)
    columns, rows = np.meshgrid(np.arange(130) + 0.5, np.arange(140)[::-1] + 0.5)
    east, north = warp.transform(crs, "EPSG:4326", *(grid @ (columns.ravel(), rows.ravel())))
    away = from_centre(np.array(north), np.array(east), centre).reshape(rows.shape)
    return SLOPE * (RADIUS - away), grid


def save_old_gmt(path, tile):
    ends = {"x_range": tile.lon.values[[0, -1]], "y_range": tile.lat.values[[0, -1]]}
    sides = {
        name: ("side", each)
        for name, each in (ends | {"dimension": list(tile.shape[::-1])}).items()
    }
    xr.Dataset(sides | {"z": ("xysize", tile.values[::-1].ravel())}).to_netcdf(path)
