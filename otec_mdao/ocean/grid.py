"""An ocean grid, read lazily in blocks of cells."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from enum import IntEnum
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.ocean import column, curvilinear, screening
from otec_mdao.ocean.formats import read_file
from otec_mdao.ocean.formats.lattice import Lattice, runs
from otec_mdao.ocean.geodesy import eastward_span, wrap

_BLOCK_VALUES = 2_000_000

Box = tuple[float, float, float, float]
"""South, north, west and east edges in degrees. It runs eastwards, across any meridian."""


class CellStatus(IntEnum):
    """Whether a cell has water at both intakes."""

    OK = 0
    LAND = 1
    TOO_SHALLOW = 2
    BAD_DATA = 3

    @property
    def reason(self) -> str:
        """The status in words."""
        return ("ok", "land", "too shallow", "missing or implausible ocean data")[self]


@dataclass(frozen=True)
class Block:
    """Some cells of a grid. Their water is (times, levels, cells), and NaN where there is none."""

    depth: np.ndarray
    latitude: np.ndarray
    longitude: np.ndarray
    deepest: np.ndarray
    """The last level with data; NaN on land."""
    potential_temperature: np.ndarray
    salinity: np.ndarray

    def take(self, which: Any) -> "Block":
        """The cells that a mask or an index picks."""
        picked = {name: each[..., which] for name, each in vars(self).items() if name != "depth"}
        return replace(self, **picked)

    def mean(self) -> "Block":
        """The mean over time, as a block with one time."""
        return replace(
            self,
            potential_temperature=self.potential_temperature.mean(axis=0, keepdims=True),
            salinity=self.salinity.mean(axis=0, keepdims=True),
        )

    def status(self, warm_depth: float, cold_depth: float) -> np.ndarray:
        """Each cell's `CellStatus`. Its data must have no gap from the top to the cold intake."""
        water = (self.potential_temperature + self.salinity).swapaxes(0, 1)
        intakes = sum(column.interpolate(self.depth, water, at) for at in (warm_depth, cold_depth))
        return np.select(
            [
                np.isnan(self.deepest),
                self.deepest < cold_depth - column.SAME_DEPTH,
                np.isnan(intakes + water[self.depth < cold_depth].sum(axis=0)).any(axis=0),
            ],
            [CellStatus.LAND, CellStatus.TOO_SHALLOW, CellStatus.BAD_DATA],
        )


class Grid:
    """The cells of an open grid that lie in a box."""

    def __init__(self, source: str, lattice: Lattice, box: Box | None = None) -> None:
        south, north, west, east = box or (-90, 90, -180, 180)
        if lattice.is_curvilinear:
            lattice = curvilinear.on_axes(source, lattice, (south, north, west, east))
        width = eastward_span(west, east)
        eastwards = (lattice.longitude - west + 1e-4) % 360
        self._rows = np.flatnonzero(
            screening.within(lattice.latitude, (south - 1e-4, north + 1e-4))
        )
        # A global grid may repeat its first meridian at its end.
        inside = np.unique(eastwards.round(4), return_index=True)[1]
        self._columns = inside[eastwards[inside] <= width + 2e-4]
        self._source, self._lattice = source, lattice
        self.depth, self.times, self.climatology = lattice.depth, lattice.times, lattice.climatology
        self.latitude = lattice.latitude[self._rows]
        self.longitude = wrap(lattice.longitude[self._columns])
        self.cell_count = len(self._rows) * len(self._columns)
        if not self.cell_count:
            raise InputError(
                f"{source} has no cell from {south:g} to {north:g} north and {west:g} to {east:g} east."
            )
        self.notes = [f"Water from {Path(source).name} ({lattice.format}).", *lattice.log.assumed]
        self.warnings = lattice.log.warnings
        """It grows as blocks are read."""
        if lattice.salinity is None:
            self.notes.append(
                f"The grid has no salinity: {column.USUAL_SALINITY:g} is assumed for the density head."
            )

    def blocks(self, cells: int = 20_000) -> Iterator[Block]:
        """Every cell once, land too, in blocks of at most `cells`, and fewer if times are many."""
        cells = max(1, min(cells, _BLOCK_VALUES // (self._lattice.time_count * len(self.depth))))
        width = min(cells, len(self._columns))
        rows, columns = np.arange(len(self._rows)), np.arange(len(self._columns))
        for top in range(0, len(rows), cells // width):
            for left in range(0, len(columns), width):
                yield self._read(rows[top : top + cells // width], columns[left : left + width])

    def _read(self, rows: np.ndarray, columns: np.ndarray) -> Block:
        lattice, across, along = self._lattice, runs(self._columns[columns]), runs(self._rows[rows])
        shape = (lattice.time_count, len(self.depth), len(rows) * len(columns))
        temperature, salinity = (
            np.block([[read(slice(None), y, x) for x in across] for y in along]).reshape(shape)
            if read
            else np.full(shape, column.USUAL_SALINITY)
            for read in (lattice.temperature, lattice.salinity)
        )
        filled = screening.zero_fill(temperature.swapaxes(0, 1)).swapaxes(0, 1)
        present = ((np.abs(temperature) < 900) & ~filled).any(axis=0)
        levels = self.depth[:, None]
        temperature[filled | ~screening.within(temperature, screening.TEMPERATURES)] = np.nan
        self._check_salinity(salinity[~np.isnan(temperature)])
        # Salinity that is missing under a temperature is that of the level above.
        for level in range(len(self.depth)):
            above = salinity[:, level - 1] if level else column.USUAL_SALINITY
            possible = screening.within(salinity[:, level], screening.SALINITIES)
            salinity[:, level] = np.where(possible, salinity[:, level], above)
        rows, columns = (each.ravel() for each in np.meshgrid(rows, columns, indexing="ij"))
        return Block(
            self.depth,
            self.latitude[rows],
            self.longitude[columns],
            np.fmax.reduce(np.where(present, levels, np.nan)),
            column.potential_temperature(levels, temperature, salinity, lattice.kind),
            salinity,
        )

    def _check_salinity(self, salinity: np.ndarray) -> None:
        warning = (
            f"{self._source}: in part or all of the grid most salinities are missing or implausible "
            f"(the sea's is near 35). The level above, or {column.USUAL_SALINITY:g}, stands in for "
            "them, which can overstate the density head by half or more."
        )
        possible = np.count_nonzero(screening.within(salinity, screening.SALINITIES))
        if 2 * possible < len(salinity) and warning not in self.warnings:
            self.warnings.append(warning)


@contextmanager
def open_grid(path: Path, box: Box | None = None) -> Iterator[Grid]:
    """Open a CF grid or a World Ocean Atlas CSV file."""
    with read_file(Path(path), as_grid=True) as content:
        if not isinstance(content, Lattice):
            raise InputError(f"{path} is not a grid with axes of depth, latitude and longitude.")
        yield Grid(str(path), content, box)
