"""Optimise every node of a network at once, each with its own steps and stopping test.

Each node takes quasi-Newton steps on an augmented Lagrangian, inside its own trust region. One
balance and one reverse solve in each iteration serve all the nodes that are still moving.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import partial
from typing import Any, Self

import numpy as np

from otec_mdao.core.dual import Array, Dual, plain, slopes_of
from otec_mdao.mdao.model.component import FEASIBLE
from otec_mdao.mdao.model.network import Network
from otec_mdao.mdao.model.nodal import at_nodes
from otec_mdao.mdao.solvers.adjoint import Linearisation
from otec_mdao.plants.limits import Constraint
from otec_mdao.search.quadratic import PENALTY, quadratic_step

_NEAR = 0.05
_PATIENCE = 10
_LARGEST_MULTIPLIER = 300.0
_FLATTEST = 0.01


@dataclass(frozen=True)
class Merit:
    """What to minimise: a function, of order one, of the named variables. It must take duals."""

    names: Sequence[str]
    function: Callable[..., Array]


@dataclass
class _Nodal:
    """Arrays whose first axis is the node."""

    def take(self, nodes: Any) -> Self:
        return type(self)(*(getattr(self, each.name)[nodes] for each in fields(self)))

    def put(self, nodes: Any, other: Self) -> None:
        for each in fields(self):
            getattr(self, each.name)[nodes] = getattr(other, each.name)


@dataclass
class Iterate(_Nodal):
    """Where each node's search stands, in scaled variables. One node's can start another's."""

    position: np.ndarray
    unknowns: np.ndarray
    hessian: np.ndarray
    multipliers: np.ndarray


@dataclass
class _Sample(_Nodal):
    merit: np.ndarray
    gradient: np.ndarray
    slack: np.ndarray
    normals: np.ndarray
    unknowns: np.ndarray
    outputs: np.ndarray

    def lagrangian_gradient(self, multipliers: np.ndarray) -> np.ndarray:
        if not multipliers.any():
            return self.gradient
        return self.gradient - np.einsum("nc,nck->nk", multipliers, self.normals)


