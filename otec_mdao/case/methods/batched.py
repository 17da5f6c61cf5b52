"""`optimize.method: batched`: every node optimised at once."""

from collections.abc import Callable

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.methods.posed import pose
from otec_mdao.mdao.drivers.batched_driver import BatchedDriver, Design
from otec_mdao.mdao.drivers.formulation import Formulation


def driver(case: Case) -> BatchedDriver:
    def search(
        formulation: Formulation, listener: Callable[[Design], None] | None
    ) -> tuple[Design, np.ndarray]:
        from otec_mdao.case.alternatives import best_design
        from otec_mdao.case.many import ManySearches

        posed, nodes = pose(case, formulation).whole(), formulation.assembly.options["num_nodes"]
        searches = ManySearches(posed.case, posed.held, nodes, posed.case.search.limits)
        searches.search.on_iteration = listener
        return best_design(searches, *searches.run())

    return BatchedDriver(search, "plant.status")
