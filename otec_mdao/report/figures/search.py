"""How the optimum was found, what holds it, and what moves it."""

from collections.abc import Iterator

import numpy as np

from otec_mdao.report import style
from otec_mdao.report.content import Chart, Item, Record, Table, in_words
from otec_mdao.report.terminal import binding_sentences, sensitivity_rows


def figures(record: Record) -> Iterator[Item]:
    """The history, the sensitivities, and the design beside its bounds."""
    search = record.details.get("search")
    if not search or not record.has(search["objective"]):
        return
    if any(each is not None for each in search.get("history", ())):
        yield _history(record)
    if record.details.get("sensitivities"):
        yield _sensitivities(record)
    bounds = dict(search["bounds"])
    if "depth_search" in record.details:
        bounds["site.cold_depth"] = record.details["depth_search"]["bounds"]
    rows = [
        [name, *(record.text(name, each) for each in (low, record.values[name], high))]
        for name, (low, high) in bounds.items()
        if record.has(name)
    ]
    binding = "; ".join(binding_sentences(record.result, record.system)) or "none"
    header = ["", "lower bound", "found", "upper bound"]
    yield Table("Design variables", header, rows, f"Limits that bind: {binding}.", wide=True)


def _history(record: Record) -> Chart:
    search = record.details["search"]
    objective, history = search["objective"], np.array(search["history"], float)
    figure = style.new_figure("Evaluation (count)", record.axis(objective), showlegend=False)
    figure.add_scatter(
        x=np.arange(1, history.size + 1),
        y=record.shown(objective, history),
        mode="lines+markers" if history.size <= 300 else "markers",
        marker_size=6 if history.size <= 300 else 3,
    )
    figure.add_hline(record.shown(objective), line={"color": style.GREY, "dash": "dot", "width": 1})
    caption = f"Method {search['method']}. The dotted line is the result, {record.text(objective)}."
    if failed := int(np.isnan(history).sum()):
        caption += f" Trials that were no plant, and are not drawn: {failed}."
    return Chart("The optimiser's history", figure, caption)


def _sensitivities(record: Record) -> Chart:
    names, changes, pers = zip(*sensitivity_rows(record.result, record.system), strict=True)
    objective, numbers = in_words(record.details["search"]["objective"]), np.array(changes, float)
    degrees = [per.removeprefix("%").replace("degF", "°F") for per in pers]
    texts = [f"{x:+.3g}{per * ('%' not in per)}" for x, per in zip(numbers, degrees, strict=True)]
    colours = [style.COLD if each > 0 else style.WARM for each in numbers]
    title = f"Change in {objective} (%)"
    figure = style.bar_figure(names, list(np.abs(numbers)), title, texts, colours)
    caption = (
        "For one percent more of each input, or one degree more of a temperature, from exact "
        f"derivatives. Blue raises {objective}, and red lowers it."
    )
    return Chart(f"What moves {objective} most", figure, caption)
