"""A case whose plant has the cold intake's depth as a variable, with the water following it."""

from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.sea_inputs import FOLLOW_DEPTH, sea_inputs
from otec_mdao.case.sections.varied_depth import reachable_depths
from otec_mdao.plants.intake import curves_about, fit_curves
from otec_mdao.plants.names import COLD, COLD_DEPTH
from otec_mdao.plants.plant import Plant

_METHODS = ("slsqp", "batched")
"""The others cut the plant into zones of their own, or cannot hold a variable on its bounds."""
_SAMPLES = 64


@dataclass
class IntakeCase(Case):
    """Its `followers` are inputs as ever, which hold the water at the curves' reference depth."""

    followers: tuple[str, ...] = ()
    curves: dict[str, Any] = field(default_factory=dict, repr=False)

    def unchecked_plant(self, num_nodes: int, mode: str) -> Plant:
        plant = super().unchecked_plant(num_nodes, mode)
        plant.followers = self.followers
        return plant

    def inputs_at(self, loaded: Case) -> dict[str, float]:
        """The depth and the water of the same case `loaded` at any depth, and the curves from there."""
        depth = loaded.values[COLD_DEPTH]
        water = {name: loaded.values[name] for name in (COLD_DEPTH, *self.followers)}
        return water | curves_about(self.curves, self.followers, depth)


def follows_depth(case: Case) -> bool:
    """Whether `with_intake` has a profile to follow, and a method that can take it."""
    return bool(case.site.water and case.layout.designing and case.search.method in _METHODS)


def with_intake(case: Case) -> Case:
    """The case as one plant's problem has it: an `IntakeCase`, if it `follows_depth`."""
    if not follows_depth(case) or isinstance(case, IntakeCase):
        return case
    copied, bounds = case.copy(), case.site.depth_bounds
    moving = IntakeCase(**{each.name: getattr(copied, each.name) for each in fields(Case)})
    moving.followers = tuple(name for name in FOLLOW_DEPTH if name in case.derived)
    # The curves span the start and its surroundings too, since they give its sensitivity.
    start = case.values[COLD_DEPTH]
    low, high = reachable_depths(case, (0.7 * start, 1.4 * start))
    ends = [min(low, start), max(high, start), *(bounds or ())]
    depths = np.geomspace(min(ends), max(ends), _SAMPLES)
    water = water_at(case, depths)
    moving.curves = fit_curves(depths, water)
    moving.values |= moving.inputs_at(case)
    search = case.search
    if bounds and search.bounds and case.site.depth_search is None:
        # The saturation temperatures must have room for the coldest water.
        room = case.plant().search_bounds(case.values | {COLD: float(water[COLD].min())})
        wider = {
            name: (max(wanted[0], room[name][0]), min(wanted[1], room[name][1]))
            for name, wanted in search.wanted_bounds.items()
            if name in room and search.bounds[name] != wanted
        }
        moving.search = replace(
            search,
            bounds=search.bounds | wider | {COLD_DEPTH: bounds},
            wanted_bounds=search.wanted_bounds | {COLD_DEPTH: bounds},
        )
    return moving


def water_at(case: Case, depths: np.ndarray) -> dict[str, np.ndarray]:
    """The inputs that follow the cold intake, from the profile itself."""
    assert case.site.water is not None
    mean, names = case.site.water.mean, case.derived.intersection(FOLLOW_DEPTH)
    return sea_inputs(names, case.values, (mean.depth, mean.temperature, mean.salinity), depths)
