"""Where gross power goes, and where the money goes."""

import math
from collections.abc import Iterator

from otec_mdao.report import style
from otec_mdao.report.content import POWER, Chart, Item, Quantity, Record, in_words
from otec_mdao.studies.storage.migration import flowsheet_of


def figures(record: Record) -> Iterator[Item]:
    """Each whole as bars that add up to it."""
    if not (sheet := flowsheet_of(record.result)):
        return
    loads = _parts(record, [each["power"] for each in sheet["loads"]], ".power")
    parts = {"Net power": record.values["plant.net_power"]} | loads
    caption = f"Shares of {record.text('plant.gross_power')} at the generator's terminals."
    yield _shares(record, "Where gross power goes", parts, "plant.gross_power", POWER, caption)
    if record.has("cost.total"):
        whole = record.result.choices["cost.model"] == "plant"
        basis = "the whole plant" if whole else "the exchangers only"
        parts = dict(sorted(_parts(record, sheet["costs"], ".cost").items(), key=lambda x: -x[1]))
        caption = f"Shares of {record.text('cost.total')}, for {basis}."
        if record.has("cost.total_p10", "cost.total_p90"):
            caption += " Its range is {} to {}.".format(
                *record.lines("cost.total_p10", "cost.total_p90")
            )
        if record.has("cost.total_low", "cost.total_high"):
            low, high = record.lines("cost.total_low", "cost.total_high")
            caption += f" The low published prices give {low}, and the high {high}."
        yield _shares(record, "Where the money goes", parts, "cost.total", "cost.total", caption)


def _parts(record: Record, names: list[str], unsaid: str) -> dict[str, float]:
    """The values that are not zero, each under its name less the word that all the bars share."""
    values = record.values
    return {in_words(name.removesuffix(unsaid)): values[name] for name in names if values.get(name)}


def _shares(
    record: Record, title: str, parts: dict[str, float], whole: str, axis: Quantity, caption: str
) -> Chart:
    total = record.values[whole]
    if not math.isclose(sum(parts.values()), total, rel_tol=1e-6):
        parts = parts | {"Other": total - sum(parts.values())}
    figure = style.bar_figure(
        list(parts),
        [record.shown(whole, each) for each in parts.values()],
        record.axis(axis, "Cost" if whole == "cost.total" else ""),
        [f"{each / total:.1%}" for each in parts.values()],
        [style.FLUID if name == "Net power" else style.COLD for name in parts],
    )
    return Chart(title, figure, caption)
