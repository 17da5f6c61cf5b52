"""A rating case at all the rows of a table, as a function of the inputs that are fitted."""

from collections.abc import Collection, Mapping

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.core.dual import Array, Dual, plain, slopes_of
from otec_mdao.core.errors import InputError
from otec_mdao.mdao.model.links import Values
from otec_mdao.mdao.solvers.tangents import total_slopes
from otec_mdao.ocean.timeline import time_since_cleaning, timeline_of
from otec_mdao.plants.names import EXCHANGERS, WARM
from otec_mdao.studies.calibration.rows import Readings

FOULING_RATES = {
    f"operation.{side}_fouling_rate": f"{role}.fouling_resistance"
    for side, role in EXCHANGERS.items()
}


class RowModel:
    """The design point follows the fitted inputs, as it will in the fitted case."""

    def __init__(self, case: Case, rows: Readings, fitted: Collection[str]) -> None:
        self.hardware, self._rows = rows.case.model.rated(), rows
        self._design = case.model.network
        rates = {key: case.operation.numbers[key.partition(".")[2]] for key in FOULING_RATES}
        self.start = case.values | rates
        """Every input, as the case has it."""
        self._growing = {key: FOULING_RATES[key] for key in rates if rates[key] or key in fitted}
        for key, name in self._growing.items():
            if rows.times is None:
                raise InputError(f"{key} needs a time in every row of {rows.source}.")
            if name not in self.hardware.inputs:
                raise InputError(f"{key}: this plant has no {name}.")
            interval = case.operation.numbers["cleaning_interval"]
            self._ages = time_since_cleaning(timeline_of(rows.times, False), interval)
        self._at: dict[str, float] | None = None
        self._unknowns: Values = {}
        self.solves = 0

    def _inputs(self, sized: Mapping[str, Array]) -> Values:
        hardware = self.hardware
        inputs: Values = {name: np.float64(each.default) for name, each in hardware.inputs.items()}
        inputs |= {
            name: sized[x] for name, x in hardware.sources.items() if x in sized and name in inputs
        }
        # An array among the inputs makes every row a node, even if all have the same conditions.
        inputs[WARM] = inputs[WARM] + np.zeros(self._rows.count)
        inputs |= self._rows.columns.inputs
        for key, name in self._growing.items():
            inputs[name] = inputs[name] + sized[key] * self._ages
        return inputs

    def solve(self, changes: Mapping[str, float]) -> Values:
        """Every variable at every row. `status` then says which rows are results."""
        if self._at != changes:
            self._at, self._slopes = dict(changes), dict[str, Array]()
            inputs = {name: np.float64(x) for name, x in (self.start | self._at).items()}
            self.sized = self._design.solve(inputs)
            inputs = self._inputs(self.sized) | self._unknowns
            self.status = self.hardware.solve(inputs, self._rows.count)
            self.values, solved = self.status.values, self.status.good
            self._unknowns = {
                name: np.where(solved, self.values[name], each.guess)
                for name, each in self.hardware.network.unknowns.items()
            }
            self.solves += 1
        return self.values

    def slopes(
        self, changes: Mapping[str, float], of: Collection[str], by: Collection[str]
    ) -> dict[str, np.ndarray]:
        """For each result, its derivatives as `[row, input]`."""
        self.solve(changes)
        if not self._slopes:
            seeded = {name: Dual(self.sized[name], {name: 1.0}) for name in by}
            handed = [
                x for name, x in self.hardware.sources.items() if name in self.hardware.inputs
            ]
            sized = total_slopes(self._design, self.sized, seeded, [*handed, *self._growing])
            inputs = {name: x for name, x in self._inputs(sized).items() if x is not plain(x)}
            found = total_slopes(self.hardware.network, self.values, inputs, of)
            for name in of:
                columns = (slopes_of(found[name]).get(each, 0.0) for each in by)
                rows = [np.broadcast_to(each, self._rows.count) for each in columns]
                self._slopes[name] = np.stack(rows, axis=1)
        return self._slopes
