"""The two intakes' water through time: from an ocean file, a built-in site or a table."""

import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.core.variable import Variable
from otec_mdao.ocean.screening import INTAKE_JUMPS, faulty_intakes
from otec_mdao.ocean.selection import Selection
from otec_mdao.ocean.survey import Source, Survey, read_source
from otec_mdao.ocean.timeline import MAX_STEPS
from otec_mdao.ocean.water import assumptions, cautions, reaching
from otec_mdao.properties.seawater import SEA_TEMPERATURES
from otec_mdao.tables.dates import NO_YEAR
from otec_mdao.tables.faulty import stray_times
from otec_mdao.tables.rows import MAX_TITLE_LINES
from otec_mdao.tables.table import Column, Table

_TEMPERATURE = Variable("K", "Water as it reaches the plant", 300.0, SEA_TEMPERATURES)


@dataclass
class Series:
    """A step for each row or profile. Temperatures are potential ones in K, NaN at a bad step."""

    source: str
    times: np.ndarray
    warm_temperature: np.ndarray
    cold_temperature: np.ndarray
    density_head: np.ndarray | None = None
    """In Pa, where the source has profiles."""
    faults: dict[int, str] = field(default_factory=dict)
    """Why each bad step is bad."""
    others: dict[str, list[str]] = field(default_factory=dict)
    """Columns of text that pass through to the results."""
    table: Table | None = None
    """The table that it is from, whose other columns a plant may have a use for."""
    rows: np.ndarray | None = None
    """The row of that table for each step."""
    climatology: bool = False
    """The steps are the months or seasons of a typical year."""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.times)


def read_series(
    source: Source, warm_depth: float, cold_depth: float, selection: Selection | None = None
) -> Series:
    """A table's rows in the order given, or an ocean file's profiles in order of time."""
    selection = selection or Selection()
    content = read_source(source, selection, cold_depth, series=True)
    if isinstance(content, Table):
        series = _from_table(content, selection)
    else:
        series = _from_profiles(content, warm_depth, cold_depth)
    for values in (series.warm_temperature, series.cold_temperature, series.density_head):
        if values is not None:
            values[list(series.faults)] = np.nan
    return series


def check_length(source: Source, rows: int | None) -> None:
    """Refuse a table with far too many `rows` to run through, before its cells take the memory."""
    if rows and rows > MAX_STEPS + MAX_TITLE_LINES:
        raise InputError(
            f"{source} has over {MAX_STEPS:,} steps, which is the limit. "
            "Average it over longer steps, or take a shorter span."
        )


def _from_table(table: Table, selection: Selection) -> Series:
    faults: dict[int, str] = {}
    columns = [table.need(name) for name in INTAKE_JUMPS]
    times = table.times(faults=faults)
    for row in np.flatnonzero(stray_times(times)).tolist():
        faults[row], times[row] = f"its time, {times[row]}, is years from the rest", "NaT"
    warm, cold = (table.quantity(each, _TEMPERATURE, faults) for each in columns)
    # Deep water in Fahrenheit can pass for a warm sea in Celsius, but not for a whole series.
    if len(faults) == len(table):
        raise table.error(f"no row can be used; in the first, {faults[0]}. Check the units", 0)
    if not (warm > cold).any():
        raise table.error("warm_temperature is never above cold_temperature. Are they swapped?")
    faults = faulty_intakes(warm, cold, times) | faults
    rows = np.arange(len(table))
    if selection.start is not None or selection.end is not None:
        rows = rows[selection.in_span(table.source, times)]
    when = table.time_columns()
    others = table.others(*columns, *when)
    return Series(
        table.source,
        times[rows],
        warm[rows],
        cold[rows],
        faults={
            int(step): faults[rows[step]] for step in np.flatnonzero(np.isin(rows, list(faults)))
        },
        others={
            heading: [cells[row] for row in rows.tolist()] for heading, cells in others.items()
        },
        table=table,
        rows=rows,
        climatology=_is_typical_year(when, times),
        notes=[f"Series from {Path(table.source).name}: {len(rows)} of its {len(table)} rows."],
        warnings=table.account({row: faults[row] for row in set(rows.tolist()) & faults.keys()}),
    )


def _is_typical_year(columns: list[Column], times: np.ndarray) -> bool:
    """Whether the rows are months with no year, which the table reader dates in one of its own."""
    cells = " ".join(cell for each in columns for cell in each.cells[:13])
    years = {str(each)[:4] for each in times[:13]} - {"NaT"}
    is_monthly = len(times) <= 12 and not columns[0].units
    return is_monthly and years == {str(NO_YEAR)} and not re.search(r"\d{4}|\d[-/.]\d", cells)


def _from_profiles(survey: Survey, warm_depth: float, cold_depth: float) -> Series:
    good = reaching(survey, warm_depth, cold_depth)
    times = np.array([each.cast.time for each in survey.profiles], "datetime64[s]")
    if len(np.unique(times[~np.isnat(times)])) < 2:
        raise InputError(
            f"{survey.source} has profiles at fewer than two dates, so it is not a time series. Give a float "
            "record, a model extract, a built-in site, or a table with the columns time, "
            "warm_temperature [degC] and cold_temperature [degC]."
        )
    order = np.argsort(times, kind="stable")
    profiles = [survey.profiles[place] for place in order]
    water, faults = np.full((3, len(profiles)), np.nan), {}
    for step, profile in enumerate(profiles):
        if fault := profile.fault(warm_depth, cold_depth):
            faults[step] = f"the profile {fault}"
        elif np.isnat(profile.cast.time):
            faults[step] = "the profile has no date"
        else:
            water[:2, step] = np.interp(
                [warm_depth, cold_depth], profile.depth, profile.temperature
            )
            water[2, step] = profile.density_head(cold_depth)
    others = {}
    if len({each.cast.station for each in profiles}) > 1:
        others["cycle" if survey.drifting else "station"] = [each.cast.station for each in profiles]
    note = (
        f"Series from {Path(survey.source).name} ({survey.format}): {len(profiles)} profiles, "
        f"read at {warm_depth:g} and {cold_depth:.5g} m."
    )
    return Series(
        survey.source,
        times[order],
        water[0],
        water[1],
        water[2],
        faults=faults,
        others=others,
        climatology=survey.climatology,
        notes=[note, *assumptions(survey, good)],
        warnings=cautions(survey, good, warm_depth, cold_depth),
    )
