"""A grid as its format's reader hands it on: axes, and functions that read a part of it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from otec_mdao.ocean.column import IN_SITU
from otec_mdao.ocean.samples import Log

Reader = Callable[[slice, slice, slice], np.ndarray]
"""Takes times, rows and columns; gives (times, levels, rows, columns), NaN where there is no water."""


@dataclass
class Lattice:
    """Temperature [K] and salinity on axes of time, ascending depth [m], latitude and longitude.

    A curvilinear grid has a latitude and a longitude for each cell, in place of those two axes.
    """

    format: str
    depth: np.ndarray
    latitude: np.ndarray
    longitude: np.ndarray
    temperature: Reader
    log: Log
    salinity: Reader | None = None
    times: np.ndarray | None = None
    kind: str = IN_SITU
    climatology: bool = False
    rejected: Reader | None = None
    """True where the file's flags reject the temperature, which is then NaN."""

    @property
    def is_curvilinear(self) -> bool:
        """Whether rows and columns depart from parallels and meridians."""
        return self.latitude.ndim == 2

    def position(self, rows: Any, columns: Any) -> tuple[Any, Any]:
        """The latitude and longitude of cells."""
        if self.is_curvilinear:
            return self.latitude[rows, columns], self.longitude[rows, columns]
        return self.latitude[rows], self.longitude[columns]

    @property
    def time_count(self) -> int:
        """One, where there is no time axis."""
        return 1 if self.times is None else len(self.times)


def runs(indices: np.ndarray) -> list[slice]:
    """Indices as slices of consecutive ones, which files read quickly."""
    pieces = np.split(indices, np.flatnonzero(np.diff(indices) != 1) + 1)
    return [slice(int(each[0]), int(each[-1]) + 1) for each in pieces]
