"""The chapters of an appraisal's report."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from otec_mdao.core.distributions import PARAMETERS, parameter_variables
from otec_mdao.core.units import to_display
from otec_mdao.plants.names import PRICE
from otec_mdao.report import style
from otec_mdao.report.appraisal.facts import assumptions_of, choices_of, cost_items, months_of
from otec_mdao.report.appraisal.summary import summary_sentences
from otec_mdao.report.appraisal.tables import risk_table, tax_losses_of
from otec_mdao.report.appraisal.words import (
    is_central,
    is_share,
    money_in_words,
    name_in_words,
    percent,
    said,
    scenario_in_words,
    units_in_words,
    with_range,
)
from otec_mdao.report.render.terminal import binding_sentences
from otec_mdao.report.section import Chart, Item, Maker, Table, Text
from otec_mdao.report.sections import equipment, finance, flowsheet, water_column
from otec_mdao.report.view import POWER, TEMPERATURE, View
from otec_mdao.results.result import Result

_KEY_FIGURES = ("cost.total", "finance.break_even_price", "finance.npv", "finance.irr")
_WITHOUT_TARIFF = (
    "finance.break_even_price",
    "cost.total",
    "cost.operating",
    "cost.delivered_energy",
)
_PLANT = {
    "plant.gross_power": "Power of the generator",
    "plant.parasitic_power": "Power that the plant uses itself",
    "plant.net_power": "Net power",
    "evaporator.seawater_flow": "Warm seawater drawn",
    "condenser.seawater_flow": "Cold seawater for the power plant",
    "cooling.seawater_flow": "Cold seawater for cooling",
    "cooling.load": "Cooling load",
    "cooling.supply_temperature": "Chilled water sent to the buildings",
    "plant.water_production": "Fresh water made",
    "cold_pipe.length": "Length of the cold pipe",
    "cold_pipe.diameter": "Bore of the cold pipe",
    "evaporator.area": "Area of the evaporator",
    "condenser.area": "Area of the condenser",
}
_PUBLISHED_LEFT_OUT = (
    "Permits, surveys, land, development, insurance and financing fees, unless they are listed "
    "among the costs.",
    "Trenching and anchoring of the pipes, and the grid beyond the link, unless they are listed "
    "among the costs.",
)
_CENTRAL_LEFT_OUT = (
    "Land, financing fees, trenching beyond the surf, and the grid beyond the link, unless they "
    "are listed among the costs.",
)
_LEFT_OUT = (
    "Storms, earthquakes, and the cost of being among the first plants of its kind.",
    "Effects on the sea, such as those of the discharge and of the life drawn into the intakes.",
    "Any limit on demand: all that the plant makes is sold, and it is paid for at once.",
    "Reserve accounts, and any limit on how long a tax loss may be carried forward.",
    "Changes in exchange rates, and differences between local prices and those assumed here.",
)
_COOLING_LEFT_OUT = (
    "The chilled-water mains and their pumps, unless they are listed among the costs; the seasons "
    "of the cooling load; and chillers to stand in while the plant is stopped."
)


def key_figures(view: View) -> list[tuple[str, str]]:
    """The four numbers above the summary."""
    result = view.result
    names = _WITHOUT_TARIFF if result.lacks(PRICE) else _KEY_FIGURES
    return [(name_in_words(result, x), said(result, x, view.system)) for x in names]


def chapters(view: View) -> dict[str, list[Item]]:
    """The report's content, by chapter."""
    makers: dict[str, Maker] = {
        "Summary": _summary,
        "The site": _site,
        "The plant": _plant,
        "Power by month": _months,
        "Costs": _costs,
        "Cash flow": finance.figures,
        "Risk": _risk,
        "Assumptions": _assumptions,
        "What the model leaves out": _left_out,
        "Technical notes": _notes,
    }
    return {title: list(make(view)) for title, make in makers.items()}


def _summary(view: View) -> Iterator[Item]:
    yield from (Text([each]) for each in summary_sentences(view.result, view.system))
    if count := len(view.result.warnings):
        some = "is one warning" if count == 1 else f"are {count} warnings"
        yield Text(
            [f"There {some} on these figures, in the technical notes at the end."], "warning"
        )


