"""A finished plant through its year, many times over: in later years, or in samples of its inputs."""

from collections.abc import Mapping

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.core.constants import YEAR
from otec_mdao.plants.names import COLD, NET, WARM
from otec_mdao.results.result import Result
from otec_mdao.studies.operation.annual import MEAN_POWER, products
from otec_mdao.studies.operation.rating import Hardware, Steps

_MOST_STEPS = 24


def mean_rates(case: Case, values: Mapping[str, float]) -> dict[str, float]:
    """What a result's plant sells: the means of its series, or else its design point's."""
    if MEAN_POWER not in values:
        return {name: values[name] for name in products(case)}
    others = (each for _, each in case.layout.products)
    return {NET: values[MEAN_POWER]} | {
        each.rate: values[f"operation.annual_{each.name}"] / YEAR for each in others
    }


class Seasons:
    """A result's plant and its steps. A long series is cut to a few means of like steps."""

    def __init__(self, case: Case, result: Result) -> None:
        self.sized, self.sold = result.values, products(case)
        self.offsets = {WARM: np.zeros(1), COLD: np.zeros(1)}
        self.weights = np.ones(1)
        if MEAN_POWER in result.values:
            # Only a series needs the ocean readers.
            from otec_mdao.studies.operation.schedule import read_schedule

            schedule = read_schedule(case)
            case, durations = schedule.case, schedule.timeline.duration
            good = np.isfinite(sum(schedule.sea.values())) & (durations > 0)
            steps = {name: x[good] for name, x in schedule.conditions(self.sized).items()}
            rank = (steps[WARM] - steps[COLD]).argsort().argsort()
            group = rank * min(_MOST_STEPS, len(rank)) // len(rank)
            time = np.bincount(group, durations[good])
            self.offsets = {
                name: np.bincount(group, x * durations[good]) / time - self.sized[name]
                for name, x in steps.items()
            }
            self.weights = time / time.sum()
        self.hardware = Hardware(case)
        self.hardware.start_from(self.sized)
        self._usual = self._means(self.run({}, 1))

    def run(self, changes: Mapping[str, np.ndarray], count: int) -> Steps:
        """Every step of `count` years, year by year. `changes` has inputs at each one's design point."""
        steps = len(self.weights)
        conditions = {name: np.repeat(x, steps) for name, x in changes.items()}
        for name, offset in self.offsets.items():
            conditions[name] = conditions.get(name, self.sized[name]) + np.tile(offset, count)
        return self.hardware.run(self.sized, conditions)

    def shares(self, steps: Steps) -> dict[str, np.ndarray]:
        """Each year's mean of all that is sold, over the unchanged year's. NaN if a step has no result."""
        means = self._means(steps)
        return {
            name: x / self._usual[name] if self._usual[name] else x * 0 for name, x in means.items()
        }

    def _means(self, steps: Steps) -> dict[str, np.ndarray]:
        shape = (-1, len(self.weights))
        return {name: steps.delivered(name).reshape(shape) @ self.weights for name in self.sold}
