"""The built-in sites. `python tools/extract_sites.py` regenerates their figures."""

import json
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.text import normalise
from otec_mdao.ocean.samples import Log, Samples, stacked_casts
from otec_mdao.tables.dates import MID_MONTHS

FIGURES = Path(__file__).with_name("sites.json")


@cache
def builtin_sites() -> dict[str, dict[str, Any]]:
    """Each site's figures, by name."""
    return json.loads(FIGURES.read_text(encoding="utf-8"))["sites"]


def site_name(typed: str) -> str:
    """The built-in site that is meant, in any letter case; nothing if there is none."""
    name = "-".join(normalise(typed).lower().replace("é", "e").replace("_", " ").split())
    return name if name in builtin_sites() else ""


def site_samples(typed: str) -> Samples:
    """A site's twelve months: its annual profile, plus each month's departure from the year."""
    site = builtin_sites()[site_name(typed)]
    levels, departures = len(site["depth"]), np.array(site["departures"])
    departures = np.pad(
        departures - departures.mean(axis=0), [(0, 0), (0, levels - departures.shape[1])]
    )
    return Samples(
        f"built-in site: {site['place']}, from NOAA's climatologies",
        np.tile(np.array(site["depth"], float), 12),
        (ZERO_CELSIUS + np.array(site["temperature"]) + departures).ravel(),
        np.tile(site["salinity"], 12),
        stacked_casts(levels, tuple(site["cell"]), MID_MONTHS),
        Log(used=["the annual profile of Levitus (1982), and the months of the World Ocean Atlas"]),
        climatology=True,
    )
