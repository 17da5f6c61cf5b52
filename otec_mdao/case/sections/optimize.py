"""The `optimize` section: the objective, what varies, and the limits."""

import math
from dataclasses import replace

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.case.objectives import OBJECTIVES, objective_name, usual_objective
from otec_mdao.case.sections.operation import rating_ratios
from otec_mdao.case.settings import Search
from otec_mdao.case.values import Default, pop_choice, read_quantity
from otec_mdao.core.errors import suggest
from otec_mdao.core.units import write_quantity
from otec_mdao.plants.circuits import VELOCITIES
from otec_mdao.plants.names import NET, RATED
from otec_mdao.plants.year import STATISTICS

KEYS = {
    "optimize.objective": " | ".join(OBJECTIVES),
    "optimize.method": "How the best design is searched for",
    "optimize.vary.*": "If present, only these inputs vary: each in [low, high], or in its default bounds",
    "optimize.subject_to.*": "Limits on any output, as {min: ..., max: ...}, beside the plant's own",
}
VARY, SUBJECT_TO = "optimize.vary", "optimize.subject_to"
BATCHED_METHODS = ("slsqp", "batched")
"""They end where the batched search does, so for many plants that stands in for them."""
GENERAL_METHODS = (*BATCHED_METHODS, "sumt")
"""They take any plant, and its year. The default comes first."""
SCHEMES = ("scheme-1", "scheme-2", "scheme-2-equal-cost")
METHODS = (*GENERAL_METHODS, "model-coordination", "goal-coordination", *SCHEMES)


