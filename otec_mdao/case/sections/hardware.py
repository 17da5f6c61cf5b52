"""`plant.mode`, and the hardware that a rating must be given."""

from dataclasses import replace

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.case.values import pop_choice
from otec_mdao.components.base import MODES
from otec_mdao.components.machines.nameplate import PRESSURES, Nameplate
from otec_mdao.core.errors import InputError, KeyedError
from otec_mdao.mdao.model.links import upstream
from otec_mdao.plants.model import PlantModel
from otec_mdao.plants.names import GROSS, RATED

MODE = "plant.mode"
KEYS = {MODE: "design | rating: size the plant, or run the hardware that the case gives"}
_REACH = 10.0
"""Hardware that is left out is searched for within this factor of a usual plant's."""


def override(entries: dict[str, Entry], overrides: dict[str, Entry]) -> None:
    """A design that is made a rating loses the power that sized it."""
    if MODE in overrides and str(overrides[MODE].typed).strip().lower() == "rating":
        for key in (RATED, GROSS):
            entries.pop(key, None)


def before_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Read the mode."""
    case.mode = pop_choice(entries, MODE, MODES)
    if case.mode == "rating" and (size := entries.get(RATED) or entries.get(GROSS)):
        raise size.error(
            f"sizes a design, and with {MODE}: rating the hardware decides the power. Remove "
            "one of them; `otec run` then says what this hardware delivers"
        )


def after_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Find the hardware that a rating lacks, and give a search its start and bounds."""
    if case.mode != "rating":
        return
    layout = case.layout
    for inlet, outlet in (x.keys for x in layout.alternatives if x.converter is Nameplate):
        if inlet in case.entries and case.values[inlet] <= case.values[outlet]:
            raise case.entries[inlet].error(f"must be above {outlet}. Are they swapped?")
    required = {name: x for name, x in layout.inputs.items() if x.hardware and not x.optional}
    case.missing = [name for name in required if name not in case.entries]
    if case.missing:
        case.values |= _usual_hardware(case)
    for name, each in required.items():
        if (name in case.missing or _is_varied(case, name)) and not each.search:
            start, (low, high) = case.values[name], each.limits
            reach = _REACH ** (each.size_exponent or 1)
            layout.amend(name, search=(max(start / reach, low), min(start * reach, high)))
    free = (name for name, x in layout.inputs.items() if x.search and not x.hardware)
    shaping = {name for name in free if name in _cycle_inputs(case)}
    if assumed := sorted(x for x in shaping if x not in case.entries and not _is_varied(case, x)):
        case.warnings.append(
            f"The case does not give {', '.join(assumed)}, so our defaults stand for your hardware."
        )


def _cycle_inputs(case: Case) -> set[str]:
    """The inputs on which the cycle's balances depend."""
    layout = case.layout
    residuals = (each.residual for each in layout.unknowns.values())
    links = upstream(layout.links, residuals)
    return {name for link in links for name in link.inputs.values()}


def _is_varied(case: Case, name: str) -> bool:
    listed = case.entries.get("optimize.vary")
    names = [listed.typed] if listed and isinstance(listed.typed, str) else listed and listed.typed
    return f"optimize.vary.{name}" in case.entries or name in map(str.lower, map(str, names or ()))


def _usual_hardware(case: Case) -> dict[str, float]:
    """The missing hardware, from a usual design that is scaled to the hardware which is given."""
    design = replace(case, mode="design", given=set())
    model = PlantModel(design.unchecked_plant(1, "design"), design.layout)
    for trial in ({name: x for name, x in case.values.items() if name in design.layout.inputs}, {}):
        solution = model.solve(model.complete(trial))
        usual = solution.values
        if solution.good[0]:
            break
    exponents = {name: x.size_exponent for name, x in case.layout.inputs.items() if name in usual}
    scales = [
        np.log(case.values[name] / usual[name]) / exponent
        for name, exponent in exponents.items()
        if exponent and name not in case.missing
    ]
    if not scales or not np.isfinite(scales).all():
        raise missing_error(case, findable=False)
    scale = np.exp(np.median(scales))
    return {x: float(usual[x] * scale ** exponents[x]) for x in case.missing if x in usual}


def missing_error(case: Case, findable: bool = True) -> InputError:
    """The error that names the hardware which a rating lacks, with the other ways to give it."""
    other = {replaced: name for name, replaced in case.layout.proportional.items()}
    for each in (x for x in case.layout.alternatives if x.converter is Nameplate):
        turbine = each.keys[0].rpartition(".")[0]
        other[each.replaces[0]] = f"{turbine}.design_flow, {' and '.join(PRESSURES.values())}"
    names = (f"{other[name]} (or {name})" if name in other else name for name in case.missing)
    advice = ", or let `otec optimize` find what is left out" * findable
    where = case.entries[MODE].where
    return KeyedError(
        MODE,
        f"{where}: a rating needs its hardware, and this lacks: {'; '.join(names)}. Give it{advice}.",
    )


def need_hardware(case: Case) -> None:
    """Refuse to run a rating that lacks hardware: only a search may find it."""
    if case.missing:
        raise missing_error(case)


def write(case: Case) -> dict[str, object]:
    """The mode, unless it is the usual one."""
    return {MODE: case.mode} if case.mode == "rating" else {}
