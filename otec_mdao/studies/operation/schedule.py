"""A case's series as the plant meets it: the inputs that change, and each step's weight."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.sections.operation import unrated_generators, usable_timeline
from otec_mdao.case.sections.site import case_series
from otec_mdao.case.sections.walls import size_walls_for
from otec_mdao.case.settings import Operation
from otec_mdao.core.constants import YEAR
from otec_mdao.core.errors import InputError
from otec_mdao.ocean.timeline import Timeline, in_words, time_since_cleaning
from otec_mdao.plants.names import (
    COLD,
    COLD_DEPTH,
    EXCHANGERS,
    HEAD,
    WARM,
)
from otec_mdao.plants.rated import RatedPlant
from otec_mdao.plants.seasons import Seasons
from otec_mdao.studies.named_columns import NamedColumns
from otec_mdao.studies.operation.driven import read_driven

if TYPE_CHECKING:
    from otec_mdao.ocean.series import Series


@dataclass
class Schedule:
    """The steps of a series, and the hardware that runs through them."""

    series: "Series"
    timeline: Timeline
    case: Case
    """The case in which a density head that the series measures is an input."""
    sea: dict[str, np.ndarray]
    """NaN at a bad step."""
    fouling: dict[str, np.ndarray]
    """What has grown since the last cleaning, by the input that it adds to."""
    columns: NamedColumns
    """The series' columns that set other inputs, and its measurements."""

    @property
    def rated(self) -> RatedPlant:
        """The plant that takes the series' inputs."""
        return rated_plant(self.case)

    def seasons(self) -> Seasons:
        """The steps, for any number of the case's plants."""
        conditions, growth = (
            {name: x[None] for name, x in arrays.items()}
            for arrays in (self.sea | self.columns.inputs, self.fouling)
        )
        return Seasons(self.rated, conditions, self.timeline.duration[None], growth)

    def seasons_at(self, depths: np.ndarray) -> Seasons:
        """The steps of plants with their cold intakes at these depths."""
        seasons, case = self.seasons(), self.case
        if self.series.density_head is None or (depths == case.values[COLD_DEPTH]).all():
            return seasons
        distinct, places = np.unique(depths, return_inverse=True)
        seas = [_sea(case, case_series(case, case.operation.source, x)) for x in distinct.tolist()]
        own = {name: np.array([sea[name] for sea in seas])[places] for name in self.sea}
        return replace(seasons, conditions={**seasons.conditions, **own})

    def conditions(self, sized: Mapping[str, float]) -> dict[str, np.ndarray]:
        """The inputs that change from step to step."""
        given = self.sea | self.columns.inputs
        base = {**sized, **given}
        return given | {name: base[name] + grown for name, grown in self.fouling.items()}

    def warnings(self) -> list[str]:
        """How far the record is from one whole, even year."""
        line, found = self.timeline, self.series.warnings + self.columns.warnings
        if len(line.gaps):
            found.append(
                f"The series has {plural(len(line.gaps), 'gap')}, {in_words(line.gaps.sum())} in all "
                f"(the longest, {in_words(line.gaps.max())}). The means leave that time out."
            )
        if line.uneven:
            shortest, longest = map(in_words, line.spacing)
            found.append(
                f"The steps are uneven, from {shortest} to {longest} apart: each is weighted by its time."
            )
        if line.repeats:
            found.append(
                f"The series has {plural(line.repeats, 'repeated time')}: such steps share one weight."
            )
        years = line.length / YEAR
        if len(self.series) == 1:
            found.append("The series has one step, which is taken for the whole year.")
        elif years < 0.95 or (years < 5 and abs(years - round(years)) > 0.15):
            found.append(
                f"The series spans {in_words(line.length)}, not whole years, so its seasons do not "
                "count equally. Annual figures are its mean over 8,760 hours."
            )
        return found


def plural(count: int, noun: str) -> str:
    """`1 gap`, `2 gaps`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def read_schedule(case: Case) -> Schedule:
    """The schedule of the case's `site.series`."""
    operation: Operation = case.operation
    series = case_series(case, operation.source)
    case, columns = _read_columns(case, series)
    timeline = usable_timeline(series)
    sea = _sea(case, series)
    if HEAD in sea.keys() - case.given:
        case = replace(case, given=case.given | {HEAD})
    return Schedule(series, timeline, case, sea, _fouling(case, operation, timeline), columns)


def rated_plant(case: Case) -> RatedPlant:
    """The case's hardware. Given hardware with no rating for its generator sheds no power."""
    return case.model.rated(limited=not unrated_generators(case))


def _sea(case: Case, series: "Series") -> dict[str, np.ndarray]:
    sea = {WARM: series.warm_temperature, COLD: series.cold_temperature}
    if series.density_head is not None and HEAD not in case.entries:
        sea[HEAD] = series.density_head
    bad = np.zeros(len(series), bool)
    bad[list(series.faults)] = True
    return {name: np.where(bad, np.nan, values) for name, values in sea.items()}


def _read_columns(case: Case, series: "Series") -> tuple[Case, NamedColumns]:
    """Take the columns that name the plant's variables out of those that pass through."""
    table, rows = series.table, series.rows
    if table is None or rows is None or not series.others:
        return case, NamedColumns()
    faults: dict[int, str] = {}
    own = [table.find("warm_temperature"), table.find("cold_temperature"), *table.time_columns()]
    case, columns = read_driven(case, table, faults, own)
    if name := min(columns.inputs.keys() & {WARM, COLD}, default=None):
        raise table.error(f"{name} and {name.removeprefix('site.')} are the same column; keep one")
    for step in np.flatnonzero(np.isin(rows, list(faults))).tolist():
        series.faults.setdefault(step, faults[rows[step]])
    passed = table.others(*own, *columns.used)
    series.others = {name: cells for name, cells in series.others.items() if name in passed}
    if columns.inputs:
        series.notes.append(f"The series sets {', '.join(columns.inputs)} at each step.")
    return case, columns.at(rows)


def allow_for_warmest(case: Case, schedule: Schedule) -> None:
    """Have the walls of a plant that is sized for its series stand idle in its warmest sea."""
    size_walls_for(case, float(np.nanmax(schedule.sea[WARM])))


def _fouling(case: Case, operation: Operation, timeline: Timeline) -> dict[str, np.ndarray]:
    grown = {}
    for side, role in EXCHANGERS.items():
        if rate := operation.numbers[f"{side}_fouling_rate"]:
            name = f"{role}.fouling_resistance"
            if name not in rated_plant(case).inputs:
                raise InputError(
                    f"operation.{side}_fouling_rate: this plant's {role} has no wall that fouls."
                )
            interval = operation.numbers["cleaning_interval"]
            grown[name] = rate * time_since_cleaning(timeline, interval)
    return grown
