"""Plants' years: each step's power, and all that follows from it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from otec_mdao.components.machines.generator import TRACE
from otec_mdao.core.constants import YEAR
from otec_mdao.core.dual import Array
from otec_mdao.core.messages import Message, distinct, renumbered
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.model.links import Values
from otec_mdao.ocean.timeline import time_mean
from otec_mdao.plants.annual import ENERGY
from otec_mdao.plants.limits import Constraint
from otec_mdao.plants.names import GROSS, NET
from otec_mdao.plants.seasons import Seasons

SHED = "operation.curtailed_power"
LEAST_POWER, GREATEST_POWER = "operation.least_power", "operation.greatest_power"
CURTAILED_ENERGY = "operation.curtailed_energy"
STATISTICS = {
    LEAST_POWER: Variable("W", "Net power at the weakest step"),
    GREATEST_POWER: Variable("W", "Net power at the strongest step"),
    "operation.time_idle": Variable(
        "unitless", "Time with a sea too weak for net power", shown="percent"
    ),
    "operation.time_at_limit": Variable(
        "unitless", "Time in which the generator sheds power", shown="percent"
    ),
    CURTAILED_ENERGY: replace(ENERGY, desc="Energy shed at the generator's limit in 8,760 hours"),
}
_MOST_STEPS, _LEAST_GROUPS = 1_000_000, 24
"""Plants times steps that are run one by one. Beyond that, like steps are grouped."""


@dataclass
class Year:
    """`steps` are `[plant, step]`: NaN at a gap, and zero for what an idle plant would deliver."""

    steps: Mapping[str, np.ndarray]
    durations: np.ndarray
    warnings: list[str] = field(default_factory=list)
    unknowns: Values = field(default_factory=dict)
    """Newton's, from which a like plant's year can start."""
    failures: dict[int, str] = field(default_factory=dict)
    """For each plant that could not be solved at a step, the first reason."""

    @property
    def running(self) -> np.ndarray:
        """True at each step with net power."""
        return np.asarray(self.steps[NET] > 0)

    @property
    def weights(self) -> np.ndarray:
        """Each step's share of the time that is no gap."""
        durations = np.where(np.isnan(self.steps[NET]), 0.0, self.durations)
        with np.errstate(invalid="ignore"):
            return np.asarray(durations / durations.sum(axis=1, keepdims=True))

    def mean(self, name: str) -> np.ndarray:
        """Each plant's time mean of a variable, over the steps that have it."""
        return np.asarray(time_mean(self.steps[name], self.durations))

    def greatest(self, name: str) -> np.ndarray:
        """Each plant's greatest value of a variable."""
        return np.asarray(np.fmax.reduce(self.steps[name], axis=1))

    def _judged(self, name: str) -> np.ndarray:
        """Limits are on a running plant, but one on net power is not met by standing idle."""
        return self.steps[name] if name == NET else np.where(self.running, self.steps[name], np.nan)

    def worst(self, constraint: Constraint) -> np.ndarray:
        """Each plant's value at the step that is nearest to a limit, or furthest past it."""
        extreme = np.fmax if constraint.is_upper else np.fmin
        return np.asarray(extreme.reduce(self._judged(constraint.name), axis=1))

    def broken(self, constraint: Constraint) -> np.ndarray:
        """True at each step that breaks a limit which all the plants share."""
        values = self._judged(constraint.name)
        return np.asarray(constraint.is_broken({constraint.name: values}) & ~np.isnan(values))

    def failure_warnings(self, shown: np.ndarray) -> list[str]:
        """A warning if any of the plants that are `shown` could not be solved at a step."""
        plants = [plant for plant in self.failures if shown[plant]]
        text = "The plant could not be solved at some steps, which count as gaps. At the first, {}."
        return [
            Message(text.format(self.failures[x]), "failed steps", "", plants) for x in plants[:1]
        ]

    def statistics(self, sized: Mapping[str, Array]) -> Values:
        """The `STATISTICS` of each plant."""
        limited = self.steps[SHED] > TRACE * np.reshape(sized[GROSS], (-1, 1))
        weights = self.weights
        return {
            LEAST_POWER: np.fmin.reduce(self.steps[NET], axis=1),
            GREATEST_POWER: self.greatest(NET),
            "operation.time_idle": (weights * ~self.running).sum(axis=1),
            "operation.time_at_limit": (weights * limited).sum(axis=1),
            CURTAILED_ENERGY: time_mean(self.steps[SHED] * limited, self.durations) * YEAR,
        }


def run_year(
    seasons: Seasons,
    sized: Mapping[str, Array],
    plants: int,
    names: Collection[str] = (),
    start: Mapping[str, Array] | None = None,
) -> Year:
    """The years of sized plants, with the steps of what they sell, of their power, and of `names`."""
    seasons = seasons.grouped(max(_MOST_STEPS // plants, _LEAST_GROUPS))
    rated, shape = seasons.rated, (plants, seasons.count)
    delivered = {name: name for name in (*rated.sold, GROSS)} | {SHED: rated.shed}
    others = [name for name in names if name not in delivered]
    parts: dict[str, list[np.ndarray]] = {x: [] for x in (*delivered, *others)}
    unknowns: dict[str, list[np.ndarray]] = {x: [] for x in rated.layout.unknowns}
    year, done = Year({}, seasons.durations), 0
    if not start or any(np.shape(x) != shape for x in start.values()):
        start = rated.start(sized, plants)
    for steps in seasons.run(sized, plants, start):
        for name, source in delivered.items():
            parts[name].append(steps.delivered(source))
        for name in others:
            parts[name].append(np.where(steps.running, steps.values[name], np.nan))
        for name, each in rated.layout.unknowns.items():
            unknowns[name].append(np.where(steps.running, steps.values[name], each.guess))
        owners = (done + np.arange(len(steps.known))) // seasons.count
        year.warnings += renumbered(steps.solution.warnings(steps.running), owners)
        if len(failed := np.flatnonzero(~steps.known & ~steps.is_gap)):
            reasons = steps.reasons()
            for step in failed.tolist():
                year.failures.setdefault((done + step) // seasons.count, reasons[step])
        done += len(steps.known)
    year.warnings = distinct(year.warnings)
    year.steps = {name: np.concatenate(x).reshape(shape) for name, x in parts.items()}
    year.unknowns = {name: np.concatenate(x).reshape(shape) for name, x in unknowns.items()}
    return year
