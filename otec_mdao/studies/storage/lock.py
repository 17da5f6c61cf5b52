"""A mark that a run is working in a folder. It ends with the process, however that ends."""

import contextlib
import errno
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from otec_mdao.core.errors import InputError

_NAME = "lock"
_TAKEN = (errno.EAGAIN, errno.EACCES, errno.EDEADLK)


@contextlib.contextmanager
def locked(scratch: Path) -> Iterator[None]:
    """Keep other runs out of the folder that holds `scratch`."""
    with (scratch / _NAME).open("ab", buffering=0) as file:
        if _take(file.fileno()) is False:
            raise in_use(scratch.parent)
        # Written after the lock is held, so that an empty file is of a run that is only starting.
        with contextlib.suppress(OSError):
            file.write(b"1")
        yield


def is_running(scratch: Path) -> bool | None:
    """Whether the run that locked `scratch` is alive; None where that cannot be known."""
    try:
        with (scratch / _NAME).open("r+b") as file:
            taken = _take(file.fileno()) if os.fstat(file.fileno()).st_size else None
    except OSError:
        return None
    return None if taken is None else not taken


def in_use(folder: Path) -> InputError:
    """The error for a second run."""
    return InputError(f"another run is working in {folder}. Wait for it, or choose another --out.")


def _take(handle: int) -> bool | None:
    """Whether the lock was free; None on a file system that has no locks, as some networks' do."""
    try:
        if sys.platform == "win32":
            import msvcrt

            os.lseek(handle, 0, os.SEEK_SET)
            msvcrt.locking(handle, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return False if error.errno in _TAKEN else None
    return True
