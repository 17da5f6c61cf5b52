"""Warnings from a model that runs many times: each is given once."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np

from otec_mdao.core.errors import OtecWarning
from otec_mdao.core.validity import Excursion
from otec_mdao.mdao.model.requirement import Requirement

_muted: ContextVar[bool] = ContextVar("muted", default=False)


@contextmanager
def muted() -> Iterator[None]:
    """Give no warnings inside: for trial points, and for callers that report by themselves."""
    token = _muted.set(True)
    try:
        yield
    finally:
        _muted.reset(token)


def is_muted() -> bool:
    """Whether a warning now would not be given."""
    return _muted.get()


class WarnOnce:
    """Remembers what one system has warned of."""

    def __init__(self) -> None:
        self._given: set[tuple[str, str]] = set()

    def warn(self, system: str, subject: str, message: str) -> None:
        """Warn, unless muted or this subject has had its warning."""
        if not _muted.get() and (system, subject) not in self._given:
            self._given.add((system, subject))
            warnings.warn(f"{system}: {message}", OtecWarning, stacklevel=2)

    def forget(self, system: str, subjects: Iterable[str]) -> None:
        """Let these subjects warn again."""
        self._given -= {(system, each) for each in subjects}

    def of_excursions(
        self, system: str, excursions: Iterable[Excursion], nodes: Any = True
    ) -> None:
        """Warn of each correlation that is out of its range at the chosen nodes."""
        for excursion in excursions:
            if message := excursion.describe(nodes):
                self.warn(system, excursion.name, message)

    def of_faults(
        self, system: str, requirements: Iterable[Requirement], values: Mapping[str, Any]
    ) -> None:
        """Warn of the first requirement that some node breaks."""
        for requirement in requirements:
            value = np.atleast_1d(np.real(values[requirement.name]))
            broken = ~requirement.holds(value)
            if broken.any():
                reason = requirement.explain(value[broken][0])
                self.warn(system, requirement.name, f"{reason}. The outputs there are not valid.")
                return
