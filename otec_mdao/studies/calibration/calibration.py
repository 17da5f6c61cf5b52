"""Fit a built plant's inputs to its measurements."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.sections.operation import rating_ratios
from otec_mdao.core.errors import InputError, NoPlantError
from otec_mdao.core.variable import Variable
from otec_mdao.studies.calibration.least_squares import Fit, Observed, fit_model
from otec_mdao.studies.calibration.model import RowModel
from otec_mdao.studies.calibration.parameters import Parameter, as_built, choose_parameters
from otec_mdao.studies.calibration.rows import Rows, read_rows

_BLOCKS = 25
_LEAST_FOR_HOLDOUT = 10
_ROUNDS = 4


@dataclass
class Calibration:
    """A finished fit. The model is left solved at it."""

    case: Case
    """The rating case, before the fit."""
    rows: Rows
    parameters: list[Parameter]
    model: RowModel
    fit: Fit
    changes: dict[str, float]
    """The fitted inputs, and the generator's rating where the data raise it."""
    fitted: np.ndarray
    """The rows that the fit used."""
    held_out: np.ndarray
    before: dict[str, np.ndarray]
    """The measured results, with the inputs that the case started with."""
    notes: list[str] = field(default_factory=list)


def calibrate_case(case: Case, path: Path, typed: Mapping[str, Any], holdout: float) -> Calibration:
    """Fit the keys that `read_fit` gave to the table at `path`."""
    notes = []
    if case.mode == "design":
        case = as_built(case)
        notes.append(
            "The design is sized as written. The fit, and the fitted case, keep that hardware."
        )
    case, parameters = choose_parameters(case, typed)
    rows = read_rows(case, path)
    for name in typed.keys() & rows.columns.inputs.keys():
        raise InputError(f"--fit: {name} is a column of {rows.source}, which sets it in every row.")
    model = RowModel(case, rows, typed)
    start = {each.name: each.start for each in parameters}
    # A generator that the case says nothing of may have a limit at the case's own duty, or none.
    ratios = [x for x in rating_ratios(case) if x not in case.entries and x not in typed]
    unlimited = {name: case.layout.inputs[name].limits[1] for name in ratios}
    values = model.solve(start | unlimited)
    solved = model.status.status == 0
    before = {name: np.where(solved, values[name], np.nan) for name in rows.columns.measured}
    kept_out = _holdout(rows, holdout)
    fit, used = _fit_rows(model, rows, parameters, unlimited, ~kept_out)
    changes = _changes(parameters, fit.position) | unlimited
    if ratios and (peak := _peak_ratio(model, changes)) > 1:
        limited, rows_used = _fit_rows(model, rows, parameters, {}, ~kept_out, fit.position)
        if limited.deviance <= fit.deviance and (rows_used == used).all():
            fit, changes = limited, _changes(parameters, limited.position)
        else:
            changes |= {name: min(math.ceil(peak * 1e3) / 1e3, x) for name, x in unlimited.items()}
            notes.append(
                "The case gives no generator.power_limit and the data show none, so the fitted case "
                f"has a generator.rating_ratio of {changes[ratios[0]]:g}, which clears every row."
            )
    else:
        changes = _changes(parameters, fit.position)
    if not fit.converged:
        raise NoPlantError(
            "The fit did not converge. Start nearer, set bounds, or fit fewer inputs."
        )
    model.solve(changes)
    held_out = kept_out & (model.status.status == 0)
    return Calibration(case, rows, parameters, model, fit, changes, used, held_out, before, notes)


def _changes(parameters: list[Parameter], position: np.ndarray) -> dict[str, float]:
    return {each.name: each.value(x) for each, x in zip(parameters, position, strict=True)}


def _peak_ratio(model: RowModel, changes: Mapping[str, float]) -> float:
    """The generator's greatest power in any row, over its power at the design point."""
    values, name = model.solve(changes), model.hardware.generators[0].outputs["power"]
    return float(
        np.max(values[name], where=model.status.status == 0, initial=0) / model.sized[name]
    )


def _holdout(rows: Rows, share: float) -> np.ndarray:
    """Runs of rows, evenly spread in time: single rows would share their errors with their neighbours."""
    kept_out = np.zeros(rows.count, bool)
    usable = np.any([np.isfinite(each) for each in rows.columns.measured.values()], axis=0)
    usable[list(rows.faults)] = False
    order = np.arange(rows.count) if rows.times is None else np.argsort(rows.times, kind="stable")
    order = order[usable[order]]
    if len(order) >= _LEAST_FOR_HOLDOUT:
        block = np.arange(len(order)) // max(len(order) // _BLOCKS, 1)
        kept_out[order] = np.floor((block + 1) * share + 0.5) > np.floor(block * share + 0.5)
    return kept_out


def _fit_rows(
    model: RowModel,
    rows: Rows,
    parameters: list[Parameter],
    fixed: Mapping[str, float],
    allowed: np.ndarray,
    position: np.ndarray | None = None,
) -> tuple[Fit, np.ndarray]:
    """Fit to the rows that can be solved, and again if the fit brings more within reach."""
    position = np.ones(len(parameters)) if position is None else position
    used, fit = np.zeros(rows.count, bool), None
    for _ in range(_ROUNDS):
        model.solve(_changes(parameters, position) | dict(fixed))
        solved = allowed & (model.status.status == 0)
        if fit and (solved == used).all():
            break
        used = solved
        fit = _fit(model, rows, parameters, fixed, used, position)
        position = fit.position
    assert fit is not None
    return fit, used


def _fit(
    model: RowModel,
    rows: Rows,
    parameters: list[Parameter],
    fixed: Mapping[str, float],
    used: np.ndarray,
    start: np.ndarray,
) -> Fit:
    columns = rows.columns
    where = {name: used & np.isfinite(x) for name, x in columns.measured.items()}
    where = {name: each for name, each in where.items() if each.any()}
    if not where:
        reasons = [rows.faults.get(row, x) for row, x in enumerate(model.status.reasons())]
        first = next((each for each in reasons if each != "ok"), "it is kept out of the fit")
        raise NoPlantError(
            f"No row of {rows.source} with a measurement can be solved. In one, {first}."
        )
    observed = {}
    for name, each in where.items():
        values, stated = columns.measured[name][each], columns.uncertainties.get(name)
        guess = _first_doubt(values, model.hardware.outputs[name])
        observed[name] = Observed(values, None if stated is None else stated[each], guess)
    names, scales = [x.name for x in parameters], np.array([x.scale for x in parameters])

    def predict(position: np.ndarray) -> dict[str, np.ndarray]:
        values = model.solve(_changes(parameters, position) | dict(fixed))
        solved = model.status.status == 0
        return {name: np.where(solved, values[name], np.nan)[each] for name, each in where.items()}

    def slopes(position: np.ndarray) -> dict[str, np.ndarray]:
        found = model.slopes(_changes(parameters, position) | dict(fixed), columns.measured, names)
        return {name: np.nan_to_num(found[name][each] * scales) for name, each in where.items()}

    low, high = np.array([[x.position(end) for end in x.bounds] for x in parameters]).T
    return fit_model(predict, slopes, observed, start, (low, high))


def _first_doubt(values: np.ndarray, variable: Variable) -> float:
    """A tenth of a kelvin, or 1%."""
    return 0.1 if variable.units == "K" else 0.01 * float(np.sqrt(np.mean(values**2))) or 1.0
