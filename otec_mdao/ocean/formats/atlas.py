"""The World Ocean Atlas's CSV files: a row for each wet cell, a column for each depth."""

import re

import numpy as np

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean.formats.lattice import Lattice
from otec_mdao.ocean.formats.records import truncated
from otec_mdao.ocean.samples import Log
from otec_mdao.tables.numbers import read_numbers
from otec_mdao.tables.rows import check_size

_DEPTHS = re.compile(r"(?i)VALUES AT DEPTHS \(M\) *:(.*)")
_NOT_TEMPERATURE = re.compile(
    r"(?i)salinity|oxygen|nitrate|phosphate|silicate|density|conductivity|deviation|standard error|"
    r"number of|minus"
)
_MAX_VALUES = 30_000_000


def recognises(head: str) -> bool:
    """Whether a file that starts like this is in this format."""
    return bool(_DEPTHS.search(head[:2000]))


def read(text: str, source: str) -> Lattice:
    """The file's grid. A row ends at its cell's seabed, and land has no row."""
    titles = _DEPTHS.search(text := _with_commas(text))
    assert titles
    if other := _NOT_TEMPERATURE.search(text[: titles.start()]):
        raise InputError(
            f"{source} holds no mean temperature: its title says '{shorten(other[0])}'. "
            "Use the atlas's file of objectively analysed temperature (t, an)."
        )
    depth, faults = read_numbers(titles[1].strip(' ,"').split(","))
    first_line = text.count("\n", 0, titles.end()) + 1
    if faults or depth[0] < 0 or (np.diff(depth) <= 0).any():
        raise InputError(
            f"{source}:{first_line}: the depths must be numbers that ascend, between commas."
        )
    check_size(source, text.count("\n"), len(depth))
    lines = text[titles.end() :].split("\n")
    rows = np.full((len(lines), 2 + len(depth)), np.nan)
    for place, line in enumerate(lines):
        cells = line.rstrip(", ").split(",")
        if cells != [""] and not line.startswith("#"):
            try:
                rows[place, : len(cells)] = [float(cell.strip() or "nan") for cell in cells]
                if not (abs(rows[place, 0]) <= 90 and abs(rows[place, 1]) <= 360):
                    raise ValueError
            except ValueError:
                raise InputError(
                    f"{source}:{first_line + place}: a row is a latitude, a longitude, and up to "
                    f"{len(depth)} temperatures, between commas."
                ) from None
    rows = rows[~np.isnan(rows[:, 0])]
    if not len(rows):
        raise truncated(source, "it has no rows")
    (latitude, y), (longitude, x) = _axis(rows[:, 0]), _axis(rows[:, 1])
    if len(latitude) * len(longitude) * len(depth) > _MAX_VALUES:
        raise InputError(
            f"{source} spans more than the limit of {_MAX_VALUES:,} values; use the netCDF file."
        )
    values = np.full((1, len(depth), len(latitude), len(longitude)), np.nan)
    values[0, :, y, x] = rows[:, 2:] + ZERO_CELSIUS
    return Lattice(
        "World Ocean Atlas CSV",
        depth,
        latitude,
        longitude,
        lambda times, rows, columns: values[times, :, rows, columns].copy(),
        Log(used=["in-situ temperature in degC"]),
    )


def _with_commas(text: str) -> str:
    """The file as it was before a spreadsheet saved it with quotation marks or another separator."""
    text = text.replace('"', "")
    titles = _DEPTHS.search(text)
    if titles and (separator := next((each for each in ";\t" if each in titles[1].strip()), "")):
        return text.replace(",", ".").replace(separator, ",")
    return text


def _axis(coordinates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The atlas's axis through these cells' centres, land included, and each cell's place on it."""
    for step in (0.25, 1.0, 5.0):
        places = coordinates / step - 0.5
        if np.allclose(places, places.round(), rtol=0, atol=1e-6):
            first = places.round().min()
            axis = (np.arange(first, places.round().max() + 1) + 0.5) * step
            return axis, (places.round() - first).astype(int)
    return np.unique(coordinates, return_inverse=True)
