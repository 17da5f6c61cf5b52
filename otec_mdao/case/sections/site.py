"""`site.profile` and the keys that choose from it: the plant's water, read from an ocean file."""

import math
import os
import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.case.values import read_quantity
from otec_mdao.components.site import Site
from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.errors import InputError, NoPlantError, shorten, suggest
from otec_mdao.core.table_dates import read_dates
from otec_mdao.core.units import write_quantity
from otec_mdao.ocean.position import parse_degrees

if TYPE_CHECKING:
    from otec_mdao.ocean.selection import Selection
    from otec_mdao.ocean.series import Series
    from otec_mdao.ocean.water import Water

PROFILE, WARM_DEPTH, COLD_DEPTH = "site.profile", "site.warm_depth", "site.cold_depth"
WARM, COLD, HEAD = "site.warm_temperature", "site.cold_temperature", "cold_pipe.density_head"
KEYS = {
    PROFILE: "An ocean file or a built-in site, in place of the two temperatures",
    "site.latitude": "With site.longitude, picks the file's nearest station or wet cell",
    "site.longitude": "Degrees east, from -180 or from 0",
    "site.station": "Picks a station, or a float's cycle, by its name",
    "site.start": "The first date to use",
    "site.end": "The last date to use",
}
_VARY = "optimize.vary"
_THERMOCLINE = ("cold_pipe.thermocline", "cold_pipe.thermocline_depth")
_DRAWN_LEVELS = 400


@dataclass
class Siting:
    """Where a case's water comes from. It is `case.settings["site"]`."""

    picks: dict[str, Any]
    """The fields of a `Selection`."""
    source: Path | str | None = None
    water: "Water | None" = None
    depth_bounds: tuple[float, float] | None = None
    """Where the cold intake may be, if its depth is a design variable."""
    depth_search: dict[str, Any] | None = None
    """What the search for that depth found, once it has run."""

    @property
    def selection(self) -> "Selection":
        """What to take from an ocean file."""
        from otec_mdao.ocean.selection import Selection

        return Selection(**self.picks)


def override(entries: dict[str, Entry], overrides: dict[str, Entry]) -> None:
    """A profile replaces the two temperatures, and a temperature replaces the profile."""
    if PROFILE in overrides and overrides[PROFILE].typed is not None:
        for key in (WARM, COLD, HEAD, "site.station", *_THERMOCLINE):
            entries.pop(key, None)
    elif PROFILE in entries and overrides.keys() & {WARM, COLD}:
        entries[PROFILE] = replace(entries[PROFILE], typed=None)
        entries.pop(f"{_VARY}.{COLD_DEPTH}", None)


def before_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Read the profile at the two depths."""
    siting = case.settings["site"] = Siting(read_picks(entries))
    entry = entries.pop(PROFILE, None)
    if entry is None or entry.typed is None:
        if entry and len(missing := {WARM, COLD} - entries.keys()) == 1:
            case.warnings.append(
                f"A temperature replaces {PROFILE}, so {missing.pop()} has its default. Set both."
            )
        _bound_depth(entries, None)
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
            f"No plant here: {water.survey.source} has {warm:.2f} degC at the warm intake and "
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
    _bound_depth(entries, water)


def after_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Take the cold intake's depth out of the search: `studies.depth` finds it first.

    This runs after the `optimize` section, by the order of their names.
    """
    siting, search = case.settings["site"], case.settings["optimize"]
    if siting.water is None:
        return
    search.bounds.pop(COLD_DEPTH, None)
    bounds = search.wanted_bounds.pop(COLD_DEPTH, None)
    varies_all = not any(
        f"{key}.".startswith(f"{_VARY}.") and (key != _VARY or each.typed)
        for key, each in case.entries.items()
    )
    # Where pipes cost nothing, or their length is given, deeper is nearly always better.
    is_costed = "cost.lcoe" in case.layout.outputs and "cold_pipe.length" in case.layout.outputs
    if varies_all and is_costed and HEAD in case.derived:
        if COLD_DEPTH in case.entries and case.entries[COLD_DEPTH].overrides:
            search.held.append(COLD_DEPTH)
        else:
            bounds = _default_bounds(siting.water)
    if bounds:
        profile = siting.water.mean
        low = max(bounds[0], math.ceil(siting.water.warm_depth + 1))
        high = min(bounds[1], math.floor(profile.depth[-1]))
        if low > high and not varies_all:
            raise InputError(
                f"{_VARY}: {COLD_DEPTH} must lie between the warm intake and the end of the profile, "
                f"from {low:g} to {profile.depth[-1]:.0f} m."
                if bounds[1] < low
                else f"{_VARY}: {COLD_DEPTH} starts below the profile, which ends at {high:g} m."
            )
        siting.depth_bounds = (low, high) if low <= high else None


def write(case: Case) -> dict[str, object]:
    """The keys that the case gives, with the file's whole path."""
    siting, search = case.settings["site"], case.settings["optimize"]
    rows = {key: case.entries[key].typed for key in KEYS if key in case.entries and key != PROFILE}
    if siting.source:
        rows = {PROFILE: str(siting.source)} | rows
    if siting.depth_bounds and (search.typed_bounds or search.held):
        depth = case.layout.inputs[COLD_DEPTH]
        rows[f"{_VARY}.{COLD_DEPTH}"] = [
            write_quantity(end, depth, 15) for end in siting.depth_bounds
        ]
    return rows


def details(case: Case) -> dict[str, Any]:
    """The profile and both intakes, for the report."""
    siting = case.settings["site"]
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


