"""Names, units and numbers as people write them."""

import math
from collections.abc import Sequence

from otec_mdao.components.cost.prices import ITEMS
from otec_mdao.plants.names import AREA_PER_POWER
from otec_mdao.results.columns import PER_COLD_WATER, WINS

_NAMES = {
    "cost.total": "capital cost",
    **{f"cost.total_{x.lower()}": f"capital cost {x}" for x in ("P10", "P90", "low", "high")},
    # Beside LCOE, a bare "annual energy" would be read as the energy that is sold.
    "operation.annual_energy": "annual energy before availability",
    "operation.mean_power": "mean net power",
    "cost.model": "cost model",
    "cost.year": "year of the money",
    "plant.water_production": "fresh water",
    "avoided.fuel_cost": "fuel bill saved",
    "avoided.diesel_cost": "diesel's cost, for fuel alone",
    "cost.operating": "running cost",
    "finance.npv": "NPV",
    "finance.irr": "IRR",
    "finance.break_even_price": "break-even tariff",
    WINS: "best in",
    PER_COLD_WATER: "net power per cold water",
    AREA_PER_POWER: "area per net power",
}
_ACRONYMS = ("p10", "p90", "wpd", "lcoe", "npv", "irr", "dscr", "co2", "slsqp", "sumt")
_WHOLE_PLANT = ("site.", "plant.", "cost.", "operation.")
_LIMITS, _ENDS = "optimize.subject_to.", {"max": "most", "min": "least"}
_UNITS = {"unitless": "", "deg": "°", "yr": "years", "kW*s/kg": "kW per kg/s"}
_UNITS |= {"kW*s/lbm": "kW per lbm/s"}
_SYMBOLS = {"(kW*h)": "kWh", "W*h": "Wh", "degC": "°C", "degF": "°F", "degR": "°R", "inch": "in"}
_SYMBOLS |= {"**2": "²", "**3": "³", "*": " ", "/yr": " a year", "percent": "%"}

SHARES = {
    "cost.discount_rate": "Discount rate, above inflation",
    "cost.availability": "Share of the year in operation",
    "finance.inflation": "Inflation",
    "finance.price_escalation": "Yearly rise of tariffs",
    "finance.degradation": "Yearly decline in output",
    "finance.grant": "Grant, as a share of the capital cost",
    "finance.debt_fraction": "Share that is borrowed",
    "finance.loan_rate": "Interest on the loan",
    "finance.tax_rate": "Tax on profit",
    "finance.tax_credit": "Investment tax credit",
    "finance.decommissioning": "Decommissioning, as a share of the capital cost",
    "finance.irr": "Owner's return (IRR)",
    "turbine.efficiency": "Efficiency of the turbine",
}
"""The pure numbers that read best as percentages, with their descriptions."""
DESCRIPTIONS = {
    "cost.total": "Capital cost",
    "cost.operating": "Running cost in the first year",
    "cost.delivered_energy": "Electricity sold in a year",
    "cost.electricity_price": "Electricity tariff in the first year",
    "cost.lcoe": "Cost of electricity before finance (LCOE)",
    "cost.lifetime": "Life of the plant",
    "cost.price_level": "Price level, from the low published prices to the high",
    "cost.extras": "Extra costs",
    "cost.price_factor": "All prices together",
    "finance.target_dscr": "Debt cover that sizes the loan",
    "finance.loan_term": "Term of the loan",
    "finance.construction_time": "Time to build",
    "finance.construction_interest": "Interest during construction",
    "finance.debt": "Loan",
    "finance.equity": "Owner's investment",
    "finance.npv": "Net present value (NPV)",
    "finance.payback": "Payback time",
    "finance.minimum_dscr": "Least debt cover (DSCR)",
    "finance.break_even_price": "Break-even tariff",
    "site.warm_temperature": "Temperature of the warm water",
    "site.cold_temperature": "Temperature of the cold water",
    "cooling.price": "Cooling tariff in the first year",
    "evaporator.fouling_resistance": "Fouling of the evaporator",
    **SHARES,
    **{f"cost.{name}": item.desc.capitalize() for name, item in ITEMS.items()},
}
"""For readers who are not engineers, in place of the variables' own descriptions."""
CENTRAL_DESCRIPTIONS = {
    f"cost.{name}": item.central_desc.capitalize()
    for name, item in ITEMS.items()
    if item.central_desc
} | {"cost.extras": "Indirect costs and contingency"}


def in_words(name: str, within: str = "", capital: bool = True) -> str:
    """A dotted name in words: `cost.wpd` is `WPD`. The part that it is shown `within` is left out."""
    limited, _, end = name.removeprefix(_LIMITS).rpartition(".")
    if name.startswith(_LIMITS) and end in _ENDS:
        words = f"{_ENDS[end]} {in_words(limited, capital=False)} allowed"
        return words[:1].upper() + words[1:] if capital else words
    prefix = next((each for each in (f"{within}.", *_WHOLE_PLANT) if name.startswith(each)), "")
    parts = name.removeprefix(prefix).replace(".", "_").split("_")
    words = _NAMES.get(name) or " ".join(x.upper() if x in _ACRONYMS else x for x in parts)
    return words[:1].upper() + words[1:] if capital else words


def format_units(units: str) -> str:
    """OpenMDAO's spelling of units, as people write them; empty for a pure number."""
    units = _UNITS.get(units, units)
    for spelling, symbol in _SYMBOLS.items():
        units = units.replace(spelling, symbol)
    return units


def format_number(value: float | None, digits: int = 4) -> str:
    """At least `digits` significant figures, with thousands marked and no needless exponent."""
    if value is None or not math.isfinite(value):
        return "-"
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e13:
        return f"{value:.{digits - 1}e}"
    return f"{value:,.{max(digits - 1 - math.floor(math.log10(abs(value)) + 1e-9), 0)}f}"


def format_rounded(value: float, digits: int = 3) -> str:
    """Exactly `digits` significant figures."""
    return format_number(float(f"{value:.{digits}g}"), digits)


def percent(share: float) -> str:
    """A share as a whole percentage, which rounds to neither none nor all."""
    return "under 1%" if 0 < share < 0.005 else "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"


def first_sentences(text: str, room: int) -> str:
    """As many whole sentences as fit in `room` characters; failing that, whole words."""
    if len(text) <= room:
        return text
    start = text[: room + 1]
    return start[: start.rindex(". ") + 1] if ". " in start else f"{start.rpartition(' ')[0]} …"


def joined(words: Sequence[str]) -> str:
    """`a, b and c`."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
