"""Pumps, turbines and exchangers that follow their vendors' curves, in place of our laws."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from otec_mdao.components.base import EFFICIENCY
from otec_mdao.components.exchangers.exchanger import Exchanger
from otec_mdao.components.seawater.seawater_pump import SeawaterPump
from otec_mdao.core.constants import GRAVITY
from otec_mdao.core.dual import Array
from otec_mdao.core.errors import KeyedError
from otec_mdao.core.status import Status
from otec_mdao.core.validity import check_range
from otec_mdao.core.variable import Variable
from otec_mdao.correlations.curves import Curve, pump_speed
from otec_mdao.mdao.model.rewiring import Formula, Rewiring, try_part
from otec_mdao.plants.flowsheet import Flowsheet, Member

# A duty that a vendor quotes is rounded, and must not be called beyond the pump for that.
_TOP_SPEED = 1.001
_OFF_CURVE = "{name} is {value} on its curve, at this flow"


@dataclass(frozen=True)
class Curves:
    """One vendor's table, in SI."""

    columns: Mapping[str, Curve]
    """Some of `head`, `efficiency`, `overall_coefficient` and `pressure_drop`."""
    by_volume: bool = False
    """The flows are in m3/s, not kg/s."""
    head_in_metres: bool = False
    """And not in Pa."""

    def check(self, flow: Array) -> None:
        """Warn of a flow outside the table."""
        flows = [each.flows for each in self.columns.values()]
        low, high = max(each[0] for each in flows), min(each[-1] for each in flows)
        what = f"the flow in {'m3/s' if self.by_volume else 'kg/s'}"
        check_range("Its vendor's curve", what, flow, low * (1 - 1e-9), high * (1 + 1e-9))


def take_curves(
    sheet: Flowsheet, design: Callable[[], Flowsheet], curves: Mapping[str, Curves]
) -> dict[str, str]:
    """Put each curve in its part. Gives, for a pump's power, that at which it is priced."""
    billed: dict[str, str] = {}
    for prefix, table in curves.items():
        key = f"{prefix}.curve"
        members = [each for each in sheet.members.values() if each.prefix == prefix]
        exchangers = [each for each in members if isinstance(each.link.part, Exchanger)]
        pumps = [each for each in members if isinstance(each.link.part, SeawaterPump)]
        turbines = [each for each in members if "shaft_outlet" in each.declared.ports]
        if exchangers:
            _check_columns(key, table, {"overall_coefficient", "pressure_drop"}, all_of=False)
            _exchanger(sheet, exchangers[0], table)
        elif pumps:
            _check_columns(key, table, {"head", "efficiency"}, all_of=True)
            billed |= _pump(sheet, design().members[pumps[0].link.name], table)
        elif turbines:
            _check_columns(key, table, {"efficiency"}, all_of=True)
            for each in turbines:
                _turbine(sheet, each, design().members[each.link.name], table)
        else:
            raise KeyedError(
                key, f"{key}: only this plant's exchangers, turbine and seawater pumps take curves."
            )
    return billed


def _check_columns(key: str, table: Curves, wanted: set[str], all_of: bool) -> None:
    if table.columns.keys() - wanted or (all_of and wanted - table.columns.keys()):
        names = (" and " if all_of else " or ").join(sorted(wanted))
        raise KeyedError(
            key, f"{key} takes {names} against flow, and its table has {', '.join(table.columns)}."
        )
    if table.by_volume and "head" not in wanted:
        raise KeyedError(key, f"{key} takes a mass flow, as in 'flow [kg/s]'.")


def _stand_in_for(sheet: Flowsheet, member: Member, names: list[str]) -> None:
    """Refuse those of the inputs that are given, since the curve leaves them no effect."""
    for name in (name for name in names if name in sheet.given):
        raise KeyedError(name, f"{name} contradicts {member.prefix}.curve. Give one of them.")


def _exchanger(sheet: Flowsheet, member: Member, table: Curves) -> None:
    prefix, flow = member.prefix, f"{member.prefix}.seawater_flow"
    if not table.columns.keys() <= member.link.inputs.keys():
        raise KeyedError(
            f"{prefix}.curve",
            f"{prefix}.curve stands in for the exchanger's geometry: set {prefix}.type to fixed.",
        )
    names = {member.names[local]: curve for local, curve in table.columns.items()}
    _stand_in_for(sheet, member, list(names))

    def rule(x: dict[str, Array]) -> dict[str, Array]:
        table.check(x[flow])
        return {name: curve(x[flow]) for name, curve in names.items()}

    def declare(part: Formula) -> None:
        for name in names:
            part.demand(name, Status.IMPOSSIBLE_PART, _OFF_CURVE, above=-1e-12)

    outputs = {name: sheet.inputs[name] for name in names}
    Rewiring(sheet).add(f"{prefix}_curve", [flow], outputs, rule, more=declare)


