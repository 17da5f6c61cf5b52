"""How a search by SUMT or by coordination of zones went, and the couplings' prices."""

from collections.abc import Iterator

import numpy as np

from otec_mdao.report import style
from otec_mdao.report.section import Chart, Item, Medium, Table, section
from otec_mdao.report.view import View
from otec_mdao.report.words import format_number

_LINE = {"color": style.GREY, "dash": "dot", "width": 1}


@section(220, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """SUMT's stages, or the zones' convergence, prices and effort."""
    if view.details.get("sumt", {}).get("stages"):
        yield _stages(view)
    if "coordination" in view.details:
        yield from (each(view) for each in (_convergence, _price_history, _prices, _zones))


def _stages(view: View) -> Chart:
    stages, objective = view.details["sumt"]["stages"], view.details["search"]["objective"]
    figure = style.new_figure("Weight r of barriers and penalties (–)", view.axis(objective))
    for key, name in (("objective", "Objective"), ("penalised", "With barriers and penalties")):
        values = view.shown(objective, np.array([each[key] for each in stages]))
        figure.add_scatter(x=[each["weight"] for each in stages], y=values, name=name)
    figure.update_xaxes(type="log", autorange="reversed", dtick=1, minexponent=0)
    caption = "Each point is the optimum of one unconstrained problem. The two meet as r shrinks."
    return Chart("SUMT's stages", figure, caption)


def _convergence(view: View) -> Chart:
    rounds, objective = (
        view.details["coordination"]["rounds"],
        view.details["search"]["objective"],
    )
    found = np.array([each["objective"] for each in rounds], float)
    figure = style.new_figure("Round (count)", "Relative size (–)")
    for name, values in (
        ("Greatest mismatch of a coupling", np.array([each["mismatch"] for each in rounds])),
        ("Objective's distance from its last value", np.abs(found / view.values[objective] - 1)),
    ):
        figure.add_scatter(
            x=np.arange(1, len(rounds) + 1),
            y=np.where(values > 0, values, np.nan),
            name=name,
            mode="lines+markers",
        )
    figure.update_yaxes(type="log", minexponent=0).update_xaxes(dtick=1 + len(rounds) // 10)
    caption = "A mismatch is a share of the coupling's value, or of 5 K for a temperature."
    return Chart("The zones' convergence", figure, caption)


def _price_history(view: View) -> Chart:
    rounds = view.details["coordination"]["rounds"]
    figure = style.new_figure("Round (count)", "Price over its last value (–)")
    for name, last in view.details["coordination"]["prices"].items():
        if _matters(view, name, last):
            shares = [each["prices"][name] / last for each in rounds]
            figure.add_scatter(x=np.arange(1, len(rounds) + 1), y=shares, name=name, mode="lines")
    figure.add_hline(1, line=_LINE).update_xaxes(dtick=1 + len(rounds) // 10)
    return Chart("The coupling prices, round by round", figure)


def _matters(view: View, name: str, price: float) -> bool:
    """A price that is nearly nothing has no steady ratio to draw."""
    return bool(abs(price * view.values[name]) > 1e-3 * view.values["cost.total"])


def _prices(view: View) -> Table:
    rows = []
    for name, price in view.details["coordination"]["prices"].items():
        value = view.values[name]
        per_unit = price / (view.shown(name, value + 1) - view.shown(name))
        units = view.units(name).replace("°C", "K")
        rows.append([name, view.text(name), format_number(per_unit), f"USD per {units or 'unit'}"])
    caption = (
        "A price is what one more unit adds to the lifetime cost of the two sides. "
        "At the optimum the turbine's zone saves just as much, unless a bound holds the coupling."
    )
    return Table("Coupling prices", ["coupling", "value", "price", ""], rows, caption, wide=True)


def _zones(view: View) -> Table:
    details, objective = view.details["coordination"], view.details["search"]["objective"]
    rows = [
        [zone["name"], ", ".join(zone["variables"]) or "its size", str(zone["evaluations"])]
        for zone in details["zones"]
    ]
    caption = f"An evaluation runs one zone's parts once. Found: {view.text(objective)}."
    if reference := details["all_at_once"]:
        caption += (
            f" All at once, SLSQP finds {view.text(objective, reference['objective'])} "
            f"in {reference['evaluations']} evaluations of the whole plant."
        )
    return Table("The zones", ["zone", "chooses", "evaluations"], rows, caption, wide=True)
