"""Valeport's profilers: MIDAS and Monitor (.000), Datalog and SWiFT (.vpd, .vp2), and the mini range."""

import re
from dataclasses import replace

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.formats.plain import table_samples
from otec_mdao.ocean.samples import Samples
from otec_mdao.tables.dates import read_dates
from otec_mdao.tables.numbers import read_numbers
from otec_mdao.tables.rows import check_size, gather
from otec_mdao.tables.table import Table

_MIDAS = re.compile(r"(?im)^Date ?/ ?Time\t(?=[^\n]{0,500}?\w; ?\w)")
_SECTION = re.compile(r"(?im)^\[Data\][ \t]*\n\s*(?=Date/Time\t)")
_MINI = re.compile(r"(?im)^Mini(?:CTD|SVP) *:")
_MINI_UNITS = re.compile(r"(?im)^Pressure units *:[ \t]*(\w+).*\n")


def recognises(head: str) -> bool:
    """Whether a file that starts like this is in this format."""
    is_mini = _MINI.search(head[:2000]) and _MINI_UNITS.search(head[:2000])
    return bool(is_mini or _SECTION.search(head) or _MIDAS.search(head))


def read(text: str, source: str) -> Samples:
    """The file's samples. A latitude alone is a setting of the instrument, not its position."""
    if section := _SECTION.search(text) or _MIDAS.search(text):
        start = section.start() if section.re is _MIDAS else section.end()
        titles, _, body = text[start:].partition("\n")
        header, first = text[:start], text.count("\n", 0, start) + 2
        headings = [_heading(each) for each in titles.rstrip().split("\t")]
    else:
        units = _MINI_UNITS.search(text)
        assert units
        header, body = text[: units.end()], text[units.end() :]
        # The third column is conductivity, salinity or sound speed, and the file does not say which.
        first, headings = (
            header.count("\n") + 1,
            [f"pressure [{units[1]}]", "temperature [degC]", "third"],
        )
    check_size(source, body.count("\n"), len(headings), body.count("\t"))
    separator = "\t" if section else None
    rows = ((number, line.split(separator)) for number, line in enumerate(body.split("\n"), first))
    cells = gather(source, headings, rows, exact=not section)
    cells.heading_line, cells.preamble = first - 1, header.split("\n")
    said = {key.lower(): value for key, value in re.findall(r"(?m)^(\w+) *[=:][ \t]*(.*)", header)}
    if len(cells.lines) < read_numbers([said.get("rowcount", "")])[0][0]:
        raise InputError(f"{source} is truncated: it has fewer rows than its header says.")
    if said.get("pressuretaresubtracted", "").strip() == "0":
        raise InputError(
            f"{source}: the air's pressure was not subtracted (PressureTareSubtracted=0). Name its "
            "columns with site.columns, the pressure as 'absolute pressure [dbar]'."
        )
    samples = table_samples(Table(source, cells), "Valeport")
    if "now" in said and not section:
        time = read_dates([said["now"]], "dd/mm/yyyy")[0][0]
        samples.casts = [replace(each, time=time) for each in samples.casts]
    return samples


def _heading(title: str) -> str:
    """`Calc. SALINITY; PSU` as `SALINITY [PSU]`."""
    name, _, units = re.sub(r"(?i)^calc\. *", "", title.strip()).partition(";")
    return f"{name} [{units.strip()}]" if units else name
