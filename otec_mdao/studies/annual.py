"""A year's energy and its cost, from the time means of a plant's steps."""

from collections.abc import Mapping

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.components.generator import Generator
from otec_mdao.core.constants import YEAR
from otec_mdao.core.dual import Array
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.network import Link, Network, Values
from otec_mdao.ocean.timeline import time_mean
from otec_mdao.plants.names import COLD, GROSS, NET, WARM, WATER
from otec_mdao.studies.rating import Hardware, is_cost

MEAN_POWER = "operation.mean_power"
ANNUAL = {
    "operation.annual_energy": Variable(
        "J", "Net energy at the plant in 8,760 hours, before availability", shown="MW*h"
    ),
    MEAN_POWER: Variable("W", "Time mean of net power, with idle steps as zero"),
    "operation.capacity_factor": Variable(
        "unitless", "Mean net power over the net power with the generator at its rating"
    ),
    "operation.annual_water": Variable("kg", "Fresh water made in 8,760 hours", shown="t"),
}


def products(case: Case) -> list[str]:
    """What the plant sells."""
    return [name for name in (NET, WATER) if name in case.layout.outputs]


def cost_links(case: Case) -> list[Link]:
    """The parts that turn what the plant sells into its figures of merit."""
    return Network(list(filter(is_cost, case.layout.links)), {}).downstream(products(case))


def annual_variables(case: Case) -> dict[str, Variable]:
    """The declarations of the `annual_values`."""
    own = {
        n: x for n, x in ANNUAL.items() if n != "operation.annual_water" or WATER in products(case)
    }
    return own | {
        name: case.layout.outputs[name]
        for link in cost_links(case)
        for name in link.outputs.values()
    }


def annual_values(case: Case, sized: Mapping[str, Array], means: Mapping[str, Array]) -> Values:
    """The `ANNUAL` figures, and the costs with the `products` at their means. It takes duals."""
    values, links = dict(sized) | dict(means), cost_links(case)
    with np.errstate(all="ignore"):
        for link in links:
            link.run(values)
    ratings = sum(
        sized[link.outputs["rated_power"]]
        for link in case.layout.links
        if isinstance(link.part, Generator)
    )
    annual = {
        "operation.annual_energy": means[NET] * YEAR,
        MEAN_POWER: means[NET],
        "operation.capacity_factor": means[NET] / (sized[NET] + (ratings - sized[GROSS])),
    }
    if WATER in means:
        annual["operation.annual_water"] = means[WATER] * YEAR
    return annual | {name: values[name] for link in links for name in link.outputs.values()}


def operate_many(
    case: Case,
    sized: Mapping[str, Array],
    warm: np.ndarray,
    cold: np.ndarray,
    durations: np.ndarray,
) -> Values:
    """`annual_values` of many sized plants, each through its own steps at its design flows.

    `sized` has a scalar, or an array over the plants, for each variable. The temperatures are
    `[plant, step]`, and NaN at a gap. A plant with no net power at any step has NaN for its costs.
    """
    hardware, (plants, steps) = Hardware(case), warm.shape
    needed = {*hardware.sources.values(), WARM, COLD, NET, GROSS}
    each_step = {n: np.repeat(sized[n], steps) if np.ndim(sized[n]) else sized[n] for n in needed}
    run = hardware.run(each_step, {WARM: warm.ravel(), COLD: cold.ravel()})
    means = {
        name: time_mean(run.delivered(name).reshape(plants, steps), durations)
        for name in products(case)
    }
    return {
        name: value if name in ANNUAL else np.where(means[NET] > 0, value, np.nan)
        for name, value in annual_values(case, sized, means).items()
    }
