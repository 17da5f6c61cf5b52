"""The items of a whole plant's capital cost, and their published prices.

The prices are those of Langer and Blok (2023) as the programs pyOTEC and otex hold them; the cable's
are from Bosch et al. (2019) by the same route, and the shore plant's shares are otex's.
"""

from dataclasses import dataclass, replace

DOLLAR_YEAR, BENTON_YEAR = 2021, 1977
CENTRAL = "central"
PUBLISHED_SETS = ("low", "high")
PRICE_SETS = (CENTRAL, *PUBLISHED_SETS)
SITINGS = ("floating", "shore")
CABLES = ("ac", "dc")


@dataclass(frozen=True)
class Item:
    """A cost item. At a unit price it costs `price * (reference / scale) ** exponent * quantity`."""

    desc: str
    quantity: str
    units: str
    """Of the price."""
    scale: str | None = None
    """The power with which the price falls; None for a flat price."""
    weighted: str | None = None
    """The quantity, weighted for this plant's kind, that a published price multiplies instead."""
    central_desc: str | None = None
    """What the item holds in the central cost, where that differs."""


@dataclass(frozen=True)
class Price:
    """A unit price, at a reference power in W."""

    price: float
    reference: float = 1.0
    exponent: float = 0.0


ITEMS = {
    "turbine": Item(
        "turbine and generator",
        "rated_shaft_power",
        "USD/kW",
        "rated_shaft_power",
        "turbine_rating",
    ),
    "exchangers": Item(
        "heat exchangers", "exchanger_area", "USD/m**2", "shaft_power", "priced_area"
    ),
    "pumps": Item("pumps", "pump_power", "USD/kW", "pump_power", "priced_pump_power"),
    "pipes": Item("seawater pipes", "pipe_mass", "USD/kg"),
    "equipment": Item("other equipment", "equipment_value", "unitless"),
    "platform": Item("platform", "shaft_power", "USD/kW", "shaft_power"),
    "mooring": Item("mooring", "shaft_power", "USD/kW", "shaft_power"),
    "shore_works": Item("works on shore", "shaft_power", "USD/kW", "shaft_power"),
    "cable": Item("link to the grid", "rated_shaft_power", "USD/kW"),
    "deployment": Item("deployment", "shaft_power", "USD/kW", central_desc="work at sea"),
    "controls": Item(
        "controls and management",
        "shaft_power",
        "USD/kW",
        "shaft_power",
        central_desc="project's development",
    ),
}
_PRICES = {
    "turbine": (Price(328, 136e6, 0.16), Price(512, 136e6, 0.16)),
    "exchangers": (Price(226, 80e6, 0.16), Price(916, 4.4e6, 0.093)),
    "pumps": (Price(1674, 5.6e6, 0.38), Price(2480, 5.6e6, 0.38)),
    "pipes": (Price(9), Price(30.1)),
    # Not published: the high set's ratio is assumed to be that of the structure.
    "equipment": (Price(1), Price(5 / 3)),
    "structure": (Price(4465, 28.1e6, 0.35), Price(7442, 28.1e6, 0.35)),
    "deployment": (Price(650), Price(667)),
    "controls": (Price(3113, 3.96e6, 0.7), Price(6085, 4.4e6, 0.7)),
}
PIPE_DENSITY = (995.0, 1016.0)  # polyethylene; a sandwich of fibre-reinforced plastic
_EXTRAS_SHARE = (0.05, 0.2)
OPERATING_SHARE = dict(zip(PUBLISHED_SETS, (0.03, 0.05), strict=True))
_FROM_2016 = 1.10411
# USD/kW, and USD/kW for each km.
_CABLE = {"ac": (56.8 * _FROM_2016, 8.5 * _FROM_2016), "dc": (387.8 * _FROM_2016, 2.2 * _FROM_2016)}
_GRID_LINK = 75.0


def items_of(siting: str) -> dict[str, Item]:
    """The cost items of a floating or a shore plant."""
    absent = ("shore_works",) if siting == "floating" else ("platform", "mooring")
    return {name: item for name, item in ITEMS.items() if name not in absent}


def published_prices(price_set: str, siting: str, cable: str) -> dict[str, float]:
    """One set's figures, by the names of the inputs that hold them."""
    index, floating = PUBLISHED_SETS.index(price_set), siting == "floating"
    prices = {name: pair[index] for name, pair in _PRICES.items()}
    for name, whole, share in (
        ("platform", "structure", 0.75),
        ("mooring", "structure", 0.25),
        ("shore_works", "structure", 0.4),
        ("deployment", "deployment", 1.0 if floating else 0.3),
    ):
        prices[name] = replace(prices[whole], price=share * prices[whole].price)
    prices["cable"] = Price(_CABLE[cable][0] if floating else _GRID_LINK)
    figures = {"pipe_density": PIPE_DENSITY[index], "extras_share": _EXTRAS_SHARE[index]}
    if floating:
        figures["cable_length_price"] = _CABLE[cable][1]
    for name, item in items_of(siting).items():
        figures[f"{name}_price"] = prices[name].price
        if item.scale:
            figures[f"{name}_reference"] = prices[name].reference
            figures[f"{name}_exponent"] = prices[name].exponent
    return figures
