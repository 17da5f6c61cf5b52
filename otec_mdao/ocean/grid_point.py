"""One cell of a grid, as samples. Only that cell and its surroundings are read."""

import math

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.ocean import curvilinear, screening
from otec_mdao.ocean.column import SAME_DEPTH
from otec_mdao.ocean.formats.lattice import Lattice, Reader, runs
from otec_mdao.ocean.geodesy import DEGREE, Position, distance, wrap
from otec_mdao.ocean.position import ORDER, how_to_place, write_position
from otec_mdao.ocean.samples import MAX_CASTS, MAX_SAMPLES, NO_TIME, Samples, stacked_casts
from otec_mdao.ocean.selection import STATION_REACH, Selection

_REACH = 50e3
"""A wet cell further than this [m], and than a cell's diagonal, from the position is refused."""
_COARSEST = 400e3
"""The most [m] that a curvilinear cell's diagonal counts for: a fill value may lie beside it."""
_WINDOW = 200
"""At most this many cells each way are searched."""


def point_samples(
    source: str, lattice: Lattice, selection: Selection, cold_depth: float
) -> tuple[Samples, str]:
    """The wet cell nearest the position, and where there is water as deep as `cold_depth`."""
    steps = np.arange(lattice.time_count)[selection.in_span(source, lattice.times)]
    levels, advice = len(lattice.depth), ""
    if len(steps) > MAX_CASTS or len(steps) * levels > MAX_SAMPLES:
        raise InputError(
            f"{source} has {len(steps):,} times of {levels} levels, and the limits are {MAX_CASTS:,} "
            f"profiles and {MAX_SAMPLES:,} samples. Narrow them with site.start and site.end."
        )
    if selection.position:
        row, column, advice = _nearest(source, lattice, selection.position, steps, cold_depth)
    elif lattice.latitude.size == lattice.longitude.size == 1:
        row = column = 0
    else:
        raise InputError(
            f"{source} is a grid ({_extent(lattice)}). Give a position: {how_to_place()}."
        )
    cell = slice(row, row + 1), slice(column, column + 1)

    def at_cell(read: Reader) -> np.ndarray:
        return np.concatenate([read(each, *cell) for each in runs(steps)]).ravel()

    temperature = at_cell(lattice.temperature)
    salinity = at_cell(lattice.salinity) if lattice.salinity else None
    flagged = at_cell(lattice.rejected) if lattice.rejected else np.zeros(len(temperature), bool)
    lattice.log.drop("temperatures flagged bad", flagged)
    north, east = lattice.position(row, column)
    position = float(north), float(wrap(east))
    times = np.full(len(steps), NO_TIME) if lattice.times is None else lattice.times[steps]
    casts = stacked_casts(levels, position, times)
    lattice.log.drop("profiles not selected", np.ones(lattice.time_count - len(steps)))
    if np.isnan(temperature).all() and not flagged.any():
        raise InputError(
            f"{source}: the cell at {write_position(position)} is on land: it has no data."
        )
    depth = np.tile(lattice.depth, len(steps))
    samples = Samples(lattice.format, depth, temperature, salinity, casts, lattice.log)
    samples.kind, samples.climatology, samples.flagged = lattice.kind, lattice.climatology, flagged
    return samples, advice


def _surroundings(lattice: Lattice, position: Position) -> tuple[np.ndarray, np.ndarray, float]:
    """The rows and columns to search, and how far [m] a cell may be from the position."""
    if lattice.is_curvilinear:
        cell = curvilinear.nearest_cell(lattice, position)
        gaps = [float(each) for each in curvilinear.spacing(lattice, *cell)]
        reach = max(_REACH, min(math.hypot(*gaps), _COARSEST))
        counts = (min(math.ceil(2 * reach / max(each, 1.0)), _WINDOW // 2) for each in gaps)
        rows, columns = (
            np.arange(max(at - count, 0), min(at + count + 1, size))
            for at, count, size in zip(cell, counts, lattice.latitude.shape, strict=True)
        )
        return rows, columns, reach
    north, east = (
        np.abs(lattice.latitude - position[0]),
        np.abs(wrap(lattice.longitude - position[1])),
    )
    spacing = [
        np.median(np.abs(wrap(np.diff(axis)))) if len(axis) > 1 else 0.0
        for axis in (lattice.latitude, lattice.longitude)
    ]
    reach = max(_REACH, math.hypot(*spacing) * DEGREE) if any(spacing) else STATION_REACH
    degrees = 2 * reach / DEGREE
    rows, columns = (
        np.sort(np.argsort(away)[: np.clip(np.count_nonzero(away <= limit), 1, _WINDOW)])
        for away, limit in ((north, degrees), (east, degrees / np.cos(np.radians(position[0]))))
    )
    return rows, columns, reach


def _nearest(
    source: str, lattice: Lattice, position: Position, steps: np.ndarray, cold_depth: float
) -> tuple[int, int, str]:
    rows, columns, reach = _surroundings(lattice, position)
    away = np.nan_to_num(distance(position, *lattice.position(rows[:, None], columns)), nan=np.inf)
    typed = write_position(position)
    if away.min() > reach:
        raise InputError(
            f"{source}: {typed} is {away.min() / 1e3:,.0f} km outside the grid ({_extent(lattice)}). "
            f"{ORDER}"
        )
    deepest = np.full(away.shape, np.nan)
    # A second time is read in case the first is missing.
    for step in {steps[0], steps[len(steps) // 2]}:
        when = slice(step, step + 1)
        window, flagged = (
            np.block([[read(when, y, x)[0] for x in runs(columns)] for y in runs(rows)])
            if read
            else np.False_
            for read in (lattice.temperature, lattice.rejected)
        )
        wet = (np.abs(window) < 900) & ~screening.zero_fill(np.asarray(window)) | flagged
        deepest = np.fmax(
            deepest, np.fmax.reduce(np.where(wet, lattice.depth[:, None, None], np.nan))
        )

    def nearest(which: np.ndarray) -> tuple[int, int, float, str]:
        y, x = np.unravel_index(np.argmin(np.where(which, away, np.inf)), away.shape)
        cell = write_position(lattice.position(rows[y], columns[x]))
        return rows[y], columns[x], away[y, x], f"{cell}, {away[y, x] / 1e3:.0f} km away"

    is_wet, is_deep = ~np.isnan(deepest), deepest >= cold_depth - SAME_DEPTH
    row, column, gap, where = nearest(is_wet)
    if not is_wet.any() or gap > reach:
        hint = f" The nearest is at {where}." if is_wet.any() else ""
        raise InputError(
            f"{source}: {typed} is on land: no cell within {reach / 1e3:.0f} km has water.{hint} "
            "Give a position at sea; south and west are negative."
        )
    lattice.log.used.append(f"the wet cell nearest the position: {where}")
    if gap > away.min():
        lattice.log.warnings.append(
            f"{source}: the cell at {typed} is land, so the nearest wet one is used: {where}."
        )
    advice = f"The nearest cell that is deep enough is at {nearest(is_deep)[3]}."
    return row, column, advice if is_deep.any() and nearest(is_deep)[2] > gap else ""


def _extent(lattice: Lattice) -> str:
    latitude, longitude = lattice.latitude, lattice.longitude
    ends = (
        (np.nanmin(longitude), np.nanmax(longitude))
        if lattice.is_curvilinear
        else longitude[[0, -1]]
    )
    north = f"latitudes {np.nanmin(latitude):g} to {np.nanmax(latitude):g}"
    return f"{north}, longitudes {ends[0]:g} to {ends[1]:g}"
