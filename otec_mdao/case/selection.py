"""The case keys that choose from an ocean file: a position, a station, a span of time."""

import math
import os
import re
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao.case.entries import Entry
from otec_mdao.core.errors import InputError, shorten, suggest
from otec_mdao.ocean.geodesy import is_known
from otec_mdao.tables.dates import read_dates
from otec_mdao.tables.degrees import parse_degrees

SELECTION_KEYS = {
    "site.latitude": "With site.longitude, picks the file's nearest station or wet cell",
    "site.longitude": "Degrees east, from -180 or from 0",
    "site.station": "Picks a station, or a float's cycle, by its name",
    "site.start": "The first date to use",
    "site.end": "The last date to use",
    "site.columns": "A table's headings in order, with their units, where the file lacks them",
}


def read_picks(entries: dict[str, Entry]) -> dict[str, Any]:
    """Take the keys that choose from an ocean file out of `entries`, as a `Selection`'s fields."""
    popped = (entries.pop(key, None) for key in SELECTION_KEYS)
    given = {
        each.key.removeprefix("site."): each for each in popped if each and each.typed is not None
    }
    picks: dict[str, Any] = {}
    if placed := [given[name] for name in ("latitude", "longitude") if name in given]:
        if len(placed) == 1:
            raise placed[0].error("a position needs both site.latitude and site.longitude")
        north, east = (each.text() for each in placed)
        if math.isnan(parse_degrees(north, "NS")) and is_known(
            (parse_degrees(east, "NS"), parse_degrees(north, "EW"))
        ):
            raise placed[0].error(
                f"'{shorten(north)}' is not in degrees from -90 to 90; latitude and longitude look swapped"
            )
        picks["position"] = _degrees(placed[0], "NS"), _degrees(placed[1], "EW")
    if "station" in given:
        picks["station"] = given["station"].text()
    if "columns" in given:
        picks["columns"] = _columns(given["columns"])
    picks |= {
        name: read_date(given[name], name == "end") for name in ("start", "end") if name in given
    }
    if {"start", "end"} <= picks.keys() and picks["start"] > picks["end"]:
        raise given["start"].error("is after site.end")
    return picks


def _columns(entry: Entry) -> tuple[str, ...]:
    typed = (
        entry.typed
        if isinstance(entry.typed, tuple)
        else re.split(r"[,;](?![^\[(]*[\])])", entry.text()[:20_000])
    )
    names = tuple("-" if each is None else str(each).strip() for each in typed)
    if len(names) < 2 or not all(names):
        raise entry.error("must name each column in order, as in: depth [m], temperature [degC], -")
    return names


def _degrees(entry: Entry, hemispheres: str) -> float:
    if math.isnan(value := parse_degrees(entry.text(), hemispheres)):
        allowed = (
            "-90 to 90, as in -17.5 or 17.5 S"
            if hemispheres == "NS"
            else "-180 to 360, as in -156.1 or 156.1 W"
        )
        raise entry.error(f"'{shorten(entry.typed)}' is not in degrees; allowed: {allowed}")
    return value


def read_date(entry: Entry, is_end: bool) -> np.datetime64:
    """The first second of the year, month, day or minute typed; for an end, its last."""
    typed = entry.text()
    is_year = bool(re.fullmatch(r"\d{4}", typed))
    try:
        times, faults = read_dates([f"{typed}-01" if is_year else typed])
    except InputError:
        raise entry.error(
            f"{shorten(typed)} is ambiguous: its day or its month could be first. Write it as 2024-03-31"
        ) from None
    if faults:
        raise entry.error(faults[0])
    if not is_end:
        return times[0]
    # The parts typed, of year, month, day, hour and minute, say how long the last one lasts.
    parts = 3 if re.fullmatch(r"\d{8}", typed) else len(re.findall(r"\d+|[A-Za-z]{3,}", typed))
    unit = {1: "Y" if is_year else "M", 2: "M", 3: "D", 4: "h", 5: "m"}.get(parts, "s")
    return (times[0].astype(f"datetime64[{unit}]") + 1).astype("datetime64[s]") - 1


def read_source(entry: Entry) -> Path | str:
    """The file that an entry names, or else the built-in site or the atlas."""
    from otec_mdao.ocean import atlas
    from otec_mdao.ocean.builtin import builtin_sites, site_name

    path, typed = entry.path(), entry.text()
    if not os.path.isfile(path):
        if atlas.is_atlas(typed):
            return atlas.NAME
        if site_name(typed):
            return site_name(typed)
        if re.fullmatch(r"[\w -]*", typed):
            hint = suggest(typed, [*builtin_sites(), atlas.NAME])
            raise entry.error(f"no file or built-in site is called '{shorten(typed)}'. {hint}")
        if not os.path.exists(path):
            raise entry.error(f"{shorten(path, 300)} does not exist")
    return path
