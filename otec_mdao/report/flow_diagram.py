"""A flow diagram as SVG, from boxes on a grid and the streams between them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from itertools import pairwise

from otec_mdao.report import style

Point = tuple[float, float]
"""Column and row, from the top left. Fractions are allowed."""

_COLUMN, _ROW, _BOX_WIDTH, _LINE, _LETTER = 250, 165, 136, 15, 6.8
_COLOURS = {
    "warm": style.WARM,
    "cold": style.COLD,
    "fluid": style.FLUID,
    "power": style.POWER,
    "other": style.GREY,
}


@dataclass(frozen=True)
class Box:
    """A part, with a few short lines under its name."""

    name: str
    at: Point
    lines: Sequence[str] = ()


@dataclass(frozen=True)
class Stream:
    """An arrow along `path`: boxes by name, and points. It turns where it must, going across first.

    Its lines stand above, or right of, its longest stretch; with `flip`, below or left.
    """

    path: Sequence[str | Point]
    kind: str = "fluid"
    """`warm`, `cold`, `fluid`, `power` or `other`."""
    lines: Sequence[str] = ()
    flip: bool = False


class _Canvas:
    def __init__(self) -> None:
        self.shapes: list[str] = []
        self.corners: list[Point] = []

    def write(self, x: float, top: float, lines: Sequence[str], anchor: str, more: str) -> None:
        for index, line in enumerate(lines):
            y, width = top + _LINE * index + 11, _LETTER * len(line)
            left = x - width * {"start": 0, "middle": 0.5, "end": 1}[anchor]
            self.corners += [(left, y - 12), (left + width, y + 4)]
            self.shapes.append(
                f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}" {more}>{escape(line)}</text>'
            )

    def svg(self) -> str:
        xs, ys = zip(*self.corners, strict=True)
        left, top = min(xs) - 10, min(ys) - 10
        width, height = round(max(xs) + 10 - left), round(max(ys) + 10 - top)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left:g} {top:g} {width} {height}" '
            f'width="{width}" height="{height}" font-family="{style.FONT}" font-size="12.5" '
            f'fill="{style.INK}">{"".join(self.shapes)}</svg>'
        )


def flow_diagram(boxes: Sequence[Box], streams: Sequence[Stream]) -> str:
    """The SVG of a `Drawing`. Between neighbouring boxes a line has room for 16 letters."""
    canvas, by_name = _Canvas(), {box.name: box for box in boxes}
    for stream in streams:
        _draw_stream(canvas, stream, [by_name.get(str(each), each) for each in stream.path])
    for box in boxes:
        (x, y), (across, down) = _pixels(box), _half_size(box)
        canvas.corners += [(x - across, y - down), (x + across, y + down)]
        canvas.shapes.append(
            f'<rect x="{x - across:g}" y="{y - down:g}" width="{2 * across:g}" height="{2 * down:g}" '
            f'rx="6" fill="#f5f7f9" stroke="{style.GREY}"/>'
        )
        canvas.write(x, y - down + 9, [box.name], "middle", 'font-weight="bold"')
        canvas.write(x, y - down + 9 + _LINE, box.lines, "middle", "")
    return canvas.svg()


def _pixels(stop: Box | Point | str) -> Point:
    if isinstance(stop, str):
        raise ValueError(f"no box is called {stop}")
    column, row = stop.at if isinstance(stop, Box) else stop
    return column * _COLUMN, row * _ROW


def _half_size(stop: Box | Point | str) -> Point:
    if not isinstance(stop, Box):
        return 0, 0
    letters = max(map(len, [stop.name, *stop.lines]))
    return max(_BOX_WIDTH, _LETTER * letters + 12) / 2, 9 + _LINE * (1 + len(stop.lines)) / 2


def _towards(start: Point, goal: Point, reach: Point) -> Point:
    across, down = ((b > a) - (b < a) for a, b in zip(start, goal, strict=True))
    return start[0] + across * reach[0], start[1] + down * reach[1]


def _draw_stream(canvas: _Canvas, stream: Stream, stops: Sequence[Box | Point | str]) -> None:
    points = [_pixels(stops[0])]
    for x, y in map(_pixels, stops[1:]):
        points += [
            each for each in dict.fromkeys([(x, points[-1][1]), (x, y)]) if each != points[-1]
        ]
    points[0] = _towards(points[0], points[1], _half_size(stops[0]))
    tip = _towards(points[-1], points[-2], _half_size(stops[-1]))
    x, y = points[-1] = _towards(tip, points[-2], (10, 10))
    across, down = (tip[0] - x) / 2, (tip[1] - y) / 2
    head, colour = [tip, (x - down, y - across), (x + down, y + across)], _COLOURS[stream.kind]
    canvas.corners += [*points, *head]
    canvas.shapes.append(
        f'<polyline points="{_listed(points)}" fill="none" stroke="{colour}" stroke-width="2.2"/>'
        f'<polygon points="{_listed(head)}" fill="{colour}"/>'
    )
    start, end = max(pairwise([*points[:-1], tip]), key=lambda ends: math.dist(*ends))
    x, y, height = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2, _LINE * len(stream.lines)
    if start[1] == end[1]:
        canvas.write(x, y + 7 if stream.flip else y - height - 5, stream.lines, "middle", "")
    else:
        side, anchor = (-9, "end") if stream.flip else (9, "start")
        canvas.write(x + side, y - height / 2, stream.lines, anchor, "")


def _listed(points: Sequence[Point]) -> str:
    return " ".join(f"{x:g},{y:g}" for x, y in points)
