"""An invented sea, which the files in data/ also hold, and the means to write it as netCDF."""

from pathlib import Path

import gsw
import netCDF4
import numpy as np

from otec_mdao.ocean.selection import Selection
from otec_mdao.ocean.water import read_water

DATA = Path(__file__).parent / "data"
FERRET = Path("/usr/share/ferret-vis/data")
LATITUDE, LONGITUDE = 19.5, -156.5
DEPTH = np.array([2, 10, 20, 50, 100, 150, 200, 300, 400, 500, 600, 700, 850, 1000, 1200.0])


def celsius(depth):
    return 3.5 + 23 / (1 + (depth / 250) ** 2.5)


def salinity(depth):
    return 34.5 + 0.6 * np.exp(-depth / 300)


def pressure(depth):
    return gsw.p_from_z(-depth, LATITUDE)


def potential(depth, warmer=0.0):
    absolute = gsw.SA_from_SP(salinity(depth), pressure(depth), LONGITUDE, LATITUDE)
    return gsw.pt0_from_t(absolute, celsius(depth) + warmer, pressure(depth))


def water(source, cold_depth=1000.0, **picks):
    return read_water(source, 20.0, cold_depth, Selection(**picks))


def is_made_sea(found, warmer=0.0, tolerance=0.003):
    read = np.array([found.warm_temperature, found.cold_temperature]) - 273.15
    return np.abs(read - potential(np.array([20.0, found.cold_depth]), warmer)).max() < tolerance


def write(text, name="cast.csv"):
    Path(name).write_text(text, encoding="utf-8")
    return Path(name)


def table(depth=DEPTH, temperature=None, heading="depth [m],temperature [degC]"):
    rows = zip(depth, celsius(depth) if temperature is None else temperature, strict=True)
    return write(heading + "\n" + "".join(f"{z:.3f},{t:.4f}\n" for z, t in rows))


def netcdf(variables, name="sea.nc", kind="NETCDF4"):
    """Write `{name: (dimensions, values, attributes)}`, with the values stored as they are."""
    with netCDF4.Dataset(name, "w", format=kind) as dataset:
        for label, (dimensions, values, attributes) in variables.items():
            values, attributes = np.asarray(values), dict(attributes)
            for dimension, size in zip(dimensions.split(), values.shape, strict=True):
                if dimension not in dataset.dimensions:
                    dataset.createDimension(dimension, size)
            fill = attributes.pop("_FillValue", None)
            variable = dataset.createVariable(
                label, values.dtype, dimensions.split(), fill_value=fill
            )
            variable.set_auto_maskandscale(False)
            variable.setncatts(attributes)
            variable[...] = values
    return Path(name)
