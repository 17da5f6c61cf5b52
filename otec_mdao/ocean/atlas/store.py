"""The atlas's file: a zip of integer arrays, packed so that smooth fields take little room."""

import io
import json
import zipfile
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

FILE = Path(__file__).with_name("data") / "atlas.zip"
STEPS = {"temperature": 0.01, "salinity": 0.01, "departures": 0.05}
"""The unit in which each layer of water is stored."""
MISSING = -1000
"""In a layer of water, a cell that has none."""


@cache
def layer(name: str) -> np.ndarray:
    """One of the atlas's arrays, read on first use."""
    with zipfile.ZipFile(FILE) as archive:
        planes = np.load(io.BytesIO(archive.read(f"{name}.npy")))
    values = np.zeros(planes.shape[1:], np.int32)
    for place, plane in enumerate(planes):
        values |= plane.astype(np.int32) << 8 * place
    values = (values >> 1) ^ -(values & 1)
    for axis in range(values.ndim)[-2:]:
        np.cumsum(values, axis=axis, out=values)
    values.flags.writeable = False
    return values


@cache
def text(name: str) -> Any:
    """One of the atlas's members of plain data."""
    with zipfile.ZipFile(FILE) as archive:
        return json.loads(archive.read(f"{name}.json"))
