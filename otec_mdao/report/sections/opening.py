"""What a reader sees first: the answer in a few sentences, and then the main numbers."""

from collections.abc import Iterator
from math import isclose

from otec_mdao import __version__
from otec_mdao.plants.names import GROSS, NET, PRICE
from otec_mdao.report.section import Heading, Item, Medium, Table, Text, section
from otec_mdao.report.sections.diesel import diesel_sentences, has_fuel_price
from otec_mdao.report.sections.search import binding_words
from otec_mdao.report.sections.survival import leading_warnings, sea_sentences
from otec_mdao.report.titles import title_of
from otec_mdao.report.view import View
from otec_mdao.report.words import in_words

MEAN_POWER, DEFAULT = "operation.mean_power", "default"
_NAMES = (
    "cost.lcoe",
    "cost.total",
    "cost.wpd",
    "plant.water_production",
    "operation.energy_sold",
    "operation.annual_energy",
)


@section(0, Medium.PAGE)
def title(view: View) -> Iterator[Item]:
    """The plant's size and place, and its kind."""
    name = view.result.case_name
    about = [f"The case {name}"] * (name not in (DEFAULT, title_of(view))) + [_kind(view)]
    yield from (Heading(title_of(view)), Text([": ".join(filter(None, about))], "quiet"))


@section(0, Medium.TERMINAL)
def plant_title(view: View) -> Iterator[Item]:
    """The same on one line."""
    yield Heading(": ".join(filter(None, (title_of(view), _kind(view)))))


def _kind(view: View) -> str:
    choices = view.result.choices
    forms = {"plant.cycle": "{} cycle", "plant.fluid": "{}"}
    forms |= {"evaporator.type": "{} evaporator", "condenser.type": "{} condenser"}
    return ", ".join(form.format(choices[key]) for key, form in forms.items() if choices.get(key))


@section(1)
def answer(view: View) -> Iterator[Item]:
    """One plant's power, its cost with its range, and what binds its optimum."""
    if not view.has(NET) or "map" in view.details:
        return
    yield from (Text([f"Warning: {view.plainly(x)}"], "warning") for x in leading_warnings(view))
    power = f"{view.text(NET)}, of {view.text(GROSS)} gross."
    cost = [f"LCOE is {view.with_range('cost.lcoe')}."] if view.has("cost.lcoe") else []
    if view.has(MEAN_POWER):
        mean = f"Mean net power through the year is {view.text(MEAN_POWER)}."
        lines = [mean, *cost, f"At the design point, net power is {power}"]
    else:
        lines = [f"Net power is {power}", *cost]
    if view.has("equipment.net_power") and not isclose(
        view.values["equipment.net_power"], view.values[NET], rel_tol=0.005
    ):
        built = view.text("equipment.net_power")
        lines.append(f"In whole numbers and standard gauges, the design gives {built}.")
    if view.result.choices.get("cost.model") == "plant":
        lines.append(f"In {view.money}, the plant costs {view.with_range('cost.total')}.")
    elif view.has("cost.total"):
        total, wpd = view.rounded("cost.total"), view.rounded("cost.wpd")
        lines.append(f"In {view.money}, the exchangers alone cost {total}, so WPD is {wpd}.")
    lines += _earnings(view)
    if "search" in view.details:
        binding = "; ".join(binding_words(view))
        none = "none; the optimum lies inside every bound and limit"
        lines.append(f"Limits that bind: {binding or none}.")
    yield Text(lines + sea_sentences(view), "answer")


def _earnings(view: View) -> list[str]:
    lines = []
    if view.has("plant.water_production"):
        lines.append(f"It makes {view.text('plant.water_production')} of fresh water.")
    if view.has("finance.break_even_price"):
        even = view.rounded("finance.break_even_price")
        text = f"With the time to build, tax and any loan, it breaks even at a tariff of {even}"
        if not view.result.lacks(PRICE):
            text += f"; at {view.rounded(PRICE)} its NPV is {view.rounded('finance.npv')}"
        lines.append(f"{text}.")
    return lines + diesel_sentences(view) * has_fuel_price(view)


@section(2, Medium.PAGE)
def cautions(view: View) -> Iterator[Item]:
    """The warnings."""
    shown = leading_warnings(view) if "map" not in view.details else []
    others = (each for each in view.result.warnings if each not in shown)
    yield from (Text([f"Warning: {view.plainly(each)}"], "warning") for each in others)


@section(238, Medium.PAGE)
def origin(view: View) -> Iterator[Item]:
    """The notes."""
    made = f"The record of otec {view.result.command}, drawn by otec_mdao {__version__}."
    rows = [[each] for each in (*map(view.plainly, view.result.notes), made)]
    yield Table("What this rests on", [], rows, wide=True)


@section(10, Medium.PAGE)
def main_numbers(view: View) -> Iterator[Item]:
    """Those that the plant has, with their percentiles if they were sampled."""
    power = MEAN_POWER if _quotes_year(view) else NET
    if names := list(filter(view.has, (power, *_NAMES))):
        header, rows = list(map(in_words, names)), [list(map(view.text, names))]
        if "uncertainty" in view.details:
            header, rows = ["", *header], [["as sized", *rows[0]]]
            for share in ("P10", "P50", "P90"):
                rows.append([share, *(_percentile(view, name, share) for name in names)])
        elif view.has("cost.lcoe_p10"):
            rows.append([_range(view, name) for name in names])
        yield Table("The plant", header, rows, _caption(view), wide=True)


def _quotes_year(view: View) -> bool:
    """A stored map may have the year's LCOE beside the design point's, not in its place."""
    yearly = view.values.get("operation.lcoe")
    return view.has(MEAN_POWER) and (yearly is None or isclose(yearly, view.values["cost.lcoe"]))


def _range(view: View, name: str) -> str:
    ends = (f"{name}_p10", f"{name}_p90")
    return " to ".join(map(view.number, ends)) if view.has(*ends) else ""


def _percentile(view: View, name: str, share: str) -> str:
    # Where there is a year, a sample's net power is its mean.
    if not (
        spread := view.details["uncertainty"]["outputs"].get(NET if name == MEAN_POWER else name)
    ):
        return ""
    value = spread["percentiles"][share]["value"]
    return "infeasible" if value is None else view.text(name, value)


def _caption(view: View) -> str:
    words = []
    if view.has("cost.lcoe_low") and "uncertainty" in view.details:
        words.append("The percentiles hold only the uncertainties listed under Uncertain inputs.")
    if view.has("cost.lcoe_p10") and "uncertainty" not in view.details:
        words.append("The ranges are from P10 to P90, for all that nobody has quoted.")
    elif view.has("cost.lcoe_low") and "map" in view.details:
        low, high = view.text("cost.lcoe_low"), view.text("cost.lcoe_high")
        words.append(f"LCOE is {low} at the low prices, and {high} at the high.")
    if view.has("cost.wpd"):
        words.append("LCOE is the levelised cost of energy, and WPD is net watts per dollar.")
    if view.result.choices.get("cost.model") == "exchangers":
        words.append(f"The cost is that of the exchangers only, in {view.money}.")
    if view.has("operation.lcoe") and not _quotes_year(view):
        yearly = view.text("operation.lcoe")
        words.append(f"These are at the design point. Over the year, as ranked, LCOE is {yearly}.")
    return " ".join(words)
