"""A plant's seawater circuits: a pipe, a pump, and the elements whose losses the pump makes up."""

from typing import Any

from otec_mdao.components.declarations import Alternative
from otec_mdao.components.exchangers.exchanger import Exchanger
from otec_mdao.components.part import Part
from otec_mdao.components.seawater.discharge import (
    DISCHARGE_DEPTH,
    AmbientDensity,
    Buoyancy,
    DischargeRoute,
    OutletTemperature,
)
from otec_mdao.components.seawater.fittings import Headers, Screen
from otec_mdao.components.seawater.heat_gain import HeatGain
from otec_mdao.components.seawater.lift import SHORE_LIFT, Lift
from otec_mdao.components.seawater.pipe import Pipe, PipeSpeed
from otec_mdao.components.seawater.pipe_wall import PipeCount, PipeWall, Sump
from otec_mdao.components.seawater.seawater_pump import SeawaterPump
from otec_mdao.core.variable import Variable
from otec_mdao.plants.bookkeeping import AsSized, Sum
from otec_mdao.plants.cooling import LOAD, add_cooling, add_cooling_pump
from otec_mdao.plants.flowsheet import Circuit, Flowsheet, Member
from otec_mdao.plants.names import LIFT, SITE
from otec_mdao.plants.routing import add_route
from otec_mdao.plants.sizing import nominal_name
from otec_mdao.plants.streams import SEAWATER, outside

# Assumed. Tahiti's cooling pipe runs 3800 m to reach 900 m; the shelf is flatter near the shore.
_SHORE_LENGTH_PER_DEPTH = {"warm_pipe": 10.0, "cold_pipe": 4.0}
# In m2/W: enough for the starting design of every cycle, whose pumps take more on shore.
_SECTIONS = {"floating": {"warm": 3e-6, "cold": 2.5e-6}, "shore": {"warm": 3.7e-6, "cold": 3.2e-6}}
VELOCITIES = (0.5, 4.0)


