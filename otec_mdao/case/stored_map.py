"""The position of a map's best plant, which a case of format 2 left to the map's `results.nc`."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.depths import read_depths
from otec_mdao.case.entries import Entry
from otec_mdao.case.values import read_quantity
from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.errors import InputError
from otec_mdao.ocean import atlas
from otec_mdao.plants.names import COLD, WARM

_SAME_WATER = 0.01  # K
_PLACING = ("site.series", "site.latitude", "site.longitude")


def series_of_map(case: Case) -> dict[str, Entry]:
    """The keys that give the case the atlas's months at its cell; none unless it is of an atlas map."""
    entries = case.entries
    if not {WARM, COLD} <= entries.keys() or entries.keys() & set(_PLACING):
        return {}
    sea = [read_quantity(entries[key], case.layout.inputs[key]) for key in (WARM, COLD)]
    if (position := _cell_with(entries[WARM].folder / "results.nc", *sea)) is None:
        return {}
    from otec_mdao.ocean.selection import Selection
    from otec_mdao.ocean.water import read_water

    try:
        water = read_water(atlas.NAME, *read_depths(entries), Selection(position=position))
    except InputError:
        return {}
    # Other water is that of the user's own grid.
    if not np.allclose([water.warm_temperature, water.cold_temperature], sea, 0, _SAME_WATER):
        return {}
    typed = zip(_PLACING, (atlas.NAME, *(f"{each:.8g}" for each in position)), strict=True)
    return {key: replace(entries[WARM], key=key, typed=text) for key, text in typed}


def _cell_with(path: Path, warm: float, cold: float) -> tuple[float, float] | None:
    """The position of the first cell of a stored grid that has these temperatures."""
    if not path.is_file():
        return None
    import netCDF4

    try:
        with netCDF4.Dataset(path) as file:
            if file[WARM].dimensions != ("latitude", "longitude"):
                return None
            gaps = (file[key][:] + ZERO_CELSIUS - x for key, x in ((WARM, warm), (COLD, cold)))
            row, column = np.argwhere(np.ma.filled(sum(map(abs, gaps)), 1.0) < 1e-9)[0]
            return float(file["latitude"][row]), float(file["longitude"][column])
    except (OSError, IndexError):
        return None
