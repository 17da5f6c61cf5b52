"""Keys that a case gives, and that only another basis, cost model or set of prices has a use for."""

from dataclasses import replace

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.core.errors import InputError

_SWITCHES = {
    "plant.basis": "on the {} basis",
    "cost.prices": "at the {} prices",
    "cost.model": "with cost.model: {}",
}


def belongs_to_other_plant(case: Case, entry: Entry) -> bool:
    """Whether a key that this plant lacks is such a key. If so, the case warns of it."""
    usual = {key: each.default for key, each in case.layout.choices.items()}
    choices = {k: x for k, x in case.choices.items() if k in case.entries or x != usual[k]}
    for switch in filter(usual.__contains__, _SWITCHES):
        chosen = case.layout.choices[switch]
        for other in (each for each in chosen.allowed if each != chosen.value):
            try:
                layout = replace(case, choices=choices | {switch: other}).layout
            except InputError:
                continue
            if entry.key in layout.inputs.keys() | layout.estimates | layout.choices.keys():
                words = _SWITCHES[switch].format(chosen.value)
                case.warnings.append(f"{entry.key} has no effect {words}.")
                return True
    return False


def inert_keys(case: Case) -> list[str]:
    """A warning for each key that the case gives, and that this plant keeps only for its name."""
    return [
        f"{key} has no effect on this {case.choices['plant.basis']} plant ({each.desc})."
        for key, each in case.layout.inputs.items()
        if each.inert
        and key in case.entries
        and (case.values[key] != each.default or case.entries[key].overrides)
    ]
