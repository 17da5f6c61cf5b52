"""The 17 runs of Table 1 of Benton (1977), on our plant."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.load import load_case
from otec_mdao.core.constants import FOOT, INCH
from otec_mdao.core.fahrenheit import to_fahrenheit
from otec_mdao.search.historical import schemes
from otec_mdao.search.historical.scheme_plant import SchemePlant
from otec_mdao.studies.design.points import optimize_points
from otec_mdao.validation.checks import TextTable


@dataclass(frozen=True)
class Setting:
    """What a run has besides its scheme."""

    fluid: str
    cold: float = 46.0
    """In degF."""
    evaporator: str = "pool"
    material: str = "titanium"

    def case(self) -> Case:
        """The built-in case, changed to this setting."""
        overrides = {
            "plant.fluid": self.fluid,
            "site.cold_temperature": f"{self.cold} degF",
            "evaporator.type": self.evaporator,
            "evaporator.material": self.material,
            "condenser.material": self.material,
        }
        if self.fluid == "isobutane":  # the thesis gives no properties for it
            overrides["plant.properties"] = "coolprop"
        if self.evaporator == "honeycomb":  # the thesis has one geometry only
            overrides["condenser.type"] = "honeycomb"
            overrides |= {f"{role}.passage_length": "24 ft" for role in ("evaporator", "condenser")}
        return load_case("benton", overrides)


SPRAY = Setting("ammonia", evaporator="spray")
HONEYCOMB = Setting("ammonia", evaporator="honeycomb", material="plastic")
ALUMINIUM = Setting("isobutane", material="aluminium")
_POOLS = [Setting(fluid, cold) for fluid in ("ammonia", "propane", "ethane") for cold in (46, 38)]
RUNS = [
    *((each, scheme) for each in (*_POOLS, SPRAY, HONEYCOMB) for scheme in (1, 2)),
    (ALUMINIUM, 1),
]
"""The setting and the scheme of each run, in the order of Table 1."""


@dataclass(frozen=True)
class Curves:
    """A scheme's best plant for each tube."""

    values: Mapping[str, Any]
    wpd: np.ndarray
    """NaN for a tube with no feasible design."""

    @cached_property
    def best(self) -> dict[str, float]:
        """Every variable of the best tube's plant."""
        tube = np.nanargmax(self.wpd)
        return {
            name: float(x[tube] if np.size(x) > 1 else np.ravel(x)[0])
            for name, x in self.values.items()
        }


def curves(plant: SchemePlant, points: np.ndarray) -> Curves:
    """The plants at a scheme's points."""
    solution = plant.solve(schemes.trial_at(points))
    values = solution.values
    return Curves(
        values, np.atleast_1d(np.where(plant.violation(solution) == 0, values["cost.wpd"], np.nan))
    )


@dataclass(frozen=True)
class Study:
    """One setting under each way of searching."""

    case: Case
    by_scheme: dict[int, Curves]
    equal_cost: Curves | None
    free: dict[str, float]


def study_runs() -> dict[Setting, Study]:
    """Each setting of Table 1, searched by its schemes and freely."""
    studies = {}
    for _, group in groupby(dict(RUNS), lambda each: (each.fluid, each.evaporator)):
        cases = {setting: setting.case() for setting in group}
        # Settings that differ only in their cold water are optimised together.
        colds = np.array([case.values["site.cold_temperature"] for case in cases.values()])
        free = optimize_points(
            next(iter(cases.values())), {"site.cold_temperature": colds}, len(cases)
        )
        for node, (setting, case) in enumerate(cases.items()):
            best = {
                name: float(x[node]) if free.good[node] else np.nan
                for name, x in free.values.items()
            }
            plant = SchemePlant(case)
            symmetric = schemes.scheme_1(plant, plant.count)
            by_scheme, equal_cost = {1: curves(plant, symmetric)}, None
            if (setting, 2) in RUNS:
                by_scheme[2] = curves(plant, schemes.scheme_2(plant, symmetric))
                equal_cost = curves(plant, schemes.scheme_2_equal_cost(plant, symmetric))
            studies[setting] = Study(case, by_scheme, equal_cost, best)
    return studies


def range_notes(studies: Mapping[Setting, Study]) -> list[str]:
    """Which runs use a correlation out of its range, at their best designs."""
    runs: dict[str, list[str]] = {}
    for number, (setting, scheme) in enumerate(RUNS, 1):
        each = studies[setting]
        for name in each.case.model.solve(each.by_scheme[scheme].best).out_of_range():
            runs.setdefault(name, []).append(str(number))
    return [
        f"{name} is used out of its range in runs {', '.join(found)}."
        for name, found in runs.items()
    ]


def runs_table(studies: Mapping[Setting, Study]) -> TextTable:
    """The runs, the best first, each with its scheme's design."""
    found = []
    for number, (setting, scheme) in enumerate(RUNS, 1):
        each = studies[setting]
        best = each.by_scheme[scheme].best
        bore, length = (
            best.get(f"evaporator.{tube}") or best[f"evaporator.{passage}"]
            for tube, passage in (
                ("tube_diameter", "passage_width"),
                ("tube_length", "passage_length"),
            )
        )
        temperatures = (
            to_fahrenheit(best[f"{role}.saturation_temperature"])
            for role in ("evaporator", "condenser")
        )
        row = [
            str(number),
            f"{setting.fluid}, {setting.material}, {setting.evaporator}",
            f"{setting.cold:g}",
            str(scheme),
            f"{best['cost.wpd']:.3f}",
            f"{np.nanmax(each.equal_cost.wpd):.3f}" if scheme == 2 and each.equal_cost else "",
            f"{each.free['cost.wpd']:.3f}",
            f"{bore / INCH:.3g} x {length / FOOT:.0f}",
            "/".join(f"{degrees:.1f}" for degrees in temperatures),
        ]
        found.append((best["cost.wpd"], row))
    rows = [[str(rank), *row] for rank, (_, row) in enumerate(sorted(found, reverse=True), 1)]
    header = [
        "rank",
        "run",
        "plant",
        "cold degF",
        "scheme",
        "WPD",
        "equal cost",
        "free",
        "in x ft",
        "cycle degF",
    ]
    return "The runs of Table 1 on our plant, in W/USD", header, rows
