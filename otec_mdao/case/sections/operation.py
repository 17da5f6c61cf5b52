"""`site.series` and the `operation` section: the sea through time, and how the plant is run in it."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.case.sections.site import PROFILE
from otec_mdao.case.selection import read_source
from otec_mdao.case.settings import Operation
from otec_mdao.case.values import Default, pop_choice, pop_quantity
from otec_mdao.components.machines.generator import Generator
from otec_mdao.core.caller import option
from otec_mdao.core.constants import DAY, HOUR, YEAR
from otec_mdao.core.errors import InputError
from otec_mdao.core.variable import Variable
from otec_mdao.ocean.timeline import MAX_STEPS, Timeline, time_mean, timeline_of
from otec_mdao.plants.names import COLD, WARM

if TYPE_CHECKING:
    from otec_mdao.ocean.series import Series

SERIES, MEAN = "site.series", "mean"
TEMPERATURES = (WARM, COLD)

_RATE = Variable("m**2*K/(W*s)", "", 0.0, (0.0, 1e-3 / DAY), shown="m**2*K/(W*d)")
NUMBERS = {
    "minimum_flow": Variable(
        "unitless", "With best pumps, the least seawater flow over the design's", 0.5, (0.1, 1)
    ),
    "maximum_flow": Variable(
        "unitless", "With best pumps, the most seawater flow over the design's", 1.0, (1, 2)
    ),
    "warm_fouling_rate": replace(_RATE, desc="Growth of the evaporator's fouling; none by default"),
    "cold_fouling_rate": replace(_RATE, desc="Growth of the condenser's fouling; none by default"),
    "cleaning_interval": Variable(
        "s", "Time between cleanings; 30 days by default", 30 * DAY, (HOUR, 100 * YEAR), shown="d"
    ),
}
KEYS = {
    SERIES: "The sea through time: a table, an ocean file, a built-in site, `profile` (the "
    "default, where that has several dates) or `mean`",
    "operation.pumps": "fixed | best: the design's seawater flows, or each step's best",
} | {f"operation.{name}": each.desc for name, each in NUMBERS.items()}


def override(entries: dict[str, Entry], overrides: dict[str, Entry]) -> None:
    """A series that is the file's own profile goes where that goes: to another one, or away."""
    series, profile = entries.get(SERIES), entries.get(PROFILE)
    if not series or not profile or None in (series.typed, profile.typed):
        return
    if series.text().lower() not in ("profile", profile.text().lower()):
        return
    if PROFILE in overrides and overrides[PROFILE].typed is not None:
        entries[SERIES] = replace(series, typed="profile")
    elif overrides.keys() & {PROFILE, *TEMPERATURES}:
        del entries[SERIES]


def before_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Read `site.series`. A case that says nothing else of its sea is designed for the series' mean."""
    operation = case.operation = Operation()
    entry = entries.pop(SERIES, None)
    if entry is None or entry.typed is None:
        return
    if entry.text().lower() == MEAN:
        operation.is_mean = True
        return
    operation.has_series = True
    has_profile = PROFILE in entries and entries[PROFILE].typed is not None
    if entry.text().lower() == "profile":
        if not has_profile:
            raise entry.error(f"`profile` means the times of {PROFILE}, which this case lacks")
        return
    from otec_mdao.ocean.formats import series_rows
    from otec_mdao.ocean.series import check_length, read_series

    operation.source = read_source(entry)
    if has_profile or all(key in entries for key in TEMPERATURES):
        return
    if (rows := series_rows(operation.source)) is not None:
        check_length(operation.source, rows)
        for key, kelvin in mean_temperatures(read_series(operation.source, 0, 0)).items():
            entries.setdefault(key, replace(entry, key=key, typed=f"{kelvin!r} K"))
    elif not any(key in entries for key in TEMPERATURES):
        entries[PROFILE] = replace(entry, key=PROFILE)


def after_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Read the section."""
    operation = case.operation
    operation.pumps = pop_choice(entries, "operation.pumps", ("fixed", "best"))
    for name, variable in NUMBERS.items():
        operation.numbers[name] = pop_quantity(entries, f"operation.{name}", variable)
    if case.site.water and not (operation.has_series or operation.is_mean):
        dates = {
            each.cast.time for each in case.site.water.profiles if not np.isnat(each.cast.time)
        }
        operation.has_series = operation.is_implied = len(dates) > 1
    for name in rating_ratios(case):
        case.layout.amend(name, search=(1.0, 3.0))


def rating_ratios(case: Case) -> list[str]:
    """The inputs that set the generators' ratings."""
    generators = case.layout.links_of(Generator)
    return [link.inputs["rating_ratio"] for link in generators if "rating_ratio" in link.inputs]


def unrated_generators(case: Case) -> list[str]:
    """The `rating_ratios` of given hardware whose generator has no rating, and so no limit."""
    if case.mode != "rating" or case.operation.sizes_generator:
        return []
    return [name for name in rating_ratios(case) if name not in case.entries]


def write(case: Case) -> dict[str, object]:
    """The keys that the case gives."""
    operation = case.operation
    rows: dict[str, object] = {
        key: case.entries[key].typed for key in KEYS if key in case.entries and key != SERIES
    }
    if operation.is_implied and operation.source is None:
        return rows | {SERIES: Default("profile")}
    if operation.has_series:
        return rows | {SERIES: case.written_path(operation.source or "profile")}
    return rows | ({SERIES: MEAN} if operation.is_mean else {})


def choose_series(case: Case, typed: str | None) -> None:
    """Have the case run through `--series`, or else its own series or profile. Its plant stays as it is."""
    operation = case.operation
    if typed is not None and typed.strip().lower() == MEAN:
        raise InputError(f"the mean sea is no series: run the case with {SERIES} set to {MEAN}.")
    if typed is not None and typed.strip().lower() != "profile":
        operation.source = read_source(Entry(SERIES, typed, option("series"), Path.cwd()))
    elif typed is not None or not operation.has_series:
        if case.site.source is None:
            raise InputError(
                f"there is no series to run through. Give {option('series')}: a table with the columns time, "
                "warm_temperature [degC] and cold_temperature [degC], an ocean file with several "
                "times, or a built-in site such as kona."
            )
        operation.source = None
    operation.has_series = True


def usable_timeline(series: "Series") -> Timeline:
    """The series' timeline. A series that is too long, or has no good step, is refused."""
    if len(series) > MAX_STEPS:
        raise InputError(
            f"{series.source} has {len(series):,} steps, and the limit is {MAX_STEPS:,}. "
            "Average it over longer steps, or take a shorter span."
        )
    if len(series.faults) == len(series):
        cause = f" The first: {next(iter(series.faults.values()))}." if series.faults else ""
        raise InputError(f"{series.source} has no usable step.{cause}".replace("..", "."))
    return timeline_of(series.times, series.climatology)


def mean_temperatures(series: "Series") -> dict[str, float]:
    """The time means of both intakes over the good steps, by their keys."""
    durations = usable_timeline(series).duration.copy()
    durations[list(series.faults)] = 0
    columns = (series.warm_temperature, series.cold_temperature)
    return {
        key: float(time_mean(x, durations)) for key, x in zip(TEMPERATURES, columns, strict=True)
    }
