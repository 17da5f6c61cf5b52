"""The flow diagram of closed loops in series."""

from collections.abc import Iterator

from otec_mdao.report.content import Drawing, Item, Record
from otec_mdao.report.flow_diagram import Box, Stream, flow_diagram

_WIDTH = 1.2


def figures(record: Record) -> Iterator[Item]:
    """A loop for each stage, with the warm water above and the cold below, in counterflow."""
    if not record.has("stage_2.turbine.power"):
        return
    count, lines = int(record.result.choices["plant.stages"]), record.lines
    end = _WIDTH * (count + 1)
    boxes = [
        Box("Warm pump", (0.2, 0), lines("warm_pump.power")),
        Box("Cold pump", (end - 0.2, 2), lines("cold_pump.power")),
    ]
    warm = ["Warm water", *lines("site.warm_temperature", "evaporator.seawater_flow")]
    cold = ["Cold water", *lines("site.cold_temperature", "condenser.seawater_flow")]
    streams = [
        Stream([(0.2, 0.8), "Warm pump"], "warm", warm, flip=True),
        Stream(["Warm pump", "Evaporator 1"], "warm"),
        Stream([(end - 0.2, 1.2), "Cold pump"], "cold", cold),
        Stream(["Cold pump", f"Condenser {count}"], "cold"),
    ]
    for number in range(1, count + 1):
        x, stage = _WIDTH * number, f"stage_{number}"
        names = {part: f"{part.capitalize()} {number}" for part in ("evaporator", "condenser")}
        turbine, pump = f"Turbine {number}", f"Feed pump {number}"
        for row, role in ((0, "evaporator"), (2, "condenser")):
            shown = ("saturation_temperature", "saturation_pressure", "heat_rate", "area")
            boxes.append(Box(names[role], (x, row), lines(*(f"{stage}.{role}.{n}" for n in shown))))
        boxes += [
            Box(turbine, (x + 0.29, 1), lines(f"{stage}.turbine.power", f"{stage}.turbine.flow")),
            Box(pump, (x - 0.29, 1), lines(f"{stage}.feed_pump.power")),
        ]
        warm_to = f"Evaporator {number + 1}" if number < count else (end - 0.3, 0)
        cold_to = f"Condenser {number - 1}" if number > 1 else (0.3, 2)
        warm, cold = (lines(f"{stage}.{role}.seawater_outlet_temperature") for role in names)
        streams += [
            Stream([(x + 0.15, 0.28), (x + 0.15, 0.55), turbine]),
            Stream([turbine, (x + 0.29, 1.45), (x + 0.15, 1.72)]),
            Stream([(x - 0.15, 1.72), (x - 0.15, 1.45), pump]),
            Stream([pump, (x - 0.29, 0.55), (x - 0.15, 0.28)]),
            Stream([names["evaporator"], warm_to], "warm", warm),
            Stream([names["condenser"], cold_to], "cold", cold, flip=True),
        ]
    gross, net = lines("plant.gross_power", "plant.net_power")
    caption = (
        f"{count} closed loops of {record.result.choices['plant.fluid']}, whose turbines drive one "
        f"generator: {gross} gross and {net} net of pumps."
    )
    title = "Flow diagram" if record.result.choices["plant.cycle"] == "closed" else "The stages"
    yield Drawing(title, flow_diagram(boxes, streams), caption)
