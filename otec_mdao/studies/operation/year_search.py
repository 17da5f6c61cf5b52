"""A case's search, with its series as the seasons."""

from collections.abc import Mapping
from dataclasses import replace

from otec_mdao.case.case import Case
from otec_mdao.case.load import OUTDATED, change_case
from otec_mdao.case.sections.operation import mean_temperatures, rating_ratios
from otec_mdao.case.sections.site import PROFILE, case_series
from otec_mdao.core.dual import Array
from otec_mdao.core.errors import InputError
from otec_mdao.core.messages import Message
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.model.links import downstream
from otec_mdao.plants.limits import Ends
from otec_mdao.plants.names import COLD, FACTOR, HEAD, WARM
from otec_mdao.search.problem import SearchProblem
from otec_mdao.studies.operation.schedule import Schedule, allow_for_warmest, read_schedule

GAIN = (
    "operation.gain_over_mean_design",
    Variable(
        "unitless",
        "How much better the objective is than for a plant designed for the mean, at equal mean power",
        shown="percent",
    ),
)
_PUMPS = "operation.pumps"


def at_series_mean(case: Case) -> Case:
    """The case as a search for its year needs it: designed at the series' mean, with fixed flows.

    Costs follow the design point, so one far from the series would price another plant.
    """
    operation, changes = case.operation, {}
    if not operation.has_series:
        return without_year_sizing(case)
    if operation.pumps != "fixed":
        changes[_PUMPS] = "fixed"
    if operation.source not in (None, case.site.source):
        series = case_series(case, operation.source)
        if series.density_head is None:
            means = mean_temperatures(series).items()
            changes |= {key: f"{x!r} K" for key, x in means if x != case.values[key]}
            if HEAD in case.derived:
                changes[HEAD] = f"{case.values[HEAD]!r} Pa"
        else:
            changes[PROFILE] = str(operation.source)
    moved = change_case(case, changes) if changes else case.copy()
    sea = (PROFILE, WARM, COLD)
    for key in sea if changes.keys() & set(sea) else ():
        if key in case.entries and case.entries[key].overrides:
            text = f"The plant is designed for the series, whose mean replaces {key}."
            moved.warnings.append(Message(text, OUTDATED, key))
    if changes.keys() & set(sea):
        text = "The design point is the series' mean, in place of the case's own sea."
        moved.notes.append(Message(text, OUTDATED))
    if _PUMPS in changes:
        text = "The plant is sized for fixed flows: `otec operate --pumps best` adds the rest."
        moved.notes.append(Message(text, OUTDATED, _PUMPS))
    moved.operation.sizes_generator = bool(moved.search.seasonal_bounds)
    return moved


def without_year_sizing(case: Case) -> Case:
    """The case without the size and the generator that an earlier search found for a year."""
    found = [key for key in (FACTOR, *rating_ratios(case)) if key in case.entries]
    found = [key for key in found if case.entries[key].recorded and not case.entries[key].overrides]
    if FACTOR not in found:
        return case.copy()
    entries = {key: each for key, each in case.entries.items() if key not in found}
    steady = change_case(replace(case, entries=entries), {}, check=False)
    for key in found:
        text = f"The search sets aside {key}, which was found for a year."
        steady.notes.append(Message(text, OUTDATED, key))
    return steady


def search_problem(
    case: Case,
    values: Mapping[str, Array] | None = None,
    nodes: int = 1,
    limits: Ends | None = None,
) -> SearchProblem:
    """The search of a case that is `at_series_mean`. The case's walls are sized for its series."""
    if not case.operation.has_series:
        return SearchProblem.of(case, values, nodes, limits)
    schedule = read_schedule(case)
    allow_for_warmest(case, schedule)
    problem = SearchProblem.of(case, values, nodes, limits)
    _refuse_driven(schedule, problem)
    return problem.with_seasons(lambda _, depths: schedule.seasons_at(depths))


def _refuse_driven(schedule: Schedule, problem: SearchProblem) -> None:
    """Refuse a column that sets, at every step, what the search is to choose."""
    layout = problem.model.layout
    varied = {*problem.wanted, *problem.generator, FACTOR}
    moved = downstream(layout.links, [*varied, *layout.unknowns])
    varied.update(name for link in moved for name in link.outputs.values())
    if driven := sorted(schedule.columns.inputs.keys() & varied):
        raise InputError(
            f"{schedule.series.source} sets {driven[0]} at every step, and the search would change "
            "it. Remove the column, or give that hardware with plant.mode: rating."
        )
