"""`optimize.method: batched`: every node optimised at once."""

from collections.abc import Mapping

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.mdao.drivers.batched_driver import BatchedDriver
from otec_mdao.mdao.model.component import collapse


def driver(case: Case) -> BatchedDriver:
    def search(
        inputs: Mapping[str, np.ndarray], nodes: int
    ) -> tuple[dict[str, np.ndarray], np.ndarray]:
        from otec_mdao.case.many import ManySearches

        varied = case.search.bounds
        values = {name: collapse(x) for name, x in inputs.items() if name not in varied}
        return ManySearches(case, values, nodes).run()

    return BatchedDriver(search)
