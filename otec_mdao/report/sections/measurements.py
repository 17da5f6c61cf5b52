"""Our figures beside measured ones, after a calibration or a run through a series."""

from collections.abc import Iterator

import numpy as np

from otec_mdao.report import style
from otec_mdao.report.section import Chart, Item, Medium, section
from otec_mdao.report.view import View
from otec_mdao.report.words import in_words
from otec_mdao.results.columns import MEASURED, USE

_MOST_MARKERS = 4000
_MOST_RESULTS = 12
Groups = list[tuple[str, np.ndarray, dict[str, object]]]


@section(20, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """For each measurement, a parity plot and the residuals."""
    measured = view.details.get("calibration", {}).get("errors") or view.details.get("measured", ())
    for name in list(measured)[:_MOST_RESULTS]:
        points = view.points
        both = np.isfinite(points.values[name] - points.values[MEASURED + name])
        if not both.any():
            continue
        stride = -(-int(both.sum()) // _MOST_MARKERS)
        both &= np.cumsum(both) % stride == 0
        use = np.asarray(points.labels.get(USE, np.full(len(both), "")))
        size = 6 if both.sum() < 500 else 3.5
        groups: Groups = [
            (
                title,
                both & chosen,
                {"color": colour, "symbol": symbol, "size": size, "opacity": 0.75},
            )
            for title, chosen, colour, symbol in (
                ("Fitted", use != "held out", style.COLD, "circle"),
                ("Kept out of the fit", use == "held out", style.WARM, "diamond"),
            )
            if (both & chosen).any()
        ]
        thinned = f" One row in {stride} is drawn." if stride > 1 else ""
        yield _parity(view, name, groups, thinned)
        yield _residuals(view, name, groups, thinned)


def _parity(view: View, name: str, groups: Groups, thinned: str) -> Chart:
    ours, measured = view.column(name), view.column(MEASURED + name)
    figure = style.new_figure(
        view.axis(name, "Measured"), view.axis(name, "Model"), showlegend=len(groups) > 1
    )
    drawn = np.concatenate([x[rows] for x in (ours, measured) for _, rows, _ in groups])
    ends, line = [drawn.min(), drawn.max()], {"color": style.GREY, "width": 1}
    for title, rows, marker in groups:
        figure.add_scatter(
            x=measured[rows], y=ours[rows], mode="markers", name=title, marker=marker
        )
    figure.add_scatter(x=ends, y=ends, mode="lines", line=line, showlegend=False, hoverinfo="skip")
    return Chart(f"{in_words(name)}: parity", figure, f"On the line, the two agree.{thinned}")


def _residuals(view: View, name: str, groups: Groups, thinned: str) -> Chart:
    points, change = view.points, view.variable(name).change
    errors = view.shown(change, points.values[name] - points.values[MEASURED + name])
    times = np.asarray(points.labels.get("time", ()))
    is_dated = times.dtype.kind == "M"
    along = times if is_dated else np.arange(1, len(errors) + 1)
    figure = style.new_figure(
        "Time (UTC)" if is_dated else "Row (–)",
        view.axis(change, "Model less measured"),
        showlegend=len(groups) > 1,
    )
    for title, rows, marker in groups:
        figure.add_scatter(x=along[rows], y=errors[rows], mode="markers", name=title, marker=marker)
    figure.update_yaxes(zeroline=True, zerolinecolor=style.GREY, rangemode="tozero")
    caption = f"A trend or a cycle here is an effect that the model lacks.{thinned}"
    return Chart(f"{in_words(name)}: residuals", figure, caption)
