"""The sea's side of every plant: the intakes, the density head and the pipes' lengths."""

from otec_mdao.components.pipe import PipeRoute
from otec_mdao.components.site import DensityHead, Site
from otec_mdao.mdao.layout import Layout

SITE = {
    name: f"site.{name}"
    for name in ("warm_temperature", "cold_temperature", "salinity", "warm_depth", "cold_depth")
}


def add_site(layout: Layout) -> None:
    """Add the parts that give the plant its water."""
    layout.add("site", Site())
    layout.add_estimate("density_head", DensityHead(), "cold_pipe.density_head", **SITE)
    if choice := layout.choices.get("cold_pipe.thermocline"):
        layout.notes.append(
            f"No ocean profile is given: density head assumes a thermocline ({choice.value})."
        )
    if layout.shared["mode"] == "design":
        for side in ("warm", "cold"):
            layout.add_estimate(
                f"{side}_route", PipeRoute(), f"{side}_pipe.length", depth=f"site.{side}_depth"
            )
    layout.amend("warm_pipe.length", default=20.0)
