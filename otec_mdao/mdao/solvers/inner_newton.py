"""Newton's method inside a part, for one or two unknowns of order one that start from zero."""

from collections.abc import Callable
from typing import Any

import numpy as np

from otec_mdao.core.dual import Array, Dual, plain, slopes_of
from otec_mdao.mdao.model.component import Given, Outputs

Balances = Callable[[list[Array], Given], tuple[list[Array], Outputs]]
"""From the unknowns and all that is known to the residuals and the state."""


def solve_balances(balances: Balances, count: int, known: dict[str, Array]) -> Outputs:
    """The state at which the residuals vanish, or NaN.

    As in `find_root`, the iteration runs on plain values, and one last step gives the derivatives.
    """
    values = Given(**{name: plain(each) for name, each in known.items()})
    unknowns: list[Array] = [np.float64(0)] * count
    for _ in range(60):
        seeded = [Dual(x, {index: 1.0}) for index, x in enumerate(unknowns)]
        residuals = balances(seeded, values)[0]
        jacobian = [[slopes_of(each)[index] for index in range(count)] for each in residuals]
        steps = _divide([plain(each) for each in residuals], jacobian)
        excess = np.maximum.reduce(
            [np.abs(s) / (1 + np.abs(x)) for s, x in zip(steps, unknowns, strict=True)]
        )
        if not (excess > 1e-11).any():
            break
        unknowns = [x - s / np.maximum(excess, 1) for x, s in zip(unknowns, steps, strict=True)]
    unknowns = [np.where(excess > 1e-11, np.nan, x)[()] for x in unknowns]
    given = Given(**known)
    steps = _divide(balances(unknowns, given)[0], jacobian)
    return balances([x - step for x, step in zip(unknowns, steps, strict=True)], given)[1]


def _divide(right: list[Array], matrix: list[list[Any]]) -> list[Array]:
    if len(right) == 1:
        return [right[0] / matrix[0][0]]
    (a, b), (c, d) = matrix
    determinant = a * d - b * c
    return [
        (d * right[0] - b * right[1]) / determinant,
        (a * right[1] - c * right[0]) / determinant,
    ]
