"""The formats of ocean files, recognised by their content."""

import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from otec_mdao.core.errors import InputError
from otec_mdao.core.text import decode, first_bytes, read_bytes
from otec_mdao.ocean.formats import archive, atlas, odv, plain, seabird, valeport, whp, woce, xbt
from otec_mdao.ocean.formats.lattice import Lattice
from otec_mdao.ocean.formats.named_columns import HOW_TO_NAME, named_cells, named_text
from otec_mdao.ocean.formats.records import FORMATS
from otec_mdao.ocean.samples import Samples
from otec_mdao.tables.rows import MAX_BYTES, MAX_TITLE_LINES, check_size
from otec_mdao.tables.table import OLD_EXCEL, XLSX, Table, parse_table, read_table

_NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_GZIP = b"\x1f\x8b"
_HEAD = 200_000


@contextmanager
def read_file(
    path: Path, columns: tuple[str, ...] = (), as_grid: bool = False
) -> Iterator[Samples | Lattice | Table]:
    """A file's samples; its grid, open for reading; or its table, if that is of the two temperatures.

    `columns` are a table's headings, in place of its own. A small curvilinear grid at depths that
    it states is read as stations, unless `as_grid`.
    """
    start = first_bytes(path)
    if start.startswith(_NETCDF):
        from otec_mdao.ocean.formats.netcdf import open_netcdf

        if columns:
            raise InputError(f"site.columns names a table's columns, and {path} is netCDF.")
        with open_netcdf(path, as_grid) as content:
            yield content
    elif start.startswith(XLSX) and archive.is_archive(packed := read_bytes(path, MAX_BYTES)):
        yield archive.read(packed, str(path), partial(_read_member, columns))
    elif start.startswith(XLSX) and columns:
        from otec_mdao.tables.workbook import workbook_cells

        cells = workbook_cells(packed, str(path), plain.is_heading)
        yield plain.from_table(named_cells(cells, str(path), columns))
    elif start.startswith((XLSX, OLD_EXCEL)):
        yield plain.from_table(read_table(path, plain.is_heading))
    else:
        yield read_text_format(_text(path), str(path), columns)


def read_text_format(
    text: str, source: str, columns: tuple[str, ...] = ()
) -> Samples | Lattice | Table:
    """As `read_file`, from a text file's content."""
    check_size(source, text.count("\n") - MAX_TITLE_LINES, 1)
    text = text.replace("\u00a0", " ")
    head = text[:_HEAD]
    if "\0" not in text and columns:
        return plain.from_table(named_text(text, source, columns))
    for module in (whp, woce, seabird, xbt, atlas, odv, valeport):
        if module.recognises(head):
            return module.read(text, source)
    if "\0" in text or head.lstrip()[:1] in ("<", "{"):
        raise InputError(f"{source} is not ocean data in a format that is known. {FORMATS}")
    if head.strip() and not re.search(r"[^\W\d_eE]", head):
        raise InputError(f"{source} has no row of headings. {HOW_TO_NAME}")
    return plain.from_table(parse_table(text, source, plain.is_heading))


def _read_member(columns: tuple[str, ...], content: bytes, name: str) -> object:
    if not content.startswith(_NETCDF):
        return read_text_format(decode(content), name, columns)
    from otec_mdao.ocean.formats.netcdf import open_netcdf

    with open_netcdf(Path(name), content=content) as found:
        return found


def is_grid(path: Path) -> bool:
    """Whether a file is netCDF or a World Ocean Atlas CSV file, and so no table."""
    start = first_bytes(Path(path))
    return start.startswith((*_NETCDF, _GZIP)) or atlas.recognises(decode(start))


def series_rows(source: Path | str) -> int | None:
    """The filled rows of a table of the two temperatures, counted unparsed; None for any other file."""
    path = Path(source)
    start = first_bytes(path, _HEAD)
    if start.startswith(XLSX):
        from otec_mdao.tables.workbook import workbook_outline

        if archive.is_archive(content := read_bytes(path, MAX_BYTES)):
            return None
        cells, rows = workbook_outline(content, str(path), plain.is_heading)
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
