"""A cruise's casts in one zip archive, each in a file of its own."""

import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean import column
from otec_mdao.ocean.geodesy import is_known
from otec_mdao.ocean.samples import MAX_CASTS, MAX_SAMPLES, Log, Samples
from otec_mdao.tables.rows import MAX_BYTES

MAX_MEMBERS = 2000
_DAMAGED = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
    OverflowError,
)


def is_archive(content: bytes) -> bool:
    """Whether a zip file is one of files, and not a workbook."""
    return b"xl/workbook" not in content and b"[Content_Types].xml" not in content


def read(content: bytes, source: str, read_member: Callable[[bytes, str], object]) -> Samples:
    """All the casts. A file that cannot be read is left out, with a warning."""
    found: dict[str, Samples] = {}
    faults = []
    for name, member in _members(content, source):
        try:
            samples = read_member(member, f"{source}/{shorten(name)}")
        except InputError as error:
            faults.append(str(error))
            continue
        if not isinstance(samples, Samples):
            faults.append(f"{source}/{shorten(name)} holds no casts.")
            continue
        found[name] = samples
        if sum(len(each.vertical) for each in found.values()) > MAX_SAMPLES:
            raise InputError(f"{source} has more than the limit of {MAX_SAMPLES:,} samples.")
    if not found:
        raise InputError(faults[0] if faults else f"{source} is an empty archive.")
    samples = _merged(source, found)
    if faults:
        samples.log.warnings.append(
            f"{source}: {len(faults)} of its {len(faults) + len(found)} files are left out. "
            f"The first: {shorten(faults[0], 300)}"
        )
    return samples


def _members(content: bytes, source: str) -> list[tuple[str, bytes]]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            listed = [
                each
                for each in archive.infolist()
                if re.search(r"(?:^|/)[^/.][^/]*$", each.filename)  # no folders, or hidden files
            ]
            if len(listed) <= MAX_MEMBERS and sum(each.file_size for each in listed) <= MAX_BYTES:
                return [(each.filename, archive.open(each).read(each.file_size)) for each in listed]
    except _DAMAGED:
        raise InputError(
            f"{source} is truncated, damaged or locked: it does not open as a zip archive."
        ) from None
    raise InputError(
        f"{source} holds more than the limit of {MAX_MEMBERS:,} files or {MAX_BYTES / 1e6:g} MB. "
        "Unpack the casts that you need."
    )


def _merged(source: str, found: dict[str, Samples]) -> Samples:
    parts, log, casts, start = list(found.values()), Log(), [], 0
    if len({each.kind for each in parts}) > 1:
        raise InputError(
            f"{source} mixes in-situ and other temperatures. Unpack the casts that you need."
        )
    is_pressure = all(each.is_pressure for each in parts)
    for name, each in found.items():
        rows = np.arange(len(each.vertical))
        if each.is_pressure and not is_pressure:
            position = each.casts[0].position
            latitude = position[0] if is_known(position) else column.USUAL_LATITUDE
            each.vertical = column.depth_of(each.vertical, latitude)
        casts += [
            replace(
                cast,
                rows=start + rows[cast.rows],
                station=cast.station or PurePosixPath(name).stem,
                warnings=(*cast.warnings, *(one.rstrip(".") for one in each.log.warnings)),
            )
            for cast in each.casts
        ]
        start += len(rows)
        log.used += each.log.used
        log.assumed += each.log.assumed
        log.dropped += each.log.dropped
    if len(casts) > MAX_CASTS:
        raise InputError(f"{source} has more than the limit of {MAX_CASTS:,} profiles.")
    log.used, log.assumed = (list(dict.fromkeys(each))[:10] for each in (log.used, log.assumed))

    def joined(name: str, missing: object) -> np.ndarray:
        arrays = ((getattr(each, name), len(each.vertical)) for each in parts)
        return np.concatenate([np.full(size, missing) if x is None else x for x, size in arrays])

    return Samples(
        f"zip of {', '.join(dict.fromkeys(each.format for each in parts))}",
        joined("vertical", np.nan),
        joined("temperature", np.nan),
        joined("salinity", np.nan),
        casts,
        log,
        is_pressure,
        parts[0].kind,
        joined("flagged", False),
        drifting=all(each.drifting for each in parts),
        collected=len(parts) > 1,
    )
