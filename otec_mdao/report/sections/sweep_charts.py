"""A sweep as bars, curves, a trade-off front or a contour map."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from otec_mdao.report import style
from otec_mdao.report.section import Chart, Item, Medium, section
from otec_mdao.report.titles import title_of
from otec_mdao.report.view import View
from otec_mdao.report.words import in_words
from otec_mdao.results.columns import BROKEN

_OTHERS = ("cost.wpd", "cost.lcoe", "plant.gross_power", "condenser.seawater_flow", "cost.total")
_MOST_CURVES, _MOST_MAPS, _MOST_BARS = 12, 6, 40


class _Grid:
    """The points as an array with a dimension for each key."""

    def __init__(self, view: View) -> None:
        self.view, self.sweep = view, view.details["sweep"]
        self.axes: list[dict[str, Any]] = self.sweep["axes"]
        self.shape = [len(axis["values"]) for axis in self.axes]
        # Longest first, but a limit is always the front's own axis.
        self.numeric = sorted(
            (i for i, axis in enumerate(self.axes) if axis["numeric"] and self.shape[i] > 1),
            key=lambda i: (not self.axes[i]["limited"], -self.shape[i]),
        )
        limits = view.points.labels.get(BROKEN, [""] * len(view.points.status))
        self.broken = np.array([bool(each) for each in limits])

    def positions(self, index: int) -> np.ndarray:
        return self.view.shown(self.axes[index]["key"], np.array(self.axes[index]["values"]))

    def title(self, index: int) -> str:
        return self.view.axis(self.axes[index]["key"])

    def count(self, kept: list[int]) -> int:
        return math.prod(size for i, size in enumerate(self.shape) if i not in kept)

    def slices(self, kept: list[int], most: int) -> list[tuple[str, np.ndarray]]:
        """For each value of the other keys, its name and its rows along the dimensions `kept`.

        Where those are over `most`, one slice holds the best over them.
        """
        rows = np.arange(math.prod(self.shape)).reshape(self.shape)
        for index in self.numeric:
            rows = rows.take(np.argsort(self.axes[index]["values"]), axis=index)
        rows = np.moveaxis(rows, kept, range(-len(kept), 0))
        rows = rows.reshape(-1, *(self.shape[i] for i in kept))
        others = [axis for i, axis in enumerate(self.axes) if i not in kept and self.shape[i] > 1]
        if len(rows) > most:
            merit = self.view.points.values[self.sweep["objective"]]
            merit = np.nan_to_num(merit if self.sweep["maximise"] else -merit, nan=-np.inf)
            best = np.where(self.broken, np.minimum(merit, -1e300), merit)[rows].argmax(axis=0)
            name = f"the best of {self.other_keys(kept)}"
            return [(name, np.take_along_axis(rows, best[None], axis=0)[0])]
        names = itertools.product(*map(self._names, others))
        return [(", ".join(name), each) for name, each in zip(names, rows, strict=True)]

    def _names(self, axis: dict[str, Any]) -> list[str]:
        if not axis["numeric"]:
            return [
                f"{in_words(axis['key'], capital=False)} {x}" if x[:1].isdigit() else x
                for x in axis["values"]
            ]
        key, units = axis["key"], self.view.units(axis["key"])
        shown = self.view.shown(key, np.sort(axis["values"]))
        return [f"{each:.6g} {units}".strip() for each in shown]

    def other_keys(self, kept: list[int]) -> str:
        others = (x for i, x in enumerate(self.axes) if i not in kept and self.shape[i] > 1)
        return ", ".join(in_words(each["key"], capital=False) for each in others)


@section(200, Medium.PAGE, "sweep")
def figures(view: View) -> Iterator[Item]:
    """The objective over the grid, and a few more results."""
    grid, points = _Grid(view), view.points
    objective, numeric = grid.sweep["objective"], grid.numeric
    swept = [axis["key"] for axis in grid.axes]
    names = [
        n
        for n in dict.fromkeys((objective, *grid.sweep.get("shown", ()), *_OTHERS))
        if n not in swept and np.isfinite(points.values.get(n, np.nan)).any()
    ]
    if names and not numeric:
        yield from (_bars(grid, name) for name in names)
    elif names:
        if len(numeric) > 1 and min(grid.shape[i] for i in numeric[:2]) > 2:
            maps = grid.slices(sorted(numeric[:2], reverse=True), _MOST_MAPS)
            yield from (_contours(grid, objective, *each, len(maps) == 1) for each in maps)
        yield from (_curves(grid, name) for name in names)


def _caption(grid: _Grid, rows: np.ndarray, marks: str) -> str:
    words = ["The design is optimised at each point."] if grid.sweep["optimized"] else []
    if failed := int((~grid.view.points.good[rows]).sum()):
        words.append(f"Infeasible points ({failed:,}) are left blank.")
    if grid.broken[rows].any():
        words.append(f"{marks} break a limit of the plant or of the case.")
    return " ".join(words)


def _bars(grid: _Grid, name: str) -> Chart:
    view, slices = grid.view, grid.slices([], math.prod(grid.shape))
    rows = np.array([row for _, row in slices])
    merit = view.points.values[grid.sweep["objective"]][rows]
    order = np.argsort(-merit if grid.sweep["maximise"] else merit)[:_MOST_BARS]
    values = view.points.values[name][rows[order]]
    names = [slices[each][0] or title_of(view) for each in order]
    texts = [view.number(name, x) if np.isfinite(x) else "infeasible" for x in values]
    colours = [style.GREY if each else style.COLD for each in grid.broken[rows[order]]]
    shown, caption = (
        np.nan_to_num(view.shown(name, values)),
        f"By {grid.other_keys([]) or 'case'}. ",
    )
    if ends := [each[rows[order]] for each in view.range_columns(name)]:
        figure = style.range_figure(names, shown, ends, view.axis(name), texts, colours)
        caption += "Each line runs from P10 to P90, and the prices move all the points together. "
    else:
        figure = style.bar_figure(names, shown, view.axis(name), texts, colours)
    caption += f"The best {order.size} of {rows.size}. " if order.size < rows.size else ""
    return Chart(in_words(name), figure, caption + _caption(grid, rows[order], "Those in grey"))


def _curves(grid: _Grid, name: str) -> Chart:
    view, along = grid.view, grid.numeric[0]
    slices, values = grid.slices([along], _MOST_CURVES), view.column(name)
    figure = style.new_figure(grid.title(along), view.axis(name), showlegend=len(slices) > 1)
    figure.update_layout(
        legend_title={"text": grid.other_keys([along]).capitalize(), "side": "top"}
    )
    x = np.sort(grid.positions(along))
    ends, best = view.range_columns(name), grid.sweep["best"]
    banded = next((index for index, (_, rows) in enumerate(slices) if best in rows), 0)
    for index, (title, rows) in enumerate(slices):
        broken = grid.broken[rows]
        colour = style.COLOURS[index % len(style.COLOURS)]
        line = {"color": colour, "dash": "dash" if index >= len(style.COLOURS) else None}
        mode = "lines+markers" if x.size <= 60 else "lines"
        if ends and index == banded:
            _add_band(figure, x, ends[0][rows], ends[1][rows], colour)
        figure.add_scatter(x=x, y=values[rows], name=title, mode=mode, line=line)
        if broken.any():
            marker = {"color": "white", "size": 8, "line": {"color": colour, "width": 1.5}}
            few = np.flatnonzero(broken)[:: 1 + x.size // 100]
            figure.add_scatter(
                x=x[few],
                y=values[rows[few]],
                name=title,
                mode="markers",
                marker=marker,
                showlegend=False,
            )
    caption = _caption(grid, np.array([rows for _, rows in slices]), "Open circles")
    if ends:
        whose = f", for {slices[banded][0]}" if len(slices) > 1 else ""
        caption = f"The band runs from P10 to P90{whose}. {caption}"
    if len(slices) < grid.count([along]):
        caption = f"At {slices[0][0]}. {caption}"
    is_front = grid.axes[along]["limited"] and name == grid.sweep["objective"]
    return Chart("Trade-off front" if is_front else in_words(name), figure, caption)


def _add_band(figure: Any, x: np.ndarray, low: np.ndarray, high: np.ndarray, colour: str) -> None:
    known = np.isfinite(low + high)
    figure.add_scatter(
        x=np.r_[x[known], x[known][::-1]],
        y=np.r_[low[known], high[known][::-1]],
        name="P10 to P90",
        mode="none",
        fill="toself",
        fillcolor=colour,
        opacity=0.15,
        showlegend=False,
        hoverinfo="skip",
    )


def _contours(grid: _Grid, name: str, title: str, rows: np.ndarray, wide: bool) -> Chart:
    view, (across, up) = grid.view, sorted(grid.numeric[:2])
    x, y = np.sort(grid.positions(across)), np.sort(grid.positions(up))
    values = view.column(name)
    figure = style.new_figure(grid.title(across), grid.title(up), showlegend=False, height=460)
    figure.add_contour(
        x=x,
        y=y,
        z=values[rows],
        # One scale for every map of the sweep.
        zmin=np.nanmin(values),
        zmax=np.nanmax(values),
        colorscale="Viridis",
        connectgaps=False,
        line={"width": 0.5, "color": "white"},
        colorbar={"title": {"text": view.axis(name), "side": "right"}, "thickness": 14},
        name=in_words(name),
    )
    broken = grid.broken[rows].copy()
    broken[np.arange(y.size) % (1 + y.size // 40) > 0] = False
    broken[:, np.arange(x.size) % (1 + x.size // 40) > 0] = False
    marks = [
        (broken, {"symbol": "x", "size": 7}),
        (rows == grid.sweep["best"], {"symbol": "star", "size": 15}),
    ]
    for chosen, marker in marks:
        row, column = np.nonzero(chosen)
        marker |= {"color": "white", "line": {"color": style.INK, "width": 1}}
        figure.add_scatter(
            x=x[column], y=y[row], mode="markers", marker=marker, cliponaxis=False, hoverinfo="skip"
        )
    figure.update_xaxes(range=[x[0], x[-1]]).update_yaxes(range=[y[0], y[-1]])
    caption = "The star is the best point. " if marks[1][0].any() else ""
    caption += _caption(grid, rows, "Crosses")
    heading = f"Map of {in_words(name)}" + (f": {title}" if title else "")
    return Chart(heading, figure, caption, wide)
