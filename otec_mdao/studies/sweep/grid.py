"""A sweep's grid, checked against the case: a case for each structure, and numbers for its nodes."""

import itertools
import math
from dataclasses import dataclass, replace

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.entries import override_entries
from otec_mdao.case.load import change_case
from otec_mdao.case.sections.optimize import SUBJECT_TO
from otec_mdao.case.values import read_quantity
from otec_mdao.core.caller import option
from otec_mdao.core.errors import InputError, NoPlantError
from otec_mdao.core.units import write_quantity
from otec_mdao.core.variable import Variable

MAX_CASES = 1000
_WHERE = "sweep"
_LIMIT = f"{SUBJECT_TO}."


@dataclass
class Axis:
    """One swept key."""

    key: str
    typed: list[str]
    variable: Variable | None = None
    """None for a choice, or any other key that is not a variable."""
    numbers: np.ndarray | None = None
    on_nodes: bool = False
    """Whether one case serves all its values."""

    @property
    def limited(self) -> str:
        """For a limit's key, the output that it limits; otherwise empty."""
        is_limit = self.key.startswith(_LIMIT)
        return self.key.removeprefix(_LIMIT).rpartition(".")[0] if is_limit else ""

    def written(self, place: int) -> str:
        """One of its values, for a message."""
        if self.variable is None or self.numbers is None:
            return self.typed[place]
        return write_quantity(self.numbers[place], self.variable)


@dataclass
class Grid:
    """Every combination of the axes' values; the last axis changes fastest."""

    axes: list[Axis]
    cases: list[tuple[Case, np.ndarray]]
    """Each case, and the rows that it serves."""
    infeasible: dict[int, str]
    """The rows whose case is infeasible even as it loads, with the reason."""

    def places(self, axis: Axis, rows: np.ndarray) -> np.ndarray:
        """Which of an axis's values each row has."""
        index = [each.key for each in self.axes].index(axis.key)
        return np.unravel_index(rows, [len(each.typed) for each in self.axes])[index]

    def in_words(self, rows: np.ndarray) -> str:
        """Some rows, by the keys that mark them out; where none do, by the first of them."""
        places = [np.unique(self.places(axis, rows)) for axis in self.axes]
        is_block = math.prod(map(len, places)) == len(rows)
        is_block &= all(len(x) <= 3 or np.ptp(x) < len(x) for x in places)
        words = []
        for axis, found in zip(self.axes, places, strict=True):
            values = [axis.written(x) for x in (found if is_block else self.places(axis, rows[:1]))]
            if len(values) < len(axis.typed):
                listed = " or ".join(values) if len(values) <= 3 else f"{values[0]} to {values[-1]}"
                words.append(f"{axis.key} {listed}")
        return "such as " * (not is_block) + ", ".join(words)


def lay_out_grid(case: Case, typed: dict[str, list[str]], on_nodes: bool = True) -> Grid:
    """Check every key and value. Without `on_nodes`, each point gets a case of its own."""
    axes = [Axis(key, values) for key, values in typed.items()]
    for axis in axes:
        if axis.key in case.entries and case.entries[axis.key].overrides:
            raise InputError(f"{axis.key} is both swept and in {option('set')}; give it once.")
        if axis.key.removesuffix(".max").removesuffix(".min") in case.layout.outputs:
            _refuse_output(case, axis.key)
    try:
        first = _case_at(case, axes, {})
    except NoPlantError:
        first = _case_at(case, axes, {axis.key: -1 for axis in axes})
    for axis in axes:
        _read_numbers(first, axis)
        axis.on_nodes = on_nodes and axis.variable is not None
        axis.on_nodes = axis.on_nodes and _only_moves_itself(first, axis)
    grid = _grid(case, axes)
    for axis in axes:
        if axis.on_nodes and not all(_only_moves_itself(each, axis) for each, _ in grid.cases):
            axis.on_nodes = False
            grid = _grid(case, axes)
    return grid


def _refuse_output(case: Case, key: str) -> None:
    if key not in case.layout.estimates:
        limit = key if key.endswith((".max", ".min")) else f"{key}.max"
        raise InputError(
            f"sweep: {key} is a result. To trade the objective against a limit on it, "
            f"sweep {_LIMIT}{limit} with {option('optimize')}."
        )


def _case_at(case: Case, axes: list[Axis], places: dict[str, int]) -> Case:
    # Unchecked, since inputs that contradict each other are a row with its reason.
    overrides = {axis.key: axis.typed[places.get(axis.key, 0)] for axis in axes}
    return change_case(case, overrides, check=False, where=_WHERE)


def _read_numbers(case: Case, axis: Axis) -> None:
    if axis.limited:
        axis.variable = replace(case.layout.variables[axis.limited], limits=(-math.inf, math.inf))
    else:
        axis.variable = case.layout.inputs.get(axis.key)
    if axis.variable:
        entry = override_entries({axis.key: axis.typed[0]}, _WHERE)[axis.key]
        axis.numbers = np.array([read_quantity(entry, axis.variable, x) for x in axis.typed])


def _grid(case: Case, axes: list[Axis]) -> Grid:
    grid, shape = Grid(axes, [], {}), [len(axis.typed) for axis in axes]
    apart = {axis.key: range(len(axis.typed)) for axis in axes if not axis.on_nodes}
    if (count := math.prod(map(len, apart.values()))) > MAX_CASES:
        raise InputError(
            f"sweep: each value of {', '.join(apart)} needs a case of its own, "
            f"which makes {count:,}; the limit is {MAX_CASES:,}."
        )
    rows = np.arange(math.prod(shape)).reshape(shape)
    for combination in itertools.product(*apart.values()):
        places = dict(zip(apart, combination, strict=True))
        chosen = tuple(places.get(axis.key, slice(None)) for axis in axes)
        served = np.ravel(rows[chosen])
        try:
            grid.cases.append((_case_at(case, axes, places), served))
        except NoPlantError as error:
            grid.infeasible |= dict.fromkeys(served.tolist(), str(error).rstrip("."))
    return grid


def _only_moves_itself(case: Case, axis: Axis) -> bool:
    """Whether loading the axis's extremes gives the inputs that a node would have.

    It does not where the loader works from the value, as it reads a profile at a depth.
    """
    assert axis.numbers is not None
    for place in {int(axis.numbers.argmin()), int(axis.numbers.argmax())}:
        try:
            loaded = _case_at(case, [axis], {axis.key: place}).values
        except NoPlantError:
            return False
        if not axis.limited:
            on_node = case.inputs_with({axis.key: axis.numbers[place]})
            found = [on_node.get(name, math.inf) for name in loaded]
            if not np.allclose(list(loaded.values()), found, 1e-9, 0, equal_nan=True):
                return False
    return True