class BatchedSearch:
    """`values` holds every free input, and `bounds` those that vary: scalars, or arrays over nodes."""

    def __init__(
        self,
        network: Network,
        values: Mapping[str, Array],
        bounds: Mapping[str, tuple[Array, Array]],
        merit: Merit,
        constraints: Sequence[Constraint],
        nodes: int,
        outputs: Sequence[str] = (),
    ) -> None:
        self._output_names = list(outputs)
        self.network, self.merit, self.constraints, self.nodes = network, merit, constraints, nodes
        self.values = {name: np.asarray(value, float)[()] for name, value in values.items()}
        self.names = list(bounds)
        self._low, self._high = (
            self._table([ends[side] for ends in bounds.values()]) for side in (0, 1)
        )
        # Sizes that span a wide range behave best as logarithms.
        self._logarithmic = ((self._low > 0) & (self._high > 2 * self._low)).all(axis=0)
        self._unit = np.where(self._high > self._low, (self._high - self._low) / 3, 1.0)
        self._top = self._scaled(self._high)
        self.evaluations, self._balanced = 0, 3e-5
        """Node evaluations so far."""
        self.on_iteration: Callable[[dict[str, np.ndarray]], None] | None = None
        """Hears of every node's design before each step."""

    def _table(self, columns: Sequence[Array], count: int | None = None) -> np.ndarray:
        table = np.empty((len(columns), self.nodes if count is None else count))
        for row, column in zip(table, columns, strict=True):
            row[:] = column
        return table.T

    def _scaled(self, design: np.ndarray) -> np.ndarray:
        with np.errstate(all="ignore"):
            return np.where(
                self._logarithmic, np.log(design / self._low), (design - self._low) / self._unit
            )

    def _unscaled(self, position: np.ndarray, nodes: Any) -> np.ndarray:
        low = self._low[nodes]
        design = np.where(
            self._logarithmic, low * np.exp(position), low + position * self._unit[nodes]
        )
        return np.asfortranarray(design)

    def design(self, iterate: Iterate) -> dict[str, np.ndarray]:
        """The design variables of an iterate."""
        design = np.clip(self._unscaled(iterate.position, slice(None)), self._low, self._high)
        return dict(zip(self.names, design.T, strict=True))

    def position_of(self, design: Mapping[str, Array]) -> np.ndarray:
        """A design in scaled variables, cut to the bounds."""
        table = self._table([design[name] for name in self.names])
        return self._scaled(np.clip(table, self._low, self._high))

    def stretch(self, position: np.ndarray) -> np.ndarray:
        """The slope of each design variable by its scaled one."""
        return np.where(self._logarithmic, self._unscaled(position, slice(None)), self._unit)

    def outputs(self) -> dict[str, np.ndarray]:
        """The named outputs where the last run ended."""
        return dict(zip(self._output_names, self._outputs.T, strict=True))

    def cold_start(self, measure: bool = True) -> Iterate:
        """Start from the design in `values`; to `measure` is to take the curvature of a few nodes.

        A variable that costs little, as a duct's velocity does, has a hundredth of the others'
        curvature. Each such would take the quasi-Newton steps several iterations to learn.
        """
        start = Iterate(
            self.position_of(self.values),
            self._table([each.guess for each in self.network.unknowns.values()]).copy(),
            np.tile(np.eye(len(self.names)), (self.nodes, 1, 1)),
            np.zeros((self.nodes, len(self.constraints))),
        )
        few = np.unique(np.linspace(0, self.nodes - 1, min(self.nodes, 3)).astype(int))
        if measure and self.names and len(measured := self._curvature(start.take(few), few)[1]):
            diagonal = np.median(np.abs(np.diagonal(measured, axis1=1, axis2=2)), axis=0)
            start.hessian *= np.clip(diagonal, _FLATTEST, 1.0)
        return start

    def run(
        self,
        start: Iterate | None = None,
        max_iterations: Any = 200,
        least_gain: float = 1e-10,
        violation: float = FEASIBLE / 5,
    ) -> tuple[Iterate, np.ndarray]:
        """Each node's best iterate, and whether it is a converged optimum that meets the constraints.

        A node stops when its next step would gain less than `least_gain`, and no constraint is
        broken by more than `violation`.
        """
        # Newton leaves the square of this, and that must not hide the gain.
        self._balanced = max(np.sqrt(least_gain), 3e-5)
        best = (start or self.cold_start()).take(np.arange(self.nodes))
        best.position = np.clip(best.position, 0, self._top)
        converged = np.zeros(self.nodes, bool)
        sample = self._sample(
            best.position, best.unknowns, np.arange(self.nodes), best.multipliers.any(axis=0)
        )
        self.slack, self._outputs = sample.slack.copy(), sample.outputs.copy()
        most = np.broadcast_to(max_iterations, self.nodes)
        nodes = np.flatnonzero(np.isfinite(sample.merit))
        if not self.names:
            best.unknowns = sample.unknowns
            return best, np.isfinite(sample.merit) & (sample.slack > -FEASIBLE).all(axis=1)
        now, radius = best.take(nodes), np.full(len(nodes), 0.5)
        sample = sample if len(nodes) == self.nodes else sample.take(nodes)
        worst = np.full(self.nodes, np.inf)
        has_met = np.zeros(self.nodes, bool)
        for iteration in range(most.max(initial=0) + 1):
            step, multipliers, gain = self._propose(now, sample, radius, nodes)
            length = np.abs(step).max(axis=1)
            feasible = (sample.slack > -violation).all(axis=1)
            settled = (np.abs(gain) < least_gain) & (length < 0.99 * radius)
            stuck = radius < 1e-7
            has_met[nodes] |= feasible
            hopeless = np.zeros(len(nodes), bool)
            if iteration % _PATIENCE == 0:
                # Constraints that stay broken by as much, step after step, cannot be met.
                broken = np.linalg.norm(np.minimum(sample.slack, 0), axis=1)
                hopeless = (broken > 1e-3) & (broken > 0.97 * worst[nodes]) & ~has_met[nodes]
                worst[nodes] = np.where(broken > 1e-3, broken, np.inf)
            done = (settled & feasible) | stuck | hopeless | (iteration == most[nodes])
            if done.any():
                now.unknowns = sample.unknowns
                best.put(nodes[done], now.take(done))
                self.slack[nodes[done]] = sample.slack[done]
                self._outputs[nodes[done]] = sample.outputs[done]
                converged[nodes[done]] = (feasible & (settled | stuck))[done]
                going = ~done
                now, sample = now.take(going), sample.take(going)
                nodes, radius, step, multipliers, gain, length = (
                    each[going] for each in (nodes, radius, step, multipliers, gain, length)
                )
            if not len(nodes):
                break
            if self.on_iteration:
                best.position[nodes] = now.position
                self.on_iteration(self.design(best))
            radius = self._try(now, sample, nodes, step, multipliers, gain, radius, length)
        return best, converged

    def _propose(
        self, now: Iterate, sample: _Sample, radius: np.ndarray, nodes: np.ndarray
    ) -> tuple[np.ndarray, ...]:
        """The step, the multipliers that go with it, and the fall that it promises in the Lagrangian."""
        near = (sample.slack < _NEAR).any(axis=0) | now.multipliers.any(axis=0)
        low = np.maximum(-now.position, -radius[:, None])
        high = np.minimum(self._top[nodes] - now.position, radius[:, None])
        slack, normals, multipliers = (
            sample.slack[:, near],
            sample.normals[:, near],
            now.multipliers.copy(),
        )
        step, found = quadratic_step(
            now.hessian, sample.gradient, slack, normals, multipliers[:, near], low, high
        )
        reached = slack + np.einsum("nck,nk->nc", normals, step)
        # A Lagrange multiplier is trusted only once its constraint is within the step's reach.
        multipliers[:, near] = np.where(
            reached > -0.005, np.minimum(found, _LARGEST_MULTIPLIER), multipliers[:, near]
        )
        curve = np.einsum("nkj,nj->nk", now.hessian, step)
        gain = -((sample.gradient + curve / 2) * step).sum(axis=1)
        return (
            step,
            multipliers,
            gain + _penalty(slack, multipliers[:, near]) - _penalty(reached, multipliers[:, near]),
        )

    def _try(
        self,
        now: Iterate,
        sample: _Sample,
        nodes: np.ndarray,
        step: np.ndarray,
        multipliers: np.ndarray,
        gain: np.ndarray,
        radius: np.ndarray,
        length: np.ndarray,
    ) -> np.ndarray:
        """Take the step where it helps, learn curvature from it, and give the new radius."""
        watched = (sample.slack < _NEAR).any(axis=0) | multipliers.any(axis=0)
        trial = self._sample(now.position + step, sample.unknowns, nodes, watched)
        with np.errstate(all="ignore"):
            fall = (
                sample.merit
                - trial.merit
                + _penalty(sample.slack, multipliers)
                - _penalty(trial.slack, multipliers)
            )
            quality = fall / gain
            change = trial.lagrangian_gradient(multipliers) - sample.lagrangian_gradient(
                multipliers
            )
        # Close to the optimum the fall is lost in the balances' own error.
        tiny = (np.abs(gain) < 1e-7) & (fall > -1e-8)
        accepted = (fall > 0) | tiny
        learnt = np.isfinite(trial.merit) & (fall > -1.0) & (length > 1e-9)
        _update_hessian(now.hessian, step, np.where(learnt[:, None], change, 0.0), learnt)
        now.position[accepted] += step[accepted]
        now.multipliers = multipliers
        trial.put(~accepted, sample.take(~accepted))
        vars(sample).update(vars(trial))
        grown = np.where(quality > 0.5, np.clip(2.5 * length, radius, 1.0), radius)
        # A tiny step that did not help may sit on a kink, which only a shrinking radius ends.
        kept = np.where(tiny & (fall < 0), radius / 4, grown)
        return np.where(accepted, kept, length / 3)

    def _sample(
        self, position: np.ndarray, unknowns: np.ndarray, nodes: np.ndarray, watched: Any
    ) -> _Sample:
        """The merit, the constraints and their gradients; the merit is infinite where any is unknown."""
        count, design = len(nodes), self._unscaled(position, nodes)
        self.evaluations += count

        pick = partial(at_nodes, nodes=nodes)
        inputs = {name: pick(value) for name, value in self.values.items()} | dict(
            zip(self.names, design.T, strict=True)
        )
        state = self.network.balance(
            inputs, dict(zip(self.network.unknowns, unknowns.T, strict=True)), self._balanced
        )
        model = Linearisation(
            self.network,
            state,
            [*self.merit.names, *(each.name for each in self.constraints), *self._output_names],
            self.names,
        )
        values = model.values
        with np.errstate(all="ignore"):
            merit = self.merit.function(
                *(Dual(values[name], {name: 1.0}) for name in self.merit.names)
            )
            slack = self._table(
                [(values[c.name] - pick(c.limit)) / pick(c.scale) for c in self.constraints], count
            )
            rows = np.flatnonzero(watched | (slack < _NEAR).any(axis=0)).tolist()
            seeds: dict[Any, Any] = {
                row: {self.constraints[row].name: 1 / pick(self.constraints[row].scale)}
                for row in rows
            }
            seeds["merit"] = slopes_of(merit)
            slopes = model.gradients(seeds)
            stretch = np.where(self._logarithmic, design, self._unit[nodes])
            tables = {
                row: self._table([found.get(name, 0.0) for name in self.names], count) * stretch
                for row, found in slopes.items()
            }
            normals = np.zeros((count, len(self.constraints), len(self.names)))
            for row in rows:
                normals[:, row] = tables[row]
            residuals = self._table([values[name] for name in model.residuals], count)
            total = (
                plain(merit)
                + slack.sum(axis=1)
                + sum(table.sum(axis=1) for table in tables.values())
            )
        usable = np.isfinite(total) & (np.abs(residuals) < self._balanced / 30).all(axis=1)
        solved = self._table([state[name] for name in self.network.unknowns], count)
        outputs = self._table([values[name] for name in self._output_names], count)
        merit = np.where(usable, plain(merit), np.inf)
        return _Sample(merit, tables["merit"], slack, normals, solved, outputs)

    def measure_curvature(self, at: Iterate) -> None:
        """Replace the iterate's estimated Hessians by differences of exact gradients."""
        usable, measured = self._curvature(at, np.arange(self.nodes))
        values, vectors = np.linalg.eigh((measured + measured.transpose(0, 2, 1)) / 2)
        at.hessian[usable] = (
            vectors * np.maximum(np.abs(values), 1e-3)[:, None] @ vectors.transpose(0, 2, 1)
        )

    def _curvature(self, at: Iterate, nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """At which of these nodes the Hessian can be measured, and what it is there."""
        size, count, step = len(self.names), len(nodes), 1e-3
        rows = np.repeat(np.arange(count), size + 1)
        inward = np.where(at.position > self._top[nodes] / 2, -step, step)
        moves = np.concatenate([np.zeros((count, 1, size)), inward[:, None] * np.eye(size)], axis=1)
        sample = self._sample(
            at.position[rows] + moves.reshape(len(rows), size),
            at.unknowns[rows],
            nodes[rows],
            at.multipliers.any(axis=0),
        )
        gradients = sample.lagrangian_gradient(at.multipliers[rows]).reshape(count, size + 1, size)
        usable = np.isfinite(sample.merit).reshape(count, -1).all(axis=1)
        return usable, (gradients[usable, 1:] - gradients[usable, :1]) / inward[usable, :, None]


def _penalty(slack: np.ndarray, multipliers: np.ndarray) -> np.ndarray:
    return (np.maximum(multipliers - PENALTY * slack, 0) ** 2).sum(axis=1) / (2 * PENALTY)


def _update_hessian(
    hessian: np.ndarray, step: np.ndarray, change: np.ndarray, chosen: np.ndarray
) -> None:
    """The BFGS update with Powell's damping, which keeps each matrix positive definite."""
    product = np.einsum("nkj,nj->nk", hessian, step)
    expected, seen = (product * step).sum(axis=1), (change * step).sum(axis=1)
    with np.errstate(all="ignore"):
        weight = np.where(seen < 0.2 * expected, 0.8 * expected / (expected - seen), 1.0)[:, None]
        change = weight * change + (1 - weight) * product
        gained = change / np.sqrt((change * step).sum(axis=1))[:, None]
        lost = product / np.sqrt(expected)[:, None]
    chosen = (chosen & np.isfinite(gained.sum(axis=1) + lost.sum(axis=1)))[:, None]
    gained, lost = np.where(chosen, gained, 0.0), np.where(chosen, lost, 0.0)
    hessian += gained[:, :, None] * gained[:, None] - lost[:, :, None] * lost[:, None]
    # Rounding must never make a matrix singular, since one such would stop every node's solve.
    diagonal = np.arange(step.shape[1])
    hessian[:, diagonal, diagonal] *= 1 + 1e-10
