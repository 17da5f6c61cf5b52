"""Where gross power goes, and where the money goes."""

import math
from collections.abc import Iterator

from otec_mdao.components.cost.prices import ITEMS
from otec_mdao.report import style
from otec_mdao.report.content import POWER, Chart, Item, Quantity, Record, in_words


def figures(record: Record) -> Iterator[Item]:
    """Each whole as bars that add up to it."""
    values = record.values
    if record.has("plant.gross_power", "plant.net_power"):
        loads = _parts(record, ("pump.power", "compressor.power", "compressors.power"))
        parts = {"Net power": values["plant.net_power"]} | loads
        caption = f"Shares of {record.text('plant.gross_power')} at the generator's terminals."
        yield _shares(record, "Where gross power goes", parts, "plant.gross_power", POWER, caption)
    if record.has("cost.total"):
        items = [f"cost.{item}" for item in (*ITEMS, "extras")]
        parts = {in_words(name): values[name] for name in items if values.get(name)}
        basis = "the whole plant" if parts else "the exchangers only"
        parts = dict(sorted((parts or _parts(record, (".cost",))).items(), key=lambda x: -x[1]))
        caption = f"Shares of {record.text('cost.total')}, for {basis}."
        if record.has("cost.total_low", "cost.total_high"):
            low, high = record.lines("cost.total_low", "cost.total_high")
            caption += f" The low prices give {low}, and the high {high}."
        yield _shares(record, "Where the money goes", parts, "cost.total", "cost.total", caption)


def _parts(record: Record, endings: tuple[str, ...]) -> dict[str, float]:
    """The values with these endings, by part; a stage's own only where they have no total."""
    values = record.values
    names = [name for name in values if name.endswith(endings)]
    return {
        in_words(name.rpartition(".")[0]): values[name]
        for name in names
        if not (name.startswith("stage_") and name.partition(".")[2] in names)
    }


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
