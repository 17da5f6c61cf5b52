"""Positions on the Earth, as people and instruments write them."""

import math
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from otec_mdao.core.errors import InputError, shorten

Position = tuple[float, float]
"""Degrees north and east."""
UNKNOWN: Position = (math.nan, math.nan)

_EARTH_RADIUS = 6.371e6
_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
_DEGREES = re.compile(
    rf"([NSEW])? ?([+-])?({_NUMBER})(?:[ :]({_NUMBER}))?(?:[ :]({_NUMBER}))? ?([NSEW])?"
)
_LABELLED = re.compile(
    r"(?i)\b(lat|lon)(?:itude|gitude|g)?\b[^:=,;\t\d+-]{0,20}[:=,;\t ]+([^;\t=:]+)"
)


def parse_degrees(text: str, hemispheres: str) -> float:
    """A latitude (`NS`) or a longitude (`EW`): `-17.5`, `17.5 S` or `17° 30' S`; else NaN."""
    plain = text[:60].upper().replace("−", "-")
    plain = re.sub(r"(?<![A-Z])(N)ORTH|(S)OUTH|(E)AST|(W)EST", lambda word: word[0][0], plain)
    match = _DEGREES.fullmatch(" ".join(re.sub(r"DEG(REES?)?_?|[°º˚'′’\"″]", " ", plain).split()))
    if not match:
        return math.nan
    letter = (match[1] or "") + (match[6] or "")
    parts = [float(each.replace(",", ".")) for each in match.group(3, 4, 5) if each]
    size = sum(part / 60**place for place, part in enumerate(parts))
    if (
        letter not in ("", *hemispheres)
        or (letter and match[2] == "-")
        or any(part >= 60 for part in parts[1:])
        or size > (90 if hemispheres == "NS" else 360)
    ):
        return math.nan
    return -size if match[2] == "-" or letter == hemispheres[1] else size


def parse_position(text: str) -> Position:
    """A position typed as `LAT,LON`."""
    halves = re.split(r"[;/]", text) if re.search(r"[;/]", text) else text.split(",")
    halves = halves if len(halves) > 1 else text.split()
    if len(halves) == 2:
        position = parse_degrees(halves[0], "NS"), parse_degrees(halves[1], "EW")
        if is_known(position):
            return position
    raise InputError(
        f"'{shorten(text)}' is not a position. Give the latitude (-90 to 90) and then the "
        "longitude, in degrees north and east, as in 19.7,-156.1 or 19.7N,156.1W."
    )


def header_position(lines: Iterable[str]) -> Position:
    """The position that a file's header gives, labelled or as bare degrees and minutes."""
    labelled: dict[str, float] = {}
    bare: dict[str, float] = {}
    for line in lines:
        for piece in re.split(r"(?i)(?=\blon)", line[:200]):
            if match := _LABELLED.search(piece):
                name = match[1].lower()
                value = parse_degrees(match[2].strip(' ,"'), "NS" if name == "lat" else "EW")
                if math.isfinite(value):
                    labelled.setdefault(name, value)
        if match := re.fullmatch(r"[*# ]*(\d+ +\d+\.\d+ *([NSEW]))\s*", line[:200]):
            name, hemispheres = ("lat", "NS") if match[2] in "NS" else ("lon", "EW")
            bare.setdefault(name, parse_degrees(match[1], hemispheres))
    found = bare | labelled
    return found.get("lat", math.nan), found.get("lon", math.nan)


def is_known(position: Position) -> bool:
    """Whether both numbers are there."""
    return math.isfinite(position[0]) and math.isfinite(position[1])


def wrap(longitude: Any) -> Any:
    """A longitude from -180 to 180."""
    return np.where(
        (longitude >= -180) & (longitude < 180), longitude, (longitude + 180) % 360 - 180
    )


def distance(position: Position, latitude: Any, longitude: Any) -> Any:
    """The great-circle distance [m] from a position to others."""
    here, there = np.radians(position[0]), np.radians(latitude)
    east = np.radians(longitude - position[1])
    haversine = (
        np.sin((there - here) / 2) ** 2 + np.cos(here) * np.cos(there) * np.sin(east / 2) ** 2
    )
    return 2 * _EARTH_RADIUS * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))


def centre(positions: Iterable[Position]) -> Position:
    """The mean of the known positions, on either side of the date line."""
    known = np.array([each for each in positions if is_known(each)])
    if not len(known):
        return UNKNOWN
    east = known[0, 1] + wrap(known[:, 1] - known[0, 1]).mean()
    return float(known[:, 0].mean()), float(wrap(east))


def write_position(position: Position) -> str:
    """A position as `--at` takes it."""
    return f"{round(position[0], 3):g},{round(float(wrap(position[1])), 3):g}"
