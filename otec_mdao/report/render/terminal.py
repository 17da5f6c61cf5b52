"""Items as text for a terminal."""

import sys
import textwrap
from collections.abc import Iterable

import rich.table
import rich.text
from rich import box
from rich.console import Console, JustifyMethod

from otec_mdao.core.errors import printable
from otec_mdao.report.render.columns import fit_columns
from otec_mdao.report.section import Heading, Item, Table, Text


def print_items(items: Iterable[Item]) -> None:
    """Print headings, text and tables, with an empty line between them. Users' text stays plain."""
    console, blocks = Console(width=None if sys.stdout.isatty() else 160), []
    wrapper = textwrap.TextWrapper(
        console.width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )
    for item in items:
        if isinstance(item, Table):
            blocks.append(_table(item, console))
        elif isinstance(item, Heading | Text):
            lines = map(printable, item.lines if isinstance(item, Text) else [item.text])
            blocks.append("\n".join(map(wrapper.fill, lines) if sys.stdout.isatty() else lines))
    print(*filter(None, blocks), sep="\n\n")


def _table(item: Table, console: Console) -> str:
    """One that is too wide is set in blocks, each with the columns that name the rows."""
    cells, numeric = [[printable(cell) for cell in row] for row in item.rows], item.numeric
    headings = [*map(printable, item.header)] or [""] * len(numeric)
    header, gap, parts = fit_columns(headings, cells, console.width)
    with console.capture() as captured:
        console.print(rich.text.Text(printable(item.title), style="bold"))
        for widths in parts:
            table = rich.table.Table(
                box=box.SIMPLE_HEAD,
                show_header=any(header),
                show_edge=False,
                padding=(0, gap - 2, 0, 1),
            )
            for index, width in widths.items():
                justify: JustifyMethod = "right" if numeric[index] else "left"
                heading = rich.text.Text(header[index])
                table.add_column(heading, justify=justify, overflow="fold", width=width)
            for row in cells:
                shown = {index: row[index] for index in widths if index < len(row)}
                if widths is parts[0] or any(shown[index] for index in shown.keys() - parts[0]):
                    table.add_row(*map(rich.text.Text, shown.values()))
            if widths is not parts[0]:
                console.print()
            console.print(table)
    return "\n".join(line.rstrip() for line in captured.get().splitlines())
