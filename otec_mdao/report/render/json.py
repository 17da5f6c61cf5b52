"""The one object that `--json` prints."""

import json
import math
from dataclasses import replace
from typing import Any

import numpy as np

from otec_mdao.core.units import display_units, to_display
from otec_mdao.core.variable import Variable
from otec_mdao.report.render.terminal import binding_sentences
from otec_mdao.results.result import Result

JSON_FORMAT = 1


def json_units(variable: Variable, system: str) -> str | None:
    """The OpenMDAO units shown; None for a pure number."""
    units = display_units(replace(variable, currency=None), system)
    return None if units == "unitless" else units


def json_value(value: Any, variable: Variable, system: str) -> dict[str, Any]:
    """A number or an array in SI, as `value` and `units` in the system shown. Money is in USD."""
    shown = np.asarray(to_display(value, replace(variable, currency=None), system)).tolist()
    return {"value": shown, "units": json_units(variable, system)}


def result_json(result: Result, system: str) -> dict[str, Any]:
    """The members of a result's JSON object."""
    values = {
        name: json_value(x, result.variables[name], system) for name, x in result.values.items()
    }
    details: dict[str, Any] = {
        topic: result.details[topic]
        for topic in ("sensitivities", "sumt", "coordination", "finance", "risk")
        if topic in result.details
    }
    if search := result.details.get("search"):
        details |= {"held": search["held"], "binding": binding_sentences(result, system)}
    return {
        "warnings": result.warnings,
        "notes": result.notes,
        "choices": result.choices,
        "values": values,
    } | details


def print_json(status: str = "ok", **members: Any) -> None:
    """Print one strict JSON object, in which a number that is not finite is null."""
    print(
        json.dumps(
            _finite({"format": JSON_FORMAT, "status": status, "warnings": []} | members), indent=1
        )
    )


def _finite(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _finite(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_finite(each) for each in data]
    return None if isinstance(data, float) and not math.isfinite(data) else data
