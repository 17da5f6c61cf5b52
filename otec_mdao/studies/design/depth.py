"""The best depth for the cold intake: colder water, against a longer pipe and more density head."""

from dataclasses import replace

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.load import change_case
from otec_mdao.plants.names import COLD, COLD_DEPTH, HEAD

_FIRST_DEPTHS = 16
_LATER_DEPTHS = 9
_CLOSE_ENOUGH = 1e-3
"""The search stops when its depths are this fraction apart."""


def choose_depth(case: Case) -> Case:
    """The case with its cold intake at the best depth, if that is a design variable still to find.

    The plant is optimised at many depths at once, on smooth curves of the profile, so the cast's
    wiggles cannot trap the search. The case returned has the profile's own water at the best one.
    """
    siting = case.site
    if siting.depth_bounds is None or siting.depth_search is not None:
        return case
    low, high = siting.depth_bounds
    depths = np.geomspace(low, high, _FIRST_DEPTHS)
    objective = _best_objectives(case, depths)
    search = {
        "bounds": [low, high],
        "depth": depths.tolist(),
        "objective": [None if np.isnan(each) else each for each in objective.tolist()],
    }
    if np.isnan(objective).all():
        # The plant's own search says why there is none.
        return _at_depth(case, float(np.clip(case.values[COLD_DEPTH], low, high)), search)
    depth = float(np.clip(round(_refine(case, depths, objective), 1), low, high))
    chosen = _at_depth(case, depth, search)
    chosen.notes.append(
        f"The cold intake's depth is the best from {low:g} to {high:g} m on a smoothed profile; "
        "the figures are from the profile itself."
    )
    return chosen


def binding_depth(case: Case) -> list[dict[str, object]]:
    """The bound on which the chosen depth rests, if any, as `binding_limits` would give it."""
    bounds = case.site.depth_bounds or ()
    return [
        {"name": COLD_DEPTH, "kind": kind, "limit": limit}
        for kind, limit in zip(("lower bound", "upper bound"), bounds, strict=False)
        if limit == case.values[COLD_DEPTH]
    ]


def _best_objectives(case: Case, depths: np.ndarray) -> np.ndarray:
    """The best plant's objective at each depth; NaN where there is none."""
    from otec_mdao.ocean.smoothing import smooth_water
    from otec_mdao.studies.design.nodes import optimize_points

    assert case.site.water is not None
    temperature, head = smooth_water(case.site.water.mean, depths)
    values = {COLD_DEPTH: depths, COLD: temperature} | (
        {HEAD: head} if HEAD in case.derived else {}
    )
    points = optimize_points(case, values, len(depths))
    objective = points.values[case.search.objective]
    return np.where(points.values["plant.status"] == 0, objective, np.nan)


def _refine(case: Case, depths: np.ndarray, objective: np.ndarray) -> float:
    """Close in on the best of these depths: by a parabola, or up to the edge of what is feasible."""
    sign = -1 if case.search.maximise else 1
    while True:
        best = int(np.nanargmin(sign * objective))
        around = slice(max(best - 1, 0), best + 2)
        near, merit = np.log(depths[around]), sign * objective[around]
        step = near[1] - near[0]
        if step < _CLOSE_ENOUGH:
            return float(depths[best])
        if step < 0.05 and np.isfinite(merit).all():
            bend = merit[0] - 2 * merit[1] + merit[-1] if len(merit) == 3 else 0.0
            shift = step * (merit[0] - merit[-1]) / (2 * bend) if bend > 0 else 0.0
            return float(depths[best] * np.exp(shift))
        closer = np.exp(np.linspace(near[0], near[-1], _LATER_DEPTHS))
        if np.isnan(objective := _best_objectives(case, closer)).all():
            return float(depths[best])
        depths = closer


def _at_depth(case: Case, depth: float, search: dict[str, object]) -> Case:
    moved = change_case(case, {COLD_DEPTH: f"{depth!r} m"})
    # The depth was found, not set by the user, so it is not reported or written out as held.
    moved.entries[COLD_DEPTH] = replace(moved.entries[COLD_DEPTH], overrides=False)
    held = moved.search.held
    held[:] = [name for name in held if name != COLD_DEPTH]
    moved.site.depth_bounds = case.site.depth_bounds
    moved.site.depth_search = search
    moved.notes += [note for note in case.notes if note.startswith("The choices set")]
    return moved
