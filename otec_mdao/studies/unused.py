"""The keys that a case gives and that a study leaves without effect."""

import math
from collections.abc import Collection, Iterator, Mapping
from enum import Flag, auto

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.entries import OPTIONS
from otec_mdao.case.sections import ambient
from otec_mdao.case.sections.finance import SCENARIOS, scenario_variables
from otec_mdao.case.sections.operation import NUMBERS
from otec_mdao.core.messages import Message, key_of
from otec_mdao.plants.model import PlantModel
from otec_mdao.plants.names import RATED, RECIRCULATION, WARM, WAVES
from otec_mdao.plants.solution import Solution
from otec_mdao.results.result import Result

_POSITION = ("site.latitude", "site.longitude")
_OF_PUMPS = ("pumps", "minimum_flow", "maximum_flow")


class Uses(Flag):
    """What a study does, beyond sizing the case's plant and running it through any series."""

    NOTHING = 0
    SEARCH = auto()
    OFF_DESIGN = auto()
    PUMPS = auto()
    SAMPLES = auto()
    SCENARIOS = auto()


def warn_of_unused(case: Case, uses: Uses, result: Result, varied: Collection[str] = ()) -> Result:
    """Give the result a warning for each such key that none of its messages is about yet.

    A key at its default is passed over, and so are a file's own `optimize` and `uncertainty`, and
    the `varied` keys, which the study sets itself.
    """
    if case.operation.has_series:
        uses |= Uses.OFF_DESIGN
    reasons = dict(_of_sections(case, uses))
    if not case.layout.choices.keys() & set(varied) and "plant.cycle" not in varied:
        reasons |= dict.fromkeys(
            _idle_inputs(case, uses, result.values), "it changes no result of this plant"
        )
    if RECIRCULATION not in result.values:
        why = "only the plumes use it, and this result has none. They need a site.profile"
        reasons |= dict.fromkeys(sorted(ambient.KEYS.keys() & case.entries.keys()), why)
    mentioned = {*varied, *map(key_of, (*result.warnings, *result.notes))}
    effects = dict.fromkeys(_POSITION * (WAVES in case.derived), "sets only the storm")
    result.warnings += [
        Message(f"{key} {effects.get(key, 'has no effect here')}: {why}.", "unused", key)
        for key, why in reasons.items()
        if key not in mentioned
    ]
    return result


def _of_sections(case: Case, uses: Uses) -> Iterator[tuple[str, str]]:
    operation, numbers = case.operation, case.operation.numbers
    changed = [
        name for name, each in NUMBERS.items() if not math.isclose(numbers[name], each.default)
    ]
    fouls = numbers["warm_fouling_rate"] or numbers["cold_fouling_rate"]
    if operation.pumps != "fixed":
        changed.append("pumps")
    for name in changed:
        if not operation.has_series:
            yield (
                f"operation.{name}",
                "only a run through a series uses it, as `otec operate` makes",
            )
        elif name in _OF_PUMPS and (operation.pumps != "best" or Uses.PUMPS not in uses):
            yield f"operation.{name}", "the pumps keep their design flows"
        elif name == "cleaning_interval" and not fouls:
            yield f"operation.{name}", "nothing fouls without a fouling rate"
    if any(key.startswith(f"{OPTIONS}.") for key in case.entries):
        yield OPTIONS, "only `otec assess` ranks them, and `otec compare` without `--cycles`"
    if case.appraisal.scenarios and Uses.SCENARIOS not in uses:
        yield SCENARIOS, "the figures are for the case's own terms"
    for key, entry in case.entries.items():
        section, _, name = key.partition(".")
        if entry.typed is None and section != "optimize":
            continue
        if section == "site" and name in ("station", "start", "end"):
            if not _is_chosen_from(case, by_station=name == "station"):
                yield key, "it chooses from an ocean file, and the study reads none"
        elif key in _POSITION:
            has_seabed = "site.bathymetry" in case.entries
            if not (has_seabed or _is_chosen_from(case, by_station=True)):
                yield key, "the sea does not follow a position without `--at` or a site.profile"
        elif section == "uncertainty" and entry.overrides and Uses.SAMPLES not in uses:
            yield key, "nothing is sampled, as `otec uncertainty` does"
        elif (
            key.startswith(("optimize.method", "optimize.vary"))
            and entry.overrides
            and Uses.SEARCH not in uses
        ):
            yield key, "nothing is optimised"
    fluid, own = case.plant_options.get("fluid", "ammonia"), case.model.plant.options["fluid"]
    if fluid not in ("ammonia", own):
        yield "plant.fluid", f"the {case.cycle} cycle runs on {own}"


def _is_chosen_from(case: Case, by_station: bool) -> bool:
    """Whether the study reads a file that has stations, or else dates."""
    series = case.operation.source
    if case.site.source is not None or series is None:
        return case.site.source is not None
    from otec_mdao.ocean.formats import series_rows

    return not by_station or series_rows(series) is None


def _idle_inputs(case: Case, uses: Uses, found: Mapping[str, float]) -> list[str]:
    """The inputs that could go back to their defaults, one at a time, and move no output."""
    inputs = case.layout.inputs
    # A term that the case's own finance does not need may serve its scenarios.
    shared = scenario_variables(case) if case.appraisal.scenarios else {}
    keys = [
        key
        for key in case.entries
        if key in case.values
        and key not in case.derived
        and key not in (*shared, RATED)
        and not (inputs[key].search or case.entries[key].implied)
        and not (inputs[key].hardware and case.entries[key].recorded)
        and not math.isclose(case.values[key], inputs[key].default, rel_tol=1e-9)
    ]
    if not keys:
        return []
    values = {name: found.get(name, value) for name, value in case.values.items()}
    # The first node is the case itself.
    trials = {key: np.full(len(keys) + 1, values[key]) for key in keys}
    for node, key in enumerate(keys, 1):
        trials[key][node] = inputs[key].default
    sized = case.model.solve(values | trials, len(keys) + 1)
    moved = _moved(case.model, sized)
    if Uses.OFF_DESIGN in uses and not moved.all():
        rating, design = case.model.rating, sized.values
        inputs = {name: design[x] for name, x in case.model.rated().sources.items()}
        moved |= _moved(rating, rating.solve(inputs | {WARM: design[WARM] - 1}, sized.nodes))
    return [key for key, has_effect in zip(keys, moved, strict=True) if not has_effect]


def _moved(model: PlantModel, solution: Solution) -> np.ndarray:
    """For each node but the first, whether it differs from that one. A failed node cannot tell."""
    names = model.layout.outputs.keys() - model.layout.unknowns.keys()
    outputs = [x for name in names if np.ndim(x := solution.values[name])]
    table = np.array([*outputs, solution.status])
    same = np.isclose(table[:, 1:], table[:, :1], rtol=1e-12, atol=1e-13, equal_nan=True)
    return np.asarray(~same.all(axis=0) | (table[-1, 0] != 0))
