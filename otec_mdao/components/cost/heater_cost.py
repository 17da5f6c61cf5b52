"""The lifetime cost of a crossflow heater and its two pumps."""

from otec_mdao.components.base import EFFICIENCY, NOT_NEGATIVE, POSITIVE
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.constants import FOOT, INCH, PSI

# The laws' own units of size: a square foot, and a US gallon a minute against one psi.
_UNIT_AREA = FOOT**2
_UNIT_POWER = 231 * INCH**3 / 60 * PSI
_COST_INDEX = 2.3


class HeaterCost(Part):
    """Guthrie's (1969) power laws with the factors in the program of Sheppard (1975): 1975 dollars."""

    def define(self) -> None:
        add, output = self.add_nodal_input, self.add_nodal_output
        add("area", 4000, units="m**2", desc="Heat transfer area", limits=POSITIVE)
        self._add_law("heater", 500 * _COST_INDEX, 0.627, "a heater of 1 ft**2")
        for stream, material_factor in (("seawater", 3.23), ("fluid", 1.93)):
            desc = "Volume flow times pressure drop"
            add(f"{stream}_hydraulic_power", 1e4, units="W", desc=desc, limits=POSITIVE)
            desc = "Hydraulic over electric power"
            add(f"{stream}_pump_efficiency", 0.9, units="unitless", desc=desc, limits=EFFICIENCY)
            price = 3 * 84 * material_factor * _COST_INDEX
            self._add_law(f"{stream}_pump", price, 0.602, "a pump that draws 1 gpm psi (0.435 W)")
        add(
            "power_price",
            0.03e-3 * 8760 * 20,
            units="USD/W",
            desc="Lifetime worth of a watt: 3 cents a kWh for 20 years, undiscounted",
            limits=NOT_NEGATIVE,
        )
        output("pumping_cost", units="USD", desc="Lifetime worth of the pumps' power")
        output("total", units="USD", desc="Heater, pumps and pumping, in 1975 dollars")

    def _add_law(self, item: str, price: float, exponent: float, unit: str) -> None:
        add = self.add_nodal_input
        add(f"{item}_price", price, units="USD", desc=f"Cost of {unit}", limits=NOT_NEGATIVE)
        add(f"{item}_exponent", exponent, units="unitless", desc="Power of size", limits=(0, 2))
        desc = f"Cost of the {item.replace('_', ' ')}, in 1975 dollars"
        self.add_nodal_output(f"{item}_cost", units="USD", desc=desc)

    def evaluate(self, given: Given) -> Outputs:
        seawater = given.seawater_hydraulic_power / given.seawater_pump_efficiency
        fluid = given.fluid_hydraulic_power / given.fluid_pump_efficiency
        costs = {
            "heater_cost": given.heater_price * (given.area / _UNIT_AREA) ** given.heater_exponent,
            "seawater_pump_cost": given.seawater_pump_price
            * (seawater / _UNIT_POWER) ** given.seawater_pump_exponent,
            "fluid_pump_cost": given.fluid_pump_price
            * (fluid / _UNIT_POWER) ** given.fluid_pump_exponent,
            "pumping_cost": given.power_price * (seawater + fluid),
        }
        return costs | {"total": sum(costs.values())}
