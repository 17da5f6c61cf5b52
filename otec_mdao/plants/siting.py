"""The sea's side of every plant: the intakes, the density head and the pipes' lengths."""

from otec_mdao.components.seawater.heat_gain import WarmedWater
from otec_mdao.components.seawater.pipe import PipeRoute
from otec_mdao.components.seawater.site import DensityHead, Site
from otec_mdao.plants.circuits import add_pipe_count
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.names import COLD, SITE
from otec_mdao.plants.routing import add_route


def add_site(sheet: Flowsheet) -> None:
    """Add the parts that give the plant its water."""
    sheet.begin("intakes")
    sheet.add("site", Site())
    sheet.add_estimate("density_head", DensityHead(), "cold_pipe.density_head", **SITE)
    if "density_head" in sheet.members:
        choice = sheet.choices["cold_pipe.thermocline"]
        sheet.notes.append(
            f"No ocean profile is given: density head assumes a thermocline ({choice.value})."
        )
    for side in ("warm", "cold"):
        add_route(sheet, f"{side}_route", f"{side}_pipe", f"site.{side}_depth", PipeRoute())
    sheet.amend("warm_pipe.length", default=20.0)
    for side in ("warm", "cold"):
        add_pipe_count(sheet, f"{side}_pipe")
    if sheet.assumptions.seawater_works:
        kelvins = sheet.add_unknown("cold_pipe_warming", until_zero="cold_pipe.warming_mismatch")
        sheet.add("cold_pipe_warming", WarmedWater(), "cold_pipe", intake=COLD, kelvins=kelvins)
        sheet.inlets["cold"] = "cold_pipe.outlet_temperature"