def after_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Read the section."""
    names = list(dict.fromkeys([usual_objective(case.layout), *OBJECTIVES]))
    objective = OBJECTIVES[pop_choice(entries, "optimize.objective", names)]
    if objective.result not in case.layout.outputs:
        raise case.entries["optimize.objective"].error(f"needs {objective.needs}")
    search = case.search = Search(
        objective.result, pop_choice(entries, "optimize.method", list(METHODS))
    )
    for key in list(entries):
        if f"{key}.".startswith(f"{VARY}."):
            _read_vary(case, search, entries.pop(key))
        elif f"{key}.".startswith(f"{SUBJECT_TO}."):
            _read_limit(case, search, entries.pop(key))
    defaults = {name: each.search for name, each in case.layout.inputs.items() if each.search}
    _check_sizing(case, search)
    if case.mode == "rating" and search.typed_bounds:
        search.typed_bounds = dict.fromkeys(case.missing) | search.typed_bounds
    elif case.mode == "rating":
        # What a rating gives is built, and stays as it is unless `vary` lists it.
        sought = {*case.missing, *rating_ratios(case)} - case.entries.keys()
        defaults = {name: ends for name, ends in defaults.items() if name in sought}
    for pipe in ("warm_pipe", "cold_pipe"):
        key = f"{pipe}.velocity"
        speed = case.values.get(key, VELOCITIES[1])
        if f"{pipe}.diameter" in search.limits and speed < VELOCITIES[1]:
            # Even where a pipe is free, a limit on its bore may be met by a faster flow.
            defaults.setdefault(key, (speed, VELOCITIES[1]))
            if search.typed_bounds and key not in search.typed_bounds.keys() | case.entries.keys():
                search.typed_bounds[key] = (speed, VELOCITIES[1])
                case.notes.append(
                    f"In a search, {key} may rise to meet the limit on the bore. Give it to hold it."
                )
    reachable = case.bare_plant().search_bounds(case.values)
    for name in search.typed_bounds or defaults:
        if name in case.entries and case.entries[name].overrides:
            search.held.append(name)
            continue
        low, high = search.wanted_bounds[name] = search.typed_bounds.get(name) or defaults[name]
        least, most = reachable.get(name, (low, high))
        # Bounds wholly out of reach are kept, for the search to report why they are infeasible.
        overlap = max(low, least) < min(high, most)
        search.bounds[name] = (max(low, least), min(high, most)) if overlap else (low, high)
    for name in rating_ratios(case):
        if name in search.bounds:
            search.seasonal_bounds[name] = search.bounds[name]
            # Only seasons give a larger generator any use.
            if name not in search.typed_bounds:
                del search.bounds[name], search.wanted_bounds[name]
        elif name in search.held and not case.operation.has_series:
            search.held.remove(name)


def _check_sizing(case: Case, search: Search) -> None:
    """Refuse an objective or a method that makes no sense for the way in which the plant is sized."""
    if RATED in case.layout.inputs:
        if search.objective == NET and RATED not in search.typed_bounds:
            raise case.entries["optimize.objective"].error(
                f"{RATED} fixes the net power. Size the design by plant.gross_power or "
                "condenser.seawater_flow, or give its hardware with plant.mode: rating"
            )
    elif search.method not in GENERAL_METHODS:
        raise case.entries["optimize.method"].error(
            f"needs a design that is sized by {RATED}. Choose from: {', '.join(GENERAL_METHODS)}"
        )


def _read_vary(case: Case, search: Search, entry: Entry) -> None:
    if entry.key == VARY:
        names = [entry.typed] if isinstance(entry.typed, str) else entry.typed or ()
        for name in names:
            _read_vary(case, search, replace(entry, key=f"{VARY}.{str(name).lower()}", typed=None))
        return
    name, inputs = entry.key.removeprefix(f"{VARY}."), case.layout.inputs
    if name not in inputs or name in case.derived:
        cause = (
            "is computed, so it cannot vary"
            if name in case.layout.variables
            else "is not an input of this plant"
        )
        raise entry.error(f"{name} {cause}. {suggest(name, inputs.keys() - {name})}")
    variable = inputs[name]
    if entry.typed is None and variable.search:
        search.typed_bounds[name] = None
        return
    if not isinstance(entry.typed, tuple) or len(entry.typed) != 2:
        ends = variable.search or (0.9 * case.values[name], case.values[name])
        raise entry.error(
            f"needs two bounds, as in [{', '.join(write_quantity(end, variable) for end in ends)}]"
        )
    low, high = (read_quantity(entry, variable, typed) for typed in entry.typed)
    if low > high:
        raise entry.error("the lower bound comes first, and this one is above the upper")
    search.typed_bounds[name] = (low, high)


def _read_limit(case: Case, search: Search, entry: Entry) -> None:
    if entry.key == SUBJECT_TO and entry.typed is None:
        return
    name, _, end = entry.key.removeprefix(f"{SUBJECT_TO}.").rpartition(".")
    if end not in ("min", "max"):
        raise entry.error("a limit has min, max or both, as in `cold_pipe.diameter: {max: 5 m}`")
    variables = case.layout.variables
    if (
        name not in variables
        and name in case.model.yearly.layout.outputs.keys() | STATISTICS.keys()
    ):
        raise entry.error(f"a year's figure takes no limit. One on {NET} holds at every step")
    if name not in variables:
        raise entry.error(f"this plant has no {name}. {suggest(name, variables)}")
    value = read_quantity(entry, replace(variables[name], limits=(-math.inf, math.inf)))
    low, high = search.limits.get(name, (-math.inf, math.inf))
    low, high = search.limits[name] = (value, high) if end == "min" else (low, value)
    if low > high:
        raise entry.error("min is above max")


def write(case: Case) -> dict[str, object]:
    """The section as a case file has it. What was held stays out of `vary`, so it stays held."""
    search, variables = case.search, case.layout.variables
    rows: dict[str, object] = {
        "optimize.objective": objective_name(search.objective),
        "optimize.method": search.method,
    }
    rows = {key: value if key in case.entries else Default(value) for key, value in rows.items()}
    for name in (
        search.varied(case.operation.has_series) if search.typed_bounds or search.held else ()
    ):
        usual = variables[name].search
        typed = search.typed_bounds.get(name) or (None if usual else search.wanted_bounds[name])
        rows[f"{VARY}.{name}"] = typed and [
            write_quantity(end, variables[name], 15) for end in typed
        ]
    for name, ends in search.limits.items():
        for end, value in zip(("min", "max"), ends, strict=True):
            if math.isfinite(value):
                rows[f"{SUBJECT_TO}.{name}.{end}"] = write_quantity(value, variables[name], 15)
    return rows
