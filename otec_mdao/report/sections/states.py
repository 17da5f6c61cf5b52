"""The cycle's temperatures: against entropy, and along the exchangers."""

from collections.abc import Iterator

import numpy as np

from otec_mdao.core.variable import Variable
from otec_mdao.report import style
from otec_mdao.report.section import Chart, Item, Medium, section
from otec_mdao.report.view import TEMPERATURE, View

_ENTROPY = Variable("J/(kg*K)", "Specific entropy")
_CORNERS = ("vapour", "exhaust", "dew", "liquid", "bubble", "vapour")
_SIDES = {"evaporator": ("Warm water", style.WARM), "condenser": ("Cold water", style.COLD)}


@section(100, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """The two diagrams, where the cycle has them."""
    if "entropy" in view.details:
        yield _entropy(view)
    if "along_exchangers" in view.details:
        yield _along(view)


def _entropy(view: View) -> Chart:
    data = view.details["entropy"]
    figure = style.new_figure(view.axis(_ENTROPY), view.axis(TEMPERATURE))
    figure.add_scatter(
        x=view.shown(_ENTROPY, np.r_[data["liquid"], np.nan, data["vapour"]]),
        y=view.shown(TEMPERATURE, np.r_[data["temperature"], np.nan, data["temperature"]]),
        name="Saturation",
        mode="lines",
        line={"color": style.GREY, "width": 1.2},
    )
    ends = view.shown(_ENTROPY, np.array([min(data["liquid"]), max(data["vapour"])]))
    for side, (name, colour) in zip(("warm", "cold"), _SIDES.values(), strict=True):
        level = view.shown(f"site.{side}_temperature")
        line = {"color": colour, "dash": "dash", "width": 1.5}
        figure.add_scatter(x=ends, y=[level, level], name=name, mode="lines", line=line)
    single = len(data["loops"]) == 1
    for index, loop in enumerate(data["loops"]):
        dry = loop["exhaust"] != loop["dew"]
        entropy, temperature = np.array([loop[each] for each in _CORNERS]).T
        figure.add_scatter(
            x=view.shown(_ENTROPY, entropy),
            y=view.shown(TEMPERATURE, temperature),
            name="Cycle" if single else f"Stage {index + 1}",
            mode="lines+markers+text",
            line={"color": style.COLOURS[2 + index % 6], "width": 2.5},
            marker={"size": [8, 8, 0, 8, 0, 0], "opacity": 1},
            text=["1", "2", "", "3, 4", "", ""] if single else None,
            textposition=[
                "top left",
                "middle right" if dry else "bottom left",
                "top left",
                *["bottom right"] * 3,
            ],
        )
    caption = (
        "1 turbine inlet, 2 exhaust, 3 condensate, 4 feed. "
        "The feed pump's rise is too small to show."
    )
    return Chart("Temperature and entropy", figure, caption if single else "")


def _along(view: View) -> Chart:
    curves = view.details["along_exchangers"]
    figure = style.new_figure("Area from the seawater inlet (%)", view.axis(TEMPERATURE))
    for role, (name, colour) in _SIDES.items():
        stages = [each for each in curves if each["role"] == role]
        # The sea meets the warmest evaporator first, and the coldest condenser.
        stages.sort(key=lambda each: each["seawater"][0], reverse=role == "evaporator")
        areas = np.array([view.values.get(f"{each['name']}.area", 1.0) for each in stages])
        for index, curve in enumerate(stages):
            share = (areas[:index].sum() + areas[index] * np.array(curve["share"])) / areas.sum()
            saturation = np.full(share.size, curve["saturation"])
            change = "Boiling" if role == "evaporator" else "Condensing"
            for values, title, dash in (curve["seawater"], name, None), (saturation, change, "dot"):
                figure.add_scatter(
                    x=100 * share,
                    y=view.shown(TEMPERATURE, np.array(values)),
                    name=title,
                    legendgroup=title,
                    showlegend=not index,
                    mode="lines",
                    line={"color": colour, "dash": dash},
                )
    caption = "The gap between each pair of lines drives the heat; at the right it is the pinch."
    if rough := dict.fromkeys(each["role"] for each in curves if not each["exact"]):
        caption += f" In the {' and '.join(rough)}, the curve is that of a uniform coefficient."
    return Chart("Temperatures along the exchangers", figure, caption)
