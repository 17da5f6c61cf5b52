"""The seawater flows that give most net power, found for every step at once."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from otec_mdao.core.caller import option
from otec_mdao.core.dual import Array
from otec_mdao.core.errors import InputError
from otec_mdao.mdao.drivers.batched import BatchedSearch, Merit
from otec_mdao.mdao.drivers.slsqp import FEASIBLE
from otec_mdao.mdao.model.nodal import at_nodes
from otec_mdao.plants.names import GROSS, NET
from otec_mdao.studies.operation.rating import Hardware, Steps

# A strong sea's best flows just reach the generator's limit, so that corner is sharpened by stages.
_SMOOTHING = (3e-3, 1e-4)


def flow_controls(hardware: Hardware) -> list[str]:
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
    hardware: Hardware,
    sized: Mapping[str, float],
    conditions: Mapping[str, Array],
    fixed: Steps,
    shares: tuple[float, float],
) -> tuple[Steps, int]:
    """The steps with each flow at its best, within `shares` of the design's.

    No step is worse than in `fixed`, in net power or in any limit that it breaks there. The count
    is of the steps at which the search did not converge.
    """
    chosen, controls = np.flatnonzero(fixed.solved), flow_controls(hardware)
    if not len(chosen):
        return fixed, 0

    eased = []
    for each in hardware.constraints():
        slack = (fixed.values[each.name] - each.limit) / each.scale
        eased.append(replace(each, limit=each.limit + np.minimum(slack, 0) * each.scale))
    bounds = {}
    for name in controls:
        low, high = hardware.user_limits.get(name, (-np.inf, np.inf))
        allowed = (min(low, sized[name]), max(high, sized[name]))
        bounds[name] = tuple(np.clip(np.multiply(shares, sized[name]), *allowed))
    merit, found = Merit([NET], lambda net: -net / sized[GROSS]), None
    for smoothing in _SMOOTHING:
        given = hardware.given(sized, smoothing) | {
            n: at_nodes(x, chosen) for n, x in conditions.items()
        }
        constraints = [replace(each, limit=at_nodes(each.limit, chosen)) for each in eased]
        search = BatchedSearch(hardware.network, given, bounds, merit, constraints, len(chosen))
        found, converged = search.run(found)
    assert found is not None
    flows = {name: np.full(len(fixed.solved), sized[name]) for name in controls}
    for name, values in search.design(found).items():
        flows[name][chosen] = values
    best = hardware.run(sized, dict(conditions) | flows)
    better = best.solved & (best.values[NET] > fixed.values[NET])
    for each in eased:
        better &= (best.values[each.name] - each.limit) / each.scale > -FEASIBLE
    if not better.all():
        flows = {name: np.where(better, values, sized[name]) for name, values in flows.items()}
        best = hardware.run(sized, dict(conditions) | flows)
    return best, int((~converged).sum())
