"""The sites of a map, from a table or an ocean grid, in chunks."""

import itertools
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.load import change_case
from otec_mdao.case.sections.site import PROFILE
from otec_mdao.core.errors import InputError
from otec_mdao.ocean.formats import is_grid
from otec_mdao.ocean.grid import Block, Box, open_grid
from otec_mdao.ocean.position import parse_degrees, wrap
from otec_mdao.ocean.smoothing import SEARCH_DEPTHS
from otec_mdao.plants.names import COLD, COLD_DEPTH, HEAD, WARM, WARM_DEPTH
from otec_mdao.tables.table import Table, read_table

MAX_SITES = 10_000_000
TABLE_CHUNK = 8000
GRID_CHUNK = 3000

_CABLE = "cost.cable_length"
_COLUMNS = {
    WARM: ("warm_temperature", WARM),
    COLD: ("cold_temperature", COLD),
    COLD_DEPTH: ("cold_depth", COLD_DEPTH),
    HEAD: ("density_head", HEAD),
    _CABLE: (
        "distance_to_shore",
        "shore_distance",
        "distance_from_shore",
        "distance",
        "cable_length",
        _CABLE,
    ),
}


@dataclass(frozen=True)
class Rows:
    """Some rows of a table of sites."""

    values: dict[str, np.ndarray]
    faults: dict[int, str]
    labels: dict[str, Any]


@dataclass
class Sites:
    """All that a map is run on."""

    case: Case
    """With the inputs that the sites give, and no profile of its own."""
    count: int
    chunks: Iterator[Rows | Block]
    chunk_count: int
    given: list[str]
    """The inputs that differ from site to site."""
    notes: list[str] = field(default_factory=list)
    values: dict[str, np.ndarray] = field(default_factory=dict)
    """A table's inputs."""
    position: tuple[np.ndarray, np.ndarray] | None = None
    """Latitude and longitude: a grid's axes, or a table's columns."""
    depths: tuple[float, float] | None = None
    """For a grid, where the cold intake may be."""
    durations: np.ndarray | None = None
    """Where a grid has several times, the weight of each."""


@contextmanager
def open_sites(
    case: Case, path: Path, box: Box | None, depths: tuple[float, float] | None
) -> Iterator[Sites]:
    """The sites in a file, which is recognised by its content."""
    if not is_grid(path):
        if box or depths:
            raise InputError(
                f"--box and --depths apply to an ocean grid, and {path} is a table of sites."
            )
        yield _table_sites(
            case, read_table(path, [name for names in _COLUMNS.values() for name in names])
        )
        return
    with open_grid(path, box) as grid:
        if grid.cell_count > MAX_SITES:
            raise InputError(
                f"{path} has {grid.cell_count:,} cells, and a map's limit is {MAX_SITES:,}. "
                "Narrow it with --box."
            )
        depths = depths or _search_depths(case)
        if depths[0] <= case.values[WARM_DEPTH] or depths[0] > grid.depth[-1]:
            raise InputError(
                f"the cold intake, at {depths[0]:g} m or more, must be below the warm one "
                f"({case.values[WARM_DEPTH]:g} m) "
                f"and within {path}, which ends at {grid.depth[-1]:g} m. Set --depths or {COLD_DEPTH}."
            )
        blocks, own_head = grid.blocks(GRID_CHUNK), HEAD in case.entries
        first = next(blocks)
        sites = Sites(
            _site_case(case, takes_head=True),
            grid.cell_count,
            itertools.chain([first], blocks),
            math.ceil(grid.cell_count / len(first.latitude)),
            [WARM, COLD, COLD_DEPTH] + [HEAD] * (not own_head),
            list(grid.notes),
            position=(grid.latitude, grid.longitude),
            depths=(depths[0], min(depths[1], float(grid.depth[-1]))),
        )
        if depths[0] < depths[1]:
            sites.notes.append(
                f"Each cold intake is at its best depth, from {depths[0]:g} m to {depths[1]:g} "
                "m or the last level."
            )
        if grid.times is not None and len(grid.times) > 1:
            from otec_mdao.ocean.timeline import timeline_of

            sites.durations = timeline_of(grid.times, grid.climatology).duration
            sites.notes.append(
                f"Each plant is designed for the mean of {len(grid.times)} times, and operated through them."
            )
        yield sites


