"""A problem's functions at one point, as the methods for one node take them."""

from typing import NamedTuple

import numpy as np


class Functions(NamedTuple):
    """The objective, the inequalities (kept positive) and the equalities; or their Jacobians."""

    objective: np.ndarray
    inequalities: np.ndarray
    equalities: np.ndarray
