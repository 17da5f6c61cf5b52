"""How a table's columns fit a narrow terminal, with no number or name cut in two."""

import re
from collections.abc import Sequence

from rich.cells import cell_len

_WIDE_GAP, _NARROW_GAP = 3, 2
_PROSE, _MOST_KEYS = 24, 3


def fit_columns(
    header: Sequence[str], rows: Sequence[Sequence[str]], width: int
) -> tuple[Sequence[str], int, list[dict[int, int]]]:
    """The headings, the gap between columns, and for each block the widths of its columns."""
    columns = [[row[index] for row in rows if index < len(row)] for index in range(len(header))]
    most = [widest([heading, *each]) for heading, each in zip(header, columns, strict=True)]
    if sum(most) + _WIDE_GAP * len(most) - 1 <= width:
        return header, _WIDE_GAP, [dict(enumerate(most))]
    header = [stacked(each) for each in header]
    most = [widest([heading, *each]) for heading, each in zip(header, columns, strict=True)]
    least = list(map(min, most, map(least_width, header, columns)))
    return header, _NARROW_GAP, blocks(least, most, width, key_count(rows))


def widest(lines: Sequence[str]) -> int:
    """The width of the longest line, in cells of the terminal."""
    return max((cell_len(line) for text in lines for line in text.splitlines()), default=0)


def stacked(heading: str) -> str:
    """A heading with its units, and each part of a dotted name, on a line of its own."""
    return re.sub(r"(?<=[a-z]\.)(?=[a-z])| (?=\[)", "\n", heading)


def least_width(heading: str, cells: Sequence[str]) -> int:
    """The narrowest column in which only headings and sentences wrap, and only between words."""
    words = re.findall(r"\[.*\]|\S+", heading)
    for cell in cells:
        words += [cell] if len(cell) <= _PROSE else [" " * _PROSE, *cell.split()]
    return widest(words)


def key_count(rows: Sequence[Sequence[str]]) -> int:
    """How many of the first columns it takes to tell the rows apart."""
    counts = range(1, _MOST_KEYS + 1)
    return next((n for n in counts if len({tuple(row[:n]) for row in rows}) == len(rows)), 1)


def blocks(
    least: Sequence[int], most: Sequence[int], width: int, keys: int
) -> list[dict[int, int]]:
    """The width of each column, in as many blocks as `width` needs. Each has the first `keys` columns."""

    def spare(columns: Sequence[int]) -> int:
        return width - sum(least[each] + _NARROW_GAP for each in columns) + 1

    groups = [list(range(min(keys + 1, len(least))))]
    for column in range(keys + 1, len(least)):
        if spare([*groups[-1], column]) < 0:
            groups.append(list(range(keys)))
        groups[-1].append(column)
    fitted = []
    for group in groups:
        widths = {each: least[each] for each in group}
        for _ in range(spare(group)):
            neediest = max(group, key=lambda each: most[each] - widths[each])
            widths[neediest] += widths[neediest] < most[neediest]
        fitted.append(widths)
    return fitted
