"""An appraisal's costs."""

from collections.abc import Iterator

from otec_mdao.report.section import Heading, Item, Medium, Table, Text, Total, section
from otec_mdao.report.view import View
from otec_mdao.report.words import percent


@section(340, Medium.PAGE, "assessment", alone=True)
def chapter(view: View) -> Iterator[Item]:
    """Each line of the capital cost with its source, and the running costs."""
    yield Heading("Costs", chapter=True)
    items, values = _items(view), view.values
    origins = view.details["assessment"]["inputs"]
    basis = (
        "Each item that has no price of its own is estimated from its size, by laws taken from "
        "published cost models and in part assumed."
    )
    if not view.has_central_prices:
        level = f"the {view.result.choices['cost.prices']} set"
        if view.has("cost.price_level"):
            level = f"{values['cost.price_level']:.0%} of the way from the low set to the high"
        basis = (
            "Published prices are those of Langer and Blok (2023), who give a low and a high set; "
            f"these are {level}."
        )
    yield Text([f"All costs are in {view.money}. {basis}"])

    def source(name: str) -> str:
        if name in origins or f"{name}_quote" in origins:
            return "lump sum given"
        if name in view.details["assessment"]["own_prices"]:
            return "price given"
        kind = "estimated" if view.has_central_prices else "published"
        return f"{kind}; needs a quotation" if name in view.details.get("quotations", ()) else kind

    rows = [
        [
            view.description(name),
            view.rounded(name),
            percent(cost / values["cost.total"]),
            source(name),
        ]
        for name, cost in items.items()
    ]
    rows.append(["Total", view.rounded("cost.total"), "100%", ""])
    yield Table("To build", ["", "Cost", "Share", "Price"], rows)
    rows = [["Running cost", view.rounded("cost.operating")]]
    rows += [
        [f"of which {view.description(x).lower()}", view.rounded(x)]
        for x in view.own_costs("running")
    ]
    for name in view.own_costs("replacements"):
        cost, interval = view.rounded(f"{name}.cost"), view.rounded(f"{name}.interval")
        rows.append([view.description(f"{name}.cost"), f"{cost} every {interval}"])
    rows.append([view.description("cost.lcoe"), view.with_range("cost.lcoe")])
    caption = (
        f"LCOE spreads all costs, less other sales, over the electricity sold, at a discount rate of "
        f"{view.rounded('cost.discount_rate')} and with no loan, tax or time to build. At the two sets of "
        f"prices of Langer and Blok (2023) it is "
        f"{view.rounded('cost.lcoe_low')} and {view.rounded('cost.lcoe_high')}."
    )
    yield Table("To run", [], rows, caption)


@section(20, Medium.WORKBOOK)
def worksheet(view: View) -> Iterator[Item]:
    """The lines of the capital cost."""
    rows = [[view.description(name), view.shown(name)] for name in _items(view)]
    yield Table(
        "Costs", ["To build", view.money], [*rows, ["Total", Total()]], formats=["", "#,##0"]
    )


def _items(view: View) -> dict[str, float]:
    """The lines of the capital cost, largest first."""
    names = view.details["flowsheet"]["costs"]
    return {name: view.values[name] for name in sorted(names, key=lambda x: -view.values[x])}
