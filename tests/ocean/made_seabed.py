"""An island that is a cone, whose routes are known exactly, in each format of tile."""

import numpy as np
import tifffile
import xarray as xr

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


def save_geotiff(path, tile, /, *, point=False, model=2, more=(), **options):
    step = float(tile.lat[1] - tile.lat[0])
    edge = 0 if point else step / 2
    corner = (0, 0, 0, float(tile.lon[0]) - edge, float(tile.lat[-1]) + edge, 0)
    keys = (1, 1, 0, 2, 1024, 0, 1, model, 1025, 0, 1, 1 + point)
    tags = [(33550, "d", 3, (step, step, 0)), (33922, "d", 6, corner), (34735, "H", 12, keys)]
    tifffile.imwrite(path, tile.values[::-1], extratags=[*tags, *more], **options)


def save_old_gmt(path, tile):
    ends = {"x_range": tile.lon.values[[0, -1]], "y_range": tile.lat.values[[0, -1]]}
    sides = {
        name: ("side", each)
        for name, each in (ends | {"dimension": list(tile.shape[::-1])}).items()
    }
    xr.Dataset(sides | {"z": ("xysize", tile.values[::-1].ravel())}).to_netcdf(path)