def _search_depths(case: Case) -> tuple[float, float]:
    """The depth is a design variable like any other: `--set` holds it, and so does a `vary` without it."""
    if bounds := case.site.depth_bounds:
        typed = case.search.typed_bounds.get(COLD_DEPTH)
        return typed or (bounds[0], SEARCH_DEPTHS[1])
    entry = case.entries.get(COLD_DEPTH)
    if (entry and entry.overrides) or case.search.typed_bounds:
        return case.values[COLD_DEPTH], case.values[COLD_DEPTH]
    return SEARCH_DEPTHS


def _site_case(case: Case, takes_head: bool) -> Case:
    """The case without its own water, which the sites replace."""
    picks = (
        "site.latitude",
        "site.longitude",
        "site.station",
        "site.start",
        "site.end",
        "site.series",
    )
    dropped = {PROFILE, WARM, COLD, f"optimize.vary.{COLD_DEPTH}", *picks}
    overrides = {}
    if takes_head and HEAD not in case.entries:
        dropped |= {"cold_pipe.thermocline", "cold_pipe.thermocline_depth"}
        overrides[HEAD] = "0 Pa"
    entries = {key: entry for key, entry in case.entries.items() if key not in dropped}
    return change_case(replace(case, entries=entries), overrides, check=False)


def _table_sites(case: Case, table: Table) -> Sites:
    found = {
        key: table.need(*names) if key in (WARM, COLD) else table.find(*names)
        for key, names in _COLUMNS.items()
    }
    case, notes = (
        _site_case(case, takes_head=found[HEAD] is not None),
        [f"Sites from {Path(table.source).name}."],
    )
    columns = {key: column for key, column in found.items() if column and key in case.layout.inputs}
    if found[_CABLE] and _CABLE not in columns:
        case.warnings.append(
            "The distance to shore is not used: only cost.model plant has a cable."
        )
    if not len(table):
        raise table.error("the table has no sites below its headings")
    faults: dict[int, str] = {}
    values = {
        key: table.quantity(column, case.layout.inputs[key], faults)
        for key, column in columns.items()
    }
    if len(faults) == len(table):
        raise table.error(f"no row is a usable site; in the first, {faults[0]}", 0)
    labels = table.others(*columns.values())
    by_chunk: dict[int, dict[int, str]] = {}
    for row, reason in faults.items():
        by_chunk.setdefault(row // TABLE_CHUNK, {})[row % TABLE_CHUNK] = reason

    def chunk(index: int) -> Rows:
        rows = slice(index * TABLE_CHUNK, (index + 1) * TABLE_CHUNK)
        return Rows(
            {key: x[rows] for key, x in values.items()},
            by_chunk.get(index, {}),
            {name: cells[rows] for name, cells in labels.items()},
        )

    count = math.ceil(len(table) / TABLE_CHUNK)
    return Sites(
        case,
        len(table),
        map(chunk, range(count)),
        count,
        list(values),
        notes,
        values,
        _position(table),
    )


def _position(table: Table) -> tuple[np.ndarray, np.ndarray] | None:
    """Where the rows are, for drawing only: a cell that cannot be read is NaN."""
    columns = table.find("latitude", "lat"), table.find("longitude", "lon", "long")
    degrees = []
    for column, hemispheres in zip(columns, ("NS", "EW"), strict=True):
        if column is None:
            return None
        worded: dict[int, str] = {}
        degrees.append(table.numbers(column, worded))
        for row in worded:
            degrees[-1][row] = parse_degrees(column.cells[row], hemispheres)
    return degrees[0], wrap(degrees[1])
