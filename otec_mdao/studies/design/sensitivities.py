"""The inputs that move the objective most, from exact total derivatives."""

import numpy as np
import openmdao.api as om

from otec_mdao.case.case import Case
from otec_mdao.plants.names import COLD_DEPTH, WARM_DEPTH
from otec_mdao.plants.plant import Plant
from otec_mdao.studies.design.limits import binding_limits

COUNT = 10


def sensitivities(
    problem: om.Problem, case: Case, objective: str, balance: tuple[str, str] | None = None
) -> list[dict[str, object]]:
    """Percent of the objective per percent of each input (per kelvin for a temperature), largest first.

    Each is the change after optimising again: the limits that bind go on binding, at the price of
    their Lagrange multipliers. `balance` names an output that is kept constant in their stead, and
    the input that moves to keep it so.
    """
    inputs = case.layout.inputs
    kept, moved = ([balance[0]], [balance[1]]) if balance else _binding_and_free(problem, case)
    totals = problem.compute_totals([objective, *kept], list(inputs), return_format="array")
    slopes = totals[0] / problem.get_val(objective).item()
    if kept and moved:
        columns = [list(inputs).index(name) for name in moved]
        bounds = case.search.bounds
        widths = np.array([np.ptp(bounds.get(name, (0, 1))) for name in moved])
        normals = (
            totals[1:]
            / np.maximum(np.abs(totals[1:, columns] * widths).max(axis=1), 1e-300)[:, None]
        )
        prices = np.linalg.lstsq((normals[:, columns] * widths).T, slopes[columns] * widths)[0]
        slopes = slopes - prices @ normals
    plants = problem.model.system_iter(typ=Plant)
    rows, followed = [], [COLD_DEPTH] * any(each.followers for each in plants)
    for (name, variable), slope in zip(inputs.items(), slopes.tolist(), strict=True):
        if name in ("plant.sizing_factor", "cost.price_factor"):
            continue  # one only repeats the rating, and the other scales the whole bill
        if case.site.water and name in (WARM_DEPTH, COLD_DEPTH) and name not in followed:
            continue  # the water would follow it, and in this model it does not
        if np.isnan(problem.get_val(name).item()):
            continue  # it was left without a value
        per_kelvin = variable.units == "K"
        change = 100 * slope if per_kelvin else slope * problem.get_val(name).item()
        rows.append(
            (abs(change), {"name": name, "change": change, "per": "K" if per_kelvin else "%"})
        )
    return [row for _, row in sorted(rows, key=lambda row: -row[0])[:COUNT]]


def _binding_and_free(problem: om.Problem, case: Case) -> tuple[list[str], list[str]]:
    """The outputs that are at a limit, and the design variables that are at none."""
    search = case.search
    values = {name: problem.get_val(name).item() for name in case.layout.variables}
    binding = dict.fromkeys(str(each["name"]) for each in binding_limits(case, values))
    outputs = [name for name in binding if name in case.layout.outputs and name != search.objective]
    return outputs, [name for name in search.bounds if name not in binding]