def case_series(case: Case, source: Path | str | None = None) -> "Series":
    """A series at the case's depths, position and dates: from `source`, or from its own profile."""
    from otec_mdao.ocean.series import read_series

    siting = case.settings["site"]
    if (source := source or siting.source) is None:
        raise InputError(f"the case has no {PROFILE} to take a series from.")
    selection = siting.selection
    if siting.source not in (None, source):
        selection = replace(selection, station=None)
    return read_series(source, case.values[WARM_DEPTH], case.values[COLD_DEPTH], selection)


def read_source(entry: Entry) -> Path | str:
    """The file that an entry names, or else the built-in site."""
    from otec_mdao.ocean.builtin import builtin_sites, site_name

    path, typed = entry.path(), entry.text()
    if not os.path.isfile(path):
        if site_name(typed):
            return site_name(typed)
        if re.fullmatch(r"[\w -]*", typed):
            hint = suggest(typed, builtin_sites())
            raise entry.error(f"no file or built-in site is called '{shorten(typed)}'. {hint}")
        if not os.path.exists(path):
            raise entry.error(f"{shorten(path, 300)} does not exist")
    return path


def read_depths(entries: dict[str, Entry]) -> tuple[float, float]:
    """The two intakes' depths. Their entries stay where they are."""
    inputs = Site().data_sheet().inputs
    warm, cold = (
        read_quantity(entries[key], variable) if key in entries else variable.default
        for key, variable in (
            (WARM_DEPTH, inputs["warm_depth"]),
            (COLD_DEPTH, inputs["cold_depth"]),
        )
    )
    if cold <= warm:
        raise (entries.get(COLD_DEPTH) or entries[WARM_DEPTH]).error(
            f"the cold intake ({cold:g} m) must be below the warm one ({warm:g} m). Are they swapped?"
        )
    return warm, cold


def read_picks(entries: dict[str, Entry]) -> dict[str, Any]:
    """Take the keys that choose from an ocean file out of `entries`, as a `Selection`'s fields."""
    popped = (entries.pop(key, None) for key in KEYS if key != PROFILE)
    given = {
        each.key.removeprefix("site."): each for each in popped if each and each.typed is not None
    }
    picks: dict[str, Any] = {}
    if placed := [given[name] for name in ("latitude", "longitude") if name in given]:
        if len(placed) == 1:
            raise placed[0].error("a position needs both site.latitude and site.longitude")
        picks["position"] = _degrees(placed[0], "NS"), _degrees(placed[1], "EW")
    if "station" in given:
        picks["station"] = given["station"].text()
    picks |= {name: _date(given[name], name == "end") for name in ("start", "end") if name in given}
    if {"start", "end"} <= picks.keys() and picks["start"] > picks["end"]:
        raise given["start"].error("is after site.end")
    return picks


def _degrees(entry: Entry, hemispheres: str) -> float:
    if math.isnan(value := parse_degrees(entry.text(), hemispheres)):
        allowed = (
            "-90 to 90, as in -17.5 or 17.5 S"
            if hemispheres == "NS"
            else "-180 to 360, as in -156.1 or 156.1 W"
        )
        raise entry.error(f"'{shorten(entry.typed)}' is not in degrees; allowed: {allowed}")
    return value


def _date(entry: Entry, is_end: bool) -> np.datetime64:
    """The first second of the year, month, day or minute typed; for an end, its last."""
    typed = entry.text()
    numbers = re.findall(r"\d+", typed)
    is_year = bool(re.fullmatch(r"\d{4}", typed))
    try:
        times, faults = read_dates([f"{typed}-01" if is_year else typed])
    except InputError as error:
        raise entry.error(f"{str(error).partition('. ')[0]}. Write it as 2024-03-31") from None
    if faults:
        raise entry.error(faults[0])
    parts = (
        len(numbers)
        + bool(re.search(r"[A-Za-z]{3}", typed))
        + 2 * (len(numbers) == 1 and len(typed) == 8 and typed.isdigit())
    )
    unit = {1: "Y" if is_year else "M", 2: "M", 3: "D", 4: "h", 5: "m"}.get(parts, "s")
    return (
        (times[0].astype(f"datetime64[{unit}]") + 1).astype("datetime64[s]") - 1
        if is_end
        else times[0]
    )


def _default_bounds(water: "Water") -> tuple[float, float]:
    from otec_mdao.ocean.smoothing import SEARCH_DEPTHS

    return min(SEARCH_DEPTHS[0], water.cold_depth), max(SEARCH_DEPTHS[1], water.cold_depth)


def _bound_depth(entries: dict[str, Entry], water: "Water | None") -> None:
    """Give the cold intake's depth its default bounds, where `optimize.vary` names it without any."""
    if (listed := entries.get(_VARY)) and listed.typed:
        del entries[_VARY]
        for name in [listed.typed] if isinstance(listed.typed, str) else listed.typed:
            key = f"{_VARY}.{str(name).lower()}"
            entries.setdefault(key, replace(listed, key=key, typed=None))
    if water and (entry := entries.get(f"{_VARY}.{WARM_DEPTH}")):
        raise entry.error("the warm intake's depth cannot vary; `otec sweep` compares depths")
    if entry := entries.get(f"{_VARY}.{COLD_DEPTH}"):
        if water is None:
            raise entry.error(
                f"the intake's depth can vary only with a {PROFILE}, which says how cold each depth is"
            )
        if entry.typed is None:
            entries[entry.key] = replace(
                entry, typed=tuple(f"{end!r} m" for end in _default_bounds(water))
            )
