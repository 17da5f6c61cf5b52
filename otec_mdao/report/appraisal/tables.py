"""The tables of a project's finance and risk, as a header and rows of text."""

from collections.abc import Iterable, Mapping
from typing import Any

from otec_mdao.core.units import to_display
from otec_mdao.plants.names import NEED_PRICE, PRICE
from otec_mdao.report.appraisal.words import (
    name_in_words,
    percent,
    said,
    scenario_in_words,
    units_in_words,
)
from otec_mdao.results.result import Result

Rows = tuple[list[str], list[list[str]]]

_ALWAYS = (PRICE, "cost.discount_rate", "cost.lifetime", "finance.inflation")
_IF_ANY = (
    "finance.construction_time",
    "finance.price_escalation",
    "finance.degradation",
    "finance.grant",
    "finance.tax_rate",
    "finance.tax_credit",
    "finance.decommissioning",
    "finance.debt_fraction",
    "finance.target_dscr",
)
_LOAN = ("finance.loan_rate", "finance.loan_term")
_SUMS = ("cost.total", "finance.construction_interest", "finance.debt", "finance.equity")
_RESULTS = ("npv", "irr", "payback", "minimum_dscr", "break_even_price")
_FLOWS = {
    "Sales": {"electricity_sales": 1, "other_sales": 1},
    "Running costs": {"operating": -1, "replacements": -1, "decommissioning": -1},
    "Loan payments": {"interest": -1, "principal": -1},
    "Tax, less credits": {"tax": -1, "tax_credit": 1},
    "To the owner": {"cash_flow": 1},
}


def scenario_table(result: Result, system: str) -> Rows:
    """The terms and the figures of every scenario, side by side."""
    scenarios = result.details["finance"]["scenarios"]
    # A scenario that gives its interest as a sum has no time to build.
    shared = result.values | {"finance.construction_time": None}
    columns = [shared | each["values"] for each in scenarios.values()]

    def is_used(name: str) -> bool:
        return any(each.get(name) for each in columns)

    changed = [name for each in scenarios.values() for name in each["changes"]]
    names = [*_ALWAYS, *filter(is_used, _IF_ANY), *(_LOAN if is_used("finance.debt") else ())]
    names += [name for name in changed if name in result.variables and name not in _SUMS]
    figures = [*filter(is_used, _SUMS), *(f"finance.{name}" for name in _RESULTS)]

    def row(name: str) -> list[str]:
        cells = (
            said(result, name, system, x.get(name)) if _applies(name, x) else "–" for x in columns
        )
        return [name_in_words(result, name), *cells]

    def rows_of(names: Iterable[str]) -> list[list[str]]:
        return [row(name) for name in names if any(_applies(name, x) for x in columns)]

    rows = rows_of(dict.fromkeys(names))
    if is_used("finance.tax_rate"):
        rows.append(["Depreciation", *(each["depreciation"] for each in scenarios.values())])
        rows.append(["Tax losses", *map(tax_losses_of, scenarios.values())])
    rows += rows_of(figures)
    if (risk := result.details.get("risk")) and any(_applies(PRICE, x) for x in columns):
        chances = (
            percent(each["chance_of_gain"]) if _applies(PRICE, values) else "–"
            for each, values in zip(risk["scenarios"].values(), columns, strict=True)
        )
        rows.append(["Samples of the risk with a positive NPV", *chances])
    return ["", *map(scenario_in_words, scenarios)], rows


def tax_losses_of(scenario: Mapping[str, Any]) -> str:
    """A scenario's `finance.tax_losses`. A result that was stored without it had them refunded."""
    return str(scenario.get("tax_losses", "refund"))


def _applies(name: str, values: Mapping[str, Any]) -> bool:
    if name in (PRICE, *NEED_PRICE):
        return values[PRICE] is not None
    if name == "finance.construction_time":
        return values[name] is not None
    if name in (*_LOAN, "finance.minimum_dscr"):
        return bool(values["finance.debt"])
    if name == "finance.debt_fraction":
        return not values["finance.target_dscr"]
    return name != "finance.target_dscr" or bool(values[name])


def yearly_flows(result: Result, scenario: str, system: str) -> tuple[dict[str, list[float]], str]:
    """A scenario's money in and out by year, from year 0, in millions; and those units."""
    flow, money = (
        result.details["finance"]["scenarios"][scenario]["cash_flow"],
        result.variables["cost.total"],
    )
    found = {
        title: [
            to_display(sum(sign * flow[row][year] for row, sign in rows.items()), money, system)
            / 1e6
            for year in flow["year"]
        ]
        for title, rows in _FLOWS.items()
    }
    return found, f"million {units_in_words(money, system)}"


def cash_flow_table(result: Result, scenario: str, system: str) -> Rows:
    """`yearly_flows`, with the running total."""
    flows, rows, so_far = yearly_flows(result, scenario, system)[0], [], 0.0
    digits = 3 if max(map(abs, flows["Sales"])) < 1 else 2
    for year, amounts in enumerate(zip(*flows.values(), strict=True)):
        so_far += amounts[-1]
        cells = (f"{x:z,.{digits}f}".replace("-", "−") for x in (*amounts, so_far))
        rows.append([str(year), *cells])
    return ["Year", *flows, "Running total"], rows


def risk_table(result: Result, system: str, scenario: str = "base") -> Rows:
    """Each figure's bad end, middle and good end, whichever way is better."""
    rows = []
    for name, summary in result.details["risk"]["scenarios"][scenario]["outputs"].items():
        values = [each["value"] for each in summary["percentiles"].values()]
        cells = [said(result, name, system, each) for each in values]
        title = name_in_words(result, name) + " (low to high)" * (not summary["better"])
        rows.append([title, *(cells[::-1] if summary["better"] == "low" else cells)])
    return ["", "Bad: 1 in 10 is worse", "Middle", "Good: 1 in 10 is better"], rows
