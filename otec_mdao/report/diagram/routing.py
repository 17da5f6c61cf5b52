"""The lines of a flow diagram: square paths that pass no box, and share no stretch.

They run on numbered tracks. Of each `PITCH` in a row or a column, three pass through a cell, with
the middle one at a multiple of `PITCH`, and three through the gap after it.
"""

import heapq
from collections.abc import Collection, Sequence
from itertools import pairwise, product

from otec_mdao.report.diagram.placement import Cell

PITCH = 6
Knot = tuple[int, int]
"""Where a vertical and a horizontal track meet."""

_STEPS = ((1, 0), (0, 1), (-1, 0), (0, -1))
_BEND, _CROSSING, _SHARING, _OFF_CENTRE = 3.0, 9.0, 200.0, 0.3


def route(cells: Collection[Cell], ends: Sequence[tuple[Cell, Cell]]) -> list[list[Knot]]:
    """For each pair of cells, the knots of a line from within the first to within the second."""
    router = _Router(cells)
    spans = [abs(a[0] - b[0]) + abs(a[1] - b[1]) for a, b in ends]
    order = sorted(range(len(ends)), key=lambda index: spans[index])
    found = {index: router.find(*ends[index]) for index in order}
    return [found[index] for index in range(len(ends))]


class _Router:
    def __init__(self, cells: Collection[Cell]) -> None:
        self.owners = {
            (PITCH * x + dx, PITCH * y + dy): (x, y)
            for x, y in cells
            for dx, dy in product((-1, 0, 1), repeat=2)
        }
        self.right, self.bottom = (PITCH * max(each) + 3 for each in zip(*cells, strict=True))
        self.knots: set[Knot] = set()
        self.stretches: set[tuple[Knot, Knot]] = set()

    def find(self, source: Cell, sink: Cell) -> list[Knot]:
        """The cheapest line, by A*. It is then in the way of later ones."""
        goal = PITCH * sink[0], PITCH * sink[1]
        queue: list[tuple[float, float, int, tuple[Knot, ...]]] = []
        for heading, (dx, dy) in enumerate(_STEPS):
            for side in (0, -1, 1):
                start = PITCH * source[0] + dx + side * dy, PITCH * source[1] + dy + side * dx
                heapq.heappush(queue, (0.0, 0.0, heading, (start,)))
        done = set()
        while True:
            _, spent, heading, path = heapq.heappop(queue)
            here = path[-1]
            if len(path) > 1 and here in self.owners:
                break
            if (here, heading) in done:
                continue
            done.add((here, heading))
            # A line runs straight beside a box, to leave room for an arrow's head.
            for turn in (0,) if len(path) < 3 else (0, 1, 3):
                dx, dy = _STEPS[(heading + turn) % 4]
                x, y = there = here[0] + dx, here[1] + dy
                if not (-3 <= x <= self.right and -3 <= y <= self.bottom):
                    continue
                if there in self.owners and (self.owners[there] != sink or turn):
                    continue
                cost = spent + 1 + _BEND * bool(turn) + _OFF_CENTRE * bool((y if dx else x) % 3)
                cost += _CROSSING * (there in self.knots)
                cost += _SHARING * ((here, there) in self.stretches)
                left = max(abs(x - goal[0]) - 1, 0) + max(abs(y - goal[1]) - 1, 0)
                heapq.heappush(queue, (cost + left, cost, (heading + turn) % 4, (*path, there)))
        self.knots.update(path[1:-1])
        self.stretches.update(pairwise(path), pairwise(path[::-1]))
        return list(path)
