"""Paths in the forms that SQLite and netCDF need, on Windows too."""

import contextlib
import mmap
import os
from pathlib import Path, PurePath
from typing import Any, Literal
from urllib.parse import quote

_IS_WINDOWS = os.name == "nt"


def database_uri(path: PurePath) -> str:
    """SQLite's address of an absolute path. It takes no host, so a server stays in the path."""
    text = path.as_posix()
    return "file://" + quote(os.fsencode(text if text.startswith("/") else f"/{text}"), safe="/:")


def netcdf_dataset(path: Path, mode: Literal["r", "w"] = "r") -> Any:
    """An open netCDF file. On Windows the library takes only ASCII paths, so it is given none other."""
    import netCDF4

    path = path.resolve()  # an absolute path is never taken for an address to fetch
    if not _IS_WINDOWS or str(path).isascii():
        return netCDF4.Dataset(path, mode)
    if mode == "w":
        with contextlib.chdir(path.parent):
            return netCDF4.Dataset(path.name, mode)
    with path.open("rb") as file:
        content: Any = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    return netCDF4.Dataset(path.name.encode("ascii", "replace").decode(), memory=content)
