"""A result as an xarray Dataset, and users' frames and datasets as files that the readers take."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas
import xarray

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.core.units import to_display
from otec_mdao.studies.storage.points_netcdf import netcdf_attributes

if TYPE_CHECKING:
    from otec_mdao.api.result import Result


def dataset_of(result: "Result") -> xarray.Dataset:
    """See `Result.to_xarray`."""
    if not result.stored.has_rows:
        declared = result.variables
        return xarray.Dataset(
            {
                name: ((), to_display(value, declared[name]), netcdf_attributes(declared[name]))
                for name, value in result.values.items()
            }
        )
    data: xarray.Dataset = result.stored.study.copy(deep=True)
    if sweep := result.details.get("sweep"):
        return _gridded(data, sweep["axes"])
    for label in ("time", "cycle"):
        if label in data and data[label].dims == ("point",) and result.command != "map":
            return data.swap_dims(point=label)
    return data


def _gridded(data: xarray.Dataset, axes: list[dict[str, Any]]) -> xarray.Dataset:
    keys, shape = [each["key"] for each in axes], [len(each["values"]) for each in axes]
    arrays = {
        name: xarray.Variable(keys, array.values.reshape(shape), array.attrs)
        for name, array in data.data_vars.items()
    }
    coordinates = {}
    for key in keys:
        along = arrays.pop(key).isel({other: 0 for other in keys if other != key})
        if along.dtype.kind == "f":
            # Degrees Celsius come back from kelvins with a rounding error, which `sel` would miss.
            along = along.copy(data=np.array([float(f"{each:.12g}") for each in along.values]))
        coordinates[key] = along
    return xarray.Dataset(arrays, coordinates, data.attrs)


def save_table(table: Any, stem: Path) -> Path:
    """Write a DataFrame or a Dataset beside `stem`, as the file that a user would have saved."""
    if isinstance(table, xarray.DataArray):
        table = table.to_dataset(name=table.name or "temperature")
    if isinstance(table, xarray.Dataset):
        if len(table.sizes) > 1:
            table.to_netcdf(stem.with_suffix(".nc"))
            return stem.with_suffix(".nc")
        headings = {
            name: f"{name} [{each.attrs['units']}]"
            for name, each in table.variables.items()
            if "units" in each.attrs and each.dtype.kind in "fiu"
        }
        table = table.to_dataframe().reset_index().rename(columns=headings)
    if not isinstance(table, pandas.DataFrame):
        raise InputError(
            f"{stem.name} takes a path, a pandas DataFrame or an xarray Dataset, not "
            f"{shorten(type(table).__name__)}."
        )
    if isinstance(table.index, pandas.PeriodIndex):
        table = table.to_timestamp()
    if isinstance(table.index, pandas.DatetimeIndex) and "time" not in table.columns:
        table = table.rename_axis("time")
    named = any(each is not None and each not in table.columns for each in table.index.names)
    table.to_csv(stem.with_suffix(".csv"), index=named)
    return stem.with_suffix(".csv")
