"""A search's design variables and constraints, declared to OpenMDAO and scaled to order one."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

import openmdao.api as om

from otec_mdao.plants.limits import Constraint, Ends, tightest


@dataclass(frozen=True)
class OwnSearch:
    """What a plant declares as it is set up, beside a constraint for each of its margins."""

    bounds: Ends = field(default_factory=dict)
    limits: Ends = field(default_factory=dict)
    on_model: frozenset[str] = frozenset()
    """Those that the whole model has declared in its stead."""


def declare_variables(group: om.Group, bounds: Ends) -> None:
    """Add a design variable for each of the `bounds`."""
    for name, (low, high) in bounds.items():
        step = math.sqrt(low * high) if 0 < 2 * low < high else (high - low) / 3 or 1.0
        group.add_design_var(name, lower=low, upper=high, ref0=low, ref=low + step)


def declare_constraints(
    group: om.Group, constraints: Iterable[Constraint], varied: Collection[str]
) -> None:
    """Add one constraint for each variable that any of these is on."""
    for name, (low, high, scale) in tightest(constraints).items():
        ends = {"lower": low, "upper": high} if low != high else {"equals": low}
        finite = {end: value for end, value in ends.items() if math.isfinite(value)}
        # OpenMDAO wants an alias for a limit on a design variable.
        alias = f"{group.pathname} {name} limit".strip() if name in varied else None
        group.add_constraint(name, ref=scale, alias=alias, **finite)
