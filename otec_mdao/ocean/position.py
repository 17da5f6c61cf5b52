"""Positions on the Earth, as people and instruments write them."""

import math
import re
from collections.abc import Iterable

from otec_mdao.core.caller import caller
from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean.geodesy import UNKNOWN, Position, is_known, wrap
from otec_mdao.tables.degrees import counts_south_or_west, parse_degrees

ORDER = "Latitude comes first; south and west are negative."

_LABELLED = re.compile(
    r"(?i)(lat|lon)(?:itude|gitude|g)?(?![a-z])((?:[^:=,;\t\d+-]{0,20}?[:=,;\t])?)(.*)"
)
_NOT_THE_CAST = re.compile(
    r"(?i)(?<![a-z])(default|m(in|ax)(imum)?|\w+most|bounds?|error)(?![a-z])"
)
_OTHER_WORD = re.compile(
    r"(?i)(?<![a-z])(?!(?:[nsew]|north|south|east|west|deg(?:rees?)?|min(?:utes?)?|sec(?:onds?)?)"
    r"(?![a-z]))[a-z]+|[(\[]"
)
# Hemispheres in other languages: O is west in French and Spanish, and east in German.
_FOREIGN_HEMISPHERE = re.compile(r"(?i)[a-z]|ouest|oeste|ovest|ost|s[uü][dlr]")


def parse_position(text: str) -> Position:
    """A position typed as `LAT,LON`."""
    halves = re.split(r"[;/]", text) if re.search(r"[;/]", text) else text.split(",")
    halves = halves if len(halves) > 1 else text.split()
    if len(halves) == 2:
        position = parse_degrees(halves[0], "NS"), parse_degrees(halves[1], "EW")
        if is_known(position):
            return position
        if is_known((parse_degrees(halves[1], "NS"), parse_degrees(halves[0], "EW"))):
            raise InputError(
                f"'{shorten(text)}' is not a position: latitude and longitude look swapped. "
                f"The latitude comes first, as in {halves[1].strip()},{halves[0].strip()}."
            )
    raise InputError(
        f"'{shorten(text)}' is not a position. Give the latitude (-90 to 90) and then the "
        "longitude, in degrees north and east, as in 19.7,-156.1 or 19.7N,156.1W."
    )


def header_position(lines: Iterable[str]) -> Position:
    """The position that a file's header gives, labelled or as bare degrees and minutes.

    It is unknown unless both halves are read whole. 0, 0 is what a receiver with no fix writes.
    """
    labelled: dict[str, float] = {}
    bare: dict[str, float] = {}
    for line in lines:
        for piece in _halves(line[:200]):
            match = _LABELLED.match(piece)
            word_before = "".join(line[:200].partition(piece)[0].split()[-1:])
            if match and not _NOT_THE_CAST.search(f"{word_before} {match[2]}"):
                name = match[1].lower()
                value = _typed_degrees(match[3], match[2], "NS" if name == "lat" else "EW")
                if math.isfinite(value):
                    labelled.setdefault(name, value)
        if match := re.fullmatch(r"[*# ]*(\d+ +\d+\.\d+ *([NSEW]))\s*", line[:200]):
            name, hemispheres = ("lat", "NS") if match[2] in "NS" else ("lon", "EW")
            bare.setdefault(name, parse_degrees(match[1], hemispheres))
    found = bare | labelled
    position = found.get("lat", math.nan), found.get("lon", math.nan)
    return position if is_known(position) and any(position) else UNKNOWN


def _halves(line: str) -> list[str]:
    return re.split(r"(?i)(?=\b(?:lat|lon)(?:itude|gitude|g)?(?![a-z]))", line)[1:]


def _typed_degrees(text: str, label: str, hemispheres: str) -> float:
    """All that follows a label up to the next word, as degrees; NaN if any of it is left over."""
    if word := _OTHER_WORD.search(text):
        if _FOREIGN_HEMISPHERE.fullmatch(word[0]) or re.match(
            r"(?i)\([nsew]", text[word.start() :]
        ):
            return math.nan
        text = text[: word.start()]
    text = re.sub(r"(?i),(?= *[nsew])", " ", text.strip(' \t,;:="*#/'))
    if text.count(",") > 1 or "." in text or ", " in text:
        text = text.replace(",", " ")
    value, units = parse_degrees(text, hemispheres), label.strip(' \t,;:=()[]"')
    if re.search(r"(?i)(?<![a-z])([nsew]|north|south|east|west)(?![a-z])", text):
        return value
    if counts_south_or_west(units):
        return -abs(value)
    # Degrees and minutes go with a hemisphere, and one that was left out cannot be guessed.
    has_minutes = len(re.findall(r"\d+(?:[.,]\d+)?", text)) > 1
    is_signed = text.startswith(("-", "+", "−")) or re.search(r"(?i)\b([ne]|north|east)$", units)
    return math.nan if has_minutes and not is_signed else value


def write_position(position: Position) -> str:
    """A position as `--at` takes it."""
    return f"{round(position[0], 3):g},{round(float(wrap(position[1])), 3):g}"


def how_to_place() -> str:
    """The ways to give a position, for an error's advice."""
    typed = "--at LAT,LON" if caller.get().is_terminal else "at=(LAT, LON)"
    return f"{typed} or the keys site.latitude and site.longitude"
