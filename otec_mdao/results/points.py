"""A study's many points."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from otec_mdao.core.messages import distinct, renumbered
from otec_mdao.core.variable import Variable

NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


@dataclass
class Points:
    """A row for each point. Numbers are in SI, with their units in `variables`."""

    status: list[str]
    """`ok`, or why the point is infeasible or did not converge."""
    values: dict[str, np.ndarray] = field(default_factory=dict)
    variables: dict[str, Variable] = field(default_factory=dict)
    labels: dict[str, Any] = field(default_factory=dict)
    """Columns with no units: times, choices, and users' own columns."""
    warnings: list[str] = field(default_factory=list)
    csv_rows: str = ""
    """The points as rows of `results.csv`, where a worker has formatted them."""

    @property
    def good(self) -> np.ndarray:
        """True at each point that is a result."""
        return np.array([each == "ok" for each in self.status], bool)

    def put(self, rows: np.ndarray, other: "Points") -> None:
        """Put other points in some rows, as far as these have their columns."""
        for row, status in zip(rows.tolist(), other.status, strict=True):
            self.status[row] = status
        for name in self.values.keys() & other.values.keys():
            self.values[name][rows] = other.values[name]
        for name in self.labels.keys() & other.labels.keys():
            cells = np.array(self.labels[name], object)
            cells[rows] = other.labels[name]
            self.labels[name] = cells.astype(str)
        kept = np.arange(len(self.status))
        kept[rows] = -1
        self.warnings = distinct(renumbered(self.warnings, kept) + renumbered(other.warnings, rows))

    def blank_failures(self, but: Collection[str] = ()) -> None:
        """Remove the numbers of the points that failed, but for the names that identify them."""
        good = self.good
        for name, values in self.values.items():
            if name not in but:
                self.values[name] = np.where(good, values, np.nan)


def join_points(parts: Sequence[Points]) -> Points:
    """The points of several parts, in order. A column that a part lacks is empty there."""
    joined = Points([status for part in parts for status in part.status])
    for part in parts:
        joined.variables |= part.variables
    if len({x.currency for part in parts for x in part.variables.values() if x.currency}) > 1:
        # One column cannot be in several currencies, or at several rates.
        joined.variables = {name: replace(x, currency=None) for name, x in joined.variables.items()}
    for name in dict.fromkeys(name for part in parts for name in part.values):
        columns = [part.values.get(name, np.full(len(part.status), np.nan)) for part in parts]
        joined.values[name] = np.concatenate(columns)
    for name in dict.fromkeys(name for part in parts for name in part.labels):
        joined.labels[name] = np.concatenate(
            [part.labels.get(name, [""] * len(part.status)) for part in parts]
        )
    ends = np.cumsum([0, *(len(part.status) for part in parts)])
    joined.warnings = distinct(
        warning
        for part, first, last in zip(parts, ends, ends[1:], strict=False)
        for warning in renumbered(part.warnings, np.arange(first, last))
    )
    return joined
