"""The spread of each result, and the inputs that cause it."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from otec_mdao.report import style
from otec_mdao.report.section import Chart, Item, Medium, Table, section
from otec_mdao.report.study_tables import ends_in_words, failure_rows, uncertainty_tables
from otec_mdao.report.view import View, in_words

# A capped result has percentiles that coincide, so each label has a side of its own.
_LABELS: dict[str, dict[str, Any]] = {
    "P10": {"xanchor": "right"},
    "P50": {"yshift": 16},
    "P90": {"xanchor": "left"},
}


@section(50, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """The tables, then a histogram and the Sobol indices for each result."""
    if not (study := view.details.get("uncertainty")):
        return
    for table in uncertainty_tables(view.result, view.system):
        yield Table(*table, wide=True)
    for name, summary in study["outputs"].items():
        if np.isfinite(view.points.values[name]).any():
            yield _histogram(view, name, summary)
        if summary["sobol"]:
            yield _indices(name, summary["sobol"])
    if failures := failure_rows(view.points):
        yield Table("Samples that are no plant", ["samples", "for example"], failures, wide=True)


def _histogram(view: View, name: str, summary: dict[str, Any]) -> Chart:
    values = view.column(name)
    known = values[np.isfinite(values)]
    # A long tail would squeeze all else into one bar.
    low, lower, upper, high = np.percentile(known, [0, 10, 90, 100])
    reach = 2 * (upper - lower) or high - low
    ends = max(low, lower - reach), min(high, upper + reach)
    if np.isclose(*ends, rtol=1e-9):
        ends = ends[0] - 0.01 * abs(ends[0]), ends[1] + 0.01 * abs(ends[1])
    counts, edges = np.histogram(known, bins=40, range=ends)
    figure = style.new_figure(
        view.axis(name), "Share of samples (%)", margin_t=40, margin_r=34, bargap=0.05
    )
    middles = (edges[1:] + edges[:-1]) / 2
    figure.add_bar(x=middles, y=100 * counts / values.size, marker_color="#56b4e9")
    for title, each in summary["percentiles"].items():
        if each["value"] is not None:
            figure.add_vline(
                view.shown(name, each["value"]),
                line={"color": style.INK, "dash": "dash", "width": 1.2},
                annotation={"text": title, **_LABELS[title]},
                annotation_position="top",
            )
    caption = "10% of the samples lie below P10, and 90% below P90."
    if words := ends_in_words(summary):
        caption += f" {words}."
    if outside := values.size - counts.sum():
        caption += f" Not drawn: {outside / values.size:.2%}, far out or with no result."
    return Chart(f"{in_words(name)}: spread", figure, caption)


def _indices(name: str, sobol: dict[str, dict[str, float]]) -> Chart:
    inputs = sorted(sobol, key=lambda each: -sobol[each]["total"])
    height = max(130 + 44 * len(inputs), 380)
    figure = style.new_figure("Share of the variance (–)", height=height)
    for order, title, colour in (
        ("first", "First-order", style.COLD),
        ("total", "Total", style.POWER),
    ):
        figure.add_bar(
            y=inputs,
            x=[sobol[each][order] for each in inputs],
            error_x={"array": [sobol[each][f"{order}_error"] for each in inputs], "thickness": 1},
            name=title,
            orientation="h",
            marker_color=colour,
        )
    figure.update_yaxes(autorange="reversed", ticks="", ticklabelstandoff=6)
    caption = (
        "The share that an input causes alone, and with its interactions. "
        "Whiskers are one standard error."
    )
    return Chart(f"{in_words(name)}: Sobol indices", figure, caption)
