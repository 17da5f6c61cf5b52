"""Routes and landing points as tables of text."""

from collections.abc import Mapping, Sequence

from otec_mdao.core.units import display_units, to_display
from otec_mdao.core.variable import Variable

_LENGTH = Variable("m", "Length")
_DEGREES = {"bearing": 0, "latitude": 4, "longitude": 4}
"""With their decimals. Every other column is a length."""
_HEADINGS = {
    "length": "pipe length",
    "distance": "in plan",
    "over_land": "over land",
    "away": "from here",
}

Rows = Sequence[Mapping[str, float]]


def units_of(name: str, system: str) -> str:
    """The units in which a column is shown."""
    return "deg" if name in _DEGREES else display_units(_LENGTH, system)


def shown_rows(rows: Rows, system: str) -> list[dict[str, float]]:
    """The rows in those units."""
    return [
        {k: x if k in _DEGREES else float(to_display(x, _LENGTH, system)) for k, x in row.items()}
        for row in rows
    ]


def text_table(rows: Rows, system: str) -> tuple[list[str], list[list[str]]]:
    """A header and cells."""
    header = [f"{_HEADINGS.get(name, name)} [{units_of(name, system)}]" for name in rows[0]]
    return header, [
        [f"{x:,.{_DEGREES.get(name, 0)}f}" for name, x in row.items()]
        for row in shown_rows(rows, system)
    ]
