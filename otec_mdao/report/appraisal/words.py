"""Names and numbers as a reader who is no engineer would have them."""

import math
import re
from collections.abc import Sequence

from otec_mdao.components.cost.prices import DOLLAR_YEAR, ITEMS
from otec_mdao.core.units import display_units, to_display
from otec_mdao.core.variable import Variable
from otec_mdao.report.render.terminal import format_number, label
from otec_mdao.results.result import Result

LABELS = {
    "cost.total": "Capital cost",
    "cost.operating": "Running cost in the first year",
    "cost.delivered_energy": "Electricity sold in a year",
    "cost.electricity_price": "Electricity tariff in the first year",
    "cost.lcoe": "Cost of electricity before finance (LCOE)",
    "cost.discount_rate": "Discount rate, above inflation",
    "cost.lifetime": "Life of the plant",
    "cost.availability": "Share of the year in operation",
    "cost.price_level": "Price level, from the low published prices to the high",
    "cost.extras": "Extra costs",
    "finance.inflation": "Inflation",
    "finance.price_escalation": "Yearly rise of tariffs",
    "finance.degradation": "Yearly decline in output",
    "finance.grant": "Grant, as a share of the capital cost",
    "finance.debt_fraction": "Share that is borrowed",
    "finance.target_dscr": "Debt cover that sizes the loan",
    "finance.loan_rate": "Interest on the loan",
    "finance.loan_term": "Term of the loan",
    "finance.construction_time": "Time to build",
    "finance.construction_interest": "Interest during construction",
    "finance.tax_rate": "Tax on profit",
    "finance.tax_credit": "Investment tax credit",
    "finance.decommissioning": "Decommissioning, as a share of the capital cost",
    "finance.debt": "Loan",
    "finance.equity": "Owner's investment",
    "finance.npv": "Net present value (NPV)",
    "finance.irr": "Owner's return (IRR)",
    "finance.payback": "Payback time",
    "finance.minimum_dscr": "Least debt cover (DSCR)",
    "finance.break_even_price": "Break-even tariff",
    "site.warm_temperature": "Temperature of the warm water",
    "site.cold_temperature": "Temperature of the cold water",
    "cooling.price": "Cooling tariff in the first year",
    "turbine.efficiency": "Efficiency of the turbine",
    "evaporator.fouling_resistance": "Fouling of the evaporator",
} | {f"cost.{name}": item.desc.capitalize() for name, item in ITEMS.items()}
_CENTRAL_LABELS = {
    f"cost.{name}": item.central_desc.capitalize()
    for name, item in ITEMS.items()
    if item.central_desc
}
_RATIOS = ("finance.target_dscr", "finance.minimum_dscr", "cost.price_level")
"""The pure numbers among `LABELS` that are not read as percentages."""
_SYMBOLS = {
    "(kW*h)": "kWh",
    "kW*h": "kWh",
    "MW*h": "MWh",
    "degC": "°C",
    "degF": "°F",
    "degR": "°R",
    "**2": "²",
    "**3": "³",
    "*": " ",
    "/yr": " a year",
    "yr": "years",
    "percent": "%",
    "unitless": "",
}
_OWN = re.compile(r"cost\.(?:items|running|replacements)\.(\w+)(?:\.(cost|interval))?")


def is_central(result: Result) -> bool:
    """Whether the cost is built up item by item, and is not one of the published sets."""
    return result.choices.get("cost.prices") == "central"


def name_in_words(result: Result, name: str) -> str:
    """What a variable is, with no key in it."""
    if name in _CENTRAL_LABELS and is_central(result):
        return _CENTRAL_LABELS[name]
    if name in LABELS:
        return LABELS[name]
    if own := _OWN.fullmatch(name):
        what = {"cost": ": each replacement", "interval": ": time between replacements"}
        return label(own[1]).capitalize() + what.get(own[2], "")
    return result.variables[name].desc


def scenario_in_words(name: str) -> str:
    """A scenario's name as a heading."""
    words = name.replace("_", " ")
    return words[:1].upper() + words[1:]


def units_in_words(variable: Variable, system: str) -> str:
    """The units shown, as people write them."""
    units = display_units(variable, system)
    for spelling, symbol in _SYMBOLS.items():
        units = units.replace(spelling, symbol)
    return units


def is_share(result: Result, name: str) -> bool:
    """Whether a variable reads best as a percentage."""
    return name in LABELS and name not in _RATIOS and result.variables[name].units == "unitless"


def said(result: Result, name: str, system: str, value: float | None = math.inf) -> str:
    """A figure, by default the result's own, to three digits and with its units; or `none`."""
    value, variable = result.values[name] if value == math.inf else value, result.variables[name]
    if value is None or math.isnan(value):
        return "none"
    if is_share(result, name):
        return f"{100 * value:.3g}%".replace("-", "−")
    number, units = to_display(value, variable, system), units_in_words(variable, system)
    if "USD" in variable.units and abs(number) >= 999_500:
        scale, word = (1e9, "billion") if abs(number) >= 999.5e6 else (1e6, "million")
        number, units = number / scale, f"{word} {units}"
    elif units == "kWh" or (units == "kW" and number >= 999.5):
        number, units = number / 1e3, f"M{units[1:]}"
    if variable.units == "unitless" and number % 1 == 0:
        return f"{number:.0f}"
    text = format_number(float(f"{number:.3g}"), 3)
    if units == "years" and number % 1 == 0:
        text = f"{number:.0f}"
    return f"{text.replace('-', '−', 1) if number < 0 else text} {units}".strip()


def said_range(result: Result, name: str, system: str, ends: Sequence[float | None]) -> str:
    """Two values of a figure, as `1 to 2 million USD`."""
    low, high = (said(result, name, system, each) for each in ends)
    number, _, units = low.partition(" ")
    return f"{number if high.partition(' ')[2] == units else low} to {high}"


def with_range(result: Result, name: str, system: str) -> str:
    """A cost and its range. A result that was stored without one has the two published sets."""
    values, figure = result.values, said(result, name, system)
    if f"{name}_p10" not in values:
        span = said_range(result, name, system, (values[f"{name}_low"], values[f"{name}_high"]))
        return f"{figure} ({span} from the low published prices to the high)"
    low, high = values[f"{name}_p10"], values[f"{name}_p90"]
    return figure if low == high else f"{figure} ({said_range(result, name, system, (low, high))})"


def percent(share: float) -> str:
    """A share as a whole percentage, which rounds to neither none nor all."""
    return "under 1%" if 0 < share < 0.005 else "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"


def money_in_words(result: Result) -> str:
    """Such as `USD of 2021`."""
    code = display_units(result.variables["cost.total"], "si")
    return f"{code} of {result.choices.get('cost.year', str(DOLLAR_YEAR))[:4]}"


def joined(words: list[str]) -> str:
    """`a, b and c`."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
