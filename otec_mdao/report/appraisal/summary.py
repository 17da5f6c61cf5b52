"""What an appraisal found, in a few sentences."""

import math
from functools import partial

from otec_mdao.plants.names import PRICE
from otec_mdao.report.appraisal.words import (
    joined,
    money_in_words,
    name_in_words,
    percent,
    said,
    said_range,
    scenario_in_words,
    with_range,
)
from otec_mdao.results.result import Result

_BREAK_EVEN = "finance.break_even_price"


def summary_sentences(result: Result, system: str) -> list[str]:
    """A short paragraph each on the plant, its cost, its return and its risk.

    With no tariff there is no return to give, so the break-even price comes first.
    """
    values, say = result.values, partial(said, result, system=system)
    where = "on the shore" if result.choices["cost.siting"] == "shore" else "on a floating platform"
    power = "operation.mean_power" if "operation.mean_power" in values else "plant.net_power"
    plant = (
        f"The plant stands {where}, gives {say(power)} on average after running its own pumps, and "
        f"sells {say('cost.delivered_energy')} of electricity a year."
    )
    products = [each["name"] for each in result.details["flowsheet"]["products"]]
    sales = [
        f"{name.replace('_', ' ')} for {say(f'cost.{name}_revenue')}"
        for name in products
        if values[f"cost.{name}_revenue"]
    ]
    fuel, gas = (say(f"avoided.{name}").removesuffix(" a year") for name in ("diesel", "co2"))
    if sales:
        plant += f" It also sells {joined(sales)}."
    plant += f" In place of diesel generators, it saves {fuel} of fuel and {gas} of CO2 a year."
    cost = (
        f"It costs {with_range(result, 'cost.total', system)} to build, and {say('cost.operating')} "
        f"to run. Money is {money_in_words(result)}."
    )
    money = (_break_even if result.lacks(PRICE) else _returns)(result, system)
    if values["finance.minimum_dscr"] < 1:
        money += " In some year the earnings do not cover the loan's payments."
    opening = [money, plant, cost] if result.lacks(PRICE) else [plant, cost, money]
    return [*opening, *_scenarios(result, system), _risk(result, system)]


def _percentiles(result: Result, name: str) -> list[float | None]:
    """The risk's P10, P50 and P90 of a figure; None where that sample has none."""
    found = result.details["risk"]["scenarios"]["base"]["outputs"][name]["percentiles"]
    return [each["value"] for each in found.values()]


def _break_even_range(result: Result, system: str) -> str:
    low, _, high = _percentiles(result, _BREAK_EVEN)
    span = said_range(result, _BREAK_EVEN, system, (low, high)).replace("none", "no working plant")
    return f"{said(result, _BREAK_EVEN, system)} ({span})"


def _break_even(result: Result, system: str) -> str:
    say = partial(said, result, system=system)
    return (
        f"The project breaks even at a tariff of {_break_even_range(result, system)}, over "
        f"{say('cost.lifetime')} and at a discount rate of {say('cost.discount_rate')} above "
        "inflation. The case gives no tariff, so no return is worked out."
    )


def _returns(result: Result, system: str) -> str:
    values, say = result.values, partial(said, result, system=system)
    verdict = "pays" if values["finance.npv"] >= 0 else "does not pay"
    text = (
        f"At a tariff of {say('cost.electricity_price')} and a discount rate of "
        f"{say('cost.discount_rate')} above inflation, the project {verdict} over "
        f"{say('cost.lifetime')}: its net present value is {say('finance.npv')}, and it breaks even "
        f"at {_break_even_range(result, system)}."
    )
    if math.isfinite(values["finance.irr"]):
        text += f" The owner's return is {say('finance.irr')} a year, inflation included."
    if math.isnan(values["finance.payback"]):
        text += " The owner's money never comes back in full."
    elif values["finance.payback"]:
        text += f" The owner's money is back after {say('finance.payback')} of operation."
    return text


def _scenarios(result: Result, system: str) -> list[str]:
    others = list(result.details["finance"]["scenarios"].items())[1:]
    figure, words = "finance.npv", "net present value"
    if result.lacks(PRICE):
        figure, words = _BREAK_EVEN, "break-even tariff"
    found = [
        f"{said(result, figure, system, each['values'][figure])} under “{scenario_in_words(name)}”"
        for name, each in others
    ]
    return [f"With other finance, the {words} is {joined(found)}."] if others else []


def _risk(result: Result, system: str) -> str:
    risk = result.details["risk"]
    whose = "a default set of doubts, all assumed" if risk["assumed"] else "the case's own doubts"
    if result.lacks(PRICE):
        name, figure, chance = _BREAK_EVEN, "break-even tariff", ""
        ends = _percentiles(result, name)[::-1]
    else:
        share = percent(risk["scenarios"]["base"]["chance_of_gain"])
        name, figure, chance = "finance.npv", "net present value", f"; {share} of the samples pay"
        ends = _percentiles(result, name)
    bad, middle, good = (
        said(result, name, system, each).replace("none", "no working plant") for each in ends
    )
    text = (
        f"Allowing for {whose}, the {figure} runs from {bad} (bad end) to {good} (good end), with "
        f"{middle} in the middle{chance}."
    )
    if "cost.price_level" in risk["inputs"] and risk["assumed"]:
        level = result.values.get("cost.price_level", result.choices["cost.prices"] == "high")
        if level < 0.25:
            text += (
                " The figures above are at or near the low prices, so they are on the good side."
            )
    if quotations := result.details.get("quotations"):
        items = joined([name_in_words(result, name).lower() for name in quotations])
        text += f" Quotations would narrow the range most for {items}."
    return text
