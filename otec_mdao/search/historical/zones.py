"""The closed cycle's three zones, and the driver that coordinates them."""

import contextlib
import math
from collections.abc import Mapping
from itertools import islice
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.core.errors import InputError, NoPlantError
from otec_mdao.mdao.model.links import Link, upstream
from otec_mdao.mdao.model.warn_once import muted
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.limits import tightest
from otec_mdao.search.declare import declare_search, plant_problem
from otec_mdao.search.formulation import CheckedDriver, Formulation
from otec_mdao.search.historical.coordination import goal_coordination, model_coordination
from otec_mdao.search.historical.decomposition import ACCOUNTS, Decomposition
from otec_mdao.search.historical.zone import ExhaustedError, Limit
from otec_mdao.search.methods import Pose
from otec_mdao.search.slsqp import RestartingSLSQP

_TURBINE = "turbine"
_LEVELS = {
    "model-coordination": (model_coordination, 25),
    "goal-coordination": (goal_coordination, 200),
}
"""Each method's upper level, and the most rounds that it may take."""
_AGREED, _SETTLED = 1e-5, 1e-3
# The balances hold these at the rating, so the accounts need not price them.
_RATED = ("plant.net_power", "plant.net_fraction")


def split_plant(
    layout: Flowsheet,
    objective: str,
    bounds: Mapping[str, tuple[float, float]],
    limits: list[Limit],
    start: Mapping[str, Any],
) -> Decomposition:
    """Each side is an exchanger with its pipe and pump. The turbine's zone holds the balances."""
    residuals = [each.residual for each in layout.unknowns.values()]
    hardware = {link.name for link in upstream(layout.links, residuals)}
    costing = {link.name for link in upstream(layout.links, [objective])} - hardware

    def zone_of(link: Link) -> str:
        computed = link.outputs.values()
        for circuit in layout.circuits.values():
            inside = all(name.rpartition(".")[0] in circuit.parts for name in computed)
            if inside and not set(residuals) & set(computed):
                return f"{circuit.exchanger} side"
        return ACCOUNTS if link.name in layout.cost_links | costing else _TURBINE

    power = -1 if objective == "cost.wpd" else 1
    names = [_TURBINE, *(f"{each.exchanger} side" for each in layout.circuits.values())]
    return Decomposition(layout, names, zone_of, (objective, power), bounds, limits, start, _RATED)


