"""The cold intake's depth in a study."""

from otec_mdao.case.case import Case
from otec_mdao.case.depth_search import DepthScans
from otec_mdao.plants.names import COLD_DEPTH


def choose_depth(case: Case) -> Case:
    """The case at its best depth, by the scans alone: for a study whose driver cannot vary it."""
    siting = case.site
    if siting.depth_bounds is None or siting.depth_search is not None:
        return case
    return DepthScans(case, siting.depth_bounds).settle()[0]


def binding_depth(case: Case) -> list[dict[str, object]]:
    """The bound on which the chosen depth rests, if any, as `binding_limits` would give it."""
    bounds = case.site.depth_bounds or ()
    return [
        {"name": COLD_DEPTH, "kind": kind, "limit": limit}
        for kind, limit in zip(("lower bound", "upper bound"), bounds, strict=False)
        if limit == case.values[COLD_DEPTH]
    ]
