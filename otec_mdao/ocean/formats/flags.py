"""Quality flags: which of each scheme's values mark data that may be used."""

import re
from collections.abc import Mapping

import numpy as np

from otec_mdao.ocean.formats.fields import Field

WOCE = frozenset("26")
ARGO = frozenset("12")
ODV = frozenset(["", *"01"])
SEADATANET = frozenset(["", *"012"])
UNSTATED = SEADATANET | {"good", "ok", "pass", "passed"}
"""Every common scheme marks bad data with 3 or more."""
BY_NAME = {
    "odv": ODV,
    "argo": ARGO,
    "qartod": ARGO,
    "woce": WOCE,
    "wocectd": WOCE,
    "wocebottle": WOCE,
    "wocesample": WOCE,
    "wod": frozenset(["", "0"]),
    "wodstation": frozenset(["", "0"]),
    "smhi": frozenset([""]),
    "pangaea": frozenset(["", "*"]),
}
"""The schemes that ODV names. Its others number good data as SeaDataNet does."""

_ENDINGS = (
    "flag_w",
    "qc",
    "flag",
    "flags",
    "qf",
    "qv",
    "quality",
    "qc_flag",
    "quality_flag",
    "qc_agg",
    "wodflag",
)


def good_by_meaning(values: list[str], meanings: str) -> frozenset[str] | None:
    """The good flags of a CF variable with `flag_values` and `flag_meanings`."""
    words = meanings.lower().split()
    good = frozenset(
        value
        for value, word in zip(values, words, strict=False)
        if re.search(r"good|accept|pass|no_qc|not_evaluated|no_quality|no_flag|no_problem", word)
        and not re.search(r"bad|not_good|unaccept", word)
    )
    return good | {""} if good and len(values) == len(words) else None


def flag_field(fields: Mapping[str, Field], name: str) -> Field | None:
    """The field that holds the flags of the one called `name`."""
    return next((fields[key] for end in _ENDINGS if (key := f"{name}_{end}") in fields), None)


def rejected(flags: Field | None, scheme: frozenset[str]) -> np.ndarray | np.bool_:
    """True where the flags are not good ones. `scheme` serves if the field states none."""
    if flags is None:
        return np.False_
    good = flags.good_flags or (WOCE if flags.name.endswith("_flag_w") else scheme)
    distinct, which = np.unique(flags.text(), return_inverse=True)
    return np.array([_plain(each) not in good for each in distinct.tolist()], bool)[which]


def _plain(flag: str) -> str:
    """A flag without what a spreadsheet adds to it: `2` for `2.0`."""
    try:
        return f"{float(flag.replace(',', '.')):g}".replace("nan", "")
    except ValueError:
        return flag.strip().lower()
