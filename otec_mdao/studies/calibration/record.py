"""A calibration as a result: the fitted case, its rows, and all that bears on trusting it."""

import itertools
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao.case.load import change_case
from otec_mdao.core.messages import distinct
from otec_mdao.core.units import write_quantity
from otec_mdao.plants.names import COLD, GROSS, NET, WARM
from otec_mdao.results.columns import USE
from otec_mdao.results.points import Points
from otec_mdao.results.result import Result
from otec_mdao.studies.calibration.calibration import Calibration
from otec_mdao.studies.calibration.parameters import exact_keys
from otec_mdao.studies.design.plant_result import add_plant_files
from otec_mdao.studies.job import Job
from otec_mdao.studies.named_columns import (
    MEASURED,
    add_measurements,
    misfit,
    with_measurements,
)
from otec_mdao.studies.run import evaluate_without_rows

_ALIKE = 0.99


def calibration_result(found: Calibration, job: Job) -> Result:
    """The fitted case, its plant, and our figures beside the measured at every row."""
    variables = found.case.layout.inputs | {each.name: each.variable for each in found.parameters}
    case = change_case(found.case, exact_keys(found.changes, variables))
    result, points = evaluate_without_rows(case, "calibrate"), _points(found)
    result.variables |= {name: variables[name] for name in found.changes}
    result.variables |= {name: points.variables[name] for name in found.rows.columns.measured}
    details = result.details["calibration"] = _details(found, points)
    result.notes += [
        *found.notes,
        f"Fitted to {details['fitted_rows']:,} of the {found.rows.count:,} rows of "
        f"{details['source']}, with {details['held_out_rows']:,} kept out to test the fit. The "
        "standard errors take the model and the conditions as exact.",
    ]
    result.warnings = distinct(
        [
            *_of_parameters(found),
            *_of_residuals(found, points, details),
            *_of_rows(found, points),
            *found.rows.columns.warnings,
            *result.warnings,
            *points.warnings,
        ]
    )
    names = with_measurements([WARM, COLD, *found.rows.columns.inputs, GROSS, NET], points)
    result.add_rows(points, names, f"{case.name} fitted to {details['source']}", job.system)
    add_plant_files(case, result)
    return result


def _points(found: Calibration) -> Points:
    rows, model = found.rows, found.model
    variables = model.hardware.inputs | model.hardware.outputs
    values = {x: np.broadcast_to(np.asarray(model.values[x], float), rows.count) for x in variables}
    status = [rows.faults.get(row, each) for row, each in enumerate(model.status.reasons())]
    points = Points(status, values, variables)
    points.warnings = model.status.warnings(points.good)
    if not points.good.all():
        points.blank_failures(but=[WARM, COLD, *rows.columns.inputs])
    add_measurements(points, rows.columns.measured)
    measures = np.any([np.isfinite(each) for each in rows.columns.measured.values()], axis=0)
    use = np.select(
        [found.fitted & measures, found.held_out & measures], ["fitted", "held out"], "left out"
    )
    points.labels = ({} if rows.times is None else {"time": rows.times}) | rows.labels | {USE: use}
    return points


def _details(found: Calibration, points: Points) -> dict[str, Any]:
    fit, use = found.fit, points.labels[USE]
    parameters = {}
    for each, error in zip(found.parameters, fit.errors.tolist(), strict=True):
        value, error = found.changes[each.name], error * each.scale
        reach, known = fit.coverage * error, np.isfinite(error)
        ends = [max(value - reach, each.bounds[0]), min(value + reach, each.bounds[1])]
        parameters[each.name] = {
            "start": each.start,
            "value": value,
            "standard_error": error if known else None,
            "interval": ends if known else None,
        }
    errors = {}
    for name, measured in found.rows.columns.measured.items():
        ours, fitted, held = points.values[name], found.fitted, found.held_out
        errors[name] = {
            "before": misfit(found.before[name][fitted], measured[fitted]),
            "fitted": misfit(ours[fitted], measured[fitted]),
            "held_out": misfit(ours[held], measured[held]),
        }
    return {
        "source": Path(found.rows.source).name,
        "fitted_rows": int((use == "fitted").sum()),
        "held_out_rows": int((use == "held out").sum()),
        "left_out_rows": int((use == "left out").sum()),
        "parameters": parameters,
        "not_separable": [[found.parameters[x].name for x in group] for group in fit.tangled],
        "correlations": np.where(np.isnan(fit.correlations), None, fit.correlations).tolist(),  # type: ignore[call-overload]
        "errors": errors,
    }


