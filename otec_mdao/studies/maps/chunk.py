"""The best plant at each site of one chunk of a map. This runs in a worker."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.objectives import OBJECTIVE
from otec_mdao.core.messages import Message, key_of, kind_of, renumbered
from otec_mdao.core.status import Status
from otec_mdao.plants.names import NEED_PRICE, PRICE, RECIRCULATION, WARM
from otec_mdao.results.points import Points
from otec_mdao.results.points_csv import csv_rows
from otec_mdao.search.pipeline import find_optima
from otec_mdao.search.problem import SearchProblem
from otec_mdao.search.warm_start import WarmStart
from otec_mdao.studies.design.points import optimum_points, result_variables
from otec_mdao.studies.maps.ground import STORMS
from otec_mdao.studies.maps.sites import Rows
from otec_mdao.studies.named_columns import add_measurements, with_measurements

YEARLY_LCOE = "operation.lcoe"
YEARLY_COSTS = {f"cost.lcoe{end}": f"{YEARLY_LCOE}{end}" for end in ("", "_p10", "_p90")}
"""A map with seasons has these costs under both names."""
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
    "cost.lcoe_p10",
    "cost.lcoe_p90",
    "cost.lcoe_low",
    "cost.lcoe_high",
    "finance.npv",
    "finance.irr",
    "finance.break_even_price",
    "operation.mean_power",
    "operation.annual_energy",
    "operation.capacity_factor",
    *YEARLY_COSTS.values(),
    STORMS,
)
_TOO_WEAK = "too weak: "


def ranked_by(case: Case) -> tuple[str, bool]:
    """The result by which a map's sites are ranked, and whether more of it is better."""
    if "cost.lcoe" in case.layout.outputs and OBJECTIVE not in case.entries:
        # WPD leaves out the cable's loss, which differs from site to site.
        return "cost.lcoe", False
    return case.search.objective, case.search.maximise


@dataclass
class SiteSolver:
    """Turns a chunk of a table into points: a row for each, with numbers only where there is a plant."""

    case: Case
    given: list[str]
    system: str
    warm_start: WarmStart | None = None
    kept: tuple[str, ...] = ()
    """The values that an infeasible site has too, beside its inputs."""
    outfalls: tuple[str, ...] = ()
    """The outfalls' depths, where the best sites get their plumes."""

    @property
    def has_seasons(self) -> bool:
        """Whether each plant is sized for a year."""
        return False

    def columns(self, points: Points) -> list[str]:
        """The values in `results.csv`."""
        varied, last = self.case.search.varied(self.has_seasons), (*self.outfalls, RECIRCULATION)
        names = dict.fromkeys([*self.given, *varied, *_HEADLINES, *self.kept, *last])
        has_price = PRICE in self.given or not np.isnan(self.case.values.get(PRICE, np.nan))
        known = points.variables.keys() - (() if has_price else NEED_PRICE)
        return with_measurements([name for name in names if name in known], points)

    def _same(self) -> set[str]:
        """The inputs that are the same at every site."""
        case = self.case
        varied = {
            *self.given,
            *case.search.varied(self.has_seasons),
            *case.following_inputs(),
            *_HEADLINES,
            *self.kept,
            *self.outfalls,
        }
        return case.layout.inputs.keys() - varied - {each.adjustment for each in case.layout.counts}

    def __call__(self, chunk: Any) -> Points:
        points, same = self.solve(chunk), self._same()
        points.values = {name: x for name, x in points.values.items() if name not in same}
        if not points.good.all():
            weak = (points.values["plant.status"] == Status.NO_NET_POWER).tolist()
            points.status = [
                Message(f"{_TOO_WEAK}{reason}", kind_of(reason), key_of(reason))
                if is_weak
                else reason
                for reason, is_weak in zip(points.status, weak, strict=True)
            ]
            points.blank_failures(but=[*self.given, *self.kept, "plant.status"])
        if isinstance(chunk, Rows):
            add_measurements(points, chunk.measured)
        points.csv_rows = csv_rows(points, self.columns(points), self.system)
        return points

    def solve(self, chunk: Rows) -> Points:
        """Optimise the sites that have no fault, and give a row for all."""
        values, count = chunk.values, len(chunk.values[WARM])
        if not chunk.faults:
            points = self._optimise(values, count)
            return replace(points, labels=chunk.labels)
        points = self.empty(count)
        reasons = {
            row: Message(fault, Status.BAD_INPUT.name) for row, fault in chunk.faults.items()
        }
        if len(nodes := np.setdiff1d(np.arange(count), list(reasons))):
            usable = {name: x[nodes] for name, x in values.items()}
            found = self._optimise(usable, len(nodes))
            reasons |= dict(zip(nodes.tolist(), found.status, strict=True))
            points.warnings = renumbered(found.warnings, nodes)
            for name, column in found.values.items():
                points.values[name][nodes] = column
        points.values |= values
        return replace(points, status=[reasons[x] for x in range(count)], labels=chunk.labels)

    def _optimise(self, values: dict[str, np.ndarray], count: int) -> Points:
        problem = SearchProblem.of(self.case, values, count)
        return optimum_points(problem, find_optima(problem, self.warm_start))

    def empty(self, count: int) -> Points:
        """Points that have no plant yet."""
        variables = result_variables(self.case.model, self.has_seasons)
        values = {name: np.full(count, np.nan) for name in variables}
        values["plant.status"][:] = Status.BAD_INPUT
        return Points([""] * count, values, variables)
