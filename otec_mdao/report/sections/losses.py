"""The loss budget: where each seawater pump's pressure goes, and the way from the ideal plant."""

from collections.abc import Iterator

from otec_mdao.core.variable import Variable
from otec_mdao.report import style
from otec_mdao.report.section import Chart, Item, Medium, Table, section
from otec_mdao.report.view import View
from otec_mdao.report.words import in_words

_PRESSURE = Variable("Pa", "Pressure")
_STEPS = {
    "ideal": "The ideal plant",
    "exchangers": "+ Exchangers' walls, films, fouling, tube ends and ports",
    "site": "+ Lift to the shore",
    "machines": "+ Small machines",
}


@section(120, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """A chart for each circuit, and an engineered plant's loss breakdown."""
    for side, declared in view.details.get("flowsheet", {}).get("circuits", {}).items():
        losses = [name for name in declared if view.values[name]] or declared
        values = [view.values[name] for name in losses]
        total = sum(values)
        figure = style.bar_figure(
            [in_words(name) for name in losses],
            [view.shown(_PRESSURE, each) for each in values],
            view.axis(_PRESSURE),
            [f"{each / total:.1%}" if total > 0 else "" for each in values],
            style.WARM if side == "warm" else style.COLD,
        )
        caption = f"The pump makes up {view.text(_PRESSURE, total)}."
        if min(values) < 0:
            ends = [view.shown(_PRESSURE, each) for each in (min(values), max(values))]
            figure.update_xaxes(range=[ends[0] - 0.2 * ends[1], 1.05 * ends[1]])
            caption += " A negative head is water that sinks by itself."
        yield Chart(f"Where the {side} pump's pressure goes", figure, caption)
    if "ladder" in view.details:
        yield _breakdown(view)


def _breakdown(view: View) -> Table:
    merit = "cost.lcoe" if view.has("cost.lcoe") else "cost.wpd"
    shown, rows, before = ["plant.gross_power", "cost.total", merit], [], None
    for each in view.details["ladder"]:
        name, values = _STEPS.get(each["rung"], f"+ {in_words(each['rung'])}"), each["values"]
        if values:
            share = values["plant.net_power"] / values["plant.gross_power"]
            step = f"{values[merit] / before[merit] - 1:+.1%}" if before else ""
            rows.append([name, f"{share:.3f}", *(view.number(x, values[x]) for x in shown), step])
        else:
            rows.append([f"{name} (infeasible)"])
        before = values
    header = ["", "Net over gross", *map(view.axis, shown), f"Change in {in_words(merit)}"]
    caption = (
        "Each row adds one part's losses to the row above, and is sized again at the design point. "
        "All have this plant's temperatures, velocities and lengths, so the ideal plant is not at "
        "its own optimum. An intake pipe's row is its wall against suction, and its gain of heat."
    )
    return Table("From the ideal plant to this one", header, rows, caption, wide=True)
