"""For a driver that has finished: a better design in another flow regime, or with other counts."""

from collections.abc import Mapping

import numpy as np

from otec_mdao.case.alternatives import best_design, has_alternatives
from otec_mdao.case.case import Case
from otec_mdao.case.many import ManySearches
from otec_mdao.case.methods.posed import pose
from otec_mdao.mdao.drivers.formulation import Formulation


def better_design(case: Case, formulation: Formulation, found: bool) -> Mapping[str, float] | None:
    """The best of the alternatives, if it is better than the model's present design."""
    if not formulation.stands_alone:
        return None
    posed = pose(case, formulation)
    if posed.left_out or not has_alternatives(posed.case):
        return None
    state = formulation.assembly.state()
    present = {name: np.array([state[name]]) for name in posed.case.search.bounds}
    searches = ManySearches(posed.case, posed.held, 1)
    design = {n: x.item() for n, x in best_design(searches, present, np.array([found]))[0].items()}
    return design if any(state[name] != value for name, value in design.items()) else None
