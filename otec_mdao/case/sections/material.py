"""A user's own exchanger material, as figures under `material`."""

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.case.values import read_quantity
from otec_mdao.core.errors import suggest

_ROLES = ("evaporator", "condenser")
# Each figure, and the exchanger's input that it sets.
_NEEDED = {
    "conductivity": "wall_conductivity",
    "density": "wall_density",
    "allowable_stress": "allowable_stress",
    "price": "material_price",
}
_STIFFNESS = ("elastic_modulus", "poisson_ratio", "yield_strength")
_FIGURES = _NEEDED | {
    name: name for name in ("corrosion_rate", "pitting_factor", "service_life", *_STIFFNESS)
}
_SPELLINGS = _FIGURES | {name: name for name in _FIGURES.values()}

KEYS = {f"{role}.material.*": f"Your own material: {', '.join(_FIGURES)}" for role in _ROLES}


def override(entries: dict[str, Entry], overrides: dict[str, Entry]) -> None:
    """A material that is set replaces all the figures of the file's own; a figure, its namesake."""
    for role in _ROLES:
        key = f"{role}.material"
        if key in overrides and _is_own(entries.get(key)) and not _is_own(overrides[key]):
            for name in _FIGURES.values():
                entries.pop(f"{role}.{name}", None)
        for name in _FIGURES.values():
            keys = [f"{key}.{word}" for word in _SPELLINGS if _SPELLINGS[word] == name]
            if any(each in overrides for each in (f"{role}.{name}", *keys)):
                for each in (f"{role}.{name}", *keys):
                    entries.pop(each, None)


def _is_own(entry: Entry | None) -> bool:
    return entry is not None and str(entry.typed).strip().lower() == "own"


def before_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Figures with no named material beside them are a material of the user's own."""
    for role in _ROLES:
        key = f"{role}.material"
        if key not in entries and any(each.startswith(f"{key}.") for each in entries):
            case.choices[key] = "own"


def after_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Set the inputs that the figures stand for, and see that an own material lacks none."""
    for role in _ROLES:
        key, inputs = f"{role}.material", case.layout.inputs
        typed = [entries.pop(each) for each in list(entries) if f"{each}.".startswith(f"{key}.")]
        if typed and key not in case.choices:
            raise typed[0].error(f"this {role} has no material. Remove it, or change {role}.type")
        given = set(case.entries)
        for entry in typed:
            word = entry.key.removeprefix(f"{key}.")
            if word not in _SPELLINGS:
                raise entry.error(f"is not a figure of a material. {suggest(word, _FIGURES)}")
            name = f"{role}.{_SPELLINGS[word]}"
            if name in given:
                raise entry.error(f"is the same figure as {name}; give only one")
            given.add(name)
            if name in inputs:
                case.values[name] = read_quantity(entry, inputs[name])
            else:
                case.notes.append(f"{entry.key} has no effect on this plant.")
        assumed = [name for name in _STIFFNESS if f"{role}.{name}" in inputs.keys() - given]
        if (
            case.choices.get(key) == "own"
            and assumed
            and case.layout.assumptions.wall_law == "collapse"
        ):
            case.warnings.append(
                f"The {role}'s own material has no {', '.join(assumed)}, so its walls are sized "
                f"as those of a usual metal. Give them under {key}."
            )
        missing = [
            word for word, name in _NEEDED.items() if f"{role}.{name}" in inputs.keys() - given
        ]
        if case.choices.get(key) == "own" and missing:
            raise (typed[0] if typed else case.entries[key]).error(
                f"your own material also needs its {', '.join(missing)}, under {key}. "
                f"To change one figure of a named material, give {key} that name too"
            )


def write(case: Case) -> dict[str, object]:
    """The figures, as they were typed."""
    starts = tuple(f"{role}.material." for role in _ROLES)
    return {key: each.typed for key, each in case.entries.items() if key.startswith(starts)}
