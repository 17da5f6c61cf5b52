"""The loss breakdown: from the ideal plant to an engineered one, a part at a time."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.migration import BASIS
from otec_mdao.core.errors import InputError
from otec_mdao.plants.annual import mean_rates, shares_of
from otec_mdao.plants.model import PlantModel
from otec_mdao.plants.names import GROSS, MEAN_POWER, NET
from otec_mdao.plants.small_plants import machine_efficiencies
from otec_mdao.results.result import Result

_FIGURES = (NET, GROSS, "cost.total", "cost.wpd", "cost.lcoe")


def add_loss_breakdown(case: Case, result: Result) -> None:
    """Add `details["ladder"]`: each step's name, and its figures if it is feasible.

    Every step keeps this plant's design variables and is sized again, so all but the ideal one are
    the nodes of one solve. A step restores the inputs of one part that declare a `lossless` value,
    and the last one the efficiencies of small machines.
    """
    sheet = case.layout
    values = {name: result.values[name] for name in sheet.inputs}
    parts: dict[str, dict[str, float]] = defaultdict(dict)
    for name, each in sheet.inputs.items():
        if each.lossless is not None and values[name] != each.lossless:
            parts[name.rpartition(".")[0]][name] = each.lossless
    for name in machine_efficiencies(sheet):
        if name not in case.entries and values[name] != sheet.inputs[name].default:
            parts["machines"][name] = sheet.inputs[name].default
    steps, nodes = np.arange(len(parts) + 1), dict[str, Any](values)
    for step, inputs in enumerate(parts.values(), 1):
        nodes |= {name: np.where(steps < step, x, values[name]) for name, x in inputs.items()}
    figures = [
        _ideal(case, values | parts.get("machines", {}), result.values),
        *_solved(case.model, nodes, len(steps), result.values),
    ]
    names = ["ideal", "exchangers", *parts]
    result.details["ladder"] = [
        {"rung": name, "values": each} for name, each in zip(names, figures, strict=True)
    ]


def _ideal(
    case: Case, values: Mapping[str, float], plant: Mapping[str, float]
) -> dict[str, float] | None:
    """The ideal plant, which takes its own default wherever this one is at its default."""
    defaults = case.layout.choices
    choices = {k: x for k, x in case.choices.items() if k in defaults and x != defaults[k].default}
    try:
        ideal = replace(case, choices=choices | {BASIS: "ideal"}).model
    except InputError:  # a plug-in may have no ideal basis
        return None
    kept = {
        name: values[name]
        for name, each in case.layout.inputs.items()
        if each.search or name in case.entries or values[name] != each.default
    }
    return _solved(ideal, kept, 1, plant)[0]


def _solved(
    model: PlantModel, inputs: Mapping[str, Any], nodes: int, plant: Mapping[str, float]
) -> list[dict[str, float] | None]:
    """In a year, each sells the same shares of its design point's rates as the `plant` does."""
    solution = model.solve(inputs, nodes)
    values = solution.values
    if MEAN_POWER in plant:
        rates = mean_rates(model.layout, plant).items()
        means = {name: values[name] * (x / plant[name] if x else 0.0) for name, x in rates}
        values = model.reprice(values, shares_of(model.layout, values, means))
    columns = {name: np.broadcast_to(values[name], nodes) for name in _FIGURES if name in values}
    return [
        {name: float(column[node]) for name, column in columns.items()} if is_good else None
        for node, is_good in enumerate(solution.good)
    ]
