"""A year's energy and its cost, from the time means of a plant's steps."""

from collections.abc import Mapping

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.components.machines.generator import Generator
from otec_mdao.core.constants import YEAR
from otec_mdao.core.dual import Array
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.model.network import Link, Network, Values
from otec_mdao.ocean.timeline import time_mean
from otec_mdao.plants.names import COLD, GROSS, NET, WARM
from otec_mdao.studies.operation.rating import Hardware

MEAN_POWER = "operation.mean_power"
ANNUAL = {
    "operation.annual_energy": Variable(
        "J", "Net energy at the plant in 8,760 hours, before availability", shown="MW*h"
    ),
    MEAN_POWER: Variable("W", "Time mean of net power, with idle steps as zero"),
    "operation.capacity_factor": Variable(
        "unitless", "Mean net power over the net power with the generator at its rating"
    ),
}
_AMOUNTS = {"W": ("J", "MW*h"), "kg/s": ("kg", "t"), "m**3/s": ("m**3", None)}
"""For the units of a rate, those of its amount, and those shown."""


def products(case: Case) -> list[str]:
    """What the plant sells."""
    return [NET, *(each.rate for _, each in case.layout.products)]


def annual_figures(case: Case) -> dict[str, Variable]:
    """The `ANNUAL` figures, and the amount of each other product."""
    amounts = {}
    for _, each in case.layout.products:
        units, shown = _AMOUNTS.get(each.rate_units, (f"({each.rate_units})*s", None))
        desc = f"{each.desc.capitalize()} made in 8,760 hours"
        amounts[f"operation.annual_{each.name}"] = Variable(units, desc, shown=shown)
    return ANNUAL | amounts


def cost_links(case: Case) -> list[Link]:
    """The parts that turn what the plant sells into its figures of merit."""
    costs = [link for link in case.layout.links if link.name in case.layout.cost_links]
    return Network(costs, {}).downstream(products(case))


def generator_ratings(case: Case) -> list[str]:
    """The variables that hold the generators' limits: found by a design, or given."""
    members = (case.layout.members[link.name] for link in case.layout.links_of(Generator))
    return [f"{each.results}.rated_power" for each in members]


def annual_variables(case: Case) -> dict[str, Variable]:
    """The declarations of the `annual_values`."""
    return annual_figures(case) | {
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
    ratings = sum(sized[name] for name in generator_ratings(case))
    annual = {
        "operation.annual_energy": means[NET] * YEAR,
        MEAN_POWER: means[NET],
        "operation.capacity_factor": means[NET] / (sized[NET] + (ratings - sized[GROSS])),
    }
    for _, each in case.layout.products:
        annual[f"operation.annual_{each.name}"] = means[each.rate] * YEAR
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
    own = annual_figures(case)
    return {
        name: value if name in own else np.where(means[NET] > 0, value, np.nan)
        for name, value in annual_values(case, sized, means).items()
    }
