"""An appraisal's risk."""

from collections.abc import Iterator
from typing import Any

from otec_mdao.plants.names import PRICE
from otec_mdao.report.section import Heading, Item, Medium, Table, Text, section
from otec_mdao.report.sections.uncertainty import parameters
from otec_mdao.report.view import View
from otec_mdao.report.words import in_words, percent


@section(360, Medium.PAGE, "assessment", alone=True)
def chapter(view: View) -> Iterator[Item]:
    """What is uncertain, and each scenario's outcomes."""
    yield Heading("Risk", chapter=True)
    risk = view.details["risk"]
    whose = (
        "The case states no uncertainties of its own, so these are a default set, and all of them are "
        "assumed. Prices that the case gives are taken as certain."
        if risk["assumed"]
        else "Only these uncertainties are counted."
    )
    text = (
        f"The same plant was run through its year {risk['points']:,} times, each time with other "
        f"values of the inputs below. {whose}"
    )
    yield Text([text])
    figure, words = "finance.npv", "NPV"
    if view.result.lacks(PRICE):
        figure, words = "finance.break_even_price", "break-even tariff"
    sobol = risk["scenarios"]["base"]["outputs"][figure]["sobol"]
    rows = []
    for name, each in risk["inputs"].items():
        spread = _spread(view, name, each)
        share = percent(min(sobol[name]["total"], 1)) if sobol else "-"
        rows.append([view.description(name), f"{each['kind'].capitalize()}: {spread}", share])
    yield Table("What is uncertain", ["", "Spread", f"Share of the {words}'s variance"], rows)
    for name in risk["scenarios"]:
        title = f"Outcomes: {in_words(name)}" if len(risk["scenarios"]) > 1 else "Outcomes"
        yield risk_table(view, title, name)
    text = "Each row is ranked by itself. The ends are the 10th and the 90th percentile."
    if any("finance.irr" in each["outputs"] for each in risk["scenarios"].values()):
        text += " A return or a payback time of “none” means that the money never comes back."
    yield Text([text], "quiet")


def _spread(view: View, name: str, distribution: dict[str, Any]) -> str:
    return ", ".join(
        f"{word} {value:g}"
        if word == "factor"
        else f"{word} {view.span(name, value, like=variable)}"
        for word, value, variable in parameters(view, name, distribution)
    )


def risk_table(view: View, title: str, scenario: str = "base") -> Table:
    """Each figure's bad end, middle and good end, whichever way is better."""
    rows = []
    for name, summary in view.details["risk"]["scenarios"][scenario]["outputs"].items():
        values = [each["value"] for each in summary["percentiles"].values()]
        cells = [view.span(name, each) for each in values]
        words = view.description(name) + ("" if summary["better"] else " (low to high)")
        rows.append([words, *(cells[::-1] if summary["better"] == "low" else cells)])
    return Table(title, ["", "Bad: 1 in 10 is worse", "Middle", "Good: 1 in 10 is better"], rows)