def _of_parameters(found: Calibration) -> list[str]:
    fit, names = found.fit, [each.name for each in found.parameters]
    warnings = [
        f"{' and '.join(names[x] for x in group)} are not separable: the data cannot tell them "
        "apart, so their values are one of many sets that fit as well. Fix one, or measure more."
        for group in fit.tangled
    ]
    warnings += [
        f"{names[x]} moves none of the measurements, so it keeps the value that it had."
        for x in fit.idle
    ]
    for one, other in itertools.combinations(range(len(names)), 2):
        if abs(correlation := fit.correlations[one, other]) > _ALIKE:
            warnings.append(
                f"{names[one]} and {names[other]} are hard to tell apart: their errors have a "
                f"correlation of {correlation:.4f}."
            )
    for index, each in enumerate(found.parameters):
        for end in each.bounds if index not in fit.idle else ():
            if abs(found.changes[each.name] - end) < 1e-4 * each.scale:
                warnings.append(
                    f"{each.name} rests on its bound, {write_quantity(end, each.variable, 4)}: the "
                    "data ask for more than it can give, and the standard errors do not hold."
                )
    if fit.scarce:
        warnings.append(
            f"There are too few measurements of {', '.join(fit.scarce)} to show their scatter, so "
            f"there are no standard errors. Add rows, or a column '{fit.scarce[0]} uncertainty'."
        )
    return warnings


def _of_residuals(found: Calibration, points: Points, details: dict[str, Any]) -> list[str]:
    warnings, rows = [], found.rows
    if found.fit.excess > 1.5:
        warnings.append(
            f"The measurements scatter {found.fit.excess:.3g} times as much as their uncertainties "
            "state, and the standard errors are widened by that. The model may lack an effect."
        )
    order = np.arange(rows.count) if rows.times is None else np.argsort(rows.times, kind="stable")
    for name, errors in details["errors"].items():
        residuals = (points.values[name] - points.values[MEASURED + name])[order]
        kept = found.fitted[order] & np.isfinite(residuals)
        size = np.abs(points.values[name][order][kept]).max(initial=0.0)
        if len(residuals := residuals[kept]) < 10 or errors["fitted"]["rms"] < 1e-6 * size:
            continue
        # The mean is left in: a steady offset is the plainest case of errors that persist.
        lagged = residuals[1:] @ residuals[:-1] / (residuals @ residuals)
        if lagged > max(0.3, 3.5 / np.sqrt(len(residuals))):
            warnings.append(
                f"The residuals of {name} persist from row to row (correlation {lagged:.2f}), so "
                "the standard errors are too small. Look for a drift or an effect that is not fitted."
            )
        held = errors["held_out"]
        if held["count"] >= 5 and held["rms"] > 3 * errors["fitted"]["rms"]:
            warnings.append(f"The fit predicts {name} much worse on the rows that were kept out.")
    return warnings


def _of_rows(found: Calibration, points: Points) -> list[str]:
    hardware, left_out = found.model.hardware, np.flatnonzero(points.labels[USE] == "left out")
    reasons = dict.fromkeys(left_out.tolist(), "it has no usable measurement")
    reasons |= {row: points.status[row] for row in np.flatnonzero(~points.good).tolist()}
    warnings = found.rows.table.account(reasons)
    shedding = int((points.values[hardware.shed] > 1e-6 * points.values[GROSS]).sum())
    if shedding and "generator.power_limit" not in found.case.entries:
        warnings.append(
            f"The generator sheds power in {shedding:,} rows, at a limit that follows from the duty "
            "in the case's own sea. Give generator.power_limit if the real one is another."
        )
    return warnings