def add_circuit(sheet: Flowsheet, side: str, through: str, **elements: Part) -> None:
    """The `warm` or `cold` pipe and pump that serve the exchangers whose prefix is `through`.

    Parameters
    ----------
    sheet
        The plant's flowsheet, which already has the exchangers.
    side
        `warm` or `cold`.
    through
        The exchangers' prefix, such as `condenser`.
    **elements
        Further parts in the circuit. Each is added as `<side>_<name>`, is offered the seawater's
        `flow`, `temperature` and `salinity`, and adds its losses to the pump's pressure.
    """
    sheet.begin(f"{side}_seawater")
    pipe, pump, flow = f"{side}_pipe", f"{side}_pump", f"{through}.seawater_flow"
    sea = {"flow": flow, "temperature": f"site.{side}_temperature", "salinity": "site.salinity"}
    exchangers = [
        each
        for each in sheet.members.values()
        if each.prefix == through and isinstance(each.priced_as, Exchanger)
    ]
    cools = side == "cold" and LOAD in sheet.given
    piped = add_cooling(sheet, flow) if cools else flow
    screens, lifts, discharges = [], [], []
    if sheet.assumptions.seawater_works:
        screens = [sheet.add("warm_screen", Screen(), offers=sea)] if side == "warm" else []
        elements = {"headers": Headers()} | elements
        lifts = [sheet.add(f"{side}_lift", Lift(), offers=sea, owned=["lift"], lift=LIFT)]
        discharges = [_add_discharge(sheet, side, through, sea, piped)]
    others = [sheet.add(f"{side}_{name}", part, offers=sea) for name, part in elements.items()]
    rest = _losses(sheet, [*screens, *lifts, *others, *exchangers, *discharges])
    if len(rest) > 1:
        terms = {name.replace(".", "_"): name for name in rest}
        total = Sum("Pa", "Pressure lost in the rest of the circuit", **dict.fromkeys(terms, 1))
        sheet.add(f"{side}_losses", total, total=f"{pipe}.other_losses", **terms)
    lost = f"{pipe}.other_losses" if len(rest) > 1 else rest[0]
    intake = add_pipe(sheet, pipe, exchanger_pressure_drop=lost, **sea | {"flow": piped})
    if sheet.assumptions.seawater_works:
        _engineer_intake(sheet, intake, side, _losses(sheet, screens))
    elif choose_cost_model(sheet) == "plant":
        sheet.add_beside(intake, "wall", PipeWall())
    wires = {"density": f"{pipe}.density", "pressure_rise": f"{pipe}.pump_pressure"}
    sheet.add(pump, SeawaterPump(), None, flow=flow, **wires)

    medium, first = SEAWATER[side], f"{exchangers[0].link.name}.seawater"
    drawn = [each.link.name for each in (*screens, intake)]
    source = outside(f"{side.capitalize()} water")
    sheet.stream(
        medium, source, drawn[0], temperature=sea["temperature"], depth=f"site.{side}_depth"
    )
    sheet.stream(medium, *drawn, pump, *(each.link.name for each in others))
    sheet.stream(medium, others[-1].link.name if others else pump, first, flow=flow)
    outfall = outside("Discharge")
    stops = [f"{each.link.name}.seawater" for each in exchangers]
    sinks = [*stops[1:], discharges[0].link.name if discharges else outfall]
    for each, stop, sink in zip(exchangers, stops, sinks, strict=True):
        sheet.stream(medium, stop, sink, temperature=f"{each.results}.seawater_outlet_temperature")
    for each in discharges:
        sheet.stream(medium, each.link.name, outfall, depth=f"{each.prefix}.depth")
    if cools:
        add_cooling_pump(sheet, _losses(sheet, [intake, *lifts, *discharges]), sinks[-1])
    sheet.circuits[side] = Circuit(
        side,
        through,
        (pipe, pump, through, *(each.prefix for each in (*screens, *lifts, *others, *discharges))),
        (*_losses(sheet, [intake]), *rest),
        sea["temperature"],
        sheet.inlets[side],
        f"{through}.seawater_outlet_temperature",
        f"{through}.heat_rate",
        flow,
    )


def _engineer_intake(sheet: Flowsheet, pipe: Member, side: str, screens: list[str]) -> None:
    """Give an intake its wall against suction; and the cold one, its heat gain and its top speed."""
    is_priced = choose_cost_model(sheet) == "plant"
    wall = PipeWall(is_priced, sucks=True, screened=bool(screens))
    sheet.add_beside(pipe, "wall", wall, **dict(zip(["screen_loss"], screens, strict=False)))
    if side == "cold":
        sheet.add_beside(pipe, "heat_gain", HeatGain(), **SITE)
        if sheet.designing:
            sheet.add_beside(pipe, "speed", PipeSpeed())


def _add_discharge(
    sheet: Flowsheet, side: str, through: str, sea: dict[str, str], flow: str
) -> Member:
    """A pipe that takes the exchanger's seawater down to its outfall."""
    name, leaving = f"{side}_discharge", f"{through}.seawater_outlet_temperature"
    if any(not isinstance(each, Part) for each in sheet.own_parts.values()):
        leaving, part = f"{name}.temperature", OutletTemperature(1 if side == "cold" else -1)
        heat = {"heat_rate": f"{through}.heat_rate", "inlet": sheet.inlets[side]}
        sheet.add(
            f"{name}_temperature", part, name, flow=sea["flow"], salinity=sea["salinity"], **heat
        )
    lengths = {f"{each}_length": f"{each}_pipe.length" for each in ("warm", "cold")}
    add_route(sheet, f"{name}_route", name, f"{name}.depth", DischargeRoute(), **SITE, **lengths)
    sheet.amend(f"{name}.length", default=DISCHARGE_DEPTH)
    ambient = f"{name}.ambient_density"
    sheet.estimates.add(ambient)
    if ambient not in sheet.given:
        # Its thermocline is the one that the cold pipe's density head assumes.
        wires = SITE | {"depth": f"{name}.depth", "ambient_density": ambient}
        sheet.add(f"{name}_ambient", AmbientDensity(side), "cold_pipe", **wires)
    water = {"temperature": leaving, "salinity": sea["salinity"]}
    sheet.add(f"{name}_buoyancy", Buoyancy(), name, intake_temperature=sea["temperature"], **water)
    add_pipe_count(sheet, name, intake=f"{side}_pipe")
    pipe = add_pipe(sheet, name, outfall=True, **sea | water | {"flow": flow})
    sheet.add_beside(pipe, "wall", PipeWall(choose_cost_model(sheet) == "plant"))
    return pipe


