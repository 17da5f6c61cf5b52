"""The branch of the cold circuit that serves air conditioning. It shares the pipes, and has its own pump."""

from otec_mdao.components.seawater.cooling import CoolingExchanger, CoolingPump
from otec_mdao.plants.bookkeeping import Sum
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.own_costs import choose_siting
from otec_mdao.plants.streams import SEAWATER, End

LOAD, _FLOW = "cooling.load", "cooling.seawater_flow"


def add_cooling(sheet: Flowsheet, condenser_flow: str) -> str:
    """Add the cooling's exchanger, and give the name of the flow in the cold pipes."""
    sheet.estimates.add(LOAD)
    sea = {"seawater_inlet_temperature": sheet.inlets["cold"], "salinity": "site.salinity"}
    afloat = choose_siting(sheet) == "floating"
    sheet.add("cooling", CoolingExchanger(afloat=afloat), **sea)
    both = Sum("kg/s", "Seawater for the condenser and for cooling", condenser=1, cooling=1)
    sheet.add("cold_flow", both, total="cold_pipe.flow", condenser=condenser_flow, cooling=_FLOW)
    return "cold_pipe.flow"


def add_cooling_pump(sheet: Flowsheet, shared_losses: list[str], outfall: str | End) -> None:
    """Add the pump, once the pipes have their losses."""
    losses = [*shared_losses, "cooling.pressure_drop"]
    wires = {f"loss_{index}": name for index, name in enumerate(losses)}
    part = CoolingPump(len(losses))
    sheet.add("cooling_pump", part, flow=_FLOW, density="cold_pipe.density", **wires)
    sheet.stream(SEAWATER["cold"], "cold_pipe", "cooling_pump", "cooling", outfall, flow=_FLOW)
