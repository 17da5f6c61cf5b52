"""Valeport's profilers: MIDAS and Monitor (.000), Datalog and SWiFT (.vpd, .vp2), and the mini range."""

import re
from dataclasses import replace

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.formats.plain import is_heading, table_samples
from otec_mdao.ocean.formats.records import check_row_count
from otec_mdao.ocean.samples import Samples
from otec_mdao.tables.dates import read_dates
from otec_mdao.tables.rows import text_cells
from otec_mdao.tables.table import Table

_MIDAS = re.compile(r'(?im)^(?=[^\n]{0,500}?(?:^|[\t,;])"?PRESSURE; ?(?:M|DBAR|FT)\b)')
_MIDAS_HEADING = re.compile(r"(?i)(?:Calc\. *)?([A-Z][A-Z ]{1,30}); ?([A-Z][\w/]*)")
_SECTION = re.compile(r'(?im)^"?\[Data\][" \t,;]*\n')
_COLUMN = re.compile(r"(?m)^([^=\n]{1,60})=(?:Float|Integer);([^;\n]{1,30});")
_MINI = re.compile(r"(?im)^Mini(?:CTD|SVP) *:")
_MINI_UNITS = re.compile(r"(?im)^Pressure units *:[ \t]*(\w+).*\n")


def recognises(head: str) -> bool:
    """Whether a file that starts like this is in this format."""
    is_mini = _MINI.search(head[:2000]) and _MINI_UNITS.search(head[:2000])
    return bool(
        is_mini or (_SECTION.search(head) and "date/time" in head.lower()) or _MIDAS.search(head)
    )


def read(text: str, source: str) -> Samples:
    """The file's samples. A latitude alone is a setting of the instrument, not its position."""
    if section := _SECTION.search(text) or _MIDAS.search(text):
        header, (titles, _, body) = text[: section.end()], text[section.end() :].partition("\n")
        titles = _MIDAS_HEADING.sub(r"\1 [\2]", titles[:20_000])
    else:
        units = _MINI_UNITS.search(text)
        assert units
        header, body = text[: units.start()], text[units.end() :]
        # The third column is conductivity, salinity or sound speed, and the file does not say which.
        titles = f"pressure [{units[1]}]\ttemperature [degC]\tthird"
        body = re.sub(r" +", "\t", body) if "\t" not in body else body
    cells = text_cells("\n" * header.count("\n") + f"{titles}\n{body}", source, is_heading)
    cells.preamble = header.split("\n")
    stated = dict(_COLUMN.findall(header))
    cells.headings = [f"{x} [{stated[x]}]" if x in stated else x for x in cells.headings]
    metadata = {
        key.lower(): value for key, value in re.findall(r"(?m)^(\w+) *[=:][ \t]*(.*)", header)
    }
    check_row_count(source, len(cells.lines), metadata.get("rowcount", ""))
    if metadata.get("pressuretaresubtracted", "").strip() == "0":
        raise InputError(
            f"{source}: the air's pressure was not subtracted (PressureTareSubtracted=0). Name its "
            "columns with site.columns, the pressure as 'absolute pressure [dbar]'."
        )
    samples = table_samples(Table(source, cells), "Valeport")
    if "now" in metadata and not section:
        time = read_dates([metadata["now"]], "dd/mm/yyyy")[0][0]
        samples.casts = [replace(each, time=time) for each in samples.casts]
    return samples
