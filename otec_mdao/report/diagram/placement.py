"""Where the boxes of a flow diagram stand on a grid.

Warm water runs down the left side and cold water along the right, with one row for each path of
vapour between them. Every other run of boxes is then laid where it adds least to the lines'
lengths and to the picture's size.
"""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise, product

Cell = tuple[int, int]
"""Column and row, from the top left."""
Edge = tuple[str, str, str]
"""A stream's source, its sink and its kind."""

_SEA = ("warm", "cold")
_STEPS = ((0, -1), (0, 1), (-1, 0), (1, 0))
_COLUMNS_ON_A_PAGE = 7


def place(names: Sequence[str], edges: Sequence[Edge]) -> dict[str, Cell]:
    """A cell of its own for each box. The same plant always gets the same cells."""
    grid = _Grid(edges)
    vapour_rows = _vapour_rows(edges)
    last = max(map(len, vapour_rows), default=1) - 1
    for boxes in vapour_rows:
        row = max((row + 1 for _, row in grid.cells.values()), default=0)
        # Seawater's own boxes between two such rows, such as a pump, need a row too.
        if row and not any(a in grid.cells and b == boxes[0] for a, b, _ in edges):
            row += 1
        for index, name in enumerate(boxes):
            grid.cells[name] = round(index * last / (len(boxes) - 1)), row
        grid.lay_runs(("fluid",), closed=True, inside=(last, row))
    for kinds, closed in ((_SEA, True), (("power", "fluid"), False), (_SEA, False)):
        grid.lay_runs(kinds, closed)
    every = {kind for _, _, kind in edges}
    for name in names:
        grid.lay_runs(every, closed=False)
        if name not in grid.cells:
            grid.lay_apart(name)
    left, top = (min(each) for each in zip(*grid.cells.values(), strict=True))
    return {name: (x - left, y - top) for name, (x, y) in grid.cells.items()}


def _vapour_rows(edges: Sequence[Edge]) -> list[list[str]]:
    """The way of the working fluid, by its first branches, from each part in warm water to one in cold."""
    warm, cold = ([sink for _, sink, kind in edges if kind == side] for side in _SEA)
    vapour_rows: list[list[str]] = []
    for start in dict.fromkeys(warm):
        paths, seen = [[start]], set[str]().union(*vapour_rows)
        while paths:
            path = paths.pop()
            if len(path) > 1 and path[-1] in cold:
                vapour_rows.append(path)
                break
            if path[-1] not in seen:
                seen.add(path[-1])
                after = [b for a, b, kind in edges if kind == "fluid" and a == path[-1]]
                paths += [[*path, each] for each in reversed(after) if each not in seen]
    return vapour_rows


