"""The optimisation problem that a driver's model declares, which every one of our drivers must meet."""

from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import openmdao.api as om
from openmdao.utils.units import convert_units

from otec_mdao.core.errors import NoPlantError
from otec_mdao.mdao import compat
from otec_mdao.mdao.model.assembly import Assembly
from otec_mdao.mdao.model.component import FEASIBLE
from otec_mdao.mdao.model.warn_once import muted
from otec_mdao.mdao.solvers.adjoint import Linearisation
from otec_mdao.search.alternatives import GAIN
from otec_mdao.search.functions import Functions
from otec_mdao.search.optima import Optima

_INFINITE = 1e20


@dataclass(frozen=True)
class Declared:
    """A design variable, an objective or a constraint. The driver sees `(value + adder) * scaler`."""

    name: str
    source: str
    units: str | None
    low: np.ndarray
    high: np.ndarray
    """The same as `low` for an equality."""
    adder: np.ndarray
    scaler: np.ndarray
    variable: str | None
    """The assembly's own name for it, if it is the whole of one of the assembly's variables."""


@dataclass(frozen=True)
class Settled:
    """What the batched search has found before a driver starts."""

    optima: Optima
    start: Mapping[str, Any]
    """The inputs that no driver can find, such as counts, and the starts that go with them."""
    held: Collection[str]
    """The design variables that stay at that start."""
    objective: tuple[str, bool] | None = None
    """Its name, and whether it is maximised, if the driver has the very same problem."""


class CheckedDriver(compat.Driver):
    """Reports success only where every constraint holds, and the variable `status` is zero."""

    status: str | None = None
    is_local = True
    """It finds the optimum that lies downhill of its start."""
    settle: "Callable[[Formulation], Settled | None] | None" = None
    settled: Settled | None = None
    details: dict[str, Any] = {}  # noqa: RUF012 (a search replaces it)
    notes: list[str] = []  # noqa: RUF012
    """With `details`, what the method has to add to the result."""

    def search(self, formulation: "Formulation") -> bool:
        """Leave the model run at the answer; true if the method takes that for an optimum."""
        raise NotImplementedError

    def run(self) -> bool:
        """Search; true on failure, as OpenMDAO has it."""
        self.begin_search()
        self.fail = True
        self.formulation = Formulation(self)
        with muted():
            self.settled = self.settle(self.formulation) if self.settle else None
        if self.settled:
            self.formulation.move_to(self.settled.start)
            self.formulation.hold(self.settled.held)
        found = self._search_and_check()
        if self.settled and self.is_local and not (found and self._is_as_good(self.settled)):
            found = self._search_from(self.settled)
        self.fail = not found
        return self.fail

    def _search_and_check(self) -> bool:
        return self.search(self.formulation) and self.formulation.is_feasible()

    def _is_as_good(self, settled: Settled) -> bool:
        if settled.objective is None:
            return True
        (name, maximise), best = settled.objective, settled.optima.loss.item()
        loss = self.problem.get_val(name).item() * (-1 if maximise else 1)
        return bool(loss <= best + GAIN * abs(loss))

    def _search_from(self, settled: Settled) -> bool:
        """Search again from the batched search's end, so that the method's findings are of that.

        If the method fails there too, the model stays at that optimum, or at that nearest miss.
        """
        formulation, is_optimum = self.formulation, bool(settled.optima.converged.all())
        inputs = settled.optima.inputs
        design = {
            x.variable: inputs[x.variable] for x in formulation.variables if x.variable in inputs
        }
        formulation.move_to(design)
        with suppress(NoPlantError):
            if is_optimum and self._search_and_check() and self._is_as_good(settled):
                return True
        formulation.move_to(design)
        with suppress(om.AnalysisError):
            self.run_case()
        self.details = {}
        self.notes = ["This optimum is the batched search's: the method itself did not reach it."]
        return is_optimum and settled.objective is not None and formulation.is_feasible()

    def fault(self) -> str | None:
        if self.status is None or not self.problem.get_val(self.status).any():
            return None
        assembly = self.formulation.assembly
        reasons = assembly.reasons() if assembly and assembly.status_output.judged else []
        return next((each for each in reasons if each != "ok"), f"{self.status} is not zero")


