"""An appraisal's site and plant, for a reader who is not an engineer."""

import math
from collections.abc import Iterator

from otec_mdao.plants.names import COLD, COLD_DEPTH, WARM, WARM_DEPTH
from otec_mdao.report.section import Chart, Heading, Item, Medium, Table, Text, section
from otec_mdao.report.sections import water_column
from otec_mdao.report.view import TEMPERATURE, View

_PLANT = {
    "plant.gross_power": "Power of the generator",
    "plant.parasitic_power": "Power that the plant uses itself",
    "plant.net_power": "Net power",
    "evaporator.seawater_flow": "Warm seawater drawn",
    "condenser.seawater_flow": "Cold seawater for the power plant",
    "cooling.seawater_flow": "Cold seawater for cooling",
    "cooling.load": "Cooling load",
    "cooling.supply_temperature": "Chilled water sent to the buildings",
    "plant.water_production": "Fresh water made",
    "cold_pipe.length": "Length of the cold pipe",
    "cold_pipe.diameter": "Bore of the cold pipe",
    "evaporator.area": "Area of the evaporator",
    "condenser.area": "Area of the condenser",
}


@section(310, Medium.PAGE, "assessment", alone=True)
def site(view: View) -> Iterator[Item]:
    """The intakes, and the water column."""
    yield Heading("The site", chapter=True)
    warm, shallow, cold, deep = map(view.rounded, (WARM, WARM_DEPTH, COLD, COLD_DEPTH))
    text = (
        "The plant runs on the difference in temperature between the sea's surface and its depths. "
        f"It draws warm water of {warm} from {shallow}, and cold water of {cold} from {deep}."
    )
    if trends := view.details["finance"]["trends"]:
        last = trends["energy"][math.ceil(view.values["cost.lifetime"]) - 1]
        text += (
            " The sea is taken to change over the plant's life, which brings the last year's "
            f"electricity to {last:.1%} of the first's. The cash flow counts that."
        )
    yield Text([text])
    for chart in list(water_column.figures(view))[:1]:
        assert isinstance(chart, Chart)
        chart.figure.update_layout(height=320, xaxis_title=view.axis(TEMPERATURE))
        yield chart


@section(320, Medium.PAGE, "assessment", alone=True)
def plant(view: View) -> Iterator[Item]:
    """How it works, and its main sizes."""
    yield Heading("The plant", chapter=True)
    objective = view.details["assessment"]["objective"]
    text = (
        f"In this {view.result.choices['plant.cycle']} cycle, warm seawater turns "
        f"{view.result.choices['plant.fluid']} to vapour, the vapour drives a turbine, and cold seawater "
        "condenses it."
    )
    if view.has("cooling.load"):
        text += " Some of the cold water chills fresh water for air conditioning instead."
    if objective:
        text += f" The design was chosen for this figure: {view.description(objective)}."
    yield Text([text])
    rows = [[words, view.rounded(x)] for x, words in _PLANT.items() if view.has(x)]
    yield Table("At the mean sea temperatures", [], rows)
