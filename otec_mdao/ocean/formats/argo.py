"""Argo's data modes, in netCDF or in an ERDDAP extract."""

from dataclasses import replace

import numpy as np

from otec_mdao.ocean.formats.casts import CASTS, CRUISES, group_rows
from otec_mdao.ocean.formats.fields import (
    Field,
)
from otec_mdao.ocean.samples import Log


def by_data_mode(source: str, fields: dict[str, Field], log: Log) -> dict[str, Field]:
    """Adjusted values in modes A and D, and raw ones in mode R, under the raw names."""
    if "data_mode" in fields:
        adjusted = np.isin(np.char.upper(np.char.strip(fields["data_mode"].text())), ("A", "D"))
    elif "temp_adjusted" in fields:
        keys = [fields[name].text() for name in (*CRUISES, *CASTS) if name in fields]
        present = ~np.isnan(fields["temp_adjusted"].numbers())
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
        return replace(
            first,
            name=name,
            numbers=lambda: np.where(adjusted, better.numbers(), first.numbers()),
            text=lambda: np.where(adjusted, better.text(), first.text()),
        )

    merged = dict(fields)
    for stem in ("pres", "temp", "psal"):
        for end in ("", "_qc"):
            if better := fields.get(f"{stem}_adjusted{end}"):
                merged[stem + end] = merge(fields.get(stem + end), better, stem + end)
    return merged
