"""A project's scenarios, and its cash flow."""

from collections.abc import Iterator
from itertools import accumulate

from otec_mdao.plants.names import PRICE
from otec_mdao.report import style
from otec_mdao.report.appraisal.tables import cash_flow_table, scenario_table, yearly_flows
from otec_mdao.report.appraisal.words import scenario_in_words
from otec_mdao.report.section import Chart, Item, Medium, Table, section
from otec_mdao.report.view import View


@section(60, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """The terms and results side by side, then the owner's money year by year."""
    if "finance" not in view.details:
        return
    result, system = view.result, view.system
    caption = (
        "Net present value is what all the owner's payments and receipts are worth as operation "
        "starts, at the discount rate. The break-even tariff makes that zero. Debt cover is a "
        "year's earnings over its loan payments."
    )
    basis = " With no tariff, the loan and the cash flow are those at the break-even tariff."
    basis = basis if result.lacks(PRICE) else ""
    yield Table("Terms and results", *scenario_table(result, system), caption + basis, wide=True)
    units = yearly_flows(result, "base", system)[1]
    figure = style.new_figure("Year of operation", f"Running total ({units})", height=320)
    for name in view.details["finance"]["scenarios"]:
        so_far = list(accumulate(yearly_flows(result, name, system)[0]["To the owner"]))
        figure.add_scatter(y=so_far, name=scenario_in_words(name), mode="lines")
    figure.update_yaxes(zeroline=True, zerolinecolor=style.INK)
    caption = "After loan payments and tax, in the money of each year."
    caption += basis or " It pays back where it crosses zero."
    yield Chart("The owner's money", figure, caption, wide=True)
    caption = (
        "In the money of each year. Year 0 is what the owner put in while it was built." + basis
    )
    title = f"Cash flow on the base terms, in {units}"
    yield Table(title, *cash_flow_table(result, "base", system), caption, wide=True, folded=True)
