"""What flows between the parts of a plant, and the entropy that it carries."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

from otec_mdao.core.dual import Array
from otec_mdao.properties.fluid import Fluid
from otec_mdao.properties.mixture_state import State, state_of
from otec_mdao.properties.steam import saturated_at, water

QUANTITIES = (
    "flow",
    "gas_flow",
    "composition",
    "temperature",
    "saturation_temperature",
    "liquid_temperature",
    "pressure",
    "back_pressure",
    "enthalpy",
    "quality",
    "power",
    "depth",
)
"""What a port or a stream can name. `liquid_temperature` is that of a liquid before it was pumped."""

StreamState = Mapping[str, Array]


@dataclass(frozen=True)
class Medium:
    """What a stream is made of."""

    name: str
    kind: str = "fluid"
    """`warm`, `cold`, `fluid`, `power` or `other`, by which the flow diagram colours it."""
    entropy: Callable[[StreamState], Array] | None = None
    """Specific entropy; None for a stream that the exergy balance does not follow."""


@dataclass(frozen=True)
class End:
    """A port of a part; or, with no `part`, the world outside, which `port` then describes."""

    part: str | None
    port: str


@dataclass(frozen=True)
class Stream:
    """A flow from one port to another. `named` has dotted names that neither port gives."""

    medium: Medium
    source: End
    sink: End
    named: Mapping[str, str]


def outside(label: str) -> End:
    """Where a stream comes from or goes to, beyond the plant."""
    return End(None, label)


def pure_fluid(fluid: Fluid) -> Medium:
    """A working fluid near its saturation line."""
    return Medium(fluid.name, entropy=partial(_pure_entropy, fluid))


def _pure_entropy(fluid: Fluid, state: StreamState) -> Array:
    if "liquid_temperature" not in state:
        return fluid.at(state["saturation_temperature"]).entropy_at(state["enthalpy"])
    liquid = fluid.at(state["liquid_temperature"])
    rise = state["pressure"] - liquid.pressure
    work = (1 - liquid.liquid_compressibility * rise / 2) / liquid.liquid_density * rise
    heat = state["enthalpy"] - liquid.liquid_enthalpy - work
    return liquid.liquid_entropy + heat / liquid.temperature


def _steam_entropy(state: StreamState) -> Array:
    if "saturation_temperature" in state:
        return water().at(state["saturation_temperature"]).entropy_at(state["enthalpy"])
    return saturated_at(state["pressure"]).entropy_at(state["enthalpy"])


def _condensate_entropy(state: StreamState) -> Array:
    # A direct-contact condenser's condensate is as cold as the seawater that it joins.
    boiling = water().at(state["saturation_temperature"])
    subcooling = (boiling.liquid_enthalpy - state["enthalpy"]) / boiling.liquid_specific_heat
    return water().at(boiling.temperature - subcooling).liquid_entropy


def mixture_state(state: StreamState) -> State:
    """The temperature, entropy and phases of a stream of `AMMONIA_WATER`."""
    return state_of(state["pressure"], 1 - state["composition"], state["enthalpy"])


STEAM = Medium("steam", entropy=_steam_entropy)
VENT = Medium("air and steam", "other", _steam_entropy)
CONDENSATE = Medium("condensate", "fluid", _condensate_entropy)
BRINE = Medium("brine", "warm", lambda state: water().at(state["temperature"]).liquid_entropy)
"""The water that leaves the sea as steam."""
AMMONIA_WATER = Medium("ammonia-water", entropy=lambda state: mixture_state(state).entropy)
SEAWATER = {side: Medium(f"{side} water", side) for side in ("warm", "cold")}
SHAFT = Medium("shaft power", "power")
ELECTRICITY = Medium("electric power", "power")
