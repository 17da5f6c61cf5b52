"""`site.checksums`: a result's case names its ocean files, and notices if they have changed since."""

import hashlib
import re
from functools import lru_cache
from pathlib import Path

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.case.sections.bathymetry import seabed_file
from otec_mdao.core.text import file_version

CHECKSUMS = "site.checksums"
KEYS = {CHECKSUMS: "Written with a result, to warn if its ocean files change"}
_WHOLE = 2**27
"""A larger file [bytes] is sampled, since a grid is never read whole."""
_PIECES = 128


def after_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Warn of each file in use that is no longer what the result was found with."""
    entry = entries.pop(CHECKSUMS, None)
    if entry is None or entry.typed is None:
        return
    used = {str(each): each for each in _files(case)}
    for typed in entry.typed if isinstance(entry.typed, tuple) else (entry.typed,):
        if not (match := re.fullmatch(r"(?s)([0-9a-f]{16}) (.+)", str(typed))):
            raise entry.error("is written by otec, as a checksum and a path. Delete it")
        if (path := used.get(str(entry.folder / match[2]))) and _checksum(path) != match[1]:
            case.warnings.append(
                f"{path} has changed since this case was written, so its figures may differ from "
                f"those recorded. If that is meant, delete {CHECKSUMS} ({entry.where})."
            )


def write(case: Case) -> dict[str, object]:
    """The key, if the case reads any file."""
    rows = [
        f"{digest} {case.written_path(each)}"
        for each in _files(case)
        if (digest := _checksum(each))
    ]
    return {CHECKSUMS: rows} if rows else {}


def _files(case: Case) -> list[Path]:
    sources = dict.fromkeys([case.site.source, case.operation.source, seabed_file(case)])
    return [each for each in sources if isinstance(each, Path)]


def _checksum(path: Path) -> str:
    try:
        return _digest(path, path.stat().st_size, file_version(path))
    except OSError:
        return ""


@lru_cache(maxsize=16)
def _digest(path: Path, size: int, version: object) -> str:
    digest, piece = hashlib.sha256(), _WHOLE // _PIECES
    with path.open("rb") as file:
        for start in range(0, size, max(piece, size // _PIECES)):
            file.seek(start)
            digest.update(file.read(piece))
    digest.update(str(size).encode())
    return digest.hexdigest()[:16]
