"""The zone 1 program of Sheppard (1975), errors and all, on our own correlations and cost laws.

It differs from `CrossflowHeater` in four ways: the effectiveness multiplies by the capacity ratio
where it should divide; the bank's heat transfer takes the Reynolds number of the gap; the bank is
laid out on the bore, and the wall counts once in the outside diameter; properties are constants.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from otec_mdao.components.cost.heater_cost import HeaterCost
from otec_mdao.components.exchangers.crossflow_heater import CrossflowHeater
from otec_mdao.components.part import Given, Outputs
from otec_mdao.core import constants as us
from otec_mdao.core.dual import Array, Dual, plain, slopes_of
from otec_mdao.core.fahrenheit import from_fahrenheit
from otec_mdao.correlations import crossflow
from otec_mdao.correlations.crossflow import PITCH_RATIO, Liquid
from otec_mdao.search.historical.barrier import Functions, Program, falling_weights, sumt

MILLION_POUNDS_AN_HOUR = 1e6 * us.POUND / us.HOUR
DESIGN_UNITS = {
    "seawater_flow": MILLION_POUNDS_AN_HOUR,
    "length": us.FOOT,
    "width": us.FOOT,
    "depth": us.FOOT,
}
_LIQUID_UNITS = Liquid(
    us.POUND / us.FOOT**3,
    us.POUND / (us.FOOT * us.HOUR),
    us.BTU_PER_HOUR_FOOT_DEGF,
    us.BTU / (us.POUND * us.RANKINE),
)
_LAWS = {
    "tube_nusselt": crossflow.TUBE_NUSSELT,
    "tube_friction": crossflow.TUBE_FRICTION,
    "bank_nusselt": crossflow.BANK_NUSSELT,
    "bank_friction": crossflow.BANK_FRICTION,
}
_COST, _HEATER = HeaterCost(), CrossflowHeater()
CONSTANTS = {
    **{name: each.default for name, each in _COST.data_sheet().inputs.items()},
    **{f"{name}_constant": law.constant for name, law in _LAWS.items()},
    **{f"{name}_exponent": law.exponent for name, law in _LAWS.items()},
    **{f"fluid_{k}": v for k, v in Liquid(40.0, 0.5616, 0.307, 1.135)._asdict().items()},
    **{f"seawater_{k}": v for k, v in Liquid(64.0, 2.37, 0.349, 1.0)._asdict().items()},
    "conversion": 389.0,  # ft lbf of electricity for each lbm and degF
    "wall_conductivity": 30.0,
    "power_price": 0.0019795 / (us.FOOT * us.POUND_FORCE / us.HOUR),
}
_GROSS_POWER = 25 * 778e6 / 0.29293  # 25 MW in ft lbf/hr, as the program converts it
_ROUNDED_GRAVITY = us.GRAVITY / us.FOOT / 32.2
_SEAWATER = 85.0
_MOST_SEAWATER = 1e7
_WEIGHTS = falling_weights(1e-2, 1e-8, 100.0)

Design = Mapping[str, Array]
Model = Callable[["Zone", Design], Outputs]


@dataclass(frozen=True)
class Zone:
    """One problem, in the thesis's units."""

    hot: float
    cold: float
    bore: float
    fouling: float
    limit: float
    wall: float = 0.035
    """Whatever a table states, the program overwrites it with this."""
    constants: Mapping[str, float] = field(default_factory=lambda: CONSTANTS)

    @property
    def fluid_flow(self) -> float:
        """In kg/s."""
        pounds = _GROSS_POWER / (self.constants["conversion"] * (self.hot - self.cold))
        return pounds * us.POUND / us.HOUR

    @property
    def needed_effectiveness(self) -> float:
        return (self.hot - self.cold) / (_SEAWATER - self.cold)

    def liquid(self, stream: str) -> Liquid:
        units = _LIQUID_UNITS._asdict().items()
        return Liquid(*(self.constants[f"{stream}_{name}"] * unit for name, unit in units))

    def changed(self, changes: str) -> "Zone":
        """With constants set (`name=2`) or scaled (`name*=1.1`), the changes parted by semicolons."""
        constants = dict(self.constants)
        for name, _, value in (each.partition("=") for each in changes.split(";") if each):
            key = name.removesuffix("*")
            constants[key] = float(value) * (constants[key] if name != key else 1.0)
        return replace(self, constants=constants)


def historical(zone: Zone, design: Design) -> Outputs:
    """The program as it ran."""
    found = _rate(zone, design)
    ratio = found["capacity_ratio"]
    wrong = crossflow.crossflow_effectiveness(found["transfer_units"] * ratio**2, ratio)
    return found | {"effectiveness": wrong}


def right_effectiveness(zone: Zone, design: Design) -> Outputs:
    """The program with its effectiveness alone put right."""
    found = _rate(zone, design)
    right = crossflow.crossflow_effectiveness(found["transfer_units"], found["capacity_ratio"])
    return found | {"effectiveness": right}


