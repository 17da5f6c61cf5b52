"""Text files as people, Windows and spreadsheets save them."""

import logging
from pathlib import Path

from otec_mdao.core.errors import InputError

_QUIET = logging.NullHandler()


def read_bytes(path: Path, limit: int) -> bytes:
    """A regular file's content, or one clear error. `limit` is in bytes."""
    try:
        if not path.is_file():
            cause = (
                "is a folder"
                if path.is_dir()
                else "is not a regular file"
                if path.exists()
                else "does not exist"
            )
            raise InputError(f"{path} {cause}.")
        if path.stat().st_size > limit:
            raise InputError(f"{path} is larger than the limit of {limit / 1e6:g} MB.")
        return path.read_bytes()
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(
            f"{path} cannot be read: {getattr(error, 'strerror', None) or error}."
        ) from None


def decode(content: bytes) -> str:
    """Text from UTF-8, Windows-1252 or what a byte-order mark says, with Unix line ends."""
    from bs4 import UnicodeDammit

    # Its remark on an empty or a binary file would be printed beside our error.
    logging.getLogger("bs4.dammit").addHandler(_QUIET)
    text = UnicodeDammit(content, user_encodings=["utf-8", "cp1252"]).unicode_markup or ""
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: Path, limit: int) -> str:
    """A text file's content, with Unix line ends. `limit` is in bytes."""
    text = decode(read_bytes(path, limit))
    if "\0" in text:
        raise InputError(f"{path} is not a text file.")
    return text
