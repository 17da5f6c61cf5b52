"""Closed loops in series. Warm water meets stage 1 first, and cold water meets it last.

The stages have the same exchangers. In a design each evaporator has the same approach, which gives
each nearly the same duty, and the saturation temperatures asked for are the stages' means.
"""

import math
from collections.abc import Sequence

from otec_mdao.components.exchanger import Exchanger
from otec_mdao.components.feed_pump import FeedPump
from otec_mdao.components.turbine import Turbine
from otec_mdao.core.errors import KeyedError
from otec_mdao.mdao.layout import Layout
from otec_mdao.mdao.part import Part
from otec_mdao.plants.bookkeeping import HeatMismatch, Size, turbine_size
from otec_mdao.plants.plant import Plant
from otec_mdao.plants.stage_parts import (
    DesignedTemperature,
    MeanMismatch,
    Multiple,
    RatedTemperature,
    StageTotals,
    StageVelocity,
)

_EXCHANGER_TOTALS = {
    "saturation_pressure": "mean",
    "heat_rate": "sum",
    "area": "sum",
    "overall_coefficient": "mean",
    "seawater_flow": "mean",
    "seawater_outlet_temperature": "last",
    "pinch": "least",
    "pressure_drop": "sum",
}
_TURBINE_TOTALS = {
    "flow": "sum",
    "power": "sum",
    "exit_quality": "least",
    "temperature_drop": "mean",
}
_SHOWN_BY_STAGE = ("saturation_temperature", "saturation_pressure", "heat_rate", "pinch")


def add_stages(plant: Plant, layout: Layout, count: int) -> None:
    """Add the exchangers, turbines and feed pumps of `count` loops, and their totals."""
    numbers = range(1, count + 1)
    _add_exchangers(plant, layout, "evaporator", numbers)
    _add_exchangers(plant, layout, "condenser", numbers[::-1])
    for number in numbers:
        _add_machines(plant, layout, number, count)
    _add_totals(layout, "turbine", numbers, _TURBINE_TOTALS, ("flow", "power", "exit_quality"))
    _add_totals(layout, "feed_pump", numbers, {"power": "sum", "shaft_power": "sum"})
    for role in ("evaporator", "condenser"):
        _add_totals(layout, role, numbers, {"heat_mismatch": "mean"}, link=f"{role}_mismatch")


def feed_pressure(layout: Layout, evaporator: str) -> str:
    """What the feed pump must deliver: more than saturation, where the fluid loses pressure."""
    name = f"{evaporator}.feed_pressure"
    return name if name in layout.outputs else f"{evaporator}.saturation_pressure"


def _add_exchangers(plant: Plant, layout: Layout, role: str, numbers: Sequence[int]) -> None:
    """One role's exchangers, in the order in which their seawater meets them."""
    boils = role == "evaporator"
    intake = inlet = "site.warm_temperature" if boils else "site.cold_temperature"
    for number in numbers:
        stage, link = f"stage_{number}.{role}", f"stage_{number}_{role}"
        exchanger = plant.choose_exchanger(layout, role, "spray" if boils else "tube")
        if exchanger.kind == "direct-contact":
            raise KeyedError(
                "plant.stages",
                "a direct-contact boiler is one vessel at one pressure, so plant.stages must be 1.",
            )
        sheet = layout.prepare(exchanger, role).data_sheet()
        wires = _own_names(layout, stage, role, exchanger, "saturation_temperature")
        temperature = {
            "intake": intake,
            "inlet": inlet,
            "limit": "site.cold_temperature" if boils else _saturation(number, "evaporator"),
            "share": _add_share(plant, layout, role, number, numbers),
            "temperature": _saturation(number, role),
        }
        mean = sheet.inputs["saturation_temperature"]
        part = DesignedTemperature(mean) if plant.designing else RatedTemperature()
        layout.add(f"{link}_temperature", part, role, **temperature)
        if inlet != intake and "velocity" in sheet.inputs:
            wires["velocity"] = f"{stage}.velocity"
            sea = {"intake": intake, "inlet": inlet, "salinity": "site.salinity"}
            velocity = StageVelocity()
            layout.add(f"{link}_velocity", velocity, role, stage_velocity=wires["velocity"], **sea)
        if exchanger.size == "area":
            wires["area"] = _add_area(plant, layout, exchanger, stage, len(numbers))
        plant.add_exchanger(layout, role, exchanger, inlet, link, **wires)
        # The summary has the totals, and only a few figures of each stage.
        shown = layout.links[-1].sheet.headlines
        shown[:] = [name for name in shown if name not in wires or name in _SHOWN_BY_STAGE]
        inlet = f"{stage}.seawater_outlet_temperature"
    rules = {name: rule for name, rule in _EXCHANGER_TOTALS.items() if name in sheet.outputs}
    _add_totals(layout, role, numbers, rules, list(rules))
    if "pressure_drop" in sheet.inputs:
        total = Multiple(sheet.inputs["pressure_drop"], len(numbers), "all stages together")
        wires = {"given": f"{role}.pressure_drop", "multiple": f"{role}.total_pressure_drop"}
        layout.add(f"{role}_total_pressure_drop", total, role, **wires)
    mean_name = f"{role}.{'mean' if plant.designing else 'saturation'}_temperature"
    rule = {"saturation_temperature": "mean"}
    _add_totals(layout, role, numbers, rule, link=f"{role}_mean", saturation_temperature=mean_name)
    if plant.designing:
        layout.add(f"{role}_mean_mismatch", MeanMismatch(), role, intake=intake)