def draw_from_discharge(sheet: Flowsheet, side: str, pump: str, exchanger: str) -> None:
    """Declare the streams of a pump that takes some of a circuit's discharge through an exchanger."""
    medium, through = SEAWATER[side], f"{exchanger}.seawater"
    streams = (each for each in sheet.streams if each.medium is medium)
    last = [each for each in streams if each.source.port == "seawater_outlet"][-1]
    sheet.stream(medium, last.source, pump)
    sheet.stream(medium, pump, through, flow=f"{exchanger}.seawater_flow")
    leaving = f"{exchanger}.seawater_outlet_temperature"
    sheet.stream(medium, through, outside("Discharge"), temperature=leaving)


def _losses(sheet: Flowsheet, members: list[Member]) -> list[str]:
    names = (sheet.total_of(each, local) for each in members for local in each.declared.losses)
    return list(dict.fromkeys(names))


def add_pipe_count(sheet: Flowsheet, name: str, intake: str | None = None) -> None:
    """Where pipes are priced, lay enough side by side; in a rating case, one for each `intake`."""
    count = f"{name}.count"
    if choose_cost_model(sheet) != "plant":
        return
    if sheet.designing:
        sheet.add_estimate(f"{name}_count", PipeCount(), count, rated_power=nominal_name(sheet))
        usual = (f"{name}.count_adjustment", f"{name}.section_per_power")
        sheet.alternatives.append(Alternative((count,), usual))
    elif sheet.at_design_point and intake:
        same = AsSized([Variable("unitless", "Pipes in parallel")])
        sheet.add_estimate(f"{name}_count", same, count, now_0=f"{intake}.count", sized_0=count)


def set_pipe_sections(sheet: Flowsheet, siting: str) -> None:
    """Where the seawater works add to the pumps' load, size the pipes for the larger flows."""
    if sheet.assumptions.seawater_works:
        for side, section in _SECTIONS[siting].items():
            for pipe in (f"{side}_pipe", f"{side}_discharge"):
                sheet.amend(f"{pipe}.section_per_power", default=section)


def add_pipe(sheet: Flowsheet, name: str, outfall: Any = False, **wires: str) -> Member:
    """Add a pipe. A design finds its bore from its velocity, unless the bore is given."""
    if sheet.designing:
        sheet.estimates.add(f"{name}.diameter")
    if choose_cost_model(sheet) == "plant":
        # A wall to pay for is the only reason to search for the bore.
        sheet.amend(f"{name}.velocity", search=VELOCITIES)
    fixed_bore = sheet.designing and f"{name}.diameter" in sheet.given
    return sheet.add(name, Pipe(fixed_bore=fixed_bore, outfall=outfall), None, offers=wires)


def choose_cost_model(sheet: Flowsheet) -> str:
    """The choice `cost.model`."""
    return sheet.choose("cost.model", ["plant", "exchangers"], "What is costed")


def route_from_shore(sheet: Flowsheet) -> None:
    """Lay the pipes along the seabed, unless the case says how long they are, and lift the water."""
    sheet.amend(LIFT, default=SHORE_LIFT)
    for pipe, ratio in _SHORE_LENGTH_PER_DEPTH.items():
        sheet.amend(f"{pipe}.length_per_depth", default=ratio)
    if "cold_pipe.drawdown" in sheet.outputs and "cold_pipe.velocity" in sheet.inputs:
        sheet.add("cold_sump", Sump(), "cold_pipe")