class _Grid:
    def __init__(self, edges: Sequence[Edge]) -> None:
        self.edges = edges
        self.cells: dict[str, Cell] = {}

    def lay_runs(self, kinds: Collection[str], closed: bool, inside: Cell | None = None) -> None:
        """Lay each run that starts at a placed box; if `closed`, only those that end at one too."""
        while found := [run for run, joined in self._runs(kinds) if joined or not closed]:
            self._lay(found[0], inside)

    def _runs(self, kinds: Collection[str]) -> Iterator[tuple[list[str], bool]]:
        """A placed box and the unplaced ones that follow it, with the flow and then against it."""
        forward = [(a, b) for a, b, kind in self.edges if kind in kinds]
        for pairs in (forward, [(b, a) for a, b in forward]):
            for first, second in pairs:
                if first in self.cells and second not in self.cells:
                    run = [first, second]
                    while True:
                        after = [b for a, b in pairs if a == run[-1] and b not in run[1:]]
                        joined = any(each in self.cells for each in after)
                        if joined or not after:
                            break
                        run.append(after[0])
                    yield run, joined

    def _lay(self, run: list[str], inside: Cell | None) -> None:
        (x, y), names = self.cells[run[0]], run[1:]
        taken, lines = set(self.cells.values()), self._lines()
        ties = [
            (index, self.cells[other])
            for index, name in enumerate(names)
            for a, b, _ in self.edges
            for other in ([b] if a == name else [a] if b == name else [])
            if other in self.cells
        ]
        corners, blocked = self._corners(), taken | lines

        def cost(cells: list[Cell]) -> float:
            total = sum(_length(cells[index], other, blocked) for index, other in ties)
            headings = [(b[0] - a[0], b[1] - a[1]) for a, b in pairwise(cells)]
            total += 0.4 * sum(a != b for a, b in pairwise(headings))
            total += 6 * len(lines.intersection(cells))
            # A loop that returns to its own box, as a spray does, may lie outside the rows.
            if inside and len({other for _, other in ties}) > 1:
                last, row = inside
                total += 5 * sum(not 0 < x < last or y <= row for x, y in cells)
            return total + _size([*corners, *cells])

        reach, shapes = 1, list[list[Cell]]()
        while not shapes:
            reach += 2
            starts = product(range(x - reach, x + reach + 1), range(y - reach, y + reach + 1))
            shapes = [
                cells
                for start in starts
                if start not in taken
                for cells in _shapes(start, len(names))
                if taken.isdisjoint(cells)
            ]
        self.cells |= zip(names, min(shapes, key=cost), strict=True)

    def lay_apart(self, name: str) -> None:
        """Place a box that no stream joins to the others."""
        if not self.cells:
            self.cells[name] = 0, 0
            return
        (left, top), (right, bottom) = corners = self._corners()
        taken = {*self.cells.values(), *self._lines()}
        cells = product(range(left, right + 2), range(top, bottom + 2))
        free = [each for each in cells if each not in taken]
        self.cells[name] = min(free, key=lambda each: (_size([*corners, each]), each[1]))

    def _corners(self) -> list[Cell]:
        xs, ys = zip(*self.cells.values(), strict=True)
        return [(min(xs), min(ys)), (max(xs), max(ys))]

    def _lines(self) -> set[Cell]:
        """The cells that streams between placed boxes would best cross."""
        ends = [(self.cells.get(a), self.cells.get(b)) for a, b, _ in self.edges]
        taken, cells = set(self.cells.values()), set[Cell]()
        for a, b in ends:
            if a and b:
                ways = (
                    {*_between(a, bend), bend, *_between(bend, b)} - {a, b}
                    for bend in ((a[0], b[1]), (b[0], a[1]))
                )
                cells |= min(ways, key=lambda way: len(way & taken))
        return cells


def _shapes(start: Cell, count: int) -> Iterator[list[Cell]]:
    """Rows, columns and L-shapes of `count` cells."""
    if count == 1:
        yield [start]
        return
    for dx, dy in _STEPS:
        line = [(start[0] + dx * step, start[1] + dy * step) for step in range(count)]
        yield line
        for kept, sign in product(range(2, count), (1, -1)):
            x, y = line[kept - 1]
            rest = range(1, count - kept + 1)
            yield line[:kept] + [(x + sign * dy * step, y + sign * dx * step) for step in rest]


def _between(a: Cell, b: Cell) -> list[Cell]:
    (left, right), (top, bottom) = sorted((a[0], b[0])), sorted((a[1], b[1]))
    if left == right:
        return [(left, y) for y in range(top + 1, bottom)]
    return [(x, top) for x in range(left + 1, right)] if top == bottom else []


def _length(a: Cell, b: Cell, taken: set[Cell]) -> float:
    """What a line costs, with more for a bend or a box in its way."""
    across, down = abs(a[0] - b[0]), abs(a[1] - b[1])
    return across + down + 1.2 * bool(across and down) + 3 * len(taken.intersection(_between(a, b)))


def _size(cells: list[Cell]) -> float:
    xs, ys = zip(*cells, strict=True)
    columns, rows = max(xs) - min(xs) + 1, max(ys) - min(ys) + 1
    return 0.5 * columns + 5 * max(columns - _COLUMNS_ON_A_PAGE, 0) + 0.8 * rows
