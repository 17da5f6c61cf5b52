"""Parts wired by name, evaluated and balanced directly, node by node.

Nodes are independent, so Newton's Jacobian is one small block for each. One sweep of dual numbers
through the parts gives all the blocks, with no traffic through OpenMDAO's vectors.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from otec_mdao.core.dual import Array, Dual, plain, slopes_of
from otec_mdao.core.validity import watch_ranges
from otec_mdao.mdao.model.balance import Unknown
from otec_mdao.mdao.model.links import Link, Values, downstream, upstream, without
from otec_mdao.mdao.model.nodal import at_nodes

# Convergence is quadratic, so the step from a residual this small lands on rounding error.
_LAST_STEP = 3e-7


class Network:
    """Links in the order of their data, and the unknowns that close their loop."""

    def __init__(self, links: Sequence[Link], unknowns: Mapping[str, Unknown]) -> None:
        self.links, self.unknowns = list(links), dict(unknowns)
        moved = downstream(self.links, self.unknowns)
        self.loop = upstream(moved, (each.residual for each in self.unknowns.values()))
        self._before = without(self.links, moved)
        self._after = moved
        self._loop_inputs = {name for link in self.loop for name in link.inputs.values()}
        self.iterations = 0

    def solve(self, inputs: Mapping[str, Array], max_iterations: int = 30) -> Values:
        """Every variable, from the free inputs (NumPy scalars, or arrays over the nodes).

        Each node starts from the same guess and stops by itself, so none affects another. A node
        that does not converge keeps its residuals, for the caller to see. An unknown that is among
        the inputs starts from there.
        """
        values = dict(inputs)
        start = {name: values.pop(name) for name in self.unknowns if name in values}
        with np.errstate(all="ignore"):
            self._run_watched(self._before, values)
            values.update(self._newton(values, start, _LAST_STEP, max_iterations))
            self._run_watched(self._after, values)
        return values

    def balance(
        self, inputs: Mapping[str, Array], start: Mapping[str, Array], tolerance: float
    ) -> Values:
        """The inputs and the unknowns alone, from a nearby `start`: for a caller that iterates.

        The residuals left are about the square of `tolerance`.
        """
        values = dict(inputs)
        with np.errstate(all="ignore"):
            for link in upstream(self._before, self._loop_inputs):
                link.run(values)
            return dict(inputs) | self._newton(values, start, tolerance, 15)

    @staticmethod
    def _run_watched(links: Iterable[Link], values: Values) -> None:
        for link in links:
            with watch_ranges() as link.part.excursions:
                link.run(values)
                if link.part.slope_checks:
                    link.part.check_slopes(link.given(values))

    def _newton(
        self, values: Values, start: Mapping[str, Array], tolerance: float, max_iterations: int
    ) -> Values:
        if not self.unknowns:
            return {}
        fixed = {name: values[name] for name in self._loop_inputs if name in values}
        nodes = max((np.size(x) for x in (*fixed.values(), *start.values())), default=1)
        kind = np.result_type(float, *{np.asarray(value).dtype for value in fixed.values()})
        # A complex step's imaginary part converges one iteration behind the real part.
        tolerance = 1e-12 if kind.kind == "c" else tolerance
        limits = np.array([[each.step_limit] for each in self.unknowns.values()])
        guesses = [start.get(name, each.guess) for name, each in self.unknowns.items()]
        state = np.array([np.full(nodes, guess, kind) for guess in guesses])
        active = np.arange(nodes)
        for self.iterations in range(1, max_iterations + 1):
            residuals, jacobian = self.linearise(fixed, state[:, active])
            step = solve_blocks(jacobian, residuals)
            excess = np.maximum((np.abs(step.real) / limits).max(axis=0), 1.0)
            state[:, active] -= np.where(np.isfinite(excess), step / excess, 0.0)
            going = (np.abs(residuals.real).max(axis=0) > tolerance) & np.isfinite(excess)
            if not going.any():
                break
            if not going.all():
                active = active[going]
                fixed = {name: at_nodes(x, going) for name, x in fixed.items()}
        return dict(zip(self.unknowns, state if nodes > 1 else state[:, 0], strict=True))

    def linearise(self, fixed: Values, state: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The residuals `[row, node]` and their Jacobian `[row, unknown, node]` at `state`."""
        count, nodes = state.shape
        values = dict(fixed)
        for index, name in enumerate(self.unknowns):
            values[name] = Dual(state[index] if nodes > 1 else state[index, 0], {index: 1.0})
        for link in self.loop:
            link.run(values)
        residuals = np.empty_like(state)
        jacobian = np.zeros((count, count, nodes), state.dtype)
        for row, unknown in enumerate(self.unknowns.values()):
            residuals[row] = plain(values[unknown.residual])
            slopes: Any = slopes_of(values[unknown.residual])
            for column, slope in slopes.items():
                jacobian[row, column] = slope
        return residuals, jacobian


def solve_blocks(matrix: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Solve `matrix[:, :, node] @ x = right[:, node]` at each node; a singular one gives NaN."""
    if len(right) == 2:
        (a, b), (c, d) = matrix
        return np.array([d * right[0] - b * right[1], a * right[1] - c * right[0]]) / (
            a * d - b * c
        )
    if len(right) == 3:
        first, second, third = matrix
        columns = [_cross(second, third), _cross(third, first), _cross(first, second)]
        inverse_times_right = sum(column * x for column, x in zip(columns, right, strict=True))
        return inverse_times_right / (first * columns[0]).sum(axis=0)
    blocks = np.moveaxis(matrix, -1, 0)
    regular = np.abs(np.linalg.det(blocks)) > 0
    solution = np.full(right.T.shape, np.nan, matrix.dtype)
    solution[regular] = np.linalg.solve(blocks[regular], right.T[regular][..., None])[..., 0]
    return solution.T


def _cross(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.array(
        [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
    )
