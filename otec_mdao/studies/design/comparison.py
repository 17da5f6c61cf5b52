"""Every cycle at its own optimum, at one site and under one cost model."""

from collections import Counter

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.load import change_case
from otec_mdao.core import registry
from otec_mdao.core.caller import caller, option
from otec_mdao.core.errors import InputError, NoPlantError, shorten, suggest
from otec_mdao.core.variable import Variable
from otec_mdao.plants.cycles import own_cycles
from otec_mdao.plants.cycles.closed_cycle import STAGES
from otec_mdao.plants.names import AREA_PER_POWER, NEED_PRICE, PRICE
from otec_mdao.plants.plant import Plant
from otec_mdao.results.columns import PER_COLD_WATER
from otec_mdao.results.folder import EQUIPMENT, GRID, TABLE
from otec_mdao.results.points import Points, join_points
from otec_mdao.results.result import Result
from otec_mdao.studies.design.plant_result import describe_case
from otec_mdao.studies.job import Job
from otec_mdao.studies.optimize import optimize_design

MERITS = (PER_COLD_WATER, AREA_PER_POWER, "cost.wpd", "cost.lcoe")
_DERIVED = {
    PER_COLD_WATER: Variable("W*s/kg", "Net power over the flow of cold water", shown="kW*s/kg"),
}
_OTHERS = (
    "cost.lcoe_p10",
    "cost.lcoe_p90",
    "cost.total",
    "finance.npv",
    "finance.irr",
    "finance.break_even_price",
    "plant.gross_power",
    "plant.net_power",
    "operation.mean_power",
    "plant.water_production",
    "evaporator.seawater_flow",
    "condenser.seawater_flow",
    "exergy.efficiency",
)


def choose_cycles(typed: str | None) -> dict[str, dict[str, str]]:
    """The keys that make each cycle named in a list with commas; without one, every cycle."""
    known = {"closed": {"plant.cycle": "closed", "plant.stages": "1"}}
    known |= {f"closed-{n}": {"plant.cycle": "closed", "plant.stages": n} for n in STAGES[1:]}
    cycles = registry.names(Plant.slot, own_cycles()) if typed else own_cycles()
    known |= {name: {"plant.cycle": name, "plant.stages": "1"} for name in cycles}
    names = list(known) if typed is None else typed.lower().replace(",", " ").split() or [""]
    for name in names:
        if name not in known:
            raise InputError(
                f"{option('cycles')}: no cycle is called '{shorten(name)}'. {suggest(name, known)}"
            )
    return {name: known[name] for name in names}


def common_basis(case: Case) -> Case:
    """The case with the whole plant's cost and LCOE as its objective, unless it states others."""
    if "cost.model" not in case.entries:
        case = change_case(case, {"cost.model": "plant"})
    if "optimize.objective" not in case.entries and "cost.lcoe" in case.layout.outputs:
        case = change_case(case, {"optimize.objective": "lcoe"})
    return case


def compare_cycles(case: Case, job: Job, cycles: dict[str, dict[str, str]]) -> Result:
    """Optimise each cycle. Each has its own folder inside the result's, beside the table."""
    case, found, rows = common_basis(case), {}, []
    for name, keys in cycles.items():
        caller.get().say(f"Optimising {name}")
        try:
            found[name] = optimize_design(_variant(case, keys), job)
            rows.append(_row(found[name]))
        except (InputError, NoPlantError) as error:
            rows.append(Points([str(error).rstrip(".")]))
    points = join_points(rows)
    if not found:
        reasons = (f"\n  {name}: {why}" for name, why in zip(cycles, points.status, strict=True))
        raise NoPlantError(f"No cycle gives a plant here:{''.join(reasons)}")
    points.labels["cycle"] = np.array(list(cycles))
    result = _describe(case, found, points)
    winner = found[list(cycles)[result.details["comparison"]["best"]]]
    result.files = {
        name: x for name, x in winner.files.items() if name not in (TABLE, GRID, EQUIPMENT)
    }
    result.files |= {name: each.write for name, each in found.items()}
    result.tables = winner.tables
    result.add_rows(
        points, result.headlines, f"Cycles compared for the case {case.name}", job.system
    )
    result.take_best_row()
    return result


def _variant(case: Case, keys: dict[str, str]) -> Case:
    """The case with another cycle. A list of what varies cannot have meant to leave out its own."""
    variant = change_case(case, keys)
    if not variant.search.typed_bounds:
        return variant
    inputs = variant.layout.inputs
    own = [name for name in inputs if inputs[name].search and name not in case.layout.inputs]
    return change_case(variant, {f"optimize.vary.{name}": None for name in own})


def _row(result: Result) -> Points:
    values = dict(result.values)
    values[PER_COLD_WATER] = values["plant.net_power"] / values["condenser.seawater_flow"]
    columns = {name: np.array([value]) for name, value in values.items()}
    return Points(["ok"], columns, result.variables | _DERIVED)


def _describe(case: Case, found: dict[str, Result], points: Points) -> Result:
    result, search = describe_case("compare", case), case.search
    result.choices = {
        key: value for key, value in result.choices.items() if key.startswith("cost.")
    }
    result.headlines = [name for name in (*MERITS, *_OTHERS) if name in points.values]
    if np.isnan(case.values.get(PRICE, np.nan)):
        result.headlines = [name for name in result.headlines if name not in NEED_PRICE]
    merit = points.values[search.objective]
    best = int(np.nanargmax(merit if search.maximise else -merit))
    result.details["comparison"] = {
        "objective": search.objective,
        "best": best,
    }
    result.notes = _by_cycle({name: each.notes for name, each in found.items()})
    if "plant.water_production" in points.values and not case.values.get("cost.water_price"):
        result.notes.append(
            "Fresh water earns nothing here. To credit it, compare an open or hybrid case "
            "that has a cost.water_price."
        )
    result.warnings = _by_cycle({name: each.warnings for name, each in found.items()})
    return result


def _by_cycle(messages: dict[str, list[str]]) -> list[str]:
    """Each message once, with the cycles that it is about unless that is all of them."""
    counts = Counter(message for each in messages.values() for message in dict.fromkeys(each))
    return [
        message
        if count == len(messages)
        else f"{', '.join(name for name in messages if message in messages[name])}: {message}"
        for message, count in counts.items()
    ]
