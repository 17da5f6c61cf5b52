"""The flow diagrams of the open and hybrid cycles."""

from collections.abc import Iterator

from otec_mdao.report.content import Drawing, Item, Record
from otec_mdao.report.flow_diagram import Box, Stream, flow_diagram

_Diagram = tuple[list[Box], list[Stream], str]


def figures(record: Record) -> Iterator[Item]:
    """The steam's path, the air's and both seawater circuits, with each stream's state."""
    draw = {"open": _open, "hybrid": _hybrid}.get(record.result.choices.get("plant.cycle", ""))
    if draw and record.has("vent_compressor.power"):
        boxes, streams, caption = draw(record)
        yield Drawing("Flow diagram", flow_diagram(boxes, streams), caption)


def _passages(record: Record, column: int, row: int) -> list[Box]:
    def loss(part: str) -> list[str]:
        return [f"{each} lost" for each in record.lines(f"{part}.pressure_drop")]

    return [
        Box("Demister", (column, row), [*record.lines("demister.area"), *loss("demister")]),
        Box("Duct", (column + 1, row), [*record.lines("duct.diameter"), *loss("duct")]),
    ]


def _steam(record: Record, flash: str) -> list[str]:
    return ["Steam", *record.lines(f"{flash}.steam_flow", f"{flash}.saturation_pressure")]


def _intake(record: Record, side: str) -> list[str]:
    state = record.lines(f"site.{side}_temperature", f"site.{side}_depth")
    return [f"{side.capitalize()} water", *state]


def _discharge(record: Record, part: str, name: str = "Discharge") -> list[str]:
    return [name, *record.lines(f"{part}.seawater_outlet_temperature")]


def _vent(record: Record, condenser: str) -> list[str]:
    air, steam = record.lines(f"{condenser}.vent_gas_flow", f"{condenser}.vent_steam_flow")
    return [f"{air} air", f"{steam} steam"]


def _product(record: Record) -> list[str]:
    return ["Fresh water", *record.lines("plant.water_production", "plant.water_volume")]


def _exchanger(record: Record, name: str, part: str, at: tuple[float, float]) -> Box:
    shown = (f"{part}.{each}" for each in ("heat_rate", "area", "saturation_temperature"))
    return Box(name, at, record.lines(*shown))


def _generator(record: Record, at: tuple[float, float]) -> Box:
    return Box("Generator", at, [f"{each} gross" for each in record.lines("plant.gross_power")])


def _open(record: Record) -> _Diagram:
    lines = record.lines
    boxes = [
        Box("Warm pump", (0, 1), lines("warm_pump.power")),
        _exchanger(record, "Flash evaporator", "evaporator", (0, 0)),
        *_passages(record, 1, 0),
        Box("Turbine", (3, 0), lines("turbine.power")),
        _generator(record, (4, 0)),
        _exchanger(record, "Condenser", "condenser", (3, 1)),
        Box("Cold pump", (4, 1), lines("cold_pump.power")),
        Box("Vent compressor", (1.85, 1), lines("vent_compressor.power")),
    ]
    quality = [f"quality {each}" for each in lines("turbine.exit_quality")]
    exhaust = ["Exhaust", *lines("turbine.outlet_pressure"), *quality]
    streams = [
        Stream([(0, 1.65), "Warm pump"], "warm", _intake(record, "warm")),
        Stream(["Warm pump", "Flash evaporator"], "warm", lines("evaporator.seawater_flow")),
        Stream(["Flash evaporator", (0, -0.65)], "warm", _discharge(record, "evaporator", "Brine")),
        Stream(["Flash evaporator", "Demister"], "fluid", _steam(record, "evaporator")),
        Stream(["Demister", "Duct"], "fluid", lines("demister.outlet_pressure")),
        Stream(["Duct", "Turbine"], "fluid", lines("duct.outlet_pressure")),
        Stream(["Turbine", "Condenser"], "fluid", exhaust),
        Stream(["Turbine", "Generator"], "power"),
        Stream(
            ["Generator", (4, -0.65)],
            "power",
            ["Net of all loads", *lines("plant.net_power")],
            True,
        ),
        Stream([(4, 0.4), "Cold pump"], "cold", _intake(record, "cold"), flip=True),
        Stream(["Cold pump", "Condenser"], "cold", lines("condenser.seawater_flow")),
        Stream([(3.15, 1.24), (3.15, 1.75)], "cold", _discharge(record, "condenser")),
        Stream(["Condenser", "Vent compressor"], "other", _vent(record, "condenser")),
        Stream(["Vent compressor", (1.15, 1)], "other", ["Air out"]),
    ]
    if not record.has("condensate_pump.power"):
        return boxes, streams, "Open cycle. The steam condenses into the cold discharge."
    boxes.append(Box("Condensate pump", (1.85, 1.75), lines("condensate_pump.power")))
    streams += [
        Stream([(2.85, 1.24), (2.85, 1.75), "Condensate pump"], "fluid"),
        Stream(["Condensate pump", (1.15, 1.75)], "fluid", _product(record)),
    ]
    return boxes, streams, "Open cycle. The steam condenses on tubes, as fresh water."


