"""The sea's side of every plant: the intakes, the density head and the pipes' lengths."""

from otec_mdao.components.seawater.pipe import PipeRoute
from otec_mdao.components.seawater.site import DensityHead, Site
from otec_mdao.plants.flowsheet import Flowsheet

SITE = {
    name: f"site.{name}"
    for name in ("warm_temperature", "cold_temperature", "salinity", "warm_depth", "cold_depth")
}


def add_site(sheet: Flowsheet) -> None:
    """Add the parts that give the plant its water."""
    sheet.add("site", Site())
    sheet.add_estimate("density_head", DensityHead(), "cold_pipe.density_head", **SITE)
    if choice := sheet.choices.get("cold_pipe.thermocline"):
        sheet.notes.append(
            f"No ocean profile is given: density head assumes a thermocline ({choice.value})."
        )
    if sheet.designing:
        for side in ("warm", "cold"):
            sheet.add_estimate(
                f"{side}_route", PipeRoute(), f"{side}_pipe.length", depth=f"site.{side}_depth"
            )
    sheet.amend("warm_pipe.length", default=20.0)
