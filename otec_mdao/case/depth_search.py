"""The best depth for the cold intake: colder water, against a longer pipe and more density head.

A driver moves the depth on smooth curves. A coarse scan before it keeps it from a local optimum,
and a fine one after it settles the depth on the profile itself. Each is one batched search.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.case_problem import CaseProblem
from otec_mdao.case.intake import IntakeCase, water_at
from otec_mdao.case.load import change_case
from otec_mdao.case.many import ManySearches
from otec_mdao.case.methods.posed import pose
from otec_mdao.case.problem import solve_design
from otec_mdao.core.dual import Array
from otec_mdao.mdao.drivers.formulation import Declared, Formulation
from otec_mdao.mdao.model.status import NodeStatus
from otec_mdao.plants.intake import REFERENCE
from otec_mdao.plants.names import COLD_DEPTH

_COARSE, _FINE = 16, 48
_RIVAL = 0.005
"""A depth whose objective is within this share of the best is scanned finely too."""


@dataclass
class Scan:
    """The best plant at each of some depths, on the profile itself."""

    depth: np.ndarray
    objective: np.ndarray
    """NaN where there is no plant."""
    merit: np.ndarray
    """Less is better; infinite where there is no plant."""
    design: dict[str, np.ndarray]

    @property
    def best(self) -> int | None:
        """The best of the depths, if any has a plant."""
        return int(self.merit.argmin()) if np.isfinite(self.merit).any() else None

    def design_at(self, node: int) -> dict[str, float]:
        """The other design variables."""
        return {name: float(x[node]) for name, x in self.design.items()}


class DepthScans:
    """The scans of one case. `held` has the inputs that differ from the case's own."""

    def __init__(
        self,
        case: Case,
        bounds: tuple[float, float],
        held: Mapping[str, Array] | None = None,
        design: Mapping[str, float] | None = None,
    ) -> None:
        self.case, self.bounds, self.held = case, bounds, dict(held or {})
        seabed = case.plant_options.get("seabed")
        self.route = seabed if seabed and seabed.lengths else None
        """The seabed that the pipe follows. Its lengths have kinks and jumps, which trap a driver."""
        self.start = float(np.clip(self.held.get(COLD_DEPTH, case.values[COLD_DEPTH]), *bounds))
        self.coarse = self.scan(np.r_[np.geomspace(*bounds, _COARSE).round(1), self.start], design)

    def summary(self) -> dict[str, Any]:
        """The coarse scan, for the report."""
        objective = [None if np.isnan(each) else each for each in self.coarse.objective.tolist()]
        return {
            "bounds": list(self.bounds),
            "depth": self.coarse.depth.tolist(),
            "objective": objective,
        }

    def scan(self, depths: np.ndarray, start: Mapping[str, float] | None = None) -> Scan:
        """At those of the depths that the profile has good samples for."""
        assert self.case.site.water is not None
        profile, depths = self.case.site.water.mean, np.unique(np.clip(depths, *self.bounds))
        if self.route:
            depths = np.union1d(depths, self.route.corners(depths))
        depths = depths[[each == self.start or not profile.fault(each) for each in depths]]
        return self._optimise(depths, water_at(self.case, depths), start)

    def _optimise(
        self, depths: np.ndarray, water: Mapping[str, Array], start: Mapping[str, float] | None
    ) -> Scan:
        case, search, count = self.case, self.case.search, len(depths)
        values = self.held | dict(water) | {COLD_DEPTH: depths, REFERENCE: depths}
        searches = ManySearches(case, values, count, start=start)
        design, good = searches.run()
        solved = solve_design(case, searches.values | design | searches.unknowns)
        good &= NodeStatus(case.layout.requirements, solved, count).status == 0
        for each in () if searches.bounds else searches.constraints:
            good &= (solved[each.name] - each.limit) / each.scale >= 0
        objective = np.where(good, solved[search.objective], np.nan)
        merit = np.where(good, -objective if search.maximise else objective, np.inf)
        return Scan(depths, objective, merit, design)

    def settle(self, *hints: float) -> tuple[Case, dict[str, float]]:
        """The case loaded at the best depth, and the design there. It is no worse than the start."""
        coarse = self.coarse
        if (node := coarse.best) is None:
            return self.loaded(self.start), {}
        merit = coarse.merit[node]
        rivals = np.flatnonzero(coarse.merit <= merit + _RIVAL * abs(merit))
        ends = coarse.depth[np.clip([rivals[0] - 1, rivals[-1] + 1], 0, len(coarse.depth) - 1)]
        fine, reach = coarse, ends
        for _ in range(2):
            kept = [self.start, fine.depth[node], *np.round(hints, 1)]
            finer = self.scan(np.r_[self._fine_depths(*reach), kept], fine.design_at(node))
            if finer.best is None:
                break
            fine, node = finer, finer.best
            # Only at the edge of what is feasible is a step too long.
            beside = np.clip([node - 1, node + 1], 0, len(fine.depth) - 1)
            if np.isfinite(fine.merit[beside]).all():
                break
            reach = fine.depth[beside]
        loaded = self.loaded(float(fine.depth[node]))
        scanned = water_at(self.case, fine.depth[node : node + 1])
        if all(np.isclose(loaded.values[name], x[0], 1e-9) for name, x in scanned.items()):
            return loaded, fine.design_at(node)
        # Which of a file's profiles are averaged depends on the depth, so compare them as loaded.
        cases = loaded, self.loaded(self.start)
        both = {name: np.array([x.values[name] for x in cases]) for name in (COLD_DEPTH, *scanned)}
        last = self._optimise(both[COLD_DEPTH], both, fine.design_at(node))
        return cases[last.best or 0], last.design_at(last.best or 0)

    def _fine_depths(self, low: float, high: float) -> np.ndarray:
        """Even steps, and within each the sample that lies furthest below their chord."""
        assert self.case.site.water is not None
        profile, steps = self.case.site.water.mean, np.geomspace(low, high, _FINE).round(1)
        inside = (profile.depth > low) & (profile.depth < high)
        depth = profile.depth[inside]
        chord = np.interp(depth, steps, np.interp(steps, profile.depth, profile.temperature))
        order = np.argsort(profile.temperature[inside] - chord)
        first = np.unique(np.searchsorted(steps, depth[order]), return_index=True)[1]
        return np.r_[steps, depth[order[first]].round(1)]

    def loaded(self, depth: float) -> Case:
        """The case with its intake at a depth that was found, and so is not held."""
        moved = at_depth(self.case, depth)
        moved.site.depth_bounds, moved.site.depth_search = self.bounds, self.summary()
        if self.coarse.best is not None:
            moved.notes.append(
                "The cold intake's depth is the best from {:g} to {:g} m.".format(*self.bounds)
            )
        return moved


