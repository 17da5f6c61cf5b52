"""The atlas's file: a zip of integer arrays, packed so that smooth fields take little room."""

import io
import json
import zipfile
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

FILE = Path(__file__).with_name("data") / "atlas.zip"
MISSING = -1000
"""In a layer of water, a cell that has none."""


def write_atlas(path: Path, layers: Mapping[str, np.ndarray], texts: Mapping[str, Any]) -> None:
    """Write integer arrays, and plain data as JSON. The same content gives the same bytes."""
    members = {f"{name}.json": json.dumps(each).encode() for name, each in texts.items()}
    for name, values in layers.items():
        steps = values.astype("<i4")
        for axis in range(steps.ndim)[-2:]:
            steps = np.diff(steps, axis=axis, prepend=np.int32(0))
        # With the sign in the lowest bit, small steps leave the upper bytes empty.
        unsigned = np.ascontiguousarray((steps << 1) ^ (steps >> 31), "<i4")
        planes = np.moveaxis(unsigned[..., None].view(np.uint8), -1, 0)
        used = max(1, (int(unsigned.max()).bit_length() + 7) // 8)
        buffer = io.BytesIO()
        np.save(buffer, np.ascontiguousarray(planes[:used]))
        members[f"{name}.npy"] = buffer.getvalue()
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_LZMA)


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
