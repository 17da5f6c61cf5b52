"""A table of a direct-contact boiler's measurements, reduced."""

from pathlib import Path

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.core.validity import describe_excursions, watch_ranges
from otec_mdao.core.variable import Variable
from otec_mdao.correlations import direct_contact as deeds
from otec_mdao.properties.boiler_fluids import boiler_fluid
from otec_mdao.results.points import Points
from otec_mdao.results.result import Result
from otec_mdao.studies.calibration.reduction import (
    LEAST_SUPERHEAT,
    MEASURED,
    REDUCED,
    Fit,
    outlying_runs,
    reduce_runs,
    refit,
)
from otec_mdao.tables.table import read_table

_SURPLUS = 1.25
FIT_FIGURES = {
    "stanton_constant": Variable("unitless", "Constant of the Stanton correlation"),
    "evaporation_exponent": Variable("unitless", "Power of H"),
    "flow_ratio_exponent": Variable("unitless", "Power of the flow ratio"),
    "bias": Variable("unitless", "Mean error of the law's Stanton number", shown="percent"),
    "scatter": Variable("unitless", "Root-mean-square error", shown="percent"),
    "worst": Variable("unitless", "Largest error", shown="percent"),
}


def reduce_file(path: Path, fluid_name: str, system: str = "si") -> Result:
    """The summary with the fits, and a row for each run."""
    table, faults = read_table(path, wanted=MEASURED), dict[int, str]()
    columns = {name: table.need(name) for name in MEASURED}
    measured = {name: table.quantity(columns[name], MEASURED[name], faults) for name in MEASURED}
    fluid = boiler_fluid(fluid_name)
    if fluid.name.lower() in ("water", "ammonia"):
        raise InputError(
            f"--fluid: {fluid.name} mixes with water, and the reduction needs a fluid that does not, "
            "such as R113."
        )
    if not len(table):
        raise table.error("there are no measurements under the headings")
    points = reduce_runs(measured, fluid, faults)
    if not points.good.any():
        raise table.error(f"no row can be reduced. In the first, {points.status[0]}", 0)
    points.labels = table.others(*columns.values()) | points.labels
    result = Result("reduce", path.stem, choices={"fluid": fluid.name})
    reduced, warnings = points.good, _of_impossible_rows(points, table.lines)
    build_up = reduced & ~fitted_rows(points)
    warnings += _leave_out_outliers(points, table.lines)
    used = fitted_rows(points)
    counts = {
        "rows": ("Rows read", len(table)),
        "reduced": ("Rows reduced", reduced.sum()),
        "build_up": ("Rows in which liquid builds up", build_up.sum()),
        "fitted": ("Rows in the fits", used.sum()),
    }
    for name, (desc, count) in counts.items():
        result.variables[f"runs.{name}"] = Variable("unitless", desc)
        result.values[f"runs.{name}"] = int(count)
    fits = refit(*(points.values[n][used] for n in ("evaporation_number", "flow_ratio", "stanton")))
    for name, fit in fits.items():
        _add_fit(result, name, fit)
    result.notes = [
        f"Properties of {fluid.name} and water: {fluid.source}.",
        f"Liquid builds up where the water's heat is under {deeds.BUILD_UP:.0%} of the fluid's, or "
        f"under all of it with less than {LEAST_SUPERHEAT} K of superheat. "
        "The fits leave those rows out, and their figures assume that all the fluid boiled.",
    ]
    if "refit" not in fits:
        result.notes.append(
            "The exponents are not refitted: that takes five rows without build-up, "
            "in which H and the flow ratio vary independently."
        )
    result.warnings = warnings + _warnings(points, table.lines, fluid.name) + table.account()
    title = f"Direct-contact boiler: {result.case_name}"
    result.add_rows(points, [*MEASURED, *REDUCED], title, system)
    return result


def fitted_rows(points: Points) -> np.ndarray:
    """True for the sound runs in which all the fluid boiled."""
    return points.good & (np.asarray(points.labels["liquid_build_up"]) == "no")


def _add_fit(result: Result, name: str, fit: Fit) -> None:
    figures = (*fit.law, fit.bias, fit.rms, fit.worst)
    for (figure, variable), value in zip(FIT_FIGURES.items(), figures, strict=True):
        result.variables[f"{name}.{figure}"], result.values[f"{name}.{figure}"] = variable, value


def _of_impossible_rows(points: Points, lines: np.ndarray) -> list[str]:
    if not (bad := np.flatnonzero(~points.good)).size:
        return []
    return [
        f"{bad.size} of {len(lines)} rows are impossible, and are marked in results.csv. "
        f"Line {lines[bad[0]]}: {points.status[bad[0]].rstrip('.')}.".replace("?.", "?")
    ]


def _leave_out_outliers(points: Points, lines: np.ndarray) -> list[str]:
    """Give each outlier its status, and keep its figures. Returns the warning, if there are any."""
    if not (rows := np.flatnonzero(outlying_runs(points.values, fitted_rows(points)))).size:
        return []
    status = np.array(points.status, object)
    status[rows] = "outlier"
    points.status = status.tolist()
    return [
        f"{rows.size} of {len(lines)} rows, from line {lines[rows[0]]}, have a Stanton number or a "
        "heat balance far from what the other rows imply. They are left out of the fits, and "
        "marked in results.csv."
    ]


def _warnings(points: Points, lines: np.ndarray, fluid: str) -> list[str]:
    warnings, values, used = [], points.values, fitted_rows(points)
    if (surplus := np.flatnonzero(values["heat_balance"] > _SURPLUS)).size:
        warnings.append(
            f"In {surplus.size} of {len(lines)} rows, from line {lines[surplus[0]]}, the water gives up "
            f"over {_SURPLUS:.0%} of the fluid's heat. Check the flows and their units."
        )
    if fluid != deeds.TESTED_FLUID:
        warnings.append(f"{deeds.NAME} was measured with R-113 only, not with {fluid}.")
    with watch_ranges() as excursions:
        deeds.check_data_range(values["evaporation_number"][used], values["flow_ratio"][used])
    return warnings + describe_excursions(
        [("correlation_stanton", each) for each in excursions], True
    )
