"""The problem that users get, which warns where it has drifted from its case."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.intake import IntakeCase
from otec_mdao.case.sections.hardware import missing_error
from otec_mdao.case.sections.operation import unused_series
from otec_mdao.case.sections.site import PROFILE
from otec_mdao.core.errors import InputError, NoPlantError
from otec_mdao.mdao.drivers.batched_driver import BatchedDriver
from otec_mdao.mdao.drivers.slsqp import RestartingSLSQP
from otec_mdao.mdao.model.problem import PlainProblem
from otec_mdao.mdao.model.warn_once import WarnOnce
from otec_mdao.plants.intake import REFERENCE
from otec_mdao.plants.names import COLD_DEPTH, WARM_DEPTH


class CaseProblem(PlainProblem):
    """An `om.Problem` that warns when `set_val` outdates what was settled as the case loaded."""

    def __init__(self, case: Case) -> None:
        super().__init__()
        self._case, self._warn_once = case, WarnOnce()
        self.loaded = case
        """The case as its profile was last read."""

    def run_model(self, *arguments: Any, **options: Any) -> None:
        self._follow_depth()
        super().run_model(*arguments, **options)
        self._warn(self._of_the_sea() + self._of_hardware())

    def run_driver(self, *arguments: Any, **options: Any) -> Any:
        self._follow_depth()
        with self._scans():
            result = super().run_driver(*arguments, **options)
        # A driver of the user's own leaves the water on the curves.
        if self._follow_depth():
            super().run_model(reset_iter_counts=False)
        self._warn(self._of_the_sea() + self._of_bounds())
        return result

    @contextmanager
    def _scans(self) -> Iterator[None]:
        """Put the search of one of our own drivers between the scans of the intake's depth."""
        from otec_mdao.case.depth_search import DepthSearch

        driver, case = self.driver, self._case
        own: Any = vars(driver)
        if isinstance(case, IntakeCase) and isinstance(driver, RestartingSLSQP | BatchedDriver):
            own["search"] = DepthSearch(case, self, driver.search)
        try:
            yield
        finally:
            own.pop("search", None)

    def has_own_water(self) -> bool:
        """Whether the cold water is still the profile's, and not one that the user has set."""
        names = getattr(self._case, "followers", ())
        return all(self.get_val(name).item() == self.loaded.values[name] for name in names)

    def read_profile(self, loaded: Case) -> None:
        """Put the intake where the same case was `loaded`, with the profile's own water there."""
        assert isinstance(self._case, IntakeCase)
        self.loaded = loaded
        for name, value in self._case.inputs_at(loaded).items():
            self.set_val(name, value)

    def _follow_depth(self) -> bool:
        """Read the profile again if the depth has moved; true if it has."""
        if not isinstance(self._case, IntakeCase):
            return False
        from otec_mdao.case.depth_search import at_depth

        depth = self.get_val(COLD_DEPTH).item()
        if depth == self.get_val(REFERENCE).item():
            return False
        # Water that the user has set is taken as that of the new depth.
        self.set_val(REFERENCE, depth)
        if self.has_own_water():
            with suppress(InputError, NoPlantError):
                self.read_profile(at_depth(self._case, depth))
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
