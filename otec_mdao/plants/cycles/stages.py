"""Closed loops in series. Warm water meets stage 1 first, and cold water meets it last.

The stages have the same exchangers. In a design each evaporator has the same approach, which gives
each nearly the same duty, and the saturation temperatures asked for are the stages' means.
"""

import math
from collections.abc import Sequence
from typing import Any

from otec_mdao.components.exchangers.exchanger import Exchanger
from otec_mdao.components.machines.feed_pump import FeedPump
from otec_mdao.components.machines.turbine import Turbine
from otec_mdao.core.errors import KeyedError
from otec_mdao.plants.bookkeeping import HeatMismatch, Size, Sum, turbine_size
from otec_mdao.plants.cycles.stage_parts import (
    DesignedTemperature,
    MeanMismatch,
    Multiple,
    RatedTemperature,
    StageTotals,
    StageVelocity,
)
from otec_mdao.plants.equipment import add_vapour_path, declare_loop
from otec_mdao.plants.flowsheet import OWN_HARDWARE, Flowsheet
from otec_mdao.plants.names import SECTIONS
from otec_mdao.plants.plant import Plant
from otec_mdao.plants.streams import Medium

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


def add_stages(plant: Plant, sheet: Flowsheet, medium: Medium, count: int) -> None:
    """Add the exchangers, turbines and feed pumps of `count` loops, and their totals."""
    numbers = range(1, count + 1)
    sheet.stages = dict.fromkeys(("evaporator", "condenser"), count)
    for number in numbers:
        declare_loop(sheet, medium, f"stage_{number}_")
    _add_exchangers(plant, sheet, "evaporator", numbers)
    _add_exchangers(plant, sheet, "condenser", numbers[::-1])
    sheet.begin("power_cycle")
    for number in numbers:
        _add_machines(sheet, number, count)
    _add_totals(sheet, "turbine", numbers, _TURBINE_TOTALS, ("flow", "power", "exit_quality"))
    powers = {f"stage_{number}": f"stage_{number}.turbine.power" for number in numbers}
    if sheet.nameplates.keys() & powers.values():
        total = Sum("W", "Shaft power on the nameplates", **dict.fromkeys(powers, 1))
        name = sheet.nameplates["turbine.power"] = "turbine.nameplate_power"
        terms: dict[str, Any] = {stage: sheet.priced(power) for stage, power in powers.items()}
        sheet.add("turbine_nameplates", total, total=name, **terms)
    _add_totals(sheet, "feed_pump", numbers, {"power": "sum", "shaft_power": "sum"})
    for name in ("turbine.power", "feed_pump.power", "feed_pump.shaft_power"):
        sheet.totals |= {f"stage_{number}.{name}": name for number in numbers}
    if "stage_1_spray_pump" in sheet.members:
        _add_totals(sheet, "spray_pump", numbers, {"power": "sum", "flow": "sum"})
        sheet.totals |= {f"stage_{each}.spray_pump.power": "spray_pump.power" for each in numbers}
    for role in ("evaporator", "condenser"):
        _add_totals(sheet, role, numbers, {"heat_mismatch": "mean"}, link=f"{role}_mismatch")


def add_heat_balance(sheet: Flowsheet, exchanger: str) -> None:
    """Set an exchanger's duty against what its streams take up or give off."""
    inlet, outlet = (sheet.stream_at(exchanger, port) for port in ("inlet", "outlet"))
    member = sheet.members[exchanger]
    vapour, liquid = (outlet, inlet) if member.priced_as.slot == "evaporator" else (inlet, outlet)
    wires = {
        "flow": sheet.need(vapour, "flow"),
        "vapour_enthalpy": sheet.need(vapour, "enthalpy"),
        "liquid_enthalpy": sheet.need(liquid, "enthalpy"),
    }
    sheet.add(f"{exchanger}_mismatch", HeatMismatch(), member.results, **wires)


