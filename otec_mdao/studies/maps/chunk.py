"""The best plant at each site of one chunk of a map. This runs in a worker."""

from dataclasses import dataclass

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.many import WARM_START_FROM, ManySearches
from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.status import Status
from otec_mdao.mdao.drivers.warm_start import WarmStart
from otec_mdao.ocean.grid import Block, CellStatus
from otec_mdao.plants.names import COLD, COLD_DEPTH, HEAD, WARM, WARM_DEPTH
from otec_mdao.studies.design.nodes import optimize_points
from otec_mdao.studies.design.sizing import result_variables
from otec_mdao.studies.maps.sites import Rows
from otec_mdao.studies.operation.annual import (
    annual_figures,
    annual_variables,
    operate_many,
)
from otec_mdao.studies.storage.points import Points
from otec_mdao.studies.storage.points_csv import csv_rows

YEARLY_LCOE = "operation.lcoe"
_HEADLINES = (
    "plant.gross_power",
    "plant.net_power",
    "plant.water_production",
    "evaporator.area",
    "condenser.area",
    "evaporator.seawater_flow",
    "condenser.seawater_flow",
    "cold_pipe.diameter",
    "cost.total",
    "cost.wpd",
    "cost.lcoe",
    "cost.lcoe_low",
    "cost.lcoe_high",
    "operation.annual_energy",
    "operation.capacity_factor",
    YEARLY_LCOE,
)
_TOO_WEAK = "too weak: "
_FIRST_DEPTHS = 7
_HALVINGS = 4


def least_difference(case: Case, given: list[str], depth: float) -> float:
    """A temperature difference safely below any that gives a plant; 0 if none does.

    Most of a world's cells are too weak, and a search that fails costs ten that succeed. So the
    weakest sea is found once, with the shortest pipe and no density head, and a fifth taken off.
    """
    differences, cold = (
        np.tile(np.geomspace(1, 25, 24), 2),
        ZERO_CELSIUS + np.repeat([2.0, 12.0], 24),
    )
    sea = {WARM: cold + differences, COLD: cold, COLD_DEPTH: depth, HEAD: 0.0}
    good = optimize_points(case, {name: sea[name] for name in given}, len(cold)).good
    below = differences[differences < differences[good].min(initial=np.inf)]
    return 0.8 * below.max(initial=0.0) if good.any() else 0.0


