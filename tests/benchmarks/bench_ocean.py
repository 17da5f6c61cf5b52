"""Memory to read one point of a 2 GB grid, and the table reader's speed beside pandas."""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import netCDF4
import numpy as np
from peers import cpu_seconds, report

from otec_mdao.ocean.series import read_series


def write_grid(path):
    depth = np.geomspace(1, 5000, 50)
    axes = {
        "time": (np.arange(10.0), "days since 2024-01-01"),
        "depth": (depth, "m"),
        "latitude": (np.arange(-89.875, 90, 0.25), "degrees_north"),
        "longitude": (np.arange(0.125, 360, 0.25), "degrees_east"),
    }
    with netCDF4.Dataset(path, "w") as dataset:
        for name, (values, units) in axes.items():
            dataset.createDimension(name, len(values))
            dataset.createVariable(name, "f8", name).units = units
            dataset[name][:] = values
        temperature = dataset.createVariable(
            "thetao", "f4", tuple(axes), chunksizes=(1, 1, 720, 1440)
        )
        temperature.units = "degC"
        for step in range(10):
            for level, metres in enumerate(depth):
                temperature[step, level] = 3.5 + 23 / (1 + (metres / 250) ** 2.5)


def point_of_a_grid(folder):
    grid = folder / "grid.nc"
    write_grid(grid)
    command = [sys.executable, "-m", "otec_mdao", "site", grid, "--at", "19.7,-156.1", "--json"]
    subprocess.run(command, check=True, capture_output=True)
    megabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    size = grid.stat().st_size / 1e9
    report(f"otec site at one point of a {size:.2f} GB grid", f"{megabytes:.0f} MB", "under 500 MB")


def long_series(folder):
    import pandas

    path, seconds = folder / "series.csv", {}
    for rows in (100_000, 1_000_000):
        times = np.datetime64("1990-01-01T00:00") + 10 * np.arange(rows)
        lines = (f"{time},{26 + row % 97 / 50:.2f},4.5\n" for row, time in enumerate(times))
        path.write_text("time,warm_temperature [degC],cold_temperature [degC]\n" + "".join(lines))
        seconds[rows] = cpu_seconds(lambda: read_series(path, 20, 1000), repeats=1)
    peer = cpu_seconds(lambda: pandas.read_csv(path, parse_dates=["time"]), repeats=1)
    report(
        "a series of a million rows, over pandas.read_csv", f"{seconds[rows] / peer:.1f} x", "none"
    )
    report(
        "a million rows, over a tenth of them",
        f"{seconds[rows] / seconds[100_000]:.1f} x",
        "about 10",
    )


def main():
    with tempfile.TemporaryDirectory() as folder:
        point_of_a_grid(Path(folder))
        long_series(Path(folder))


if __name__ == "__main__":
    main()
