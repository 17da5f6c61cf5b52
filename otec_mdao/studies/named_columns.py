"""The columns of a user's table that are named as a plant's inputs or its results."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from otec_mdao.core.errors import shorten, suggest
from otec_mdao.core.units import write_quantity
from otec_mdao.core.variable import Variable
from otec_mdao.plants.names import GROSS, NET
from otec_mdao.results.columns import MEASURED
from otec_mdao.results.points import Points
from otec_mdao.tables.faulty import slips
from otec_mdao.tables.table import Column, Faults, Table

_UNCERTAINTY_WORDS = ("uncertainty", "sigma", "std", "standard_deviation", "standard_error")
_OUTPUTS = (GROSS, NET, "turbine.power", "turbine.flow")
"""The measurements that show whether the plant runs."""
_STOPPED = 0.02
_ANY = (-np.inf, np.inf)


@dataclass
class NamedColumns:
    """By dotted name, in SI."""

    inputs: dict[str, np.ndarray] = field(default_factory=dict)
    measured: dict[str, np.ndarray] = field(default_factory=dict)
    """NaN at a gap."""
    uncertainties: dict[str, np.ndarray] = field(default_factory=dict)
    """One standard deviation of each measurement, where the table states it."""
    used: list[Column] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    stopped: list[int] = field(default_factory=list)
    """The rows of the table in which the plant is shut down. Their measurements are gaps."""
    units: dict[str, str] = field(default_factory=dict)
    """Those of each measurement, as typed."""

    def at(self, rows: Any) -> "NamedColumns":
        """The same, for some of the rows."""
        groups = (self.inputs, self.measured, self.uncertainties)
        inputs, measured, sigmas = ({name: x[rows] for name, x in each.items()} for each in groups)
        return replace(self, inputs=inputs, measured=measured, uncertainties=sigmas)


def plain_name(name: str) -> str:
    """A dotted name or a column's, whatever stands between its words."""
    return name.replace(".", "").replace("_", "")


def names_in(table: Table, names: Collection[str]) -> set[str]:
    """Those of the dotted names that head a column."""
    present = {plain_name(each.name) for each in table.columns}
    return {name for name in names if plain_name(name) in present}


def read_named_columns(
    table: Table,
    inputs: Mapping[str, Variable],
    results: Mapping[str, Variable],
    others: Collection[str],
    faults: Faults,
    skip: Collection[Column | None] = (),
    is_log: bool = True,
) -> NamedColumns:
    """Read every column but those to `skip`. A row that lacks an input gets its reason in `faults`.

    `others` are the plant's names that can be neither here, such as those of its prices. A log
    is of one plant, so its rows can show when that is shut down.
    """
    known = {plain_name(name): name for name in (*others, *results, *inputs)}
    known |= {plain_name(MEASURED + name): name for name in results}
    found, columns = NamedColumns(), dict[str, Column]()
    uncertainties: dict[str, Column] = {}
    for column in (each for each in table.columns if each not in skip):
        word = plain_name(column.name)
        stems = (word.removesuffix(plain_name(each)) for each in _UNCERTAINTY_WORDS)
        uncertain = next((known[x] for x in stems if known.get(x) in results), None)
        name = known.get(word)
        if name in inputs or name in results or (not name and uncertain):
            target, name = (columns, name) if name else (uncertainties, str(uncertain))
            if name in target:
                raise table.error(f"two columns are called {column.name}; keep one")
            target[name] = column
        elif warning := _unused(column, name, [*inputs, *results]):
            found.warnings.append(f"{table.source}: the column {shorten(column.heading)} {warning}")
    for name, column in columns.items():
        if name in inputs:
            values = found.inputs[name] = table.quantity(column, inputs[name], faults)
            for row in np.flatnonzero(slips(values)).tolist() if is_log else ():
                faults.setdefault(row, f"{column.name} is a spike, far from the rows around it")
                values[row] = np.nan
        else:
            is_level = is_log and name not in _OUTPUTS
            found.measured[name] = _with_gaps(
                table, column, results[name], found.warnings, is_level
            )
            found.units[name] = column.units or table.amounts(column).unit().text
    found.used += columns.values()
    if is_log and (stopped := _shut_down(found.measured)):
        found.stopped = stopped
        for values in found.measured.values():
            values[stopped] = np.nan
        found.warnings.append(
            f"{table.source}:{table.lines[stopped[0]]}: the plant is shut down, so the row's "
            f"measurements are left out ({len(stopped):,} such rows)."
        )
    for name, column in uncertainties.items():
        if name not in found.measured:
            found.warnings.append(f"{table.source}: {column.name} has no column {name} beside it.")
            continue
        variable = replace(results[name], difference=results[name].units == "K", shown=None)
        relative = (
            table.amounts(column).unit().text.lower() in ("%", "percent")
            and variable.units != "unitless"
        )
        if relative and variable.difference:
            raise table.error(f"{column.name}: a temperature's uncertainty is in K, not percent")
        sigma = _with_gaps(table, column, Variable("unitless", "") if relative else variable, [])
        found.uncertainties[name] = sigma * (np.abs(found.measured[name]) if relative else 1.0)
    return found


