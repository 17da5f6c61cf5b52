"""What a plant that can be built has beside its cycle: shells, auxiliaries, services and modules."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from otec_mdao.components.base import POSITIVE
from otec_mdao.components.exchangers.exchanger import Exchanger
from otec_mdao.components.machines.house_load import Chlorination, HouseLoad
from otec_mdao.components.machines.vapour_path import (
    BackPressure,
    DuctSection,
    ExhaustDuct,
    InletDuct,
    VapourDemister,
)
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.dual import real
from otec_mdao.core.variable import Variable
from otec_mdao.plants.flowsheet import OWN_HARDWARE, Flowsheet, Member
from otec_mdao.plants.names import HIGH_PRESSURE, LOW_PRESSURE, WARM
from otec_mdao.plants.streams import Medium


def add_companions(sheet: Flowsheet, member: Member) -> None:
    """Add the parts that check an exchanger's geometry, once for all the stages that share it."""
    exchanger, wall = member.priced_as, f"{member.prefix}.wall_thickness"
    if isinstance(exchanger, Exchanger):
        offers = member.link.inputs | {"design_temperature": WARM}
        offers["velocity"] = f"{member.prefix}.velocity"
        for suffix, part in exchanger.companions(sheet.designing and wall in sheet.outputs).items():
            sheet.add(f"{member.prefix}_{suffix}", part, member.prefix, offers=offers)


def add_auxiliary(sheet: Flowsheet, member: Member, name: str, part: Part) -> None:
    """Add a machine that serves one exchanger, in that exchanger's stage."""
    results = member.results.removesuffix(member.prefix) + name
    own = sheet.share_options(part).data_sheet().outputs
    offers = {"largest_bundle": f"{member.prefix}.largest_bundle"} | member.names
    offers = {local: dotted for local, dotted in offers.items() if local not in own}
    added = sheet.add(results.replace(".", "_"), part, name, results=results, offers=offers)
    # It takes liquid from its exchanger and returns it, which no balance of the cycle sees.
    ports = f"{member.link.name}.{name}"
    sheet.stream(
        Medium("recirculated liquid"), ports, added.link.name, ports, flow=added.names["flow"]
    )


def declare_loop(sheet: Flowsheet, medium: Medium, stage: str = "") -> None:
    """Declare the streams of a pure fluid's loop, whose parts' names begin with `stage`."""
    if not sheet.assumptions.vapour_path:
        parts = ("evaporator", "turbine", "condenser", "feed_pump")
        sheet.stream(medium, *(stage + each for each in parts), closed=True)
        return
    vapour = (stage + each for each in ("evaporator", "vapour_demister", "inlet_duct", "turbine"))
    # The turbine says what it takes in, so that energy is conserved with any turbine.
    sheet.stream(medium, *vapour, enthalpy=f"{_results(stage)}turbine.inlet_enthalpy")
    rest = ("turbine", "exhaust_duct", "condenser", "feed_pump", "evaporator")
    sheet.stream(medium, *(stage + each for each in rest))


def add_vapour_path(sheet: Flowsheet, stage: str = "") -> dict[str, str]:
    """Add a pure fluid's demister and ducts, if it has them. Returns the wires for its turbine."""
    if not sheet.assumptions.vapour_path:
        return {}
    own = _results(stage)

    def add(name: str, part: Part, **wires: str) -> None:
        added = sheet.add(
            stage + name, part, name, results=own + name, owned=OWN_HARDWARE, offers=wires
        )
        if stage:
            added.link.sheet.headlines.clear()

    drive = {"stodola_pressure": f"{own}vapour_demister.stodola_pressure"}
    add(
        "vapour_demister",
        VapourDemister(),
        condensing_temperature=f"{own}condenser.saturation_temperature",
    )
    add("inlet_duct", InletDuct(), enthalpy=f"{own}vapour_demister.enthalpy", **drive)
    add("exhaust_duct", ExhaustDuct(), **drive)
    _add_duct_sections(sheet, stage)
    return {"inlet_superheat": f"{own}inlet_duct.superheat"}