def _site(view: View) -> Iterator[Item]:
    say = partial(said, view.result, system=view.system)
    text = (
        "The plant runs on the difference in temperature between the sea's surface and its depths. "
        f"It draws warm water of {say('site.warm_temperature')} from {say('site.warm_depth')}, and "
        f"cold water of {say('site.cold_temperature')} from {say('site.cold_depth')}."
    )
    if trends := view.details["finance"]["trends"]:
        last = trends["energy"][math.ceil(view.values["cost.lifetime"]) - 1]
        text += (
            " The sea is taken to change over the plant's life, which brings the last year's "
            f"electricity to {last:.1%} of the first's. The cash flow counts that."
        )
    yield Text([text])
    for chart in list(water_column.figures(view))[:1]:
        assert isinstance(chart, Chart)
        chart.figure.update_layout(height=320, xaxis_title=view.axis(TEMPERATURE))
        yield chart


def _plant(view: View) -> Iterator[Item]:
    result, objective = view.result, view.details["assessment"]["objective"]
    text = (
        f"In this {result.choices['plant.cycle']} cycle, warm seawater turns "
        f"{result.choices['plant.fluid']} to vapour, the vapour drives a turbine, and cold seawater "
        "condenses it."
    )
    if view.has("cooling.load"):
        text += " Some of the cold water chills fresh water for air conditioning instead."
    if objective:
        text += f" The design was chosen for this figure: {name_in_words(result, objective)}."
    yield Text([text])
    rows = [[words, said(result, x, view.system)] for x, words in _PLANT.items() if view.has(x)]
    yield Table("At the mean sea temperatures", [], rows)


def _months(view: View) -> Iterator[Item]:
    months, result = months_of(view), view.result
    say = partial(said, result, system=view.system)
    text = (
        f"The plant is taken to run for {say('cost.availability')} of the year. Electricity sold is "
        "what reaches the grid in that time."
    )
    if "operation" not in view.details:
        yield Text(
            [f"The case gives one steady sea, so the power is the same in every month. {text}"]
        )
        return
    yield Text([text])
    figure = style.new_figure("", view.axis(POWER, "Net power while running"), height=260)
    powers = [view.shown(POWER, each.power) for each in months]
    figure.add_bar(x=[each.name[:3] for each in months], y=powers, marker_color=style.FLUID)
    yield Chart("Net power", figure)
    header = [view.axis(TEMPERATURE, f"{side} water") for side in ("Warm", "Cold")]
    header += [view.axis(POWER, "Net power"), "Electricity sold (MWh)"]
    rows = [
        [
            each.name,
            *(f"{view.shown(TEMPERATURE, x):.1f}" for x in (each.warm, each.cold)),
            *(f"{x:,.0f}" if x >= 100 else f"{x:.3g}" for x in (power, each.energy / 1e3)),
        ]
        for each, power in zip(months, powers, strict=True)
    ]
    yield Table("Month by month", ["", *header], rows)


def _costs(view: View) -> Iterator[Item]:
    result, items, values = view.result, cost_items(view), view.values
    say = partial(said, result, system=view.system)
    origins = view.details["assessment"]["inputs"]
    basis = (
        "Each item that has no price of its own is estimated from its size, by laws taken from "
        "published cost models and in part assumed."
    )
    if not is_central(result):
        level = f"the {result.choices['cost.prices']} set"
        if view.has("cost.price_level"):
            level = f"{values['cost.price_level']:.0%} of the way from the low set to the high"
        basis = (
            "Published prices are those of Langer and Blok (2023), who give a low and a high set; "
            f"these are {level}."
        )
    text = f"All costs are in {money_in_words(result)}. {basis}"
    yield Text([text])

    def source(name: str) -> str:
        if name in origins or f"{name}_quote" in origins:
            return "lump sum given"
        if name in view.details["assessment"]["own_prices"]:
            return "price given"
        kind = "estimated" if is_central(result) else "published"
        return f"{kind}; needs a quotation" if name in view.details.get("quotations", ()) else kind

    rows = [
        [name_in_words(result, name), say(name), percent(cost / values["cost.total"]), source(name)]
        for name, cost in items.items()
    ]
    rows.append(["Total", say("cost.total"), "100%", ""])
    yield Table("To build", ["", "Cost", "Share", "Price"], rows)
    rows = [["Running cost", say("cost.operating")]]
    rows += [
        [f"of which {name_in_words(result, x).lower()}", say(x)]
        for x in origins
        if x.startswith("cost.running.")
    ]
    for name in (x for x in origins if x.startswith("cost.replacements.") and x.endswith(".cost")):
        every = say(f"{name.removesuffix('.cost')}.interval")
        rows.append([name_in_words(result, name), f"{say(name)} every {every}"])
    rows.append([name_in_words(result, "cost.lcoe"), with_range(result, "cost.lcoe", view.system)])
    caption = (
        f"LCOE spreads all costs, less other sales, over the electricity sold, at a discount rate of "
        f"{say('cost.discount_rate')} and with no loan, tax or time to build. At the two sets of "
        f"prices of Langer and Blok (2023) it is {say('cost.lcoe_low')} and {say('cost.lcoe_high')}."
    )
    yield Table("To run", [], rows, caption)


