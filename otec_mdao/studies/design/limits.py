"""Which limits a design breaks and which it rests on, judged from its values alone."""

import math
from collections.abc import Iterator, Mapping

from otec_mdao.case.case import Case
from otec_mdao.case.problem import limit_scale
from otec_mdao.core.units import write_quantity
from otec_mdao.mdao.drivers.slsqp import FEASIBLE

_BINDS = 1e-5


def _limits(
    case: Case, values: Mapping[str, float], bounds: bool
) -> Iterator[tuple[str, str, float, float]]:
    """Each limit's name, kind and value, and the scaled slack left before it."""
    search, variables = case.search, case.layout.variables
    for name in case.layout.margins:
        yield name, "margin", 0.0, values[name]
    groups = [(search.limits, "minimum", "maximum")]
    if bounds:
        guards = {name: (least, math.inf) for name, least in case.plant().search_guards().items()}
        groups += [(search.bounds | guards, "lower bound", "upper bound")]
    for limits, lower, upper in groups:
        for name, (low, high) in limits.items():
            scale = limit_scale(variables[name], low, high)
            yield name, lower, low, (values[name] - low) / scale
            yield name, upper, high, (high - values[name]) / scale


def broken_limits(case: Case, values: Mapping[str, float], bounds: bool = False) -> list[str]:
    """A sentence for each limit that is not met; with `bounds`, those of the search count too."""
    sentences = []
    for name, kind, limit, slack in _limits(case, values, bounds):
        if kind == "minimum" and math.isnan(values[name]):
            sentences.append(f"{name} does not exist for this plant, so it cannot meet its limit.")
        elif slack < -2 * FEASIBLE:
            variable = case.layout.variables[name]
            now, wanted = (write_quantity(each, variable, 4) for each in (values[name], limit))
            cause = (
                f"below zero ({variable.desc})"
                if kind == "margin"
                else f"past its {kind} of {wanted}"
            )
            sentences.append(f"{name} is {now}, {cause}.")
    return sentences


def binding_limits(case: Case, values: Mapping[str, float]) -> list[dict[str, object]]:
    """The limits and bounds on which an optimum rests, as plain data."""
    found = _limits(case, values, bounds=True)
    return [
        {"name": name, "kind": kind, "limit": limit}
        for name, kind, limit, slack in found
        if slack < _BINDS
    ]