class CoordinationDriver(CheckedDriver):
    """Optimises zone by zone. The whole plant runs once a round, to record it and check its limits."""

    status = "plant.status"

    def __init__(self, case: Case, pose: Pose) -> None:
        super().__init__()
        self._case, self._pose = case, pose
        self._method = self.case_name = case.search.method
        for feature in ("optimization", "inequality_constraints", "equality_constraints"):
            self.supports[feature] = True

    def search(self, formulation: Formulation) -> bool:
        """False if the start is infeasible. Raises `NoPlantError` if the zones do not agree."""
        self._search, agreed = self._pose(formulation), False
        with muted(), contextlib.suppress(ExhaustedError):
            if not self._run_plant({name: self._value(name) for name in self._search.bounds}):
                return False
            agreed = self._coordinate(self._search.model.layout)
        if not agreed:
            # Zones that disagree are not one design, so nothing can be read from where they stopped.
            raise NoPlantError(
                f"The zones did not agree under {self._method}, as happens when no design meets the "
                "limits. Set optimize.method to slsqp, which finds the plant or names the limit."
            )
        return True

    def _value(self, name: str) -> np.float64:
        return np.float64(self.problem.get_val(name).item())

    def _run_plant(self, design: Mapping[str, float]) -> bool:
        """Size and record the whole plant; false if there is none."""
        bounds = self._search.bounds
        self.formulation.move_to({name: np.clip(x, *bounds[name]) for name, x in design.items()})
        self.run_case()
        return not self.fault()

    def _limits(self) -> list[Limit]:
        limits = []
        for name, (low, high, scale) in tightest(self._search.constraints).items():
            ends = [(low, 1)] if low == high else [(low, 1), (high, -1)]
            limits += [
                Limit(name, float(end), sign / scale, bool(low == high))
                for end, sign in ends
                if math.isfinite(end)
            ]
        return limits

    def _coordinate(self, layout: Flowsheet) -> bool:
        """From the plant as it last ran; false if the zones do not agree."""
        bounds, objective = self._search.bounds, self._search.objective
        start = {name: self._value(name) for name in layout.variables}
        split, rounds = split_plant(layout, objective, bounds, self._limits(), start), []
        upper_level, most = _LEVELS[self._method]
        for mismatch, movement in islice(upper_level(split), most):
            if not math.isfinite(mismatch + movement):
                return False
            is_plant = self._run_plant(split.design())
            rounds.append(
                {
                    "objective": float(self._value(objective)) if is_plant else None,
                    "mismatch": mismatch,
                    "evaluations": sum(zone.evaluations for zone in split.zones),
                    "prices": _prices(split, lifetime_cost(start)),
                }
            )
            if self.formulation.is_feasible() and mismatch < _AGREED and movement < _SETTLED:
                self._describe(split, rounds)
                return True
        return False

    def _describe(self, split: Decomposition, rounds: list[dict[str, Any]]) -> None:
        own = self._search.bounds.keys() - split.couplings
        zones = [
            {
                "name": zone.name,
                "variables": [name for name in zone.variables if name in own],
                "couplings": zone.couplings,
                "evaluations": zone.evaluations,
            }
            for zone in split.zones
        ]
        reference = self._all_at_once()
        self.details = {
            "coordination": {
                "zones": zones,
                "prices": rounds[-1]["prices"],
                "rounds": rounds,
                "all_at_once": reference,
            }
        }
        note = f"The zones agreed after {len(rounds)} rounds and {rounds[-1]['evaluations']} evaluations."
        if reference:
            gap = rounds[-1]["objective"] / reference["objective"] - 1
            note += (
                f" Their {self._search.objective} differs by {100 * gap:+.2g}% from the all-at-once optimum, "
                f"which takes {reference['evaluations']} evaluations of the whole plant."
            )
        self.notes = [note]

    def _all_at_once(self) -> dict[str, float] | None:
        """What SLSQP finds from the case's start. It is only shown: coordination never uses it."""
        case, search = self._case, self._search
        if self.formulation.assembly.options["parts"]:
            return None  # a case cannot make that plant again
        problem = plant_problem(case, search.model, search.values)
        declare_search(problem.model, search, search.bounds)
        problem.driver = RestartingSLSQP(self.status)
        problem.setup()
        if not problem.run_driver().success:
            return None
        found = problem.get_val(search.objective).item()
        return {"objective": found, "evaluations": problem.driver.iter_count}


def driver(case: Case, pose: Pose) -> CoordinationDriver:
    if case.cycle != "closed" or case.choices.get("plant.stages", "1") != "1":
        raise InputError(
            f"optimize.method {case.search.method} splits the closed cycle of one stage into zones. "
            "For this plant choose slsqp or sumt."
        )
    return CoordinationDriver(case, pose)


def lifetime_cost(values: Mapping[str, float]) -> float:
    """The capital, and the present value of the running cost where the cost model has one."""
    running = values.get("cost.operating", 0.0) / values.get("cost.recovery_factor", 1.0)
    return float(values["cost.total"] + running)


def _prices(split: Decomposition, dollars: float) -> dict[str, float]:
    """What one more SI unit of each coupling costs the sides, and so is worth to the turbine's zone."""
    prices, agreed = dict.fromkeys(split.couplings, 0.0), split.agreed()
    for zone in split.zones[1:]:
        for name, price in zip(zone.couplings, zone.prices, strict=True):
            prices[name] -= float(price) * dollars / split.scales[name].slope(agreed[name])
    return prices
