"""The maximisation schemes of Benton (1977) as methods."""

from collections.abc import Callable

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.core.errors import InputError
from otec_mdao.mdao.model.warn_once import muted
from otec_mdao.search.formulation import CheckedDriver, Formulation
from otec_mdao.search.historical import schemes
from otec_mdao.search.historical.scheme_plant import SchemePlant
from otec_mdao.search.methods import Pose

Slide = Callable[[schemes.Model, np.ndarray], np.ndarray]


class SchemeDriver(CheckedDriver):
    """Searches every tube at once, then runs the model at each tube's best design, the best last."""

    case_name, status = "Scheme", "plant.status"
    is_local = False

    def __init__(self, slide: Slide | None, case: Case, pose: Pose) -> None:
        super().__init__()
        SchemePlant(case)  # refuses a plant that no scheme can search
        self._case, self._slide, self._pose = case, slide, pose
        costs = {"evaporator.cost", "condenser.cost"}
        if slide is schemes.scheme_2_equal_cost and not costs <= case.layout.outputs.keys():
            raise InputError(
                "scheme-2-equal-cost needs each exchanger's cost: set cost.model to exchangers."
            )

    def search(self, formulation: Formulation) -> bool:
        plant = SchemePlant(self._case, self._pose(formulation))
        points = schemes.scheme_1(plant, plant.count)
        trial = schemes.trial_at(self._slide(plant, points) if self._slide else points)
        outcome, design = plant(trial), plant.design(trial)
        good = np.flatnonzero(outcome.violation == 0)
        nearest = np.nan_to_num(outcome.violation, nan=np.inf).argmin()
        best = good[outcome.objective[good].argmax()] if len(good) else nearest
        formulation.move_to({name: plant.start[name] for name in plant.problem.bounds})
        for tube in (*good, best):
            formulation.move_to({name: values[tube] for name, values in design.items()})
            with muted():
                self.run_case()
        note = "The scheme steps through a grid, so slsqp may find a better design."
        if unstepped := [name for name in plant.problem.bounds if name not in design]:
            note += f" It leaves as they were: {', '.join(unstepped)}."
        self.notes = [note]
        return bool(len(good))


def driver(case: Case, pose: Pose) -> SchemeDriver:
    slides = {"scheme-2": schemes.scheme_2, "scheme-2-equal-cost": schemes.scheme_2_equal_cost}
    return SchemeDriver(slides.get(case.search.method), case, pose)
