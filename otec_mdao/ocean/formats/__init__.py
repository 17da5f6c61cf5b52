"""The formats of ocean files, recognised by their content."""

import gzip
import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from otec_mdao.core.errors import InputError
from otec_mdao.core.text import decode, read_bytes
from otec_mdao.ocean.formats import atlas, odv, plain, seabird, whp, xbt
from otec_mdao.ocean.formats.lattice import Lattice
from otec_mdao.ocean.formats.records import FORMATS
from otec_mdao.ocean.samples import Samples
from otec_mdao.tables.rows import MAX_BYTES
from otec_mdao.tables.table import OLD_EXCEL, XLSX, Table, parse_table, read_table

_NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_GZIP = b"\x1f\x8b"
_HEAD = 200_000


@contextmanager
def read_file(path: Path) -> Iterator[Samples | Lattice | Table]:
    """A file's samples; its grid, open for reading; or its table, if that is of the two temperatures."""
    start = _start(path)
    if start.startswith(_NETCDF):
        from otec_mdao.ocean.formats.netcdf import open_netcdf

        with open_netcdf(path) as content:
            yield content
    elif start.startswith((XLSX, OLD_EXCEL)):
        yield plain.from_table(read_table(path, plain.is_heading))
    else:
        yield read_text_format(_text(path), str(path))


def read_text_format(text: str, source: str) -> Samples | Lattice | Table:
    """As `read_file`, from a text file's content."""
    text = text.replace("\u00a0", " ")
    head = text[:_HEAD]
    for module in (whp, seabird, xbt, atlas, odv):
        if module.recognises(head):
            return module.read(text, source)
    if "\0" in text or head.lstrip()[:1] in ("<", "{"):
        raise InputError(f"{source} is not ocean data in a format that is known. {FORMATS}")
    return plain.from_table(parse_table(text, source, plain.is_heading))


def is_grid(path: Path) -> bool:
    """Whether a file is netCDF or a World Ocean Atlas CSV file, and so no table."""
    start = _start(Path(path))
    return start.startswith((*_NETCDF, _GZIP)) or atlas.recognises(decode(start))


def series_rows(source: Path | str) -> int | None:
    """The filled rows of a table of the two temperatures, counted unparsed; None for any other file."""
    path = Path(source)
    start = _start(path, _HEAD)
    if start.startswith(XLSX):
        from otec_mdao.tables.workbook import workbook_outline

        cells, rows = workbook_outline(read_bytes(path, MAX_BYTES), str(path), plain.is_heading)
        return rows if plain.is_series(Table(str(path), cells)) else None
    try:
        # The last line may have been cut.
        text = decode(start).rpartition("\n")[0] if len(start) == _HEAD else decode(start)
        if not plain.is_series(parse_table(text, str(path), plain.is_heading)):
            return None
    except InputError:
        return None  # reading it as a profile gives the message
    # Only lines that hold something count: some programs save an empty one after each row.
    lines = io.BytesIO(read_bytes(path, MAX_BYTES))
    return sum(bool(line.strip(b" \t\r\n\0,;")) for line in lines)


def _start(path: Path, size: int = 2000) -> bytes:
    try:
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            return file.read(size)
    except (OSError, ValueError):
        return b""  # reading it whole gives the message


def _text(path: Path) -> str:
    content = read_bytes(path, MAX_BYTES)
    if content.startswith(_GZIP):
        try:
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError(f"{path} is truncated or damaged; fetch it again.") from None
        if len(content) > MAX_BYTES:
            raise InputError(f"{path} unpacks to more than the limit of {MAX_BYTES / 1e6:g} MB.")
        if content.startswith(_NETCDF):
            raise InputError(f"{path} is compressed netCDF; unpack it with gunzip first.")
    return decode(content)
