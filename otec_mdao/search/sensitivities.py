"""The inputs that move the objective most, from exact total derivatives."""

from collections.abc import Collection

import numpy as np

from otec_mdao.mdao.solvers.adjoint import Linearisation
from otec_mdao.plants.names import COLD_DEPTH
from otec_mdao.search.problem import SearchProblem

COUNT = 10


def sensitivities(
    optimum: SearchProblem, names: Collection[str], depths: tuple[float, float] | None = None
) -> list[dict[str, object]]:
    """Percent of the objective per percent of each input (per kelvin for a temperature), largest first.

    The problem's inputs are those of its optimum. Each figure is the change after optimising again:
    the limits that bind go on binding, at the price of their Lagrange multipliers. `depths` bounds
    the cold intake, if a search has chosen it.
    """
    model, objective, inputs = optimum.model, optimum.objective, optimum.model.layout.inputs
    values = model.solve({n: np.squeeze(x) for n, x in optimum.values.items()}).values
    limits = (*optimum.constraints, *optimum.bound_constraints())
    binding = dict.fromkeys(each.name for each in limits if each.binds(values))
    rows = [objective, *(name for name in binding if name not in inputs and name != objective)]
    free = {
        name: np.sum(high - low)
        for name, (low, high) in optimum.bounds.items()
        if name not in binding
    }
    chooses_depth = depths is not None and depths[0] < values[COLD_DEPTH] < depths[1]
    if depths and chooses_depth:
        free[COLD_DEPTH] = depths[1] - depths[0]
    columns = list(dict.fromkeys([*free, *names]))
    state = {name: values[name] for name in (*inputs, *model.layout.unknowns)}
    found = Linearisation(model.network, state, rows, columns).gradients(
        {x: {x: 1.0} for x in rows}
    )
    totals = np.array([[np.sum(found[row].get(name, 0.0)) for name in columns] for row in rows])
    slopes = totals[0] / values[objective]
    if len(rows) > 1 and free:
        widths = np.array(list(free.values()))
        moves = totals[1:, : len(free)] * widths
        # The depth may rest on a kink of its profile, so it prices only a limit that it is there to meet.
        if chooses_depth and (np.abs(moves).argmax(axis=1) < len(free) - 1).all():
            moves[:, -1] = 0.0
        sizes = np.maximum(np.abs(moves).max(axis=1), 1e-300)[:, None]
        prices = np.linalg.lstsq((moves / sizes).T, slopes[: len(free)] * widths)[0]
        slopes = slopes - prices @ (totals[1:] / sizes)
    ranked = []
    for name, slope in zip(columns, slopes.tolist(), strict=True):
        if name in names and np.isfinite(value := float(values[name])):
            per_kelvin = inputs[name].units == "K"
            change = 100 * slope if per_kelvin else slope * value
            row = {"name": name, "change": change, "per": "K" if per_kelvin else "%"}
            ranked.append((abs(change), row))
    return [row for _, row in sorted(ranked, key=lambda each: -each[0])[:COUNT]]
