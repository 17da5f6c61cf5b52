"""A section says what to show of a result, once. Terminal, page, notebook and JSON only render it.

All text in its items is plain text.
"""

import pkgutil
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Flag, auto
from importlib import import_module
from typing import TYPE_CHECKING, Any

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.report import sections
from otec_mdao.report.view import View

if TYPE_CHECKING:
    import plotly.graph_objects as go

DAMAGE = (ArithmeticError, AttributeError, LookupError, RuntimeError, TypeError, ValueError)
"""What a stored result raises when a part of it is missing or has been edited."""


class Medium(Flag):
    """Where a section appears."""

    TERMINAL = auto()
    PAGE = auto()
    NOTEBOOK = auto()
    JSON = auto()
    READERS = TERMINAL | PAGE | NOTEBOOK


@dataclass
class Text:
    """A paragraph; with several `lines`, a list. `kind` is its class in a page."""

    lines: Sequence[str]
    kind: str = ""


@dataclass
class Table:
    """Rows of text. Columns of numbers are right-aligned."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""
    wide: bool = False
    """Takes a page's whole width, not half."""
    folded: bool = False
    """In a page, shows only its title until it is clicked."""


@dataclass
class Chart:
    """A Plotly figure. A newline in its text breaks the line; markup stays text."""

    title: str
    figure: "go.Figure"
    caption: str = ""
    wide: bool = False


@dataclass
class Drawing:
    """A picture as SVG."""

    title: str
    svg: str
    caption: str = ""
    wide: bool = True


@dataclass
class Data:
    """Members of the object that `--json` prints."""

    members: dict[str, Any]


Item = Text | Table | Chart | Drawing | Data
Maker = Callable[[View], Iterable[Item]]


@dataclass(frozen=True)
class Section:
    """A function from a result to items. It yields nothing where its data is absent."""

    make: Maker
    order: float
    """Lower comes first."""
    media: Medium

    def __call__(self, view: View) -> Iterable[Item]:
        return self.make(view)


def section(order: float, media: Medium = Medium.READERS) -> Callable[[Maker], Section]:
    """Make a function in any module of `report/sections` a section.

    A terminal passes over charts and drawings, so a section that only draws is for the page alone.
    """
    return lambda make: Section(make, order, media)


def sections_for(medium: Medium) -> list[Section]:
    """Every section that appears in a medium, in order."""
    names = (each.name for each in pkgutil.iter_modules(sections.__path__))
    modules = (import_module(f"{sections.__name__}.{name}") for name in names)
    found = {x: None for each in modules for x in vars(each).values() if isinstance(x, Section)}
    return sorted((each for each in found if medium in each.media), key=lambda each: each.order)


def items_of(view: View, chosen: Iterable[Section]) -> tuple[list[Item], list[str]]:
    """The sections' items, and a warning for each section whose data is damaged."""
    items: list[Item] = []
    faults = []
    for each in chosen:
        try:
            for item in each(view):
                items.append(item)
        except InputError:
            raise
        except DAMAGE as error:
            topic = each.make.__module__.rpartition(".")[2]
            faults.append(f"The figures of {topic} are left out: {shorten(repr(error), 120)}.")
    return items, faults
