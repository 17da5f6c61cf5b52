"""A direct-contact boiler's measurements against the correlation."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from otec_mdao.correlations.direct_contact import BUILD_UP, StantonLaw
from otec_mdao.report import style
from otec_mdao.report.section import Chart, Heading, Item, Medium, Table, section
from otec_mdao.report.sections.summary import notes
from otec_mdao.report.view import View
from otec_mdao.results.columns import FITS

_MOST_MARKERS, _MOST_ROWS = 5000, 100
_LAW = "St = constant × H^power × (water flow / fluid flow)^power"
_SHOWN = ("saturation_temperature", "heat_balance", "conductance", "pinch", "superheat", "stanton")
_FIT_COLUMNS = {
    "stanton_constant": ("constant", ".3f"),
    "evaporation_exponent": ("power of H", ".3f"),
    "flow_ratio_exponent": ("power of flow ratio", ".3f"),
    "bias": ("bias", "+.1%"),
    "scatter": ("rms", ".1%"),
    "worst": ("worst", "+.1%"),
}


@section(190, Medium.PAGE, "reduce")
def figures(view: View) -> Iterator[Item]:
    """The correlation, the best refit, the heat balance and the runs."""
    fitted = [name for name in FITS if view.has(f"{name}.scatter")]
    yield _correlation(view)
    if len(fitted) > 1:
        yield _parity(view, fitted[-1])
    yield _heat_balance(view)
    yield from (*_fits(view), _runs(view))


@section(190, Medium.BRIEF, "reduce", alone=True)
def brief(view: View) -> Iterator[Item]:
    """The runs and the fits."""
    result = view.result
    rows, reduced, build_up = (view.number(f"runs.{x}") for x in ("rows", "reduced", "build_up"))
    yield Heading(
        f"{result.case_name}: {result.choices['fluid']} on water; {reduced} of {rows} rows reduced, "
        f"{build_up} with liquid building up"
    )
    yield from (_runs(view), *_fits(view), *notes(view))


def _runs(view: View) -> Table:
    points = view.points
    rows = range(min(len(points.status), _MOST_ROWS))
    columns: dict[str, Sequence[str]] = {"row": [str(row + 1) for row in rows]}
    for name in _SHOWN:
        columns[view.heading(name)] = [view.number(name, points.values[name][row]) for row in rows]
    flags = points.labels["liquid_build_up"]
    columns["status"] = [
        "liquid builds up" if flags[x] == "yes" else view.plainly(points.status[x]) for x in rows
    ]
    title = "Runs" if len(rows) == len(points.status) else f"The first {len(rows)} runs"
    return Table.of_columns(title, columns, "results.csv has every figure.")


def _fits(view: View) -> Iterator[Item]:
    rows = [
        [words, *(format(view.values[f"{fit}.{x}"], form) for x, (_, form) in _FIT_COLUMNS.items())]
        for fit, words in FITS.items()
        if view.has(f"{fit}.scatter")
    ]
    if rows:
        title = f"{_LAW}, on {view.number('runs.fitted')} of the rows"
        caption = "Errors are the law's over the measured, in runs with no build-up."
        yield Table(title, ["", *(each for each, _ in _FIT_COLUMNS.values())], rows, caption)


def _add_runs(figure: Any, view: View, x: np.ndarray, y: np.ndarray) -> None:
    boiled = view.points.good & (np.asarray(view.points.labels["liquid_build_up"]) == "no")
    for name, chosen, marker in (
        ("All boiled", boiled, {"color": style.COLD}),
        ("Liquid builds up", view.points.good & ~boiled, {"color": style.WARM, "symbol": "x"}),
    ):
        if (rows := np.flatnonzero(chosen)).size:
            stride = -(-rows.size // _MOST_MARKERS)
            name += f" (one in {stride} drawn)" if stride > 1 else ""
            rows = rows[::stride]
            text = [f"row {row + 1}" for row in rows]
            figure.add_scatter(
                x=x[rows], y=y[rows], text=text, name=name, mode="markers", marker=marker
            )


def _add_line(figure: Any, x: np.ndarray, slope: float, name: str, dash: str = "solid") -> None:
    ends = np.array([0.95 * np.nanmin(x), 1.05 * np.nanmax(x)])
    line = {"color": style.GREY, "dash": dash, "width": 1.5}
    figure.add_scatter(x=ends, y=slope * ends, name=name, mode="lines", line=line)


def _correlation(view: View) -> Chart:
    values, law = view.points.values, StantonLaw()
    group = values["correlation_stanton"] / law.constant
    axis = f"H^{law.evaporation_exponent} × (flow ratio)^{law.flow_ratio_exponent} (–)"
    figure = style.new_figure(axis, "Stanton number (–)")
    _add_runs(figure, view, group, values["stanton"])
    _add_line(figure, group, law.constant, f"Published, {law.constant}")
    if (constant := view.values.get("rescaled.stanton_constant")) is not None:
        _add_line(figure, group, constant, f"Refitted, {constant:.3f}", "dash")
    caption = "The runs against the correlation of Deeds, Jacobs and Boehm (1976)."
    return Chart("Stanton number", figure, caption)


def _parity(view: View, fit: str) -> Chart:
    values = view.points.values
    names = ("stanton_constant", "evaporation_exponent", "flow_ratio_exponent")
    law = StantonLaw(*(view.values[f"{fit}.{name}"] for name in names))
    predicted = law(values["evaporation_number"], values["flow_ratio"])
    figure = style.new_figure("Stanton number by the refit (–)", "Measured Stanton number (–)")
    _add_runs(figure, view, predicted, values["stanton"])
    _add_line(figure, predicted, 1.0, "Equal")
    caption = (
        "St = {:.3f} × H^{:.3f} × (flow ratio)^{:.3f}".format(*law)
        + f", with a scatter of {view.values[f'{fit}.scatter']:.1%} rms."
    )
    return Chart("The refit", figure, caption)


def _heat_balance(view: View) -> Chart:
    values = view.points.values
    figure = style.new_figure("Water flow over fluid flow (–)", "Water's heat over fluid's (–)")
    _add_runs(figure, view, values["flow_ratio"], values["heat_balance"])
    figure.add_hline(BUILD_UP, line={"color": style.GREY, "dash": "dot", "width": 1})
    caption = (
        "Below the dotted line the water gives up too little heat to have boiled all the fluid. "
        "Between it and 1, a small superheat decides."
    )
    return Chart("Heat balance", figure, caption)
