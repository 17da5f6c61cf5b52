"""The warmest sea in which a plant's walls must stand idle: its warmest month, late in its life."""

from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.plants.names import WARM


def after_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Allow for the warmest of a profile's times, and for a warming trend."""
    water = case.site.water
    seen = [each.temperature_at(water.warm_depth) for each in water.profiles] if water else []
    size_walls_for(case, max([case.values[WARM], *seen]))


def size_walls_for(case: Case, warmest: float) -> None:
    """Have the case's walls stand a sea that is as warm as this today."""
    rises = idle_rises(case, warmest - case.values[WARM])
    case.values |= {name: float(rise) for name, rise in rises.items()}


def idle_rises(case: Case, season: Any) -> dict[str, Any]:
    """Each wall's `idle_rise`, in a sea whose warmest time is `season` above its design point.

    A file's value is the least; one that an override sets is kept.
    """
    trend = max(case.appraisal.trends.get(WARM, 0.0), 0.0)
    warming, found = trend * case.values.get("cost.lifetime", 0.0), {}
    for member in case.layout.members.values():
        if (name := member.link.inputs.get("idle_rise")) in case.values:
            entry = case.entries.get(name)
            if not (entry and entry.overrides):
                least = 0.0 if entry else case.layout.inputs[name].default
                found[name] = np.maximum(np.maximum(season, least) + warming, case.values[name])
    return found
