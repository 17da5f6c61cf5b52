"""A case's alternatives, each as a case of its own: its options, or else the cycles."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from otec_mdao.case.case import Case
from otec_mdao.case.entries import OPTIONS, Entry, mapping_entries, override_entries
from otec_mdao.case.load import CaseSource, case_of, change_case, read_migrated
from otec_mdao.case.objectives import OBJECTIVE
from otec_mdao.case.placing import POSITION, At, at_position, read_position
from otec_mdao.case.sections.options import Option, pop_options
from otec_mdao.case.sections.site import PROFILE
from otec_mdao.core import registry
from otec_mdao.core.caller import option
from otec_mdao.core.errors import InputError, NoPlantError, ShallowProfileError, shorten, suggest
from otec_mdao.ocean.builtin import site_name
from otec_mdao.plants.cycles import own_cycles
from otec_mdao.plants.cycles.closed_cycle import STAGES
from otec_mdao.plants.money import CURRENCY, YEAR
from otec_mdao.plants.names import COLD, WARM
from otec_mdao.plants.plant import Plant

OPTION, CYCLE = "option", "cycle"
_MODEL, BREAK_EVEN = "cost.model", "finance.break_even_price"

Implied = Callable[[dict[str, Entry]], dict[str, Any]]
"""From all the keys that a user gave, those that a study adds."""


@dataclass
class Alternatives:
    """The cases to be optimised and ranked."""

    name: str
    label: str
    """What each is: an `option` or a `cycle`."""
    cases: dict[str, Case | str] = field(default_factory=dict)
    """By name: the case, or why it is infeasible even as it loads."""
    shared: Case | None = None
    """For cycles, the case that they start from. A key of it may serve only some of them."""
    warnings: list[str] = field(default_factory=list)
    """About them all."""
    measure: str = ""
    """What ranks them, where that is not their objective."""


def load_options(
    source: CaseSource, overrides: Mapping[str, Any] | None, at: At, implied: Implied
) -> Alternatives:
    """The case's options, if any. The case itself is not loaded, and need not be a plant.

    Bad input in any of them raises `InputError`, before any work.
    """
    name, written = read_migrated(source)
    written, changes = dict(written), override_entries({} if overrides is None else overrides)
    stated = {key: written.pop(key) for key in list(written) if key.partition(".")[0] == OPTIONS}
    stated |= {key: changes.pop(key) for key in list(changes) if key.partition(".")[0] == OPTIONS}
    found, shared = Alternatives(name, OPTION), written | changes
    if (
        at is None
        and stated
        and set(POSITION) <= shared.keys()
        and not shared.keys() & {WARM, COLD, PROFILE}
    ):
        # As an option's position does, the case's brings its sea; else they would differ unseen.
        at = [shared[key].text() for key in POSITION]
        changes = {key: each for key, each in changes.items() if key not in POSITION}
    options = pop_options(stated)
    if any(key.startswith("finance.") for each in options for key in each.keys):
        # LCOE is blind to grants, loans and tax, so it would call such options equal.
        if not any(key.startswith("finance.") for key in shared):
            written |= mapping_entries({"finance.inflation": 0}, name, overrides=False)
        found.measure = "" if OBJECTIVE in shared else BREAK_EVEN
    for each in options:
        try:
            found.cases[each.name] = _case_of(name, written, changes, each, at, implied)
        except (NoPlantError, ShallowProfileError) as error:
            found.cases[each.name] = str(error)
        except InputError as error:
            raise InputError(f"In the option '{each.name}': {error}") from None
    _check_alike(cases := {name: x for name, x in found.cases.items() if isinstance(x, Case)})
    found.warnings = _unlike_seas(cases)
    return found


def _case_of(
    name: str,
    written: dict[str, Entry],
    changes: dict[str, Entry],
    own: Option,
    at: At,
    implied: Implied,
) -> Case:
    changed = changes | own.keys
    if own.keys.keys() & {WARM, COLD}:
        at = None  # it has a sea of its own, and any position of its own is only its storm's
    elif own.keys.keys() & set(POSITION):
        at = [_degrees(own, written | changes, at, index) for index in range(len(POSITION))]
        changed = {key: each for key, each in changed.items() if key not in POSITION}
    elif PROFILE in own.keys and site_name(str(own.keys[PROFILE].typed)):
        at = None
        written, changed = (
            {k: x for k, x in each.items() if k not in POSITION} for each in (written, changed)
        )
    changed = at_position(written, changed, at)
    case = case_of(name, written, changed | override_entries(implied(written | changed)))
    case.appraisal.typed = {*written, *changed}
    return case


def _degrees(own: Option, shared: dict[str, Entry], at: At, index: int) -> str:
    """An option's latitude or longitude. It may give one, and share the other."""
    key = POSITION[index]
    if key not in own.keys and at is not None:
        return repr(read_position(at)[index])
    if (entry := own.keys.get(key) or shared.get(key)) is None:
        raise InputError(f"it gives {POSITION[1 - index]}, and needs {key} too.")
    return entry.text()


