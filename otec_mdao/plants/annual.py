"""A plant whose costs follow its year: from the year's means, or from the power of its seasons."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from otec_mdao.components.declarations import Product
from otec_mdao.components.machines.generator import Generator
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.constants import YEAR
from otec_mdao.core.dual import Array, maximum
from otec_mdao.core.variable import Variable
from otec_mdao.correlations.blending import smooth_excess
from otec_mdao.mdao.model.links import Values
from otec_mdao.plants.extensions import insert_part, redirect
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.names import FACTOR, GROSS, MEAN_POWER, NET

ENERGY = Variable("J", "Net energy at the plant in 8,760 hours, before availability", shown="MW*h")
MEAN_FRACTION = "operation.mean_fraction"
_AMOUNTS = {"W": ("J", "MW*h"), "kg/s": ("kg", "t"), "m**3/s": ("m**3", None)}
"""For the units of a rate, those of its amount, and those shown."""


class AnnualFigures(Part):
    """A year's energy and other products, from their means as shares of the design point's."""

    def __init__(self, products: Sequence[Product] = (), **options: object) -> None:
        super().__init__(**options)
        self._products = products

    def define(self) -> None:
        add, output = self.add_nodal_input, self.add_nodal_output
        add("net_power", 10e6, units="W", desc="Net power at the design point")
        add("gross_power", 13.5e6, units="W", desc="Gross power at the design point")
        add("rated_power", 13.5e6, units="W", desc="The generator's rating")
        desc = "Mean net power over the gross power at the design point"
        add("mean_fraction", 0.74, units="unitless", desc=desc, internal=True)
        output("annual_energy", units=ENERGY.units, desc=ENERGY.desc, shown=ENERGY.shown)
        output("mean_power", units="W", desc="Time mean of net power, with idle steps as zero")
        desc = "Mean net power over the net power with the generator at its rating"
        output("capacity_factor", units="unitless", desc=desc)
        for each in self._products:
            name, rate = each.name, each.rate_units
            add(f"{name}_rate", 1, units=rate, desc=f"{each.desc.capitalize()} at the design point")
            desc = f"The mean rate of {each.desc} over the design point's"
            add(f"{name}_share", 1, units="unitless", desc=desc, internal=True)
            output(f"mean_{name}", units=rate, desc=f"Mean rate of {each.desc}", internal=True)
            units, shown = _AMOUNTS.get(rate, (f"({rate})*s", None))
            desc = f"{each.desc.capitalize()} made in 8,760 hours"
            output(f"annual_{name}", units=units, desc=desc, shown=shown)

    def evaluate(self, given: Given) -> Outputs:
        mean, inputs = given.mean_fraction * given.gross_power, vars(given)
        found = {
            "annual_energy": mean * YEAR,
            "mean_power": mean,
            "capacity_factor": mean / (given.net_power + (given.rated_power - given.gross_power)),
        }
        for name in (each.name for each in self._products):
            rate = found[f"mean_{name}"] = inputs[f"{name}_rate"] * inputs[f"{name}_share"]
            found[f"annual_{name}"] = rate * YEAR
        return found


class SeasonalPower(Part):
    """Mean net power, where the turbine's power and the loads in each season keep their ratios to
    the design point's.

    The ratios hardly depend on the design, so a search takes them from the exact year of a design
    nearby. The `offset` then makes the mean exact for that design.
    """

    def __init__(self, seasons: int = 1, holds_power: bool = False, **options: object) -> None:
        super().__init__(**options)
        self._seasons, self._holds_power = range(seasons), holds_power

    def define(self) -> None:
        add, output = self.add_nodal_input, self.add_nodal_output
        add("shaft_power", 14e6, units="W", desc="The turbine's power at the design point")
        add("gross_power", 13.5e6, units="W", desc="Gross power at the design point")
        add("net_power", 10e6, units="W", desc="Net power at the design point")
        add("power_limit", 1e15, units="W", desc="The generator's rating", internal=True)
        ratio: dict[str, Any] = {"units": "unitless", "internal": True}
        for name in (*self._seasons, "least", "greatest"):
            add(f"gross_{name}", 1, desc="Power before any is shed, over shaft_power", **ratio)
            add(f"time_{name}", 1, desc="The share of the time that the plant runs so", **ratio)
        for name in ("mean", "least", "greatest"):
            add(f"load_{name}", 1, desc="The loads over those of the design point", **ratio)
        add("offset", 0, desc="What the exact mean_fraction adds", **ratio)
        add("smoothing", 0, desc="Half width of the rounding at the limit, over the limit", **ratio)
        output("mean_fraction", desc="Mean net power over gross_power", **ratio)
        for name in ("least_gross", "greatest_gross", "least_net", "greatest_net"):
            output(name, units="W", desc="Power in the weakest or strongest season", internal=True)
        if self._holds_power:
            output("sizing_factor", units="unitless", desc="Design point's net power over the mean")

    def evaluate(self, given: Given) -> Outputs:
        inputs, loads = vars(given), given.gross_power - given.net_power
        limit = given.power_limit / given.shaft_power
        width = given.smoothing * given.gross_greatest

        def generated(name: object) -> Array:
            offered = inputs[f"gross_{name}"]
            return inputs[f"time_{name}"] * (offered - smooth_excess(offered - limit, width))

        mean = given.shaft_power * sum(map(generated, self._seasons)) - given.load_mean * loads
        found = {"mean_fraction": mean / given.gross_power + given.offset}
        for name in ("least", "greatest"):
            gross = found[f"{name}_gross"] = given.shaft_power * generated(name)
            found[f"{name}_net"] = gross - inputs[f"load_{name}"] * loads
        if self._holds_power:
            # A trial whose loads take all its power is infeasible, and need only stay finite.
            design = maximum(given.net_power / given.gross_power, 0.01)
            found["sizing_factor"] = design / maximum(found["mean_fraction"], 0.01)
        return found


def generator_names(sheet: Flowsheet) -> tuple[str, str, str | None]:
    """The generator's shaft power, its rating, and its `rating_ratio` if that is an input."""
    (link,) = sheet.links_of(Generator)
    rating = f"{sheet.members[link.name].results}.rated_power"
    return link.inputs["shaft_power"], rating, link.inputs.get("rating_ratio")


