"""Choosing what fills a slot of a plant, and checking a part that is not ours."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from otec_mdao.components.part import Given, Part
from otec_mdao.components.types import own_types
from otec_mdao.core import registry
from otec_mdao.core.dual import Dual
from otec_mdao.core.errors import InputError, KeyedError, shorten
from otec_mdao.core.registry import is_ours
from otec_mdao.mdao.model.component import DataSheet
from otec_mdao.mdao.model.layout import Choice, Layout
from otec_mdao.mdao.model.links import Link

_CARRIED = ("flow", "pressure", "enthalpy", "power")


def choose_type(sheet: Layout, prefix: str, usual: Part) -> Any:
    """The part that the choice `<prefix>.type` names; by default the `usual` one."""
    key, slot = f"{prefix}.type", str(usual.slot)
    ours = own_types(slot)
    default = usual.kind
    name = registry.spelling(str(sheet.chosen.get(key, default)))
    allowed = (*sorted({*ours, name}, key=lambda each: (each != default, each)),)
    sheet.choices[key] = Choice(name, default, allowed, f"Kind of {prefix.replace('_', ' ')}")
    if name == default:
        return usual
    try:
        kind: Any = registry.find(slot, name, ours)
    except InputError as error:
        raise KeyedError(key, f"{key} {error}") from None
    try:
        part = kind()
    except Exception as error:  # another package's code may fail in any way
        raise KeyedError(key, f"{key}: {_failure(kind, 'cannot be made', error)}") from None
    if not part.is_evaluated:
        raise KeyedError(
            key,
            f"{key}: The plug-in {kind.__module__}.{kind.__name__} overrides compute or "
            "compute_partials, which the studies never call. Put its physics in evaluate.",
        )
    for option, value in usual.options.items():
        if isinstance(value, bool) and option in part.options:
            part.options[option] = value
    try:
        if not is_ours(part):
            sheet.share_options(part).data_sheet()
    except Exception as error:
        raise KeyedError(key, f"{key}: {_failure(kind, 'cannot be defined', error)}") from None
    if not is_ours(part) and (missing := _lacking(sheet, part, usual)):
        name = f"{kind.__module__}.{kind.__name__}"
        raise KeyedError(key, f"{key}: The plug-in {name} lacks the output {', '.join(missing)}.")
    return part


def _lacking(sheet: Layout, part: Part, usual: Part) -> list[str]:
    """The outputs that a plug-in lacks, of those that the plant or its studies need."""
    own, standard = (sheet.share_options(each).data_sheet() for each in (part, usual))
    needed = (_carried(part, usual) | {"seawater_outlet_temperature"}) & standard.outputs.keys()
    if sheet.shared["mode"] == "design" and "mode" in part.options:
        rated = sheet.share_options(type(part)())
        rated.options["mode"] = "rating"
        inputs = rated.data_sheet().inputs.items()
        needed |= {each.sized_as or name for name, each in inputs if each.hardware}
    return sorted(needed - own.outputs.keys() - own.inputs.keys())


def _carried(part: Part, usual: Part) -> set[str]:
    """The variables without which a plant would take some other part's default, and say nothing."""
    ports = (part.declared.ports or usual.declared.ports).values()
    return {
        *(port[each] for port in ports for each in _CARRIED if each in port),
        *(each.power for each in part.declared.loads or usual.declared.loads),
        *(part.declared.losses or usual.declared.losses),
    }


def check_replacement(
    sheet: Layout,
    link: Link,
    usual: Part,
    standard: DataSheet,
    wires: Mapping[str, str],
    prefix: str,
) -> dict[str, str]:
    """Try a part that is not ours once, and note what it lacks of the `standard` one.

    Returns a warning for each of its inputs that looks like a misnamed one of ours.
    """
    part, own = link.part, link.sheet
    title = f"{type(part).__name__}, as the {link.name},"
    given = {name: np.float64(each.default) for name, each in own.inputs.items()}
    try:
        with np.errstate(all="ignore"):
            results = part.evaluate(Given(**given))
        missing = sorted(own.outputs.keys() - results.keys())
    except Exception as error:  # another package's code may fail in any way
        raise InputError(_failure(type(part), "fails at its own defaults", error)) from None
    try:
        # Two nodes with slopes, as a study gives them, show up `math` functions and an `if` on a value.
        with np.errstate(all="ignore"):
            part.evaluate(Given(**{n: Dual(np.full(2, x), {n: 1.0}) for n, x in given.items()}))
    except Exception as error:
        what = "must take arrays and dual numbers, as NumPy and otec_mdao.extend.where do"
        raise InputError(_failure(type(part), what, error)) from None
    if missing:
        raise InputError(
            f"{title} gives no {', '.join(missing)}: evaluate must return each output."
        )
    for local in standard.outputs.keys() - own.outputs.keys() - own.inputs.keys():
        dotted = wires.get(local, f"{prefix}.{local}")
        if local in _carried(part, usual):
            raise InputError(f"{title} must compute {dotted}, which other parts need.")
        sheet.expect(dotted, title)
    unread = {name for name in standard.inputs if name in wires and name not in own.inputs}
    unmatched = {}
    for local in own.inputs.keys() - standard.inputs.keys() - wires.keys():
        if alike := [
            each for each in unread if standard.inputs[each].units == own.inputs[local].units
        ]:
            unmatched[link.inputs[local]] = (
                f"{link.inputs[local]} matches nothing in the plant, so it stays at its default. "
                f"Is it the {min(alike)} that {type(part).__name__} leaves out?"
            )
    return unmatched


def _failure(kind: type, what: str, error: Exception) -> str:
    cause = shorten(f"{type(error).__name__}: {error}", 200)
    return f"The plug-in {kind.__module__}.{kind.__name__} {what} ({cause})."
