"""Keys that a case gives, and that only another basis, film law or cost has a use for."""

from dataclasses import replace

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.core.errors import InputError

_SWITCHES = {
    "plant.basis": "on the {} basis",
    "cost.prices": "at the {} prices",
    "cost.model": "with cost.model: {}",
    "evaporator.film": "with evaporator.film: {}",
    "condenser.film": "with condenser.film: {}",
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
