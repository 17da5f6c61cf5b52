"""What a whole plant costs to build."""

from collections.abc import Mapping
from functools import cache

from otec_mdao.components.base import NOT_NEGATIVE, POSITIVE
from otec_mdao.components.cost.cable import add_cable_length, declare_cable
from otec_mdao.components.cost.prices import (
    DOLLAR_YEAR,
    PRICE_SETS,
    SITINGS,
    Item,
    items_of,
    published_prices,
)
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.dual import Array, maximum
from otec_mdao.core.validity import check_range

_published = cache(published_prices)
_IN_DOLLARS = f"in {DOLLAR_YEAR} dollars"

MEASURES = {
    "shaft_power": (14e6, "W", "Shaft power of the turbines as sized"),
    "turbine_factor": (1, "unitless", "Price of these turbines over that of one for ammonia"),
    "rating_ratio": (1, "unitless", "The generator's rating over its power as sized"),
    "priced_area": (7e4, "m**2", "Area of titanium plates that costs as much as the exchangers"),
    "pump_power": (3e6, "W", "Electric power of the pumps as sized"),
    "pump_factor": (1, "unitless", "Price of these pumps over that of ordinary ones"),
    "pipe_volume": (3400, "m**3", "Volume of the pipes' walls"),
    "equipment_value": (0, "USD", f"Equipment that has a price of its own, {_IN_DOLLARS}"),
}
"""The sizes that the prices multiply: default, units and meaning."""


def declare_prices(part: Part) -> None:
    """Give a part the choice of published prices."""
    desc = "The published set that gives each price its default"
    part.options.declare("prices", default=PRICE_SETS[0], values=PRICE_SETS, desc=desc)


class CapitalCost(Part):
    """Each item's cost and their total, beside the totals at the low and the high published prices."""

    def initialize(self) -> None:
        super().initialize()
        declare_prices(self)
        self.options.declare("siting", default=SITINGS[0], values=SITINGS, desc="Where it stands")
        declare_cable(self)
        self.options.declare(
            "equipment", default=False, types=bool, desc="Whether some has a price of its own"
        )

    def items(self) -> dict[str, Item]:
        """The lines of this plant's bill, but its extras."""
        items = items_of(self.options["siting"])
        return {k: v for k, v in items.items() if k != "equipment" or self.options["equipment"]}

    def _prices(self, price_set: str) -> dict[str, float]:
        return _published(price_set, self.options["siting"], self.options["cable_current"])

    def define(self) -> None:
        add, output = self.add_nodal_input, self.add_nodal_output
        prices, items = self._prices(self.options["prices"]), self.items()
        for name, (default, units, desc) in MEASURES.items():
            if name != "equipment_value" or "equipment" in items:
                add(name, default, units=units, desc=desc)
        for name, item in items.items():
            self._add_price(name, item, prices)
            output(name, units="USD", desc=f"Cost of the {item.desc}, {_IN_DOLLARS}")
        if "cable_length_price" in prices:
            add_cable_length(self, "cable_length")
            add(
                "cable_length_price",
                prices["cable_length_price"],
                units="USD/(kW*km)",
                desc="What each kilometre adds to the cable's price",
                limits=NOT_NEGATIVE,
            )
        add(
            "pipe_density",
            prices["pipe_density"],
            units="kg/m**3",
            desc="Density of the pipes' walls",
            limits=(100, 25e3),
        )
        add(
            "extras_share",
            prices["extras_share"],
            units="unitless",
            desc="Extra costs over the sum of the items",
            limits=(0, 2),
        )
        output("extras", units="USD", desc=f"Extra costs, {_IN_DOLLARS}")
        output("total", units="USD", desc=f"Capital cost of the whole plant, {_IN_DOLLARS}")
        for each in PRICE_SETS:
            output(f"total_{each}", units="USD", desc=f"The total at the {each} published prices")
        self.headline(*items, "extras", "total", *(f"total_{each}" for each in PRICE_SETS))

    def _add_price(self, name: str, item: Item, prices: Mapping[str, float]) -> None:
        add, at = self.add_nodal_input, " at the reference power" if item.scale else ""
        desc = f"Unit price of the {item.desc}{at}, {_IN_DOLLARS}"
        if item.units == "unitless":
            desc = f"Factor on the prices of {item.desc}"
        add(f"{name}_price", prices[f"{name}_price"], units=item.units, desc=desc, limits=(0, 1e6))
        if item.scale:
            add(
                f"{name}_reference",
                prices[f"{name}_reference"],
                units="W",
                desc=f"The {item.scale.replace('_', ' ')} at which that price holds",
                limits=POSITIVE,
            )
            add(
                f"{name}_exponent",
                prices[f"{name}_exponent"],
                units="unitless",
                desc="That price goes as the power to minus this; 0 for a flat price",
                limits=(0, 1),
            )

    def evaluate(self, given: Given) -> Outputs:
        check_range(
            "The scaling of published prices", "shaft power in MW", given.shaft_power / 1e6, 10, 200
        )
        costs = self._bill(given, vars(given))
        return costs | {
            f"total_{each}": self._bill(given, self._prices(each))["total"] for each in PRICE_SETS
        }

    def _bill(self, given: Given, prices: Mapping[str, Array]) -> Outputs:
        rated = given.shaft_power * given.rating_ratio
        # A circuit that siphons draws no power, and the price law needs some.
        pumping = maximum(given.pump_power, 1.0)
        sizes = vars(given) | {
            "rated_shaft_power": rated,
            "turbine_rating": rated * given.turbine_factor,
            "pump_power": pumping,
            "priced_pump_power": pumping * given.pump_factor,
            "pipe_mass": given.pipe_volume * prices["pipe_density"],
        }
        costs = {}
        for name, item in self.items().items():
            price = prices[f"{name}_price"]
            if item.scale:
                smallness = prices[f"{name}_reference"] / sizes[item.scale]
                price = price * smallness ** prices[f"{name}_exponent"]
            if name == "cable" and "cable_length_price" in prices:
                price = price + prices["cable_length_price"] * (given.cable_length / 1e3)
            costs[name] = price * sizes[item.quantity] * (1e-3 if item.units == "USD/kW" else 1.0)
        listed = sum(costs.values())
        extras = listed * prices["extras_share"]
        return costs | {"extras": extras, "total": listed + extras}
