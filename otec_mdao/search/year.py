"""The best plant for a whole year: its generator's rating, its size, and its limits at every step.

Running every step at every trial would cost a search ten times as much. So each pass searches on
`SeasonalPower`, fitted to the exact year of the design before it, until the two agree.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from otec_mdao.core.dual import Array
from otec_mdao.core.messages import Message, distinct, renumbered
from otec_mdao.core.units import write_quantity
from otec_mdao.mdao.model.component import FEASIBLE
from otec_mdao.mdao.model.links import Values
from otec_mdao.mdao.model.nodal import at_nodes
from otec_mdao.plants.annual import MEAN_FRACTION, FollowSeasons, generator_names
from otec_mdao.plants.limits import Constraint
from otec_mdao.plants.names import COLD_DEPTH, FACTOR, GROSS, MEAN_POWER, NET, RATED
from otec_mdao.plants.seasons import Groups, Seasons
from otec_mdao.plants.solution import Solution
from otec_mdao.plants.year import SHED, Year
from otec_mdao.search.alternatives import add_pipes
from otec_mdao.search.optima import Optima, local_optima
from otec_mdao.search.problem import COARSE, FINE, SearchProblem

SHARPEST = FINE.smoothing[-1]
_PASSES = 12
_POWERS = {NET: "net", GROSS: "gross", "generator.power": "gross"}
"""The generator's limit decides their extremes, so `SeasonalPower` has those."""


