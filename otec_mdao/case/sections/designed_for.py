"""The choices for which a written case's design was found, so that editing one brings its own design."""

from dataclasses import replace

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.core.registry import spelling

HEADING = "designed_for"
KEYS = {f"{HEADING}.*": "Leave these: where a choice now differs, its old design is set aside"}
_CHOICES = ("plant.cycle", "evaporator.type", "condenser.type", "cost.model")


def take_edits(entries: dict[str, Entry]) -> dict[str, Entry]:
    """Put each choice back to the one that was designed for, and give the edits, as overrides."""
    edits = {}
    if any(key.startswith(f"{HEADING}.") for key in entries):
        entries |= {key: replace(each, recorded=True) for key, each in entries.items()}
    for name in [key for key in entries if key.startswith(f"{HEADING}.")]:
        was, key = entries.pop(name), name.removeprefix(f"{HEADING}.")
        if key not in _CHOICES:
            raise was.error(f"only these choices are recorded: {', '.join(_CHOICES)}")
        if key in entries and spelling(entries[key].text()) != spelling(was.text()):
            edits[key], entries[key] = entries[key], replace(was, key=key)
    return edits


def rows(case: Case) -> dict[str, object]:
    """The section as a case file has it."""
    choices = case.choices | {"plant.cycle": case.cycle}
    return {f"{HEADING}.{key}": choices[key] for key in _CHOICES if key in choices}
