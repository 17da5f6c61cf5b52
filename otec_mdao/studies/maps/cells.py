"""The best plant at each cell of one chunk of a grid. This runs in a worker."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.many import ManySearches
from otec_mdao.case.sea_inputs import FOLLOW_DEPTH, SEA_INPUTS, sea_inputs
from otec_mdao.case.sections.location import CABLE, CABLE_PRICES, CURRENT
from otec_mdao.case.sections.walls import idle_rises
from otec_mdao.components.cost.cable import LONGEST_AC
from otec_mdao.components.cost.prices import CENTRAL
from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.status import Status
from otec_mdao.mdao.drivers.batched import Iterate
from otec_mdao.ocean.atlas import TOWNS_SOURCE, geography, sea
from otec_mdao.ocean.atlas.grid import AtlasCells
from otec_mdao.ocean.column import ALL, interpolate
from otec_mdao.ocean.grid import Block, CellStatus
from otec_mdao.plants.names import BORES, COLD, COLD_DEPTH, HEAD, WARM, WARM_DEPTH
from otec_mdao.results.columns import LATITUDE, LONGITUDE
from otec_mdao.results.points import Points, join_points
from otec_mdao.studies.design.nodes import optimize_points
from otec_mdao.studies.maps.chunk import YEARLY_LCOE, YEARLY_RANGE, SiteSolver
from otec_mdao.studies.maps.depths import Resumed, candidate_depths
from otec_mdao.studies.maps.ground import (
    CLEARANCE,
    SEABED,
    STORMS,
    Ground,
    Places,
    ground_variables,
    open_places,
)
from otec_mdao.studies.operation.annual import annual_figures, annual_variables, operate_many

LANDING, KIND_OF_CABLE, CAUTION = "landing", "cable", "caution"
_YEARS_AT_ONCE = 2500


def least_difference(case: Case, given: list[str], depth: float) -> float:
    """A temperature difference safely below any that gives a plant; 0 if none does.

    Most of a world's cells are too weak, and a search that fails costs ten that succeed. So the
    weakest sea is found once, with the shortest pipe and no density head, and a fifth taken off.
    """
    differences, cold = (
        np.tile(np.geomspace(1, 25, 24), 2),
        ZERO_CELSIUS + np.repeat([2.0, 12.0], 24),
    )
    water = {WARM: cold + differences, COLD: cold, COLD_DEPTH: depth, HEAD: 0.0}
    values = {name: water[name] for name in given if name in water}
    good = optimize_points(case, values, len(cold), thorough=False).good
    below = differences[differences < differences[good].min(initial=np.inf)]
    return 0.8 * below.max(initial=0.0) if good.any() else 0.0


@dataclass(kw_only=True)
class CellSolver(SiteSolver):
    """Turns a block of a grid, or some cells of the atlas, into points."""

    depths: tuple[float, float]
    durations: np.ndarray | None = None
    ground: Ground
    direct: Case | None = None
    """The case with a DC cable, where each cell has the cheaper kind."""
    least_difference: float = 0.0
    """A cell that offers no more than this is not searched."""
    thorough: bool = False
    """Whether other flow regimes and counts of pipes are searched too, as for a single plant."""

    def __post_init__(self) -> None:
        self.kept = (SEABED,)

    def _same(self) -> set[str]:
        walls = idle_rises(self.case, 0.0) if self.durations is not None else ()
        return super()._same() - {*walls, *(CABLE_PRICES if self.direct else ())}

    def solve(self, chunk: Block | AtlasCells) -> Points:  # type: ignore[override]
        places = open_places(len(chunk.latitude))
        if isinstance(chunk, Block):
            places.refuse(np.isnan(chunk.deepest), CellStatus.LAND.reason)
        self.ground.survey(places, chunk.latitude, chunk.longitude, self.depths[0])
        cells = np.flatnonzero(places.faults == "")
        points = self.empty(len(places.faults))
        self._declare(points)
        if len(cells):
            self._screen(points, places, cells, chunk.take(cells))
        points.status = places.faults.tolist()
        points.labels = {
            LATITUDE: chunk.latitude,
            LONGITUDE: chunk.longitude,
        }
        self._describe(points, places, chunk)
        return points

    def _screen(self, points: Points, places: Places, rows: np.ndarray, block: Block) -> None:
        """Give a reason to those of the `rows` whose water rules them out, and search the rest."""
        mean = block.mean()
        # A gap in a cell's data ends its water, as the seabed does.
        below = mean.depth[:, None] >= self.depths[0]
        gaps = np.logical_or.accumulate(np.isnan(mean.potential_temperature[0]) & below)
        last = np.where(gaps, 0, mean.depth[:, None]).max(axis=0)
        high = np.clip(np.fmin(last, places.seabed[rows] - CLEARANCE), *self.depths)
        status = mean.status(self.case.values[WARM_DEPTH], self.depths[0])
        dry = status != CellStatus.OK
        places.faults[rows[dry]] = [CellStatus(each).reason for each in status[dry]]
        deepest = self._water(mean, high, (WARM, COLD)) | {COLD_DEPTH: high}
        for name, values in deepest.items():
            points.values[name][rows[~dry]] = values[~dry]
        offered = deepest[WARM] - deepest[COLD]
        weak = ~dry & (offered <= self.least_difference)
        places.faults[rows[weak]] = [
            f"the sea offers {each:.1f} K, and this plant needs more than {self.least_difference:.1f} K"
            for each in offered[weak]
        ]
        points.values["plant.status"][rows[weak]] = Status.NO_NET_POWER
        if (strong := ~dry & ~weak).any():
            self._plants(points, places, rows[strong], block.take(strong), high[strong])

    def _declare(self, points: Points) -> None:
        """Add the columns that no design has, and drop those that are the same at every cell."""
        added = ground_variables()
        if self.durations is not None:
            declared = annual_variables(self.case)
            added |= {column: declared[name] for name, column in self._yearly().items()}
        points.variables |= added
        for name in self._same():
            del points.values[name]
        points.values |= {name: np.full(len(points.status), np.nan) for name in added}

    def _yearly(self) -> dict[str, str]:
        """The column of each of the year's figures."""
        names = {name: name for name in annual_figures(self.case)}
        if "cost.lcoe" in self.case.layout.outputs:
            names |= {"cost.lcoe": YEARLY_LCOE} | YEARLY_RANGE
        return names

    def _water(
        self, mean: Block, depth: np.ndarray, names: Collection[str] = SEA_INPUTS, cells: Any = ALL
    ) -> dict[str, np.ndarray]:
        """Those of the named inputs that the cells give."""
        water = mean.depth, mean.potential_temperature[0], mean.salinity[0]
        return sea_inputs(
            set(names).intersection(self.given), self.case.values, water, depth, cells
        )

    def _plants(
        self, points: Points, places: Places, rows: np.ndarray, block: Block, high: np.ndarray
    ) -> None:
        """Fill in the `rows`, of which `block` has the water."""
        mean, search = block.mean(), self.case.search
        ground = self._ground_inputs(places, rows)
        is_direct = (places.distance[rows] > LONGEST_AC) & (self.direct is not None)
        cells, depth, found = np.arange(len(rows)), high, None
        if self.depths[0] < self.depths[1]:
            cells, found = self._depths(mean, high, ground, is_direct)
            depth = found.design[COLD_DEPTH]
        values = self._water(mean.take(cells), depth) | {COLD_DEPTH: depth}
        values |= {name: x[cells] for name, x in ground.items()}
        if self.durations is not None:
            months = block.potential_temperature.swapaxes(0, 1)
            warmest = np.fmax.reduce(interpolate(block.depth, months, self.case.values[WARM_DEPTH]))
            values |= idle_rises(self.case, warmest[cells] - values[WARM])
        resumes = found.converged if found else np.zeros(len(cells), bool)
        # A rival that has failed is dropped.
        failed = ~np.isin(cells, cells[resumes])
        for direct, warm in product((False, True), repeat=2):
            case = self.direct if direct else self.case
            nodes = np.flatnonzero((resumes if warm else failed) & (is_direct[cells] == direct))
            if case is None or not len(nodes):
                continue
            own = {name: x[nodes] for name, x in values.items()}
            best = _optimise(case, own, None if self.thorough else found and found.take(nodes))
            # Of a cell's candidates, the better is kept.
            merit = best.values[search.objective] * (-1 if search.maximise else 1)
            order = np.argsort(np.where(best.good, merit, np.inf), kind="stable")
            solved, first = np.unique(cells[nodes][order], return_index=True)
            kept = order[first]
            places.faults[rows[solved]] = np.array(best.status, object)[kept]
            for name in best.values.keys() & points.values.keys():
                points.values[name][rows[solved]] = best.values[name][kept]
            points.warnings += best.warnings
            good = solved[best.good[kept]]
            for start in range(0, len(good), _YEARS_AT_ONCE) if self.durations is not None else ():
                some = good[start : start + _YEARS_AT_ONCE]
                self._operate(case, points, rows[some], block.take(some))

    def _ground_inputs(self, places: Places, rows: np.ndarray) -> dict[str, np.ndarray]:
        """The cells' cables and moorings, where the case leaves those to the map."""
        found = {}
        if CABLE in self.given:
            found[CABLE] = np.nan_to_num(places.distance[rows], nan=self.case.values[CABLE])
        if SEABED in self.case.layout.inputs.keys() - self.case.entries.keys():
            found[SEABED] = places.seabed[rows]
        return found

    def _depths(
        self, mean: Block, high: np.ndarray, ground: dict[str, np.ndarray], is_direct: np.ndarray
    ) -> tuple[np.ndarray, Resumed]:
        def water(cells: np.ndarray, depth: np.ndarray, names: Collection[str]) -> dict[str, Any]:
            return self._water(mean, depth, names, cells)

        values = self._water(mean, high, set(SEA_INPUTS).difference(FOLLOW_DEPTH))
        values |= ground
        # One search serves both kinds of cable. Their losses differ by a factor, which moves no depth,
        # and their central prices by too little. At a published price, DC is an AC cable of its cost.
        if self.direct and self.case.choices["cost.prices"] != CENTRAL:
            cable = ground[CABLE]
            fixed, each_km = (self.direct.values[name] for name in CABLE_PRICES)
            values[CABLE_PRICES[0]] = np.where(
                is_direct, fixed + each_km * cable / 1e3, self.case.values[CABLE_PRICES[0]]
            )
            values[CABLE] = np.where(is_direct, 0.0, cable)
        return candidate_depths(self.case, values, water, mean.depth, self.depths[0], high)

    def _operate(self, case: Case, points: Points, rows: np.ndarray, block: Block) -> None:
        """Add each plant's year."""
        assert self.durations is not None
        warm, cold = (
            interpolate(block.depth, block.potential_temperature.swapaxes(0, 1), at)
            for at in (case.values[WARM_DEPTH], points.values[COLD_DEPTH][rows])
        )
        varied = (points.values.keys() & case.layout.variables.keys()) - self._same()
        sized = case.values | {name: points.values[name][rows] for name in varied}
        year = operate_many(case, sized, warm.T, cold.T, self.durations)
        for name, column in self._yearly().items():
            points.values[column][rows] = year[name]

    def _describe(self, points: Points, places: Places, chunk: Block | AtlasCells) -> None:
        """Add the seabed, and each plant's storms, landing and doubts."""
        good = points.good
        inside = good & geography.is_inside(chunk.latitude)
        position = chunk.latitude[inside], chunk.longitude[inside]
        points.values[SEABED] = places.seabed
        points.values[STORMS][inside] = geography.storm_counts(*position)
        points.labels[LANDING] = np.where(good, places.landing, "")
        if CABLE in self.given:
            is_direct = (places.distance > LONGEST_AC) & (self.direct is not None)
            kinds = np.where(is_direct, "dc", self.case.choices[CURRENT])
            points.labels[KIND_OF_CABLE] = np.where(good, kinds, "").astype(object)
        cautions = points.labels[CAUTION] = np.full(len(good), "", object)
        cold = points.values[COLD][inside], points.values[COLD_DEPTH][inside]
        cautions[inside] = (
            sea.cautions(*position, cold[1])
            if isinstance(chunk, AtlasCells)
            else sea.missed_basins(*position, *cold)
        )
        unknown = "the seabed is unknown" + ", and the cable has the case's length" * (
            CABLE in self.given and self.ground.landing is None
        )
        cautions[good & ~inside] = f"outside the atlas, where {unknown}"
        if not self.ground.landing:
            # A table has no other place for the credit.
            is_named = points.labels[LANDING] != ""
            points.labels["landing_source"] = np.where(is_named, TOWNS_SOURCE, "").astype(object)


