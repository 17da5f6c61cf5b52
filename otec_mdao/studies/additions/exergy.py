"""The work that the two intakes could give, and where it goes.

The dead state is the temperature at which the two flows would end after a reversible engine
(Yasunaga and Ikegami 2020). Each loss is that temperature times the entropy generated, so the terms
add up to the resource only if the plant's energy balance closes.

A plant may have a method `entropy_generation(values)` that gives, in W/K by name, what its working
fluid generates outside the two exchangers. Without one, a cycle unknown here has one term, `cycle`.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.components.feed_pump import FeedPump
from otec_mdao.components.turbine import Turbine
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.layout import Layout
from otec_mdao.plants.names import (
    EXCHANGERS,
)
from otec_mdao.properties.steam import saturated_at, water
from otec_mdao.studies.result import Result

Values = Mapping[str, float]

_CLOSURE = 1e-6
_NEEDED = ("evaporator.heat_rate", "condenser.heat_rate", "turbine.power", "plant.parasitic_power")
_TERMS = {
    "net_power": "Exergy that becomes net power",
    "evaporator": "Exergy destroyed in the evaporator",
    "condenser": "Exergy destroyed in the condenser",
    "exchangers": "Exergy destroyed in the evaporator and the condenser",
    "cycle": "Exergy destroyed in the exchangers and the working fluid's loop",
    "turbine": "Exergy destroyed in the turbine, and in the steam's way to it",
    "generator": "Exergy lost in the generator",
    "pumps": "Exergy spent on moving seawater, and lost in the other pumps and compressors",
    "discharge": "Exergy that leaves with the water",
}


@dataclass
class _Fluid:
    """The entropy, in W/K, that the working fluid gains in each part."""

    evaporator: float = 0.0
    turbine: float = 0.0
    condenser: float = 0.0
    pumps: float = 0.0
    leaving_entropy: float = 0.0
    leaving_energy: float = 0.0
    """In an open cycle, what condensate and vent carry off beyond what they would as brine."""


def extend(case: Case, result: Result) -> None:
    """Add the values `exergy.*`, and their order in `details["exergy"]`."""
    values = result.values
    if not all(name in values for name in _NEEDED):
        return
    warm, cold = (_Seawater.of(values, *each) for each in EXCHANGERS.items())
    total = warm.capacity + cold.capacity
    dead = warm.inlet ** (warm.capacity / total) * cold.inlet ** (cold.capacity / total)
    resource = warm.exergy(warm.inlet, dead) + cold.exergy(cold.inlet, dead)
    terms = _terms(case, values, warm, cold, dead)
    _add(result, "dead_state", dead, Variable("K", "Where a reversible engine leaves both flows"))
    _add(result, "resource", resource, Variable("W", "Work that the two intakes could give"))
    result.headlines.append("exergy.resource")
    if abs(sum(terms.values()) / resource - 1) < _CLOSURE:
        for name, value in terms.items():
            desc = _TERMS.get(name, f"Exergy destroyed in the {name.replace('_', ' ')}")
            _add(result, name, value, Variable("W", desc))
        result.details["exergy"] = [f"exergy.{name}" for name in terms]
        result.headlines += result.details["exergy"][1:]
    else:
        result.warnings.append(
            "The exergy terms of this plant do not add up, so they are left out."
        )
    efficiency = values["plant.net_power"] / resource
    _add(result, "efficiency", efficiency, Variable("unitless", "Net power over the resource"))
    result.headlines.append("exergy.efficiency")


def _add(result: Result, name: str, value: float, variable: Variable) -> None:
    result.values[f"exergy.{name}"], result.variables[f"exergy.{name}"] = float(value), variable


@dataclass(frozen=True)
class _Seawater:
    inlet: float
    outlet: float
    capacity: float

    @classmethod
    def of(cls, values: Values, side: str, exchanger: str) -> "_Seawater":
        inlet = values[f"site.{side}_temperature"]
        outlet = values[f"{exchanger}.seawater_outlet_temperature"]
        return cls(inlet, outlet, values[f"{exchanger}.heat_rate"] / abs(outlet - inlet))

    @property
    def entropy_gain(self) -> float:
        return self.capacity * math.log(self.outlet / self.inlet)

    def exergy(self, temperature: float, dead: float) -> float:
        return self.capacity * (temperature - dead - dead * math.log(temperature / dead))


def _terms(
    case: Case, values: Values, warm: _Seawater, cold: _Seawater, dead: float
) -> dict[str, float]:
    # The work that pumps give to the working fluid stays in the cycle.
    loads = next(link for link in case.layout.links if link.name == "power_balance").inputs.values()
    shafts = [name.replace(".power", ".shaft_power") for name in loads]
    kept = sum(values[name] for name in shafts if name in case.layout.outputs)
    rest = {
        "generator": values["turbine.power"] - values["plant.gross_power"],
        "pumps": values["plant.parasitic_power"] - kept,
        "discharge": warm.exergy(warm.outlet, dead) + cold.exergy(cold.outlet, dead),
    }
    generated = {"cycle": warm.entropy_gain + cold.entropy_gain}
    if own := getattr(case.plant(), "entropy_generation", None):
        inside = dict(own(values))
        generated = {"exchangers": generated["cycle"] - sum(inside.values())} | inside
    elif case.cycle in ("closed", "hybrid", "open"):
        fluid = _steam(values) if case.cycle == "open" else _loops(case.layout, values)
        generated = {
            "evaporator": fluid.evaporator + warm.entropy_gain,
            "condenser": fluid.condenser + cold.entropy_gain,
            "turbine": fluid.turbine,
            "pumps": fluid.pumps,
        }
        rest["discharge"] += fluid.leaving_energy - dead * fluid.leaving_entropy
    terms = {"net_power": values["plant.net_power"]}
    terms |= {name: dead * entropy for name, entropy in generated.items() if name not in rest}
    return terms | {name: lost + dead * generated.get(name, 0.0) for name, lost in rest.items()}


def _loops(layout: Layout, values: Values) -> _Fluid:
    """Closed loops of a pure fluid, each with one turbine and one feed pump."""
    gains = _Fluid()
    fluid = next(link.part.fluid for link in layout.links if isinstance(link.part, Turbine))
    turbines = [link for link in layout.links if isinstance(link.part, Turbine)]
    pumps = [link for link in layout.links if isinstance(link.part, FeedPump)]
    for links in zip(turbines, pumps, strict=True):
        turbine, pump = (
            {local: values[name] for local, name in (link.inputs | link.outputs).items()}
            for link in links
        )
        top, bottom = (
            fluid.at(np.float64(turbine[f"{end}_temperature"])) for end in ("inlet", "outlet")
        )
        flow, exhaust = turbine["flow"], bottom.entropy_at(turbine["outlet_enthalpy"])
        warming = (1 - pump["efficiency"]) * pump["shaft_power"] / bottom.temperature
        gains.pumps += warming
        gains.evaporator += flow * (top.vapour_entropy - bottom.liquid_entropy) - warming
        gains.turbine += flow * (exhaust - top.vapour_entropy)
        gains.condenser += flow * (bottom.liquid_entropy - exhaust)
    return gains


def _steam(values: Values) -> _Fluid:
    """The open cycle's steam, from the brine that it leaves to condensate and vent."""
    brine, flash, condenser, vent = (
        water().at(np.float64(values[name]))
        for name in (
            "evaporator.seawater_outlet_temperature",
            "evaporator.saturation_temperature",
            "condenser.saturation_temperature",
            "condenser.vent_temperature",
        )
    )
    steam = flash.entropy_at(values["evaporator.steam_enthalpy"])
    outlet = saturated_at(np.float64(values["turbine.outlet_pressure"]))
    exhaust = outlet.entropy_at(values["turbine.outlet_enthalpy"])
    flow, condensed, vented = (
        values[name]
        for name in ("turbine.flow", "condenser.condensate_flow", "condenser.vent_steam_flow")
    )
    enthalpy = values["condenser.condensate_enthalpy"]
    # A direct-contact condenser's condensate is as cold as the seawater that it joins.
    subcooling = (enthalpy - condenser.liquid_enthalpy) / condenser.liquid_specific_heat
    condensate = water().at(condenser.temperature + subcooling).liquid_entropy
    leaving = condensed * enthalpy + vented * values["condenser.vent_enthalpy"]
    leaving_entropy = condensed * condensate + vented * vent.vapour_entropy
    return _Fluid(
        evaporator=flow * (steam - brine.liquid_entropy),
        turbine=flow * (exhaust - steam),
        condenser=leaving_entropy - flow * exhaust,
        leaving_entropy=leaving_entropy - flow * brine.liquid_entropy,
        leaving_energy=leaving - flow * values["evaporator.brine_enthalpy"],
    )
