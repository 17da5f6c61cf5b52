"""The numbers that an appraisal's report and its workbook share."""

import calendar
import math
from dataclasses import dataclass

import numpy as np

from otec_mdao.plants.names import COLD, NET, WARM
from otec_mdao.report.appraisal.words import name_in_words
from otec_mdao.report.render.terminal import label
from otec_mdao.report.view import View

_GROUPS = {
    "cost": "Prices and costs",
    "finance": "Finance",
    "cooling": "Cooling",
    "avoided": "Diesel and CO2",
    "site": "Site",
    "plant": "Plant",
}
"""The parts whose assumptions come first."""


@dataclass(frozen=True)
class Month:
    """One calendar month's means, in SI, and the electricity that it sells, in kWh."""

    name: str
    warm: float
    cold: float
    power: float
    energy: float


def months_of(view: View) -> list[Month]:
    """The months that the series covers; for a steady sea, twelve that differ only in length."""
    values, found = view.values, []
    sold = values["cost.availability"] * values.get("cost.transmission_efficiency", 1.0) / 1e3
    for number in range(1, 13):
        means = [values[name] for name in (WARM, COLD, NET)]
        if "operation" in view.details:
            points = view.points
            month = np.asarray(points.labels["time"], "datetime64[M]").astype(int) % 12 + 1
            weights = points.values["operation.duration"]
            kept = points.good & (month == number) & (weights > 0)
            if not kept.any():
                continue
            columns = (points.values[name][kept] for name in (WARM, COLD, NET))
            means = [float(np.average(each, weights=weights[kept])) for each in columns]
        hours = 24 * calendar.monthrange(2001, number)[1]
        warm, cold, power = means
        found.append(Month(calendar.month_name[number], warm, cold, power, power * hours * sold))
    return found


def assumptions_of(view: View) -> dict[str, list[tuple[str, str, str]]]:
    """Every input that has a value, by topic: its name, that in words, and where its value comes from."""
    groups: dict[str, list[tuple[str, str, str]]] = {title: [] for title in _GROUPS.values()}
    for name, origin in view.details["assessment"]["inputs"].items():
        if math.isnan(view.values[name]):
            continue
        part, words = name.partition(".")[0], name_in_words(view.result, name)
        rows = groups.setdefault(_GROUPS.get(part) or label(part).capitalize(), [])
        # A meaning such as "that price" leans on its key, which this reader does not see.
        if part == "cost" and name.endswith(("_reference", "_exponent")):
            item = name.rpartition("_")[0]
            if math.isnan(view.values.get(f"{item}_price", 0.0)):
                continue  # it scales a unit price, and there is none
            words = f"{name_in_words(view.result, item)}: {words[0].lower()}{words[1:]}"
        rows.append((name, words, origin))
    return {title: rows for title, rows in groups.items() if rows}


def choices_of(view: View) -> list[tuple[str, str]]:
    """The plant's structure, in words."""
    return [
        (label(key.removeprefix("plant.").removeprefix("finance.")).capitalize(), value)
        for key, value in view.result.choices.items()
    ]


def cost_items(view: View) -> dict[str, float]:
    """The lines of the capital cost, largest first."""
    names = view.details["flowsheet"]["costs"]
    return {name: view.values[name] for name in sorted(names, key=lambda x: -view.values[x])}
