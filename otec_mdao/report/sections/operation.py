"""A plant through its series: the sea, the power, the duration curve and the pumps' speeds."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from otec_mdao.plants.names import NET
from otec_mdao.report import style
from otec_mdao.report.section import Chart, Item, Medium, section
from otec_mdao.report.view import POWER, TEMPERATURE, View

_DURATION = "operation.duration"
_FIXED = "operation.fixed_flow_power"
_MOST_POINTS = 3000
_MARKED = 100


@section(70, Medium.PAGE, "operation")
def figures(view: View) -> Iterator[Item]:
    """The figures of `otec operate`, and of a design for the year."""
    values = view.points.values
    powers = {"Net power": (NET, style.FLUID), "Gross power": ("plant.gross_power", style.POWER)}
    if _FIXED in values:
        powers["Net, at fixed flows"] = (_FIXED, style.GREY)
    figure = _through_time(view, view.axis(POWER), powers).update_yaxes(rangemode="tozero")
    mean = view.text("operation.mean_power")
    caption = f"Mean net power is {mean}. A step too weak for net power is zero; a break is a gap."
    yield Chart("Power through the year", figure, caption, wide=True)
    yield Chart(
        "Duration curve", _duration_curve(view), "The share of time with at least this net power."
    )
    sea = {
        "Warm water": ("site.warm_temperature", style.WARM),
        "Cold water": ("site.cold_temperature", style.COLD),
    }
    yield Chart("The sea through the year", _through_time(view, view.axis(TEMPERATURE), sea))
    if _FIXED in values:
        speeds = {
            "Warm pump": ("warm_pump.speed", style.WARM),
            "Cold pump": ("cold_pump.speed", style.COLD),
        }
        figure = _through_time(view, view.axis("warm_pump.speed", "Speed over design"), speeds)
        yield Chart("Best pump speeds", figure, wide=True)


def _through_time(view: View, title: str, lines: dict[str, tuple[str, str]]) -> Any:
    points, climatology = view.points, view.details["operation"]["climatology"]
    times = np.asarray(points.labels["time"], "datetime64[s]")
    order = np.argsort(times, kind="stable")[: np.count_nonzero(~np.isnat(times))]
    times, spans = times[order], points.values[_DURATION][order]
    # Steps that do not reach each other have a gap between them.
    gaps = 1 + np.flatnonzero(np.diff(times).astype(float) > 2 * (spans[:-1] + spans[1:]))
    gaps = gaps[spans[gaps] > 0]
    figure = style.new_figure("Time (UTC)", title)
    for label, (name, colour) in lines.items():
        x = np.insert(times, gaps, times[gaps])
        y = np.insert(np.where(points.good, view.column(name), np.nan)[order], gaps, np.nan)
        kept = _envelope(y)
        figure.add_scatter(
            x=x[kept].astype(str),
            y=y[kept],
            name=label,
            mode="lines+markers" if len(times) <= _MARKED else "lines",
            line={"color": colour, "width": 1.5},
        )
    if climatology:
        figure.update_xaxes(
            title="Month of a usual year", tickformat="%b", hoverformat="%B", dtick="M1"
        )
    return figure


def _envelope(values: np.ndarray) -> np.ndarray:
    """The points of a long line that keep its look: each stretch's lowest, highest and a break."""
    size = -(-2 * len(values) // _MOST_POINTS)
    if size <= 2:
        return np.arange(len(values))
    rows = np.pad(values, (0, -len(values) % size), "edge").reshape(-1, size)
    missing = np.isnan(rows)
    low, high = (
        np.where(missing, np.inf, rows).argmin(1),
        np.where(missing, -np.inf, rows).argmax(1),
    )
    picks = np.array([low, high, np.where(missing.any(1), missing.argmax(1), low)])
    return np.unique(np.minimum(picks + size * np.arange(len(rows)), len(values) - 1))


def _duration_curve(view: View) -> Any:
    good = view.points.good
    power, spans = view.column(NET)[good], view.points.values[_DURATION][good]
    order = np.argsort(-power)
    share = 100 * np.r_[0, np.cumsum(spans[order])] / spans.sum()
    power = np.r_[power[order][0], power[order]]
    kept = np.unique(np.linspace(0, len(power) - 1, _MOST_POINTS // 3).round().astype(int))
    figure = style.new_figure("Share of time (%)", view.axis(POWER, "Net power"))
    figure.add_scatter(
        x=share[kept],
        y=power[kept],
        name="Net power",
        mode="lines",
        line={"color": style.FLUID, "shape": "vh"},
        fill="tozeroy",
    )
    mean = view.shown("operation.mean_power")
    line = {"color": style.GREY, "dash": "dash"}
    figure.add_scatter(x=[0, 100], y=[mean, mean], name="Mean", mode="lines", line=line)
    return figure.update_xaxes(range=[0, 100]).update_yaxes(rangemode="tozero")
