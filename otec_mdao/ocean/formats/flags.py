"""Quality flags: which fields hold them, and which of each scheme's values mark usable data."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from otec_mdao.ocean.formats.fields import Field, Meanings, role_of

WOCE = frozenset("26")
ARGO = frozenset("12")
ODV = frozenset(["", *"01"])
SEADATANET = frozenset(["", *"012"])
WOD = frozenset(["", "0"])
PMEL = frozenset(["", *"123"])
"""The tropical moored arrays: highest, default and adjusted quality."""
UNSTATED = SEADATANET | {"good", "ok", "pass", "passed"}
"""Every common scheme marks bad data with 3 or more."""
BY_NAME = {
    "odv": ODV,
    "argo": ARGO,
    "qartod": frozenset(["", *"03"]),
    "woce": WOCE,
    "wocectd": WOCE,
    "wocebottle": WOCE,
    "wocesample": WOCE,
    "wod": WOD,
    "wodstation": WOD,
    "smhi": frozenset([""]),
    "pangaea": frozenset(["", "*"]),
    "bodc": frozenset([""]),
}
"""The schemes that ODV names, as tabled in IODE's OceanTeacher. Its others are as SeaDataNet's.

Its QARTOD is the first one, with 1 bad and 3 good, and not the reverse that IOOS now uses.
"""

OF_THE_ROW = ("flag", "qc", "qf", "quality", "qc_flag", "quality_flag")
"""Columns whose flags are of all that was measured in a row."""

_ENDINGS = (
    "flag_w",
    "qc",
    "flag",
    "flags",
    "qf",
    "qv",
    "quality",
    "quality_control",
    "qc_flag",
    "quality_flag",
    "qc_agg",
    "seadatanet_qc",
    "wodflag",
)
_OF_QUALITY = re.compile(r"(?:^|_)(?:qc|qf|flags?|quality|qartod)(?:_|$)")
# Several tests' results as the digits of one number, and flags in an originator's own scheme.
_NOT_QUALITY = re.compile(r"(?:_tests|origflag|profileflag)$")
_GOOD = re.compile(
    r"good|accept|pass|unknown$|no_(qc|quality|flag|problem|change)|(?<![a-z])(ok|valid|correct)$|"
    r"not_(evaluated|assessed|checked)|unchecked"
)
_BAD = re.compile(
    r"bad|not_(good|valid|ok|correct)|unaccept|fail|suspect|reject|invalid|questionable|doubtful|"
    r"spike|out_?of_range|range_out"
)
_ESTIMATED = re.compile(r"nominal|interpolat|changed|estimat")


def meanings_of(values: Sequence[str], masks: Sequence[int], text: str) -> Meanings | None:
    """What CF's `flag_values` or `flag_masks`, with `flag_meanings`, say of quality, if anything."""
    words = text.lower().split()
    is_bad = [bool(_BAD.search(word)) and not word.startswith("no_") for word in words]
    is_good = [
        bool(_GOOD.search(word)) and not bad for word, bad in zip(words, is_bad, strict=True)
    ]
    if any(is_bad) and not any(is_good):
        is_good = [not each for each in is_bad]  # as in `no_spike spike`
    if masks and len(masks) == len(words):
        states = values if len(values) == len(masks) else masks
        bits = zip(masks, map(int, states), is_bad, strict=True)
        bad_bits = tuple((mask, state) for mask, state, bad in bits if bad)
        return Meanings(bad_bits=bad_bits) if bad_bits else None
    if len(values) != len(words) or not any(is_good):
        return None
    good = frozenset(["", *(value for value, ok in zip(values, is_good, strict=True) if ok)])
    estimated = (
        value for value, word in zip(values, words, strict=True) if _ESTIMATED.search(word)
    )
    return Meanings(good, frozenset(estimated), words=dict(zip(values, words, strict=True)))


def flag_fields(fields: Mapping[str, Field], owner: Field) -> list[Field]:
    """The fields that hold this one's flags: those that it names, and those named after it."""
    linked = [name for name in owner.ancillary if name in fields and _is_quality_flag(fields[name])]
    named = [key for end in _ENDINGS if (key := f"{owner.name}_{end}") in fields]
    if not linked + named and (role := role_of(owner.name)):
        # People shorten the name, or put it last: `Temp QC` or `flag_temperature`.
        stems = ((name, _stem(name)) for name in fields)
        named = [
            name
            for name, stem in stems
            if stem == owner.name != name or (stem not in fields and role_of(stem) == role)
        ]
    # In PMEL's files, the flags of T_20 are QT_5020.
    if epic := re.fullmatch(r"([a-z]+)_(\d\d)", owner.name):
        named += [key for key in (f"q{epic[1]}_50{epic[2]}",) if key in fields]
    return [fields[name] for name in dict.fromkeys(linked + named[:1])]


def unowned(fields: list[Field]) -> list[Field]:
    """The columns of a table that are named as flags, but not as those of anything in it."""
    counts = Counter(each.name for each in fields)
    others = {each.name for each in fields if each.name == _stem(each.name) and len(each.name) > 1}
    others |= {"position", "time", "juld", "date"}
    return [
        each
        for each in fields
        if (stem := _stem(each.name)) != each.name
        and (each.name not in OF_THE_ROW or counts[each.name] > 1)
        and not role_of(stem)
        and (not stem or not any(stem in name or name in stem for name in others))
    ]


def _stem(name: str) -> str:
    """A name without its words for flags."""
    return "_".join(word for word in name.split("_") if not _OF_QUALITY.search(word))


def rejected(
    flags: Field | None, scheme: frozenset[str], estimates: bool = False
) -> np.ndarray | np.bool_:
    """True where the flags are not good ones. `scheme` serves if the field states none.

    With `estimates`, a value that the field calls nominal or interpolated will do.
    """
    if flags is None:
        return np.False_
    meanings = flags.meanings or Meanings(_scheme_by_name(flags) or scheme)
    if meanings.bad_bits:
        bits = np.clip(np.nan_to_num(flags.numbers()), -(2**62), 2**62).astype(np.int64)
        return np.any([bits & mask == state for mask, state in meanings.bad_bits], axis=0)
    good = meanings.good | meanings.estimated if estimates else meanings.good
    typed = flags.numbers() if flags.is_numeric else flags.text()
    distinct, which = np.unique(typed, return_inverse=True)
    is_bad = np.array([plain_flag(str(each)) not in good for each in distinct.tolist()], bool)
    return is_bad[which].reshape(typed.shape)


def plain_flag(flag: str) -> str:
    """A flag without what a spreadsheet adds to it: `2` for `2.0`."""
    try:
        return f"{float(flag.replace(',', '.')):g}".replace("nan", "")
    except ValueError:
        return flag.strip().lower()


def _is_quality_flag(field: Field) -> bool:
    """Whether an ancillary variable says how good the data is, and not its error or its source."""
    if _NOT_QUALITY.search(field.name):
        return False
    if _OF_QUALITY.search(field.name) or field.standard_name.endswith("quality_flag"):
        return True
    stated = field.meanings
    return stated is not None and (not stated.words or any(map(_BAD.search, stated.words.values())))


def _scheme_by_name(flags: Field) -> frozenset[str] | None:
    if flags.name.endswith("_flag_w") or "woce" in flags.units.lower():
        return WOCE
    if re.fullmatch(r"q[a-z]+_50\d\d", flags.name):
        return PMEL
    return WOD if flags.name.endswith("wodflag") else None
