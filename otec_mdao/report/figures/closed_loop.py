"""The flow diagram of a closed cycle."""

from collections.abc import Iterator

from otec_mdao.report.content import Drawing, Item, Record
from otec_mdao.report.flow_diagram import Box, Stream, flow_diagram


def figures(record: Record) -> Iterator[Item]:
    """The loop and both seawater circuits, with each stream's state."""
    choices, lines = record.result.choices, record.lines
    single = choices.get("plant.cycle") == "closed" and choices.get("plant.stages", "1") == "1"
    if not single or not record.has("turbine.inlet_enthalpy"):
        return
    boiling = lines("evaporator.saturation_temperature", "evaporator.saturation_pressure")
    condensing = lines("condenser.saturation_temperature", "condenser.saturation_pressure")
    quality = [f"quality {each}" for each in lines("turbine.exit_quality")]
    boxes = [
        Box("Evaporator", (1, 0), lines("evaporator.heat_rate", "evaporator.area")),
        Box("Turbine", (2, 0), lines("turbine.power", "turbine.flow")),
        Box("Generator", (3, 0), [f"{each} gross" for each in lines("plant.gross_power")]),
        Box("Condenser", (2, 1), lines("condenser.heat_rate", "condenser.area")),
        Box("Feed pump", (1, 1), lines("feed_pump.power")),
        Box("Warm pump", (0, 0), lines("warm_pump.power")),
        Box("Cold pump", (3, 1), lines("cold_pump.power")),
    ]
    vapour = ["1 vapour", *boiling, *lines("turbine.inlet_enthalpy")]
    exhaust = ["2 exhaust", *condensing, *lines("turbine.outlet_enthalpy"), *quality]
    liquid = ["3 liquid", *condensing, *lines("feed_pump.inlet_enthalpy")]
    feed = ["4 feed", *lines("evaporator.saturation_pressure", "feed_pump.outlet_enthalpy")]
    warm = ["Warm water", *lines("site.warm_temperature", "site.warm_depth")]
    cold = ["Cold water", *lines("site.cold_temperature", "site.cold_depth")]
    warm_out = ["Discharge", *lines("evaporator.seawater_outlet_temperature")]
    cold_out = ["Discharge", *lines("condenser.seawater_outlet_temperature")]
    streams = [
        Stream(["Evaporator", "Turbine"], "fluid", vapour),
        Stream(["Turbine", "Condenser"], "fluid", exhaust),
        Stream(["Condenser", "Feed pump"], "fluid", liquid, flip=True),
        Stream(["Feed pump", "Evaporator"], "fluid", feed, flip=True),
        Stream(["Turbine", "Generator"], "power"),
        Stream(["Generator", (3, -0.65)], "power", ["Net of pumps", *lines("plant.net_power")]),
        Stream([(0, -0.65), "Warm pump"], "warm", warm),
        Stream(["Warm pump", "Evaporator"], "warm", lines("evaporator.seawater_flow")),
        Stream(["Evaporator", (1, -0.65)], "warm", warm_out, flip=True),
        Stream([(3, 1.65), "Cold pump"], "cold", cold),
        Stream(["Cold pump", "Condenser"], "cold", lines("condenser.seawater_flow")),
        Stream(["Condenser", (2, 1.65)], "cold", cold_out),
    ]
    caption = f"Closed cycle with {choices['plant.fluid']}. Each intake is given with its depth."
    yield Drawing("Flow diagram", flow_diagram(boxes, streams), caption)
