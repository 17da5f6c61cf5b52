"""A study's points as `results.csv`."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from otec_mdao.core.units import display_units, to_display
from otec_mdao.core.variable import Variable
from otec_mdao.results.points import NUMBER, Points

_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
_NEEDS_CARE = re.compile(r'[",;\t\r\n]|\0\s*(?:[=+@]|-(?!\d+\.?\d*\0))')


def spreadsheet_text(text: object) -> str:
    """Text that a spreadsheet will not take for a formula."""
    text = str(text)
    risky = text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
    return f"'{text}" if risky and not NUMBER.fullmatch(text.strip()) else text


def csv_heading(name: str, variable: Variable, system: str) -> str:
    """`name [units]`."""
    return f"{name} [{display_units(variable, system)}]"


def write_csv(path: Path, points: Points, names: Sequence[str], system: str = "si") -> None:
    """Write the labels, the named values and the status of each point."""
    text = csv_header(points, names, system) + csv_rows(points, names, system)
    path.write_text(text, encoding="utf-8", newline="")


def csv_header(points: Points, names: Sequence[str], system: str) -> str:
    """The first line of `write_csv`."""
    labels = ["status (input)" if name.lower() == "status" else name for name in points.labels]
    headings = [csv_heading(name, points.variables[name], system) for name in names]
    return ",".join(map(_csv_cell, [*labels, *headings, "status"])) + "\n"


def csv_rows(points: Points, names: Sequence[str], system: str) -> str:
    """The other lines of `write_csv`. A number that is missing is an empty cell."""
    columns: list[Iterable[str]] = [_csv_cells(cells) for cells in points.labels.values()]
    if names:
        # One format for a whole row is several times quicker than one for each cell.
        row = ",".join(["%.10g"] * len(names))
        numbers = (
            to_display(points.values[name], points.variables[name], system).tolist()
            for name in names
        )
        columns.append((row % each).replace("nan", "") for each in zip(*numbers, strict=True))
    columns.append(each if each == "ok" else _csv_cell(each) for each in points.status)
    return "".join(",".join(cells) + "\n" for cells in zip(*columns, strict=True))


def _csv_cells(cells: Any) -> list[str]:
    texts = list(map(str, cells))
    # Nearly every column is plain throughout, which one search shows.
    if _NEEDS_CARE.search("\0" + "\0".join(texts)):
        return [_csv_cell(text) for text in texts]
    return texts


def _csv_cell(cell: object) -> str:
    text = spreadsheet_text(cell)
    # Semicolons and tabs are quoted too: some spreadsheets split on them, and would find a formula.
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
