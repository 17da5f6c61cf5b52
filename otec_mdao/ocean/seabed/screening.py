"""Values in a tile that no seabed has: fill values, spikes, seams and cliffs.

A grid's `runs` are the metres from one row to the next, and from one column to the next. The
limits are assumed, and lie well beyond the walls of atolls and the sides of canyons.
"""

import numpy as np

Runs = tuple[float, float]

STEEPEST = ((300.0, 2.0), (800.0, 1.0))
"""No seabed falls by more than a wall of either height [m] and then its slope."""
WIDEST_GAP = 4
"""In cells. A wider gap is not bridged."""
_SEAM = 50.0
_MOST_FILL_VALUES = 8
_LEAST_FLAT = 3
_SHALLOW = 50.0


def steepest_drop(run: float) -> float:
    """The most that a seabed falls in a distance."""
    return min(wall + slope * run for wall, slope in STEEPEST)


def find_fill(values: np.ndarray, runs: Runs) -> dict[float, np.ndarray]:
    """The cells of each fill value: patches of one number, with a step down or up all round them."""
    found: dict[float, np.ndarray] = {}
    # A plain may border a patch too, so those that are walled in all round go first.
    for share in (0.9, 0.3):
        edge = values[_beside(_steps(values, [_flat_drop(run) for run in runs]))]
        numbers, counts = np.unique(edge, return_counts=True)
        for index in np.argsort(-counts)[:_MOST_FILL_VALUES]:
            number = numbers[index]
            if (
                counts[index] >= _LEAST_FLAT
                and (cells := _walled(values, number, runs, share)).any()
            ):
                found[float(number)] = found.get(float(number), False) | cells
                values = np.where(cells, np.nan, values)
    return found


def _flat_drop(run: float) -> float:
    """No seabed is exactly level beside a step as high as this."""
    return 100 + run / 2


def _walled(values: np.ndarray, number: float, runs: Runs, share: float) -> np.ndarray:
    """The patches of one number that have a step along over `share` of their edge."""
    from scipy.ndimage import label

    patches, count = label(values == number)
    # Reef flats, and land that is stored as 0, are level and may have steep sides.
    drop = steepest_drop if abs(number) < _SHALLOW else _flat_drop
    edges, walls = np.zeros((2, count + 1))
    for lines, labels, run in zip((values, values.T), (patches, patches.T), runs, strict=True):
        step, patch = np.abs(np.diff(lines, axis=0)), labels[1:] | labels[:-1]
        edges += np.bincount(patch[(patch > 0) & (step > 0)], minlength=count + 1)
        walls += np.bincount(patch[(patch > 0) & (step > drop(run))], minlength=count + 1)
    is_fill = (walls > share * edges) & (np.bincount(patches.ravel()) >= _LEAST_FLAT)
    return is_fill[patches]


def find_spikes(depth: np.ndarray, runs: Runs) -> np.ndarray:
    """Cells, and lines of cells, that stand far below or above the seabed on both sides."""
    found = np.zeros(depth.shape, bool)
    for lines, marked, run in zip((depth, depth.T), (found, found.T), runs, strict=True):
        sea = np.maximum(lines, 0)
        if not (np.abs(np.diff(sea, axis=0)) > _SEAM).any():
            continue
        for width in (3, WIDEST_GAP + 1):
            reach = run * (width // 2)
            below, above = _excess(sea, width), _excess(-lines, width)
            above[lines + above <= 0] = 0
            # A pinnacle may be far steeper than a trench.
            marked |= (below > 150 + 1.5 * reach) | (above > steepest_drop(reach))
            # No trench or ridge follows one row of a grid, as the join of two surveys does.
            for off in (below > _SEAM, above > _SEAM):
                is_seam = off.sum(axis=1) > np.maximum((sea > 0).sum(axis=1) / 2, 50)
                marked |= is_seam[:, None] & (off | (sea > 0))
    return found


def _excess(lines: np.ndarray, width: int) -> np.ndarray:
    """How far each cell exceeds what is left when peaks under `width` rows wide are cut off."""
    from scipy.ndimage import grey_opening

    known = np.pad(np.where(np.isnan(lines), np.inf, lines), [(width, width), (0, 0)], "edge")
    rest = grey_opening(known, (width, 1))[width:-width]
    return lines - rest


def find_cliffs(depth: np.ndarray, runs: Runs) -> np.ndarray:
    """The cells under water on either side of a step that is too steep."""
    return _beside(_steps(np.maximum(depth, 0), [steepest_drop(x) for x in runs])) & (depth > 0)


def _steps(values: np.ndarray, drops: list[float]) -> list[np.ndarray]:
    return [np.abs(np.diff(values, axis=axis)) > drop for axis, drop in enumerate(drops)]


def _beside(steps: list[np.ndarray]) -> np.ndarray:
    """The cells at either end of some steps between rows, and between columns."""
    found = np.zeros((steps[1].shape[0], steps[0].shape[1]), bool)
    for marked, step in ((found, steps[0]), (found.T, steps[1].T)):
        marked[1:] |= step
        marked[:-1] |= step
    return found


def bridge_gaps(depth: np.ndarray, spikes: np.ndarray) -> int:
    """Fill the narrow gaps, in place, by straight lines across them, and count their cells.

    A seam may take as many sound cells with it, so a gap where `spikes` were may be twice as wide.
    """
    before = int(np.isnan(depth).sum())
    for width in range(1, (2 if spikes.any() else 1) * WIDEST_GAP + 1) if before else ():
        for lines, was_spike in ((depth, spikes), (depth.T, spikes.T)):
            gap, count = np.isnan(lines), max(len(lines) - width - 1, 0)
            starts = ~gap[:count] & ~gap[width + 1 :]
            inside = gap if width <= WIDEST_GAP else gap & was_spike
            for step in range(1, width + 1):
                starts &= inside[step : step + count]
            row, column = np.nonzero(starts)
            first, last = lines[row, column], lines[row + width + 1, column]
            for step in range(1, width + 1):
                lines[row + step, column] = first + (last - first) * step / (width + 1)
    return before - int(np.isnan(depth).sum())
