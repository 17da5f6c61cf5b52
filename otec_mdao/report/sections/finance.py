"""A project's scenarios, and its cash flow."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from otec_mdao.plants.names import NEED_PRICE, PRICE
from otec_mdao.report import style
from otec_mdao.report.section import Chart, Heading, Item, Medium, Table, section
from otec_mdao.report.view import View
from otec_mdao.report.words import in_words, percent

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


@section(60, Medium.PAGE, "finance")
def figures(view: View) -> Iterator[Item]:
    """The terms and results side by side, then the owner's money year by year."""
    caption = (
        "Net present value is what all the owner's payments and receipts are worth as operation "
        "starts, at the discount rate. The break-even tariff makes that zero. Debt cover is a "
        "year's earnings over its loan payments."
    )
    basis = " With no tariff, the loan and the cash flow are those at the break-even tariff."
    basis = basis if view.result.lacks(PRICE) else ""
    yield scenario_table(view, "Terms and results", caption + basis)
    units = f"million {view.units('cost.total')}"
    figure = style.new_figure("Year of operation", f"Running total ({units})", height=320)
    for name in view.details["finance"]["scenarios"]:
        so_far = _yearly_flows(view, name)["Running total"]
        figure.add_scatter(y=so_far, name=in_words(name), mode="lines")
    figure.update_yaxes(zeroline=True, zerolinecolor=style.INK)
    caption = "After loan payments and tax, in the money of each year."
    caption += basis or " It pays back where it crosses zero."
    yield Chart("The owner's money", figure, caption, wide=True)
    caption = (
        "In the money of each year. Year 0 is what the owner put in while it was built." + basis
    )
    title = f"Cash flow on the base terms, in {units}"
    yield _cash_flow_table(view, title, caption)


@section(245, Medium.BRIEF, "finance")
def scenarios(view: View) -> Iterator[Item]:
    """The terms and results, where there is more than one set of terms."""
    if len(view.details["finance"]["scenarios"]) > 1:
        yield scenario_table(view, "Scenarios")


@section(350, Medium.PAGE, "assessment", alone=True)
def chapter(view: View) -> Iterator[Item]:
    """The same figures in an appraisal."""
    yield from (Heading("Cash flow", chapter=True), *figures(view))


def scenario_table(view: View, title: str, caption: str = "") -> Table:
    """The terms and the figures of every scenario, side by side."""
    scenarios = view.details["finance"]["scenarios"]
    # A scenario that gives its interest as a sum has no time to build.
    shared = view.values | {"finance.construction_time": None}
    columns = [shared | each["values"] for each in scenarios.values()]

    def is_used(name: str) -> bool:
        return any(each.get(name) for each in columns)

    changed = [name for each in scenarios.values() for name in each["changes"]]
    names = [*_ALWAYS, *filter(is_used, _IF_ANY), *(_LOAN if is_used("finance.debt") else ())]
    names += [name for name in changed if name in view.result.variables and name not in _SUMS]
    figures = [*filter(is_used, _SUMS), *(f"finance.{name}" for name in _RESULTS)]

    def row(name: str) -> list[str]:
        cells = (view.span(name, x.get(name)) if _applies(name, x) else "–" for x in columns)
        return [view.description(name), *cells]

    def rows_of(names: Iterable[str]) -> list[list[str]]:
        return [row(name) for name in names if any(_applies(name, x) for x in columns)]

    rows = rows_of(dict.fromkeys(names))
    if is_used("finance.tax_rate"):
        rows.append(["Depreciation", *(each["depreciation"] for each in scenarios.values())])
        rows.append(["Tax losses", *map(tax_losses_of, scenarios.values())])
    rows += rows_of(figures)
    if (risk := view.details.get("risk")) and any(_applies(PRICE, x) for x in columns):
        chances = (
            percent(each["chance_of_gain"]) if _applies(PRICE, values) else "–"
            for each, values in zip(risk["scenarios"].values(), columns, strict=True)
        )
        rows.append(["Samples of the risk with a positive NPV", *chances])
    return Table(title, ["", *map(in_words, scenarios)], rows, caption, wide=True)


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


def _yearly_flows(view: View, scenario: str) -> dict[str, np.ndarray]:
    """A scenario's money in and out by year, from year 0, in millions."""
    flow = view.details["finance"]["scenarios"][scenario]["cash_flow"]
    found = {
        title: view.shown("cost.total", sum(sign * np.array(flow[x]) for x, sign in rows.items()))
        / 1e6
        for title, rows in _FLOWS.items()
    }
    return found | {"Running total": found["To the owner"].cumsum()}


def _cash_flow_table(view: View, title: str, caption: str) -> Table:
    flows = _yearly_flows(view, "base")
    digits = 3 if np.abs(flows["Sales"]).max() < 1 else 2
    rows = [
        [str(year), *(f"{x:z,.{digits}f}".replace("-", "−") for x in amounts)]
        for year, amounts in enumerate(zip(*flows.values(), strict=True))
    ]
    return Table(title, ["Year", *flows], rows, caption, wide=True, folded=True)
