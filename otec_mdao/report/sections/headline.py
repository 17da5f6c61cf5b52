"""The few numbers that a reader looks for first."""

from collections.abc import Iterator

from otec_mdao.report.section import Item, Medium, Table, section
from otec_mdao.report.view import View, in_words

_NAMES = (
    "plant.net_power",
    "plant.water_production",
    "cost.total",
    "cost.wpd",
    "cost.lcoe",
    "operation.energy_sold",
    "operation.annual_energy",
    "operation.capacity_factor",
)


@section(10, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """Those that the plant has, with their percentiles if they were sampled."""
    if names := [name for name in _NAMES if view.has(name)]:
        header, rows = list(map(in_words, names)), [view.lines(*names)]
        spreads = view.details.get("uncertainty", {}).get("outputs", {})
        if spreads.keys() & names:
            header, rows = ["", *header], [["as sized", *rows[0]]]
            for share in ("P10", "P50", "P90"):
                rows.append([share, *(_percentile(view, name, share) for name in names)])
        elif view.has("cost.lcoe_p10"):
            rows.append([_range(view, name) for name in names])
        yield Table("The plant", header, rows, _caption(view), wide=True)


def _range(view: View, name: str) -> str:
    ends = (f"{name}_p10", f"{name}_p90")
    return " to ".join(map(view.number, ends)) if view.has(*ends) else ""


def _percentile(view: View, name: str, share: str) -> str:
    if not (spread := view.details["uncertainty"]["outputs"].get(name)):
        return ""
    value = spread["percentiles"][share]["value"]
    return "no plant" if value is None else view.text(name, value)


def _caption(view: View) -> str:
    words = []
    if view.has("cost.lcoe_low") and "uncertainty" in view.details:
        words.append("The percentiles hold only the doubts listed under Uncertain inputs.")
    if view.has("cost.lcoe_p10") and "uncertainty" not in view.details:
        words.append("The ranges are from P10 to P90, for all that nobody has quoted.")
    elif view.has("cost.lcoe_low") and "map" in view.details:
        low, high = view.lines("cost.lcoe_low", "cost.lcoe_high")
        words.append(f"LCOE is {low} at the low prices, and {high} at the high.")
    if view.result.choices.get("cost.model") == "exchangers":
        year = view.result.choices.get("cost.year")
        money = f"the money of {year}" if year else "1977 dollars"
        words.append(f"The cost is that of the exchangers only, in {money}.")
    if view.has("operation.lcoe"):
        (yearly,) = view.lines("operation.lcoe")
        words.append(f"These are at the design point. Over the year, as ranked, LCOE is {yearly}.")
    elif view.has("operation.annual_energy"):
        words.append("Net power is the design point's.")
    return " ".join(words)
