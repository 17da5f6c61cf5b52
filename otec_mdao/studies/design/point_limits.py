"""Which limits each of a study's points breaks."""

import math
from typing import TYPE_CHECKING

import numpy as np

from otec_mdao.results.points import Points

if TYPE_CHECKING:
    from otec_mdao.case.case import Case


def broken_names(case: "Case", points: Points) -> np.ndarray:
    """For each point that is a plant, the margins and the case's limits that it does not meet."""
    # Imported here, so that a report does not load OpenMDAO.
    from otec_mdao.case.problem import limit_scale
    from otec_mdao.mdao.drivers.slsqp import FEASIBLE

    limits = [(name, (0.0, math.inf)) for name in case.layout.margins]
    names, good = np.full(len(points.status), "", object), points.good
    for name, (low, high) in (*limits, *case.search.limits.items()):
        if name in points.values:
            values = points.values[name]
            slack = 2 * FEASIBLE * limit_scale(points.variables[name], low, high)
            names[good & ~((values >= low - slack) & (values <= high + slack))] += f" {name}"
    return np.char.strip(names.astype(str))


def broken_warning(names: np.ndarray) -> str:
    """How many points break a limit, and which."""
    limits = ", ".join(dict.fromkeys(" ".join(np.unique(names)).split()))
    return f"{(names != '').sum():,} of {names.size:,} points break a limit: {limits}."
