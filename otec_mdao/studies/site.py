"""What an ocean file says at the intake depths, as a result."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao.case.depths import read_depths
from otec_mdao.case.entries import Entry, override_entries
from otec_mdao.case.selection import SELECTION_KEYS, read_picks, read_source
from otec_mdao.core.caller import option
from otec_mdao.core.errors import InputError, suggest
from otec_mdao.core.variable import Variable
from otec_mdao.ocean import column
from otec_mdao.ocean.builtin import builtin_sites
from otec_mdao.ocean.position import parse_position
from otec_mdao.ocean.selection import Selection
from otec_mdao.ocean.water import Water, assumptions, read_water
from otec_mdao.plants.names import (
    COLD_DEPTH,
    HEAD,
    WARM_DEPTH,
)
from otec_mdao.results.result import Result

_WEAK_SEA = 10.0
"""Below about this difference [K], a plant's pumps take all its power."""


def site_result(source: str, overrides: Mapping[str, Any], at: str | None = None) -> Result:
    """The water of a file or a built-in site. `overrides` are the site's keys, as for `--set`."""
    entries = override_entries(overrides)
    allowed = [WARM_DEPTH, COLD_DEPTH, *SELECTION_KEYS]
    if key := next((key for key in entries if key not in allowed), None):
        raise entries[key].error(f"is not a key of `otec site`. {suggest(key, allowed)}")
    picks = read_picks(entries)
    if at is not None:
        if "position" in picks:
            raise InputError(
                f"{option('at')} and site.latitude both give a position; give one of them."
            )
        picks["position"] = parse_position(at)
    found = read_source(Entry("FILE", source, "otec site", Path.cwd()))
    water = read_water(
        Path(source) if Path(source).is_file() else found,
        *read_depths(entries),
        Selection(**picks),
    )
    result = Result("site", water.survey.source, notes=water.notes(), warnings=water.warnings())
    for name, (value, variable) in _figures(water).items():
        if math.isfinite(value):
            result.values[name], result.variables[name] = float(value), variable
    if (difference := result.values["site.temperature_difference"]) < _WEAK_SEA:
        result.warnings.append(f"The sea offers {difference:.1f} K here, too little for net power.")
    log = water.survey.log
    result.details["reading"] = {
        "source": water.survey.source,
        "format": water.survey.format,
        "used": [water.origin(), *log.used],
        "dropped": dict(log.dropped),
        "assumed": assumptions(water.survey, water.profiles),
    }
    return result


def builtin_results(overrides: Mapping[str, Any]) -> dict[str, tuple[str, Result]]:
    """Each built-in site's place and water, by name."""
    return {
        name: (site["place"], site_result(name, overrides))
        for name, site in builtin_sites().items()
    }


def _figures(water: Water) -> dict[str, tuple[float, Variable]]:
    mean = water.mean
    figures: dict[str, tuple[float, Variable]] = {}
    for side, depth in (("warm", water.warm_depth), ("cold", water.cold_depth)):
        potential, salinity = mean.temperature_at(depth), mean.salinity_at(depth)
        figures |= {
            f"site.{side}_depth": (depth, Variable("m", "Depth")),
            f"site.{side}_temperature": (
                potential,
                Variable("K", "Temperature at the plant (potential)"),
            ),
            f"site.{side}_in_situ_temperature": (
                float(column.in_situ_temperature(depth, potential, salinity)),
                Variable("K", "Temperature in the sea (in situ)"),
            ),
            f"site.{side}_practical_salinity": (
                salinity if mean.has_salinity else math.nan,
                Variable("unitless", "Practical salinity"),
            ),
        }
        if len(water.profiles) > 1:
            every = [np.interp(depth, each.depth, each.temperature) for each in water.profiles]
            figures[f"site.{side}_least_temperature"] = (
                min(every),
                Variable("K", "Least of the profiles"),
            )
            figures[f"site.{side}_most_temperature"] = (
                max(every),
                Variable("K", "Most of the profiles"),
            )
    difference = water.warm_temperature - water.cold_temperature
    return figures | {
        "site.temperature_difference": (
            difference,
            Variable("K", "Warm less cold water", difference=True),
        ),
        HEAD: (water.density_head, Variable("Pa", "Density head of the cold pipe")),
        "site.shallowest_sample": (mean.depth[0], Variable("m", "Shallowest good sample")),
        "site.deepest_sample": (mean.depth[-1], Variable("m", "Deepest good sample")),
        "site.latitude": (water.position[0], Variable("deg", "Latitude, north")),
        "site.longitude": (water.position[1], Variable("deg", "Longitude, east")),
        "site.profile_count": (len(water.profiles), Variable("unitless", "Profiles used")),
    }
