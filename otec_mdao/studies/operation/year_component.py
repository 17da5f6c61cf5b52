"""The component that runs a sized plant through a series, with exact derivatives."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import openmdao.api as om

from otec_mdao.case.case import Case
from otec_mdao.components.machines.generator import Generator
from otec_mdao.core.dual import Dual, Slopes, slopes_of
from otec_mdao.mdao.model.network import Values
from otec_mdao.mdao.model.nodal import at_nodes
from otec_mdao.mdao.solvers.adjoint import Linearisation
from otec_mdao.plants.names import COLD, GROSS, NET, RATED, WARM
from otec_mdao.studies.operation.annual import annual_values, annual_variables, cost_links, products
from otec_mdao.studies.operation.rating import Hardware

MISMATCH = "operation.power_mismatch"


class Year(om.ExplicitComponent):
    """From the variables of a sized plant: its annual figures, and each limit's slack at its worst step.

    A step is the design point plus its `offsets`. Dotted names are spelt with colons here.
    """

    def __init__(self, case: Case, hardware: Hardware) -> None:
        super().__init__()
        self._case, self._hardware = case, hardware
        self.annual = annual_variables(case)
        self.slacks = {
            f"worst_step.{each.name}_{'above' if each.scale > 0 else 'below'}": each
            for each in hardware.constraints()
        }
        costed = [name for link in cost_links(case) for name in link.inputs.values()]
        powers = [link.outputs["power"] for link in hardware.generators]
        needed = [*hardware.sources.values(), *costed, *powers, WARM, COLD, NET, GROSS]
        # Only a design that is sized by its net power has a mean power to hold.
        self.holds_power = RATED in case.layout.inputs
        needed += [RATED] * self.holds_power
        self.input_names = [name for name in dict.fromkeys(needed) if name not in self.annual]
        self.output_names = [*self.annual, MISMATCH, *self.slacks]
        self.moving = set(self.input_names)
        """The inputs whose derivatives are wanted. Leaving out the others saves time."""
        self._totals: tuple[set[str], np.ndarray] | None = None

    def use(self, offsets: Mapping[str, np.ndarray], weights: np.ndarray, smoothing: float) -> None:
        """Set the steps, their shares of the time, and the rounding of the generator's limit."""
        self._offsets, self._weights, self._smoothing = offsets, weights, smoothing

    def setup(self) -> None:
        variables, values = self._case.layout.variables, self._case.values
        for name in self.input_names:
            each = variables[name]
            self.add_input(_local(name), values.get(name, 1.0), units=each.units, desc=each.desc)
        for name, each in self.annual.items():
            self.add_output(_local(name), units=each.units, desc=each.desc)
        self.add_output(_local(MISMATCH), units="unitless", desc="Mean over rated power, less one")
        for name in self.slacks:
            self.add_output(_local(name), units="unitless", desc="Scaled slack before the limit")

    def compute(self, inputs: Any, outputs: Any) -> None:
        hardware, self._totals = self._hardware, None
        self._sized = sized = {name: inputs[_local(name)][0] for name in self.input_names}
        conditions = {name: sized[name] + offset for name, offset in self._offsets.items()}
        self._steps = steps = hardware.run(sized, conditions, self._smoothing)
        # A step that a trial design cannot solve counts as idle, so the search gains nothing by it.
        self._means = {
            name: np.where(steps.running, steps.values[name], 0.0) @ self._weights
            for name in products(self._case)
        }
        results = self._figures(sized, self._means)
        self._worst = {}
        for name, each in self.slacks.items():
            slack = (steps.values[each.name] - each.limit) / each.scale
            # Limits are on a running plant, but one on net power is not met by standing idle.
            slack = np.where(steps.solved if each.name == NET else steps.running, slack, np.inf)
            self._worst[name] = int(slack.argmin())
            results[name] = slack.min() if steps.running.any() else 0.0
        for name in self.output_names:
            outputs[_local(name)] = results[name]

    def peak_ratios(self) -> dict[str, float]:
        """For each generator's `rating_ratio`, the least that sheds nothing in the last run."""
        peaks, values = {}, self._steps.values
        for link in self._case.layout.links:
            if isinstance(link.part, Generator) and "rating_ratio" in link.inputs:
                rated = next(each for each in self._hardware.generators if each.name == link.name)
                offered = values[rated.outputs["power"]] + values[rated.outputs["curtailed_power"]]
                peak = np.max(offered, where=self._steps.running, initial=0.0)
                peaks[link.inputs["rating_ratio"]] = peak / self._sized[link.outputs["power"]]
        return peaks

    def _figures(self, sized: Values, means: Values) -> Values:
        mismatch = means[NET] / sized[RATED] - 1 if self.holds_power else 0.0
        return annual_values(self._case, sized, means) | {MISMATCH: mismatch}

    def compute_jacvec_product(self, inputs: Any, d_inputs: Any, d_outputs: Any, mode: str) -> None:
        # As declared partials, these would be ten thousand matrices of one element each.
        if self._totals is None or self._totals[0] != self.moving:
            self._totals = set(self.moving), self._derivatives()
        columns = [i for i, name in enumerate(self.input_names) if _local(name) in d_inputs]
        rows = [i for i, name in enumerate(self.output_names) if _local(name) in d_outputs]
        ins = [d_inputs[_local(self.input_names[each])] for each in columns]
        outs = [d_outputs[_local(self.output_names[each])] for each in rows]
        block = self._totals[1][np.ix_(rows, columns)]
        seeds, sums, block = (ins, outs, block) if mode == "fwd" else (outs, ins, block.T)
        for total, value in zip(sums, block @ np.ravel(seeds), strict=True):
            total += value

    def _derivatives(self) -> np.ndarray:
        running = np.flatnonzero(self._steps.running)
        weights = {name: {name: self._weights[running]} for name in self._means}
        slopes = self._slopes(running, weights)
        means = {name: Dual(value, slopes[name]) for name, value in self._means.items()}
        sized = {n: Dual(x, {n: 1.0}) if n in self.moving else x for n, x in self._sized.items()}
        rows = {name: slopes_of(value) for name, value in self._figures(sized, means).items()}
        worst = np.array(sorted(set(self._worst.values())), int)
        rows |= self._slopes(
            worst,
            {
                name: {each.name: (worst == self._worst[name]) / each.scale}
                for name, each in self.slacks.items()
            },
        )
        return np.array(
            [[rows[name].get(each, 0.0) for each in self.input_names] for name in self.output_names]
        )

    def _slopes(self, steps: np.ndarray, seeds: dict[Any, Any]) -> dict[Any, Slopes]:
        """The derivatives of weighted sums over some steps, by the sized plant's variables."""
        hardware, values = self._hardware, self._steps.values
        if not len(steps):
            return {row: {} for row in seeds}
        state = {
            name: at_nodes(values[name], steps)
            for name in (*hardware.inputs, *hardware.network.unknowns)
        }
        sources = {
            name: source for name, source in hardware.sources.items() if source in self.moving
        }
        wanted = {name for weights in seeds.values() for name in weights}
        found = Linearisation(hardware.network, state, wanted, sources).gradients(seeds)
        rows: dict[Any, Slopes] = {row: {} for row in seeds}
        for row, slopes in found.items():
            for name, slope in slopes.items():
                rows[row][sources[name]] = rows[row].get(sources[name], 0.0) + np.sum(slope)
        return rows


def _local(name: str) -> str:
    return name.replace(".", ":")
