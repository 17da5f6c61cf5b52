"""What an appraisal found, in a few sentences."""

import math
from functools import partial

from otec_mdao.report.appraisal.words import (
    joined,
    money_in_words,
    name_in_words,
    percent,
    said,
    scenario_in_words,
)
from otec_mdao.studies.storage.result import Result


def summary_sentences(result: Result, system: str) -> list[str]:
    """A short paragraph each on the plant, its cost, its return and its risk."""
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
        f"It costs {say('cost.total')} to build, and {say('cost.operating')} to run. At the low and "
        f"the high published prices it would cost {say('cost.total_low')} and "
        f"{say('cost.total_high')}. Money is {money_in_words(result)}."
    )
    return [
        plant,
        cost,
        _returns(result, system),
        *_scenarios(result, system),
        _risk(result, system),
    ]


def _returns(result: Result, system: str) -> str:
    values, say = result.values, partial(said, result, system=system)
    verdict = "pays" if values["finance.npv"] >= 0 else "does not pay"
    text = (
        f"At a tariff of {say('cost.electricity_price')} and a discount rate of "
        f"{say('cost.discount_rate')} above inflation, the project {verdict} over "
        f"{say('cost.lifetime')}: its net present value is {say('finance.npv')}, and it breaks even "
        f"at {say('finance.break_even_price')}."
    )
    if math.isfinite(values["finance.irr"]):
        text += f" The owner's return is {say('finance.irr')} a year, inflation included."
    if math.isnan(values["finance.payback"]):
        text += " The owner's money never comes back in full."
    elif values["finance.payback"]:
        text += f" The owner's money is back after {say('finance.payback')} of operation."
    if values["finance.minimum_dscr"] < 1:
        text += " In some year the earnings do not cover the loan's payments."
    return text


def _scenarios(result: Result, system: str) -> list[str]:
    others = list(result.details["finance"]["scenarios"].items())[1:]
    worths = [
        f"{said(result, 'finance.npv', system, each['values']['finance.npv'])} under "
        f"“{scenario_in_words(name)}”"
        for name, each in others
    ]
    return [f"With other finance, the net present value is {joined(worths)}."] * bool(others)


def _risk(result: Result, system: str) -> str:
    risk = result.details["risk"]
    base = risk["scenarios"]["base"]
    bad, middle, good = (
        said(result, "finance.npv", system, each["value"]).replace("none", "no working plant")
        for each in base["outputs"]["finance.npv"]["percentiles"].values()
    )
    whose = "a default set of doubts, all assumed" if risk["assumed"] else "the case's own doubts"
    text = (
        f"Allowing for {whose}, the net present value runs from {bad} (bad end) to {good} (good "
        f"end), with {middle} in the middle; {percent(base['chance_of_gain'])} of the samples pay."
    )
    if "cost.price_level" in risk["inputs"] and risk["assumed"]:
        level = result.values.get("cost.price_level", result.choices["cost.prices"] == "high")
        if level < 0.25:
            text += (
                " The figures above are at or near the low prices, so they are on the good side."
            )
    if quotations := result.details.get("quotations"):
        items = joined([name_in_words(result, name).lower() for name in quotations])
        text += f" The published prices are for plants of another size: get quotations first for {items}."
    return text
