"""Latitudes and longitudes, as people and instruments write them."""

import math
import re

from otec_mdao.core.text import normalise

_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
_DEGREES = re.compile(
    rf"([NSEW])? ?([+-])?({_NUMBER})(?:[ :]({_NUMBER}))?(?:[ :]({_NUMBER}))? ?([NSEW])?"
)
_NEGATIVE_UNITS = re.compile(r"(?i)(?:°|º|deg(?:rees?)?\.?)?[ _]?(?:[sw]|south|west)")


def parse_degrees(text: str, hemispheres: str) -> float:
    """A latitude (`NS`) or a longitude (`EW`): `-17.5`, `17.5 S` or `17° 30' S`; else NaN."""
    plain = normalise(text, 60).upper()
    plain = re.sub(r"(?<![A-Z])(N)ORTH|(S)OUTH|(E)AST|(W)EST", lambda word: word[0][0], plain)
    plain = re.sub(r"DEG(REES?)?_?|MIN(UTES?)?|SEC(ONDS?)?|[°º˚'′’\"″;]|(?<=\d)-(?=\d)", " ", plain)
    match = _DEGREES.fullmatch(" ".join(plain.split()))
    if not match:
        return math.nan
    letter = (match[1] or "") + (match[6] or "")
    parts = [float(each.replace(",", ".")) for each in match.group(3, 4, 5) if each]
    size = sum(part / 60**place for place, part in enumerate(parts))
    if (
        letter not in ("", *hemispheres)
        or (letter and match[2] == "-")
        or any(part >= 60 for part in parts[1:])
        or any(part % 1 for part in parts[:-1])
        or size > largest_degrees(hemispheres)
    ):
        return math.nan
    return -size if match[2] == "-" or letter == hemispheres[1] else size


def largest_degrees(hemispheres: str) -> int:
    """The most that a latitude (`NS`) or a longitude (`EW`) can be."""
    return 90 if hemispheres == "NS" else 360


def counts_south_or_west(units: str) -> bool:
    """Whether units such as `degrees_west` make a positive number a negative coordinate."""
    return bool(_NEGATIVE_UNITS.fullmatch(units.strip()))
