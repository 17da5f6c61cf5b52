"""What a variable must satisfy for a node to be a result."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from otec_mdao.core.messages import Message
from otec_mdao.core.status import Status
from otec_mdao.core.units import describe_limits, write_quantity
from otec_mdao.core.variable import Variable


@dataclass(frozen=True)
class Requirement:
    """What one variable must satisfy for a node to be a result at all."""

    name: str
    variable: Variable
    holds: Callable[[Any], Any]
    status: Status
    reason: str
    """`{name}` and `{value}` stand for the variable's, `{part}` for the name's first word."""

    def explain(self, value: float) -> str:
        """Why a node with this value is infeasible."""
        shown = write_quantity(value, self.variable, 4) if math.isfinite(value) else "not a number"
        text = self.reason.format(name=self.name, value=shown, part=self.name.split(".")[0])
        return Message(text, self.status.name, self.name)


def within_limits(name: str, variable: Variable) -> Requirement:
    """The requirement that an input is a number inside its declared limits."""
    return _WithinLimits(name, variable, variable.allows, Status.BAD_INPUT, "{name} is {value}")


class _WithinLimits(Requirement):
    def explain(self, value: float) -> str:
        # The limits are worded only when needed, since that may load the unit library.
        text = f"{super().explain(value)}; allowed: {describe_limits(self.variable)}"
        return Message(text, self.status.name, self.name)