def _add_area(plant: Plant, layout: Layout, exchanger: Exchanger, stage: str, count: int) -> str:
    """One stage's area, for a kind of exchanger that is sized by its whole area."""
    role, area = exchanger.role, exchanger.data_sheet().inputs["area"]
    if f"{role}.area" not in layout.variables:
        size = Size(exchanger.size_per_watt * count, area.units, area.desc)
        plant.add_size(layout, f"{role}.area", f"{role}.heat_mismatch", size)
    wires = {"given": f"{role}.area", "multiple": f"{stage}.area"}
    part = Multiple(area, 1 / count, "one stage")
    layout.add(f"{stage.replace('.', '_')}_area", part, role, **wires)
    return wires["multiple"]


def _add_share(plant: Plant, layout: Layout, role: str, number: int, numbers: Sequence[int]) -> str:
    """The unknown that sets one stage's approach."""
    usual = math.log(2 / (len(numbers) + 1))
    name, mismatch = f"stage_{number}_{role}_share", f"stage_{number}.{role}.heat_mismatch"
    if not plant.designing:
        return layout.add_unknown(name, until_zero=mismatch, guess=usual - 1, step_limit=1.0)
    if number == numbers[0]:
        mismatch = f"{role}.temperature_mismatch"
    elif role == "evaporator":
        return "balance.stage_1_evaporator_share"
    return layout.add_unknown(name, until_zero=mismatch, guess=usual, step_limit=10.0)


def _add_machines(plant: Plant, layout: Layout, number: int, count: int) -> None:
    """One stage's turbine and feed pump, and its two heat balances."""
    stage, link = f"stage_{number}", f"stage_{number}_"
    boiling, condensing = _saturation(number, "evaporator"), _saturation(number, "condenser")
    residual = "plant.power_mismatch" if number == 1 else f"{stage}.evaporator.heat_mismatch"
    size = turbine_size(2e-8 / count)
    plant.add_size(layout, f"{stage}.turbine.flow_coefficient", residual, size)
    turbine, pump, flow = Turbine(), FeedPump(), f"{stage}.turbine.flow"
    wires = _own_names(
        layout, f"{stage}.turbine", "turbine", turbine, "flow_coefficient", "design_flow"
    )
    wires |= {"inlet_temperature": boiling, "outlet_temperature": condensing}
    layout.add(f"{link}turbine", turbine, "turbine", **wires)
    layout.links[-1].sheet.headlines.clear()
    wires = _own_names(layout, f"{stage}.feed_pump", "feed_pump", pump)
    wires |= {"flow": flow, "inlet_temperature": condensing}
    wires["outlet_pressure"] = feed_pressure(layout, f"{stage}.evaporator")
    layout.add(f"{link}feed_pump", pump, "feed_pump", **wires)
    for role, vapour, liquid in (
        ("evaporator", "turbine.inlet_enthalpy", "feed_pump.outlet_enthalpy"),
        ("condenser", "turbine.outlet_enthalpy", "feed_pump.inlet_enthalpy"),
    ):
        ends = {"vapour_enthalpy": f"{stage}.{vapour}", "liquid_enthalpy": f"{stage}.{liquid}"}
        layout.add(f"{link}{role}_mismatch", HeatMismatch(), f"{stage}.{role}", flow=flow, **ends)


def _saturation(number: int, role: str) -> str:
    return f"stage_{number}.{role}.saturation_temperature"


def _own_names(layout: Layout, own: str, shared: str, part: Part, *inputs: str) -> dict[str, str]:
    """Wires that give a stage its own outputs and the named `inputs`; its others are shared."""
    outputs = layout.prepare(part, shared).data_sheet().outputs
    return {name: f"{own}.{name}" for name in (*outputs, *inputs)}


def _add_totals(
    layout: Layout,
    part: str,
    numbers: Sequence[int],
    rules: dict[str, str],
    shown: Sequence[str] = (),
    link: str | None = None,
    **wires: str,
) -> None:
    outputs = {name: (layout.outputs[f"stage_1.{part}.{name}"], rules[name]) for name in rules}
    wires |= {f"{name}_{k}": f"stage_{k}.{part}.{name}" for name in rules for k in numbers}
    layout.add(f"{link or part}_totals", StageTotals(outputs, numbers, shown), part, **wires)
