"""Who has asked for a study: the terminal, or a Python program. Messages are in the caller's terms."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import ParamSpec, TypeVar

from otec_mdao.core.errors import InputError, NoPlantError

Parameters = ParamSpec("Parameters")
Returned = TypeVar("Returned")

USUAL_CASES = 500
"""How many points of a study its case database lists, unless the caller asks otherwise."""
_FLAG = re.compile(r"(?<![\w'/-])--([a-z]+)\b(?: FILE)?")
_KEYWORDS = {"set": "overrides", "resume": "resume=True", "optimize": "optimize=True"}


class Caller:
    """A Python program, which is told of no progress."""

    is_terminal = False

    def say(self, message: str) -> None:
        """Hear of a step of the work."""

    def trial(self, objective: str, count: int, value: float | None) -> None:
        """Hear of a search's latest evaluation, whose `value` is None if it is no plant."""

    @contextmanager
    def chunks(self, what: str) -> Iterator[Callable[[int, int], None]]:
        """Gives a function of the chunks finished and their total."""
        yield lambda done, total: None


caller: ContextVar[Caller] = ContextVar("caller", default=Caller())  # noqa: B039 (it has no state)


def in_callers_terms(function: Callable[Parameters, Returned]) -> Callable[Parameters, Returned]:
    """For a Python caller, turn the flags that a function's errors name into its keywords."""

    @wraps(function)
    def translated(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Returned:
        try:
            return function(*arguments, **keywords)
        except (InputError, NoPlantError, KeyboardInterrupt, OSError) as error:
            if not caller.get().is_terminal:
                if isinstance(error, InputError | NoPlantError):
                    error.args = (*error.args[:-1], _as_keywords(str(error)))
                if notes := getattr(error, "__notes__", None):
                    notes[:] = map(_as_keywords, notes)
            raise

    return translated


def _as_keywords(message: str) -> str:
    return _FLAG.sub(lambda flag: _KEYWORDS.get(flag[1], flag[1]), message)
