"""A plant's seawater circuits: a pipe, a pump, and the elements whose losses the pump makes up."""

from otec_mdao.components.exchangers.exchanger import Exchanger
from otec_mdao.components.part import Part
from otec_mdao.components.seawater.pipe import Pipe
from otec_mdao.components.seawater.pipe_wall import PipeCount
from otec_mdao.components.seawater.seawater_pump import SeawaterPump
from otec_mdao.plants.bookkeeping import Sum
from otec_mdao.plants.flowsheet import Circuit, Flowsheet, Member
from otec_mdao.plants.streams import SEAWATER, outside

# Assumed. Tahiti's cooling pipe runs 3800 m to reach 900 m; the shelf is flatter near the shore.
_SHORE_LENGTH_PER_DEPTH = {"warm_pipe": 10.0, "cold_pipe": 4.0}
VELOCITIES = (0.5, 4.0)


def add_circuit(sheet: Flowsheet, side: str, through: str, **elements: Part) -> None:
    """The `warm` or `cold` pipe and pump that serve the exchangers whose prefix is `through`.

    Each of the `elements` is added as `<side>_<name>`, is offered the seawater's `flow`,
    `temperature` and `salinity`, and adds the losses that it declares to the pump's pressure.
    """
    pipe, pump, flow = f"{side}_pipe", f"{side}_pump", f"{through}.seawater_flow"
    sea = {"flow": flow, "temperature": f"site.{side}_temperature", "salinity": "site.salinity"}
    exchangers = [
        each
        for each in sheet.members.values()
        if each.prefix == through and isinstance(each.priced_as, Exchanger)
    ]
    others = [sheet.add(f"{side}_{name}", part, offers=sea) for name, part in elements.items()]
    rest = _losses(sheet, [*others, *exchangers])
    if len(rest) > 1:
        terms = {name.replace(".", "_"): name for name in rest}
        total = Sum("Pa", "Pressure lost in the rest of the circuit", **dict.fromkeys(terms, 1))
        sheet.add(f"{side}_losses", total, total=f"{pipe}.other_losses", **terms)
    lost = f"{pipe}.other_losses" if len(rest) > 1 else rest[0]
    intake = add_pipe(sheet, pipe, exchanger_pressure_drop=lost, **sea)
    wires = {"density": f"{pipe}.density", "pressure_rise": f"{pipe}.pump_pressure"}
    sheet.add(pump, SeawaterPump(), None, flow=flow, **wires)

    medium, last = SEAWATER[side], exchangers[0].link.name
    source = outside(f"{side.capitalize()} water")
    sheet.stream(medium, source, pipe, temperature=sea["temperature"], depth=f"site.{side}_depth")
    sheet.stream(medium, pipe, *(each.link.name for each in others), pump)
    sheet.stream(medium, pump, f"{last}.seawater", flow=flow)
    for each, after in zip(exchangers, [*exchangers[1:], None], strict=True):
        sink = f"{after.link.name}.seawater" if after else outside("Discharge")
        leaving = f"{each.results}.seawater_outlet_temperature"
        sheet.stream(medium, f"{each.link.name}.seawater", sink, temperature=leaving)
    sheet.circuits[side] = Circuit(
        side,
        through,
        (pipe, pump, through, *(each.prefix for each in others)),
        (*_losses(sheet, [intake]), *rest),
        sea["temperature"],
        f"{through}.seawater_outlet_temperature",
        f"{through}.heat_rate",
        flow,
    )


def draw_from_discharge(sheet: Flowsheet, side: str, pump: str, exchanger: str) -> None:
    """Declare the streams of a pump that takes some of a circuit's discharge through an exchanger."""
    medium, through = SEAWATER[side], f"{exchanger}.seawater"
    last = next(each for each in sheet.streams if each.medium is medium and not each.sink.part)
    sheet.stream(medium, last.source, pump)
    sheet.stream(medium, pump, through, flow=f"{exchanger}.seawater_flow")
    leaving = f"{exchanger}.seawater_outlet_temperature"
    sheet.stream(medium, through, outside("Discharge"), temperature=leaving)


def _losses(sheet: Flowsheet, members: list[Member]) -> list[str]:
    names = (sheet.total_of(each, local) for each in members for local in each.declared.losses)
    return list(dict.fromkeys(names))


def add_pipe(sheet: Flowsheet, name: str, **wires: str) -> Member:
    """Add a pipe. A design finds its bore from its velocity, unless the bore is given."""
    fixed_bore, is_priced = False, choose_cost_model(sheet) == "plant"
    if sheet.designing:
        sheet.estimates.add(f"{name}.diameter")
        fixed_bore = f"{name}.diameter" in sheet.given
        if is_priced:
            rating = "plant.rated_power"
            sheet.add_estimate(f"{name}_count", PipeCount(), f"{name}.count", rated_power=rating)
    if is_priced:
        # A wall to pay for is the only reason to search for the bore.
        sheet.amend(f"{name}.velocity", search=VELOCITIES)
    return sheet.add(name, Pipe(fixed_bore=fixed_bore), None, offers=wires)


def choose_cost_model(sheet: Flowsheet) -> str:
    """The choice `cost.model`."""
    return sheet.choose("cost.model", ["exchangers", "plant"], "What is costed")


def route_from_shore(sheet: Flowsheet) -> None:
    """Lay the pipes along the seabed, unless the case says how long they are."""
    for pipe, ratio in _SHORE_LENGTH_PER_DEPTH.items():
        sheet.amend(f"{pipe}.length_per_depth", default=ratio)
