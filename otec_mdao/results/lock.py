"""A mark that a run is working in a folder. It ends with the process, however that ends."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

from otec_mdao.core.caller import option
from otec_mdao.core.errors import InputError

_LOCK, _STARTED = LOCK_FILES = ("lock", "started")
# Some network file systems have no locks.
_NO_LOCKS = (OSError, NotImplementedError)


@contextlib.contextmanager
def locked(scratch: Path) -> Iterator[None]:
    """Keep other runs out of the folder that holds `scratch`."""
    from filelock import FileLock, Timeout

    with contextlib.ExitStack() as held:
        with contextlib.suppress(*_NO_LOCKS):
            try:
                held.enter_context(FileLock(scratch / _LOCK, timeout=0))
            except Timeout:
                raise in_use(scratch.parent) from None
            # Without this, a free lock may be of a run that is only starting.
            (scratch / _STARTED).touch()
        yield


def is_running(scratch: Path) -> bool | None:
    """Whether the run that locked `scratch` is alive; None where that cannot be known."""
    if not os.path.isfile(scratch / _STARTED):
        return None
    from filelock import FileLock, Timeout

    try:
        with FileLock(scratch / _LOCK, timeout=0):
            return False
    except Timeout:
        return True
    except _NO_LOCKS:
        return None


def in_use(folder: Path) -> InputError:
    """The error for a second run."""
    return InputError(
        f"another run is working in {folder}. Wait for it, or choose another {option('out')}."
    )
