"""The regular meshes on which the atlas's layers lie. Each runs round the Earth."""

from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Mesh:
    """Nodes `step` degrees apart, northwards and eastwards from the first."""

    south: float
    west: float
    step: float
    rows: int

    @property
    def columns(self) -> int:
        """The count of nodes round the Earth."""
        return round(360 / self.step)

    def position(self, row: Any, column: Any) -> tuple[Any, Any]:
        """The latitude and longitude of nodes."""
        return self.south + self.step * row, self.west + self.step * column

    def nearest(self, latitude: Any, longitude: Any) -> tuple[Any, Any]:
        """The row and the column of the nearest nodes."""
        row, column = (np.rint(each).astype(int) for each in self._place(latitude, longitude))
        return np.clip(row, 0, self.rows - 1), column % self.columns

    def corners(self, latitude: Any, longitude: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The rows, columns and bilinear weights of the four nodes around each position."""
        y, x = self._place(latitude, longitude)
        y = np.clip(y, 0, self.rows - 1)
        row, column = np.minimum(np.floor(y), self.rows - 2).astype(int), np.floor(x).astype(int)
        north, east = y - row, x - column
        return (
            np.array([row, row, row + 1, row + 1]),
            np.array([column, column + 1, column, column + 1]) % self.columns,
            np.array(
                [(1 - north) * (1 - east), (1 - north) * east, north * (1 - east), north * east]
            ),
        )

    def _place(self, latitude: Any, longitude: Any) -> tuple[Any, Any]:
        y, x = np.broadcast_arrays(latitude - self.south, longitude - self.west)
        return np.round(y / self.step, 6), np.round(x / self.step, 6)


YEAR = Mesh(-35.5, 0.5, 1.0, 72)
STORMS = Mesh(-36.0, 0.0, 1.0, 73)
MONTHS = Mesh(-35.5, 0.5, 2.0, 37)
SEABED = Mesh(-36.0, 0.0, 0.1, 721)
LAND = Mesh(-36 + 1 / 240, -180 + 1 / 240, 1 / 120, 8640)
