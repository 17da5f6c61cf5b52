"""The problem that users get, which warns where it has drifted from its case."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.sections.hardware import missing_error
from otec_mdao.case.sections.operation import unused_series
from otec_mdao.case.sections.site import PROFILE
from otec_mdao.core.errors import InputError, NoPlantError
from otec_mdao.mdao.model.problem import PlainProblem
from otec_mdao.mdao.model.warn_once import WarnOnce
from otec_mdao.plants.intake import REFERENCE
from otec_mdao.plants.names import COLD_DEPTH, WARM_DEPTH
from otec_mdao.search.declared import declared_problem
from otec_mdao.search.formulation import Formulation, Settled
from otec_mdao.search.intake import DepthCurves, at_depth
from otec_mdao.search.pipeline import mean_optima, settled_inputs
from otec_mdao.search.problem import SearchProblem


class CaseProblem(PlainProblem):
    """An `om.Problem` that warns when `set_val` outdates what was settled as the case loaded."""

    def __init__(self, case: Case, curves: DepthCurves | None) -> None:
        super().__init__()
        self._case, self._curves, self._warn_once = case, curves, WarnOnce()
        self.loaded = case
        """The case as its profile was last read."""

    def run_model(self, *arguments: Any, **options: Any) -> None:
        self._follow_depth()
        super().run_model(*arguments, **options)
        self._warn(self._of_the_sea() + self._of_hardware())

    def run_driver(self, *arguments: Any, **options: Any) -> Any:
        self._follow_depth()
        result = super().run_driver(*arguments, **options)
        # A driver of the user's own leaves the water on the curves.
        if self._follow_depth():
            super().run_model(reset_iter_counts=False)
        self._warn(self._of_the_sea() + self._of_bounds())
        return result

    def pose(self, formulation: Formulation) -> SearchProblem:
        """The search as it is now declared, for a method that can take nothing but the plant."""
        problem, unsupported = declared_problem(self._case, formulation)
        if unsupported:
            raise InputError(
                f"optimize.method {self._case.search.method} cannot take "
                f"{'; nor '.join(unsupported)}. Choose slsqp or sumt."
            )
        return problem

    def settle(self, formulation: Formulation) -> Settled | None:
        """Find the depth, the counts and the regimes, which the driver then keeps."""
        if formulation.assembly is None:
            return None
        problem, unsupported = declared_problem(self._case, formulation)
        if self._curves and COLD_DEPTH in problem.wanted and self._has_own_water():
            if unsupported:
                # Only the driver sees the whole problem, so it moves the depth on the curves.
                self.driver.search(formulation)
                self._follow_depth()
                problem = declared_problem(self._case, formulation)[0]
            else:
                problem = replace(problem, sea=self._curves.sea, depths=problem.wanted[COLD_DEPTH])
        problem = problem.holding([COLD_DEPTH] if self._curves else [])
        optima = mean_optima(replace(problem, counts=()) if unsupported else problem)
        start = {} if unsupported else settled_inputs(problem, optima)
        if (
            problem.sea
            and (depth := optima.inputs[COLD_DEPTH].item()) != problem.values[COLD_DEPTH]
        ):
            self._read_profile(at_depth(self._case, depth))
            moved = problem.with_inputs({x: self.loaded.values[x] for x in problem.sea.names})
            start = {name: moved.start()[name] for name in moved.following_sea()} | start
        formulation.hold([COLD_DEPTH] if self._curves else [])
        return Settled(
            optima, start, None if unsupported else (problem.objective, problem.maximise)
        )

    def _has_own_water(self) -> bool:
        """Whether the cold water is still the profile's, and not one that the user has set."""
        names = self._curves.sea.names if self._curves else ()
        return all(math.isclose(self.get_val(x).item(), self.loaded.values[x]) for x in names)

    def _read_profile(self, loaded: Case) -> None:
        """Put the intake where the same case was `loaded`, with the profile's own water there."""
        assert self._curves
        self.loaded = loaded
        for name, value in self._curves.inputs_at(loaded).items():
            self.set_val(name, value)

    def _follow_depth(self) -> bool:
        """Read the profile again if the depth has moved; true if it has."""
        if not self._curves:
            return False
        depth = self.get_val(COLD_DEPTH).item()
        if math.isclose(depth, self.get_val(REFERENCE).item(), rel_tol=1e-13):
            return False
        # Water that the user has set is taken as that of the new depth.
        self.set_val(REFERENCE, depth)
        if self._has_own_water():
            with suppress(InputError, NoPlantError):
                self._read_profile(at_depth(self._case, depth))
        return True

    def _warn(self, messages: list[str]) -> None:
        for message in messages:
            self._warn_once.warn(self._case.name, message, message)

    def _of_hardware(self) -> list[str]:
        """A rating's missing hardware, while it is still at the start of its search."""
        case = self._case
        unset = (np.all(self.get_val(name) == case.values[name]) for name in case.missing)
        return [str(missing_error(case))] if any(unset) and not self.driver.iter_count else []

    def _of_the_sea(self) -> list[str]:
        case, designing = self.loaded, self.model.cycle.designing
        messages = case.warnings + (unused_series(case) if designing else [])
        for name in (WARM_DEPTH, COLD_DEPTH):
            if np.allclose(self.get_val(name), case.values[name], 1e-13, 0):
                continue
            if case.site.water:
                messages.append(
                    f"{name} has changed, but {PROFILE} was read when the case loaded, so the "
                    "temperatures and the density head do not follow. Give the depth to load_case."
                )
            elif not designing:
                messages.append(f"{name} has changed, but the pipe keeps its length as built.")
        return messages

    def _of_bounds(self) -> list[str]:
        """The variables that rest on a bound which was cut to the case's own site."""
        search = self._case.search
        bounds = self._curves.search_bounds() if self._curves else search.bounds
        if not self.model.cycle.designing or not self.model.get_design_vars():
            return []
        inputs = self.model.cycle.free_inputs()
        messages = []
        for name, reachable in self.model.cycle.search_bounds(inputs).items():
            if name not in search.bounds:
                continue
            for end, now in zip(bounds[name], reachable, strict=True):
                moved = np.abs(np.clip(now, *search.wanted_bounds[name]) - end) > 1e-3
                if (moved & (np.abs(inputs[name] - end) < 1e-3)).any():
                    messages.append(
                        f"{name} rests on a bound that suits the case's own site, so this is not "
                        "the best plant for the sea that was set. Give that sea to load_case."
                    )
        return messages
