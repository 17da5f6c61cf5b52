"""WHP-Exchange CTD and bottle files (CCHDO's format description)."""

import re

import numpy as np

from otec_mdao.ocean.formats.plain import table_fields
from otec_mdao.ocean.formats.records import gather_samples, truncated
from otec_mdao.ocean.position import header_position
from otec_mdao.ocean.samples import Cast, Log, Samples
from otec_mdao.tables.dates import read_dates
from otec_mdao.tables.table import Table, parse_table

_FILL = -999.0
_DIGITS_APART = re.compile(r"\.0$|[ ,.](?=\d{3}\b)")
"""What a spreadsheet adds to a date such as 20240305."""
_READ = re.compile(r"(ctdprs|ctdtmp|ctdsal|salnty)(_flag_w)?|expocode|stnnbr|latitude|longitude")


def recognises(head: str) -> bool:
    """Whether a file that starts like this is in this format."""
    stamped = re.search(r'(?im)^"?(CTD|BOTTLE)"?[,;\t]|^"?NUMBER_HEADERS', head)
    return bool(stamped) and "ctdprs" in head.lower()


def read(text: str, source: str) -> Samples:
    """The file's samples. A bottle file's casts at one station make one profile."""
    end = re.search(r'(?im)^[ "]*END_DATA', text)
    if end is None:
        raise truncated(source, "it has no END_DATA line")
    # The comments may be many, and may quote the headings.
    body = re.sub(r'(?m)^"?#.*', "", text[: end.start()])
    table = parse_table(body, source, ("ctdprs", "ctdtmp", "ctdsal", "stnnbr"))
    log, header = Log(), "\n".join(table.preamble).upper()
    # DEPTH is the seabed's, and other temperatures are the laboratory's.
    fields = [each for each in table_fields(table, log, [_FILL]) if _READ.fullmatch(each.name)]
    metadata = dict(re.findall(r"\b(DATE|TIME|STNNBR) *= *([\w.-]+)", header))
    time = _times([metadata.get("DATE", "")], [metadata.get("TIME", "")])[0]
    own = Cast(
        position=header_position(table.preamble), time=time, station=metadata.get("STNNBR", "")
    )
    is_bottle = table.find("stnnbr") is not None
    samples = gather_samples(
        source, f"WHP-Exchange {'bottle' if is_bottle else 'CTD'}", fields, None, log, own
    )
    if table.find("date"):
        times = _times(_cells(table, "date"), _cells(table, "time"))
        samples.casts = [
            Cast(each.rows, each.position, times[each.rows[0]], each.station)
            for each in samples.casts
        ]
    return samples


def _cells(table: Table, name: str) -> list[str]:
    column = table.find(name)
    return column.cells if column else [""] * len(table)


def _times(dates: list[str], clocks: list[str]) -> np.ndarray:
    hours = (clock.strip().zfill(4) if clock.strip().isdigit() else "0000" for clock in clocks)
    typed = [
        f"{_DIGITS_APART.sub('', date.strip())} {hhmm[:2]}:{hhmm[2:]}"
        for date, hhmm in zip(dates, hours, strict=True)
    ]
    return read_dates(typed, "mm/dd")[0]
