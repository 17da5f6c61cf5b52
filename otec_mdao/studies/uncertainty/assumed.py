"""The distributions of a case that declares none. All of them are assumed."""

from dataclasses import replace

from otec_mdao.case.case import Case
from otec_mdao.case.sections.uncertainty import usual_study
from otec_mdao.components.cost.prices import PRICE_SETS
from otec_mdao.core.distributions import Distribution
from otec_mdao.plants.names import COLD, WARM
from otec_mdao.plants.own_costs import PRICE_LEVEL

ASSUMED = (
    "The case declares no uncertain inputs, so the distributions are a default set, all assumed. "
    "Declare your own under uncertainty.inputs."
)


def with_assumed_inputs(case: Case) -> Case:
    """The case itself if it has distributions; otherwise a copy with the default set."""
    if case.uncertainty.inputs:
        return case
    case = case.copy()
    if "cost.prices" in case.choices and PRICE_LEVEL not in case.given:
        case.given.add(PRICE_LEVEL)
        case.values[PRICE_LEVEL] = float(PRICE_SETS.index(case.choices["cost.prices"]))
        del case.layout
    layout, found = case.unchecked_plant(1, "rating").plan(), {}
    for name, (kind, around) in _AROUND.items():
        if name in layout.inputs and (name == PRICE_LEVEL or case.values.get(name)):
            low, high = limits = layout.inputs[name].limits
            numbers = around(case.values[name])
            if kind == "triangular":
                numbers = tuple(min(max(each, low), high) for each in numbers)
            found[name] = Distribution(kind, numbers, limits)
    study = case.uncertainty if case.uncertainty.samples else usual_study(case, layout)
    case.uncertainty = replace(study, inputs=found, assumed=True)
    case.notes.append(ASSUMED)
    return case


_AROUND = {
    WARM: ("normal", lambda x: (x, 0.5)),
    COLD: ("normal", lambda x: (x, 0.2)),
    "turbine.efficiency": ("triangular", lambda x: (x - 0.05, x, x + 0.02)),
    "evaporator.fouling_resistance": ("lognormal", lambda x: (x, 1.5)),
    "cost.availability": ("triangular", lambda x: (x - 0.06, x, x + 0.03)),
    PRICE_LEVEL: ("uniform", lambda x: (0.0, 1.0)),
}
"""For each input, its distribution's kind, and its parameters from the case's own value."""