def _shut_down(measured: Mapping[str, np.ndarray]) -> list[int]:
    """The rows in which the power or the turbine's flow is next to nothing."""
    rows = set[int]()
    for name in measured.keys() & set(_OUTPUTS):
        values = measured[name]
        # The usual figure, not the greatest, which may be a spike.
        running = values[values > _STOPPED * np.percentile(np.nan_to_num(values), 90)]
        usual = np.median(running) if len(running) else 0.0
        stopped = values <= _STOPPED * usual
        # A small plant may run at about no net power, but then it does not leap from there.
        if name == NET and not (usual > 0 and np.percentile(running, 10) > 0.3 * usual):
            stopped = values == 0
        rows.update(np.flatnonzero(stopped).tolist())
    return sorted(rows)


def _with_gaps(
    table: Table, column: Column, variable: Variable, warnings: list[str], is_level: bool = False
) -> np.ndarray:
    """A column of measurements. One that `is_level` never drops to zero, unless its sensor does."""
    gaps: Faults = {}
    limits = (200.0, 400.0) if variable.units == "K" and not variable.difference else _ANY
    values = table.quantity(column, replace(variable, limits=limits), gaps)
    rest = np.abs(values[np.isfinite(values) & (values != 0)])
    if is_level and len(rest) and np.percentile(rest, 10) > 0.5 * np.median(rest):
        zeros = np.flatnonzero(values == 0).tolist()
        gaps |= dict.fromkeys(zeros, f"{column.name} is 0, far from the rest")
        values[zeros] = np.nan
    if unread := column.filled(gaps):
        warnings.append(
            f"{table.source}:{table.lines[unread[0]]}: {gaps[unread[0]].rstrip('.')}. "
            f"It counts as a gap ({len(unread):,} such cells in this column)."
        )
    return values


def _unused(column: Column, name: str | None, usable: list[str]) -> str | None:
    """Why a column that looks as if it were meant for the plant has no effect."""
    if name:
        return "is not used: that figure cannot differ from row to row here."
    parts = {each.partition(".")[0] for each in usable}
    if "." in column.name and column.name.partition(".")[0] in parts:
        return (
            f"is not used: this plant has no such variable. {suggest(column.name, usable)}".strip()
        )
    ends = [each for each in usable if each.rpartition(".")[2] == column.name]
    if len(ends) == 1 and column.units:
        return f"only passes through. To have it used, call it {ends[0]}."
    return None


def add_measurements(points: Points, measured: Mapping[str, np.ndarray]) -> None:
    """Put each measurement among the points' values, as `measured.<name>`."""
    for name, values in measured.items():
        variable = points.variables[name]
        points.values[MEASURED + name] = values
        points.variables[MEASURED + name] = replace(variable, desc=f"{variable.desc}, as measured")


def with_measurements(names: list[str], points: Points) -> list[str]:
    """The columns of a table of results, with each measurement after our own figure."""
    measured = [x.removeprefix(MEASURED) for x in points.variables if x.startswith(MEASURED)]
    ours = dict.fromkeys([*names, *measured])
    return [x for name in ours for x in ([name, MEASURED + name] if name in measured else [name])]


def misfit(ours: np.ndarray, measured: np.ndarray) -> dict[str, Any]:
    """The count, the mean and the root mean square of ours less the measured, where both exist."""
    errors = ours - measured
    errors = errors[np.isfinite(errors)]
    if not len(errors):
        return {"count": 0, "bias": None, "rms": None}
    rms = float(np.sqrt(np.mean(errors * errors)))
    return {"count": len(errors), "bias": float(errors.mean()), "rms": rms}


def misfit_notes(points: Points) -> list[str]:
    """A sentence on how far we are from each measurement."""
    notes = []
    for column in (each for each in points.values if each.startswith(MEASURED)):
        name = column.removeprefix(MEASURED)
        found = misfit(points.values[name], points.values[column])
        if found["count"]:
            variable = points.variables[name].change
            bias, rms = (write_quantity(abs(found[x]), variable, 3) for x in ("bias", "rms"))
            notes.append(
                f"{name} is {bias} {'above' if found['bias'] > 0 else 'below'} its "
                f"{found['count']:,} measurements on average, and {rms} from them in root mean square."
            )
    return notes
