"""Users' files: their bytes, whether they have changed, and their text."""

import logging
from contextlib import suppress
from pathlib import Path

from otec_mdao.core.errors import InputError

_HASHED = 2**18
_ASCII = {code + 0xFEE0: code for code in range(0x21, 0x7F)} | {ord("−"): ord("-")}


def read_bytes(path: Path, limit: int) -> bytes:
    """A regular file's content, or one clear error. `limit` is in bytes."""
    try:
        if not path.exists():
            raise InputError(f"{path} does not exist.")
        if not path.is_file():
            raise InputError(f"{path} is {'a folder' if path.is_dir() else 'not a regular file'}.")
        if path.stat().st_size > limit:
            raise InputError(f"{path} is larger than the limit of {limit / 1e6:g} MB.")
        return path.read_bytes()
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(
            f"{path} cannot be read: {getattr(error, 'strerror', None) or error}."
        ) from None


def first_bytes(path: Path, size: int = 2000) -> bytes:
    """The start of a regular file; nothing if it cannot be read, for which `read_bytes` says why."""
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(size)
    return b""


def file_version(path: Path) -> tuple[int, ...]:
    """A key for caching what was read from a file. It is empty where there is no such file."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return ()
    # A copy may keep its source's time, and two quick saves may fall in one tick of the clock.
    start = hash(first_bytes(path, _HASHED))
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns, start


def decode(content: bytes) -> str:
    """Text from UTF-8, Windows-1252 or what a byte-order mark says, with Unix line ends."""
    from bs4 import UnicodeDammit

    # Its remark on an empty or a binary file would be printed beside our error.
    remarks, silence = logging.getLogger("bs4.dammit"), logging.Filter("nothing")
    remarks.addFilter(silence)
    try:
        text = UnicodeDammit(content, user_encodings=["utf-8", "cp1252"]).unicode_markup or ""
    finally:
        remarks.removeFilter(silence)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: Path, limit: int) -> str:
    """A text file's content, with Unix line ends. `limit` is in bytes."""
    text = decode(read_bytes(path, limit))
    if "\0" in text:
        raise InputError(f"{path} is not a text file.")
    return text


def normalise(text: str, limit: int = 200) -> str:
    """The start of typed text, with single spaces, and ASCII for full-width forms and the minus sign."""
    text = text[:limit]
    return " ".join((text if text.isascii() else text.translate(_ASCII)).split())
