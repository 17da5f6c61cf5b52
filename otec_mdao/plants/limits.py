"""The one judge of a limit: how much slack it has, whether it is broken, and how to say so."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from otec_mdao.core.dual import Array
from otec_mdao.core.messages import Message
from otec_mdao.core.units import write_quantity
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.model.component import FEASIBLE
from otec_mdao.mdao.model.nodal import at_nodes

Ends = Mapping[str, tuple[Any, Any]]
"""Each variable's least and greatest value: scalars, or arrays over the nodes."""

MARGIN, LIMITS, BOUNDS = "margin", ("minimum", "maximum"), ("lower bound", "upper bound")
_BINDS = 1e-5


@dataclass(frozen=True)
class Constraint:
    """`(value - limit) / scale` must not be negative; an upper limit has a negative scale."""

    name: str
    limit: Array
    scale: Array
    kind: str
    variable: Variable

    @property
    def is_upper(self) -> bool:
        """Whether the limit is a greatest value."""
        return bool(np.all(self.scale < 0))

    def slack(self, values: Mapping[str, Array]) -> Array:
        """The scaled distance left before the limit."""
        return (values[self.name] - self.limit) / self.scale

    def is_broken(self, values: Mapping[str, Array]) -> Any:
        """True where the limit is not met, as by a value that does not exist."""
        return np.logical_not(self.slack(values) >= -FEASIBLE)

    def binds(self, values: Mapping[str, Array]) -> Any:
        """True where the value rests on the limit."""
        return self.slack(values) < _BINDS

    def tightened(self, slack: Array) -> "Constraint":
        """The same constraint with so much less slack."""
        return replace(self, limit=self.limit + slack * self.scale)

    def at(self, nodes: Any) -> "Constraint":
        """The constraint at some of its nodes."""
        return replace(self, limit=at_nodes(self.limit, nodes), scale=at_nodes(self.scale, nodes))

    def describe(self, value: float, when: str = "") -> Message:
        """A sentence on a value that breaks the limit."""
        if math.isnan(value):
            text = f"{self.name} does not exist for this plant, so it cannot meet its limit."
        else:
            now, wanted = (write_quantity(x, self.variable, 4) for x in (value, self.limit))
            cause = f"past its {self.kind} of {wanted}"
            if self.kind == MARGIN:
                cause = f"below zero ({self.variable.desc})"
            text = f"{self.name} is {now}{when}, {cause}."
        return Message(text, f"broken {self.kind}{when}", self.name)


def constraints_of(
    limits: Ends, variables: Mapping[str, Variable], kinds: tuple[str, str] = LIMITS
) -> list[Constraint]:
    """A constraint for each closed end of the `limits`."""
    return [
        Constraint(name, end, sign * _scale(variables[name], ends), kind, variables[name])
        for name, ends in limits.items()
        for end, sign, kind in zip(ends, (1, -1), kinds, strict=True)
        if np.isfinite(end).any()
    ]


def tightest(constraints: Iterable[Constraint]) -> dict[str, tuple[float, float, float]]:
    """For each variable of one node: the ends that all its constraints leave, and their scale."""
    found: dict[str, tuple[float, float, float]] = {}
    for each in constraints:
        low, high, _ = found.get(each.name, (-math.inf, math.inf, 1.0))
        limit, scale = np.asarray(each.limit).item(), abs(np.asarray(each.scale).item())
        ends = (low, min(high, limit)) if each.is_upper else (max(low, limit), high)
        found[each.name] = (*ends, scale)
    return found


def broken_limits(constraints: Iterable[Constraint], values: Mapping[str, float]) -> list[str]:
    """A sentence for each constraint that one plant breaks."""
    return [each.describe(values[each.name]) for each in constraints if each.is_broken(values)]


def _scale(variable: Variable, ends: tuple[Any, Any]) -> Any:
    """The size against which a violation is judged. A temperature's own size says nothing."""
    if variable.units == "K":
        return 10.0
    size = np.maximum(*(np.where(np.isfinite(end), np.abs(end), 0.0) for end in ends))
    return np.where(size > 0, size, 1.0)[()]
