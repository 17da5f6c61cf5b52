"""Where gross power goes."""

from collections.abc import Iterator

from otec_mdao.report import style
from otec_mdao.report.content import POWER, Chart, Item, Record, in_words

ORDER = 30


def figures(record: Record) -> Iterator[Item]:
    """Net power and each load."""
    if not record.has("plant.gross_power", "plant.net_power"):
        return
    values, gross = record.values, record.values["plant.gross_power"]
    parts = {"Net power": values["plant.net_power"]}
    parts |= {in_words(n[:-6]): values[n] for n in values if n.endswith("pump.power")}
    shown = [record.shown(POWER, each) for each in parts.values()]
    texts = [f"{each / gross:.1%}" for each in parts.values()]
    figure = style.bar_figure(list(parts), shown, record.axis(POWER), texts)
    yield Chart("Where gross power goes", figure)
