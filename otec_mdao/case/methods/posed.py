"""A case as its problem now poses it, after all that the user has set, added or replaced."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from openmdao.utils.units import convert_units

from otec_mdao.case.case import Case
from otec_mdao.case.objectives import OBJECTIVES
from otec_mdao.case.problem import search_limits
from otec_mdao.core.dual import Array
from otec_mdao.core.errors import InputError
from otec_mdao.mdao.drivers.formulation import Declared, Formulation
from otec_mdao.mdao.model.component import collapse


@dataclass
class Posed:
    """What a method that searches the plant's own network can take of a problem."""

    case: Case
    held: dict[str, Array] = field(default_factory=dict)
    """Each input that does not vary, over the nodes."""
    left_out: list[str] = field(default_factory=list)
    """All that the case does not hold of the problem, in words."""

    def whole(self) -> "Posed":
        """Itself, if nothing is left out."""
        if self.left_out:
            raise InputError(
                f"optimize.method {self.case.search.method} cannot take {'; nor '.join(self.left_out)}. "
                "Choose slsqp or sumt."
            )
        return self


def pose(case: Case, formulation: Formulation) -> Posed:
    """The case with the problem's own plant, values, design variables, objective and constraints."""
    posed, plant = Posed(case.copy()), formulation.assembly
    if plant is None:
        posed.left_out.append("a model with several plants")
        return posed
    if not formulation.stands_alone:
        posed.left_out.append("a component that is no Part, inside the plant or feeding it")
    posed.case.layout = plant.layout
    _pose_variables(posed, formulation.variables)
    _pose_objective(posed, formulation.objectives)
    _pose_constraints(posed, formulation.constraints)
    values, varied = plant.free_inputs(), posed.case.search.bounds
    posed.held = {name: collapse(x) for name, x in values.items() if name not in varied}
    posed.case.values = {name: float(x[0]) for name, x in values.items()}
    posed.case.values |= {name: case.values[name] for name in varied.keys() & case.values}
    return posed


def _ends(case: Case, each: Declared) -> tuple[Array, Array] | None:
    """In the plant's units: each a scalar, or finite at every node. None if it has no such ends."""
    if each.variable not in case.layout.variables:
        return None
    units = case.layout.variables[each.variable].units
    low, high = (collapse(convert_units(end, each.units, units)) for end in (each.low, each.high))
    return None if any(np.ndim(x) and np.isinf(x).any() for x in (low, high)) else (low, high)


def _pose_variables(posed: Posed, variables: list[Declared]) -> None:
    case, search = posed.case, posed.case.search
    bounds, wanted = {}, {}
    for each in variables:
        name, ends = str(each.variable), _ends(case, each)
        if name not in case.layout.inputs or not ends or any(map(np.ndim, ends)):
            posed.left_out.append(
                f"the design variable {each.name}, which is not an input of the plant with the same "
                "bounds at every node"
            )
        elif not np.isfinite(ends).all():
            posed.left_out.append(f"the design variable {each.name} without both of its bounds")
        else:
            bounds[name] = (float(ends[0]), float(ends[1]))
            # An end that is still the case's own follows each node's sea, as in a sweep.
            was, uncut = search.bounds.get(name, (None, None)), search.wanted_bounds.get(name, ends)
            low, high = (uncut[i] if ends[i] == was[i] else bounds[name][i] for i in (0, 1))
            wanted[name] = (low, high)
    case.search = replace(search, bounds=bounds, wanted_bounds=wanted)


def _pose_objective(posed: Posed, objectives: list[Declared]) -> None:
    known = {each.result: each.maximise for each in OBJECTIVES.values()}
    for each in objectives:
        name = str(each.variable)
        if len(objectives) == 1 and name in known and ((each.scaler < 0) == known[name]).all():
            posed.case.search.objective = name
        elif len(objectives) == 1 or name != posed.case.search.objective:
            posed.left_out.append(f"the objective {each.name}, as it is declared")


def _pose_constraints(posed: Posed, constraints: list[Declared]) -> None:
    case = posed.case
    built_in = search_limits(case, replace(case.search, limits={}))
    limits: dict[str, tuple[Any, Any]] = {}
    for each in constraints:
        if ends := _ends(case, each):
            low, high = limits.get(name := str(each.variable), ends)
            limits[name] = (np.maximum(low, ends[0]), np.minimum(high, ends[1]))
        else:
            posed.left_out.append(
                f"the constraint {each.name}, which is not on a variable of the plant at every node"
            )
    for name, (least, most) in built_in.items():
        low, high = limits.get(name, (least, most))
        if np.any(low < least):
            posed.left_out.append(f"a lower limit on {name} than the plant's own")
        elif np.all(low == least) and np.all(high == most):
            limits.pop(name, None)
    case.search.limits = limits