def _optimise(case: Case, values: dict[str, np.ndarray], found: Resumed | None) -> Points:
    """The best plants on the grid's own water, from searches that have all converged or all failed."""
    count = len(values[COLD_DEPTH])
    if found is None:
        return optimize_points(case, values, count)
    if found.converged.all():
        start: Any = _Start(found.start_of(ManySearches(case, values, count).search))
        return optimize_points(case, values, count, warm_start=start)
    # They have failed twice, so the designs where they stopped give the reasons. Only a search
    # that ended for no such reason, one that lacks pipes, or one through a given bore, has more to try.
    stopped = optimize_points(case, found.design | values, count)
    explained = np.isin(
        stopped.values["plant.status"], [Status.NO_NET_POWER, Status.IMPOSSIBLE_PART]
    )
    for each in case.layout.counts:
        explained &= ~(stopped.values[each.margin] < 0)
    again = np.flatnonzero(~explained | bool(case.given.intersection(BORES)))
    if not len(again):
        return stopped
    values = {name: x[again] for name, x in values.items()}
    retried = optimize_points(case, values, len(again), thorough=False)
    order = np.arange(count)
    order[again] = count + np.arange(len(again))
    both = join_points([stopped, retried])
    status = [both.status[each] for each in order.tolist()]
    picked = {name: x[order] for name, x in both.values.items()}
    return Points(status, picked, both.variables, warnings=retried.warnings)


@dataclass
class _Start:
    """A warm start that is already known for each node."""

    iterate: Iterate

    def start(self, values: object, nodes: int) -> Iterate:
        return self.iterate
