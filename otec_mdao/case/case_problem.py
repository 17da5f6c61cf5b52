"""The problem that users get, which warns where it has drifted from its case."""

from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.sections.operation import unused_series
from otec_mdao.case.sections.site import PROFILE
from otec_mdao.mdao.model.problem import PlainProblem
from otec_mdao.mdao.model.warn_once import WarnOnce
from otec_mdao.plants.names import COLD_DEPTH, WARM_DEPTH


class CaseProblem(PlainProblem):
    """An `om.Problem` that warns when `set_val` outdates what was settled as the case loaded."""

    def __init__(self, case: Case) -> None:
        super().__init__()
        self._case, self._warn_once = case, WarnOnce()

    def run_model(self, *arguments: Any, **options: Any) -> None:
        super().run_model(*arguments, **options)
        self._warn(self._of_the_sea())

    def run_driver(self, *arguments: Any, **options: Any) -> Any:
        result = super().run_driver(*arguments, **options)
        self._warn(self._of_the_sea() + self._of_bounds())
        return result

    def _warn(self, messages: list[str]) -> None:
        for message in messages:
            self._warn_once.warn(self._case.name, message, message)

    def _of_the_sea(self) -> list[str]:
        case, designing = self._case, self.model.cycle.designing
        messages = case.warnings + (unused_series(case) if designing else [])
        for name in (WARM_DEPTH, COLD_DEPTH):
            if (self.get_val(name) == case.values[name]).all():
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
        if not self.model.cycle.designing or not self.model.get_design_vars():
            return []
        inputs = self.model.cycle.free_inputs()
        messages = []
        for name, reachable in self.model.cycle.search_bounds(inputs).items():
            if name not in search.bounds:
                continue
            for end, now in zip(search.bounds[name], reachable, strict=True):
                moved = np.abs(np.clip(now, *search.wanted_bounds[name]) - end) > 1e-3
                if (moved & (np.abs(inputs[name] - end) < 1e-3)).any():
                    messages.append(
                        f"{name} rests on a bound that suits the case's own site, so this is not "
                        "the best plant for the sea that was set. Give that sea to load_case."
                    )
        return messages