@dataclass
class Trial:
    """Some designs, each run through its exact year."""

    problem: SearchProblem
    seasons: Seasons
    sized: Solution
    year: Year

    @classmethod
    def run(
        cls,
        problem: SearchProblem,
        seasons: Seasons,
        inputs: Mapping[str, Array],
        start: Mapping[str, Array] | None = None,
    ) -> "Trial":
        """`inputs` may hold the design's unknowns, and `start` those of the steps."""
        problem, model = problem.with_inputs(inputs), problem.model
        sized = model.solve({**inputs, **problem.values}, problem.nodes)
        return cls(problem, seasons, sized, model.year(sized, seasons, problem.constraints, start))

    def annual_inputs(self) -> Values:
        """Those that give the `yearly` plant this year."""
        limited = self.seasons.rated.limited
        return self.problem.model.annual_inputs(self.sized.values, self.year, limited)

    def worst_slack(self, constraint: Constraint) -> np.ndarray:
        """At the design point, or at the step that leaves the least."""
        slack = np.full(self.sized.nodes, np.inf)
        if constraint.name in self.year.steps:
            slack = constraint.slack({constraint.name: self.year.worst(constraint)})
        return np.asarray(np.fmin(slack, constraint.slack(self.yearly)))

    @cached_property
    def yearly(self) -> Values:
        """Every variable, with the costs of the year."""
        return self.problem.model.reprice(self.sized.values, self.annual_inputs())

    def is_feasible(self) -> np.ndarray:
        """Whether each design meets every limit at every step."""
        slack = [self.worst_slack(each) for each in self.problem.constraints]
        return np.asarray(np.all(np.array(slack) >= -FEASIBLE / 2, axis=0) & self.sized.good)

    def power_error(self) -> np.ndarray:
        """Mean net power over the rating, less one."""
        if not self.problem.holds_power:
            return np.zeros(self.sized.nodes)
        return np.asarray(self.year.mean(NET) / self.sized.values[RATED] - 1)

    def loss(self) -> np.ndarray:
        """The year's objective, less being better."""
        sign = -1 if self.problem.maximise else 1
        return np.full(self.sized.nodes, sign * self.yearly[year_objective(self.problem)])

    def posed(self, smoothing: float) -> SearchProblem:
        """The year's problem, exact at these designs."""
        problem, room = self.problem, self.problem.precision.room
        count = min(problem.precision.seasons, self.year.steps[NET].shape[1])
        extension = FollowSeasons(count, problem.holds_power, self.seasons.rated.limited)
        model = problem.model.yearly.extended(extension)
        inputs = self.annual_inputs() | self._ratios(count) | {"seasons.smoothing": smoothing}
        exact = inputs.pop(MEAN_FRACTION)
        fitted = model.complete({}) | self.sized.values | inputs
        next(link for link in model.layout.links if link.name == "seasons").run(fitted)
        inputs["seasons.offset"] = exact - fitted[MEAN_FRACTION]
        shifted, extremes = [], []
        for each in problem.constraints:
            worst = self.worst_slack(each)
            at_steps = each.name in self.year.steps
            if at_steps and each.name in _POWERS:
                side = "greatest" if each.is_upper else "least"
                extreme = replace(each, name=f"seasons.{side}_{_POWERS[each.name]}")
                exact_slack = each.slack({each.name: self.year.worst(each)})
                extremes.append(extreme.tightened(extreme.slack(fitted) - exact_slack + room))
            elif at_steps:
                swing = each.slack(self.sized.values) - worst
                each = each.tightened(swing + np.minimum(swing, room))
            shifted.append(each)
        # A rating that no step reaches is of no use, even where it costs nothing.
        peak = np.fmax.reduce(self._offered(), axis=1) / self.sized.values[GROSS]
        ratings = {name: (x[0], np.clip(peak, *x)) for name, x in problem.generator.items()}
        objective = year_objective(problem)
        return replace(
            problem.with_inputs(inputs),
            model=model,
            objective=objective,
            merit=replace(problem.merit, names=(objective, *problem.merit.names[1:])),
            wanted={**problem.wanted, **ratings},
            constraints=[*shifted, *extremes],
        )

    def _offered(self) -> np.ndarray:
        return np.asarray(self.year.steps[GROSS] + self.year.steps[SHED])

    def _ratios(self, count: int) -> Values:
        """The inputs of `SeasonalPower`."""
        year, sized = self.year, self.sized.values
        shaft = sized[generator_names(self.problem.model.layout)[0]]
        gross = self._offered() / np.reshape(shaft, (-1, 1))
        load = (year.steps[GROSS] - year.steps[NET]) / np.reshape(
            sized[GROSS] - sized[NET], (-1, 1)
        )
        weights = np.where(year.running, year.weights, 0.0)
        groups = Groups(gross, weights, count)
        found = {"load_mean": np.nansum(load * weights, axis=1)}
        for index, means in enumerate(np.nan_to_num(groups.means(gross)).T):
            found |= {f"gross_{index}": means, f"time_{index}": groups.weights[:, index]}
        for side, sign in (("least", 1), ("greatest", -1)):
            step = np.where(np.isnan(gross), np.inf, sign * gross).argmin(axis=1)
            for name, values in (("gross", gross), ("load", load)):
                found[f"{name}_{side}"] = values[np.arange(len(step)), step]
        return {f"seasons.{name}": np.ascontiguousarray(x) for name, x in found.items()}

    def usual_rating(self) -> Values:
        """A start for the generator's rating: the power that a fifth of the steps exceed."""
        offered = np.sort(np.nan_to_num(self._offered()), axis=1)
        ratio = offered[:, int(0.8 * offered.shape[1])] / self.sized.values[GROSS]
        return {name: np.clip(ratio, *ends) for name, ends in self.problem.generator.items()}


def year_objective(problem: SearchProblem) -> str:
    """The result that stands for the objective in a year. Costs keep their names."""
    return MEAN_POWER if problem.objective == NET else problem.objective


def at_mean(problem: SearchProblem) -> Values:
    """The inputs of a plant that is sized for the mean sea alone."""
    inputs = {name: ends[0] for name, ends in problem.generator.items()}
    return inputs | ({FACTOR: 1.0} if problem.holds_power else {})