def at_depth(case: Case, depth: float) -> Case:
    """The case as typed, with the profile read at another depth."""
    moved = change_case(case, {COLD_DEPTH: f"{depth!r} m"})
    moved.entries[COLD_DEPTH] = replace(moved.entries[COLD_DEPTH], overrides=False)
    moved.search.held[:] = [name for name in moved.search.held if name != COLD_DEPTH]
    moved.notes += [note for note in case.notes if note.startswith("The choices set")]
    return moved


@dataclass
class DepthSearch:
    """A driver's `search`, between the two scans."""

    case: IntakeCase
    problem: CaseProblem
    search: Callable[[Formulation], bool]
    _free: tuple[Declared, float, float] | None = None
    """The depth as it was declared, once it is held."""

    def __call__(self, formulation: Formulation) -> bool:
        names = [each.variable for each in formulation.variables]
        if COLD_DEPTH not in names:
            return self.search(formulation)
        problem = self.problem
        place, design = names.index(COLD_DEPTH), {}
        if self._free:
            # The driver starts again in another flow regime or with other pipes, so the scans do too.
            self._declare(formulation, place, *self._free)
            fresh = {COLD_DEPTH, *self.case.plant().starting_values(self.case.values)}
            design = {
                str(name): problem.get_val(name).item() for name in set(names) - fresh if name
            }
        posed = pose(self.case, formulation)
        if not problem.has_own_water():
            return self._search_at(formulation, place, problem.get_val(COLD_DEPTH).item())
        if posed.left_out:
            # No scan can pose this problem, so the depth stays where the driver leaves it.
            self.search(formulation)
            loaded, design = at_depth(self.case, problem.get_val(COLD_DEPTH).item()), {}
        else:
            start = {COLD_DEPTH: problem.get_val(COLD_DEPTH).item()}
            scans = DepthScans(
                posed.case, posed.case.search.bounds[COLD_DEPTH], posed.held | start, design
            )
            hints = []
            if (node := scans.coarse.best) is not None and not scans.route:
                # The curves are moved to the profile's own water there.
                problem.read_profile(at_depth(self.case, float(scans.coarse.depth[node])))
                formulation.move_to(scans.coarse.design_at(node))
                if self.search(formulation):
                    hints.append(problem.get_val(COLD_DEPTH).item())
            loaded, design = scans.settle(*hints)
        problem.read_profile(loaded)
        formulation.move_to(design)
        return self._search_at(formulation, place, loaded.values[COLD_DEPTH])

    def _search_at(self, formulation: Formulation, place: int, depth: float) -> bool:
        """Search with the depth held where it stands."""
        each, first = formulation.variables[place], self._first(formulation, place)
        self._free = each, formulation.lower[first], formulation.upper[first]
        held, position = np.array([depth]), formulation.position()[first]
        self._declare(formulation, place, replace(each, low=held, high=held), position, position)
        found = self.search(formulation)
        if self.problem.get_val(COLD_DEPTH).item() != depth:  # by the rounding of its scale
            self.problem.set_val(COLD_DEPTH, depth)
            self.problem.driver.run_unrecorded()
        return found

    def _declare(
        self, formulation: Formulation, place: int, depth: Declared, lower: float, upper: float
    ) -> None:
        first = self._first(formulation, place)
        formulation.variables[place] = depth
        formulation.lower[first], formulation.upper[first] = lower, upper

    @staticmethod
    def _first(formulation: Formulation, place: int) -> int:
        """Where a design variable is in the driver's vector."""
        return sum(len(each.scaler) for each in formulation.variables[:place])
