"""The best plant at each cell of one chunk of a grid. This runs in a worker."""

from dataclasses import dataclass, field

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.many import ManySearches
from otec_mdao.case.sections.location import CABLE, CABLE_PRICES, CURRENT
from otec_mdao.components.cost.cable import LONGEST_AC
from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.status import Status
from otec_mdao.ocean.atlas import geography, sea
from otec_mdao.ocean.atlas.grid import AtlasCells
from otec_mdao.ocean.column import interpolate
from otec_mdao.ocean.grid import Block, CellStatus
from otec_mdao.plants.names import COLD, COLD_DEPTH, HEAD, WARM, WARM_DEPTH
from otec_mdao.studies.design.nodes import optimize_points
from otec_mdao.studies.maps.chunk import YEARLY_LCOE, SiteSolver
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
from otec_mdao.studies.storage.points import Points

LANDING, KIND_OF_CABLE, CAUTION = "landing", "cable", "caution"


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
    good = optimize_points(case, {x: water[x] for x in given if x in water}, len(cold)).good
    below = differences[differences < differences[good].min(initial=np.inf)]
    return 0.8 * below.max(initial=0.0) if good.any() else 0.0


@dataclass(kw_only=True)
class CellSolver(SiteSolver):
    """Turns a block of a grid, or some cells of the atlas, into points."""

    depths: tuple[float, float]
    durations: np.ndarray | None = None
    ground: Ground | None = None
    direct: Case | None = None
    """The case with a DC cable, where each cell has the cheaper kind."""
    least_difference: float = 0.0
    """A cell that offers no more than this is not searched."""
    kept: tuple[str, ...] = field(default=(SEABED,), init=False)

    def _same(self) -> set[str]:
        return super()._same() - set(CABLE_PRICES if self.direct else ())

    def solve(self, chunk: Block | AtlasCells) -> Points:  # type: ignore[override]
        places = open_places(len(chunk.latitude))
        if isinstance(chunk, Block):
            places.refuse(np.isnan(chunk.deepest), CellStatus.LAND.reason)
        if self.ground:
            self.ground.survey(places, chunk.latitude, chunk.longitude, self.depths[0])
        cells = np.flatnonzero(places.faults == "")
        points = self.empty(len(places.faults))
        self._declare(points)
        if len(cells):
            self._screen(points, places, cells, chunk.take(cells))
        points.status = places.faults.tolist()
        points.labels = {
            "latitude [degrees_north]": chunk.latitude,
            "longitude [degrees_east]": chunk.longitude,
        }
        if self.ground:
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
        status = mean.water(self.case.values[WARM_DEPTH], self.depths[0]).status
        dry = status != CellStatus.OK
        places.faults[rows[dry]] = [CellStatus(each).reason for each in status[dry]]
        deepest = self._water(mean, high)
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
        """Add the columns that no design has."""
        added = ground_variables() if self.ground else {}
        if self.durations is not None:
            declared = annual_variables(self.case)
            added |= {column: declared[name] for name, column in self._yearly().items()}
        points.variables |= added
        points.values |= {name: np.full(len(points.status), np.nan) for name in added}

    def _yearly(self) -> dict[str, str]:
        """The column of each of the year's figures."""
        names = {name: name for name in annual_figures(self.case)}
        return names | (
            {"cost.lcoe": YEARLY_LCOE} if "cost.lcoe" in self.case.layout.outputs else {}
        )

    def _water(self, block: Block, depth: np.ndarray) -> dict[str, np.ndarray]:
        water = block.water(self.case.values[WARM_DEPTH], depth)
        values = {
            WARM: water.warm_temperature[0],
            COLD: water.cold_temperature[0],
            COLD_DEPTH: depth,
            HEAD: water.density_head[0],
        }
        return {name: x for name, x in values.items() if name in self.given}

    def _plants(
        self, points: Points, places: Places, rows: np.ndarray, block: Block, high: np.ndarray
    ) -> None:
        """Fill in the `rows`, of which `block` has the water."""
        mean, search = block.mean(), self.case.search
        cable = np.nan_to_num(places.distance[rows], nan=self.case.values.get(CABLE, 0.0))
        is_direct = (places.distance[rows] > LONGEST_AC) & (self.direct is not None)
        cells, depth, found = np.arange(len(rows)), high, None
        if self.depths[0] < self.depths[1]:
            cells, found = self._depths(mean, high, cable, is_direct)
            depth = found.design[COLD_DEPTH]
        values = self._water(mean.take(cells), depth)
        values |= {CABLE: cable[cells]} if CABLE in self.given else {}
        for case, kind in ((self.case, False), (self.direct, True)):
            nodes = np.flatnonzero(is_direct[cells] == kind)
            if case is None or not len(nodes):
                continue
            own = {name: x[nodes] for name, x in values.items()}
            start = found and _Start(case, own, found.take(nodes))
            best = optimize_points(case, own, len(nodes), warm_start=start)  # type: ignore[arg-type]
            # Of a cell's candidates, the better is kept.
            merit = best.values[search.objective] * (-1 if search.maximise else 1)
            order = np.argsort(np.where(best.good, merit, np.inf), kind="stable")
            solved, first = np.unique(cells[nodes][order], return_index=True)
            kept = order[first]
            places.faults[rows[solved]] = np.array(best.status, object)[kept]
            for name, column in best.values.items():
                points.values[name][rows[solved]] = column[kept]
            points.warnings += best.warnings
            good = solved[best.good[kept]]
            if self.durations is not None and len(good):
                self._operate(case, points, rows[good], block.take(good))

    def _depths(
        self, mean: Block, high: np.ndarray, cable: np.ndarray, is_direct: np.ndarray
    ) -> tuple[np.ndarray, Resumed]:
        def water(cells: np.ndarray, depth: np.ndarray) -> dict[str, np.ndarray]:
            found = self._water(mean.take(cells), depth)
            return {name: x for name, x in found.items() if name not in (WARM, COLD_DEPTH)}

        values = {WARM: self._water(mean, high)[WARM]}
        values |= {CABLE: cable} if CABLE in self.given else {}
        if self.direct:
            # One search serves both kinds, as an AC cable of the DC one's whole price. Their losses
            # differ by a factor, which moves no depth.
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
            sea.doubts(*position, cold[1])
            if isinstance(chunk, AtlasCells)
            else sea.missed_basins(*position, *cold)
        )
        unknown = "the seabed is unknown" + ", and the cable has the case's length" * (
            CABLE in self.given and self.ground is not None and self.ground.landing is None
        )
        cautions[good & ~inside] = f"outside the atlas, where {unknown}"


class _Start:
    """A warm start from each node's own earlier search."""

    def __init__(self, case: Case, values: dict[str, np.ndarray], found: Resumed) -> None:
        self._case, self._values, self._found = case, values, found

    def start(self, values: object, nodes: int) -> object:
        return self._found.start_of(ManySearches(self._case, self._values, nodes).search)
