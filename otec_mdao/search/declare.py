"""A plant and its search, declared to OpenMDAO."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import openmdao.api as om

from otec_mdao.case.case import Case, own_values
from otec_mdao.case.objectives import net_order
from otec_mdao.mdao.compat.problem import plain_problem
from otec_mdao.plants.bookkeeping import Sum
from otec_mdao.plants.declare import OwnSearch, declare_constraints, declare_variables
from otec_mdao.plants.extensions import insert_part
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.limits import Ends
from otec_mdao.plants.model import PlantModel
from otec_mdao.search.problem import SearchProblem

_OBJECTIVE = "objective.value"


def plant_problem(case: Case, model: PlantModel, values: Mapping[str, Any]) -> om.Problem:
    """A problem that holds the case's plant with the `model`'s extensions. It is not yet set up."""
    problem, plant = plain_problem(), case.bare_plant()
    plant.extensions = model.extensions
    plant.options["defaults"] = own_values(model.layout, values)
    problem.model.add_subsystem("cycle", plant, promotes=["*"])
    return problem


def declare_search(model: om.Group, search: SearchProblem, bounds: Ends) -> None:
    """Declare the design variables in `bounds`, the objective and the constraints, scaled to order one."""
    size, constraints = _objective_size(search), list(search.constraints)
    declare_variables(model, bounds)
    model.add_objective(search.objective, ref=-size if search.maximise else size)
    if any(each.name == search.objective for each in constraints):
        # OpenMDAO takes no constraint on its objective.
        model.cycle.extensions += (partial(_copy_objective, search.objective),)
        constraints = [
            replace(x, name=_OBJECTIVE) if x.name == search.objective else x for x in constraints
        ]
    declare_constraints(model, constraints, bounds)
    model.cycle.search = OwnSearch(on_model=frozenset([*bounds, *(x.name for x in constraints)]))


def _copy_objective(name: str, sheet: Flowsheet) -> None:
    part = Sum(sheet.outputs[name].units, "The objective, for a limit on it", value=1)
    insert_part(sheet, part, "objective", {"value": name, "total": _OBJECTIVE})


def _objective_size(search: SearchProblem) -> float:
    """The objective's size at the usual start, as if half the gross power were net there."""
    usual = search.from_defaults()
    start = search.model.solve(usual.values | usual.start()).scalars()
    with np.errstate(all="ignore"):
        share = 0.5 / np.abs(start["plant.net_fraction"])
        size = np.abs(start[search.objective]) * share ** net_order(search.objective)
    return float(size) if 1e-9 < size < 1e12 else 1.0
