"""Why a case is infeasible, in terms of the limit that really binds."""

from dataclasses import replace

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.sections.hardware import need_hardware
from otec_mdao.core.errors import NoPlantError
from otec_mdao.core.status import Status
from otec_mdao.core.units import write_quantity
from otec_mdao.plants.bookkeeping import LEAST_NET_FRACTION
from otec_mdao.plants.limits import LIMITS
from otec_mdao.plants.names import BORES, GROSS, NET, RATED
from otec_mdao.plants.solution import Solution
from otec_mdao.search.batched import Merit
from otec_mdao.search.optima import local_optima
from otec_mdao.search.pipeline import LEAST_PUMPING, mean_optima
from otec_mdao.search.problem import SearchProblem

_MOST_PUMPING = 1 - LEAST_NET_FRACTION * 1.001
_FACTOR = 1000.0
_TRIALS = 17
_VELOCITIES = {f"{pipe}.diameter": f"{pipe}.velocity" for pipe in ("warm_pipe", "cold_pipe")}


def sized_plant(case: Case) -> Solution:
    """The case's plant at its design point. Raises `NoPlantError` if there is none."""
    need_hardware(case)
    solution = case.solve()
    if not solution.good[0]:
        most = _what_bores_deliver(case, optimised=False)
        raise NoPlantError(f"Infeasible: {solution.reasons()[0]}. {most}".strip())
    return solution


def why_no_optimum(case: Case, problem: SearchProblem, stopped: Solution) -> NoPlantError:
    """The error for a search that has `stopped` at a design which is not an optimum."""
    values, status, cause = stopped.scalars(), stopped.status[0], stopped.reasons()[0]
    if status not in (Status.OK, Status.NO_NET_POWER, Status.NOT_CONVERGED):
        most = _what_bores_deliver(case, optimised=True)
        return NoPlantError(f"Infeasible within the bounds: {cause}. {most}".strip())
    if reason := _pumping_reason(case, values["site.temperature_difference"]):
        if case.mode == "rating":
            return NoPlantError(_what_hardware_delivers(case))
        return NoPlantError(f"{reason} {_what_bores_deliver(case, optimised=True)}".strip())
    if broken := [each for each in problem.constraints if each.is_broken(values)]:
        held = case.values.keys() - problem.wanted.keys()
        # On its way to a limit that it cannot meet, a search breaks the parts' own as well.
        broken = [each for each in broken if each.kind in LIMITS] or broken
        sentences = [each.describe(values[each.name]) for each in broken] + [
            f"A faster flow narrows the pipe: raise {name}, or let it vary."
            for each in broken
            if (name := _VELOCITIES.get(each.name)) in held
        ]
        return NoPlantError(
            f"Infeasible: no design meets the constraints. Where the search stopped: {' '.join(sentences)}"
        )
    return NoPlantError(
        f"The search found no optimum: {cause if status else 'it did not converge'}. "
        "Try narrower bounds, or another start."
    )


def _at_own_depth(case: Case, values: dict[str, np.ndarray], nodes: int) -> SearchProblem:
    return replace(SearchProblem.of(case, values, nodes), sea=None, counts=())


def _pumping_reason(case: Case, difference: float) -> str | None:
    """Why no design keeps enough of its gross power; None if one does.

    The sea is blamed only if neither a larger plant nor a smaller demand on it would do.
    """
    inputs = case.layout.inputs
    demands = [name for name, each in inputs.items() if each.demand and case.values[name] > 0]
    # The first node is the case itself, and each of the others changes one input.
    changed = [name for name in (RATED, *demands) if name in inputs.keys() - case.search.bounds]
    values = {name: np.full(1 + len(changed), case.values[name]) for name in changed}
    for node, name in enumerate(changed, 1):
        moved = values[name][node] * (_FACTOR if name == RATED else 1 / _FACTOR)
        values[name][node] = np.clip(moved, *inputs[name].limits)
    problem = _at_own_depth(case, values, 1 + len(changed)).from_defaults()
    kept = [x for x in problem.constraints if x.kind not in LIMITS and x.name != "plant.net_margin"]
    problem = replace(problem, merit=LEAST_PUMPING, constraints=kept)
    fraction = local_optima(problem).solve(problem).values["plant.net_fraction"]
    share, *others = 1 - np.broadcast_to(fraction, problem.nodes)
    if not share >= _MOST_PUMPING:
        return None
    if bores := [name for name in BORES if name in case.given]:
        return (
            f"Infeasible: no design gives the rated power through the {' and '.join(bores)} "
            "given. Widen the pipe, raise its count, or lower plant.rated_power."
        )
    cures = [
        f"{'raise' if name == RATED else 'lower'} {name} from "
        f"{write_quantity(case.values[name], inputs[name], 4)}"
        for name, other in zip(changed, others, strict=True)
        if other < _MOST_PUMPING
    ]
    cause = f"The sea offers {difference:.1f} K."
    if cures:
        cause = f"The plant is too small for its loads: {', or '.join(reversed(cures))}."
    return (
        f"Infeasible: the pumps draw {share:.0%} of gross power at best, and a plant needs that "
        f"below {1 - LEAST_NET_FRACTION:.0%} to give net power worth having. {cause}"
    )


def _what_bores_deliver(case: Case, optimised: bool) -> str:
    """For a rating that its given pipes cannot carry, a sentence on the most that they can; else ''.

    With `optimised`, the design variables are free at each size tried.
    """
    bores = [name for name in BORES if name in case.given]
    if not bores or RATED not in case.layout.inputs:
        return ""
    high = case.values[RATED]
    low = high / 1e4
    for _ in range(2 if optimised else 3):
        powers = {RATED: np.geomspace(low, high, _TRIALS)}
        if optimised:
            problem = _at_own_depth(case, powers, _TRIALS)
            good = np.flatnonzero(mean_optima(problem).checked(problem).converged)
        else:
            good = np.flatnonzero(case.solve(powers, _TRIALS).good)
        if not len(good) or good[-1] == _TRIALS - 1:
            return ""
        low, high = powers[RATED][good[-1] : good[-1] + 2]
    design = "The best design" if optimised else "This design"
    return f"{design} can deliver about {_power(case, low)} net through the {' and '.join(bores)} given."


def _what_hardware_delivers(case: Case) -> str:
    """Why a rating has no optimum, where its own loads take nearly all its power."""
    scale = abs(case.solve().scalars()[GROSS])
    merit = Merit((NET,), lambda net: -net / scale)
    problem = replace(_at_own_depth(case, {}, 1), merit=merit, constraints=[])
    best = local_optima(problem).solve(problem).scalars()
    gross, net = (_power(case, best[x]) for x in (GROSS, NET))
    return (
        f"Infeasible: at best this hardware delivers {net} net of {gross} gross, and a "
        "search needs a tenth of the gross. `otec run` rates any hardware."
    )


def _power(case: Case, watts: float) -> str:
    return write_quantity(float(f"{watts:.3g}"), case.layout.outputs[NET], 9)
