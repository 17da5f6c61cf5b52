"""The Kalina and Uehara cycles: flow diagram, streams, and temperatures along the exchangers."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from otec_mdao.core.variable import Variable
from otec_mdao.report import style
from otec_mdao.report.content import TEMPERATURE, Chart, Drawing, Item, Record, Table
from otec_mdao.report.flow_diagram import Box, Point, Stream, flow_diagram
from otec_mdao.report.terminal import format_number

_COLUMNS = {
    "flow": Variable("kg/s", "Flow"),
    "temperature": TEMPERATURE,
    "pressure": Variable("Pa", "Pressure"),
    "composition": Variable("unitless", "Ammonia"),
    "vapour_fraction": Variable("unitless", "Vapour"),
    "enthalpy": Variable("J/kg", "Enthalpy"),
    "entropy": Variable("J/(kg*K)", "Entropy"),
}
# Each part's place, and the variables in its box.
_PARTS: dict[str, tuple[Point, tuple[str, ...]]] = {
    "evaporator": ((0, 0), ("heat_rate", "area")),
    "separator": ((1, 0), ()),
    "turbine": ((3, 0), ("power",)),
    "recuperator": ((1, 1), ("heat_rate", "area")),
    "valve": ((2, 1), ()),
    "absorber": ((3, 1), ()),
    "condenser": ((3, 2), ("heat_rate", "area")),
    "feed_pump": ((1, 2), ("power",)),
}
_UEHARA: dict[str, tuple[Point, tuple[str, ...]]] = {
    "condensate_pump": ((3, 3), ("power",)),
    "heater": ((1.9, 3), ()),
}
_FLIPPED = {
    ("condenser", "condensate_pump"),
    ("condensate_pump", "heater"),
    ("turbine", "heater"),
    ("separator", "recuperator"),
    ("valve", "absorber"),
}


def figures(record: Record) -> Iterator[Item]:
    """All three, for a plant on ammonia-water."""
    if data := record.details.get("mixture"):
        yield _diagram(record, data["streams"])
        yield _glides(record, data["glides"])
        header = ["From", "To", *(record.axis(each) for each in _COLUMNS.values())]
        rows = [
            [_words(each["from"]), _words(each["to"]), *(_cell(record, each, n) for n in _COLUMNS)]
            for each in data["streams"]
        ]
        caption = "Ammonia and vapour are shares of the mass."
        yield Table("Streams of ammonia-water", header, rows, caption, wide=True)


def _words(part: str) -> str:
    return part.replace("_", " ").capitalize()


def _cell(record: Record, stream: dict[str, Any], name: str) -> str:
    value = record.shown(_COLUMNS[name], stream[name])
    return f"{abs(value):.4f}" if _COLUMNS[name].units == "unitless" else format_number(value)


def _diagram(record: Record, states: list[dict[str, Any]]) -> Drawing:
    lines, bled = record.lines, record.has("turbine.extraction")
    parts = _PARTS | (_UEHARA if bled else {})
    boxes = {
        name: Box(_words(name), at, lines(*(f"{name}.{each}" for each in shown)))
        for name, (at, shown) in parts.items()
    }
    paths: dict[tuple[str, str], list[str | Point]] = {}
    streams = []
    if bled:
        boxes["turbine"] = Box("Low turbine", (3, 0), lines("turbine.low_pressure_power"))
        boxes["first"] = Box("High turbine", (2, 0), lines("turbine.high_pressure_power"))
        paths["separator", "turbine"] = ["Separator", "High turbine"]
        # The bleed is drawn past the valve, and crosses the lean liquid without meeting it.
        paths["turbine", "heater"] = [
            "High turbine",
            (2, 0.5),
            (2.36, 0.5),
            (2.36, 2.4),
            (1.9, 2.4),
            "Heater",
        ]
        streams.append(
            Stream(["High turbine", "Low turbine"], "fluid", lines("turbine.extraction_pressure"))
        )
    for state in states:
        route = state["from"], state["to"]
        text = [
            record.text(_COLUMNS[name], state[name]) for name in ("temperature", "pressure", "flow")
        ]
        path = paths.get(route) or [boxes[each].name for each in route]
        streams.append(Stream(path, "fluid", text, flip=route in _FLIPPED))
    warm = ["Warm water", *lines("site.warm_temperature", "evaporator.seawater_flow")]
    cold = ["Cold water", *lines("site.cold_temperature", "condenser.seawater_flow")]
    warm_out, cold_out = (
        ["Discharge", *lines(f"{role}.seawater_outlet_temperature")]
        for role in ("evaporator", "condenser")
    )
    others = [
        Box("Generator", (4, 0), [f"{each} gross" for each in lines("plant.gross_power")]),
        Box("Warm pump", (0, -0.8), lines("warm_pump.power")),
        Box("Cold pump", (4, 2), lines("cold_pump.power")),
    ]
    streams += [
        Stream([boxes["turbine"].name, "Generator"], "power"),
        Stream(
            ["Generator", (4, -0.7)], "power", ["Net of pumps", *lines("plant.net_power")], True
        ),
        Stream([(0.9, -0.8), "Warm pump"], "warm", warm),
        Stream(["Warm pump", "Evaporator"], "warm"),
        Stream(["Evaporator", (-0.62, 0)], "warm", warm_out),
        Stream([(4, 1.2), "Cold pump"], "cold", cold, flip=True),
        Stream(["Cold pump", "Condenser"], "cold"),
        Stream([(3.15, 2.2), (3.15, 2.45), (3.8, 2.45)], "cold", cold_out, flip=True),
    ]
    cycle, share = (
        record.result.choices["plant.cycle"].capitalize(),
        record.values["plant.composition"],
    )
    caption = f"{cycle} cycle, fed with {share:.1%} ammonia by mass. Lines that cross do not meet."
    return Drawing("Flow diagram", flow_diagram([*boxes.values(), *others], streams), caption)


def _glides(record: Record, glides: dict[str, dict[str, list[float]]]) -> Chart:
    figure = style.new_figure("Heat from the seawater inlet (%)", record.axis(TEMPERATURE))
    for role, sign, colour, names in (
        ("evaporator", 1, style.WARM, ("Warm water", "Boiling")),
        ("condenser", -1, style.COLD, ("Cold water", "Condensing")),
    ):
        share, mixture, gap = (np.array(glides[role][key]) for key in ("share", "mixture", "gap"))
        for name, curve, dash in zip(
            names, (mixture + sign * gap, mixture), (None, "dot"), strict=True
        ):
            figure.add_scatter(
                x=100 * share,
                y=record.shown(TEMPERATURE, curve),
                name=name,
                mode="lines",
                line={"color": colour, "dash": dash},
            )
    caption = (
        "The mixture flows from right to left, against the seawater. "
        "The pinch is the narrowest gap between a pair of lines."
    )
    return Chart("Temperatures along the exchangers", figure, caption, wide=True)
