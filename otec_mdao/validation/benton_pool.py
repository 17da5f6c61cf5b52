"""The evaporator of Benton (1977), and the short cuts and iterations that he tried on it."""

from functools import cache
from typing import Any

import numpy as np

from otec_mdao.components.exchangers.pool_evaporator import (
    PoolEvaporator,
    gauss_layers,
    mean_over_layers,
)
from otec_mdao.components.part import Given, Outputs
from otec_mdao.core.constants import FOOT, INCH
from otec_mdao.core.dual import Array
from otec_mdao.core.fahrenheit import from_fahrenheit
from otec_mdao.correlations.along_flow import solve_passage
from otec_mdao.correlations.films import FilmLaw, mcnelly_pool_boiling
from otec_mdao.properties.fluid import Saturation
from otec_mdao.validation.benton_replica import WARM, Replica, log_mean, weighted_mean

FLUIDS = ("ammonia", "propane", "ethane")
# Top and bottom of the pool in degF: the cycles of Tables 2 to 5, and the example of chapter 4.
_CYCLES = ((70.8, 53.2), (71.6, 52.4), (75.9, 56.7), (69, 47), (72.9, 50.9), (66, 50))
# Bore in inches, length in feet and velocity in ft/s.
_TUBES = ((1, 25, 4), (1, 58, 5), (2, 36, 4), (2, 82, 5))
MOST_STEPS = 500


class WarmingPool(PoolEvaporator):
    """A pool whose liquid warms linearly from the feed's temperature to saturation at the top.

    It lets subcooled liquid boil, which overstates the duty, so it is no part of a design.
    """

    def initialize(self) -> None:
        super().initialize()
        declare = self.options.declare
        declare("depth", default=None, desc="One fraction of the depth to stand for all layers")
        declare("frozen", default=False, types=bool, desc="Take every property at the top")

    def define(self) -> None:
        super().define()
        self.add_fluid_temperature("feed_temperature", 10, "Liquid at the bottom of the pool")

    def driving_difference(self, given: Given) -> Array:
        # The largest in the pool, since seawater can leave colder than the vapour.
        return given.seawater_inlet_temperature - given.feed_temperature

    def layer(self, given: Given, state: Saturation, depths: Array) -> tuple[FilmLaw, Array]:
        """The film and the driving difference at fractions of the depth."""
        temperature = state.temperature + (given.feed_temperature - state.temperature) * depths
        local = state if self.options["frozen"] else self.fluid.at(temperature)
        for name in ("pressure", "vapour_density", "vapour_enthalpy"):
            setattr(local, name, getattr(state, name))
        return mcnelly_pool_boiling(local), given.seawater_inlet_temperature - temperature

    def transfer_units(
        self, given: Given, state: Saturation, resistance: Array, area_per_capacity: Array
    ) -> Array:
        depths, weights = gauss_layers(self.options["layers"])
        if self.options["depth"] is not None:
            depths, weights = np.array([[self.options["depth"]]]), np.ones(1)
        law, difference = self.layer(given, state, depths)
        passage = solve_passage(law, resistance, difference, area_per_capacity)
        cooling = mean_over_layers(difference * passage.effectiveness, weights)
        return -np.log1p(-cooling / self.driving_difference(given))


def thesis_pool(fluid: str, cycles: Any, tubes: Any, **options: Any) -> tuple[WarmingPool, Given]:
    """The thesis's evaporator, and its inputs for each cycle with each tube, given in US units."""
    part = WarmingPool(
        fluid=fluid,
        properties="polynomial",
        seawater_correlation="thesis",
        friction_law="thesis",
        **options,
    )
    top, bottom, bore, length, velocity = np.array(
        [(*c, *t) for c in cycles for t in tubes], float
    ).T
    inputs = {name: np.float64(each.default) for name, each in part.data_sheet().inputs.items()}
    inputs |= {
        "seawater_inlet_temperature": from_fahrenheit(np.float64(WARM)),
        "saturation_temperature": from_fahrenheit(top),
        "feed_temperature": from_fahrenheit(bottom),
        "tube_diameter": bore * INCH,
        "tube_length": length * FOOT,
        "velocity": velocity * FOOT,
        "wall_thickness": bore * INCH * Replica(fluid).fit("pressure", WARM) / 11000,
    }
    return part, Given(**inputs)


def mean_flux(fluid: str, cycles: Any = _CYCLES, tubes: Any = _TUBES, **options: Any) -> np.ndarray:
    """The two-dimensional solution's mean heat flux in W/m2; with `depth`, that of one layer."""
    part, given = thesis_pool(fluid, cycles, tubes, **options)
    outputs: Outputs = part.evaluate(given)
    return np.asarray(outputs["heat_rate"] / outputs["area"])


@cache
def averaging_errors() -> dict[str, np.ndarray]:
    """Each rule's error in percent, from the top and bottom tubes' fluxes, as `[fluid, case]`."""
    exact, top, bottom = (
        np.array([mean_flux(fluid, depth=depth) for fluid in FLUIDS]) for depth in (None, 0.0, 1.0)
    )
    rules = {
        "arithmetic": (top + bottom) / 2,
        "logarithmic": log_mean(bottom, top),
        "weighted": weighted_mean(bottom, top, 1 / 0.31),
    }
    return {name: 100 * (mean / exact - 1) for name, mean in rules.items()}


@cache
def iteration_counts() -> tuple[dict[str, np.ndarray], float]:
    """Each method's steps until the bottom tube's inlet film stays within 0.1%, for each case.

    A count is the worst of three starts: a quarter, half and all of the difference across the film.
    `MOST_STEPS` stands for never. The second figure is plain substitution's largest overshoot, in percent.
    """
    circuits = []
    for fluid in FLUIDS:
        part, given = thesis_pool(fluid, _CYCLES, _TUBES)
        law, difference = part.layer(given, part.fluid.at(given.saturation_temperature), 1.0)
        wall = given.fouling_resistance + given.wall_thickness / given.wall_conductivity
        circuits.append(
            (law.factor, difference, wall + 1 / part.evaluate(given)["seawater_coefficient"])
        )
    factor, difference, resistance = np.concatenate(circuits, axis=1)
    law = FilmLaw(factor, 1 / 0.31)
    power = law.exponent - 1
    exact = factor * solve_passage(law, resistance, difference, 0.0).inlet_film_difference ** power

    def substitute(film: Array) -> Array:
        return factor * (difference / (1 + resistance * film)) ** power

    def newton(film: Array, step: int) -> Array:
        slope = 1 + power * resistance * film / (1 + resistance * film)
        return film * (substitute(film) / film) ** (1 / slope)

    updates = {
        "plain substitution": lambda film, step: substitute(film),
        "half relaxation": lambda film, step: (film + substitute(film)) / 2,
        "running mean": lambda film, step: film + (substitute(film) - film) / (step + 1),
        "Newton": newton,
    }
    counts, errors = {}, {}
    for name, update in updates.items():
        films = [factor * (difference * np.array([[0.25], [0.5], [1]])) ** power]
        for step in range(1, MOST_STEPS):
            films.append(update(films[-1], step))
        errors[name] = np.array(films) / exact - 1
        outside = (np.abs(errors[name]) > 1e-3).any(axis=1)
        counts[name] = (outside * np.arange(1, MOST_STEPS + 1)[:, None]).max(axis=0)
    return counts, float(100 * errors["plain substitution"][1:].max())
