"""`optimize.method: batched`: every node optimised at once."""

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.methods.posed import pose
from otec_mdao.mdao.drivers.batched_driver import BatchedDriver
from otec_mdao.mdao.drivers.formulation import Formulation


def driver(case: Case) -> BatchedDriver:
    def search(formulation: Formulation) -> tuple[dict[str, np.ndarray], np.ndarray]:
        from otec_mdao.case.many import ManySearches

        posed, nodes = pose(case, formulation).whole(), formulation.assembly.options["num_nodes"]
        return ManySearches(posed.case, posed.held, nodes, posed.case.search.limits).run()

    return BatchedDriver(search, "plant.status")
