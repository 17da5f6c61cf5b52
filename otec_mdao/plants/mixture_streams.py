"""The streams of a solved ammonia-water cycle, and the entropy that each part generates."""

from collections.abc import Mapping
from dataclasses import dataclass

from otec_mdao.core.dual import Array
from otec_mdao.plants.names import (
    HIGH_PRESSURE,
    LOW_PRESSURE,
)
from otec_mdao.properties.mixture_state import State, state_of

_HIGH, _LOW = HIGH_PRESSURE, LOW_PRESSURE
_MIDDLE = "turbine.extraction_pressure"
_FEED = ("separator.feed_flow", "plant.composition")
_LEAN = ("separator.liquid_flow", "separator.liquid_composition")
_MIXED = ("absorber.flow", "absorber.composition")
_RICH = "separator.vapour_composition"

Route = tuple[str, str]
"""The part that a stream leaves, and the part that it enters."""

# The names of each stream's flow, composition, pressure and enthalpy.
_SHARED: dict[Route, tuple[str, str, str, str]] = {
    ("evaporator", "separator"): (*_FEED, _HIGH, "evaporator.outlet_enthalpy"),
    ("separator", "turbine"): ("turbine.flow", _RICH, _HIGH, "separator.vapour_enthalpy"),
    ("turbine", "absorber"): ("turbine.outlet_flow", _RICH, _LOW, "turbine.outlet_enthalpy"),
    ("separator", "recuperator"): (*_LEAN, _HIGH, "separator.liquid_enthalpy"),
    ("recuperator", "valve"): (*_LEAN, _HIGH, "recuperator.lean_outlet_enthalpy"),
    ("valve", "absorber"): (*_LEAN, _LOW, "recuperator.lean_outlet_enthalpy"),
    ("absorber", "condenser"): (*_MIXED, _LOW, "absorber.outlet_enthalpy"),
}
_DIRECT = {("condenser", "feed_pump"): (*_MIXED, _LOW, "condenser.outlet_enthalpy")}
_HEATED = {
    ("condenser", "condensate_pump"): (*_MIXED, _LOW, "condenser.outlet_enthalpy"),
    ("condensate_pump", "heater"): (*_MIXED, _MIDDLE, "condensate_pump.outlet_enthalpy"),
    ("turbine", "heater"): (
        "turbine.extraction_flow",
        _RICH,
        _MIDDLE,
        "turbine.extraction_enthalpy",
    ),
    ("heater", "feed_pump"): (
        "heater.flow",
        "heater.composition",
        _MIDDLE,
        "heater.outlet_enthalpy",
    ),
}
_RETURN = {
    ("feed_pump", "recuperator"): (*_FEED, _HIGH, "feed_pump.outlet_enthalpy"),
    ("recuperator", "evaporator"): (*_FEED, _HIGH, "recuperator.feed_outlet_enthalpy"),
}


@dataclass(frozen=True)
class Stream:
    """What flows between two parts."""

    flow: Array
    composition: Array
    pressure: Array
    state: State


def streams_of(values: Mapping[str, Array]) -> dict[Route, Stream]:
    """Every stream of a Kalina or an Uehara plant, in order round the cycle."""
    streams = {}
    for route, names in (_SHARED | (_HEATED if _MIDDLE in values else _DIRECT) | _RETURN).items():
        flow, composition, pressure, enthalpy = (values[name] for name in names)
        state = state_of(pressure, 1 - composition, enthalpy)
        streams[route] = Stream(flow, composition, pressure, state)
    return streams


def entropy_gains(streams: Mapping[Route, Stream]) -> dict[str, Array]:
    """For each part, the entropy that the mixture carries out less what it brings in, in W/K."""
    gains: dict[str, Array] = {}
    for (source, sink), stream in streams.items():
        carried = stream.flow * stream.state.entropy
        gains[source] = gains.get(source, 0.0) + carried
        gains[sink] = gains.get(sink, 0.0) - carried
    return gains
