"""Ranges of validity for correlations and fits, checked only while someone watches."""

import inspect
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

from otec_mdao.core.dual import Array, real
from otec_mdao.core.messages import Message, distinct

Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Excursion:
    """A correlation used outside its range, at the nodes where `outside` is true."""

    name: str
    quantity: str
    low: float
    high: float
    values: Any
    outside: Any

    def describe(self, nodes: Any = True) -> str | None:
        """The warning for the chosen nodes, or None if they are all in range."""
        values, chosen = np.broadcast_arrays(self.values, self.outside & nodes)
        if not chosen.any():
            return None
        values = values[chosen]
        worst = values.min() if values.min() < self.low else values.max()
        return (
            f"{self.name} is used out of its range: {self.quantity} is {worst:.4g}, "
            f"and it holds from {self.low:.4g} to {self.high:.4g}."
        )


@dataclass(frozen=True)
class Caution(Excursion):
    """A warning in its own words, which `quantity` holds."""

    def describe(self, nodes: Any = True) -> str | None:
        return self.quantity if np.any(self.outside & nodes) else None


def describe_excursions(excursions: Iterable[tuple[str, Excursion]], nodes: Any) -> list[str]:
    """One warning for each part and correlation that is out of range at the chosen nodes."""
    return distinct(
        Message(f"{part}: {text}", f"range of {x.name}", part, np.flatnonzero(x.outside & nodes))
        for part, x in excursions
        if (text := x.describe(nodes))
    )


_watcher: ContextVar[list[Excursion] | None] = ContextVar("watcher", default=None)


@contextmanager
def watch_ranges() -> Iterator[list[Excursion]]:
    """Collect the excursions of all the correlations called inside."""
    excursions: list[Excursion] = []
    token = _watcher.set(excursions)
    try:
        yield excursions
    finally:
        _watcher.reset(token)


def check_range(name: str, quantity: str, value: Array, low: float, high: float) -> None:
    """Make a run warn, once, if a correlation is used out of its range.

    Parameters
    ----------
    name, quantity
        What the warning calls the correlation, and the value.
    value
        The number or the array to check.
    low, high
        The ends of the range.
    """
    excursions = _watcher.get()
    if excursions is not None:
        values = np.asarray(real(value))
        outside = (values < low) | (values > high)
        if outside.any():
            excursions.append(Excursion(name, quantity, low, high, values, outside))


def caution(name: str, message: str, where: Any = True) -> None:
    """Tell the watcher, if there is one, `message` about the nodes `where`; once for each `name`."""
    excursions = _watcher.get()
    if excursions is not None and np.any(where):
        excursions.append(Caution(name, message, 0.0, 0.0, 0.0, np.asarray(where)))


def valid_for(name: str, **ranges: tuple[float, float]) -> Callable[[Function], Function]:
    """Decorate a correlation, so that a run warns once if it is used out of its range.

    Parameters
    ----------
    name
        What the warning calls the correlation.
    **ranges
        The lowest and the highest value of each argument that has a range.
    """

    def decorate(function: Function) -> Function:
        parameters = list(inspect.signature(function).parameters)

        @wraps(function)
        def checked(*arguments: Any, **keywords: Any) -> Any:
            if _watcher.get() is not None:
                given = dict(zip(parameters, arguments, strict=False)) | keywords
                for quantity in (each for each in ranges if each in given):
                    label = quantity.replace("_", " ")
                    check_range(name, label, given[quantity], *ranges[quantity])
            return function(*arguments, **keywords)

        return cast(Function, checked)

    return decorate
