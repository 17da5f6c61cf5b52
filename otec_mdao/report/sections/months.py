"""An appraisal's power and sales, month by month."""

import calendar
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from otec_mdao.plants.names import COLD, NET, WARM
from otec_mdao.report import style
from otec_mdao.report.section import Chart, Heading, Item, Medium, Table, Text, section
from otec_mdao.report.view import POWER, TEMPERATURE, View


@dataclass(frozen=True)
class Month:
    """One calendar month's means, in SI, and the electricity that it sells, in kWh."""

    name: str
    warm: float
    cold: float
    power: float
    energy: float


def _months(view: View) -> list[Month]:
    """The months that the series covers; for a steady sea, twelve that differ only in length."""
    values, found = view.values, []
    sold = values["cost.availability"] * values.get("cost.transmission_efficiency", 1.0) / 1e3
    for number in range(1, 13):
        means = [values[name] for name in (WARM, COLD, NET)]
        if "operation" in view.details:
            points = view.points
            month = np.asarray(points.labels["time"], "datetime64[M]").astype(int) % 12 + 1
            weights = points.values["operation.duration"]
            kept = points.good & (month == number) & (weights > 0)
            if not kept.any():
                continue
            columns = (points.values[name][kept] for name in (WARM, COLD, NET))
            means = [float(np.average(each, weights=weights[kept])) for each in columns]
        hours = 24 * calendar.monthrange(2001, number)[1]
        warm, cold, power = means
        found.append(Month(calendar.month_name[number], warm, cold, power, power * hours * sold))
    return found


@section(330, Medium.PAGE, "assessment", alone=True)
def chapter(view: View) -> Iterator[Item]:
    """A chart and a table, unless the sea is steady."""
    yield Heading("Power by month", chapter=True)
    months = _months(view)
    text = (
        f"The plant is taken to run for {view.rounded('cost.availability')} of the year. Electricity sold is "
        "what reaches the grid in that time."
    )
    if "operation" not in view.details:
        yield Text(
            [f"The case gives one steady sea, so the power is the same in every month. {text}"]
        )
        return
    yield Text([text])
    figure = style.new_figure("", view.axis(POWER, "Net power while running"), height=260)
    powers = [view.shown(POWER, each.power) for each in months]
    figure.add_bar(x=[each.name[:3] for each in months], y=powers, marker_color=style.FLUID)
    yield Chart("Net power", figure)
    header = [view.axis(TEMPERATURE, f"{side} water") for side in ("Warm", "Cold")]
    header += [view.axis(POWER, "Net power"), "Electricity sold (MWh)"]
    rows = [
        [
            each.name,
            *(f"{view.shown(TEMPERATURE, x):.1f}" for x in (each.warm, each.cold)),
            *(f"{x:,.0f}" if x >= 100 else f"{x:.3g}" for x in (power, each.energy / 1e3)),
        ]
        for each, power in zip(months, powers, strict=True)
    ]
    yield Table("Month by month", ["", *header], rows)


@section(30, Medium.WORKBOOK)
def worksheet(view: View) -> Iterator[Item]:
    """Every month's sea, power and sales."""
    header = [view.axis(TEMPERATURE, f"{side} water") for side in ("Warm", "Cold")]
    header += [view.axis(POWER, "Net power while running"), "Electricity sold (kWh)"]
    rows = [
        [
            x.name,
            *view.shown(TEMPERATURE, np.array([x.warm, x.cold])),
            view.shown(POWER, x.power),
            x.energy,
        ]
        for x in _months(view)
    ]
    yield Table("Months", ["Month", *header], rows, formats=["", *["#,##0.00"] * 3, "#,##0"])
