"""The options and inputs that the parts of the whole plant's cost share."""

import numpy as np

from otec_mdao.components.cost.prices import CENTRAL, PRICE_SETS, PUBLISHED_SETS
from otec_mdao.components.part import Part
from otec_mdao.core.dual import Array, real, slopes_of, where

PRICES = "Our cost, built up item by item; or one of the two sets of Langer and Blok (2023)"


def declare_prices(part: Part) -> None:
    """Give a part the choice of prices."""
    part.options.declare("prices", default=CENTRAL, values=PRICE_SETS, desc=PRICES)


def declare_escalation(part: Part) -> None:
    """Give a part the factor that brings the prices which it holds to the plant's year."""
    desc = "Factor on the prices that are not inputs; `cost.year` sets it"
    part.options.declare("escalation", default=1.0, types=float, desc=desc)


def declare_own_costs(part: Part) -> None:
    """Give a part the options of a cost that departs from one set of prices."""
    declare = part.options.declare
    declare("quotes", default=(), types=tuple, desc="The items that have a lump sum")
    declare("price_level", default=False, types=bool, desc="Whether `price_level` is an input")


def add_price_level(part: Part) -> None:
    """Declare the input `price_level`, if the part's option asks for it."""
    if part.options["price_level"]:
        usual = PUBLISHED_SETS.index(part.options["prices"])
        desc = "From 0, the low published prices, to 1, the high; your own prices stay as they are"
        part.add_nodal_input("price_level", usual, units="unitless", desc=desc, limits=(0, 1))


def is_published(price: Array, published: float) -> Array:
    """Where a price is the published one, but for the rounding of a case file."""
    return np.isclose(real(price), published, rtol=1e-5, atol=0)


def is_absent(value: Array) -> bool:
    """Whether an input that may have no value has none at any node, and no derivative is wanted."""
    return not slopes_of(value) and bool(np.isnan(value).all())


def given_or(value: Array, otherwise: Array) -> Array:
    """An input where it has a value, and `otherwise` where it is NaN."""
    return otherwise if is_absent(value) else where(np.isnan(real(value)), otherwise, value)
