"""Argo's data modes, in netCDF or in an ERDDAP extract."""

from dataclasses import replace

import numpy as np

from otec_mdao.ocean.formats import flags
from otec_mdao.ocean.formats.casts import CASTS, CRUISES
from otec_mdao.ocean.formats.fields import Field
from otec_mdao.ocean.formats.separation import group_rows
from otec_mdao.ocean.samples import Log


def by_data_mode(source: str, fields: dict[str, Field], log: Log) -> dict[str, Field]:
    """Adjusted values in modes A and D, and raw ones in mode R, under the raw names."""
    if "data_mode" in fields:
        adjusted = np.isin(np.char.upper(np.char.strip(fields["data_mode"].text())), ("A", "D"))
    elif "temp_adjusted" in fields:
        keys = [fields[name].text() for name in (*CRUISES, *CASTS) if name in fields]
        present = ~np.isnan(fields["temp_adjusted"].numbers()) | _is_bad(fields, "temp")
        group = group_rows(keys, len(present))
        adjusted = np.bincount(group, present)[group] > 0
    else:
        return fields
    if adjusted.any() and "temp_adjusted" not in fields:
        log.warnings.append(
            f"{source} lacks the adjusted variables of its modes A and D: raw ones are used."
        )
    elif adjusted.any():
        log.used.append("adjusted values in data modes A and D, and raw ones in mode R")

    def merge(raw: Field | None, better: Field, name: str) -> Field:
        first = raw or better

        def numbers() -> np.ndarray:
            # Rejected values are withheld. The raw ones, which that flag rejects, show where.
            values = better.numbers()
            is_withheld = np.isnan(values) & _is_bad(fields, name)
            return np.where(adjusted & ~is_withheld, values, first.numbers())

        return replace(
            first,
            name=name,
            numbers=numbers,
            text=lambda: np.where(adjusted, better.text(), first.text()),
            is_numeric=first.is_numeric and better.is_numeric,
        )

    merged = dict(fields)
    for stem in ("pres", "temp", "psal"):
        for end in ("", "_qc"):
            if better := fields.get(f"{stem}_adjusted{end}"):
                merged[stem + end] = merge(fields.get(stem + end), better, stem + end)
    return merged


def _is_bad(fields: dict[str, Field], stem: str) -> np.ndarray | np.bool_:
    """Where the adjusted value's flag is 3 or 4. In real-time mode it is blank."""
    marks = fields.get(f"{stem}_adjusted_qc")
    return flags.rejected(marks and replace(marks, meanings=None), frozenset(["", *"0125689"]))
