"""A comparison of cycles as a table of text, or as JSON."""

import math
import re
from typing import Any

from otec_mdao.core.units import display_units, to_display
from otec_mdao.report.render.json import json_value
from otec_mdao.report.render.terminal import format_units, format_value, label
from otec_mdao.results.points import Points
from otec_mdao.results.result import Result
from otec_mdao.studies.design.comparison import AREA_PER_POWER, PER_COLD_WATER

_CLOSE = 0.03
TITLES = {
    PER_COLD_WATER: "Net power per cold water",
    AREA_PER_POWER: "Area per net power",
    "cost.wpd": "WPD",
    "cost.lcoe": "LCOE",
    "cost.lcoe_p10": "P10",
    "cost.lcoe_p90": "P90",
    "cost.total": "Capital cost",
    "plant.water_production": "Fresh water",
}


def comparison_table(points: Points, system: str) -> tuple[list[str], list[list[str]]]:
    """The header, and a row for each cycle, which ends with its status."""
    columns = {"Cycle": [str(each) for each in points.labels["cycle"]]}
    for name in (each for each in TITLES if each in points.values):
        variable = points.variables[name]
        units = format_units(display_units(variable, system))
        units = re.sub(r" s/(\w+)", r" per \1/s", units)
        shown = to_display(points.values[name], variable, system)
        columns[f"{TITLES[name]}\n[{units}]"] = [format_value(each, variable) for each in shown]
    columns["Status"] = list(points.status)
    return list(columns), [list(row) for row in zip(*columns.values(), strict=True)]


def verdict(result: Result, points: Points) -> str:
    """Which cycle is best, and by how much."""
    objective, best = (result.details["comparison"][key] for key in ("objective", "best"))
    names, merits = points.labels["cycle"], points.values[objective]
    sentence = f"Best by {label(objective.removeprefix('cost.'))}: {names[best]}"
    others = [row for row in range(len(names)) if points.good[row] and row != best]
    if not others:
        return f"{sentence}."
    second = min(others, key=lambda row: abs(merits[row] - merits[best]))
    lead = abs(merits[best] / merits[second] - 1)
    doubt = " The assumed films and prices can move it by more than that." if lead < _CLOSE else ""
    return f"{sentence}, {lead:.1%} ahead of {names[second]}.{doubt}"


def comparison_json(result: Result, points: Points, system: str) -> dict[str, Any]:
    """The JSON members: `cycles` has each one's status and values, and `values` is the best's."""
    cycles = {
        str(cycle): {
            "status": points.status[row],
            "values": {
                name: json_value(each[row], points.variables[name], system)
                for name, each in points.values.items()
                if math.isfinite(each[row])
            },
        }
        for row, cycle in enumerate(points.labels["cycle"])
    }
    study = result.details["comparison"]
    best = str(points.labels["cycle"][study["best"]])
    return {
        "warnings": result.warnings,
        "notes": result.notes,
        "objective": study["objective"],
        "best": best,
        "values": cycles[best]["values"],
        "cycles": cycles,
    }
