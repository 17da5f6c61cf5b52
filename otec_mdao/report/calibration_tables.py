"""A calibration's parameters and misfits, as tables and as JSON."""

import math
from typing import Any

from otec_mdao.core.units import to_display
from otec_mdao.core.variable import Variable
from otec_mdao.report.render.json import json_units
from otec_mdao.report.render.terminal import format_number, format_units
from otec_mdao.results.result import Result
from otec_mdao.studies.named_columns import as_difference

_STAGES = ("before", "fitted", "held_out")


def _shown(value: float | None, variable: Variable, system: str) -> float | None:
    return None if value is None else float(to_display(value, variable, system))


def _text(value: float | None, digits: int = 3) -> str:
    return "-" if value is None else format_number(value, digits)


def calibration_json(result: Result, system: str) -> dict[str, Any]:
    """The members `fit` and `calibration`, in the units shown."""
    study, fit, errors = result.details["calibration"], {}, {}
    for name, each in study["parameters"].items():
        variable = result.variables[name]
        fit[name] = {
            "value": _shown(each["value"], variable, system),
            "standard_error": _shown(each["standard_error"], as_difference(variable), system),
            "units": json_units(variable, system),
        }
    for name, stages in study["errors"].items():
        variable = as_difference(result.variables[name])
        errors[name] = {"units": json_units(variable, system)} | {
            stage: each | {key: _shown(each[key], variable, system) for key in ("bias", "rms")}
            for stage, each in stages.items()
        }
    rest = {key: value for key, value in study.items() if key != "parameters"}
    return {"fit": fit, "calibration": rest | {"errors": errors}}


def calibration_tables(
    result: Result, system: str
) -> list[tuple[str, list[str], list[list[str]], str]]:
    """Each table's title, header, rows and caption; the last column holds the units."""
    study, shown = result.details["calibration"], calibration_json(result, system)
    tangled = {name for group in study["not_separable"] for name in group}
    inputs = []
    for name, each in study["parameters"].items():
        variable, found = result.variables[name], shown["fit"][name]
        value, error, digits = found["value"], found["standard_error"], 4
        if error and value:  # down to the error's second figure
            digits = min(
                max(math.floor(math.log10(abs(value))) - math.floor(math.log10(error)) + 2, 2), 7
            )
        ends = (_text(_shown(end, variable, system), digits) for end in each["interval"] or ())
        inputs.append(
            [
                name,
                _text(_shown(each["start"], variable, system), 4),
                _text(value, digits),
                _text(error, 2),
                " to ".join(ends) or ("not separable" if name in tangled else "-"),
                format_units(found["units"]),
            ]
        )
    misfits = [
        [
            name,
            *(_text(each[stage]["rms"]) for stage in _STAGES),
            _text(each["held_out"]["bias"]),
            format_units(each["units"]),
        ]
        for name, each in shown["calibration"]["errors"].items()
    ]
    return [
        (
            "Fitted inputs",
            ["", "start", "fitted", "standard error", "95% interval", ""],
            inputs,
            "The standard errors take the model and the conditions as exact.",
        ),
        (
            "Model less measurement, root mean square",
            ["", "before the fit", "fitted rows", "rows kept out", "mean, kept out", ""],
            misfits,
            f"{study['fitted_rows']:,} rows were fitted, and {study['held_out_rows']:,} kept out.",
        ),
    ]
