"""An exchanger that is given by its area in place of its count, or its flow in place of its velocity."""

from collections.abc import Collection
from dataclasses import replace

from otec_mdao.components.base import POSITIVE
from otec_mdao.components.exchangers.exchanger import Exchanger
from otec_mdao.core.dual import Array
from otec_mdao.core.errors import KeyedError
from otec_mdao.core.status import Status
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.model.rewiring import Formula, Rewiring, powers_of, try_part
from otec_mdao.plants.flowsheet import Flowsheet, Member

_AGREES = 1e-7


def exchangers_of(sheet: Flowsheet) -> dict[str, list[Member]]:
    """By prefix, the exchanger, or the like ones of all the stages in the seawater's order."""
    found: dict[str, list[Member]] = {}
    for member in sheet.members.values():
        if isinstance(member.link.part, Exchanger):
            found.setdefault(member.prefix, []).append(member)
    return found


def alternatives(sheet: Flowsheet) -> dict[str, str]:
    """For each result of an exchanger that may be given, the input that it then stands for."""
    found = {}
    for prefix, (first, *_) in exchangers_of(sheet).items():
        part = first.link.part
        assert isinstance(part, Exchanger)
        if part.size not in ("area", "seawater_flow") and "area" in first.link.outputs:
            found[f"{prefix}.area"] = first.names[part.size]
        if part.flow_control in first.link.inputs and "seawater_flow" in first.link.outputs:
            found[f"{prefix}.seawater_flow"] = first.names[part.flow_control]
    return found


def take_areas_and_flows(sheet: Flowsheet, curves: Collection[str]) -> None:
    """Work each exchanger's size and velocity out from the area and the flow that are given."""
    offered = {name: x for name, x in alternatives(sheet).items() if x in sheet.inputs}
    sheet.estimates.update(offered)
    # A curve is read at a flow, which must be known before the exchanger is run.
    given = sheet.given | {f"{prefix}.seawater_flow" for prefix in curves}
    taken = {name: replaced for name, replaced in offered.items() if name in given}
    for name, replaced in taken.items():
        if replaced in sheet.given:
            cause = name if name in sheet.given else f"{name.rpartition('.')[0]}.curve"
            advice = "Give one of them" if cause == name else f"Give {name} in its place"
            raise KeyedError(replaced, f"{replaced} contradicts {cause}. {advice}.")
    for name, replaced in taken.items():
        _solve_for(sheet, name, replaced, taken.values())


def _solve_for(sheet: Flowsheet, name: str, replaced: str, unknown: Collection[str]) -> None:
    """Compute the input `replaced`, to which the result `name` is proportional, or inversely so."""
    prefix, _, quantity = name.rpartition(".")
    edit, members = Rewiring(sheet), exchangers_of(sheet)[prefix]
    link = members[0].link
    local = next(each for each, dotted in link.inputs.items() if dotted == replaced)
    powers, trial = powers_of(link, quantity), link.sheet.inputs[local].default
    power = round(powers.get(local, 0.0))
    if abs(power) != 1:
        raise KeyedError(name, f"{name} does not decide {replaced} in this {prefix}: give that.")
    later = edit.moved_by(unknown)
    # A coefficient has no bearing on an area or a flow, and a curve may come to set it from them.
    later |= {link.inputs.get(each, "") for each in ("overall_coefficient", "pressure_drop")}
    # Nor has the hardware that a design point may come to size from them, such as a pack's ports.
    exchanger = link.part
    assert isinstance(exchanger, Exchanger)
    later |= {link.inputs.get(each, "") for each in exchanger.hardware_estimates()}
    read = {
        each: dotted
        for each, dotted in link.inputs.items()
        if each != local and (each in powers or dotted not in later)
    }
    stages = len(members) if quantity == "area" else 1

    def rule(x: dict[str, Array]) -> dict[str, Array]:
        tried = try_part(link, {each: x[dotted] for each, dotted in read.items()})[quantity]
        ratio = x[name] / (stages * tried)
        return {replaced: trial * ratio if power > 0 else trial / ratio}

    usual = float(stages * try_part(link, {})[quantity])
    variable = replace(sheet.outputs[name], default=usual, limits=POSITIVE, hardware=True)
    solved = sheet.inputs[replaced]
    computed, shown = edit.release(name, variable)

    def declare(part: Formula) -> None:
        part.show(*[name] * shown)
        low, high = solved.limits
        reason = f"{{name}} would be {{value}} at the {name} given, which is outside its limits"
        part.demand(replaced, Status.IMPOSSIBLE_PART, reason, above=low, below=high)

    inputs = [name, *read.values()]
    edit.add(f"{replaced}_as_given", inputs, {replaced: solved}, rule, {name: variable}, declare)
    _check_agreement(edit, name, computed, replaced)


def _check_agreement(edit: Rewiring, name: str, computed: str, replaced: str) -> None:
    """Flag a part, such as a plug-in, that is not as proportional as it was at its defaults."""
    error = f"{name}_error"
    reason = f"{name} is not in proportion to {replaced} in this {{part}}: give that instead"
    edit.add(
        error,
        [name, computed],
        {
            error: Variable(
                "unitless", "The part's own figure over that given, less one", internal=True
            )
        },
        lambda x: {error: x[computed] / x[name] - 1},
        more=lambda part: part.demand(
            error, Status.IMPOSSIBLE_PART, reason, above=-_AGREES, below=_AGREES
        ),
    )
