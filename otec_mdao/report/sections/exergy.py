"""The flow of exergy from the sea to net power."""

from collections.abc import Iterator

import numpy as np

from otec_mdao.report import style
from otec_mdao.report.section import Chart, Item, Medium, section
from otec_mdao.report.view import POWER, View
from otec_mdao.report.words import in_words


@section(130, Medium.PAGE, "exergy")
def figures(view: View) -> Iterator[Item]:
    """A cascade: each loss starts where the one above it ended."""
    net, *losses = view.details["exergy"]
    names = ["exergy.resource", *losses, net]
    values = np.array([view.shown(name) for name in names])
    figure = style.bar_figure(
        [in_words(name, "exergy") for name in names],
        list(values),
        view.axis(POWER, "Exergy flow"),
        [f"{each:.1%}" for each in values / values[0]],
        [style.COLD, *[style.WARM] * len(losses), style.FLUID],
    )
    figure.update_traces(base=[0, *(values[0] - np.cumsum(values[1:-1])), 0])
    figure.update_xaxes(range=[0, 1.2 * values[0]])
    caption = (
        f"The resource, {view.text('exergy.resource')}, is the work that a reversible engine "
        "would get from the two intakes. Red bars are destroyed, or leave with the water."
    )
    yield Chart("Where the exergy goes", figure, caption)
