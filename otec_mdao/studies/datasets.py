"""Users' frames and datasets as files that the readers take."""

from pathlib import Path
from typing import Any

import pandas
import xarray

from otec_mdao.core.errors import InputError, shorten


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
