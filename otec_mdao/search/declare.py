"""A plant and its search, declared to OpenMDAO."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import openmdao.api as om

from otec_mdao.case.case import Case, own_values
from otec_mdao.case.objectives import net_order
from otec_mdao.mdao.model.problem import PlainProblem
from otec_mdao.plants.bookkeeping import Sum
from otec_mdao.plants.extensions import insert_part
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.limits import Ends, tightest
from otec_mdao.plants.model import PlantModel
from otec_mdao.plants.plant import Plant
from otec_mdao.search.problem import SearchProblem

_OBJECTIVE = "objective.value"


def plant_problem(case: Case, model: PlantModel, values: Mapping[str, Any]) -> om.Problem:
    """A problem that holds the case's plant with the `model`'s extensions. It is not yet set up."""
    problem, plant = PlainProblem(), case.plant()
    plant.extensions = model.extensions
    plant.options["defaults"] = own_values(model.layout, values)
    problem.model.add_subsystem("cycle", plant, promotes=["*"])
    return problem


def add_plant(problem: om.Problem, plant: Plant, values: Mapping[str, Any]) -> None:
    """As its defaults, the `values` outlast another `setup`, such as one for complex step."""
    plant.options["defaults"] = own_values(plant.plan(), values)
    problem.model.add_subsystem("cycle", plant, promotes=["*"])


def declare_search(model: om.Group, search: SearchProblem, bounds: Ends) -> None:
    """Declare the design variables in `bounds`, the objective and the constraints, scaled to order one."""
    for name, (low, high) in bounds.items():
        step = math.sqrt(low * high) if 0 < 2 * low < high else (high - low) / 3 or 1.0
        model.add_design_var(name, lower=low, upper=high, ref0=low, ref=low + step)
    size = _objective_size(search)
    model.add_objective(search.objective, ref=-size if search.maximise else size)
    for name, (low, high, scale) in tightest(search.constraints).items():
        ends = {"lower": low, "upper": high} if low != high else {"equals": low}
        # OpenMDAO wants an alias for a limit on a design variable, and takes none on the objective.
        alias = f"{name} limit" if name in bounds else None
        if name == search.objective:
            model.cycle.extensions += (partial(_copy_objective, name),)
            name = _OBJECTIVE
        finite = {end: value for end, value in ends.items() if math.isfinite(value)}
        model.add_constraint(name, ref=scale, alias=alias, **finite)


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
