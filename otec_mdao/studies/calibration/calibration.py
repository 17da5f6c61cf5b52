"""Fit a built plant's inputs to its measurements."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.sections.operation import rating_ratios
from otec_mdao.core.caller import option
from otec_mdao.core.errors import InputError, NoPlantError
from otec_mdao.core.units import write_quantity
from otec_mdao.plants.names import GROSS, HIGH_PRESSURE, LOW_PRESSURE
from otec_mdao.properties.steam import ATMOSPHERE
from otec_mdao.studies.calibration.fitting import FitProblem, ScreenedFit, with_measured, without
from otec_mdao.studies.calibration.least_squares import Fit
from otec_mdao.studies.calibration.model import RowModel
from otec_mdao.studies.calibration.parameters import Parameter, as_built, choose_parameters
from otec_mdao.studies.calibration.rows import Readings, read_rows

_BLOCKS = 25
_LEAST_FOR_HOLDOUT = 10
_WRONG_SCALE = 15.0
"""In K: most of the whole difference between the two seas."""
_WELL_KNOWN = (GROSS, HIGH_PRESSURE, LOW_PRESSURE)
"""Even a rough case has these within a small factor, as it need not a net power or a loss."""
_DECISIVE = 10.0
"""A difference in deviance that chance does not give."""
_ABSOLUTE = re.compile(r"(?i)abs|\(a\)|(bar|psi|pa) ?a$")


@dataclass
class Calibration:
    """A finished fit. The model is left solved at it."""

    case: Case
    """The rating case, before the fit."""
    rows: Readings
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
    if name := next((each for each in typed if each in rows.columns.inputs), None):
        raise InputError(
            f"{option('fit')}: {name} is a column of {rows.source}, which sets it in every row."
        )
    model = RowModel(case, rows, typed)
    start = {each.name: each.start for each in parameters}
    # A generator that the case says nothing of may have a limit at the case's own duty, or none.
    ratios = [x for x in rating_ratios(case) if x not in case.entries and x not in typed]
    unlimited = {name: case.layout.inputs[name].limits[1] for name in ratios}
    values = model.solve(start | unlimited)
    solved = model.status.status == 0
    before = {name: np.where(solved, values[name], np.nan) for name in rows.columns.measured}
    kept_out = _holdout(rows, holdout)
    _check_units(rows, model, before)
    problem = FitProblem(model, rows, parameters, unlimited, ~kept_out)
    free = _fit_unless_gauge(problem, before)
    found, changes = free, problem.changes(free.fit.position)
    if ratios and _peak_ratio(model, changes, free.suspect) > 1:
        limited = replace(problem, fixed={}).solve(free.fit.position)
        if limited.deviance <= free.deviance and (limited.used == free.used).all():
            found, changes = limited, problem.changes(limited.fit.position)
            changes |= dict.fromkeys(ratios, 1.0)
            notes.append(
                "The case gives no generator.power_limit, but the data show one at its own duty, so "
                "the fitted case has a generator.rating_ratio of 1."
            )
    if not found.fit.converged:
        raise NoPlantError(
            "The fit did not converge. Start nearer, set bounds, or fit fewer inputs."
        )
    model.solve(changes)
    held_out = kept_out & (model.status.status == 0)
    rows.columns.warnings += _outlier_warnings(rows, found.outliers, model)
    rows = without(rows, found.outliers)
    if found is free:
        changes = {name: x for name, x in changes.items() if name not in unlimited}
    return Calibration(
        case, rows, parameters, model, found.fit, changes, found.used, held_out, before, notes
    )


def _check_units(rows: Readings, model: RowModel, before: Mapping[str, np.ndarray]) -> None:
    """Refuse a column that is so far from the case's own figure that its unit must be another."""
    for name, measured in rows.columns.measured.items():
        if not (both := np.isfinite(measured + before[name])).any():
            continue
        theirs, ours = (float(np.median(x[both])) for x in (measured, before[name]))
        variable = model.hardware.outputs[name]
        if variable.units == "K" and not variable.difference:
            is_wrong = abs(theirs - ours) > _WRONG_SCALE
        else:
            factor = 5 if name in _WELL_KNOWN else 50
            is_wrong = 0 < factor * min(theirs, ours) < max(theirs, ours)
        if is_wrong:
            raise rows.table.error(
                f"{name} is about {write_quantity(theirs, variable, 3)}, where the case gives "
                f"{write_quantity(ours, variable, 3)}. Check its unit"
            )


def _fit_unless_gauge(problem: FitProblem, before: Mapping[str, np.ndarray]) -> ScreenedFit:
    """Refuse pressures that are an atmosphere below ours, and that fit far better with it added."""
    model, rows = problem.model, problem.rows
    measured, low = rows.columns.measured, {}
    for name in (x for x in measured if model.hardware.outputs[x].units == "Pa"):
        short = (before[name] - measured[name]) / ATMOSPHERE
        short = short[np.isfinite(short)]
        is_absolute = _ABSOLUTE.search(rows.columns.units[name])
        if len(short) and (miss := abs(np.median(short) - 1)) < 0.6 and not is_absolute:
            low[name] = miss
    found = problem.solve()
    if low:
        raised = with_measured(rows, measured | {name: measured[name] + ATMOSPHERE for name in low})
        gain = found.deviance - replace(problem, rows=raised).solve().deviance
        # Where the fitted inputs can make up for either reading, only the user can settle it.
        if gain > (-_DECISIVE if max(low.values()) < 0.25 else _DECISIVE):
            raise rows.table.error(
                f"{' and '.join(low)}: the pressures look like gauge ones, since they are about an "
                "atmosphere below the case's. Add the air's pressure to them; or, if they are "
                "absolute, write the unit as in [kPa abs]"
            )
    return found


def _outlier_warnings(
    rows: Readings, outliers: Mapping[str, np.ndarray], model: RowModel
) -> list[str]:
    warnings = []
    for name, each in outliers.items():
        if len(found := np.flatnonzero(each)):
            value = write_quantity(
                rows.columns.measured[name][found[0]], model.hardware.outputs[name]
            )
            warnings.append(
                f"{rows.source}:{rows.table.lines[found[0]]}: {name}, at {value}, is far from what the "
                f"other rows imply, and is left out ({len(found):,} such cells in this column)."
            )
    return warnings


def _peak_ratio(model: RowModel, changes: Mapping[str, float], suspect: np.ndarray) -> float:
    """The generator's greatest power in any sound row, over its power at the design point."""
    values, name = model.solve(changes), GROSS
    return float(
        np.max(values[name], where=(model.status.status == 0) & ~suspect, initial=0)
        / model.sized[name]
    )


def _holdout(rows: Readings, share: float) -> np.ndarray:
    """Runs of rows, evenly spread in time: single rows would share their errors with their neighbours."""
    kept_out = np.zeros(rows.count, bool)
    usable = np.any([np.isfinite(each) for each in rows.columns.measured.values()], axis=0)
    usable[list(rows.faults)] = False
    # Nor may a bad cell shift the runs, which alone would move the fit.
    usable |= usable.mean() > 0.5
    order = np.arange(rows.count) if rows.times is None else np.argsort(rows.times, kind="stable")
    order = order[usable[order]]
    if len(order) >= _LEAST_FOR_HOLDOUT:
        block = np.arange(len(order)) // max(len(order) // _BLOCKS, 1)
        kept_out[order] = np.floor((block + 1) * share + 0.5) > np.floor(block * share + 0.5)
    return kept_out