def our_heater(zone: Zone, design: Design) -> Outputs:
    """`CrossflowHeater` with ammonia, on the same duty."""
    given = Given(
        seawater_inlet_temperature=from_fahrenheit(np.float64(_SEAWATER)),
        fluid_inlet_temperature=from_fahrenheit(np.float64(zone.cold)),
        salinity=np.float64(35),
        fluid_flow=zone.fluid_flow,
        tube_length=design["length"],
        tube_diameter=zone.bore * us.INCH,
        wall_thickness=zone.wall * us.INCH,
        wall_conductivity=zone.constants["wall_conductivity"] * us.BTU_PER_HOUR_FOOT_DEGF,
        fouling_resistance=zone.fouling / us.BTU_PER_HOUR_SQUARE_FOOT_DEGF,
        **design,
    )
    return _with_costs(zone, _HEATER.evaluate(given))


def _with_costs(zone: Zone, found: Outputs) -> Outputs:
    return found | _COST.evaluate(Given(**{**zone.constants, **found}))


def _rate(zone: Zone, design: Design) -> Outputs:
    constants, fluid, sea = zone.constants, zone.liquid("fluid"), zone.liquid("seawater")
    tube_nusselt, tube_friction, bank_nusselt, bank_friction = (
        law._replace(constant=constants[f"{name}_constant"], exponent=constants[f"{name}_exponent"])
        for name, law in _LAWS.items()
    )
    gap = PITCH_RATIO - 1
    on_gap = bank_nusselt._replace(constant=bank_nusselt.constant * gap**bank_nusselt.exponent)
    flow, length, width, depth = (design[name] for name in DESIGN_UNITS)
    bore, wall = zone.bore * us.INCH, zone.wall * us.INCH
    count = width * depth / (PITCH_RATIO * bore) ** 2
    area = np.pi * bore * length * count
    tubes = crossflow.inside_tubes(flow / count, bore, length, sea, tube_nusselt, tube_friction)
    face_flux, rows = zone.fluid_flow / (length * width), depth / (PITCH_RATIO * bore)
    bank = crossflow.across_bank(face_flux, bore, rows, fluid, on_gap, bank_friction)
    conductivity = constants["wall_conductivity"] * us.BTU_PER_HOUR_FOOT_DEGF
    between = bore * wall / ((bore + wall / 2) * conductivity)
    between += zone.fouling / us.BTU_PER_HOUR_SQUARE_FOOT_DEGF
    coefficient = crossflow.overall_coefficient(
        tubes.coefficient, bank.coefficient, bore, bore + wall, between
    )
    capacity = zone.fluid_flow * fluid.specific_heat
    found = {
        "fluid_reynolds": bank.reynolds * gap,
        "seawater_reynolds": tubes.reynolds,
        "area": area,
        "tube_count": count,
        "overall_coefficient": coefficient,
        "transfer_units": coefficient * area / capacity,
        "capacity_ratio": flow * (sea.specific_heat / capacity),
        "seawater_hydraulic_power": flow * tubes.pressure_drop * (_ROUNDED_GRAVITY / sea.density),
        "fluid_hydraulic_power": bank.pressure_drop
        * (zone.fluid_flow * _ROUNDED_GRAVITY / fluid.density),
    }
    return _with_costs(zone, found)


def greatest_effectiveness(zone: Zone, model: Model) -> float:
    """With the box at its limits and all but endless seawater, since each of the four raises it."""
    return float(model(zone, _in_si([_MOST_SEAWATER, *[zone.limit] * 3]))["effectiveness"])


def _in_si(design: Sequence[Array]) -> dict[str, Array]:
    return {name: x * unit for (name, unit), x in zip(DESIGN_UNITS.items(), design, strict=True)}


def optimum(
    zone: Zone, model: Model = historical, start: Sequence[float] = (10, 10, 10, 10)
) -> dict[str, float] | None:
    """The cheapest design that does the duty, with its outputs, by SUMT; None if none is found."""
    needed = np.log(-np.log1p(-zone.needed_effectiveness))
    last: list[Any] = []

    def values(logarithms: np.ndarray) -> Functions:
        sizes = [
            Dual(x, {0: x * row}) for x, row in zip(np.exp(logarithms), np.eye(4), strict=True)
        ]
        found = model(zone, _in_si(sizes))
        # Twice the logarithm, because the effectiveness itself is nearly flat close to one.
        last[:] = np.log(found["total"]), np.log(-np.log1p(-found["effectiveness"])) - needed
        return Functions(plain(last[0]), np.empty(0), np.array([plain(last[1])]))

    def slopes() -> Functions:
        return Functions(slopes_of(last[0])[0], np.empty((0, 4)), slopes_of(last[1])[0][None])

    upper = np.log([_MOST_SEAWATER, *[zone.limit] * 3])
    with np.errstate(all="ignore"):
        descent = sumt(Program(values, slopes, np.full(4, -np.inf), upper), np.log(start), _WEIGHTS)
    if not descent.converged or descent.stages[-1].violation > 1e-6:
        return None
    design = _in_si(np.exp(descent.x).tolist())
    return {name: float(value) for name, value in (design | model(zone, design)).items()}
