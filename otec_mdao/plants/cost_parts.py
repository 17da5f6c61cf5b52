"""The arithmetic between a plant's parts and its prices."""

from collections.abc import Mapping, Sequence

from otec_mdao.components.base import NOT_NEGATIVE
from otec_mdao.components.cost.capital_cost import MEASURES
from otec_mdao.components.cost.prices import DOLLAR_YEAR
from otec_mdao.components.declarations import Charge
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.dual import Array, real, where
from otec_mdao.core.variable import Variable
from otec_mdao.plants.bookkeeping import LEAST_NET_FRACTION

_USUAL = {"turbine": 14e6, "generator": 13.3e6, "rating": 13.3e6, "pumps": 1e6}


class AsSized(Part):
    """Copies of a design's figures, under the names by which rating mode takes them over."""

    def __init__(self, variables: Sequence[Variable]) -> None:
        super().__init__()
        self._variables = variables

    def define(self) -> None:
        for index, each in enumerate(self._variables):
            self.add_nodal_input(f"now_{index}", 1, units=each.units, desc=each.desc)
            self.add_nodal_output(f"sized_{index}", units=each.units, desc=f"{each.desc}, as sized")

    def evaluate(self, given: Given) -> Outputs:
        return {f"sized_{i}": getattr(given, f"now_{i}") for i in range(len(self._variables))}


class Quantities(Part):
    """The sums of the charges, item by item. Charge `i` has `size_i` and perhaps `factor_i`."""

    def __init__(self, charges: Sequence[Charge], variables: Mapping[str, Variable]) -> None:
        super().__init__()
        self._charges = charges
        self._sizes = [variables[each.quantity] for each in charges]

    def define(self) -> None:
        add = self.add_nodal_input
        for index, (charge, size) in enumerate(zip(self._charges, self._sizes, strict=True)):
            usual = _USUAL.get(charge.item, size.default)
            desc, sized = f"{size.desc}, as sized", not charge.geometry
            add(f"size_{index}", usual, units=size.units, desc=desc, hardware=sized)
            if charge.factor is None:
                continue
            units, desc = "unitless", "Its price over the usual one for such an item (assumed)"
            if charge.item == "equipment":
                per = size.units if size.units.replace("**", "").isalnum() else f"({size.units})"
                units = "USD" if per == "unitless" else f"USD/{per}"
                desc = f"Its price in {DOLLAR_YEAR} dollars (assumed)"
            add(f"factor_{index}", charge.factor, units=units, desc=desc, limits=NOT_NEGATIVE)
        has_equipment = any(each.item == "equipment" for each in self._charges)
        for name, (_, units, desc) in MEASURES.items():
            if name != "equipment_value" or has_equipment:
                self.add_nodal_output(name, units=units, desc=desc)

    def evaluate(self, given: Given) -> Outputs:
        plain: dict[str, Array] = {}
        priced: dict[str, Array] = {}
        for index, charge in enumerate(self._charges):
            size = getattr(given, f"size_{index}")
            plain[charge.item] = plain.get(charge.item, 0.0) + size
            if charge.factor is not None:
                size = size * getattr(given, f"factor_{index}")
            priced[charge.item] = priced.get(charge.item, 0.0) + size
        return {
            "shaft_power": plain["turbine"],
            "turbine_factor": priced["turbine"] / plain["turbine"],
            "rating_ratio": plain["rating"] / plain["generator"] if "rating" in plain else 1.0,
            "priced_area": priced.get("exchangers", 0.0),
            "pump_power": plain["pumps"],
            "pump_factor": priced["pumps"] / plain["pumps"],
            "pipe_volume": priced.get("pipes", 0.0),
            "equipment_value": priced.get("equipment", 0.0),
        }


class StageCosts(Part):
    """The cost of one kind of exchanger in all the stages together."""

    def __init__(self, count: int) -> None:
        super().__init__()
        self._count = count

    def define(self) -> None:
        for index in range(self._count):
            self.add_nodal_input(f"stage_{index}", 1e6, units="USD", desc="Cost in one stage")
        self.add_nodal_output("cost", units="USD", desc="Cost in all stages, in 1977 dollars")
        self.headline("cost")

    def evaluate(self, given: Given) -> Outputs:
        return {"cost": sum(vars(given).values())}


class WattsPerDollar(Part):
    """Net power over the whole plant's cost."""

    def define(self) -> None:
        self.add_nodal_input("net_power", 10e6, units="W", desc="Net electric power")
        self.add_nodal_input("total", 2e8, units="USD", desc="Capital cost")
        desc = f"Net watts per {DOLLAR_YEAR} dollar of the whole plant"
        self.add_nodal_output("wpd", units="W/USD", desc=desc)
        self.headline("wpd")

    def evaluate(self, given: Given) -> Outputs:
        return {"wpd": given.net_power / given.total}


class CreditedPower(Part):
    """The power that a design's LCOE is worked from.

    Where the pumps take nearly all, the node is no result, and its hardware is sized to ten times
    the rating or more. Crediting it with the rating alone gives a search a finite and very high
    LCOE to climb down from, where the true net power would give a pole and then negative costs.
    """

    def define(self) -> None:
        self.add_nodal_input("net_power", 10e6, units="W", desc="Net electric power")
        self.add_nodal_input("rated_power", 10e6, units="W", desc="Net power as sized")
        self.add_nodal_input("sizing_factor", 1, units="unitless", desc="Net power over the rating")
        self.add_nodal_input("net_fraction", 0.74, units="unitless", desc="Net over gross power")
        self.add_nodal_output("credited_power", units="W", desc="Net power that LCOE counts")

    def evaluate(self, given: Given) -> Outputs:
        starved = real(given.net_fraction) < LEAST_NET_FRACTION
        wanted = given.rated_power * given.sizing_factor
        return {"credited_power": where(starved, wanted, given.net_power)}