def _hybrid(record: Record) -> _Diagram:
    lines = record.lines
    boxes = [
        Box("Warm pump", (0, 0), lines("warm_pump.power")),
        Box("Evaporator", (0, 1), lines("evaporator.heat_rate", "evaporator.area")),
        Box("Turbine", (1.5, 0.4), lines("turbine.power", "turbine.flow")),
        _generator(record, (1.5, -0.3)),
        Box("Feed pump", (1.5, 1), lines("feed_pump.power")),
        Box("Cold pump", (3, 0), lines("cold_pump.power")),
        Box("Condenser", (3, 1), lines("condenser.heat_rate", "condenser.area")),
        Box("Flash pump", (0, 2), lines("flash_pump.power")),
        Box("Distiller pump", (3, 2), lines("distiller_pump.power")),
        _exchanger(record, "Flash evaporator", "flash", (0, 3)),
        *_passages(record, 1, 3),
        _exchanger(record, "Distiller", "distiller", (3, 3)),
        Box("Vent compressor", (4.15, 3), lines("vent_compressor.power")),
        Box("Condensate pump", (2, 3.75), lines("condensate_pump.power")),
    ]

    def state(part: str) -> list[str]:
        return lines(f"{part}.saturation_temperature", f"{part}.saturation_pressure")

    def drawn(part: str) -> list[str]:
        share = [f"{each} of it" for each in lines(f"{part}.discharge_share")]
        return [*lines(f"{part}.seawater_flow"), *share]

    streams = [
        Stream([(0, -0.6), "Warm pump"], "warm", _intake(record, "warm")),
        Stream(["Warm pump", "Evaporator"], "warm", lines("evaporator.seawater_flow"), flip=True),
        Stream([(3, -0.6), "Cold pump"], "cold", _intake(record, "cold")),
        Stream(["Cold pump", "Condenser"], "cold", lines("condenser.seawater_flow")),
        Stream([(0.18, 0.81), (0.18, 0.4), "Turbine"], "fluid", state("evaporator")),
        Stream(["Turbine", (2.82, 0.4), (2.82, 0.81)], "fluid", state("condenser")),
        Stream(["Condenser", "Feed pump"], "fluid"),
        Stream(["Feed pump", "Evaporator"], "fluid"),
        Stream(["Turbine", "Generator"], "power"),
        Stream(
            ["Generator", (2.3, -0.3)], "power", ["Net of all loads", *lines("plant.net_power")]
        ),
        Stream(["Evaporator", "Flash pump"], "warm", _discharge(record, "evaporator"), flip=True),
        Stream([(0, 1.6), (0.6, 1.6)], "warm", ["The rest"]),
        Stream(["Condenser", "Distiller pump"], "cold", _discharge(record, "condenser")),
        Stream([(3, 1.6), (2.4, 1.6)], "cold", ["The rest"]),
        Stream(["Flash pump", "Flash evaporator"], "warm", drawn("flash"), flip=True),
        Stream(["Distiller pump", "Distiller"], "cold", drawn("distiller")),
        Stream(["Flash evaporator", (0, 3.75)], "warm", _discharge(record, "flash", "Brine")),
        Stream(["Flash evaporator", "Demister"], "fluid", _steam(record, "flash")),
        Stream(["Demister", "Duct"], "fluid", lines("demister.outlet_pressure")),
        Stream(["Duct", "Distiller"], "fluid", lines("duct.outlet_pressure")),
        Stream(["Distiller", "Vent compressor"], "other", _vent(record, "distiller")),
        Stream(["Vent compressor", (4.15, 2.4)], "other", ["Air out"], flip=True),
        Stream([(3.15, 3.24), (3.15, 3.75)], "cold", _discharge(record, "distiller")),
        Stream([(2.85, 3.24), (2.85, 3.75), "Condensate pump"], "fluid"),
        Stream(["Condensate pump", (1.3, 3.75)], "fluid", _product(record)),
    ]
    choices = record.result.choices
    stages = choices.get("plant.stages", "1")
    summed = "" if stages == "1" else f", its {stages} stages drawn as one"
    caption = (
        f"A closed loop of {choices['plant.fluid']}{summed}, and a flash stage on its discharges."
    )
    return boxes, streams, caption