@dataclass
class SiteSolver:
    """Turns a chunk of sites into points: a row for each, with numbers only where there is a plant."""

    case: Case
    given: list[str]
    system: str
    warm_start: WarmStart | None = None
    depths: tuple[float, float] | None = None
    durations: np.ndarray | None = None
    least_difference: float = 0.0
    """A grid's cell that offers no more than this is not searched."""

    def columns(self, points: Points) -> list[str]:
        """The values in `results.csv`."""
        names = dict.fromkeys([*self.given, *self.case.search.bounds, *_HEADLINES])
        return [name for name in names if name in points.variables]

    def _same(self) -> set[str]:
        """The inputs that are the same at every site."""
        case = self.case
        varied = {*self.given, *case.search.bounds, *case.following_inputs()}
        return case.layout.inputs.keys() - varied

    def __call__(self, chunk: Rows | Block) -> Points:
        points = self._rows(chunk) if isinstance(chunk, Rows) else self._block(chunk)
        same = self._same()
        points.values = {name: x for name, x in points.values.items() if name not in same}
        if not points.good.all():
            weak = (points.values["plant.status"] == Status.NO_NET_POWER).tolist()
            points.status = [
                f"{_TOO_WEAK}{reason}" if is_weak else reason
                for reason, is_weak in zip(points.status, weak, strict=True)
            ]
            points.blank_failures(but=[*self.given, "plant.status"])
        points.csv_rows = csv_rows(points, self.columns(points), self.system)
        return points

    def _rows(self, rows: Rows) -> Points:
        points = self._best(rows.values, rows.faults, self.warm_start)
        points.labels = rows.labels
        return points

    def _best(
        self, values: dict[str, np.ndarray], faults: dict[int, str], warm_start: WarmStart | None
    ) -> Points:
        """Optimise the sites that have no fault, and give a row for all."""
        count = len(values[WARM])
        usable = np.ones(count, bool)
        usable[list(faults)] = False
        if usable.all():
            return optimize_points(self.case, values, count, warm_start=warm_start)
        nodes, variables = np.flatnonzero(usable), result_variables(self.case.layout)
        points = Points([], {name: np.full(count, np.nan) for name in variables}, variables)
        points.values["plant.status"] = np.full(count, float(Status.BAD_INPUT))
        reasons = dict(faults)
        if len(nodes):
            found = optimize_points(
                self.case,
                {name: x[nodes] for name, x in values.items()},
                len(nodes),
                warm_start=warm_start,
            )
            reasons |= dict(zip(nodes.tolist(), found.status, strict=True))
            points.warnings = found.warnings
            for name, column in found.values.items():
                points.values[name][nodes] = column
        points.values |= values
        points.status = [reasons[node] for node in range(count)]
        return points

    def _block(self, block: Block) -> Points:
        assert self.depths is not None
        mean, (low, high) = block.mean(), self.depths
        status = mean.water(self.case.values[WARM_DEPTH], low).status
        wet = np.flatnonzero(status == CellStatus.OK)
        depth, warm_start = np.full(len(status), low), None
        if low < high and len(wet):
            depth[wet], warm_start = self._best_depths(mean.take(wet))
        values = self._water(mean, depth)
        values[COLD_DEPTH] = np.where(status == CellStatus.OK, depth, np.nan)
        faults = {int(cell): CellStatus(status[cell]).reason for cell in np.flatnonzero(status)}
        weak = np.flatnonzero((status == CellStatus.OK) & ~self._strong(values))
        for cell, offered in zip(weak.tolist(), (values[WARM] - values[COLD])[weak], strict=True):
            faults[cell] = (
                f"the sea offers {offered:.1f} K, and this plant needs more than "
                f"{self.least_difference:.1f} K"
            )
        points = self._best(values, faults, warm_start)
        points.values["plant.status"][weak] = Status.NO_NET_POWER
        points.labels = {
            "latitude [degrees_north]": block.latitude,
            "longitude [degrees_east]": block.longitude,
        }
        if self.durations is not None:
            self._operate(points, block, depth)
        return points

    def _water(self, block: Block, depth: np.ndarray) -> dict[str, np.ndarray]:
        water = block.water(self.case.values[WARM_DEPTH], depth)
        values = {
            WARM: water.warm_temperature[0],
            COLD: water.cold_temperature[0],
            COLD_DEPTH: depth,
            HEAD: water.density_head[0],
        }
        return {name: values[name] for name in self.given}

    def _best_depths(self, block: Block) -> tuple[np.ndarray, WarmStart | None]:
        """Each cell's best depth, with its plant optimised at every depth tried; and warm starts.

        A few depths over the whole range come first, and then halving steps around the best. The
        grid is linear between its levels, so the nearest level, a corner, is tried last.
        """
        assert self.depths is not None
        low, high = self.depths[0], np.clip(block.deepest, *self.depths)
        cells = np.arange(len(high))
        ratio = (high / low) ** (1 / (_FIRST_DEPTHS - 1))
        tried = np.minimum(low * ratio ** np.arange(_FIRST_DEPTHS)[:, None], high)
        values = self._water(block.take(np.tile(cells, _FIRST_DEPTHS)), tried.ravel())
        strong = self._strong(values)
        searches = ManySearches(
            self.case, {name: x[strong] for name, x in values.items()}, strong.sum()
        )
        warm_start = searches.warm_start() if strong.sum() >= WARM_START_FROM else None
        scores = self._scores(values, warm_start).reshape(tried.shape)
        score = scores.max(axis=0)
        # A cell with no plant at any depth gives its reason at the coldest.
        depth = np.where(np.isfinite(score), tried[scores.argmax(axis=0), cells], high)
        cells = cells[np.isfinite(score)]
        for halving in range(1, _HALVINGS + 2) if len(cells) else ():
            step = ratio[cells] ** 0.5**halving
            trials = [depth[cells] / step, depth[cells] * step]
            if halving > _HALVINGS:
                trials = [block.depth[np.abs(block.depth - depth[cells, None]).argmin(axis=1)]]
            tried = np.clip(trials, low, high[cells])
            values = self._water(block.take(np.tile(cells, len(trials))), tried.ravel())
            for trial, found in zip(
                tried, self._scores(values, warm_start).reshape(tried.shape), strict=True
            ):
                depth[cells] = np.where(found > score[cells], trial, depth[cells])
                score[cells] = np.maximum(found, score[cells])
        return depth, warm_start

    def _scores(self, values: dict[str, np.ndarray], warm_start: WarmStart | None) -> np.ndarray:
        """The best objective at each node, signed so that more is better; minus infinity for no plant."""
        search = self.case.search
        scores, strong = np.full(len(values[WARM]), -np.inf), self._strong(values)
        if strong.any():
            chosen = {name: x[strong] for name, x in values.items()}
            points = optimize_points(
                self.case, chosen, strong.sum(), warm_start=warm_start, scouting=True
            )
            objective = points.values[search.objective] * (1 if search.maximise else -1)
            scores[strong] = np.where(
                points.values["plant.status"] == Status.OK, objective, -np.inf
            )
        return scores

    def _strong(self, values: dict[str, np.ndarray]) -> np.ndarray:
        return values[WARM] - values[COLD] > self.least_difference

    def _operate(self, points: Points, block: Block, depth: np.ndarray) -> None:
        """Add each plant's year."""
        assert self.durations is not None
        good, declared = points.good, annual_variables(self.case)
        names = {name: name for name in annual_figures(self.case)}
        names |= {"cost.lcoe": YEARLY_LCOE} if "cost.lcoe" in declared else {}
        for name, column in names.items():
            points.variables[column], points.values[column] = (
                declared[name],
                np.full(len(good), np.nan),
            )
        if good.any():
            water = block.take(good).water(self.case.values[WARM_DEPTH], depth[good])
            sized = {name: x[good] for name, x in points.values.items()}
            sized = self.case.values | {name: sized[name] for name in sized.keys() - self._same()}
            year = operate_many(
                self.case, sized, water.warm_temperature.T, water.cold_temperature.T, self.durations
            )
            for name, column in names.items():
                points.values[column][good] = year[name]
