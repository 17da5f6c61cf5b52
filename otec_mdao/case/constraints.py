"""A case's limits as the constraints of a batched search."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from otec_mdao.case.problem import limit_scale
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.drivers.batched import Constraint


def constraints_of(
    limits: Mapping[str, tuple[Any, Any]], variables: Mapping[str, Variable]
) -> list[Constraint]:
    """Each closed end of the limits, scaled. The ends may be arrays over nodes."""
    return [
        Constraint(name, end, sign * limit_scale(variables[name], *ends))
        for name, ends in limits.items()
        for end, sign in zip(ends, (1, -1), strict=True)
        if np.isfinite(end).any()
    ]
