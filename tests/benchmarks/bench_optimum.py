"""Each method's optimum against the best of random starts, on 300 seeded cases.

The cases are 60 kinds of plant, each in 5 seas and sizes. The batched search and SLSQP solve them
all. SUMT and coordination, which are slower, solve the first of each kind. Name methods as
arguments to run those alone. A gap is how much worse the objective is than the best known.
"""

import sys
import warnings
from collections import defaultdict

import numpy as np
from peers import report

import otec_mdao as otec
from otec_mdao.case.objectives import objective_of
from otec_mdao.search.optima import local_optima
from otec_mdao.search.problem import SearchProblem
from otec_mdao.studies.design.points import optimize_points

KINDS, SEAS, STARTS = 60, 5, 16
SHARE = {"slsqp": SEAS, "sumt": 1, "model-coordination": 1, "goal-coordination": 1}
"""How many cases of each kind a method solves."""


def random_kind(random):
    def pick(*among):
        return among[random.integers(len(among))]

    cycle = pick("closed", "closed", "closed", "open", "hybrid", "kalina", "uehara")
    keys = {"plant.cycle": cycle, "cost.model": pick("exchangers", "plant", "plant")}
    keys["plant.basis"] = pick("engineered", "engineered", "ideal")
    if keys["cost.model"] == "plant":
        keys["optimize.objective"] = pick("lcoe", "lcoe", "wpd")
        keys["cost.prices"] = pick("low", "high")
    if cycle == "open":
        return keys | {"condenser.type": pick("tube", "direct-contact")}
    keys["evaporator.type"] = pick("spray", "pool", "plate", "honeycomb")
    keys["condenser.type"] = pick("tube", "tube", "plate", "honeycomb")
    if cycle == "closed":
        keys["plant.stages"] = pick("1", "1", "1", "2")
        if "honeycomb" not in keys.values():
            keys["plant.fluid"] = pick("ammonia", "ammonia", "R32", "propane")
    return keys


def random_seas(random):
    return {
        "site.warm_temperature": 273.15 + random.uniform(23, 30, SEAS),
        "site.cold_temperature": 273.15 + random.uniform(4, 6, SEAS),
        "plant.rated_power": 10 ** random.uniform(6, 8, SEAS),
    }


def best_of_random_starts(case, seas, random):
    """Each sea's best objective, times -1 if it is maximised; infinite where no start gives a plant."""
    nodes = SEAS * STARTS
    values = {name: x.repeat(STARTS) for name, x in seas.items()}
    for each in case.layout.counts:
        values[each.adjustment] = random.integers(-2, 3, nodes) * (random.random(nodes) < 0.5)
    problem = SearchProblem.of(case, values, nodes)
    starts = {}
    for name, (low, high) in problem.bounds.items():
        share = random.random(nodes)
        wide = np.all(low > 0) and np.all(high > 2 * low)
        starts[name] = low * (high / low) ** share if wide else low + share * (high - low)
    # Two temperatures drawn apart would cross in half the starts.
    warm, cold = (f"{role}.saturation_temperature" for role in ("evaporator", "condenser"))
    starts[cold], starts[warm] = np.sort([starts[warm], starts[cold]], axis=0)
    best = local_optima(problem, starts, iterations=120).checked(problem)
    return best.loss.reshape(SEAS, STARTS).min(axis=1)


def loss(case, values, found=True):
    objective = case.search.objective
    signed = values[objective] * (-1 if objective_of(objective).maximise else 1)
    return np.where(found & (values["plant.status"] == 0), signed, np.inf)


def by_driver(keys, sea, method):
    units = {"site.warm_temperature": "K", "site.cold_temperature": "K", "plant.rated_power": "W"}
    typed = {name: (float(value), units[name]) for name, value in sea.items()}
    case = otec.load_case(keys | typed | {"optimize.method": method})
    try:
        problem = otec.build_problem(case)
        return loss(case, problem, problem.run_driver().success).item()
    except otec.NoPlantError:
        return np.inf
    except otec.InputError:
        return np.nan  # this method does not take this plant


def main(methods):
    warnings.simplefilter("ignore", otec.OtecWarning)
    gaps = defaultdict(list)
    for seed in range(KINDS):
        random = np.random.default_rng(seed)
        keys, seas = random_kind(random), random_seas(random)
        case = otec.load_case(keys)
        found = {"batched": loss(case, optimize_points(case, seas, SEAS).values)}
        best = np.minimum(best_of_random_starts(case, seas, random), found["batched"])
        for method in SHARE.keys() & methods:
            each = [{name: x[node] for name, x in seas.items()} for node in range(SHARE[method])]
            found[method] = np.array([by_driver(keys, sea, method) for sea in each])
            best[: len(each)] = np.fmin(best[: len(each)], found[method])
        for method, losses in found.items():
            for node in np.flatnonzero(np.isfinite(best[: len(losses)]) & ~np.isnan(losses)):
                gaps[method].append(gap := (losses[node] - best[node]) / abs(best[node]))
                if gap > 1e-3:
                    print(
                        f"seed {seed}, sea {node}, {method}: {gap:.2%}", *keys.values(), flush=True
                    )
        so_far = {method: (len(each), f"{max(each):.3%}") for method, each in gaps.items()}
        print(f"after {seed + 1} kinds:", so_far, file=sys.stderr, flush=True)
    for method, each in gaps.items():
        report(
            f"worst gap of {method} in {len(each)} cases with a plant", f"{max(each):.3%}", "0.1%"
        )


if __name__ == "__main__":
    main(set(sys.argv[1:] or SHARE))
