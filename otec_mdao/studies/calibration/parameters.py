"""The inputs that a calibration fits, and the rating case that has them as inputs."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from otec_mdao.case.case import Case
from otec_mdao.case.entries import mapping_entries, tidy_key
from otec_mdao.case.load import change_case
from otec_mdao.case.sections.hardware import MODE
from otec_mdao.case.sections.operation import NUMBERS
from otec_mdao.case.values import read_quantity
from otec_mdao.core.caller import option
from otec_mdao.core.errors import InputError, shorten, suggest
from otec_mdao.core.units import write_quantity
from otec_mdao.core.variable import Variable
from otec_mdao.search.infeasible import sized_plant
from otec_mdao.studies.calibration.model import FOULING_RATES

MAX_PARAMETERS = 30
_EXACT = 17


@dataclass(frozen=True)
class Parameter:
    """One input to fit, in SI. The search moves `1 + (value - start) / scale`."""

    name: str
    variable: Variable
    start: float
    bounds: tuple[float, float]
    scale: float

    def value(self, position: float) -> float:
        """The input at a position of the search."""
        return float(
            min(max(self.start + (position - 1) * self.scale, self.bounds[0]), self.bounds[1])
        )

    def position(self, value: float) -> float:
        """The reverse of `value`."""
        return 1 + (value - self.start) / self.scale


def read_fit(fit: str | Iterable[str] | Mapping[str, Any]) -> dict[str, Any]:
    """Each key to fit, with its bounds as typed or None, from `KEY` or `KEY=LOW:HIGH`."""
    if isinstance(fit, Mapping):
        pairs = list(fit.items())
    elif isinstance(fit, Iterable):
        texts = [fit] if isinstance(fit, str) else list(map(str, fit))
        split = (
            x.partition("=") for text in texts for x in ([text] if "=" in text else text.split(","))
        )
        pairs = [(key, _split_bounds(ends) if equals else None) for key, equals, ends in split]
    else:
        pairs = []
    typed: dict[str, Any] = {}
    for key, ends in pairs:
        if (key := tidy_key(str(key))) in typed:
            raise InputError(f"{option('fit')}: {shorten(key)} is repeated.")
        typed[key] = ends
    if not 0 < len(typed) <= MAX_PARAMETERS:
        raise InputError(
            f"{option('fit')} takes from 1 to {MAX_PARAMETERS} inputs, such as turbine.efficiency."
        )
    return typed


def _split_bounds(text: str) -> Any:
    """A unit after the upper bound serves both, as in a sweep."""
    if text.lstrip().startswith("["):
        return text
    ends = [each.strip() for each in text.split(":")]
    if len(ends) == 2 and " " not in ends[0] and ends[0][-1:].isdigit():
        ends[0] = f"{ends[0]} {ends[1].partition(' ')[2]}".strip()
    return ends


def exact_keys(values: Mapping[str, float], variables: Mapping[str, Variable]) -> dict[str, str]:
    """Values in SI as overrides that lose nothing."""
    return {name: write_quantity(x, variables[name], _EXACT) for name, x in values.items()}


def as_built(case: Case) -> Case:
    """A design, sized as written, as the rating case of its hardware."""
    sized, rating = sized_plant(case).scalars(), case.model.rating.layout
    hardware = {
        name: sized[source]
        for name, source in rating.hardware()
        if source in sized and (rating.inputs[name].hardware or rating.inputs[name].search)
    }
    return change_case(case, {MODE: "rating"} | exact_keys(hardware, rating.inputs))


def choose_parameters(case: Case, typed: Mapping[str, Any]) -> tuple[Case, list[Parameter]]:
    """The rating case in which each key is an input, and the keys as parameters."""
    layout, sized = case.layout, sized_plant(case).scalars()
    rating = case.model.rating.layout
    sources = dict(rating.hardware())
    estimated = {
        name: sized[sources.get(name, name)]
        for name in typed
        if name in layout.estimates - layout.inputs.keys() and sources.get(name, name) in sized
    }
    if estimated:
        case = change_case(case, exact_keys(estimated, rating.variables | layout.variables))
    variables = case.layout.inputs | {key: NUMBERS[key.partition(".")[2]] for key in FOULING_RATES}
    parameters = []
    for name, ends in typed.items():
        if name not in variables:
            if name in case.layout.outputs:
                raise InputError(
                    f"{option('fit')}: {name} is a result of this plant. To fit to it, give it as a column."
                )
            raise InputError(
                f"{option('fit')}: this plant has no input {shorten(name)}. {suggest(name, variables)}"
            )
        if name in case.derived:
            raise InputError(
                f"{option('fit')}: {name} comes from site.profile, so it cannot be fitted."
            )
        variable = variables[name]
        start = case.values.get(name, case.operation.numbers.get(name.partition(".")[2], 0.0))
        low, high = variable.limits if ends is None else _read_bounds(name, ends, variable)
        start = min(max(start, low), high)
        span = (high - low) / 100 if math.isfinite(high - low) else 1.0
        scale = (
            1.0 if variable.units == "K" else max(abs(start), abs(variable.default) / 100) or span
        )
        parameters.append(Parameter(name, variable, start, (low, high), scale))
    return case, parameters


def _read_bounds(name: str, ends: Any, variable: Variable) -> tuple[float, float]:
    entry = mapping_entries({name: ends}, option("fit"), overrides=True).get(name)
    if not entry or not isinstance(entry.typed, tuple) or len(entry.typed) != 2:
        raise InputError(
            f"{option('fit')}: {name} takes two bounds, as in turbine.efficiency=0.7:0.9."
        )
    low, high = (read_quantity(entry, variable, each) for each in entry.typed)
    if low >= high:
        raise InputError(
            f"{option('fit')}: {name}: the lower bound comes first, and must be below the upper."
        )
    return low, high
