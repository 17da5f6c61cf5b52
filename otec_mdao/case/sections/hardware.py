"""`plant.mode`, the key that sizes a design, and the hardware that a rating must be given."""

from dataclasses import replace

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.case.values import pop_choice
from otec_mdao.components.base import MODES
from otec_mdao.core.errors import InputError, KeyedError
from otec_mdao.mdao.model.network import Network
from otec_mdao.mdao.model.status import NodeStatus
from otec_mdao.plants.given.exchangers import alternatives
from otec_mdao.plants.given.nameplates import NAMEPLATE, SIZE, turbines_of
from otec_mdao.plants.names import BORES, COLD_FLOW, GROSS, RATED

MODE = "plant.mode"
KEYS = {MODE: "design | rating: size the plant, or run the hardware that the case gives"}
SIZES = (RATED, GROSS, COLD_FLOW)

_COUNTS = ("tube_count", "plate_count", "passage_count", "spout_count")
_EITHER = (
    (("area",), _COUNTS),
    (("seawater_flow",), ("velocity", "area_per_flow")),
    (NAMEPLATE[1:], (SIZE,)),
)
"""In a rating, a part's keys of which one side stands for the other."""
_DEMANDS = (RATED, "plant.water_demand")
_REACH = 10.0
"""Hardware that is left out is searched for within this factor of a usual plant's."""


def override(entries: dict[str, Entry], overrides: dict[str, Entry]) -> None:
    """A size, or a way of stating a part, that is set replaces the file's other one."""
    mode = overrides.get(MODE) or entries.get(MODE)
    if not mode or str(mode.typed).strip().lower() != "rating":
        if overrides.keys() & set(SIZES):
            for key in SIZES:
                entries.pop(key, None)
                if key not in overrides:
                    entries.pop(f"optimize.vary.{key}", None)
        return
    if MODE in overrides:
        for key in (RATED, GROSS):
            entries.pop(key, None)
    for key in overrides:
        prefix, _, word = key.rpartition(".")
        for one, other in (*_EITHER, *(pair[::-1] for pair in _EITHER)):
            for replaced in other if word in one else ():
                entries.pop(f"{prefix}.{replaced}", None)
                entries.pop(f"optimize.vary.{prefix}.{replaced}", None)


def before_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Read the mode, and refuse a second size."""
    case.mode = pop_choice(entries, MODE, MODES)
    sizes = [key for key in SIZES if key in entries]
    if case.mode == "rating":
        for key in (key for key in sizes if key != COLD_FLOW):
            raise entries[key].error(
                f"sizes a design, and with {MODE}: rating the hardware decides the power. Remove "
                "one of them; `otec run` then says what this hardware delivers"
            )
    elif len(sizes) > 1:
        raise entries[sizes[1]].error(f"sizes the design, and so does {sizes[0]}. Give one of them")


def after_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Find the hardware that a rating lacks, and give a search its start and bounds."""
    if case.mode != "rating":
        return
    layout = case.layout
    _check_nameplates(case)
    required = [name for name, x in layout.inputs.items() if x.hardware and not x.optional]
    case.missing = [name for name in required if name not in case.entries]
    varied = [name for name in required if _is_varied(case, name)]
    if sought := list(dict.fromkeys([*case.missing, *varied])):
        for name, (usual, is_size) in _usual_hardware(case, required, sought).items():
            if name in case.missing:
                case.values[name] = usual
            if is_size or not layout.inputs[name].search:
                start, (low, high) = case.values[name], layout.inputs[name].limits
                reach = _REACH**0.5 if name in BORES else _REACH
                layout.amend(name, search=(max(start / reach, low), min(start * reach, high)))
    free = (name for name, x in layout.inputs.items() if x.search and not x.hardware)
    shaping = {name for name in free if name in _cycle_inputs(case)}
    if assumed := sorted(x for x in shaping if x not in case.entries and not _is_varied(case, x)):
        case.warnings.append(
            f"The case does not give {', '.join(assumed)}, so our defaults stand for your hardware."
        )


def _check_nameplates(case: Case) -> None:
    for turbine in turbines_of(case.layout):
        inlet, outlet = (f"{turbine.results}.{each}" for each in NAMEPLATE[1:])
        if inlet in case.entries and case.values[inlet] <= case.values[outlet]:
            raise case.entries[inlet].error(f"must be above {outlet}. Are they swapped?")


def _cycle_inputs(case: Case) -> set[str]:
    """The inputs on which the cycle's balances depend."""
    layout = case.layout
    residuals = (each.residual for each in layout.unknowns.values())
    links = Network(layout.links, {}).upstream(residuals, layout.links)
    return {name for link in links for name in link.inputs.values()}


def _is_varied(case: Case, name: str) -> bool:
    listed = case.entries.get("optimize.vary")
    names = [listed.typed] if listed and isinstance(listed.typed, str) else listed and listed.typed
    return f"optimize.vary.{name}" in case.entries or name in map(str.lower, map(str, names or ()))


def _usual_hardware(
    case: Case, required: list[str], sought: list[str]
) -> dict[str, tuple[float, bool]]:
    """Each one's value in a design as large as the given hardware, and whether it grows with that."""
    options = {key: value for key, value in case.plant_options.items() if key != "curves"}
    design = replace(case, mode="design", given=set(), plant_options=options)
    plant, sheet = design.unchecked_plant(1, "design"), design.layout
    values = {name: x for name, x in case.values.items() if name in sheet.inputs}
    powers = 10e6 * np.array([1.0, 2.0])
    sizes = {
        name: sheet.inputs[name].default * powers / 10e6
        for name in _DEMANDS
        if name in sheet.inputs
    }
    for trial in (values, {}):
        inputs = {name: np.float64(x) for name, x in plant.complete(sheet, trial).items()}
        solved = Network(sheet.links, sheet.unknowns).solve(inputs | sizes)
        if not NodeStatus(sheet.requirements, solved, 2).status.any():
            break
    usual = {name: np.broadcast_to(solved[name], 2) for name in required if name in solved}
    growth = {name: float(np.log2(x[1] / x[0])) for name, x in usual.items()}
    scales = [
        np.log(case.values[name] / usual[name][0]) / growth[name]
        for name in usual
        if name not in case.missing and growth[name] > 0.2
    ]
    if not scales or not np.isfinite(scales).all():
        raise missing_error(case, findable=False)
    scale = float(np.median(scales))
    return {
        name: (float(usual[name][0] * np.exp(scale * growth[name])), growth[name] > 0.2)
        if name in usual
        else (case.values[name], False)
        for name in sought
    }


def missing_error(case: Case, findable: bool = True) -> InputError:
    """The error that names the hardware which a rating lacks, with the other ways to give it."""
    other = {replaced: name for name, replaced in alternatives(case.layout).items()}
    for turbine in turbines_of(case.layout):
        flow, *pressures = NAMEPLATE
        other[turbine.names[SIZE]] = f"{turbine.results}.{flow}, {' and '.join(pressures)}"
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
