"""From capital cost and mean power to the cost of energy."""

import numpy as np

from otec_mdao.components.base import EFFICIENCY, NOT_NEGATIVE, POSITIVE
from otec_mdao.components.capital_cost import declare_prices
from otec_mdao.components.prices import DOLLAR_YEAR, OPERATING_SHARE, PRICE_SETS
from otec_mdao.core.constants import FRESH_WATER_DENSITY, HOUR, YEAR
from otec_mdao.core.dual import Array, real, where
from otec_mdao.core.validity import check_range
from otec_mdao.mdao.part import Given, Outputs, Part

__all__ = ["CostOfEnergy"]

_PER_KILOWATT_HOUR = "USD/(kW*h)"


def recovery_factor(rate: Array, years: Array) -> Array:
    """The share of a capital that repays it, with interest, in equal yearly payments."""
    tiny = np.abs(real(rate)) < 1e-8
    safe = where(tiny, 1.0, rate)
    exact = -safe / np.expm1(-years * np.log1p(safe))
    return where(tiny, (1 + (years + 1) * rate / 2) / years, exact)


class CostOfEnergy(Part):
    """Levelised cost and net present value, in real terms and before tax.

    It knows nothing of the hardware, so `net_power` may be one hour's or a year's mean.
    With no net power there is no levelised cost: it is NaN.
    """

    def initialize(self) -> None:
        super().initialize()
        declare_prices(self)
        self.options.declare("water", default=False, types=bool, desc="Whether water is sold too")

    def define(self) -> None:
        add, output = self.add_nodal_input, self.add_nodal_output
        add("total", 2e8, units="USD", desc="Capital cost", limits=POSITIVE)
        add("total_low", 2e8, units="USD", desc="Capital cost at low prices", limits=POSITIVE)
        add("total_high", 5e8, units="USD", desc="Capital cost at high prices", limits=POSITIVE)
        add("net_power", 10e6, units="W", desc="Mean net power at the plant")
        for name, default, limits, desc in (
            ("transmission_efficiency", 1, EFFICIENCY, "Power at the grid over net power"),
            ("availability", 0.914, EFFICIENCY, "Share of the year in which the plant can run"),
            ("discount_rate", 0.1, (0, 0.5), "Real discount rate for a year"),
            (
                "operating_share",
                OPERATING_SHARE[self.options["prices"]],
                (0, 0.5),
                "A year's running cost over the capital cost",
            ),
        ):
            add(name, default, units="unitless", desc=desc, limits=limits)
        add("lifetime", 30, units="yr", desc="Years of operation", limits=(1, 100))
        add(
            "electricity_price",
            0.3,
            units=_PER_KILOWATT_HOUR,
            desc="What delivered energy sells for; only NPV uses it (assumed)",
            limits=(0, 10),
        )
        if self.options["water"]:
            add("water_production", 0, units="kg/s", desc="Mean flow of fresh water")
            desc = "What fresh water sells for, which LCOE and NPV are credited with"
            add("water_price", 0, units="USD/m**3", desc=desc, limits=NOT_NEGATIVE)
            output("water_revenue", units="USD/yr", desc="A year's sales of fresh water")
        output("operating", units="USD/yr", desc="A year's running cost")
        output("recovery_factor", units="unitless", desc="A year's repayment over the capital")
        output(
            "delivered_energy",
            units="kW*h",
            desc="A year's energy at the grid, after transmission and availability",
        )
        dollars = f"in {DOLLAR_YEAR} dollars"
        output("lcoe", units=_PER_KILOWATT_HOUR, desc=f"Cost of delivered energy, {dollars}")
        for each in PRICE_SETS:
            desc = f"LCOE at the {each} published prices and running cost"
            output(f"lcoe_{each}", units=_PER_KILOWATT_HOUR, desc=desc)
        output("npv", units="USD", desc=f"Net present value at the electricity price, {dollars}")
        self.headline("lcoe", "lcoe_low", "lcoe_high", "electricity_price", "npv")
        if self.options["water"]:
            self.headline("water_price", "water_revenue")

    def evaluate(self, given: Given) -> Outputs:
        hours, makes_power = YEAR / HOUR * given.availability, real(given.net_power) > 0
        kilowatts = where(real(given.net_power) <= 0, 0.0, given.net_power) / 1e3
        energy = kilowatts * given.transmission_efficiency * hours
        recovery = recovery_factor(given.discount_rate, given.lifetime)
        water = 0.0
        if self.options["water"]:
            water = (
                given.water_production * (HOUR / FRESH_WATER_DENSITY) * hours * given.water_price
            )

        def levelised(capital: Array, operating_share: Array) -> Array:
            yearly = (recovery + operating_share) * capital - water
            return where(makes_power, yearly / where(makes_power, energy, 1.0), np.nan)

        operating = given.operating_share * given.total
        if self.options["water"]:
            credit = real(water) / real(recovery * given.total + operating)
            check_range("LCOE with a credit for water", "water's share of the cost", credit, 0, 1)
        income = energy * given.electricity_price + water - operating
        return {
            "water_revenue": water,
            "operating": operating,
            "recovery_factor": recovery,
            "delivered_energy": energy,
            "lcoe": levelised(given.total, given.operating_share),
            "lcoe_low": levelised(given.total_low, OPERATING_SHARE["low"]),
            "lcoe_high": levelised(given.total_high, OPERATING_SHARE["high"]),
            "npv": income / recovery - given.total,
        }
