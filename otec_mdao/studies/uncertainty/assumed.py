"""The distributions of a case that declares none. All of them are assumed."""

from dataclasses import replace

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.sections.finance import TIME
from otec_mdao.case.sections.location import assumes_pipe_length
from otec_mdao.case.sections.uncertainty import usual_study
from otec_mdao.components.cost.capital_cost import range_factor
from otec_mdao.components.cost.central import RANGES
from otec_mdao.core.distributions import P90_SCORE, Distribution
from otec_mdao.plants.names import COLD, WARM
from otec_mdao.studies.appraisal.quotations import unquoted_costs

ASSUMED = (
    "The case declares no uncertain inputs, so the distributions are a default set, all assumed. "
    "Declare your own under uncertainty.inputs."
)
_PRICE_FACTOR, _LENGTH = "cost.price_factor", "cold_pipe.length"
_SAMPLES = 1024
"""Every input adds this many points, and the default set has up to 17."""
_AROUND = {
    WARM: ("normal", lambda x: (x, 0.5)),
    COLD: ("normal", lambda x: (x, 0.2)),
    "turbine.efficiency": ("triangular", lambda x: (x - 0.05, x, x + 0.02)),
    "evaporator.fouling_resistance": ("lognormal", lambda x: (x, 1.5)),
    "cost.availability": ("triangular", lambda x: (x - 0.06, x, x + 0.03)),
    _LENGTH: ("percentiles", lambda x: (x / 1.5, x, 1.5 * x)),
    TIME: ("percentiles", lambda x: (x * 2 / 3, x, x * 5 / 3)),
}
"""For each input, its distribution's kind, and its parameters from the plant's own value."""


def with_assumed_inputs(case: Case) -> Case:
    """The case itself if it has distributions; otherwise a copy with the default set."""
    if case.uncertainty.inputs:
        return case
    solution = case.solve()
    sized = solution.scalars()
    unquoted = unquoted_costs(case, sized) if solution.good[0] else {}
    case = case.copy()
    multipliers = {f"cost.{item}_multiplier": 1.0 for item in unquoted}
    case.given |= multipliers.keys()
    case.values, case.loaded = multipliers | case.values, multipliers | case.loaded
    del case.layout, case.model
    layout = case.model.rating.layout
    drawn = {
        name: (kind, around(sized[name]))
        for name, (kind, around) in _AROUND.items()
        if name in layout.inputs and sized.get(name, 0) > 0
        if name != _LENGTH or assumes_pipe_length(case)
    }
    for item, name in zip(unquoted, multipliers, strict=True):
        low, high = RANGES[item]
        drawn[name] = ("percentiles", tuple(case.values[name] * x for x in (low, 1, high)))
    if unquoted:
        power = sized["plant.rated_power" if case.mode == "design" else "cost.net_rating"]
        median, factor = _common_factor(unquoted, float(range_factor(np.float64(power))))
        drawn[_PRICE_FACTOR] = ("lognormal", (median * case.values[_PRICE_FACTOR], factor))
    found = {}
    for name, (kind, numbers) in drawn.items():
        limits = layout.inputs[name].limits
        within = np.clip(numbers, *limits).tolist() if kind == "triangular" else numbers
        found[name] = Distribution(kind, tuple(within), limits)
    study = case.uncertainty if case.uncertainty.samples else usual_study(case, layout)
    samples = study.samples if "uncertainty.samples" in case.entries else _SAMPLES
    case.uncertainty = replace(study, samples=samples, inputs=found, assumed=True)
    case.notes.append(ASSUMED)
    return case


def _common_factor(unquoted: dict[str, float], wanted: float) -> tuple[float, float]:
    """The lognormal factor on all items with which their sum has its headline and its range.

    Independent items alone would give a sum that is too sure, and whose median is too high.
    """
    shares = np.random.default_rng(0).random((len(unquoted), 20_000))
    sums = sum(
        cost * Distribution("percentiles", (RANGES[item][0], 1, RANGES[item][1])).quantile(share)
        for (item, cost), share in zip(unquoted.items(), shares, strict=True)
    )
    low, middle, high = np.percentile(sums / sum(unquoted.values()), [10, 50, 90])
    spread = np.sqrt(max(np.log(wanted) ** 2 - (np.log(high / low) / 2) ** 2, 1e-4))
    return float(f"{1 / middle:.3g}"), float(f"{np.exp(spread / P90_SCORE):.3g}")
