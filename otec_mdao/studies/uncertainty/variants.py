"""A finished plant through its year, many times over: in samples of its inputs, or in later years."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.core.messages import Message, distinct
from otec_mdao.mdao.model.links import Values
from otec_mdao.plants.annual import mean_rates
from otec_mdao.plants.limits import Constraint
from otec_mdao.plants.names import MEAN_POWER, NET
from otec_mdao.plants.seasons import Seasons, steady
from otec_mdao.plants.year import SHED, run_year
from otec_mdao.studies.operation.schedule import Schedule, rated_plant, read_schedule

_MOST_STEPS, _STEPS_AT_ONCE = 24, 12_000
_WEAK = Message("the pumps draw more than the gross power", "weak")


@dataclass
class Variants:
    """The same hardware under other inputs. Arrays are over the variants."""

    values: Values
    """The inputs, and the time mean of each result while the plant runs. What is sold counts idle time."""
    status: list[str]
    worst: dict[int, np.ndarray]
    """For a limit's place in the list, its variable at the worst step."""
    failures: dict[int, str]
    warnings: list[str]


def schedule_of(case: Case, sized: Mapping[str, float]) -> Schedule | None:
    """The series that a result's plant has run through, if any."""
    return read_schedule(case) if MEAN_POWER in sized else None


def run_variants(
    case: Case,
    schedule: Schedule | None,
    sized: Mapping[str, float],
    changes: Mapping[str, np.ndarray],
    limits: list[Constraint] | None = None,
) -> Variants:
    """`changes` has the inputs at each variant's design point; the seasons swing about those.

    A long series is cut to a few means of like steps, and corrected to the `sized` plant's own year.
    """
    seasons: Seasons = schedule.seasons() if schedule else steady(rated_plant(case), sized)
    seasons, rated = seasons.grouped(_MOST_STEPS), seasons.rated
    usual, rates = run_year(seasons, sized, 1), mean_rates(case.layout, sized)
    # Most samples differ from another only in their prices, and share its year.
    physical = {name: x for name, x in changes.items() if name in rated.inputs}
    rows = np.array([np.zeros(len(next(iter(changes.values())))), *physical.values()])
    _, first, shared = np.unique(rows, axis=1, return_index=True, return_inverse=True)
    size, parts = _STEPS_AT_ONCE // seasons.count, list[Values]()
    failures: dict[int, str] = {}
    warnings: list[str] = []
    at_steps = {index: x for index, x in enumerate(limits or ()) if x.name in rated.outputs}
    for start in range(0, len(first), size):
        some = first[start : start + size]
        varied = seasons.shifted({name: x[some] for name, x in physical.items()}, sized)
        year = run_year(varied, sized, len(some), rated.outputs)
        part = {name: year.mean(name) for name in (*rated.outputs, SHED)}
        for name, rate in rates.items() if schedule else ():
            part[name] = part[name] * (rate / mean if (mean := usual.mean(name).item()) else 0.0)
        parts.append(part | {str(index): year.worst(each) for index, each in at_steps.items()})
        failures |= {start + index: reason for index, reason in year.failures.items()}
        warnings = distinct(warnings + year.warnings)
    means = {name: np.concatenate([each[name] for each in parts])[shared] for name in parts[0]}
    failures = {row: failures[x] for row, x in enumerate(shared.tolist()) if x in failures}
    status = [failures.get(row, "ok" if x else _WEAK) for row, x in enumerate(means[NET] > 0)]
    means |= {MEAN_POWER: means[NET]} if schedule else {}
    worst = {index: means.pop(str(index)) for index in at_steps}
    return Variants(
        rated.hardware(sized) | dict(changes) | means, status, worst, failures, warnings
    )
