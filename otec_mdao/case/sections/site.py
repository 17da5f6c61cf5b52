"""`site.profile` and the keys that choose from it: the plant's water, read from an ocean file."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.depths import read_depths
from otec_mdao.case.entries import Entry
from otec_mdao.case.selection import SELECTION_KEYS, read_picks, read_source
from otec_mdao.case.settings import Siting
from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.errors import InputError, NoPlantError
from otec_mdao.plants.names import (
    COLD,
    COLD_DEPTH,
    HEAD,
    WARM,
    WARM_DEPTH,
)

if TYPE_CHECKING:
    from otec_mdao.ocean.series import Series

PROFILE = "site.profile"
KEYS = {
    PROFILE: "An ocean file, a built-in site or `atlas`, in place of the two temperatures",
} | SELECTION_KEYS
_THERMOCLINE = ("cold_pipe.thermocline", "cold_pipe.thermocline_depth")
_DRAWN_LEVELS = 400


def override(entries: dict[str, Entry], overrides: dict[str, Entry]) -> None:
    """A profile replaces the two temperatures, and a temperature replaces the profile."""
    if PROFILE in overrides and overrides[PROFILE].typed is not None:
        for key in (WARM, COLD, HEAD, "site.station", "site.columns", *_THERMOCLINE):
            entries.pop(key, None)
    elif PROFILE in entries and overrides.keys() & {WARM, COLD}:
        entries[PROFILE] = replace(entries[PROFILE], typed=None)
        entries.pop(f"optimize.vary.{COLD_DEPTH}", None)


def before_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Read the profile at the two depths."""
    siting = case.site = Siting(read_picks(entries))
    entry = entries.pop(PROFILE, None)
    if entry is None or entry.typed is None:
        if entry and len(missing := {WARM, COLD} - entries.keys()) == 1:
            case.warnings.append(
                f"A temperature replaces {PROFILE}, so {missing.pop()} has its default. Set both."
            )
        return
    for key in (WARM, COLD, *_THERMOCLINE):
        if key in entries:
            raise entries[key].error(
                f"follows from {PROFILE}, which is given too. Give one of them"
            )
    from otec_mdao.ocean.water import read_water

    siting.source = read_source(entry)
    water = siting.water = read_water(siting.source, *read_depths(entries), siting.selection)
    if water.warm_temperature <= water.cold_temperature:
        warm, cold = (
            each - ZERO_CELSIUS for each in (water.warm_temperature, water.cold_temperature)
        )
        raise NoPlantError(
            f"Infeasible: {water.survey.source} has {warm:.2f} degC at the warm intake and "
            f"{cold:.2f} degC at the cold one, so the sea offers no temperature difference."
        )
    found = {WARM: water.warm_temperature, COLD: water.cold_temperature}
    if HEAD not in entries:
        found[HEAD] = water.density_head
    case.values |= found
    case.derived |= found.keys()
    case.given.add(HEAD)
    case.notes += water.notes()
    case.warnings += water.warnings()


def write(case: Case) -> dict[str, object]:
    """The keys that the case gives, with the file's whole path."""
    siting = case.site
    rows = {key: case.entries[key].typed for key in SELECTION_KEYS if key in case.entries}
    if siting.source:
        rows = {PROFILE: case.written_path(siting.source)} | rows
    return rows


def site_details(case: Case) -> dict[str, Any]:
    """The profile and both intakes, for the report."""
    siting = case.site
    if (water := siting.water) is None:
        return {}
    depth = water.mean.depth
    if len(depth) > _DRAWN_LEVELS:
        depth = np.geomspace(depth[0] + 100, depth[-1] + 100, _DRAWN_LEVELS) - 100
    columns = {
        "depth": depth,
        "temperature": np.interp(depth, water.mean.depth, water.mean.temperature),
    }
    if len(water.profiles) > 1:
        every = [np.interp(depth, each.depth, each.temperature) for each in water.profiles]
        columns |= {"least": np.min(every, axis=0), "most": np.max(every, axis=0)}
    profile = {name: values.round(3).tolist() for name, values in columns.items()} | {
        "source": Path(water.survey.source).name,
        "warm": {"depth": water.warm_depth, "temperature": water.warm_temperature},
        "cold": {"depth": water.cold_depth, "temperature": water.cold_temperature},
    }
    return {"profile": profile} | (
        {"depth_search": siting.depth_search} if siting.depth_search else {}
    )


def case_series(
    case: Case, source: Path | str | None = None, depth: float | None = None
) -> "Series":
    """A series at the case's position and dates, from `source` or else from its own profile.

    The cold intake is at `depth`, or else at the case's.
    """
    from otec_mdao.ocean.formats import series_rows
    from otec_mdao.ocean.series import check_length, read_series

    siting = case.site
    if (source := source or siting.source) is None:
        raise InputError(f"the case has no {PROFILE} to take a series from.")
    selection = siting.selection
    if siting.source not in (None, source):
        selection = replace(selection, station=None, columns=())
    if selection.start is None and selection.end is None:
        check_length(source, series_rows(source))
    return read_series(source, case.values[WARM_DEPTH], depth or case.values[COLD_DEPTH], selection)


def is_site_far_from(entry: Entry, position: tuple[float, float]) -> bool:
    """Whether an entry names a built-in site that cannot stand for a position."""
    from otec_mdao.ocean.builtin import builtin_sites
    from otec_mdao.ocean.geodesy import distance
    from otec_mdao.ocean.selection import STATION_REACH

    source = read_source(entry)
    site = builtin_sites().get(source) if isinstance(source, str) else None
    return site is not None and bool(distance(position, *site["cell"]) > STATION_REACH)
