"""A flow diagram as SVG, laid out from nothing but its boxes and the streams between them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from html import escape
from itertools import pairwise
from typing import NamedTuple

from otec_mdao.report import style
from otec_mdao.report.diagram.placement import Cell, place
from otec_mdao.report.diagram.routing import PITCH, Knot, route

Point = tuple[float, float]

_LINE, _LETTER, _TITLE_LETTER, _PORT, _HEAD = 15, 6.6, 7.4, 13, 9
_LEAST_GAP, _WIDER, _TRIES = 36, 12, 20
_COLOURS = {"warm": style.WARM, "cold": style.COLD, "fluid": style.FLUID, "power": style.POWER}


@dataclass(frozen=True)
class Box:
    """A part, with a few short lines under its title; or, `outside`, where a stream starts or ends."""

    title: str
    """A newline in it breaks the line."""
    lines: Sequence[str] = ()
    outside: bool = False


@dataclass(frozen=True)
class Stream:
    """An arrow between two boxes, by their keys, with its lines beside it."""

    source: str
    sink: str
    kind: str = "fluid"
    """`warm`, `cold`, `fluid`, `power` or `other`."""
    lines: Sequence[str] = ()


class _Area(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def meets(self, other: "_Area", clear: float = 4) -> bool:
        return (
            self.left < other.right + clear
            and other.left < self.right + clear
            and self.top < other.bottom + clear
            and other.top < self.bottom + clear
        )


class _Axis:
    """The pixels of the tracks across the columns, or down the rows."""

    def __init__(self, sizes: Sequence[tuple[int, float]]) -> None:
        count = max(index for index, _ in sizes) + 1
        self.sizes = [
            max([3.0 * _PORT, *(size for each, size in sizes if each == index)])
            for index in range(count)
        ]
        self.gaps = dict.fromkeys(range(-1, count), float(_LEAST_GAP))

    def pixel(self, track: int) -> float:
        index, offset = (track + 1) // PITCH, (track + 1) % PITCH - 1
        start = sum(self.sizes[each] + self.gaps[each] for each in range(index))
        if offset <= 1:
            return start + self.sizes[index] / 2 + offset * _PORT
        start += self.sizes[index] if index >= 0 else -self.gaps[-1]
        return start + self.gaps[index] * (offset - 1) / 4


def flow_diagram(boxes: Mapping[str, Box], streams: Sequence[Stream]) -> str:
    """The SVG of a `Drawing`, in which no box, label or line lies on another but to cross it."""
    cells = place(list(boxes), [(each.source, each.sink, each.kind) for each in streams])
    paths = route(cells.values(), [(cells[each.source], cells[each.sink]) for each in streams])
    return _draw(dict(boxes), list(streams), cells, paths)


def _draw(
    boxes: dict[str, Box], streams: list[Stream], cells: dict[str, Cell], paths: list[list[Knot]]
) -> str:
    sizes = {key: _size(box.lines, box.title) for key, box in boxes.items()}
    axes = [_Axis([(cells[key][way], sizes[key][way]) for key in boxes]) for way in (0, 1)]
    for attempt in range(_TRIES):
        frames = {key: _frame(axes, cells[key], sizes[key], boxes[key].outside) for key in boxes}
        lines = [
            _points(axes, path, frames[each.source], frames[each.sink])
            for each, path in zip(streams, paths, strict=True)
        ]
        labels = _place_labels(streams, lines, list(frames.values()))
        cramped = [index for index, area in labels.items() if area is None]
        if not cramped:
            return _svg(boxes, frames, streams, lines, labels)
        for way, axis in enumerate(axes):
            tracks = {knot[way] for index in cramped for knot in paths[index]}
            # First the gaps that their lines run through, and then those on either side as well.
            reach = (0,) if attempt < _TRIES / 2 else (-3, 0, 3)
            near = {track + step for track in tracks for step in reach}
            for gap in {track // PITCH for track in near if track % PITCH == 3} & axis.gaps.keys():
                axis.gaps[gap] += _WIDER
    # No gap is wide enough for these labels, so they join the box that the stream leaves.
    for index in cramped:
        stream, box = streams[index], boxes[streams[index].source]
        added = [*f"to {boxes[stream.sink].title}:".splitlines(), *stream.lines]
        boxes[stream.source] = replace(box, lines=[*box.lines, *added])
        streams[index] = replace(stream, lines=())
    return _draw(boxes, streams, cells, paths)


def _size(lines: Sequence[str], title: str = "") -> Point:
    titles = title.splitlines()
    width = max(
        [0.0, *(_TITLE_LETTER * len(x) for x in titles), *(_LETTER * len(x) for x in lines)]
    )
    if not title:
        return width, _LINE * len(lines)
    return max(width + 12, 3 * _PORT), max(_LINE * (len(lines) + len(titles)) + 12, 3 * _PORT)


def _frame(axes: Sequence[_Axis], cell: Cell, size: Point, outside: bool) -> _Area:
    x, y = (axis.pixel(PITCH * index) for axis, index in zip(axes, cell, strict=True))
    width = size[0] if outside else axes[0].sizes[cell[0]]
    return _Area(x - width / 2, y - size[1] / 2, x + width / 2, y + size[1] / 2)


def _points(axes: Sequence[_Axis], path: list[Knot], source: _Area, sink: _Area) -> list[Point]:
    """A line's corners, from the edge of one box to the edge of the other."""
    triples = zip(path, path[1:], path[2:], strict=False)
    bends = [b for a, b, c in triples if a[0] != c[0] and a[1] != c[1]]
    points = [(axes[0].pixel(x), axes[1].pixel(y)) for x, y in (path[0], *bends, path[-1])]
    for end, beside, frame in ((0, 1, source), (-1, -2, sink)):
        (x, y), dx, dy = points[end], *(path[beside][way] - path[end][way] for way in (0, 1))
        points[end] = (
            {-1: frame.left, 0: x, 1: frame.right}[dx],
            {-1: frame.top, 0: y, 1: frame.bottom}[dy],
        )
    return points


