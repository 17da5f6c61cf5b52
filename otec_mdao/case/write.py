"""A case as a commented YAML file."""

import math
import re
from collections.abc import Mapping

from otec_mdao.case.case import FORMAT, Case
from otec_mdao.case.sections import order
from otec_mdao.core.units import write_quantity

_ORDER = ("site", "plant", "evaporator", "condenser", "turbine", "generator")
_LAST = ("cost", "optimize")


def case_text(
    case: Case, title: str, design: Mapping[str, float] | None = None, template: bool = False
) -> str:
    """Every key of the case, with the values in `design` in place of its own.

    A `template` has the keys that were left to their defaults as comments, so that they go on
    following the keys that they depend on.
    """
    layout, values = case.layout, case.values | dict(design or {})
    stated = case.stated_choices()
    rows: dict[str, tuple[object, str]] = {
        "plant.cycle": (case.cycle, "Kind of plant"),
        "plant.fluid": (case.plant().options["fluid"], "A CoolProp name or alias"),
        "plant.properties": (case.plant_options["properties"], "coolprop | polynomial"),
    }
    rows |= {
        key: (each.value, " | ".join(each.allowed) or each.desc)
        for key, each in layout.choices.items()
        if key in stated and key not in case.derived
    }
    for key, variable in layout.inputs.items():
        if key not in case.derived and not variable.inert and not math.isnan(values[key]):
            rows[key] = (
                write_quantity(values[key], variable, 6 if template else 15),
                variable.desc,
            )
    if template:
        rows |= {
            key: (each.typed, rows[key][1]) for key, each in case.entries.items() if key in rows
        }
    for step in order.WRITE:
        rows |= {key: (value, order.KEYS.get(key, "")) for key, value in step(case).items()}
    lines = [f"# {' '.join(title.split())}", f"format: {FORMAT}"]
    headings = dict.fromkeys(key.partition(".")[0] for key in rows)
    middle = [each for each in headings if each not in _ORDER + _LAST]
    for heading in (each for each in (*_ORDER, *middle, *_LAST) if each in headings):
        lines += ["", f"{heading}:"]
        for key, (value, comment) in rows.items():
            if key.startswith(f"{heading}."):
                mark = "# " if template and key not in case.entries else ""
                line = f"  {mark}{quoted(key.partition('.')[2])}: {quoted(value)}".rstrip()
                lines.append(f"{line:<46} # {comment}" if comment else line)
    return "\n".join(lines) + "\n"


def quoted(value: object) -> str:
    """A value as a case file has it."""
    if value is None:
        return ""
    if isinstance(value, list | tuple):
        return f"[{', '.join(quoted(each) for each in value)}]"
    text = str(value)
    safe = re.fullmatch(r"(?:-?\w|/)[\w.*/()+ -]*", text, re.ASCII) and text.lower() != "null"
    return text if safe else f'"{"".join(map(_escaped, text))}"'


def _escaped(letter: str) -> str:
    if not letter.isprintable():
        return f"\\U{ord(letter):08x}"
    return f"\\{letter}" if letter in '"\\' else letter
