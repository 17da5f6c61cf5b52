"""The formats of a case file, and the keys that belong to one basis only."""

from dataclasses import replace

from otec_mdao.case.case import FORMAT, Case
from otec_mdao.case.entries import Entry
from otec_mdao.components.part import BASES
from otec_mdao.core.errors import InputError, shorten

BASIS = "plant.basis"
_IDEAL = (
    "This case is in format 1, so its plant is the ideal one: its tube walls are not sized against "
    "collapse, and it has no screens, headers, discharge pipes, spray pump, vapour losses or house "
    "load, which flatters its cost. To upgrade it, run it with plant.basis set to engineered, and "
    "keep the case.yaml that is written. To keep it as it is, add `plant.basis: ideal`."
)
_UNSTATED = (
    "The case states no format, so its plant is the engineered one. `format: 1` restores the "
    "figures that otec_mdao 0.1 gave for it."
)


def read_format(case: Case, entries: dict[str, Entry]) -> None:
    """Take `format` out of the entries. Format 1 differs from 2 only in its default basis."""
    version = entries.pop("format", None)
    if version and version.text() not in ("1", str(FORMAT)):
        raise version.error(
            f"this is case format {shorten(version.typed)}, and this release reads formats 1 to "
            f"{FORMAT}. Upgrade otec_mdao"
        )
    if BASIS in entries:
        return
    if version is None:
        case.notes.append(_UNSTATED)
    elif version.text() == "1":
        case.choices[BASIS] = "ideal"
        case.warnings.append(_IDEAL)


def belongs_to_other_basis(case: Case, entry: Entry) -> bool:
    """Whether a key that this plant lacks is one of the other basis. If so, the case warns of it."""
    basis = case.choices[BASIS]
    other = next(each for each in BASES if each != basis)
    choices = {key: value for key, value in case.choices.items() if key in case.entries}
    try:
        layout = replace(case, choices=choices | {BASIS: other}).layout
    except InputError:
        return False
    if entry.key not in layout.inputs.keys() | layout.estimates | layout.choices.keys():
        return False
    case.warnings.append(f"{entry.key} has no effect on the {basis} basis.")
    return True


def inert_keys(case: Case) -> list[str]:
    """A warning for each key that the case gives, and that this plant keeps only for its name."""
    return [
        f"{key} has no effect on this {case.choices[BASIS]} plant ({each.desc})."
        for key, each in case.layout.inputs.items()
        if each.inert
        and key in case.entries
        and (case.values[key] != each.default or case.entries[key].overrides)
    ]
