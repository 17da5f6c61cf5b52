"""The maximisation schemes of Benton (1977) as methods."""

from collections.abc import Callable

import numpy as np
from openmdao.core.driver import Driver, RecordingDebugging

from otec_mdao.case import schemes
from otec_mdao.case.case import Case
from otec_mdao.case.scheme_plant import SchemePlant
from otec_mdao.core.errors import InputError
from otec_mdao.mdao.model.warn_once import muted

Slide = Callable[[schemes.Model, np.ndarray], np.ndarray]


class SchemeDriver(Driver):
    """Searches every tube at once, then runs the model at each tube's best design, the best last."""

    def __init__(self, slide: Slide | None, case: Case) -> None:
        super().__init__()
        self._plant, self._slide = SchemePlant(case), slide
        costs = {"evaporator.cost", "condenser.cost"}
        if slide is schemes.scheme_2_equal_cost and not costs <= case.layout.outputs.keys():
            raise InputError(
                "scheme-2-equal-cost needs each exchanger's cost: set cost.model to exchangers."
            )

    def _get_name(self) -> str:
        return "Scheme"

    def run(self) -> bool:
        """Search; true on failure, as OpenMDAO has it."""
        plant, problem = self._plant, self._problem()
        points = schemes.scheme_1(plant, plant.count)
        trial = schemes.trial_at(self._slide(plant, points) if self._slide else points)
        outcome, design = plant(trial), plant.design(trial)
        good = np.flatnonzero(outcome.violation == 0)
        nearest = np.nan_to_num(outcome.violation, nan=np.inf).argmin()
        best = good[outcome.objective[good].argmax()] if len(good) else nearest
        for name in plant.search.bounds:
            problem.set_val(name, plant.start[name])
        self.iter_count = 0
        for tube in (*good, best):
            for name, values in design.items():
                problem.set_val(name, values[tube])
            with muted(), RecordingDebugging(self._get_name(), self.iter_count, self):
                self._run_solve_nonlinear()
            self.iter_count += 1
        note = "The scheme steps through a grid, so slsqp may find a better design."
        if unstepped := [name for name in plant.search.bounds if name not in design]:
            note += f" It leaves as they were: {', '.join(unstepped)}."
        if note not in plant.case.notes:
            plant.case.notes.append(note)
        return not len(good)


def driver(case: Case) -> SchemeDriver:
    slides = {"scheme-2": schemes.scheme_2, "scheme-2-equal-cost": schemes.scheme_2_equal_cost}
    return SchemeDriver(slides.get(case.search.method), case)
