"""A chunk of a series' steps as rows: the work that `otec operate` hands to its workers."""

from collections.abc import Mapping

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.components.machines.generator import TRACE
from otec_mdao.core.variable import Variable
from otec_mdao.plants.names import GROSS, NET, SITE, WARM
from otec_mdao.plants.year import SHED
from otec_mdao.results.points import Points
from otec_mdao.studies.operation.best_operation import run_best
from otec_mdao.studies.operation.schedule import rated_plant

STATE = "operation.state"
_STATES = ("limited", "running", "idle")
FIXED_POWER = "operation.fixed_flow_power"
_OWN = {
    SHED: Variable("W", "Electric power shed at the generator's limit"),
    FIXED_POWER: Variable("W", "Net power with the design's seawater flows"),
}
CHUNK = 8784
"""Steps in a chunk: a leap year of hours."""


def cut_chunks(conditions: Mapping[str, np.ndarray]) -> list[dict[str, np.ndarray]]:
    """The conditions, `CHUNK` steps at a time."""
    count = len(next(iter(conditions.values())))
    return [
        {name: values[start : start + CHUNK] for name, values in conditions.items()}
        for start in range(0, count, CHUNK)
    ]


def run_steps(case: Case, sized: Mapping[str, float], conditions: dict[str, np.ndarray]) -> Points:
    """Every variable of the plant at each step.

    At an idle step, powers and flows are zero, and what only a running plant has is NaN.
    """
    operation, hardware = case.operation, rated_plant(case)
    started = conditions | (hardware.start(sized) if len(conditions[WARM]) > 500 else {})
    steps = fixed = hardware.run(sized, started)
    extra, warnings = {}, []
    if operation.pumps == "best":
        shares = (operation.numbers["minimum_flow"], operation.numbers["maximum_flow"])
        steps, unsettled = run_best(case, sized, started, fixed, shares)
        extra[FIXED_POWER] = fixed.delivered(NET)
        if unsettled:
            warnings.append(
                "At some steps the search for the best flows did not converge: they have the best found."
            )
    steps.values[SHED] = steps.values[hardware.shed]
    variables = hardware.inputs | hardware.outputs | {name: _OWN[name] for name in (SHED, *extra)}
    count, columns = len(steps.running), {}
    for name, variable in variables.items():
        value = extra[name] if name in extra else steps.values[name]
        if name in conditions or name in extra or name in SITE.values():
            columns[name] = np.broadcast_to(value, count)
        elif steps.running.all():
            columns[name] = np.broadcast_to(np.asarray(value, float), count)
        elif name in hardware.sold or (
            variable.units in ("W", "kg/s") and name not in hardware.sources
        ):
            columns[name] = steps.delivered(name)
        else:
            columns[name] = np.where(
                steps.running if np.ndim(value) else steps.known, value, np.nan
            )
    limited = steps.values[SHED] > TRACE * sized[GROSS]
    state = np.select([steps.running & limited, steps.running, steps.known], _STATES, "")
    warnings = steps.solution.warnings(steps.running) + warnings
    return Points(steps.reasons(), columns, variables, {STATE: state}, warnings)
