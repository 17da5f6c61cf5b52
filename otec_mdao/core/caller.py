"""Who has asked for a study: the terminal, or a Python program. Messages are in the caller's terms."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

USUAL_CASES = 500
"""How many points of a study its case database lists, unless the caller asks otherwise."""
_KEYWORDS = {"set": "overrides", "resume": "resume=True", "optimize": "optimize=True"}


class Caller:
    """A Python program, which is told of no progress."""

    is_terminal = False

    def say(self, message: str) -> None:
        """Hear of a step of the work."""

    def trial(self, objective: str, count: int, value: float | None) -> None:
        """Hear of a search's latest evaluation, whose `value` is None if it is infeasible."""

    @contextmanager
    def chunks(self, what: str) -> Iterator[Callable[[int, int], None]]:
        """Gives a function of the chunks finished and their total."""
        yield lambda done, total: None


caller: ContextVar[Caller] = ContextVar("caller", default=Caller())  # noqa: B039 (it has no state)


def option(flag: str) -> str:
    """An option as the current caller types it, for an error: `--set`, or `overrides` in Python."""
    return f"--{flag}" if caller.get().is_terminal else _KEYWORDS.get(flag, flag)
