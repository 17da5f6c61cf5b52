"""Many points of one case at once, as `Points`.

These run the plant's own network of parts, and skip the set-up of an OpenMDAO problem, which costs
several solves. So they suit a study's chunks, in any process.
"""

from collections.abc import Mapping

import numpy as np

from otec_mdao.case.alternatives import best_design
from otec_mdao.case.case import Case
from otec_mdao.case.many import Ends, ManySearches, node_values
from otec_mdao.case.sections.hardware import need_hardware
from otec_mdao.core.dual import Array
from otec_mdao.core.status import Status
from otec_mdao.core.units import write_quantity
from otec_mdao.mdao.drivers.slsqp import FEASIBLE
from otec_mdao.mdao.drivers.warm_start import WarmStart
from otec_mdao.mdao.model.layout import Layout
from otec_mdao.mdao.model.network import Network
from otec_mdao.mdao.model.status import NodeStatus, range_warnings
from otec_mdao.results.points import Points
from otec_mdao.studies.design.sizing import result_variables


def solve_points(
    layout: Layout,
    values: Mapping[str, Array],
    nodes: int,
    explain: bool = True,
    start: Mapping[str, Array] | None = None,
) -> Points:
    """Every variable of a plant, in either mode, at each node. Failures are not yet blanked.

    `values` has each free input, as a scalar or an array; other names in it are ignored. Columns
    that are the same at every node are read-only views. Without `explain` only the value
    `plant.status` tells which nodes are results, which spares wording many reasons. `start` has
    guesses for Newton's unknowns.
    """
    inputs = {
        name: np.asarray(values.get(name, each.default), float)[()]
        for name, each in layout.inputs.items()
    }
    solved = Network(layout.links, layout.unknowns).solve(inputs | dict(start or {}))
    node_status = NodeStatus(layout.requirements, solved, nodes)
    variables = result_variables(layout)
    columns = {
        name: np.broadcast_to(np.asarray(solved[name], float), nodes)
        for name in variables
        if name in solved
    }
    columns["plant.status"] = node_status.status.astype(float)
    return Points(
        node_status.reasons() if explain else [""] * nodes,
        columns,
        variables,
        warnings=range_warnings(layout.links, node_status.status == 0),
    )


def size_points(case: Case, values: Mapping[str, Array], nodes: int) -> Points:
    """The case's plant sized at each node, with `values` in place of its inputs."""
    need_hardware(case)
    return solve_points(case.layout, node_values(case, values), nodes)


def optimize_points(
    case: Case,
    values: Mapping[str, Array],
    nodes: int,
    limits: Ends | None = None,
    warm_start: WarmStart | None = None,
    scouting: bool = False,
    thorough: bool = True,
) -> Points:
    """The best plant at each node, with failures not yet blanked. See `ManySearches`.

    When `scouting`, a node that fails from a warm start is not tried again, nor its reason worded.
    Unless it is `thorough`, only a node that has no plant without them tries other counts of pipes.
    """
    searches = ManySearches(case, values, nodes, limits)
    design, converged = searches.run(warm_start, retry=not scouting)
    if not scouting:
        # From a warm start a node takes a few steps, and its alternatives would take dozens.
        design, converged = best_design(searches, design, converged, thorough and not warm_start)
    points = solve_points(
        case.layout, searches.values | design, nodes, not scouting, searches.unknowns
    )
    status, codes = list(points.status), points.values["plant.status"]
    margins = case.layout.margins
    for each in searches.constraints:
        found, variable = points.values[each.name], points.variables[each.name]
        limit = np.broadcast_to(each.limit, nodes)
        for node in np.flatnonzero(
            ((found - limit) / each.scale < -2 * FEASIBLE) & (codes == Status.OK)
        ):
            now, wanted = (write_quantity(x[node], variable, 4) for x in (found, limit))
            what = (
                f"{each.name} above 0 ({variable.desc})"
                if each.name in margins
                else f"{each.name} within {wanted}"
            )
            status[node] = f"no design keeps {what}: the search stopped at {now}"
            codes[node] = Status.IMPOSSIBLE_PART
    for node in np.flatnonzero(~converged & (codes == Status.OK)):
        status[node], codes[node] = (
            "the search for the best design did not converge",
            Status.NOT_CONVERGED,
        )
    points.status = status
    return points
