"""One case at other depths of its cold intake."""

from dataclasses import replace
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.load import OUTDATED, change_case
from otec_mdao.case.sections.varied_depth import reachable_depths
from otec_mdao.core.messages import kind_of
from otec_mdao.plants.intake import FollowDepth, curves_about, fit_curves
from otec_mdao.plants.names import COLD, COLD_DEPTH
from otec_mdao.search.sea import ProfileSea

_SAMPLES = 64


class DepthCurves:
    """Smooth curves through a case's profile, on which its water follows the intake's depth."""

    def __init__(self, case: Case) -> None:
        self._case, self.sea = case, ProfileSea(case)
        self.extension = FollowDepth(self.sea.names)
        # The curves span the start and its surroundings too, since they give its sensitivity.
        start = case.values[COLD_DEPTH]
        low, high = reachable_depths(case, (0.7 * start, 1.4 * start))
        ends = [min(low, start), max(high, start), *(case.site.depth_bounds or ())]
        depths = np.geomspace(min(ends), max(ends), _SAMPLES)
        water = self.sea.water(np.zeros(_SAMPLES, int), depths)
        self._curves, self._coldest = fit_curves(depths, water), float(water[COLD].min())

    def inputs_at(self, loaded: Case) -> dict[str, float]:
        """The depth and the water of the case `loaded` at any depth, and the curves from there."""
        water = {name: loaded.values[name] for name in (COLD_DEPTH, *self.sea.names)}
        return water | curves_about(self._curves, self.sea.names, water[COLD_DEPTH])

    def search_bounds(self) -> dict[str, tuple[float, float]]:
        """The case's, with the depth among them if it varies."""
        case, search = self._case, self._case.search
        if not (case.site.depth_bounds and search.bounds):
            return search.bounds
        # The saturation temperatures must have room for the coldest water.
        room = case.model.plant.search_bounds(case.values | {COLD: self._coldest})
        wider = {
            name: (max(wanted[0], room[name][0]), min(wanted[1], room[name][1]))
            for name, wanted in search.wanted_bounds.items()
            if name in room and search.bounds[name] != wanted
        }
        return search.bounds | wider | {COLD_DEPTH: case.site.depth_bounds}


def at_depth(case: Case, depth: float, scan: dict[str, Any] | None = None) -> Case:
    """The case as typed, with the profile read at another depth, which a `scan` may have found."""
    moved = change_case(case, {COLD_DEPTH: f"{depth!r} m"})
    moved.entries[COLD_DEPTH] = replace(moved.entries[COLD_DEPTH], overrides=False)
    moved.search.held[:] = [name for name in moved.search.held if name != COLD_DEPTH]
    moved.notes += [note for note in case.notes if kind_of(note) == OUTDATED]
    moved.warnings += [each for each in case.warnings if kind_of(each) == OUTDATED]
    if scan:
        moved.site.depth_bounds, moved.site.depth_search = case.site.depth_bounds, scan
    return moved
