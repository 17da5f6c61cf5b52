"""From capital cost and mean power to the cost of energy."""

import numpy as np
import openmdao.api as om

from otec_mdao.components.base import EFFICIENCY, NOT_NEGATIVE, POSITIVE
from otec_mdao.components.cost import central
from otec_mdao.components.cost.options import (
    add_price_level,
    declare_escalation,
    declare_own_costs,
    declare_prices,
    given_or,
    is_published,
)
from otec_mdao.components.cost.prices import CENTRAL, OPERATING_SHARE, PUBLISHED_SETS
from otec_mdao.components.cost.years import compounded, times_replaced, total, years_of
from otec_mdao.components.declarations import Product
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.constants import HOUR, YEAR
from otec_mdao.core.dual import Array, real, where
from otec_mdao.core.errors import InputError
from otec_mdao.core.validity import check_range
from otec_mdao.core.variable import RATE

_PER_KILOWATT_HOUR = "USD/(kW*h)"


def recovery_factor(rate: Array, years: Array) -> Array:
    """The share of a capital that repays it, with interest, in equal yearly payments."""
    tiny = np.abs(real(rate)) < 1e-8
    safe = where(tiny, 1.0, rate)
    exact = -safe / np.expm1(-years * np.log1p(safe))
    return where(tiny, (1 + (years + 1) * rate / 2) / years, exact)


def _dollars_an_hour(product: Product) -> float:
    """What one unit of a product's rate earns in an hour, at one unit of its price."""
    volume = "*m**3/kg" if product.density else ""
    try:
        units = f"({product.rate_units})*h*({product.price_units}){volume}"
        return float(om.unit_conversion(units, "USD")[0]) / (product.density or 1.0)
    except (TypeError, ValueError):
        raise InputError(
            f"The product {product.name} is made in {product.rate_units}, "
            f"so it cannot be priced in {product.price_units}."
        ) from None