def size_for_year(problem: SearchProblem, mean: Optima) -> Optima:
    """From the optima for the mean sea to those for the year, whose `annual_inputs` they keep."""
    assert problem.seasons is not None
    best = mean.take(np.arange(problem.nodes))
    precision = problem.precision
    active = np.flatnonzero(mean.converged)
    if not len(active):
        return best
    now, steps = mean.take(active), None
    depth = np.full(problem.nodes, mean.inputs.get(COLD_DEPTH, problem.inputs[COLD_DEPTH]))
    seasons = problem.seasons(problem.sites[active], depth[active])
    for attempt in range(_PASSES + 1):
        trial = Trial.run(problem.at(active), seasons, now.inputs | now.unknowns, steps)
        found = trial.annual_inputs() | trial.year.statistics(trial.sized.values)
        now.inputs |= {name: np.full(len(active), x) for name, x in found.items()}
        now.loss = trial.loss()
        error, is_last = np.abs(trial.power_error()), attempt == _PASSES
        done = trial.is_feasible() & (error < (COARSE if is_last else precision).power)
        done &= attempt >= len(precision.smoothing)
        now.reject(idle := ~(trial.year.mean(NET) > 0), "the plant gives no net power at any step")
        if is_last:
            now.reject(~done, "the search for the year did not converge")
        best.put(active, now)
        if done.any():
            warnings = trial.year.warnings + trial.year.failure_warnings(done)
            best.warnings = distinct(
                best.warnings + renumbered(warnings, np.where(done, active, -1))
            )
        going = np.flatnonzero(~done & ~idle & ~is_last)
        if not len(going):
            break
        smoothing = precision.smoothing[min(attempt, len(precision.smoothing) - 1)]
        posed, start = trial.posed(smoothing), now.inputs
        for name, ratio in () if attempt else trial.usual_rating().items():
            # The time at the limit falls from a half to nothing as the rating rises to the peak.
            curvature = 0.7 / np.maximum(posed.wanted[name][1] - 1, 0.01)
            start[name] = ratio
            now = now if name in now.variables else now.with_variable(name, curvature)
        posed = posed.at(going)
        kept = {name: x[going] for name, x in start.items() if name not in found}
        now = local_optima(posed, kept, now.take(going), 100)
        add_pipes(posed, now)
        if FACTOR in now.outputs:
            now.inputs[FACTOR] = now.outputs[FACTOR].copy()
        for node in np.flatnonzero(~now.converged):
            now.faults[node] = _fault(trial, going[node], posed, now.slack[node])
        failed, good = np.flatnonzero(~now.converged), np.flatnonzero(now.converged)
        best.put(active[going[failed]], now.take(failed))
        going, now = going[good], now.take(good)
        if not len(going):
            break
        active, seasons = active[going], seasons.at(going)
        steps = {name: x[going] for name, x in trial.year.unknowns.items()}
    return best


def gain_over_mean(problem: SearchProblem, mean: Optima, best: Optima) -> np.ndarray:
    """The `best` plants' gain over those for the `mean` sea, scaled to the same mean net power.

    Those may break a limit, and then the gain may be negative.
    """
    usual = replace(problem.holding(problem.wanted), generator={}, constraints=[], counts=())
    reference = size_for_year(usual, mean).loss
    with np.errstate(invalid="ignore"):
        return np.asarray((reference - best.loss) / np.abs(reference))


def _fault(trial: Trial, node: int, posed: SearchProblem, slack: np.ndarray) -> Message:
    worst = int(np.nan_to_num(slack, nan=-np.inf).argmin())
    if slack[worst] >= -FEASIBLE:
        return Message("the search for the year did not converge", "year")
    # The posed constraints are the problem's own, and then those on the extremes of power.
    own = trial.problem.constraints
    each = [*own, *(x for x in own if x.name in _POWERS and x.name in trial.year.steps)][worst]
    limit = write_quantity(float(at_nodes(each.limit, node)), each.variable, 4)
    when = "at every step" if each.name in trial.year.steps else "with a size for the year"
    text = f"no design keeps {each.name} within {limit} {when} ({each.variable.desc})"
    return Message(text, "year", each.name)
