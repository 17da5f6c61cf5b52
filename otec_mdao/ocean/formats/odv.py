"""Ocean Data View's generic spreadsheet, and SeaDataNet's form of it."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from otec_mdao.ocean.formats import flags
from otec_mdao.ocean.formats.fields import Field, Meanings
from otec_mdao.ocean.formats.plain import is_heading, table_fields
from otec_mdao.ocean.formats.records import gather_samples, truncated
from otec_mdao.ocean.samples import Cast, Log, Samples
from otec_mdao.tables.dates import join_columns, read_dates
from otec_mdao.tables.rows import tidy_name
from otec_mdao.tables.table import Table, parse_table

_FILLS = (-1e10,)
_MARKS = re.compile(
    r'(?im)^"?Cruise *"?[\t;,] *"?Station *"?[\t;,] *"?Type\b|^//<sdn_reference|(?:^|[\t;,]) *"?QV:[A-Z]'
)
_HEAD = 5_000_000
_CODE = re.compile(r"(?i)<subject>SDN:LOCAL:([^<\n]{1,80})</subject> ?<object>SDN:P0\d+:\w*:(\w+)<")
"""SeaDataNet says what each column is, whatever its name, with a P01 code."""


def recognises(head: str) -> bool:
    """Whether a file that starts like this is in this format."""
    return bool(_MARKS.search(head))


def read(text: str, source: str) -> Samples:
    """The file's samples. Each column of flags belongs to the column before it, or to one it names."""
    body = re.sub(r"(?m)^//.*", "", text)
    if not body.strip():
        raise truncated(source, "it ends in its comments")
    table = parse_table(body, source, lambda name: name == "cruise" or is_heading(name))
    log, fields = Log(), list[Field]()
    codes = {tidy_name(name): code.lower() for name, code in _CODE.findall(text[:_HEAD])}
    for each in table_fields(table, log, _FILLS):
        each = replace(each, standard_name=codes.get(each.name, ""))
        label = each.label.lower().partition("[")[0]
        kind, scheme, owner = (*map(str.strip, label.split(":", 2)), "", "")[:3]
        if kind in ("qf", "qv") and (not fields or _is_reordered(table, each)):
            raise table.error(
                "its columns are not in ODV's order, so it is unclear which each column of flags "
                "belongs to. Export it again, or name them as in temperature_qc"
            )
        if kind in ("qf", "qv"):
            good = flags.BY_NAME.get(scheme, flags.SEADATANET) if kind == "qv" else flags.ODV
            owner = scheme if kind == "qf" else owner
            owners = [one for one in fields if owner and one.label.lower().startswith(owner)]
            name = "flag" if owner == "sample" else f"{(owners or fields)[-1].name}_qc"
            each = replace(each, name=name, meanings=Meanings(good))
            if scheme == "qartod":
                _check_qartod(table, each)
        fields.append(each)
    return gather_samples(source, "ODV spreadsheet", fields, _times(table), log, Cast())


def _is_reordered(table: Table, marks: Field) -> bool:
    """Whether flags stand before the station's name, which ODV puts first."""
    headings = [each.heading for each in table.columns]
    return any(each.name == "station" for each in table.columns[headings.index(marks.label) :])


def _check_qartod(table: Table, marks: Field) -> None:
    counts = Counter(map(flags.plain_flag, marks.text().tolist()))
    if counts["4"] or counts["1"] > counts["3"]:
        raise table.error(
            "in ODV's QARTOD scheme 3 is good and 1 is bad, but these flags look like those of IOOS, "
            "where 1 is good. If they are, head the column QV:ARGO"
        )


def _times(table: Table) -> np.ndarray | None:
    for column in table.columns:
        if column.name.startswith(("yyyy_mm_dd", "mon_day_yr")):
            clock = table.find("hh_mm")
            cells = join_columns([column.cells, *([clock.cells] if clock else [])])
            return read_dates(cells, "mm/dd/yyyy")[0]
    return table.times(faults={}) if table.time_columns() else None
