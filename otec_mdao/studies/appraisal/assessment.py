"""A whole appraisal: the best plant, its year, its finance and its risk."""

import math
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from otec_mdao.case.case import Case
from otec_mdao.case.entries import override_entries
from otec_mdao.case.load import CaseSource, change_case, load_case, read_case
from otec_mdao.case.placing import At, load_case_at
from otec_mdao.case.sections.cost import lump_sum_warnings, own_prices
from otec_mdao.case.write import case_text
from otec_mdao.core.caller import caller, option
from otec_mdao.core.errors import InputError
from otec_mdao.core.units import write_quantity
from otec_mdao.results.interim import write_result
from otec_mdao.results.result import Result
from otec_mdao.studies.appraisal.risk import add_risk
from otec_mdao.studies.cluster import Execution
from otec_mdao.studies.design.optimize import optimize_design
from otec_mdao.studies.design.sizing import run_design
from otec_mdao.studies.operation.operate import operate_plant
from otec_mdao.studies.operation.year_design import design_for_year
from otec_mdao.studies.unused import YEAR, Uses, unused_keys

USES = YEAR | Uses.SEARCH | Uses.SAMPLES
_MODEL = "cost.model"


def load_assessed(source: CaseSource, overrides: Mapping[str, Any] | None, at: At) -> Case:
    """The case with all that an appraisal implies: the whole plant's cost, its finance, its year."""
    changes = override_entries({} if overrides is None else overrides)
    typed, implied = read_case(source)[1] | changes, dict[str, Any]()
    if _MODEL not in changes:
        implied[_MODEL] = "plant"
    elif changes[_MODEL].text().lower() != "plant":
        raise InputError(
            f"An assessment costs the whole plant, so leave {_MODEL} out of {option('set')}."
        )
    if "optimize.objective" not in typed:
        implied["optimize.objective"] = "lcoe"
    if not any(key.startswith("finance.") for key in typed):
        implied["finance.inflation"] = 0
    case = load_case_at(source, {**(overrides or {}), **implied}, at)
    water = case.site.water
    if water and len(water.profiles) > 1 and "site.series" not in typed:
        case = change_case(case, {"site.series": "profile"})
    case.appraisal.typed = set(typed)
    return case


def assess_plant(case: Case, title: str, folder: Path, system: str) -> None:
    """Find the plant, appraise it, and record all that in the folder."""
    caller.get().say("Finding the best plant")
    result = _best_plant(case, folder, system)
    built = load_case(folder)
    with caller.get().chunks("Sampling the risk") as progress:
        add_risk(built, result, progress, case.appraisal.typed)
    found = {*case.search.bounds, "plant.sizing_factor"} if case.search.bounds else set()
    found |= {"site.cold_depth"} if case.site.depth_bounds else set()
    origins = dict.fromkeys(case.appraisal.typed | case.appraisal.table.keys(), "given")
    origins |= dict.fromkeys(built.derived, "from the site") | dict.fromkeys(found, "optimised")
    inputs = built.layout.inputs
    result.command = "assess"
    result.warnings += unused_keys(case, USES, result)
    result.details["assessment"] = {
        "title": title,
        "objective": case.search.objective if found else None,
        "inputs": {
            name: origins.get(name, "default") for name, x in inputs.items() if not x.internal
        },
        "trends": case.appraisal.trends,
        "own_prices": [f"cost.{name}" for name in own_prices(built)],
    }
    write_result(folder / "cases.sql", result)
    (folder / "case.yaml").write_text(case_text(built, title), encoding="utf-8")


def _best_plant(case: Case, folder: Path, system: str) -> Result:
    if not case.search.bounds:
        return _as_written(case, folder, system)
    if not (sums := lump_sum_warnings(case)):
        return _search(case, folder, system)

    def stated(key: str) -> str | None:
        value = case.values[key]
        return None if math.isnan(value) else write_quantity(value, case.layout.inputs[key], 15)

    # A search would exploit a lump sum, so it pays by size, and the sum then prices its design.
    prices = [key.replace("_quote", "_price") for key in sums]
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        _search(change_case(case, {key: stated(key) for key in prices}), Path(scratch), system)
        quoted = load_case(scratch, {key: stated(key) for key in sums})
    quoted.name = case.name
    quoted.warnings = [each for each in case.warnings if each not in sums.values()] + [
        f"{key} does not follow the plant's size, so the search used the unit price, and the lump "
        "sum prices the design that it found. See that the quotation is for that design."
        for key in sums
    ]
    return _as_written(quoted, folder, system)


def _search(case: Case, folder: Path, system: str) -> Result:
    def progress(count: int, value: float | None) -> None:
        caller.get().trial(case.search.objective, count, value)

    if case.operation.has_series:
        return design_for_year(case, folder, progress, system)
    return optimize_design(case, folder, progress)


def _as_written(case: Case, folder: Path, system: str) -> Result:
    if case.operation.has_series:
        return operate_plant(case, folder, Execution(cases=500), None, system)[0]
    return run_design(case, folder)
