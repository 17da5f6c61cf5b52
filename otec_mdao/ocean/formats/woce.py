"""WOCE's fixed columns: CTD casts (.ctd) and bottles (.sea, .hyd)."""

import re
from dataclasses import replace

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.formats.plain import table_fields
from otec_mdao.ocean.formats.records import check_row_count, gather_samples, truncated
from otec_mdao.ocean.samples import Cast, Log, Samples
from otec_mdao.tables.dates import read_dates
from otec_mdao.tables.rows import check_size, gather
from otec_mdao.tables.table import Table

_FILLS = (-9.0, -99.0, -999.0)
_WIDTH = 8
_HEADINGS = re.compile(r"(?im)^(?=[^,;\n]*$)[^\n]{0,200}?\bCTDPRS[ \t][^\n]*")
_READ = re.compile(r"(ctdprs|ctdtmp|ctdsal|salnty)(_flag_w)?|stnnbr")


def recognises(head: str) -> bool:
    """Whether a file that starts like this is in this format."""
    found = _HEADINGS.search(head[:5000])
    return bool(found and re.search(r"(?i)\bEXPOCODE[ \t]+\w", head[: found.start()]))


def read(text: str, source: str) -> Samples:
    """The file's samples. QUALT1 has a digit for each column that is marked with asterisks."""
    found = _HEADINGS.search(text[:5000])
    assert found
    header, lines = text[: found.start()], text[found.start() :].expandtabs(_WIDTH).split("\n")
    words = list(re.finditer(r"\S+", lines[0].upper()))
    names, ends = [each[0] for each in words], [each.end() for each in words]
    check_size(source, len(lines), len(names))
    numbered = [each for each in enumerate(lines, header.count("\n") + 1) if each[1].strip()]
    if len(numbered) < 4:
        raise truncated(source, "it has no samples")
    units, stars = (_cut(line, ends) for _, line in numbered[1:3])
    flagged = [name for name, mark in zip(names, stars, strict=True) if "*" in mark]
    flagged = [name for name in flagged if not name.startswith("QUALT")]
    rows = []
    for number, line in numbered[2 + bool(flagged) :]:
        row = line.split() if len(line.split()) == len(names) else _cut(line, ends)
        digits = row[names.index("QUALT1")] if "QUALT1" in names else ""
        if len(digits) != len(flagged) or not row[-1]:
            raise InputError(
                f"{source}:{number}: the row needs a value under each heading, and a digit of QUALT1 "
                f"for each of the {len(flagged)} columns marked with asterisks. The file is "
                "truncated, or its columns no longer line up."
            )
        rows.append((number, [*row, *digits]))
    promised = re.search(r"(?i)RECORDS *= *(\d{1,9})", header)
    check_row_count(source, len(rows), promised[1] if promised else "")
    # The format fixes the units, and leaves only the temperature scale to the file.
    scale = "IPTS-68" if "CTDTMP" in names and "68" in units[names.index("CTDTMP")] else "ITS-90"
    headings = [
        {"CTDPRS": "CTDPRS [dbar]", "CTDTMP": f"CTDTMP [{scale}]"}.get(each, each) for each in names
    ]
    table = Table(source, gather(source, headings + [f"{each}_FLAG_W" for each in flagged], rows))
    log = Log()
    fields = [each for each in table_fields(table, log, _FILLS) if _READ.fullmatch(each.name)]
    kind = f"WOCE {'bottle' if 'STNNBR' in names else 'CTD'}"
    return replace(gather_samples(source, kind, fields, None, log, _cast(header)), collected=True)


def _cut(line: str, ends: list[int]) -> list[str]:
    """A line's cells, each ending where its heading does. The last runs to the line's end."""
    starts = [0, *ends[:-1]]
    return [line[start:end].strip() for start, end in zip(starts, [*ends[:-1], None], strict=True)]


def _cast(header: str) -> Cast:
    """The position is in the cruise's summary file, not here."""
    date = re.search(r"(?i)\bDATE\s+(\d\d)(\d\d)(\d\d)\b", header)
    station = re.search(r"(?i)\bSTNNBR\s+(\w+)", header)
    time = read_dates(["/".join(date.groups()) if date else ""], "mm/dd")[0][0]
    return Cast(time=time, station=station[1] if station else "")