def _risk(view: View) -> Iterator[Item]:
    result, system, risk = view.result, view.system, view.details["risk"]
    whose = (
        "The case states no doubts of its own, so these are a default set, and all of them are "
        "assumed. Prices that the case gives are taken as certain."
        if risk["assumed"]
        else "Only these doubts are counted."
    )
    text = (
        f"The same plant was run through its year {risk['points']:,} times, each time with other "
        f"values of the inputs below. {whose}"
    )
    yield Text([text])
    figure, words = "finance.npv", "NPV"
    if result.lacks(PRICE):
        figure, words = "finance.break_even_price", "break-even tariff"
    sobol = risk["scenarios"]["base"]["outputs"][figure]["sobol"]
    rows = []
    for name, each in risk["inputs"].items():
        spread = _spread(result, name, each, system)
        share = percent(min(sobol[name]["total"], 1)) if sobol else "-"
        rows.append([name_in_words(result, name), f"{each['kind'].capitalize()}: {spread}", share])
    yield Table("What is in doubt", ["", "Spread", f"Share of the {words}'s variance"], rows)
    for name in risk["scenarios"]:
        title = f"Outcomes: {scenario_in_words(name)}" if len(risk["scenarios"]) > 1 else "Outcomes"
        yield Table(title, *risk_table(result, system, name))
    text = "Each row is ranked by itself. The ends are the 10th and the 90th percentile."
    if any("finance.irr" in each["outputs"] for each in risk["scenarios"].values()):
        text += " A return or a payback time of “none” means that the money never comes back."
    yield Text([text], "quiet")


def _spread(result: Result, name: str, distribution: dict[str, Any], system: str) -> str:
    kind, words = distribution["kind"], []
    declared = parameter_variables(kind, result.variables[name])
    for word, value, variable in zip(
        PARAMETERS[kind], distribution["parameters"], declared, strict=True
    ):
        text = said(replace(result, variables={name: variable}), name, system, value)
        words.append(f"{word} {value:g}" if word == "factor" else f"{word} {text}")
    return ", ".join(words)


def _exactly(result: Result, name: str, system: str) -> str:
    value, variable = result.values[name], result.variables[name]
    if is_share(result, name):
        return f"{100 * value:.4g}%"
    number = float(f"{to_display(value, variable, system):.4g}")
    return f"{number:,.12g} {units_in_words(variable, system)}".strip()


def _assumptions(view: View) -> Iterator[Item]:
    text = (
        "These are all the model's inputs. Each was given in the case, read from the site's data, "
        "found by the optimiser, or left at its default."
    )
    yield Text([text])
    for title, inputs in assumptions_of(view).items():
        rows = [
            [words, _exactly(view.result, x, view.system), origin] for x, words, origin in inputs
        ]
        if title == "Site":
            for name, rate in view.details["assessment"]["trends"].items():
                words = f"{name_in_words(view.result, name)}: trend"
                rows.append([words, f"{10 * rate:.3g} K a decade", "given"])
        yield Table(title, [], rows, folded=True)
    yield Table("Choices", [], [[*each, ""] for each in choices_of(view)], folded=True)


def _left_out(view: View) -> Iterator[Item]:
    lines = [*(_CENTRAL_LEFT_OUT if is_central(view.result) else _PUBLISHED_LEFT_OUT), *_LEFT_OUT]
    if view.has("cooling.load"):
        lines.append(_COOLING_LEFT_OUT)
    if "refund" in map(tax_losses_of, view.details["finance"]["scenarios"].values()):
        lines.append("Whether the owner has the other profits that a refund of tax losses needs.")
    if not view.details["finance"]["trends"]:
        lines.append("Any change of the sea's temperature over the plant's life.")
    if view.result.choices.get("plant.basis") == "ideal":
        lines.append(
            "Screens, discharge pipes and the plant's own services: this is an ideal plant."
        )
    yield Text(["This is a first estimate, and no offer. It does not count:"])
    yield Text(lines)


def _notes(view: View) -> Iterator[Item]:
    result = view.result
    yield from (Text([f"Warning: {each}"], "warning") for each in result.warnings)
    binding = binding_sentences(result, view.system) if "search" in view.details else []
    yield Text([*result.notes, *(f"At the optimum, {each}." for each in binding)], "quiet")
    for table in equipment.figures(view):
        assert isinstance(table, Table)
        yield replace(table, folded=True)
    yield from flowsheet.figures(view)
