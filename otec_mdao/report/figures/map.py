"""A map's figures, on plain longitude and latitude axes, since geographic ones need the network."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from otec_mdao.core.errors import shorten
from otec_mdao.plants.names import COLD, WARM
from otec_mdao.report import style
from otec_mdao.report.content import Chart, Item, Record, Table, in_words
from otec_mdao.report.map_tables import ranked_table, status_table
from otec_mdao.studies.storage.points import Points

_MOST_CELLS = 150_000
_MOST_MARKERS, _MOST_NAMES = 5000, 12
_NO_PLANT = {"land": "#d9d4c7", "too shallow": "#c9dbe6", "no plant": "#f1f3f5"}


def figures(record: Record) -> Iterator[Item]:
    if not (summary := record.details.get("map")):
        return
    names = [
        summary["objective"],
        "site.cold_depth",
        "operation.annual_energy",
        "site.temperature_difference",
    ]
    points = record.stored.points([*names, WARM, COLD])
    good = points.good
    for name in names if good.any() else ():
        if name in points.values and (name == names[0] or np.ptp(points.values[name][good]) > 0):
            shown = np.where(good, record.shown(name, points.values[name]), np.nan)
            # A few nearly worthless sites would take up the whole scale.
            low, high = np.nanpercentile(shown, [0, 80 if "lcoe" in name else 100])
            colours = {
                "colorscale": "Viridis",
                "reversescale": "lcoe" in name or "depth" in name,
                "colorbar": {
                    "title": {"text": record.axis(name), "side": "right"},
                    "thickness": 14,
                },
            }
            draw = _grid if summary["is_grid"] else _scatter
            figure, caption = draw(record, points, shown, colours, low, high)
            if high < np.nanmax(shown):
                caption += f" A fifth of the plants are above the scale's end, {high:.3g}."
            yield Chart(
                f"{in_words(name)} of the best plant at each site",
                figure,
                caption.strip(),
                wide=True,
            )
    if summary["ranked"]:
        yield Table("The best sites", *ranked_table(record.result, record.system), wide=True)
    yield Table("Every site's status", *status_table(record.result), wide=True)


def _axes() -> Any:
    figure = style.new_figure("Longitude (° east)", "Latitude (° north)", height=480)
    return figure.update_yaxes(scaleanchor="x", constrain="domain").update_xaxes(constrain="domain")


def _grid(
    record: Record,
    points: Points,
    shown: np.ndarray,
    colours: dict[str, Any],
    low: float,
    high: float,
) -> tuple[Any, str]:
    latitude, longitude = points.labels["latitude"], points.labels["longitude"]
    shape = (-1, int(np.count_nonzero(latitude == latitude[0])))
    stride = int(np.ceil(np.sqrt(len(shown) / _MOST_CELLS)))

    def thinned(values: Any) -> np.ndarray:
        return np.reshape(values, shape)[::stride, ::stride].astype(np.float32)

    place = {"x": thinned(longitude)[0], "y": thinned(latitude)[:, 0]}
    kinds = {kind: index for index, kind in enumerate(_NO_PLANT)}
    ground = thinned([kinds.get(reason, 2) for reason in points.status]).astype(np.int8)
    figure = _axes()
    scale = [[index / 2, colour] for index, colour in enumerate(_NO_PLANT.values())]
    figure.add_heatmap(
        z=ground, zmin=0, zmax=2, colorscale=scale, showscale=False, hoverinfo="skip", **place
    )
    figure.add_heatmap(
        z=thinned(shown),
        zmin=low,
        zmax=high,
        hoverongaps=False,
        hoverinfo="x+y+z",
        **place,
        **colours,
    )
    caption = "Beige is land, pale blue is too shallow, and pale grey has no plant."
    return figure, caption + f" One cell in {stride} each way is drawn." * (stride > 1)


def _scatter(
    record: Record,
    points: Points,
    shown: np.ndarray,
    colours: dict[str, Any],
    low: float,
    high: float,
) -> tuple[Any, str]:
    if {"latitude", "longitude"} <= points.labels.keys() and points.labels[
        "latitude"
    ].dtype.kind == "f":
        figure, x, y = _axes(), points.labels["longitude"], points.labels["latitude"]
        # At equal scales, a narrow page would stretch latitude far beyond the poles.
        figure.update_yaxes(scaleanchor=False)
    else:
        figure = style.new_figure(record.axis(WARM), record.axis(COLD))
        x, y = (record.shown(name, points.values[name]) for name in (WARM, COLD))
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
    marker = {"size": size, "color": shown[good], "cmin": low, "cmax": high} | colours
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
        name="no plant",
        **labelled,
    )
    return figure, f"One site in {stride} is drawn." * (stride > 1)
