"""One fit to the rows of a log that can be solved, less their outliers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from otec_mdao.core.errors import NoPlantError
from otec_mdao.core.variable import Variable
from otec_mdao.studies.calibration.least_squares import Fit, Observed, fit_model
from otec_mdao.studies.calibration.model import RowModel
from otec_mdao.studies.calibration.outliers import find_outliers
from otec_mdao.studies.calibration.parameters import Parameter
from otec_mdao.studies.calibration.rows import Rows

_ROUNDS = 4


@dataclass
class ScreenedFit:
    """A fit to the rows `used`, less their outliers."""

    fit: Fit
    used: np.ndarray
    outliers: dict[str, np.ndarray]
    deviance: float

    @property
    def suspect(self) -> np.ndarray:
        """The rows that have an outlier."""
        return np.any(list(self.outliers.values()), axis=0)


def fit_screened(
    model: RowModel,
    rows: Rows,
    parameters: list[Parameter],
    fixed: Mapping[str, float],
    allowed: np.ndarray,
    position: np.ndarray | None = None,
) -> ScreenedFit:
    """Fit without the outliers, and again if the fit shows others, or clears some."""
    position = np.ones(len(parameters)) if position is None else position
    found = _outliers(model, rows, parameters, fixed, position)
    for _ in range(_ROUNDS):
        outliers = found
        fit, used = _fit_rows(model, without(rows, outliers), parameters, fixed, allowed, position)
        position = fit.position
        found = _outliers(model, rows, parameters, fixed, position)
        if all((found[name] == outliers[name]).all() for name in found):
            break
    # A fit must not look the better for what it leaves out: each counts as five deviations.
    penalty = sum(
        (each & used).sum() * (25 + 2 * math.log(_doubt(model, rows, name)))
        for name, each in outliers.items()
    )
    return ScreenedFit(fit, used, outliers, fit.deviance + penalty)


def _outliers(
    model: RowModel,
    rows: Rows,
    parameters: list[Parameter],
    fixed: Mapping[str, float],
    position: np.ndarray,
) -> dict[str, np.ndarray]:
    changes, columns = changes_at(parameters, position) | dict(fixed), rows.columns
    slopes = model.slopes(changes, columns.measured, [each.name for each in parameters])
    solved, scales = model.status.status == 0, np.array([each.scale for each in parameters])
    residuals, weighted, least = {}, {}, {}
    for name, measured in columns.measured.items():
        stated = columns.uncertainties.get(name)
        sigma = np.full(rows.count, _doubt(model, rows, name)) if stated is None else stated
        residuals[name] = np.where(solved, model.values[name] - measured, np.nan) / sigma
        weighted[name] = np.where(solved[:, None], slopes[name] * scales / sigma[:, None], 0.0)
        # Readings with no noise still differ by their rounding.
        least[name] = 0.02 if stated is None else 1.0
    return find_outliers(residuals, weighted, least)


def _doubt(model: RowModel, rows: Rows, name: str) -> float:
    return _first_doubt(rows.columns.measured[name], model.hardware.outputs[name])


def with_measured(rows: Rows, measured: dict[str, np.ndarray]) -> Rows:
    """The rows with other measurements."""
    return replace(rows, columns=replace(rows.columns, measured=measured))


def without(rows: Rows, outliers: Mapping[str, np.ndarray]) -> Rows:
    """The rows with gaps in place of their outliers."""
    measured = rows.columns.measured
    return with_measured(rows, {x: np.where(outliers[x], np.nan, measured[x]) for x in measured})


def changes_at(parameters: list[Parameter], position: np.ndarray) -> dict[str, float]:
    """The fitted inputs at a position of the search."""
    return {each.name: each.value(x) for each, x in zip(parameters, position, strict=True)}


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
        model.solve(changes_at(parameters, position) | dict(fixed))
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
        values = model.solve(changes_at(parameters, position) | dict(fixed))
        solved = model.status.status == 0
        return {name: np.where(solved, values[name], np.nan)[each] for name, each in where.items()}

    def slopes(position: np.ndarray) -> dict[str, np.ndarray]:
        found = model.slopes(
            changes_at(parameters, position) | dict(fixed), columns.measured, names
        )
        return {name: np.nan_to_num(found[name][each] * scales) for name, each in where.items()}

    low, high = np.array([[x.position(end) for end in x.bounds] for x in parameters]).T
    return fit_model(predict, slopes, observed, start, (low, high))


def _first_doubt(values: np.ndarray, variable: Variable) -> float:
    """A tenth of a kelvin, or 1%."""
    return 0.1 if variable.units == "K" else 0.01 * float(np.nanmedian(np.abs(values))) or 1.0
