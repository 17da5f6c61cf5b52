"""Sippican MK12 and MK21 export files (.edf) of expendable probes."""

import re

from otec_mdao.ocean.formats.plain import table_fields
from otec_mdao.ocean.formats.records import gather_samples, truncated
from otec_mdao.ocean.position import header_position
from otec_mdao.ocean.samples import Cast, Log, Samples
from otec_mdao.tables.dates import read_dates
from otec_mdao.tables.rows import check_size, gather
from otec_mdao.tables.table import Table


def recognises(head: str) -> bool:
    """Whether a file that starts like this is in this format."""
    return bool(re.search(r"(?im)^//.{0,40}EXPORT DATA FILE|^Date of Launch *:", head))


def read(text: str, source: str) -> Samples:
    """The drop's samples. The salinity in the header is an assumption, so it is not used."""
    titles = re.search(r"(?im)^(?:[^\n:/]{0,80} - )?Depth \(\w+\) - .*|^// Data *$", text)
    if titles is None:
        raise truncated(source, "it has no column titles")
    header = text[: titles.end()]
    headings = re.findall(r"(?im)^Field\d+ *: *(.*)", header) or titles[0].split(" - ")
    check_size(source, text.count("\n"), len(headings))
    lines = enumerate(text[titles.end() :].split("\n"), header.count("\n") + 1)
    rows = ((number, line.split()) for number, line in lines if not line.startswith("//"))
    table, log = Table(source, gather(source, headings, rows, exact=True)), Log()
    launch = [
        " ".join(re.findall(rf"(?im)^{each} of Launch *: *(\S+)", header))
        for each in ("Date", "Time")
    ]
    time = read_dates([" ".join(launch)], "mm/dd/yyyy")[0][0]
    own = Cast(position=header_position(header.split("\n")), time=time)
    return gather_samples(source, "XBT export", table_fields(table, log), None, log, own)
