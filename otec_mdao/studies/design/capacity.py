"""What given hardware can deliver, and where a search has asked for hardware without limit."""

from collections.abc import Iterable, Mapping

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.many import ManySearches, node_values
from otec_mdao.case.problem import solve_design
from otec_mdao.core.units import write_quantity
from otec_mdao.mdao.drivers.batched import Merit
from otec_mdao.mdao.model.network import Network
from otec_mdao.mdao.model.status import NodeStatus
from otec_mdao.plants.names import BORES, GROSS, NET, RATED

_TRIALS = 17


def what_bores_deliver(case: Case, optimised: bool) -> str:
    """For a rating that its given pipes cannot carry, a sentence on the most that they can; else ''.

    With `optimised`, the design variables are free at each size tried.
    """
    bores = [name for name in BORES if name in case.given]
    if not bores or RATED not in case.layout.inputs:
        return ""
    high = case.values[RATED]
    low = high / 1e4
    for _ in range(2 if optimised else 3):
        powers = np.geomspace(low, high, _TRIALS)
        good = np.flatnonzero(_are_plants(case, powers, optimised))
        if not len(good) or good[-1] == _TRIALS - 1:
            return ""
        low, high = powers[good[-1] : good[-1] + 2]
    most = _power(case, low)
    design = "The best design" if optimised else "This design"
    return f"{design} can deliver about {most} net through the {' and '.join(bores)} given."


def _power(case: Case, watts: float) -> str:
    return write_quantity(float(f"{watts:.3g}"), case.layout.outputs[NET], 9)


def _are_plants(case: Case, powers: np.ndarray, optimised: bool) -> np.ndarray:
    values, found, layout = node_values(case, {RATED: powers}), True, case.layout
    if optimised:
        searches = ManySearches(case, {RATED: powers}, len(powers))
        design, found = searches.run()  # type: ignore[assignment]
        values = searches.values | design | searches.unknowns
    solved = Network(layout.links, layout.unknowns).solve(values)
    return found & (NodeStatus(layout.requirements, solved, len(powers)).status == 0)


def what_hardware_delivers(case: Case) -> str:
    """Why a rating has no optimum, where its own loads take nearly all its power."""
    searches = ManySearches(case, {}, 1)
    scale = abs(float(solve_design(case)[GROSS]))
    searches.search.merit = Merit((NET,), lambda net: -net / scale)
    searches.search.constraints = []
    solved = solve_design(case, {name: x.item() for name, x in searches.run()[0].items()})
    gross, net = (_power(case, solved[x]) for x in (GROSS, NET))
    return (
        f"No plant worth having: at best this hardware delivers {net} net of {gross} gross, and a "
        "search needs a tenth of the gross. `otec run` rates any hardware."
    )


def unbounded_hardware(case: Case, binding: Iterable[Mapping[str, object]]) -> list[str]:
    """A warning for each piece of missing hardware that the search left on a bound of ours."""
    return [
        f"{each['name']} rests on the {each['kind']} of its search, so the objective does not "
        "decide it. Give it, or bounds for it, or an objective that counts its cost."
        for each in binding
        if each["name"] in case.missing
        and "bound" in str(each["kind"])
        and not case.search.typed_bounds.get(str(each["name"]))
    ]
