"""How the optimum was found, what holds it, and what moves it."""

from collections.abc import Iterator

import numpy as np

from otec_mdao.report import style
from otec_mdao.report.render.terminal import binding_sentences, sensitivity_rows
from otec_mdao.report.section import Chart, Item, Medium, Table, section
from otec_mdao.report.view import View, in_words


@section(210, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """The history, the sensitivities, and the design beside its bounds."""
    search = view.details.get("search")
    if not search or not view.has(search["objective"]):
        return
    if any(each is not None for each in search.get("history", ())):
        yield _history(view)
    if view.details.get("sensitivities"):
        yield _sensitivities(view)
    bounds = dict(search["bounds"])
    if "depth_search" in view.details:
        bounds["site.cold_depth"] = view.details["depth_search"]["bounds"]
    rows = [
        [name, *(view.text(name, each) for each in (low, view.values[name], high))]
        for name, (low, high) in bounds.items()
        if view.has(name)
    ]
    binding = "; ".join(binding_sentences(view.result, view.system)) or "none"
    header = ["", "lower bound", "found", "upper bound"]
    yield Table("Design variables", header, rows, f"Limits that bind: {binding}.", wide=True)


def _history(view: View) -> Chart:
    search = view.details["search"]
    objective, history = search["objective"], np.array(search["history"], float)
    figure = style.new_figure("Evaluation (count)", view.axis(objective), showlegend=False)
    figure.add_scatter(
        x=np.arange(1, history.size + 1),
        y=view.shown(objective, history),
        mode="lines+markers" if history.size <= 300 else "markers",
        marker_size=6 if history.size <= 300 else 3,
    )
    figure.add_hline(view.shown(objective), line={"color": style.GREY, "dash": "dot", "width": 1})
    caption = f"Method {search['method']}. The dotted line is the result, {view.text(objective)}."
    if failed := int(np.isnan(history).sum()):
        caption += f" Trials that were no plant, and are not drawn: {failed}."
    return Chart("The optimiser's history", figure, caption)


def _sensitivities(view: View) -> Chart:
    names, changes, pers = zip(*sensitivity_rows(view.result, view.system), strict=True)
    objective, numbers = in_words(view.details["search"]["objective"]), np.array(changes, float)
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