def add_mixture_vapour_path(sheet: Flowsheet, temperature: str) -> dict[str, Any]:
    """As `add_vapour_path`, for ammonia-water that leaves its separator at `temperature`."""
    if not sheet.assumptions.vapour_path:
        return {}
    drive = {"stodola_pressure": "vapour_demister.stodola_pressure"}
    demister = VapourDemister(mixture=True)
    sheet.add(
        "vapour_demister", demister, temperature=temperature, condensing_pressure=LOW_PRESSURE
    )
    sheet.add("inlet_duct", InletDuct(mixture=True), None, temperature=temperature, **drive)
    exhaust = {"temperature": "condenser.outlet_temperature"} | drive
    sheet.add("exhaust_duct", ExhaustDuct(mixture=True), None, **exhaust)
    _add_duct_sections(sheet)
    sheet.add(
        "back_pressure",
        BackPressure(),
        "turbine",
        vessel_pressure=HIGH_PRESSURE,
        real_inlet="inlet_duct.outlet_pressure",
        real_outlet="exhaust_duct.inlet_pressure",
    )
    pressures = {"inlet_pressure": HIGH_PRESSURE, "outlet_pressure": "turbine.back_pressure"}
    return {**pressures, "offers": {"throttling": "turbine.throttling"}}


def _add_duct_sections(sheet: Flowsheet, stage: str = "") -> None:
    size = f"{_results(stage)}turbine.flow_coefficient"
    for name in ("inlet_duct", "exhaust_duct"):
        duct = sheet.members[stage + name]
        if "area_ratio" in duct.names and not sheet.is_plain(duct.link.name):
            added = sheet.add_beside(duct, "section", DuctSection(), flow_coefficient=size)
            if stage:
                added.link.sheet.headlines.clear()


def _results(stage: str) -> str:
    return stage and f"{stage.removesuffix('_')}."


def add_services(sheet: Flowsheet) -> None:
    """Add the house load and chlorination and, to a design, the count of each part's modules."""
    sheet.add("house_load", HouseLoad(), gross_power="generator.power", power="plant.house_load")
    sheet.add("chlorination", Chlorination(), flow=sheet.circuits["warm"].flow)
    if sheet.designing:
        _add_module_counts(sheet)


def _add_module_counts(sheet: Flowsheet) -> None:
    wires, counts = dict[str, str](), dict[str, dict[str, Variable]]()
    owned = []
    for member in sheet.members.values():
        for each in member.declared.modules:
            if not each.largest.keys() <= member.names.keys():
                continue
            count = f"{member.link.name}_{each.count}"
            wires[count], counts[count] = f"{member.results}.{each.count}", each.largest
            for name in each.largest:
                wires[f"{count}_{name}"] = member.names[name]
                wires[f"{count}_largest_{name}"] = f"{member.prefix}.largest_{name}"
                owned.append(f"{count}_largest_{name}")
    sheet.add("modules", ModuleCounts(counts), "plant", owned=owned, **wires)


class ModuleCounts(Part):
    """Whole numbers of turbines, pumps and plate packs. Nothing depends on them."""

    def __init__(self, counts: Mapping[str, Mapping[str, Variable]]) -> None:
        super().__init__()
        self._counts = counts

    def define(self) -> None:
        for count, limits in self._counts.items():
            for name, largest in limits.items():
                self._sheet.inputs[f"{count}_{name}"] = largest
                self._sheet.inputs[f"{count}_largest_{name}"] = replace(largest, limits=POSITIVE)
            self.add_nodal_output(count, units="unitless", desc="Equal modules in parallel")

    def evaluate(self, given: Given) -> Outputs:
        values, outputs = vars(given), {}
        for count, limits in self._counts.items():
            outputs[count] = 1.0
            for name in limits:
                needed = real(values[f"{count}_{name}"]) / real(values[f"{count}_largest_{name}"])
                outputs[count] = np.maximum(outputs[count], np.ceil(needed))
        return outputs
