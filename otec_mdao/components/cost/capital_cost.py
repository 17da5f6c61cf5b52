"""What a whole plant costs to build."""

from collections.abc import Mapping
from functools import cache

import numpy as np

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
from otec_mdao.core.dual import Array, maximum, real, where
from otec_mdao.core.validity import check_range
from otec_mdao.core.variable import SHARE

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
SCALED_POWERS = (10e6, 200e6)
"""The shaft powers between which the published scaling holds."""


def declare_prices(part: Part) -> None:
    """Give a part the choice of published prices."""
    desc = "The published set that gives each price its default"
    part.options.declare("prices", default=PRICE_SETS[0], values=PRICE_SETS, desc=desc)


def declare_escalation(part: Part) -> None:
    """Give a part the factor that brings the published prices which it holds to the plant's year."""
    desc = "Factor on the published prices that are not inputs; `cost.year` sets it"
    part.options.declare("escalation", default=1.0, types=float, desc=desc)


def declare_own_costs(part: Part) -> None:
    """Give a part the options of a bill that departs from one published set."""
    declare = part.options.declare
    declare("quotes", default=(), types=tuple, desc="The items that have a lump sum")
    declare("price_level", default=False, types=bool, desc="Whether `price_level` is an input")


def add_price_level(part: Part) -> None:
    """Declare the input `price_level`, if the part's option asks for it."""
    if part.options["price_level"]:
        usual = PRICE_SETS.index(part.options["prices"])
        desc = "From 0, the low published prices, to 1, the high; your own prices stay as they are"
        part.add_nodal_input("price_level", usual, units="unitless", desc=desc, limits=(0, 1))


def is_published(price: Array, published: float) -> Array:
    """Where a price is the published one, but for the rounding of a case file."""
    return np.isclose(real(price), published, rtol=1e-5, atol=0)


class CapitalCost(Part):
    """Each item's cost and their total, beside the totals at the low and the high published prices."""

    def initialize(self) -> None:
        super().initialize()
        declare_prices(self)
        self.options.declare("siting", default=SITINGS[0], values=SITINGS, desc="Where it stands")
        declare_cable(self)
        declare_escalation(self)
        declare_own_costs(self)
        self.options.declare("own_items", default=0, types=int, desc="Lines of the user's own")
        self.options.declare(
            "equipment", default=False, types=bool, desc="Whether some has a price of its own"
        )

    def items(self) -> dict[str, Item]:
        """The lines of this plant's bill, but its extras."""
        items = items_of(self.options["siting"])
        return {k: v for k, v in items.items() if k != "equipment" or self.options["equipment"]}

    def _prices(self, price_set: str) -> dict[str, float]:
        return _published(price_set, self.options["siting"], self.options["cable_current"])

    def _escalated(self, price_set: str) -> dict[str, float]:
        prices, factor = self._prices(price_set), self.options["escalation"]
        if factor == 1:
            return prices
        # The equipment's is a factor on prices that are inputs, and so are of this year already.
        money = (name for name in prices if name.endswith("_price") and name != "equipment_price")
        return prices | {name: prices[name] * factor for name in money}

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
            percent_from=SHARE,
        )
        add_price_level(self)
        for name in self.options["quotes"]:
            desc = f"Lump sum for the {items[name].desc if name in items else 'extra costs'}"
            add(f"{name}_quote", 0, units="USD", desc=desc, limits=NOT_NEGATIVE)
        own = [f"item_{index}" for index in range(self.options["own_items"])]
        for name in own:
            add(name, 0, units="USD", desc="Cost of an item of your own", limits=NOT_NEGATIVE)
        output("extras", units="USD", desc=f"Extra costs, {_IN_DOLLARS}")
        output("total", units="USD", desc=f"Capital cost of the whole plant, {_IN_DOLLARS}")
        for each in PRICE_SETS:
            output(f"total_{each}", units="USD", desc=f"The total at the {each} published prices")
        self.headline(*items, *own, "extras", "total", *(f"total_{each}" for each in PRICE_SETS))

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
        ends = (each / 1e6 for each in SCALED_POWERS)
        name = "The scaling of published prices"
        check_range(name, "shaft power in MW", given.shaft_power / 1e6, *ends)
        values, sets = vars(given), {each: self._escalated(each) for each in PRICE_SETS}
        own = sum(values[f"item_{index}"] for index in range(self.options["own_items"]))
        bills = {each: self.bill(given, prices) for each, prices in sets.items()}
        costs, share = self.bill(given, values), given.extras_share
        if self.options["price_level"]:
            usual, step = self.options["prices"], given.price_level
            step = step - PRICE_SETS.index(usual)
            for name, cost in costs.items():
                base = where(real(bills[usual][name]) > 0, bills[usual][name], 1.0)
                rise = step * (bills["high"][name] - bills["low"][name]) / base
                costs[name] = cost * where(self.has_published_price(given, name), 1 + rise, 1.0)
            rise = step * (sets["high"]["extras_share"] - sets["low"]["extras_share"])
            share = share + where(is_published(share, sets[usual]["extras_share"]), rise, 0.0)
        quotes = {name: values[f"{name}_quote"] for name in self.options["quotes"]}
        listed = sum((costs | quotes)[name] for name in costs) + own
        costs = costs | {"extras": listed * share} | quotes
        for each, bill in bills.items():
            costs[f"total_{each}"] = sum(bill.values(), own) * (1 + sets[each]["extras_share"])
        return costs | {"total": listed + costs["extras"]}

    def has_published_price(self, given: Given, item: str) -> Array:
        """Where an item is priced as the chosen set has it, and not by the user."""
        published, found = self._escalated(self.options["prices"]), np.True_
        names = [f"{item}_{word}" for word in ("price", "reference", "exponent", "length_price")]
        for name in published.keys() & set(names):
            found = found & is_published(getattr(given, name), published[name])
        return found & (item not in self.options["quotes"])

    def bill(self, given: Given, prices: Mapping[str, Array]) -> Outputs:
        """Each of the `items` at these prices."""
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
        return costs
