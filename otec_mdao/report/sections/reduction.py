"""A direct-contact boiler's measurements against the correlation."""

from collections.abc import Iterator

import numpy as np
import plotly.graph_objects as go

from otec_mdao.correlations.direct_contact import StantonLaw
from otec_mdao.report import style
from otec_mdao.report.reduction_tables import LAW, fit_table, run_table
from otec_mdao.report.section import Chart, Item, Medium, Table, section
from otec_mdao.report.view import View
from otec_mdao.studies.calibration.measurements import FITS, fitted_rows
from otec_mdao.studies.calibration.reduction import BUILD_UP

_MOST_MARKERS = 5000


@section(190, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """The correlation, the best refit, the heat balance and the runs."""
    if view.result.command != "reduce":
        return
    fitted = [name for name in FITS if view.has(f"{name}.scatter")]
    yield _correlation(view)
    if len(fitted) > 1:
        yield _parity(view, fitted[-1])
    yield _heat_balance(view)
    if fitted:
        caption = f"{LAW}. Errors are the law's over the measured, in runs with no build-up."
        yield Table("The correlation and its refits", *fit_table(view.result), caption)
    yield Table(*run_table(view.points, view.system), "results.csv has every figure.", wide=True)


def _add_runs(figure: go.Figure, view: View, x: np.ndarray, y: np.ndarray) -> None:
    boiled = fitted_rows(view.points)
    for name, chosen, marker in (
        ("All boiled", boiled, {"color": style.COLD}),
        ("Liquid builds up", view.points.good & ~boiled, {"color": style.WARM, "symbol": "x"}),
    ):
        if (rows := np.flatnonzero(chosen)).size:
            stride = -(-rows.size // _MOST_MARKERS)
            name += f" (one in {stride} drawn)" * (stride > 1)
            rows = rows[::stride]
            text = [f"row {row + 1}" for row in rows]
            figure.add_scatter(
                x=x[rows], y=y[rows], text=text, name=name, mode="markers", marker=marker
            )


def _add_line(
    figure: go.Figure, x: np.ndarray, slope: float, name: str, dash: str = "solid"
) -> None:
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
