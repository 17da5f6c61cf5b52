"""Why a search found no plant, in terms of the limit that really binds."""

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.methods.slsqp import least_pumping_at
from otec_mdao.core.units import write_quantity
from otec_mdao.plants.bookkeeping import LEAST_NET_FRACTION
from otec_mdao.plants.names import BORES

_RATING = "plant.rated_power"
_MOST_PUMPING = 1 - LEAST_NET_FRACTION * 1.001
_EXTENSIVE = ("W", "kg/s")
_FACTOR = 1000.0


def pumping_reason(case: Case, difference: float) -> str | None:
    """Why no design keeps enough of its gross power; None if one does.

    The sea is blamed only if neither a larger plant nor a smaller demand on it would do.
    """
    inputs = case.layout.inputs
    demands = [
        name
        for name, each in inputs.items()
        if each.units in _EXTENSIVE and name != _RATING and case.values[name] > 0
    ]
    # The first node is the case itself, and each of the others changes one input.
    changed = [name for name in (_RATING, *demands) if name in inputs.keys() - case.search.bounds]
    values = {name: np.full(1 + len(changed), case.values[name]) for name in changed}
    for node, name in enumerate(changed, 1):
        moved = values[name][node] * (_FACTOR if name == _RATING else 1 / _FACTOR)
        values[name][node] = np.clip(moved, *inputs[name].limits)
    share, *others = least_pumping_at(case, values, 1 + len(changed))[1]
    if not share >= _MOST_PUMPING:
        return None
    if bores := [name for name in BORES if name in case.given]:
        return (
            f"No plant found that gives the rated power through the {' and '.join(bores)} "
            "given. Widen the pipe, raise its count, or lower plant.rated_power."
        )
    cures = [
        f"{'raise' if name == _RATING else 'lower'} {name} from "
        f"{write_quantity(case.values[name], inputs[name], 4)}"
        for name, other in zip(changed, others, strict=True)
        if other < _MOST_PUMPING
    ]
    cause = f"The sea offers {difference:.1f} K."
    if cures:
        cause = f"The plant is too small for its loads: {', or '.join(reversed(cures))}."
    return (
        f"No plant here: the pumps draw {share:.0%} of gross power at best, and a plant needs that "
        f"below {1 - LEAST_NET_FRACTION:.0%} to give net power worth having. {cause}"
    )
