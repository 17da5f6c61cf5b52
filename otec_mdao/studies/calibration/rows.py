"""A table of a plant's running: each row's conditions, and what was measured."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.ocean.screening import faulty_intakes
from otec_mdao.plants.names import COLD, WARM
from otec_mdao.studies.named_columns import NamedColumns, plain_name
from otec_mdao.studies.operation.driven import read_driven
from otec_mdao.tables.faulty import stray_times
from otec_mdao.tables.table import TIME_NAMES, Faults, Table, read_table

MAX_ROWS = 100_000
_SEA = {WARM: "warm_temperature", COLD: "cold_temperature"}


@dataclass
class Readings:
    """In the order of the file."""

    source: str
    count: int
    case: Case
    """The case in which every condition is an input."""
    columns: NamedColumns
    times: np.ndarray | None
    faults: Faults
    """Why a row has no conditions."""
    labels: dict[str, list[str]]
    """The columns that pass through."""
    table: Table


def read_rows(case: Case, path: Path) -> Readings:
    """Read the data for a rating case."""
    known = {plain_name(each) for each in (*case.layout.variables, *_SEA.values(), *TIME_NAMES)}
    table = read_table(path, lambda name: plain_name(name) in known)
    if not 0 < len(table) <= MAX_ROWS:
        raise table.error(f"a fit takes from 1 to {MAX_ROWS:,} rows, and this has {len(table):,}")
    faults: Faults = {}
    sea = {key: column for key, name in _SEA.items() if (column := table.find(name))}
    when = table.time_columns()
    driven, columns = read_driven(case, table, faults, [*sea.values(), *when])
    for key, column in sea.items():
        if key in columns.inputs:
            raise table.error(f"{column.name} and {key} are the same column; keep one")
        columns.inputs[key] = table.quantity(column, case.layout.inputs[key], faults)
    if lacking := [name for key, name in _SEA.items() if key not in columns.inputs]:
        columns.warnings.append(
            f"{table.source} has no column {' or '.join(lacking)}, so every row has the case's own."
        )
    if len(sea) == len(_SEA):
        for row, reason in faulty_intakes(columns.inputs[WARM], columns.inputs[COLD]).items():
            faults.setdefault(row, reason)
            columns.inputs[WARM][row] = np.nan
    if len(columns.stopped) == len(table):
        raise table.error("the plant is shut down in every row")
    for name in [name for name, x in columns.measured.items() if np.isnan(x).all()]:
        del columns.measured[name]
        columns.warnings.append(f"{table.source}: the column {name} has no numbers.")
    if not columns.measured:
        raise table.error(
            " ".join(
                [
                    "no column is a measurement. Name one as a result, such as "
                    "'plant.net_power [kW]' or 'evaporator.saturation_pressure [kPa]'.",
                    *columns.warnings[:3],
                ]
            )
        )
    for name, measured in columns.measured.items():
        uncertainty = columns.uncertainties.get(name)
        if uncertainty is not None and (bare := ~(uncertainty > 0) & ~np.isnan(measured)).any():
            raise table.error(
                f"{name} needs an uncertainty above zero in every row that measures it, or no "
                "such column",
                int(bare.argmax()),
            )
        if uncertainty is not None and len(rows := _overweighted(measured, uncertainty)):
            measured[rows] = np.nan
            columns.warnings.append(
                f"{table.source}:{table.lines[rows[0]]}: the uncertainty of {name} is far below that "
                f"of the other rows, so the measurement is left out ({len(rows):,} such cells)."
            )
    if len(faults) == len(table):
        raise table.error(f"no row can be used; in the first, {faults[0]}", 0)
    undated: Faults = {}
    times = table.times(faults=undated) if when else None
    for row in np.flatnonzero(stray_times(times)).tolist() if times is not None else ():
        undated[row] = "its time is years from the rest"
    if times is not None and 0 < len(undated) < len(table) / 10:
        # A row that has lost its time is left out, and keeps its place beside its neighbour.
        dated = np.setdiff1d(np.arange(len(table)), list(undated))
        for row, reason in undated.items():
            times[row] = times[dated[min(int(np.searchsorted(dated, row)), len(dated) - 1)]]
            faults.setdefault(row, reason)
        columns.inputs.setdefault(WARM, np.full(len(table), case.values[WARM]))[list(undated)] = (
            np.nan
        )
    elif undated:
        columns.warnings.append(
            f"{table.source}:{table.lines[min(undated)]}: {undated[min(undated)].rstrip('.')}. "
            f"{len(undated):,} rows have no time, so the rows are taken in the order of the file."
        )
        times, when = None, []
    labels = table.others(*columns.used, *sea.values(), *when)
    return Readings(table.source, len(table), driven, columns, times, faults, labels, table)


def _overweighted(measured: np.ndarray, uncertainty: np.ndarray) -> np.ndarray:
    """The odd rows whose uncertainty, as if by a slipped decimal point, would outweigh the rest."""
    rows = np.flatnonzero(np.abs(measured) > 0)
    sizes = uncertainty[rows], uncertainty[rows] / np.abs(measured[rows])
    if len(rows) < 10:
        return rows[:0]
    small = rows[np.all([each < np.median(each) / 4 for each in sizes], axis=0)]
    return small if len(small) <= max(1, len(rows) / 50) else rows[:0]
