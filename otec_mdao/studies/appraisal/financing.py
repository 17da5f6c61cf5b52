"""A finished plant's cash flow, under the case's own terms and under each of its scenarios."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.sections.finance import BASE, INTEREST, STEADY_SEA, TIME
from otec_mdao.case.settings import Scenario
from otec_mdao.components.cost.cash_flow import CashFlow
from otec_mdao.components.cost.finance import ProjectFinance
from otec_mdao.components.cost.years import LONGEST_LIFE
from otec_mdao.components.part import Given
from otec_mdao.core.messages import key_of
from otec_mdao.core.validity import describe_excursions, watch_ranges
from otec_mdao.mdao.model.links import Values, downstream
from otec_mdao.plants.annual import mean_rates
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.names import NET
from otec_mdao.plants.year import SHED
from otec_mdao.results.result import Result
from otec_mdao.studies.uncertainty.variants import run_variants, schedule_of

Trends = tuple[np.ndarray, np.ndarray] | None
"""Each year's energy, and its other sales, over the first year's."""
_FINANCE = "finance"


def add_finance(case: Case, result: Result) -> None:
    """Add `details["finance"]`, and bring the figures `finance.*` to a sea that warms."""
    if "finance.npv" not in case.layout.outputs:
        return
    trends = _run_trends(case, result) if case.appraisal.trends else None
    # The finance's warnings are made again, for the warming sea and for each scenario.
    result.warnings = [each for each in result.warnings if key_of(each) != _FINANCE]
    found, sold = {}, result.values | mean_rates(case.layout, result.values)
    for name, scenario in ({BASE: Scenario()} | case.appraisal.scenarios).items():
        layout = scenario_layout(case, scenario, "design")
        values = {key: np.float64(x) for key, x in (sold | scenario.values).items()}
        warnings = run_money(layout, values, scenario.values, trends)
        result.warnings += [x if name == BASE else f"scenario {name}, {x}" for x in warnings]
        found[name] = _describe(layout, values, scenario, trends)
        for key in found[name]["values"].keys() - result.variables.keys():
            result.variables[key] = layout.variables[key]
    result.values |= {
        name: np.nan if value is None else value
        for name, value in found[BASE]["values"].items()
        if name.startswith("finance.")
    }
    result.details["finance"] = {
        "scenarios": found,
        "trends": trends and {"energy": trends[0].tolist(), "other_sales": trends[1].tolist()},
    }


def scenario_layout(case: Case, scenario: Scenario, mode: str) -> Flowsheet:
    """The case's plant with the inputs and the tax rules that a scenario needs."""
    given = case.given - {INTEREST} if TIME in scenario.values else set(case.given)
    given |= {INTEREST} & scenario.values.keys()
    if given == case.given and not scenario.choices:
        return case.layout if mode == "design" else case.model.rating.layout
    changed = replace(case, given=given, choices=case.choices | scenario.choices)
    return changed.unchecked_plant(1, mode).plan()


def run_money(
    layout: Flowsheet, values: Values, changed: Collection[str], trends: Trends
) -> list[str]:
    """Work out all the money in `values` afresh, for the same hardware. Gives the finance's warnings."""
    moved = {link.name for link in downstream(layout.links, changed)}
    finance = layout.links_of(ProjectFinance)[0]
    assert isinstance(finance.part, ProjectFinance)
    with np.errstate(all="ignore"):
        for link in layout.links:
            if link is not finance and link.name in layout.cost_links | moved:
                link.run(values)
        with watch_ranges() as excursions:
            outputs = finance.part.evaluate(_given(layout, values), trends)
    values |= {name: outputs[local] for local, name in finance.outputs.items()}
    return describe_excursions(((_FINANCE, each) for each in excursions), True)


def _given(layout: Flowsheet, values: Mapping[str, Any]) -> Given:
    inputs = layout.links_of(ProjectFinance)[0].inputs
    return Given(**{local: values[name] for local, name in inputs.items()})


def _describe(
    layout: Flowsheet, values: Values, scenario: Scenario, trends: Trends
) -> dict[str, Any]:
    """A scenario as plain data: what it changes, all that its cash flow follows from, and that flow."""
    link, given = layout.links_of(ProjectFinance)[0], _given(layout, values)
    assert isinstance(link.part, ProjectFinance)
    price = values["finance.break_even_price"] if np.isnan(given.price) else given.price
    flow = CashFlow(link.part.terms(given, trends), price)
    names = [*link.inputs.values(), *link.outputs.values(), "cost.lcoe", *scenario.values]
    rows = {
        name: np.broadcast_to(x, flow.year.shape)[:, 0].tolist() for name, x in flow.rows.items()
    }
    return {
        "changes": [*scenario.values, *scenario.choices],
        "depreciation": link.part.options["depreciation"],
        "tax_losses": link.part.options["tax_losses"],
        "values": {
            name: float(values[name]) if np.isfinite(values[name]) else None
            for name in names
            if not layout.variables[name].internal
        },
        "cash_flow": {"year": list(range(len(flow.year) + 1))}
        | {
            name: [-float(flow.equity) if name == "cash_flow" else 0.0, *row]
            for name, row in rows.items()
        },
    }


def _run_trends(case: Case, result: Result) -> Trends:
    """Run the plant through each year's sea. The case's own is the first year's."""
    lives = [x.values.get("cost.lifetime", 0) for x in case.appraisal.scenarios.values()]
    if "cost.lifetime" in case.uncertainty.inputs:
        lives.append(LONGEST_LIFE)
    last = int(np.ceil(result.values["cost.lifetime"]))
    count = int(np.ceil(max([last, *lives])))
    sized, trends = result.values, case.appraisal.trends
    seas = {name: sized[name] + rate * np.arange(count) for name, rate in trends.items()}
    years = run_variants(case, schedule_of(case, sized), sized, seas)
    shares = {}
    for name in mean_rates(case.layout, sized):
        rates = np.where([each == "ok" for each in years.status], years.values[name], 0.0)
        shares[name] = rates / rates[0] if rates[0] else rates * 0
    result.warnings = [each for each in result.warnings if each != STEADY_SEA]
    if years.failures:
        first = min(years.failures)
        result.warnings.append(
            f"As the sea warms the plant fails, first in year {first + 1} "
            f"({years.failures[first]}). The cash flow has no sales in such a year."
        )
    revenues = {x.rate: result.values[f"cost.{x.name}_revenue"] for _, x in case.layout.products}
    sales = sum((shares[rate] * revenue for rate, revenue in revenues.items()), np.zeros(count))
    energy, others = np.nan_to_num([shares[NET], sales / (sum(revenues.values()) or 1.0)])
    note = (
        f"As the sea changes, year {last} sells {energy[last - 1]:.1%} of the first year's energy, "
        "before any degradation. The figures under finance count that; LCOE and any search do not."
    )
    if years.values[SHED][last - 1] - years.values[SHED][0] > 1e-3 * sized[NET]:
        note += " The generator's rating limits the gain: see generator.rating_ratio."
    result.notes.append(note)
    return energy, others
