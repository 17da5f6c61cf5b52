"""The search that an `om.Problem` poses, after all that its user has set, added or replaced."""

from dataclasses import replace

import numpy as np
from openmdao.utils.units import convert_units

from otec_mdao.case.case import Case
from otec_mdao.case.objectives import OBJECTIVES
from otec_mdao.core.dual import Array
from otec_mdao.mdao.model.component import collapse
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.limits import Constraint, constraints_of
from otec_mdao.plants.model import PlantModel
from otec_mdao.search.formulation import Declared, Formulation
from otec_mdao.search.problem import SearchProblem, free_counts, goal


def declared_problem(case: Case, formulation: Formulation) -> tuple[SearchProblem, list[str]]:
    """All of the problem that the plant's own network can search, and the rest in words."""
    own, plant = replace(SearchProblem.of(case), sea=None), formulation.assembly
    if plant is None:
        return own, ["a model with several plants"]
    unsupported = []
    if not formulation.stands_alone:
        unsupported.append("a component that is no Part, inside the plant or feeding it")
    model = PlantModel(plant, plant.layout)
    wanted = _bounds(case, plant.layout, formulation.variables, unsupported)
    inputs = {name: collapse(x) for name, x in plant.free_inputs().items()}
    objective, maximise, merit = goal(_objective(case, formulation.objectives, unsupported))
    problem = SearchProblem(
        model,
        objective,
        maximise,
        merit,
        inputs,
        wanted,
        _constraints(model, formulation.constraints, unsupported),
        np.arange(plant.options["num_nodes"]),
        free_counts(case, plant.layout),
        own.has_given_bore,
    )
    return problem, unsupported


def _ends(layout: Flowsheet, each: Declared) -> tuple[Array, Array] | None:
    """In the plant's units: each a scalar, or finite at every node. None if it has no such ends."""
    if (variable := layout.variables.get(str(each.variable))) is None:
        return None
    low, high = (
        collapse(convert_units(x, each.units, variable.units)) for x in (each.low, each.high)
    )
    return None if any(np.ndim(x) and np.isinf(x).any() for x in (low, high)) else (low, high)


def _bounds(
    case: Case, layout: Flowsheet, variables: list[Declared], unsupported: list[str]
) -> dict[str, tuple[float, float]]:
    search, wanted = case.search, {}
    following = search.wanted_bounds if search.method == "batched" else {}
    for each in variables:
        name, ends = str(each.variable), _ends(layout, each)
        if name not in layout.inputs or not ends or any(map(np.ndim, ends)):
            unsupported.append(
                f"the design variable {each.name}, which is not an input of the plant with the same "
                "bounds at every node"
            )
        elif not np.isfinite(ends).all():
            unsupported.append(f"the design variable {each.name} without both of its bounds")
        else:
            # For many nodes, an end that is still the case's own follows each one's sea.
            was, uncut = search.bounds.get(name, (None, None)), following.get(name, ends)
            low, high = (float(uncut[i] if ends[i] == was[i] else ends[i]) for i in (0, 1))
            wanted[name] = (low, high)
    return wanted


def _objective(case: Case, objectives: list[Declared], unsupported: list[str]) -> str:
    known = {each.result: each.maximise for each in OBJECTIVES.values()}
    for each in objectives:
        name = str(each.variable)
        if len(objectives) == 1 and name in known and ((each.scaler < 0) == known[name]).all():
            return name
        if len(objectives) == 1 or name != case.search.objective:
            unsupported.append(f"the objective {each.name}, as it is declared")
    return case.search.objective


def _constraints(
    model: PlantModel, constraints: list[Declared], unsupported: list[str]
) -> list[Constraint]:
    found = []
    for each in constraints:
        if ends := _ends(model.layout, each):
            found += constraints_of({str(each.variable): ends}, model.layout.variables)
        else:
            unsupported.append(
                f"the constraint {each.name}, which is not on a variable of the plant at every node"
            )
    named = {each.name for each in found if not each.is_upper}
    return found + [each for each in model.limits(guards=True) if each.name not in named]
