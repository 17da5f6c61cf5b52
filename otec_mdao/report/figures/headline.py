"""The few numbers that a reader looks for first."""

from collections.abc import Iterator

from otec_mdao.report.content import Item, Record, Table, in_words

ORDER = 0
_NAMES = (
    "plant.net_power",
    "plant.water_production",
    "cost.total",
    "cost.wpd",
    "cost.lcoe",
    "operation.annual_energy",
    "operation.capacity_factor",
)


def figures(record: Record) -> Iterator[Item]:
    """One row, with those that the plant has."""
    if names := [name for name in _NAMES if record.has(name)]:
        caption = ""
        if record.has("cost.lcoe_low", "cost.lcoe_high"):
            low, high = record.lines("cost.lcoe_low", "cost.lcoe_high")
            caption = f"LCOE is {low} at the low prices, and {high} at the high."
        header = list(map(in_words, names))
        yield Table("The plant", header, [record.lines(*names)], caption, wide=True)
