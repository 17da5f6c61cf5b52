"""A shore plant's pipes on the seabed, in plan and in section."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from otec_mdao.report import style
from otec_mdao.report.seabed_tables import text_table
from otec_mdao.report.section import Chart, Item, Medium, Table, section
from otec_mdao.report.view import LENGTH, View

_LAND = "#d9cba8"
_COLOURS = {"warm_pipe": style.WARM, "cold_pipe": style.INK, "warm_discharge": style.POWER}


@section(160, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """The routes, if a seabed gave them, and the best landing points nearby."""
    if not (seabed := view.details.get("seabed")):
        return
    if "plan" in seabed:
        yield _plan(view, seabed)
    yield _section(view, seabed)
    if landings := seabed.get("landings"):
        cold = seabed["routes"]["cold_pipe"]
        caption = (
            f"To open water {view.text(LENGTH, cold['depth'])} deep, where this plant's pipe is "
            f"{view.text(LENGTH, cold['length'])} long. They are ranked by length alone."
        )
        yield Table("The best landing points nearby", *text_table(landings, view.system), caption)


def _label(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _plan(view: View, seabed: Mapping[str, Any]) -> Chart:
    offsets = view.shown(LENGTH, np.array(seabed["plan"]["offsets"]))
    depth = view.shown(LENGTH, np.array(seabed["plan"]["depth"], float))
    figure = style.new_figure(view.axis(LENGTH, "East"), view.axis(LENGTH, "North"), height=480)
    deepest = np.nanmax(depth)
    step = next(x for x in (10, 20, 50, 100, 200, 500, 1000, 2000, 5000) if deepest < 10 * x)
    figure.add_contour(
        x=offsets,
        y=offsets,
        z=depth,
        connectgaps=False,
        # All that lies above the first contour, the shoreline, takes the scale's first colour.
        contours={"start": 0, "end": deepest // step * step, "size": step},
        colorscale=[[0, _LAND], [0.01, "#e3f1fa"], [1, "#4a86b8"]],
        line={"width": 0.5, "color": "white"},
        colorbar={"title": view.axis(LENGTH, "Depth"), "thickness": 12},
        hoverinfo="z",
    )
    for name, route in seabed["routes"].items():
        reach, heading = view.shown(LENGTH, route["distance"]), np.radians(route["bearing"])
        figure.add_scatter(
            x=[0, reach * np.sin(heading)],
            y=[0, reach * np.cos(heading)],
            name=_label(name),
            mode="lines+markers",
            marker={"size": [0, 8], "opacity": 1},
            line={"color": _COLOURS.get(name, style.FLUID), "width": 2.5},
        )
    figure.update_xaxes(range=offsets[[0, -1]], constrain="domain", showgrid=False)
    figure.update_yaxes(range=offsets[[0, -1]], constrain="domain", showgrid=False, scaleanchor="x")
    cold, (north, east) = seabed["routes"]["cold_pipe"], seabed["landing"]
    caption = (
        f"From the landing point at {north:.4f}, {east:.4f}, the cold pipe runs on a bearing of "
        f"{cold['bearing']:.0f}° to {cold['latitude']:.4f}, {cold['longitude']:.4f}. "
        f"Source: {seabed['source']}."
    )
    return Chart("The pipes in plan", figure, caption)


def _section(view: View, seabed: Mapping[str, Any]) -> Chart:
    along, depth = (np.array(seabed["section"][name]) for name in ("distance", "depth"))
    cold, bottom = seabed["routes"]["cold_pipe"], 1.08 * depth.max()
    figure = style.new_figure(
        view.axis(LENGTH, "Distance from the shore"), view.axis(LENGTH, "Depth"), height=480
    )
    figure.add_scatter(
        x=view.shown(LENGTH, np.r_[along, along[[-1, 0]]]),
        y=view.shown(LENGTH, np.r_[depth, bottom, bottom]),
        name="Seabed",
        mode="none",
        fill="toself",
        fillcolor=_LAND,
    )
    laid = along < cold["distance"]
    figure.add_scatter(
        x=view.shown(LENGTH, np.r_[along[laid], cold["distance"]]),
        y=view.shown(LENGTH, np.r_[depth[laid], cold["depth"]]),
        name="Cold pipe",
        mode="lines+markers",
        marker={"size": [0] * int(laid.sum()) + [10], "opacity": 1},
        line={"color": style.INK, "width": 2.5},
    )
    figure.add_hline(0, line={"color": style.COLD, "width": 1})
    figure.update_xaxes(range=view.shown(LENGTH, along[[0, -1]]))
    figure.update_yaxes(range=view.shown(LENGTH, np.array([bottom, depth.min() - 0.03 * bottom])))
    caption = " ".join(
        f"{_label(name)}: {view.text(LENGTH, each['length'])} to a depth of "
        f"{view.text(LENGTH, each['depth'])}."
        for name, each in seabed["routes"].items()
    )
    return Chart("The cold pipe in section", figure, f"{caption} The two scales differ.")
