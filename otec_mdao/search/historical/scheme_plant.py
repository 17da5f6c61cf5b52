"""A case's plant as the model that Benton's schemes search."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.components.exchangers.passages import Passages
from otec_mdao.components.exchangers.tube_bundle import shortest_thesis_tube
from otec_mdao.core.constants import INCH, PSI
from otec_mdao.core.errors import InputError
from otec_mdao.mdao.model.component import FEASIBLE
from otec_mdao.plants.solution import Solution
from otec_mdao.properties.sources import SEAWATER
from otec_mdao.search.historical.schemes import Outcome, Trial, least_velocity, tube_grid
from otec_mdao.search.problem import SearchProblem

_SIDES = {"evaporator": "warm", "condenser": "cold"}
# The velocity steps come from Wood's shear, whatever least shear the case itself demands.
_WOODS_SHEAR = 4e-5 * PSI


class SchemePlant:
    """Turns trials into the case's design variables, and judges them. What is held stays held."""

    def __init__(self, case: Case, problem: SearchProblem | None = None) -> None:
        self.case, self.problem = case, problem or SearchProblem.of(case)
        layout = self.problem.model.layout
        passages = [link for link in layout.links if isinstance(link.part, Passages)]
        needed = {
            f"{role}.{name}" for role in _SIDES for name in ("saturation_temperature", "velocity")
        }
        if len(passages) != 2 or not needed <= layout.inputs.keys():
            raise InputError(
                f"optimize.method {case.search.method} searches a closed cycle of one stage, with tube "
                "or honeycomb exchangers. For this plant, set optimize.method to slsqp."
            )
        self.start = self.problem.values | self.problem.start()
        self.tubes = self._tubes()
        self.count = len(next(iter(self.tubes.values()), [0]))
        self._least = {role: self._least_velocity(role, side) for role, side in _SIDES.items()}
        self._limits = [*self.problem.constraints, *self.problem.bound_constraints()]

    def _tubes(self) -> dict[str, np.ndarray]:
        """The bores and lengths that vary, over the grid. One that is held is shared by the other."""
        inches, ratios = tube_grid()
        roles = [role for role in _SIDES if f"{role}.tube_diameter" in self.start]

        def spread(name: str, grid: Mapping[str, Any]) -> dict[str, np.ndarray]:
            keys = {role: f"{role}.{name}" for role in roles}
            held = [self.start[key] for key in keys.values() if key not in self.problem.bounds]
            return {
                key: np.broadcast_to(held[0] if held else grid[role], inches.shape)
                for role, key in keys.items()
                if key in self.problem.bounds
            }

        varied = spread("tube_diameter", dict.fromkeys(roles, inches * INCH))
        bores = self.start | varied
        lengths = {
            role: ratios * shortest_thesis_tube(bores[f"{role}.tube_diameter"]) for role in roles
        }
        varied |= spread("tube_length", lengths)
        if not varied:
            return {}
        return dict(zip(varied, np.unique(np.array(list(varied.values())), axis=1), strict=True))

    def _least_velocity(self, role: str, side: str) -> np.ndarray:
        values = self.start | self.tubes
        source = SEAWATER[self.case.plant_options["properties"]]
        sea = source(values[f"site.{side}_temperature"], values["site.salinity"])
        bore = values.get(f"{role}.tube_diameter", values.get(f"{role}.passage_width"))
        velocity = least_velocity(_WOODS_SHEAR, sea.density, bore, sea.viscosity / sea.density)
        return np.broadcast_to(velocity, self.count)

    def design(self, trial: Trial) -> dict[str, np.ndarray]:
        """The values of the design variables that the schemes step."""
        warm, cold = (self.start[f"site.{side}_temperature"] for side in _SIDES.values())
        stepped = {name: values[trial.tube] for name, values in self.tubes.items()} | {
            "evaporator.saturation_temperature": warm - trial.warm_approach * (warm - cold),
            "condenser.saturation_temperature": cold + trial.cold_approach * (warm - cold),
            "evaporator.velocity": trial.warm_speed * self._least["evaporator"][trial.tube],
            "condenser.velocity": trial.cold_speed * self._least["condenser"][trial.tube],
        }
        return {name: values for name, values in stepped.items() if name in self.problem.bounds}

    def solve(self, trial: Trial) -> Solution:
        """The plants sized for the trials."""
        return self.problem.model.solve(self.start | self.design(trial), len(trial.tube))

    def __call__(self, trial: Trial) -> Outcome:
        solution, nothing = self.solve(trial), np.zeros(len(trial.tube))
        values = solution.values
        objective = values[self.problem.objective]
        return Outcome(
            nothing + (objective if self.problem.maximise else -objective),
            self.violation(solution),
            nothing + values.get("evaporator.cost", np.nan) / values.get("condenser.cost", np.nan),
        )

    def violation(self, solution: Solution) -> Any:
        """The sum of the scaled distances past each limit, and one more where the solve fails."""
        past = (np.maximum(-x.slack(solution.values) - FEASIBLE, 0) for x in self._limits)
        return sum(past) + ~solution.good