def _place_labels(
    streams: Sequence[Stream], lines: Sequence[list[Point]], frames: list[_Area]
) -> dict[int, _Area | None]:
    """A clear place for each stream's text, where it has one."""
    stretches = [[_around(each) for each in pairwise(line)] for line in lines]
    taken = [*frames, *(area for each in stretches for area in each)]
    labels: dict[int, _Area | None] = {}
    for index, stream in enumerate(streams):
        if stream.lines:
            # It stands further from other lines than from its own, so that it is read as its own.
            others = [area for each in stretches if each is not stretches[index] for area in each]
            clear = (
                area
                for area in _beside(stretches[index], _size(stream.lines))
                if not any(map(area.meets, taken))
                and not any(area.meets(each, 12) for each in others)
            )
            labels[index] = found = next(clear, None)
            taken += [found] if found else []
    return labels


def _around(points: Sequence[Point]) -> _Area:
    xs, ys = zip(*points, strict=True)
    return _Area(min(xs), min(ys), max(xs), max(ys))


def _beside(stretches: Sequence[_Area], size: Point) -> Iterator[_Area]:
    """The places for a label along a line, the best first."""
    width, height = size
    longest = sorted(stretches, key=lambda each: each.left - each.right + each.top - each.bottom)
    for share in (0.5, 0.3, 0.7, 0.15, 0.85):
        for left, top, right, bottom in longest:
            x, y = left + share * (right - left), top + share * (bottom - top)
            if top == bottom:
                corners = [(x - width / 2, y - height - 6), (x - width / 2, y + 6)]
            else:
                corners = [(x + 7, y - height / 2), (x - width - 7, y - height / 2)]
            yield from (_Area(a, b, a + width, b + height) for a, b in corners)


def _svg(
    boxes: Mapping[str, Box],
    frames: Mapping[str, _Area],
    streams: Sequence[Stream],
    lines: Sequence[list[Point]],
    labels: Mapping[int, _Area | None],
) -> str:
    shapes = [_arrow(line, each.kind) for each, line in zip(streams, lines, strict=True)]
    areas = [*frames.values(), *map(_around, lines)]
    for index, area in labels.items():
        if area:
            areas.append(area)
            shapes.append(f"<g>{_text(area, streams[index].lines)}</g>")
    for key, box in boxes.items():
        left, top, right, bottom = frames[key]
        paint = 'fill="none"' if box.outside else f'fill="#f5f7f9" stroke="{style.GREY}"'
        shapes.append(
            f'<g><rect x="{left:g}" y="{top:g}" width="{right - left:g}" height="{bottom - top:g}" '
            f'rx="6" {paint}/>{_text(frames[key], box.lines, box.title)}</g>'
        )
    left, top, right, bottom = _around([point for each in areas for point in (each[:2], each[2:])])
    width, height = round(right - left + 20), round(bottom - top + 20)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left - 10:g} {top - 10:g} {width} '
        f'{height}" width="{width}" height="{height}" font-family="{style.FONT}" font-size="12.5" '
        f'text-anchor="middle" fill="{style.INK}">{"".join(shapes)}</svg>'
    )


def _text(area: _Area, lines: Sequence[str], title: str = "") -> str:
    rows = [(each, ' font-weight="bold"') for each in title.splitlines()]
    rows += [(each, "") for each in lines]
    x, top = (area.left + area.right) / 2, (area.top + area.bottom - _LINE * len(rows)) / 2
    return "".join(
        f'<text x="{x:g}" y="{top + _LINE * index + 12:g}"{weight}>{escape(words)}</text>'
        for index, (words, weight) in enumerate(rows)
    )


def _arrow(line: list[Point], kind: str) -> str:
    *shaft, tip = line
    dx, dy = (_HEAD * ((b > a) - (b < a)) for a, b in zip(shaft[-1], tip, strict=True))
    x, y = tip[0] - dx, tip[1] - dy
    head = [tip, (x - dy / 2, y - dx / 2), (x + dy / 2, y + dx / 2)]
    colour = _COLOURS.get(kind, style.GREY)
    return (
        f'<polyline points="{_listed([*shaft, (x, y)])}" fill="none" stroke="{colour}" '
        f'stroke-width="2.2"/><polygon points="{_listed(head)}" fill="{colour}"/>'
    )


def _listed(points: Sequence[Point]) -> str:
    return " ".join(f"{x:g},{y:g}" for x, y in points)
