"""Where gross power goes, and where the money goes."""

import math
from collections.abc import Iterator

from otec_mdao.report import style
from otec_mdao.report.section import Chart, Item, Medium, section
from otec_mdao.report.sections.digest import largest_costs
from otec_mdao.report.view import POWER, Quantity, View
from otec_mdao.report.words import in_words


@section(110, Medium.PAGE, "flowsheet")
def figures(view: View) -> Iterator[Item]:
    """Each whole as bars that add up to it."""
    flowsheet = view.details["flowsheet"]
    loads = _parts(view, [each["power"] for each in flowsheet["loads"]], ".power")
    parts = {"Net power": view.values["plant.net_power"]} | loads
    caption = f"Shares of {view.text('plant.gross_power')} at the generator's terminals."
    yield _shares(view, "Where gross power goes", parts, "plant.gross_power", POWER, caption)
    if view.has("cost.total"):
        figure = (view.with_range if view.has("cost.total_p10") else view.rounded)("cost.total")
        whole = view.result.choices["cost.model"] == "plant"
        basis = "the whole plant" if whole else "the exchangers only"
        parts = dict(sorted(_parts(view, flowsheet["costs"], ".cost").items(), key=lambda x: -x[1]))
        parts = largest_costs(view, len(parts)) if whole else parts
        caption = f"Shares of {figure}, for {basis}."
        if view.has("cost.total_low", "cost.total_high"):
            low, high = view.rounded("cost.total_low"), view.rounded("cost.total_high")
            caption += f" The low published prices give {low}, and the high {high}."
        yield _shares(view, "Where the money goes", parts, "cost.total", "cost.total", caption)


def _parts(view: View, names: list[str], shared: str) -> dict[str, float]:
    """The values that are not zero, each under its name less the word that all the bars share."""
    values = view.values
    return {in_words(name.removesuffix(shared)): values[name] for name in names if values.get(name)}


def _shares(
    view: View, title: str, parts: dict[str, float], whole: str, axis: Quantity, caption: str
) -> Chart:
    total = view.values[whole]
    if not math.isclose(sum(parts.values()), total, rel_tol=1e-6):
        parts = parts | {"Other": total - sum(parts.values())}
    scale, words = 1.0, view.axis(axis)
    if whole == "cost.total":
        scale, words = 1e6, f"Cost (million {view.units(whole)})"
    figure = style.bar_figure(
        list(parts),
        [view.shown(whole, each) / scale for each in parts.values()],
        words,
        [f"{each / total:.1%}" for each in parts.values()],
        [style.FLUID if name == "Net power" else style.COLD for name in parts],
    )
    return Chart(title, figure, caption)