class Formulation:
    """The declarations, and the model as a function of the vector of scaled design variables."""

    def __init__(self, driver: CheckedDriver) -> None:
        self._driver, model = driver, driver.problem.model
        found = list(model.system_iter(include_self=True, typ=Assembly))
        self.assembly: Any = found[0] if len(found) == 1 else None
        self._feeds = self.assembly.feeds(compat.GroupAccess(model)) if self.assembly else {}
        self.variables, self.objectives, self.constraints = (
            [self._declared(*each) for each in driver.declarations(kind).items()]
            for kind in ("design_var", "objective", "constraint")
        )
        self.lower, self.upper = self._scaled_ends("design_var")
        self._low, self._high = self._scaled_ends("constraint")

    def _declared(self, name: str, meta: Mapping[str, Any]) -> Declared:
        def spread(key: str, absent: float) -> np.ndarray:
            value = absent if meta.get(key) is None else np.ravel(meta[key])
            return np.broadcast_to(np.where(np.abs(value) < _INFINITE, value, absent), meta["size"])

        keys = ("lower", "upper") if meta.get("equals") is None else ("equals", "equals")
        names = self._feeds.get(meta["source"], ())
        whole = len(names) == 1 and meta["indices"] is None
        return Declared(
            name,
            meta["source"],
            meta["units"] or self._driver.source_units(meta["source"]),
            spread(keys[0], -np.inf),
            spread(keys[1], np.inf),
            spread("total_adder", 0.0),
            spread("total_scaler", 1.0),
            names[0] if whole and meta["size"] == self.assembly.options["num_nodes"] else None,
        )

    def _scaled_ends(self, kind: str) -> tuple[np.ndarray, np.ndarray]:
        bounds = self._driver.scaled_bounds(kind)
        lows: list[np.ndarray] = []
        highs: list[np.ndarray] = []
        for name, meta in self._driver.declarations(kind).items():
            each = bounds[name]
            ends = (each.lower, each.upper) if meta.get("equals") is None else (each.equals,) * 2
            for found, end, open_end in zip((lows, highs), ends, (-np.inf, np.inf), strict=True):
                end = np.broadcast_to(open_end if end is None else end, meta["size"])
                found.append(np.where(np.abs(end) < _INFINITE, end, open_end))
        return join(lows), join(highs)

    def require_one_objective(self) -> None:
        """Refuse a problem that a method for one scalar objective cannot take."""
        if sum(len(each.scaler) for each in self.objectives) != 1 or not self.variables:
            raise RuntimeError(
                f"{self._driver.msginfo} needs one objective, and at least one design variable."
            )

    def violations(self) -> dict[str, np.ndarray]:
        """For each constraint, whether each of its elements is broken as the model stands."""
        values, found = self._driver.get_constraint_values(driver_scaling=False), {}
        for each in self.constraints:
            value = values[each.name]
            # With no scale declared, the limit's own size is the scale.
            size = np.abs(np.clip(value, each.low, each.high))
            scale = np.where(each.scaler == 1, np.maximum(size, 1), 1 / np.abs(each.scaler))
            found[each.name] = ~(
                np.maximum(each.low - value, value - each.high) <= FEASIBLE * scale
            )
        return found

    def is_feasible(self) -> bool:
        """Whether the model, as it stands, is a result that meets every constraint."""
        return not self._driver.fault() and not any(map(np.any, self.violations().values()))

    def position(self) -> np.ndarray:
        """The scaled design variables as they stand."""
        return join(self._driver.get_design_var_values().values())

    def move_to(self, design: Mapping[str, Any]) -> None:
        """Set inputs of the assembly, by its own names and in its units."""
        sources = {name: source for source, names in self._feeds.items() for name in names}
        for name, value in design.items():
            units = self.assembly.layout.inputs[name].units
            self._driver.problem.set_val(sources[name], value, units=units)

    def hold(self, names: Collection[str]) -> None:
        """Keep these design variables of one node where they stand."""
        position, first = self.position(), 0
        for index, each in enumerate(self.variables):
            if each.variable in names:
                value = position[first] / each.scaler - each.adder
                self.variables[index] = replace(each, low=value, high=value)
                self.lower[first] = self.upper[first] = position[first]
            first += len(each.scaler)

    def run_at(self, x: np.ndarray) -> bool:
        """Run and record the model; false if it raised an `AnalysisError`."""
        self._driver.set_scaled_design(x)
        try:
            self._driver.run_case()
        except om.AnalysisError:
            return False
        return True

    def values(self) -> Functions:
        """The scaled objective and the constraints' slacks, as the model stands."""
        objective = join(self._driver.get_objective_values().values())[0]
        constraints = join(self._driver.get_constraint_values().values())
        return self._sort(objective, constraints - self._low, self._high - constraints)

    def slopes(self) -> Functions:
        """The Jacobians of `values`; NaN where the model's own is singular."""
        if self.has_adjoint:
            self._driver.result.deriv_evals += 1
            responses = [*self.objectives, *self.constraints]
            totals = self._adjoint(self.assembly.state(), responses, 1)[:, 0]
        else:
            try:
                totals = self._driver.scaled_totals()
            except (om.AnalysisError, RuntimeError, ValueError) as error:
                if isinstance(error, compat.MissingNameError):
                    raise
                totals = np.full((1 + len(self._low), len(self.lower)), np.nan)
        return self._sort(totals[0], totals[1:], -totals[1:])

    def _sort(self, objective: Any, above_low: np.ndarray, below_high: np.ndarray) -> Functions:
        equal = self._low == self._high
        lows, highs = (np.isfinite(ends) & ~equal for ends in (self._low, self._high))
        inequalities = np.concatenate([above_low[lows], below_high[highs]])
        return Functions(objective, inequalities, above_low[equal])

    @cached_property
    def stands_alone(self) -> bool:
        """Whether the assembly's network is the whole truth: node-wise, and fed by no component."""
        if not (self.assembly and self.assembly.is_nodewise()):
            return False
        computed = set(self.assembly.output_paths.values())
        return all(each in computed or each.startswith("_auto_ivc.") for each in self._feeds)

    @cached_property
    def _is_network(self) -> bool:
        """Whether every declaration is a variable of the network, of one node, in its own units."""
        return (
            self.stands_alone
            and self.assembly.options["num_nodes"] == 1
            and self._driver.scales_as_declared()
            and all(each.variable in self.assembly.layout.inputs for each in self.variables)
            and all(
                each.variable
                and _same_units(each.units, self.assembly.layout.variables[each.variable].units)
                for each in (*self.variables, *self.objectives, *self.constraints)
            )
        )

    @cached_property
    def has_adjoint(self) -> bool:
        """Whether the network's adjoint can give the totals, which nobody records or prints."""
        driver = self._driver
        watched = driver.recording_options["record_derivatives"]
        return self._is_network and not watched and "totals" not in driver.options["debug_print"]

    def objective_gradients(self, positions: np.ndarray) -> np.ndarray | None:
        """The gradient at each row of `positions`, near the model's own, if one sweep can give them."""
        if not self._is_network:
            return None
        network, state = self.assembly.network, self.assembly.state()
        start = {name: state.pop(name) for name in network.unknowns}
        for each, column in zip(self.variables, positions.T, strict=True):
            state[each.variable] = column / each.scaler - each.adder
        balanced = network.balance(state, start, 1e-4)
        return self._adjoint(balanced, self.objectives, len(positions))[0]  # type: ignore[no-any-return]

    def _adjoint(
        self, state: Mapping[str, Any], responses: list[Declared], nodes: int
    ) -> np.ndarray:
        """Scaled totals, as `[response, node, design variable]`."""
        of, wrt = ([str(each.variable) for each in side] for side in (responses, self.variables))
        seeds: dict[Any, Any] = {
            row: {name: each.scaler[0]}
            for row, (name, each) in enumerate(zip(of, responses, strict=True))
        }
        gradients = Linearisation(self.assembly.network, state, of, wrt).gradients(seeds)
        totals = np.zeros((len(of), nodes, len(wrt)))
        for row, found in gradients.items():
            for name, slope in found.items():
                totals[row, :, wrt.index(name)] = slope  # type: ignore[index]
        return totals / join(each.scaler for each in self.variables)


def _same_units(one: str | None, other: str) -> bool:
    return all(convert_units(each, one, other) == each for each in (0.0, 1.0))


def join(arrays: Iterable[Any]) -> np.ndarray:
    """The arrays end to end."""
    return np.concatenate([np.empty(0), *(np.ravel(each) for each in arrays)])
