"""A map's figures, on plain longitude and latitude axes, since geographic ones need the network."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from otec_mdao.core.errors import shorten
from otec_mdao.plants.names import COLD, WARM
from otec_mdao.report import style
from otec_mdao.report.section import Chart, Item, Medium, section
from otec_mdao.report.sections.map import varies
from otec_mdao.report.view import View
from otec_mdao.report.words import in_words
from otec_mdao.results.columns import EXCLUDED, LAND, TOO_DEEP, TOO_SHALLOW
from otec_mdao.results.points import Points

_MOST_CELLS = 150_000
_MOST_MARKERS, _MOST_NAMES = 5000, 12
_WINNERS = 5
_COSTS = ("cost.lcoe", "operation.lcoe", "finance.break_even_price")
_INFEASIBLE = {
    LAND: ("#d9d4c7", "beige is land"),
    TOO_SHALLOW: ("#c9dbe6", "pale blue is too shallow"),
    TOO_DEEP: ("#ffffff", "white is too deep to moor"),
    EXCLUDED: ("#f2c9c9", "pink is excluded"),
    "infeasible": ("#e4e7ea", "pale grey is infeasible"),
}


@section(40, Medium.PAGE, "map")
def figures(view: View) -> Iterator[Item]:
    """A chart of the objective, and of the sea, at each site."""
    summary = view.details["map"]
    names = [
        summary["objective"],
        "site.cold_depth",
        "operation.annual_energy",
        "site.temperature_difference",
    ]
    points = view.result.read_points([*names, WARM, COLD])
    good = points.good
    for name in names if good.any() else ():
        if name in points.values and (name == names[0] or varies(points.values[name][good])):
            shown = np.where(good, view.shown(name, points.values[name]), np.nan)
            # A few nearly worthless sites would take up the whole scale.
            ends = np.nanpercentile(shown, [0, 80 if name in _COSTS else 100])
            colours = {
                "colorscale": "Viridis",
                "reversescale": name in (*_COSTS, "site.cold_depth"),
                "colorbar": {
                    "title": {"text": view.axis(name), "side": "right"},
                    "thickness": 14,
                },
            }
            draw = _grid if summary["is_grid"] else _scatter
            figure, caption = draw(view, points, shown, colours, ends)
            if ends[1] < np.nanmax(shown):
                caption += f" A fifth of the plants are above the scale's end, {ends[1]:.3g}."
            yield Chart(
                f"{in_words(name)} of the best plant at each site",
                figure,
                caption.strip(),
                wide=True,
            )


def _axes() -> Any:
    figure = style.new_figure("Longitude (° east)", "Latitude (° north)", height=480)
    return figure.update_yaxes(scaleanchor="x", constrain="domain").update_xaxes(constrain="domain")


def _grid(
    view: View, points: Points, shown: np.ndarray, colours: dict[str, Any], ends: np.ndarray
) -> tuple[Any, str]:
    latitude, longitude = points.labels["latitude"], points.labels["longitude"]
    shape = (-1, int(np.count_nonzero(latitude == latitude[0])))
    stride = int(np.ceil(np.sqrt(len(shown) / _MOST_CELLS)))

    def thinned(values: Any) -> np.ndarray:
        return np.reshape(values, shape)[::stride, ::stride].astype(np.float32)

    place = {"x": thinned(longitude)[0], "y": thinned(latitude)[:, 0]}
    kinds, last = {kind: index for index, kind in enumerate(_INFEASIBLE)}, len(_INFEASIBLE) - 1
    ground = thinned([kinds.get(reason, last) for reason in points.status]).astype(np.int8)
    figure = _axes()
    scale = [[index / last, colour] for index, (colour, _) in enumerate(_INFEASIBLE.values())]
    figure.add_heatmap(
        z=ground, zmin=0, zmax=last, colorscale=scale, showscale=False, hoverinfo="skip", **place
    )
    figure.add_heatmap(
        z=thinned(shown),
        zmin=ends[0],
        zmax=ends[1],
        hoverongaps=False,
        hoverinfo="x+y+z",
        **place,
        **colours,
    )
    _add_coasts(figure, place["y"], place["x"])
    _add_winners(figure, view, float(place["x"].min()))
    present = [words for at, (_, words) in enumerate(_INFEASIBLE.values()) if (ground == at).any()]
    caption = f"Rings mark the best sites; {', '.join(present)}."
    return figure, caption + (f" One cell in {stride} each way is drawn." if stride > 1 else "")


def _add_coasts(figure: Any, latitude: np.ndarray, longitude: np.ndarray) -> None:
    from otec_mdao.ocean.atlas.geography import coastline

    box = [
        float(end)
        for axis in (latitude, longitude)
        for half in [np.abs(np.diff(axis)).max(initial=0) / 2 or 0.5]
        for end in (axis.min() - half, axis.max() + half)
    ]
    y, x = (each.astype(np.float32) for each in coastline(*box))
    line = {"color": style.INK, "width": 0.6}
    figure.add_scatter(x=x, y=y, mode="lines", line=line, hoverinfo="skip", name="Coast")
    figure.update_layout(showlegend=False, yaxis_range=box[:2], xaxis_range=box[2:])


def _add_winners(figure: Any, view: View, west: float) -> None:
    """Ring the best sites, and name the first."""
    labels = [list(site["labels"].values()) for site in view.details["map"]["ranked"][:_WINNERS]]
    names = [f"{rank}. {' '.join(each[2:3])}".strip(". ") for rank, each in enumerate(labels, 1)]
    x = [west - 0.01 + (float(each[1]) - west + 0.01) % 360 for each in labels]
    y = [float(each[0]) for each in labels]
    marker = {"symbol": "circle-open", "size": 13, "color": style.WARM, "line": {"width": 2}}
    figure.add_scatter(
        x=x, y=y, hovertext=names, mode="markers", marker=marker, name="The best sites"
    )
    figure.add_annotation(
        x=x[0], y=y[0], text=names[0], bgcolor="white", standoff=7, ax=-40, ay=-30
    )


def _scatter(
    view: View, points: Points, shown: np.ndarray, colours: dict[str, Any], ends: np.ndarray
) -> tuple[Any, str]:
    if {"latitude", "longitude"} <= points.labels.keys() and points.labels[
        "latitude"
    ].dtype.kind == "f":
        figure, x, y = _axes(), points.labels["longitude"], points.labels["latitude"]
        # At equal scales, a narrow page would stretch latitude far beyond the poles.
        figure.update_yaxes(scaleanchor=False)
    else:
        figure = style.new_figure(view.axis(WARM), view.axis(COLD))
        x, y = (view.shown(name, points.values[name]) for name in (WARM, COLD))
    stride = int(np.ceil(len(shown) / _MOST_MARKERS))
    x, y, shown = x[::stride], y[::stride], shown[::stride]
    good, size = np.isfinite(shown), 12 if len(shown) < 300 else 5
    named = [each for each in points.labels.values() if each.dtype.kind in "OU"]
    names = np.array([shorten(each, 30) for each in named[0][::stride]] if named else [""] * len(x))
    labelled = {
        "mode": "markers+text" if len(x) <= _MOST_NAMES else "markers",
        "textposition": "top center",
        "cliponaxis": False,
    }
    marker = {"size": size, "color": shown[good], "cmin": ends[0], "cmax": ends[1]} | colours
    figure.add_scatter(
        x=x[good],
        y=y[good],
        marker=marker,
        text=names[good],
        hovertext=[
            f"{name} {each:.4g}" for name, each in zip(names[good], shown[good], strict=True)
        ],
        name="a plant",
        **labelled,
    )
    figure.add_scatter(
        x=x[~good],
        y=y[~good],
        text=names[~good],
        marker={"size": size, "symbol": "x-thin-open", "color": style.GREY},
        name="infeasible",
        **labelled,
    )
    return figure, f"One site in {stride} is drawn." if stride > 1 else ""
