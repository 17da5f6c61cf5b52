"""The inputs that move the objective most, from exact total derivatives."""

import openmdao.api as om

from otec_mdao.case.case import Case

COUNT = 10


def sensitivities(
    problem: om.Problem, case: Case, objective: str, balance: tuple[str, str] | None = None
) -> list[dict[str, object]]:
    """Percent of the objective per percent of each input (per kelvin for a temperature), largest first.

    The design is held still and the plant resized. At an optimum on no constraint, that equals
    the change after optimising again. `balance` names an output that is kept constant, and the
    input that moves to keep it so.
    """
    inputs = case.layout.inputs
    totals = problem.compute_totals([objective, *(balance or ())[:1]], list(inputs))
    base, rows = problem.get_val(objective).item(), []
    for name, variable in inputs.items():
        if name == "plant.sizing_factor":
            continue  # it only repeats the rating
        slope = totals[objective, name].item() / base
        if balance:
            kept, moved = balance
            slope -= (
                totals[objective, moved] * totals[kept, name] / totals[kept, moved]
            ).item() / base
        per_kelvin = variable.units == "K"
        change = 100 * slope if per_kelvin else slope * problem.get_val(name).item()
        rows.append(
            (abs(change), {"name": name, "change": change, "per": "K" if per_kelvin else "%"})
        )
    return [row for _, row in sorted(rows, key=lambda row: -row[0])[:COUNT]]