def _turbine(sheet: Flowsheet, member: Member, designed: Member, table: Curves) -> None:
    """The turbine is always at its design point, so that the curve is its whole loss."""
    edit, own = Rewiring(sheet), member.results
    link, twin = member.link, designed.link
    laws = ("efficiency", "part_load_loss", "speed_ratio_loss")
    _stand_in_for(sheet, member, [member.names[each] for each in laws if each in member.names])
    efficiency, flow = f"{own}.efficiency", designed.declared.ports["inlet"]["flow"]
    duty = {
        local: f"{own}.present_{local}"
        for local in link.inputs
        if local in twin.outputs and local != "flow_coefficient"
    }
    read = {local: name for local, name in twin.inputs.items() if local != "efficiency"}
    outputs = {name: replace(link.sheet.inputs[x], internal=True) for x, name in duty.items()}
    outputs[efficiency] = link.sheet.inputs["efficiency"]

    def rule(x: dict[str, Array]) -> dict[str, Array]:
        inputs = {local: x[name] for local, name in read.items()}
        found = inputs | try_part(twin, inputs)
        table.check(found[flow])
        results = {name: found[local] for local, name in duty.items()}
        return results | {efficiency: table.columns["efficiency"](found[flow])}

    wired = replace(link, inputs=link.inputs | duty | {"efficiency": efficiency})
    edit.add(
        f"{link.name}_curve",
        read.values(),
        outputs,
        rule,
        more=lambda part: part.demand(
            efficiency, Status.IMPOSSIBLE_PART, _OFF_CURVE, above=0, below=1 + 1e-12
        ),
    )
    edit.put(wired)
    sheet.members[link.name] = replace(member, link=wired)


def _pump(sheet: Flowsheet, designed: Member, table: Curves) -> dict[str, str]:
    """The speed that gives the circuit's head at its flow, and the efficiency there."""
    edit, link, own = Rewiring(sheet), designed.link, designed.results
    member = sheet.members[link.name]
    unused = [member.names[x] for x, each in member.link.sheet.inputs.items() if each.hardware]
    _stand_in_for(
        sheet, member, [member.names[x] for x in ("efficiency", "part_load_loss")] + unused
    )
    flow, density, rise = (link.inputs[each] for each in ("flow", "density", "pressure_rise"))
    head, line = table.columns["head"], table.columns["efficiency"]
    best = line.flows[int(np.argmax(line.values))]
    efficiency, speed, margin, rated, drive = (
        f"{own}.{each}"
        for each in ("efficiency", "speed", "speed_margin", "nameplate_power", "drive_efficiency")
    )
    outputs = {
        efficiency: link.sheet.inputs["efficiency"],
        speed: Variable("unitless", "Speed over that of the curve", shown="percent"),
        margin: Variable("unitless", "Speed against that of the pump's curve"),
        rated: Variable("W", "Electric power at the curve's best efficiency"),
    }
    desc = "Shaft over electric power; 1 where the curve includes the motor"
    declared = {drive: Variable("unitless", desc, 1.0, EFFICIENCY)}

    def rule(x: dict[str, Array]) -> dict[str, Array]:
        mass = x[density] if table.by_volume else 1.0
        pressure = x[density] * GRAVITY if table.head_in_metres else 1.0
        found = pump_speed(head, x[flow] / mass, x[rise] / pressure)
        referred = x[flow] / mass / found
        table.check(referred)
        hydraulic = best * mass / x[density] * head(np.float64(best)) * pressure
        return {
            efficiency: line(referred) * x[drive],
            speed: found,
            margin: _TOP_SPEED - found,
            rated: hydraulic / (max(line.values) * x[drive]),
        }

    def declare(part: Formula) -> None:
        part.show(speed, efficiency)
        part.keep_positive(margin)
        part.demand(efficiency, Status.IMPOSSIBLE_PART, _OFF_CURVE, above=0, below=1 + 1e-12)
        # Last in the order of blame, since any earlier fault leaves no duty to meet.
        part.demand_number(speed, Status.NO_NET_POWER, "no speed of {part} gives this duty")

    edit.put(link)
    sheet.members[link.name] = designed
    edit.add(f"{link.name}_curve", [flow, density, rise, drive], outputs, rule, declared, declare)
    return {designed.names["power"]: rated}
