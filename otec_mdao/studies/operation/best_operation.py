"""The seawater flows that give most net power, found for every step at once."""

from collections.abc import Mapping

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.core.caller import option
from otec_mdao.core.dual import Array
from otec_mdao.core.errors import InputError
from otec_mdao.mdao.model.nodal import at_nodes
from otec_mdao.plants.names import GROSS, NET
from otec_mdao.plants.rated import RatedPlant, Steps
from otec_mdao.search.batched import BatchedSearch, Merit
from otec_mdao.studies.operation.schedule import rated_plant

# A strong sea's best flows just reach the generator's limit, so that corner is sharpened by stages.
_SMOOTHING = (3e-3, 1e-4)


def flow_controls(hardware: RatedPlant) -> list[str]:
    """The inputs that the two pumps' speeds set."""
    controls = []
    for role in ("evaporator", "condenser"):
        names = (f"{role}.{each}" for each in ("velocity", "seawater_flow"))
        # A fixed exchanger's pressure drop would not rise with the flow.
        if f"{role}.pressure_drop" in hardware.inputs:
            continue
        if control := next((name for name in names if name in hardware.inputs), None):
            controls.append(control)
    if not controls:
        raise InputError(
            "best pump speeds need exchangers whose coefficient and pressure drop follow the flow, "
            f"and these have fixed ones. Choose another type, or set {option('pumps')} to fixed."
        )
    return controls


def run_best(
    case: Case,
    sized: Mapping[str, float],
    conditions: Mapping[str, Array],
    fixed: Steps,
    shares: tuple[float, float],
) -> tuple[Steps, int]:
    """The steps with each flow at its best, within `shares` of the design's.

    No step is worse than in `fixed`, in net power or in any limit that it breaks there. The count
    is of the steps at which the search did not converge.
    """
    hardware, limits = rated_plant(case), case.search.limits
    chosen, controls = np.flatnonzero(fixed.solution.good), flow_controls(hardware)
    if not len(chosen):
        return fixed, 0

    eased = [
        each.tightened(np.minimum(each.slack(fixed.values), 0))
        for each in case.model.limits(limits)
        if each.name in hardware.outputs
    ]
    bounds = {}
    for name in controls:
        low, high = limits.get(name, (-np.inf, np.inf))
        allowed = (min(low, sized[name]), max(high, sized[name]))
        bounds[name] = tuple(np.clip(np.multiply(shares, sized[name]), *allowed))
    merit, found = Merit([NET], lambda net: -net / sized[GROSS]), None
    for smoothing in _SMOOTHING:
        given = hardware.hardware(sized, smoothing) | {
            n: at_nodes(x, chosen) for n, x in conditions.items() if n in hardware.inputs
        }
        constraints = [each.at(chosen) for each in eased]
        search = BatchedSearch(hardware.network, given, bounds, merit, constraints, len(chosen))
        found, converged = search.run(found)
    assert found is not None
    flows = {name: np.full(len(fixed.known), sized[name]) for name in controls}
    for name, values in search.design(found).items():
        flows[name][chosen] = values
    best = hardware.run(sized, dict(conditions) | flows)
    better = best.solution.good & (best.values[NET] > fixed.values[NET])
    for each in eased:
        better &= ~each.is_broken(best.values)
    if not better.all():
        flows = {name: np.where(better, values, sized[name]) for name, values in flows.items()}
        best = hardware.run(sized, dict(conditions) | flows)
    return best, int((~converged).sum())
