"""The few numbers that a reader looks for first."""

from collections.abc import Iterator

from otec_mdao.report.content import Item, Record, Table, in_words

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


def figures(record: Record) -> Iterator[Item]:
    """Those that the plant has, with their percentiles if they were sampled."""
    if names := [name for name in _NAMES if record.has(name)]:
        header, rows = list(map(in_words, names)), [record.lines(*names)]
        spreads = record.details.get("uncertainty", {}).get("outputs", {})
        if spreads.keys() & names:
            header, rows = ["", *header], [["as sized", *rows[0]]]
            for share in ("P10", "P50", "P90"):
                rows.append([share, *(_percentile(record, name, share) for name in names)])
        elif record.has("cost.lcoe_p10"):
            rows.append([_range(record, name) for name in names])
        yield Table("The plant", header, rows, _caption(record), wide=True)


def _range(record: Record, name: str) -> str:
    ends = (f"{name}_p10", f"{name}_p90")
    return " to ".join(map(record.number, ends)) if record.has(*ends) else ""


def _percentile(record: Record, name: str, share: str) -> str:
    if not (spread := record.details["uncertainty"]["outputs"].get(name)):
        return ""
    value = spread["percentiles"][share]["value"]
    return "no plant" if value is None else record.text(name, value)


def _caption(record: Record) -> str:
    words = []
    if record.has("cost.lcoe_low") and "uncertainty" in record.details:
        words.append("The percentiles hold only the doubts listed under Uncertain inputs.")
    if record.has("cost.lcoe_p10") and "uncertainty" not in record.details:
        words.append("The ranges are from P10 to P90, for all that nobody has quoted.")
    elif record.has("cost.lcoe_low") and "map" in record.details:
        low, high = record.lines("cost.lcoe_low", "cost.lcoe_high")
        words.append(f"LCOE is {low} at the low prices, and {high} at the high.")
    if record.result.choices.get("cost.model") == "exchangers":
        year = record.result.choices.get("cost.year")
        money = f"the money of {year}" if year else "1977 dollars"
        words.append(f"The cost is that of the exchangers only, in {money}.")
    if record.has("operation.lcoe"):
        (yearly,) = record.lines("operation.lcoe")
        words.append(f"These are at the design point. Over the year, as ranked, LCOE is {yearly}.")
    elif record.has("operation.annual_energy"):
        words.append("Net power is the design point's.")
    return " ".join(words)
