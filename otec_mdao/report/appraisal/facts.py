"""The numbers that an appraisal's report and its workbook share."""

import calendar
import math
from dataclasses import dataclass

import numpy as np

from otec_mdao.plants.names import COLD, NET, WARM
from otec_mdao.report.appraisal.words import name_in_words
from otec_mdao.report.content import Record
from otec_mdao.report.terminal import label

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


def months_of(record: Record) -> list[Month]:
    """The months that the series covers; for a steady sea, twelve that differ only in length."""
    values, found = record.values, []
    sold = values["cost.availability"] * values.get("cost.transmission_efficiency", 1.0) / 1e3
    for number in range(1, 13):
        means = [values[name] for name in (WARM, COLD, NET)]
        if "operation" in record.details:
            points = record.points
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


def assumptions_of(record: Record) -> dict[str, list[tuple[str, str, str]]]:
    """Every input that has a value, by topic: its name, that in words, and where its value comes from."""
    groups: dict[str, list[tuple[str, str, str]]] = {title: [] for title in _GROUPS.values()}
    for name, origin in record.details["assessment"]["inputs"].items():
        if math.isnan(record.values[name]):
            continue
        part, words = name.partition(".")[0], name_in_words(record.result, name)
        rows = groups.setdefault(_GROUPS.get(part) or label(part).capitalize(), [])
        # A meaning such as "that price" leans on its key, which this reader does not see.
        if part == "cost" and name.endswith(("_reference", "_exponent")):
            item = name.rpartition("_")[0]
            if math.isnan(record.values.get(f"{item}_price", 0.0)):
                continue  # it scales a unit price, and there is none
            words = f"{name_in_words(record.result, item)}: {words[0].lower()}{words[1:]}"
        rows.append((name, words, origin))
    return {title: rows for title, rows in groups.items() if rows}


def choices_of(record: Record) -> list[tuple[str, str]]:
    """The plant's structure, in words."""
    return [
        (label(key.removeprefix("plant.").removeprefix("finance.")).capitalize(), value)
        for key, value in record.result.choices.items()
    ]


def cost_items(record: Record) -> dict[str, float]:
    """The lines of the capital cost, largest first."""
    names = record.details["flowsheet"]["costs"]
    return {name: record.values[name] for name in sorted(names, key=lambda x: -record.values[x])}
