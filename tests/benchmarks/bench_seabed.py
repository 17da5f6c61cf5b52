"""The memory and time of one route in a tile of 2 GB, beside those in a small one.

It needs 2 GB of free disk. Given the Python of another installation, it gives the ratio of the
times: `python tests/benchmarks/bench_seabed.py OTHER/.venv/bin/python`.
"""

import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import netCDF4
import numpy as np
import rasterio

DEGREE = 111_195.08
SHORE = f"{4000 / DEGREE:.7f},0"
EXACT = 1000 * np.hypot(1, 4)


def rows(size, step):
    """A cone with a slope of one in four on the equator, from the north, a few rows at a time."""
    axis = ((np.arange(size) - size / 2 + 0.5) * step * DEGREE).astype("f4")
    for first in range(0, size, 256):
        north = -axis[first : first + 256, None]
        yield np.maximum((4000 - np.sqrt(north**2 + axis**2)) / 4, -5000)


def write_netcdf(path, size, step):
    with netCDF4.Dataset(path, "w") as file:
        for name, sign in (("lat", -1), ("lon", 1)):
            file.createDimension(name, size)
            axis = sign * (np.arange(size) - size / 2 + 0.5) * step
            file.createVariable(name, "f8", (name,))[:] = axis
        heights = file.createVariable("z", "f4", ("lat", "lon"), fill_value=False)
        for number, band in enumerate(rows(size, step)):
            heights[256 * number : 256 * number + len(band)] = band


def write_geotiff(path, size, step, **options):
    grid = rasterio.Affine(step, 0, -size / 2 * step, 0, -step, size / 2 * step)
    options |= {"width": size, "height": size, "count": 1, "dtype": "float32", "blockysize": 256}
    with (
        rasterio.Env(GDAL_CACHEMAX=50_000_000),
        rasterio.open(path, "w", "GTiff", crs="EPSG:4326", transform=grid, **options) as file,
    ):
        for number, band in enumerate(rows(size, step)):
            file.write(band, 1, window=((256 * number, 256 * number + len(band)), (0, size)))


def measure(python, path):
    # With -E, a PYTHONPATH cannot make the other installation run this one's code.
    flags = [] if python == sys.executable else ["-E"]
    command = [python, *flags, "-m", "otec_mdao", "seabed", path, "--at", SHORE, "--json"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=path.parent
    ) as child:
        routes = json.load(child.stdout)["routes"]
        usage = os.wait4(child.pid, 0)[2]
    length = next(each["length"] for each in routes if each["depth"] == 1000)
    return usage.ru_maxrss / 1024, usage.ru_utime + usage.ru_stime, length / EXACT - 1


def main():
    pythons = [sys.executable, *map(os.path.abspath, sys.argv[1:2])]
    for name, write, size, seconds in (
        ("small netCDF, 15 arc-seconds", write_netcdf, 240, 15),
        ("netCDF, 15 arc-seconds", write_netcdf, 22_400, 15),
        ("GeoTIFF, 15 arc-seconds", write_geotiff, 22_400, 15),
        ("GeoTIFF in strips, 0.15 arc-seconds", write_geotiff, 22_400, 0.15),
        ("GeoTIFF in blocks, 0.15 arc-seconds", partial(write_geotiff, tiled=True), 22_400, 0.15),
    ):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "tile")
            # A child starts with its parent's peak of memory, so the tile is written by another.
            with ProcessPoolExecutor(1) as pool:
                pool.submit(write, path, size, seconds / 3600).result()
            runs = np.min([[measure(each, path) for each in pythons] for _ in range(3)], axis=0)
            memory, cpu, error = runs[0]
            print(
                f"{name}: {path.stat().st_size / 1e6:,.1f} MB of tile, {memory:.0f} MB of memory "
                f"(limit 500), {cpu:.1f} CPU-s, length off by {error:+.2%}"
            )
            for memory, other, _ in runs[1:]:
                print(
                    f"  {cpu / other:.2f} times the time of the other, which took {memory:.0f} MB"
                )


if __name__ == "__main__":
    main()