def product_means(sheet: Flowsheet) -> dict[str, str]:
    """For net power and each other rate that is sold, the variable that holds its mean."""
    return {NET: MEAN_POWER} | {x.rate: f"operation.mean_{x.name}" for _, x in sheet.products}


def mean_rates(sheet: Flowsheet, values: Mapping[str, Array]) -> Values:
    """What a result's plant sells: the means of its year, or else its design point's."""
    if MEAN_POWER not in values:
        return {name: values[name] for name in product_means(sheet)}
    others = {x.rate: values[f"operation.annual_{x.name}"] / YEAR for _, x in sheet.products}
    return {NET: values[MEAN_POWER]} | others


def shares_of(sheet: Flowsheet, sized: Mapping[str, Array], means: Mapping[str, Array]) -> Values:
    """The inputs of `AnnualFigures`, for a plant that sells at these mean rates."""
    with np.errstate(all="ignore"):
        found = {MEAN_FRACTION: np.divide(means[NET], sized[GROSS])}
        for _, each in sheet.products:
            share = np.divide(means[each.rate], sized[each.rate])
            found[f"operation.{each.name}_share"] = np.where(sized[each.rate], share, 1.0)[()]
    return found


def cost_at_means(sheet: Flowsheet) -> None:
    """Have the costs follow the year's means. All else stays the design point's."""
    products = [each for _, each in sheet.products]
    wires = {"net_power": NET, "gross_power": GROSS, "rated_power": generator_names(sheet)[1]}
    wires |= {f"{each.name}_rate": each.rate for each in products}
    redirect(sheet, product_means(sheet), sheet.cost_links)
    insert_part(sheet, AnnualFigures(products), "operation", wires)


@dataclass(frozen=True)
class FollowSeasons:
    """After `cost_at_means`, have the mean power follow the design."""

    seasons: int
    holds_power: bool
    """Whether the plant is sized so that its mean net power is the rating."""
    limited: bool

    def __call__(self, sheet: Flowsheet) -> None:
        shaft, rating, _ = generator_names(sheet)
        wires = {"shaft_power": shaft, "gross_power": GROSS, "net_power": NET}
        wires |= {"mean_fraction": MEAN_FRACTION, "sizing_factor": FACTOR}
        wires |= {"power_limit": rating} if self.limited else {}
        insert_part(sheet, SeasonalPower(self.seasons, self.holds_power), "seasons", wires)
