"""A turbine that is given by its nameplate: a flow between two pressures."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from otec_mdao.core.dual import Array, Dual, find_root, plain
from otec_mdao.core.errors import KeyedError
from otec_mdao.core.status import Status
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.model.rewiring import Formula, Rewiring, try_part
from otec_mdao.plants.flowsheet import Flowsheet, Member
from otec_mdao.plants.given.curves import Curves
from otec_mdao.properties.fluid import Fluid

SIZE = "flow_coefficient"
_PRESSURES = {"inlet": "design_inlet_pressure", "outlet": "design_outlet_pressure"}
NAMEPLATE = ("design_flow", *_PRESSURES.values())


def turbines_of(sheet: Flowsheet) -> list[Member]:
    """The parts that drive the generator, and have a size in Stodola's law."""
    members = sheet.members.values()
    return [
        each for each in members if "shaft_outlet" in each.declared.ports and SIZE in each.names
    ]


def saturation_temperature(fluid: Fluid, pressure: Array) -> Array:
    """The temperature at which a fluid has this pressure; NaN outside the range of its properties."""
    low, high = fluid.temperature_range
    scale = (low + high) / 2

    def excess(coldness: Array, pressure: Array) -> tuple[Array, Array]:
        # ln p is nearly linear in 1/T.
        found = np.log(fluid.saturated("pressure", scale / Dual(coldness, {0: 1.0})))
        return found.value - np.log(pressure), found.slopes[0]

    ends = [fluid.saturated("pressure", np.float64(each)) for each in (low, high)]
    inside = (np.real(plain(pressure)) >= ends[0]) & (np.real(plain(pressure)) <= ends[1])
    return scale / find_root(excess, np.where(inside, 1.0, np.nan)[()], pressure)


def take_nameplates(
    sheet: Flowsheet,
    design: Callable[[], Flowsheet],
    curves: Mapping[str, Curves],
    at_design_point: bool,
) -> dict[str, str]:
    """Size each turbine that has a nameplate. Gives, for a figure of its duty, the nameplate's."""
    billed: dict[str, str] = {}
    for member in turbines_of(sheet):
        keys = [f"{member.results}.{each}" for each in NAMEPLATE]
        sheet.estimates.update(keys[1:])
        if stated := [key for key in keys[1:] if key in sheet.given]:
            if (size := member.names[SIZE]) in sheet.given:
                raise KeyedError(size, f"{size} contradicts {stated[0]}. Give one of them.")
            sheet.estimates.add(keys[0])
            designed = design().members[member.link.name]
            billed |= _size_turbine(sheet, member, designed, curves, at_design_point)
    return billed


