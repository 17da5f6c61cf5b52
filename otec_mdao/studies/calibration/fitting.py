"""One fit to the rows of a log that can be solved, less their outliers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from otec_mdao.core.errors import NoPlantError
from otec_mdao.studies.calibration.least_squares import Fit, Observed, fit_model
from otec_mdao.studies.calibration.model import RowModel
from otec_mdao.studies.calibration.outliers import find_outliers
from otec_mdao.studies.calibration.parameters import Parameter
from otec_mdao.studies.calibration.rows import Readings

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


@dataclass(frozen=True)
class FitProblem:
    """The `parameters` of a model to fit to the rows `allowed`, with other inputs `fixed`."""

    model: RowModel
    rows: Readings
    parameters: list[Parameter]
    fixed: Mapping[str, float]
    allowed: np.ndarray

    def solve(self, position: np.ndarray | None = None) -> ScreenedFit:
        """Fit without the outliers, and again if the fit shows others, or clears some."""
        position = np.ones(len(self.parameters)) if position is None else position
        found = self._outliers(position)
        for _ in range(_ROUNDS):
            outliers = found
            fit, used = replace(self, rows=without(self.rows, outliers))._fit_solvable(position)
            position = fit.position
            found = self._outliers(position)
            if all((found[name] == outliers[name]).all() for name in found):
                break
        # A fit must not look the better for what it leaves out: each counts as five deviations.
        penalty = sum(
            (each & used).sum() * (25 + 2 * math.log(self._assumed_uncertainty(name)))
            for name, each in outliers.items()
        )
        return ScreenedFit(fit, used, outliers, fit.deviance + penalty)

    def changes(self, position: np.ndarray) -> dict[str, float]:
        """The fitted and the fixed inputs at a position of the search."""
        fitted = zip(self.parameters, position, strict=True)
        return {each.name: each.value(x) for each, x in fitted} | dict(self.fixed)

    def _slopes(self, position: np.ndarray) -> dict[str, np.ndarray]:
        """Each measured result's derivatives by the position, as `[row, parameter]`."""
        names = [each.name for each in self.parameters]
        scales = np.array([each.scale for each in self.parameters])
        slopes = self.model.slopes(self.changes(position), self.rows.columns.measured, names)
        return {name: each * scales for name, each in slopes.items()}

    def _assumed_uncertainty(self, name: str, rows: np.ndarray | slice = slice(None)) -> float:
        """A tenth of a kelvin, or 1%."""
        if self.model.hardware.outputs[name].units == "K":
            return 0.1
        return 0.01 * float(np.nanmedian(np.abs(self.rows.columns.measured[name][rows]))) or 1.0

    def _outliers(self, position: np.ndarray) -> dict[str, np.ndarray]:
        model, columns, slopes = self.model, self.rows.columns, self._slopes(position)
        solved = model.status.status == 0
        residuals, weighted, least = {}, {}, {}
        for name, measured in columns.measured.items():
            stated = columns.uncertainties.get(name)
            sigma = (
                np.full(len(solved), self._assumed_uncertainty(name)) if stated is None else stated
            )
            residuals[name] = np.where(solved, model.values[name] - measured, np.nan) / sigma
            weighted[name] = np.where(solved[:, None], slopes[name] / sigma[:, None], 0.0)
            # Readings with no noise still differ by their rounding.
            least[name] = 0.02 if stated is None else 1.0
        return find_outliers(residuals, weighted, least)

    def _fit_solvable(self, position: np.ndarray) -> tuple[Fit, np.ndarray]:
        """Fit to the rows that can be solved, and again if the fit brings more within reach."""
        used, fit = np.zeros(self.rows.count, bool), None
        for _ in range(_ROUNDS):
            self.model.solve(self.changes(position))
            solved = self.allowed & (self.model.status.status == 0)
            if fit and (solved == used).all():
                break
            used = solved
            fit = self._fit(used, position)
            position = fit.position
        assert fit is not None
        return fit, used

    def _fit(self, used: np.ndarray, start: np.ndarray) -> Fit:
        model, rows, columns = self.model, self.rows, self.rows.columns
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
            guess = self._assumed_uncertainty(name, each)
            observed[name] = Observed(values, None if stated is None else stated[each], guess)

        def predict(position: np.ndarray) -> dict[str, np.ndarray]:
            values = model.solve(self.changes(position))
            solved = model.status.status == 0
            return {name: np.where(solved, values[name], np.nan)[x] for name, x in where.items()}

        def slopes(position: np.ndarray) -> dict[str, np.ndarray]:
            found = self._slopes(position)
            return {name: np.nan_to_num(found[name][each]) for name, each in where.items()}

        low, high = np.array([[x.position(end) for end in x.bounds] for x in self.parameters]).T
        return fit_model(predict, slopes, observed, start, (low, high))


def with_measured(rows: Readings, measured: dict[str, np.ndarray]) -> Readings:
    """The rows with other measurements."""
    return replace(rows, columns=replace(rows.columns, measured=measured))


def without(rows: Readings, outliers: Mapping[str, np.ndarray]) -> Readings:
    """The rows with gaps in place of their outliers."""
    measured = rows.columns.measured
    return with_measured(rows, {x: np.where(outliers[x], np.nan, measured[x]) for x in measured})
