"""What travels with a case's plant into an OpenMDAO model: its profile, its bounds and its warnings."""

from functools import cached_property
from typing import Protocol

import numpy as np

from otec_mdao.case.sea_inputs import FOLLOW_DEPTH, sea_inputs
from otec_mdao.case.settings import Operation, Search, Siting
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.intake import follow_profile, followed
from otec_mdao.plants.names import COLD, COLD_DEPTH, WARM, WARM_DEPTH
from otec_mdao.plants.plant import Plant

_BY_THE_METRE = 2500.0
_FINE_PROFILE = 400


class Loaded(Protocol):
    """The parts of a `Case` that are needed here."""

    values: dict[str, float]
    derived: set[str]
    missing: list[str]
    warnings: list[str]
    site: Siting
    operation: Operation
    search: Search


class Profile:
    """An extension by which the plant's cold water follows its intake's depth."""

    def __init__(self, case: Loaded) -> None:
        self._case = case

    @cached_property
    def _table(self) -> tuple[np.ndarray, dict[str, np.ndarray]]:
        case = self._case
        assert case.site.water is not None
        mean, own = case.site.water.mean, case.values[COLD_DEPTH]
        # The density head curves between the levels.
        metres = np.arange(1.0, min(mean.depth[-1], _BY_THE_METRE))
        depths = np.unique(
            np.r_[own, mean.depth, metres if len(mean.depth) < _FINE_PROFILE else ()]
        )
        depths = depths[depths > case.values[WARM_DEPTH]]
        names, water = (
            case.derived.intersection(FOLLOW_DEPTH),
            (mean.depth, mean.temperature, mean.salinity),
        )
        columns = sea_inputs(names, case.values, water, depths)
        known = np.isfinite(sum(columns.values()))
        return depths[known], {name: x[known] for name, x in columns.items()}

    def __call__(self, sheet: Flowsheet) -> None:
        depths, columns = self._table
        # A rating takes all but its conditions from a design, where they have followed already.
        is_design = sheet.designing or sheet.at_design_point
        inputs = [name for name, each in sheet.inputs.items() if is_design or each.condition]
        own = {name: x for name, x in columns.items() if name in inputs}
        follow_profile(sheet, depths, own, self._case.values[COLD_DEPTH])

    def coldest(self, low: float, high: float) -> float:
        """The coldest water between two depths."""
        depths, columns = self._table
        return float(np.interp(np.clip(depths, low, high), depths, columns[COLD]).min())


def search_bounds(
    case: Loaded, plant: Plant, profile: Profile | None
) -> dict[str, tuple[float, float]]:
    """The case's design variables, with the intake's depth among them where a `profile` lets it vary."""
    search, depths = case.search, case.site.depth_bounds
    if not (profile and depths):
        return search.bounds
    # The saturation temperatures must have room for the coldest water.
    room = plant.search_bounds(case.values | {COLD: profile.coldest(*depths)})
    wider = {
        name: (max(wanted[0], room[name][0]), min(wanted[1], room[name][1]))
        for name, wanted in search.wanted_bounds.items()
        if name in room and search.bounds[name] != wanted
    }
    return search.bounds | wider | {COLD_DEPTH: depths}


def notices(case: Loaded, bounds: dict[str, tuple[float, float]], plant: Plant) -> list[str]:
    """The case's own warnings, and where the plant as it has just run has drifted from the case."""
    found = list(case.warnings)
    if plant.designing and case.operation.has_series and not case.operation.is_implied:
        found.append(
            "site.series is not used here: the figures are for one steady sea, so their energy and "
            "cost differ from the year's, which `otec run` gives."
        )
    at_start = [
        x for x in case.missing if plant.is_free(x) and (plant.value(x) == case.values[x]).all()
    ]
    if at_start and not plant.is_driven():
        found.append(
            f"This rating lacks {', '.join(at_start)}, which have only the start of a search. "
            "Give them, or let a driver find them."
        )
    return found + _of_depths(case, plant) + _of_bounds(case, bounds, plant)


def _of_depths(case: Loaded, plant: Plant) -> list[str]:
    found = []
    for name, pipe in ((WARM_DEPTH, "warm_pipe.length"), (COLD_DEPTH, "cold_pipe.length")):
        if name not in plant.layout.inputs or np.allclose(
            plant.value(name), case.values[name], 1e-12, 0
        ):
            continue
        if case.site.water and name == WARM_DEPTH:
            found.append(
                f"{name} has changed, but site.profile was read when the case loaded, so the "
                "temperatures do not follow. Give the depth to load_case."
            )
        elif case.site.water and not plant.has_own_water():
            found.append(
                f"{name} has changed, but {COLD} was set, so the two do not follow each other."
            )
        elif case.site.water and plant.is_shared(COLD):
            found.append(
                f"{COLD} is shared with other systems, so it stays the water of the case's own depth. "
                f"The plant draws {followed(COLD)}, which they can connect to."
            )
        if pipe in plant.layout.inputs and not plant.designing and plant.is_free(pipe):
            found.append(f"{name} has changed, but the pipe keeps its length as built.")
    return found


def _of_bounds(case: Loaded, bounds: dict[str, tuple[float, float]], plant: Plant) -> list[str]:
    """The variables that rest on a bound which was cut to the case's own site."""
    if not (plant.search and plant.designing):
        return []
    inputs, found = plant.free_inputs(), list[str]()
    if plant.has_own_water() and (inputs[WARM] == case.values[WARM]).all():
        return found
    for name, reachable in plant.search_bounds(inputs).items():
        for end, now in zip(bounds.get(name, ()), reachable, strict=False):
            moved = np.abs(np.clip(now, *case.search.wanted_bounds[name]) - end) > 1e-3
            is_wider = (now - end) * (end - np.mean(bounds[name])) > 0
            if (moved & is_wider & (np.abs(inputs[name] - end) < 1e-3)).any():
                found.append(
                    f"{name} rests on a bound that suits the case's own site, so this is not "
                    "the best plant for the sea that was set. Give that sea to load_case."
                )
    return found
