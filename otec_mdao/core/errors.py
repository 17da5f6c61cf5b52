"""The errors and warnings that reach users."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """A `ValueError` for bad input. The message says where, what, and what is allowed.

    A command exits with status 2.
    """


class KeyedError(InputError):
    """Bad input found by code that knows the dotted name `key`, but not where it was written."""

    def __init__(self, key: str, fault: str, advice: str = "") -> None:
        super().__init__(key, f"{fault} {advice}".rstrip())
        self.key, self.fault = key, fault

    def __str__(self) -> str:
        return str(self.args[1])


class ShallowProfileError(InputError):
    """The sea's profile ends above the cold intake. Among options, only that one has no plant."""


class NoPlantError(RuntimeError):
    """A `RuntimeError` for valid input whose plant is infeasible, or whose solve did not converge.

    A command exits with status 3.
    """


class OtecWarning(UserWarning):
    """A result that needs care: a correlation out of its range, or an infeasible point.

    Each of a result's `warnings` is also issued as one.
    """


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that names the choice nearest to `word`, and all of them when they are few."""
    by_lower = {choice.lower(): choice for choice in choices}
    few = len(by_lower) <= 12
    nearest = get_close_matches(word[:200].lower(), by_lower, n=1, cutoff=0.5)
    sentences = [f"Did you mean {by_lower[nearest[0]]}?"] if nearest else []
    if few and by_lower:
        sentences.append(f"Choose from: {', '.join(by_lower.values())}.")
    return " ".join(sentences)


def printable(text: str) -> str:
    """Text with a space for each character that a terminal would act on, or a file cannot hold."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def shorten(text: object, length: int = 60) -> str:
    """Users' text, made fit to quote in a one-line message."""
    line = printable(str(text)[: length + 1])
    return line if len(line) <= length else line[:length] + "..."