class CostOfEnergy(Part):
    """Levelised cost and net present value, in real terms and before tax.

    It knows nothing of the hardware, so `net_power` may be one hour's or a year's mean.
    With no net power there is no levelised cost, and with no price no NPV: they are NaN.
    """

    def initialize(self) -> None:
        super().initialize()
        declare_prices(self)
        declare_own_costs(self)
        declare_escalation(self)
        self.options.declare(
            "running", default=0, types=int, desc="Running costs of the user's own"
        )
        self.options.declare(
            "replacements", default=0, types=int, desc="Items that are bought again"
        )
        self.options.declare(
            "products", default=(), types=tuple, recordable=False, desc="What else is sold"
        )

    def define(self) -> None:
        add, output = self.add_nodal_input, self.add_nodal_output
        add("total", 3e8, units="USD", desc="Capital cost", limits=POSITIVE)
        for end, usual in (("p10", 3e8 / 1.6), ("p90", 3e8 * 1.6)):
            add(f"total_{end}", usual, units="USD", desc=f"The capital cost's {end.upper()}")
        add("total_low", 2e8, units="USD", desc="Capital cost at low prices", limits=POSITIVE)
        add("total_high", 5e8, units="USD", desc="Capital cost at high prices", limits=POSITIVE)
        add("net_power", 10e6, units="W", desc="Mean net power at the plant")
        for name, default, limits, desc in (
            ("transmission_efficiency", 1, EFFICIENCY, "Power at the grid over net power"),
            ("availability", 0.914, EFFICIENCY, "Share of the year in which the plant can run"),
            ("discount_rate", 0.1, (0, 0.5), "Real discount rate for a year"),
            (
                "operating_share",
                OPERATING_SHARE.get(self.options["prices"], np.nan),
                (0, 0.5),
                "A year's running cost over the capital cost; the central one is a crew and 2%",
            ),
        ):
            percent = None if limits is EFFICIENCY else RATE
            add(name, default, units="unitless", desc=desc, limits=limits, percent_from=percent)
        if self.options["prices"] == CENTRAL:
            add("net_rating", 10e6, units="W", desc="Net power as sized, which sets the crew")
        add("lifetime", 30, units="yr", desc="Years of operation", limits=(1, 100))
        add(
            "electricity_price",
            np.nan,
            units=_PER_KILOWATT_HOUR,
            desc="What delivered energy sells for in the first year; NPV needs it, LCOE does not",
            limits=(0, 10),
        )
        self._add_own_costs()
        self._yields = {each.name: _dollars_an_hour(each) for each in self.options["products"]}
        for each in self.options["products"]:
            name, what = each.name, each.desc
            add(f"{name}_production", 0, units=each.rate_units, desc=f"Mean flow of {what}")
            desc = f"What {what} sells for, which LCOE and NPV are credited with"
            add(f"{name}_price", each.price, units=each.price_units, desc=desc, limits=NOT_NEGATIVE)
            output(f"{name}_revenue", units="USD/yr", desc=f"A year's sales of {what}")
        output("operating", units="USD/yr", desc="A year's running cost")
        output("recovery_factor", units="unitless", desc="A year's repayment over the capital")
        output(
            "delivered_energy",
            units="kW*h",
            desc="A year's energy at the grid, after transmission and availability",
        )
        output("lcoe", units=_PER_KILOWATT_HOUR, desc="Cost of delivered energy, in {money}")
        output("lcoe_p10", units=_PER_KILOWATT_HOUR, desc="The low end of the LCOE's range")
        output("lcoe_p90", units=_PER_KILOWATT_HOUR, desc="The high end of the LCOE's range")
        for level in PUBLISHED_SETS:
            desc = f"LCOE at the {level} published prices and running cost"
            output(f"lcoe_{level}", units=_PER_KILOWATT_HOUR, desc=desc)
        desc = "Net present value at the electricity price, in {money}"
        output("npv", units="USD", desc=desc, nullable=True)
        self.headline("operating", "lcoe", "lcoe_p10", "lcoe_p90", "lcoe_low", "lcoe_high")
        self.headline("electricity_price", "npv")
        for each in self.options["products"]:
            self.headline(f"{each.name}_price", f"{each.name}_revenue")

    def _add_own_costs(self) -> None:
        add, options = self.add_nodal_input, self.options
        add_price_level(self)
        if options["quotes"]:
            desc = "A year's running cost, in place of a share of the capital"
            add("operating_quote", 0, units="USD/yr", desc=desc, limits=NOT_NEGATIVE)
        for index in range(options["running"]):
            desc = "A running cost of your own"
            add(f"running_{index}", 0, units="USD/yr", desc=desc, limits=NOT_NEGATIVE)
        for index in range(options["replacements"]):
            desc = "Cost of one replacement"
            add(f"replacement_{index}", 0, units="USD", desc=desc, limits=NOT_NEGATIVE)
            desc = "Time between replacements"
            add(f"interval_{index}", 10, units="yr", desc=desc, limits=(1, 200))
        if options["replacements"]:
            desc = "The equal yearly payment that is worth as much as all the replacements"
            self.add_nodal_output("replacement_annuity", units="USD/yr", desc=desc)

    def _upkeep(self, given: Given) -> tuple[Array, Array]:
        """The running cost, but for the user's own lines: a sum, and a share of the capital cost."""
        if self.options["quotes"]:
            return given.operating_quote, 0.0
        share, usual = given.operating_share, self.options["prices"]
        if usual == CENTRAL:
            crew = central.crew(given.net_rating) * self.options["escalation"]
            return where(np.isnan(real(share)), crew, 0.0), given_or(share, central.OPERATING_SHARE)
        if self.options["price_level"]:
            step = given.price_level - PUBLISHED_SETS.index(usual)
            rise = step * (OPERATING_SHARE["high"] - OPERATING_SHARE["low"])
            share = share + where(is_published(share, OPERATING_SHARE[usual]), rise, 0.0)
        return 0.0, share

    def _replacements_worth(self, given: Given) -> Array:
        worth, values = 0.0, vars(given)
        for index in range(self.options["replacements"]):
            year = years_of(given.lifetime)
            times = times_replaced(values[f"interval_{index}"], given.lifetime, year)
            discounted = total(times * compounded(given.discount_rate, -year))
            worth = worth + values[f"replacement_{index}"] * discounted
        return worth

    def evaluate(self, given: Given) -> Outputs:
        hours, makes_power = YEAR / HOUR * given.availability, real(given.net_power) > 0
        kilowatts = where(real(given.net_power) <= 0, 0.0, given.net_power) / 1e3
        energy = kilowatts * given.transmission_efficiency * hours
        recovery = recovery_factor(given.discount_rate, given.lifetime)
        revenues = {
            f"{name}_revenue": getattr(given, f"{name}_production")
            * (factor * hours)
            * getattr(given, f"{name}_price")
            for name, factor in self._yields.items()
        }
        sales = sum(revenues.values())

        own = sum(getattr(given, f"running_{index}") for index in range(self.options["running"]))
        annuity = self._replacements_worth(given) * recovery if self.options["replacements"] else 0
        others = own + annuity - sales

        def levelised(capital_and_upkeep: Array) -> Array:
            yearly = capital_and_upkeep + others
            return where(makes_power, yearly / where(makes_power, energy, 1.0), np.nan)

        fixed, share = self._upkeep(given)
        upkeep = fixed + share * given.total
        operating = upkeep + own
        if revenues:
            sold = " and ".join(self._yields)
            credit = real(sales) / real(recovery * given.total + operating + annuity)
            check_range(
                f"LCOE with a credit for {sold}", f"{sold}'s share of the cost", credit, 0, 1
            )
        # The NaN of a missing price must stay out of the derivatives, which a linear solve mixes.
        priced = ~np.isnan(real(given.electricity_price))
        income = energy * where(priced, given.electricity_price, 0.0) - upkeep - others
        return revenues | {
            "operating": operating,
            "recovery_factor": recovery,
            "delivered_energy": energy,
            "replacement_annuity": annuity,
            "lcoe": levelised(recovery * given.total + upkeep),
            "lcoe_p10": levelised((recovery + share) * given.total_p10 + fixed),
            "lcoe_p90": levelised((recovery + share) * given.total_p90 + fixed),
            "lcoe_low": levelised((recovery + OPERATING_SHARE["low"]) * given.total_low),
            "lcoe_high": levelised((recovery + OPERATING_SHARE["high"]) * given.total_high),
            "npv": where(priced, income / recovery - given.total, np.nan),
        }
