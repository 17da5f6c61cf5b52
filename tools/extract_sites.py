"""Regenerate the built-in sites' figures from two files of Debian's ferret-datasets.

Run `python tools/extract_sites.py [FOLDER]`.
"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.ocean import column
from otec_mdao.ocean.builtin import FIGURES
from otec_mdao.ocean.geodesy import Position, distance
from otec_mdao.ocean.grid import Block, open_grid

FOLDER = Path("/usr/share/ferret-vis/data")
SITES = {
    "kona": ("Keahole Point, Hawaii", 19.73, -156.1),
    "kumejima": ("Kume Island, Okinawa", 26.38, 126.83),
    "nauru": ("Nauru", -0.53, 166.9),
    "tahiti": ("Papeete, Tahiti", -17.5, -149.6),
    "guam": ("Cabras Island, Guam", 13.48, 144.65),
    "tarawa": ("South Tarawa, Kiribati", 1.3, 173.05),
    "reunion": ("Le Port, Réunion", -20.92, 55.25),
    "martinique": ("Bellefontaine, Martinique", 14.65, -61.22),
    "puerto-rico": ("Punta Tuna, Puerto Rico", 17.95, -65.87),
    "lakshadweep": ("Kavaratti, Lakshadweep", 10.57, 72.62),
}
_CREDIT = (
    "NOAA: Levitus (1982), Climatological Atlas of the World Ocean, and the World Ocean Atlas, "
    "as distributed with NOAA PMEL's Ferret. In-situ degC, practical salinity, m."
)


def extract_sites(folder: Path = FOLDER) -> dict[str, dict[str, Any]]:
    """Each site's figures, from the nearest cell of each file that is deep enough."""
    sites = {}
    for name, (place, *position) in SITES.items():
        annual, (celsius,) = _cell(
            folder / "levitus_climatology.cdf", (position[0], position[1]), 1200
        )
        monthly, months = _cell(folder / "ocean_atlas_subset.nc", (position[0], position[1]), 1000)
        levels = annual.depth <= min(annual.deepest, 3000)
        shared = np.isin(monthly.depth, annual.depth)
        sites[name] = {
            "place": place,
            "cell": [float(annual.latitude), float(annual.longitude)],
            "monthly_cell": [float(monthly.latitude), float(monthly.longitude)],
            "depth": annual.depth[levels].tolist(),
            "temperature": celsius[levels].round(3).tolist(),
            "salinity": annual.salinity[0, levels].round(3).tolist(),
            "departures": ((months - months.mean(axis=0))[:, shared].round(2) + 0).tolist(),
        }
    return sites


def _cell(path: Path, position: Position, depth: float) -> tuple[Block, np.ndarray]:
    north, east = position
    with open_grid(path, (north - 4, north + 4, east - 4, east + 4)) as grid:
        (block,) = grid.blocks()
    block = block.take(block.deepest >= depth)
    cell = block.take(np.argmin(distance(position, block.latitude, block.longitude)))
    in_situ = column.in_situ_temperature(cell.depth, cell.potential_temperature, cell.salinity)
    return cell, in_situ - ZERO_CELSIUS


if __name__ == "__main__":
    figures = extract_sites(*map(Path, sys.argv[1:2]))
    rows = ",\n".join(f"{json.dumps(name)}: {json.dumps(site)}" for name, site in figures.items())
    FIGURES.write_text(f'{{"credit": {json.dumps(_CREDIT)}, "sites": {{\n{rows}\n}}}}\n', "utf-8")