def _check_alike(cases: dict[str, Case]) -> None:
    """Refuse options whose costs or objectives do not compare."""
    for key, read in {
        _MODEL: lambda case: case.choices[_MODEL],
        YEAR: lambda case: case.choices.get(YEAR),
        CURRENCY: lambda case: case.choices.get(CURRENCY),
        OBJECTIVE: lambda case: case.search.objective,
    }.items():
        if len(names := {read(case): name for name, case in reversed(cases.items())}) > 1:
            second, first = list(names.values())[:2]
            raise InputError(
                f"The options '{first}' and '{second}' differ in {key}, so they cannot be ranked. "
                "Give it once, outside the options."
            )


def _unlike_seas(cases: Mapping[str, Case]) -> list[str]:
    """A warning where some options are in a real sea, and others were left in the default's."""
    left = [
        name for name, x in cases.items() if not (x.site.water or x.entries.keys() & {WARM, COLD})
    ]
    if not (left and any(each.site.water for each in cases.values())):
        return []
    return [
        f"The options are not in one sea: those with no place ({', '.join(left)}) have the "
        f"default temperatures. Give {option('at')}, or {' and '.join(POSITION)} outside the options."
    ]


def ranked_alike(typed: dict[str, Entry]) -> dict[str, Any]:
    """The whole plant's cost, and LCOE as the objective, unless the user has stated others."""
    if _MODEL in typed and str(typed[_MODEL].typed).strip().lower() == "exchangers":
        return {}
    return {key: x for key, x in ((_MODEL, "plant"), (OBJECTIVE, "lcoe")) if key not in typed}


def choose_cycles(typed: str | None) -> dict[str, dict[str, str]]:
    """The keys that make each cycle named in a list with commas; without one, every cycle."""
    known = {"closed": {"plant.cycle": "closed", "plant.stages": "1"}}
    known |= {f"closed-{n}": {"plant.cycle": "closed", "plant.stages": n} for n in STAGES[1:]}
    cycles = registry.names(Plant.slot, own_cycles()) if typed else own_cycles()
    known |= {name: {"plant.cycle": name, "plant.stages": "1"} for name in cycles}
    names = list(known) if typed is None else typed.lower().replace(",", " ").split() or [""]
    for name in names:
        if name not in known:
            raise InputError(
                f"{option('cycles')}: no cycle is called '{shorten(name)}'. {suggest(name, known)}"
            )
    return {name: known[name] for name in names}


def load_cycles(case: Case, typed: str | None) -> Alternatives:
    """The cycles as built-in options. One that cannot take the case's keys is only infeasible."""
    found, chosen = Alternatives(case.name, CYCLE, shared=case), choose_cycles(typed)
    entries = dict(case.entries)
    pop_options(entries)
    case = change_case(replace(case, entries=entries), ranked_alike(entries))
    for name, keys in chosen.items():
        try:
            found.cases[name] = _with_own_variables(case, change_case(case, keys))
        except (InputError, NoPlantError) as error:
            found.cases[name] = str(error)
    return found


def _with_own_variables(case: Case, variant: Case) -> Case:
    """A case's list of what varies cannot have meant to leave out those of another cycle."""
    if not variant.search.typed_bounds:
        return variant
    inputs = variant.layout.inputs
    own = [name for name in inputs if inputs[name].search and name not in case.layout.inputs]
    return change_case(variant, {f"optimize.vary.{name}": None for name in own})