def _size_turbine(
    sheet: Flowsheet,
    member: Member,
    designed: Member,
    curves: Mapping[str, Curves],
    at_design_point: bool,
) -> dict[str, str]:
    """Run the turbine's design at the nameplate, which gives all that it records of its duty."""
    edit, link, own = Rewiring(sheet), designed.link, member.results
    flow, *pressures = (f"{own}.{each}" for each in NAMEPLATE)
    declared = {
        name: Variable(
            "Pa", f"Pressure at the {port} on the nameplate", usual, (1, 1e8), hardware=True
        )
        for name, port, usual in zip(pressures, _PRESSURES, _usual_pressures(designed), strict=True)
    }
    at_ports = {
        local: (quantity, name)
        for port, name in zip(_PRESSURES, pressures, strict=True)
        for quantity, local in designed.declared.ports[port].items()
        if local in link.inputs and quantity not in ("temperature", "enthalpy")
    }
    curve = curves[member.prefix].columns["efficiency"] if member.prefix in curves else None
    moved, read, duty = edit.moved_by([]), {}, {}
    for local, name in link.inputs.items():
        if local == SIZE or local in at_ports or (curve and local == "efficiency"):
            continue
        if name in moved:  # a figure of the duty, so the nameplate has one of its own
            duty[f"{own}.design_{local}"] = name
            name, variable = f"{own}.design_{local}", link.sheet.inputs[local]
            # A mixture's vapour is not known from its pressure alone.
            needed = local == designed.declared.ports["inlet"].get("temperature")
            declared[name] = replace(
                variable,
                desc=f"{variable.desc}, on the nameplate",
                hardware=True,
                optional=not needed,
                condition=False,
            )
        read[local] = name
    if throttling := _add_throttling(sheet, member):
        duty[stated := f"{own}.design_throttling"] = throttling
        declared[stated] = replace(
            sheet.outputs[throttling], hardware=True, optional=True, internal=False
        )
        read["throttling"] = stated
    needed_keys = [flow, *(name for name, each in declared.items() if not each.optional)]
    if lacking := [name for name in needed_keys if name not in sheet.given]:
        first = next(name for name in pressures if name in sheet.given)
        raise KeyedError(first, f"the turbine's nameplate also needs {' and '.join(lacking)}.")
    sheet.estimates.update(declared)
    recorded = {
        local: name
        for local, name in member.link.inputs.items()
        if name != flow and local in link.outputs and local != SIZE
    }
    for name in sheet.given.intersection(recorded.values()):
        raise KeyedError(name, f"{name} contradicts {pressures[0]}. Give one of them.")
    priced = {each.quantity for each in member.declared.charges if not each.via} | {"power"}
    rated = {local: f"{own}.nameplate_{local}" for local in sorted(priced)}
    size, ratio = member.names[SIZE], f"{own}.design_pressure_ratio"
    outputs = {name: sheet.inputs[name] for name in (size, *recorded.values())}
    outputs[ratio] = Variable("unitless", "Inlet over outlet pressure on the nameplate")
    for local, name in rated.items():
        variable = link.sheet.outputs[local]
        outputs[name] = replace(variable, desc=f"{variable.desc}, on the nameplate")

    def rule(x: dict[str, Array]) -> dict[str, Array]:
        inputs = {local: x[name] for local, name in read.items()}
        inputs |= {"efficiency": curve(x[flow])} if curve else {}
        unthrottled = inputs.pop("throttling", 1.0)
        for local, (quantity, name) in at_ports.items():
            pressure = x[name] * unthrottled
            inputs[local] = x[flow] if quantity == "flow" else _state(link.part, quantity, pressure)
        found = try_part(link, inputs)
        ports = designed.declared.ports
        if (back := ports["outlet"].get("back_pressure")) in inputs:
            inputs[back] = inputs[back] * x[pressures[1]] / found[ports["outlet"]["pressure"]]
        if SIZE in link.inputs:
            inputs[SIZE] = link.sheet.inputs[SIZE].default * x[flow] / found[ports["inlet"]["flow"]]
        found = inputs | try_part(link, inputs)
        results = {name: found[local] for local, name in (recorded | rated).items()}
        return results | {size: found[SIZE], ratio: x[pressures[0]] / x[pressures[1]]}

    def declare(part: Formula) -> None:
        part.show(flow, *pressures, rated["power"])
        reason = f"{pressures[0]} must be above {pressures[1]}, but their ratio is {{value}}"
        part.demand(ratio, Status.BAD_INPUT, reason, above=1)
        reason = f"{' or '.join(pressures)} is outside the range of the fluid's properties"
        part.demand_number(size, Status.BAD_INPUT, reason)

    inputs = [flow, *pressures, *read.values()]
    edit.add(f"{link.name}_nameplate", inputs, outputs, rule, declared, declare)
    if at_design_point and (unstated := {x: duty[x] for x in duty if x not in sheet.given}):
        copies = {name: declared[name] for name in unstated}
        edit.add(
            f"{link.name}_nameplate_duty",
            unstated.values(),
            copies,
            lambda x: {name: x[source] for name, source in unstated.items()},
        )
    return {member.names[local]: name for local, name in rated.items()}


def _add_throttling(sheet: Flowsheet, member: Member) -> str | None:
    """For a turbine that is modelled as expanding from the vessel before its duct, that vessel's
    pressure over the real one at its inlet."""
    modelled = member.link.inputs.get(member.declared.ports["inlet"].get("pressure", ""))
    stream = sheet.stream_at(member.link.name, "inlet")
    real = stream and sheet.name_of(stream, "pressure")
    if not modelled or not real or modelled == real:
        return None
    name = f"{member.results}.throttling"
    variable = Variable(
        "unitless", "Pressure in the separator over that at the turbine", internal=True
    )
    Rewiring(sheet).add(
        name, [modelled, real], {name: variable}, lambda x: {name: x[modelled] / x[real]}
    )
    return name


def _state(part: Any, quantity: str, pressure: Array) -> Array:
    """A quantity of saturated vapour at a pressure."""
    if quantity == "saturation_temperature":
        return saturation_temperature(part.fluid, pressure)
    return pressure


def _usual_pressures(turbine: Member) -> list[float]:
    """At the inlet and the outlet, with the part at its defaults."""
    link, found = turbine.link, []
    usual = {local: each.default for local, each in link.sheet.inputs.items()} | try_part(link, {})
    part: Any = link.part
    for port in _PRESSURES:
        state = turbine.declared.ports[port]
        if "pressure" in state:
            found.append(float(usual[state["pressure"]]))
        else:
            temperature = np.float64(usual[state["saturation_temperature"]])
            found.append(float(part.fluid.at(temperature).pressure))
    return found
