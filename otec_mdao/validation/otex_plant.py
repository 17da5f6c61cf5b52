"""Our closed cycle, set up with the assumptions of another program and sized as it sizes."""

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

import numpy as np

from otec_mdao.components.exchangers.fixed_exchanger import FixedCondenser, FixedEvaporator
from otec_mdao.components.seawater.pipe import Pipe
from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.dual import Array
from otec_mdao.plants.cycles.closed_cycle import ClosedCycle
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.model import PlantModel
from otec_mdao.plants.names import (
    EXCHANGERS,
)
from otec_mdao.properties.seawater import Seawater

_GIVEN = [f"{side}_pipe.{name}" for side in EXCHANGERS for name in ("length", "count")]
_OTEX_DENSITY = {"warm": 1024.0, "cold": 1027.0}
_OTEX_SPECIFIC_HEAT = 4000.0
_OTEX = {
    "evaporator.overall_coefficient": 4500,
    "condenser.overall_coefficient": 3500,
    # A hundred velocity heads at half the pipe's velocity.
    "evaporator.pressure_drop": 50 * _OTEX_DENSITY["warm"],
    "condenser.pressure_drop": 50 * _OTEX_DENSITY["cold"],
    "turbine.efficiency": 0.82,
    "generator.efficiency": 0.95 * 0.95,
    "feed_pump.efficiency": 0.8,
    "feed_pump.drive_efficiency": 0.95,
    "warm_pipe.length": 81.6,
    "cold_pipe.length": 1122.4,
    **{f"{side}_pipe.roughness": 0.03 for side in EXCHANGERS},
    **{f"{side}_pipe.minor_loss": 0 for side in EXCHANGERS},
}
_OTHER_PROGRAM = {
    **{f"{role}.overall_coefficient": 3000 for role in EXCHANGERS.values()},
    **{f"{role}.fouling_resistance": 3e-5 for role in EXCHANGERS.values()},
    **{f"{role}.pressure_drop": 20e3 for role in EXCHANGERS.values()},
    "generator.efficiency": 0.96,
    "feed_pump.efficiency": 0.75,
    "feed_pump.drive_efficiency": 0.95,
    "warm_pipe.length": 200,
    "cold_pipe.length": 1200,
    **{f"{side}_pipe.count": 2 for side in EXCHANGERS},
    **{f"{side}_pipe.minor_loss": 3 for side in EXCHANGERS},
    **{f"{side}_pipe.diameter": 5.367 for side in EXCHANGERS},
}


def _with_otex_seawater(part: Any, side: str) -> Any:
    def seawater(temperature: Array, salinity: Array) -> Any:
        return SimpleNamespace(
            density=_OTEX_DENSITY[side],
            specific_heat=_OTEX_SPECIFIC_HEAT,
            viscosity=Seawater(temperature, salinity).viscosity,
        )

    part.seawater = seawater
    return part


def _plan(prices: str, given: list[str], parts: dict[str, Any]) -> Flowsheet:
    choices = {"evaporator.type": "fixed", "condenser.type": "fixed", "cost.model": "plant"}
    given = [*given, "cold_pipe.density_head"]
    choices["plant.basis"] = "ideal"
    return ClosedCycle(choices=choices | {"cost.prices": prices}, given=given, parts=parts).plan()


def _inputs(
    layout: Flowsheet, assumed: Mapping[str, float], celsius: tuple[float, ...], heat: float | None
) -> dict[str, Any]:
    """From the warm, boiling, condensing and cold temperatures; each stream changes by 3 K."""
    values = {name: each.default for name, each in layout.inputs.items()} | dict(assumed)
    warm, boiling, condensing, cold = (each + ZERO_CELSIUS for each in celsius)
    for side, sea, fluid in (("warm", warm, boiling), ("cold", cold, condensing)):
        role = EXCHANGERS[side]
        resistance = 1 / values[f"{role}.overall_coefficient"]
        resistance += values[f"{role}.fouling_resistance"]
        units = -np.log1p(-3 / abs(sea - fluid))
        values[f"{role}.area_per_flow"] = units * resistance * (heat or Seawater(sea).specific_heat)
        values |= {f"site.{side}_temperature": sea, f"{role}.saturation_temperature": fluid}
    return {name: np.float64(value) for name, value in values.items()}


def _size(layout: Flowsheet, inputs: dict[str, Any], name: str, power: float) -> dict[str, Any]:
    """Change the net rating until `name` is `power`, so that net power is a result."""
    model = PlantModel(ClosedCycle(), layout)
    inputs["plant.rated_power"] = np.float64(0.6 * power)
    for _ in range(30):
        values = model.solve(inputs).values
        if abs(power / values[name] - 1) < 1e-8:
            break
        inputs["plant.rated_power"] *= power / values[name]
    return values


def size_as_otex(
    prices: str, warm: float, cold: float, shaft_power: float, own_seawater: bool = False
) -> dict[str, Any]:
    """Every variable of otex's plant, for temperatures in degC and a shaft power in W."""
    parts: dict[str, Any] = {}
    if not own_seawater:
        parts["evaporator"] = _with_otex_seawater(FixedEvaporator(), "warm")
        parts["condenser"] = _with_otex_seawater(FixedCondenser(), "cold")
        parts |= {f"{side}_pipe": _with_otex_seawater(Pipe(), side) for side in EXCHANGERS}
    layout = _plan(prices, _GIVEN, parts)
    heat = None if own_seawater else _OTEX_SPECIFIC_HEAT
    inputs = _inputs(layout, _OTEX, (warm, warm - 4, cold + 4, cold), heat)
    values = _size(layout, inputs, "turbine.power", shaft_power)
    for pipe in ("warm_pipe", "cold_pipe"):
        # As few pipes as keep the bore within the largest.
        excess = values[f"{pipe}.diameter"] / values[f"{pipe}.maximum_diameter"]
        inputs[f"{pipe}.count"] = np.ceil(excess**2)
    return _size(layout, inputs, "turbine.power", shaft_power)


def size_as_other_program(gross_power: float) -> dict[str, Any]:
    """Every variable of the 10 MW design of OTEC_Computer_Model, for its electric gross power."""
    layout = _plan("low", [*_GIVEN, "warm_pipe.diameter", "cold_pipe.diameter"], {})
    inputs = _inputs(layout, _OTHER_PROGRAM, (28, 22, 10, 5), None)
    return _size(layout, inputs, "plant.gross_power", gross_power)
