"""The atlas as a grid for a map, as fine as the box allows."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from otec_mdao.core.caller import option
from otec_mdao.core.errors import InputError
from otec_mdao.ocean.atlas import LIMIT, sea
from otec_mdao.ocean.geodesy import eastward_span, wrap
from otec_mdao.ocean.grid import Block, Box
from otec_mdao.tables.dates import MID_MONTHS

_TENTHS = (1, 2, 3, 5)
"""The steps between cells, in tenths of a degree: each cell is a node of the seabed."""
_MOST_CELLS = 120_000


@dataclass(frozen=True)
class AtlasCells:
    """Some cells of the atlas. Their water is read only for those that need it."""

    latitude: np.ndarray
    longitude: np.ndarray

    def take(self, which: np.ndarray) -> Block:
        """The cells that a mask or an index picks, with their twelve months."""
        latitude, longitude, depth = self.latitude[which], self.longitude[which], sea.levels()
        months, salinity = sea.water_at(latitude, longitude)
        deepest = np.where(np.isnan(months[0]), 0, depth[:, None]).max(axis=0)
        salinity = np.broadcast_to(salinity, months.shape)
        return Block(depth, latitude, longitude, deepest, months, salinity)


class AtlasGrid:
    """The atlas's cells in a box. It stands in for a `Grid`."""

    times, climatology = MID_MONTHS, True

    def __init__(self, box: Box | None = None) -> None:
        south, north, west, east = box or (-90, 90, -180, 180)
        width = eastward_span(west, east)

        def nodes(first: float, last: float, step: int) -> np.ndarray:
            ends = np.ceil(10 * first / step - 1e-6), np.floor(10 * last / step + 1e-6) + 1
            return np.arange(*ends)[: 3600 // step].astype(int) * step

        for step in _TENTHS:
            rows = nodes(max(south, -LIMIT), min(north, LIMIT), step)
            columns = nodes(west, west + width, step)
            if len(rows) * len(columns) <= _MOST_CELLS:
                break
        self.latitude, self.longitude = rows / 10, wrap(columns / 10).round(1)
        self.depth, self.cell_count = sea.levels(), len(rows) * len(columns)
        if not self.cell_count:
            raise InputError(
                f"the atlas has no cell from {south:g} to {north:g} north and {west:g} to {east:g} "
                f"east. It spans {LIMIT:g} S to {LIMIT:g} N, in steps of 0.1 degree; elsewhere, give "
                f"an ocean grid with {option('sites')}."
            )
        self.notes = [
            f"Water from the atlas ({sea.FORMAT}), whose data are a degree apart, on cells "
            f"{step / 10:g} degree apart. {sea.ACCURACY}"
        ]

    def blocks(self, cells: int) -> Iterator[AtlasCells]:
        """Every cell once, in whole rows."""
        rows = max(1, cells // len(self.longitude))
        for top in range(0, len(self.latitude), rows):
            axes = np.meshgrid(self.latitude[top : top + rows], self.longitude, indexing="ij")
            yield AtlasCells(*(each.ravel() for each in axes))