def _add_exchangers(plant: Plant, sheet: Flowsheet, role: str, numbers: Sequence[int]) -> None:
    """One role's exchangers, in the order in which their seawater meets them."""
    sheet.begin(SECTIONS[role])
    boils = role == "evaporator"
    intake = inlet = sheet.inlets["warm" if boils else "cold"]
    for number in numbers:
        stage, link = f"stage_{number}.{role}", f"stage_{number}_{role}"
        exchanger = plant.choose_exchanger(sheet, role, link)
        if exchanger.mixes_streams:
            raise KeyedError(
                "plant.stages",
                "a direct-contact boiler is one vessel at one pressure, so plant.stages must be 1.",
            )
        declared = sheet.prepare(exchanger, role).data_sheet()
        wires = {"saturation_temperature": _saturation(number, role)}
        temperature = {
            "inlet": inlet,
            "share": _add_share(plant, sheet, role, number, numbers),
            "temperature": _saturation(number, role),
        }
        mean = declared.inputs["saturation_temperature"]
        part = DesignedTemperature(mean) if plant.designing else RatedTemperature()
        limit = sheet.inlets["cold"] if boils else _saturation(number, "evaporator")
        ends = {"intake": intake, "limit": limit}
        sheet.add(f"{link}_temperature", part, role, offers=ends, **temperature)
        if inlet != intake and "velocity" in declared.inputs:
            wires["velocity"] = f"{stage}.velocity"
            sea = {"intake": intake, "inlet": inlet, "salinity": "site.salinity"}
            velocity = StageVelocity()
            sheet.add(f"{link}_velocity", velocity, role, stage_velocity=wires["velocity"], **sea)
        if exchanger.size == "area":
            wires["area"] = _add_area(sheet, exchanger, stage, len(numbers))
        added = plant.add_exchanger(sheet, role, exchanger, inlet, link, results=stage, **wires)
        # The summary has the totals, and only a few figures of each stage.
        shown, own = added.link.sheet.headlines, {*wires, *declared.outputs}
        shown[:] = [name for name in shown if name not in own or name in _SHOWN_BY_STAGE]
        sheet.totals[f"{stage}.pressure_drop"] = f"{role}.pressure_drop"
        inlet = f"{stage}.seawater_outlet_temperature"
    rules = {name: rule for name, rule in _EXCHANGER_TOTALS.items() if name in declared.outputs}
    _add_totals(sheet, role, numbers, rules, list(rules))
    if "pressure_drop" in declared.inputs:
        total = Multiple(declared.inputs["pressure_drop"], len(numbers), "all stages together")
        wires = {"given": f"{role}.pressure_drop", "multiple": f"{role}.total_pressure_drop"}
        sheet.add(f"{role}_total_pressure_drop", total, role, **wires)
        sheet.totals[wires["given"]] = wires["multiple"]
    mean_name = f"{role}.{'mean' if plant.designing else 'saturation'}_temperature"
    rule = {"saturation_temperature": "mean"}
    _add_totals(sheet, role, numbers, rule, link=f"{role}_mean", saturation_temperature=mean_name)
    if plant.designing:
        sheet.add(f"{role}_mean_mismatch", MeanMismatch(), role, intake=intake)


def _add_area(sheet: Flowsheet, exchanger: Exchanger, stage: str, count: int) -> str:
    """One stage's area, for a kind of exchanger that is sized by its whole area."""
    role, area = exchanger.role, exchanger.data_sheet().inputs["area"]
    if f"{role}.area" not in sheet.variables:
        size = Size(exchanger.size_per_watt * count, area.units, area.desc)
        sheet.balance(f"{role}.area", size, until_zero=f"{role}.heat_mismatch")
    wires = {"given": f"{role}.area", "multiple": f"{stage}.area"}
    part = Multiple(area, 1 / count, "one stage")
    sheet.add(f"{stage.replace('.', '_')}_area", part, role, owned=["given"], **wires)
    return wires["multiple"]


def _add_share(
    plant: Plant, sheet: Flowsheet, role: str, number: int, numbers: Sequence[int]
) -> str:
    """The unknown that sets one stage's approach."""
    usual = math.log(2 / (len(numbers) + 1))
    name, mismatch = f"stage_{number}_{role}_share", f"stage_{number}.{role}.heat_mismatch"
    if not plant.designing:
        return sheet.add_unknown(name, until_zero=mismatch, guess=usual - 1, step_limit=1.0)
    if number == numbers[0]:
        mismatch = f"{role}.temperature_mismatch"
    elif role == "evaporator":
        return "balance.stage_1_evaporator_share"
    return sheet.add_unknown(name, until_zero=mismatch, guess=usual, step_limit=10.0)


def _add_machines(sheet: Flowsheet, number: int, count: int) -> None:
    """One stage's turbine and feed pump, and its two heat balances."""
    stage, link = f"stage_{number}", f"stage_{number}_"
    residual = "plant.power_mismatch" if number == 1 else f"{stage}.evaporator.heat_mismatch"
    size = turbine_size(2e-8 / count)
    sheet.balance(f"{stage}.turbine.flow_coefficient", size, until_zero=residual)
    throttled = add_vapour_path(sheet, link)
    turbine = sheet.add(
        f"{link}turbine",
        Turbine(),
        "turbine",
        results=f"{stage}.turbine",
        owned=OWN_HARDWARE,
        offers=throttled,
    )
    turbine.link.sheet.headlines.clear()
    sheet.add(f"{link}feed_pump", FeedPump(), "feed_pump", results=f"{stage}.feed_pump")
    add_heat_balance(sheet, f"{link}evaporator")
    add_heat_balance(sheet, f"{link}condenser")


def _saturation(number: int, role: str) -> str:
    return f"stage_{number}.{role}.saturation_temperature"


def _add_totals(
    sheet: Flowsheet,
    part: str,
    numbers: Sequence[int],
    rules: dict[str, str],
    shown: Sequence[str] = (),
    link: str | None = None,
    **wires: str,
) -> None:
    outputs = {name: (sheet.outputs[f"stage_1.{part}.{name}"], rules[name]) for name in rules}
    wires |= {f"{name}_{k}": f"stage_{k}.{part}.{name}" for name in rules for k in numbers}
    sheet.add(f"{link or part}_totals", StageTotals(outputs, numbers, shown), part, **wires)
