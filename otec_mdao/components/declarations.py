"""What a part says about itself, from which a plant derives its balances, its cost and its diagram."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from otec_mdao.core.constants import FRESH_WATER_DENSITY
from otec_mdao.core.variable import Variable

Item = Literal[
    "turbine", "generator", "rating", "load", "exchangers", "pumps", "pipes", "equipment", "fluid"
]


@dataclass(frozen=True)
class Load:
    """Electric power that the plant draws from its own generator."""

    power: str
    kind: str
    work: str | None = None
    """The share of that power which the working fluid keeps."""


@dataclass(frozen=True)
class Product:
    """Something that the plant sells beside electricity."""

    name: str
    rate: str
    rate_units: str
    price: float
    price_units: str
    desc: str
    price_key: str | None = None
    """By default, `cost.<name>_price`."""
    density: float | None = None
    """For a mass flow that is sold by volume."""
    exergy: str | None = None


FRESH_WATER = Product(
    "water", "water_production", "kg/s", 0.0, "USD/m**3", "fresh water", density=FRESH_WATER_DENSITY
)


@dataclass(frozen=True)
class Charge:
    """One size on which an item of the capital cost is priced. See `Part.add_charge`."""

    item: Item
    quantity: str
    factor: float | None = None
    geometry: bool = False
    via: tuple[str, Callable[[], Any]] | None = None
    central: float | None = None
    sizes: Mapping[str, str] = field(default_factory=dict)
    search: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    count: int = 1
    """The parts whose total the quantity is."""

    @property
    def is_published(self) -> bool:
        """Whether the published sets of prices include it."""
        return self.item != "fluid" and (self.central is None or self.factor is not None)


@dataclass(frozen=True)
class Modules:
    """The count of a part's modules, and the most of each variable that one can have."""

    count: str
    largest: dict[str, Variable]


CURVE = "curve"
"""The key that names a vendor's table."""


@dataclass(frozen=True)
class Alternative:
    """Keys that may be given in place of others. See `Part.add_alternative`."""

    keys: tuple[str, ...]
    replaces: tuple[str, ...]
    converter: Any = None
    reads: tuple[str, ...] = ()
    exponent: int = 0
    is_total: bool = False
    is_flow: bool = False
    exclusive: bool = True
    reversible: bool = True


@dataclass
class Declarations:
    """One part's, in its own names for its variables."""

    ports: dict[str, dict[str, str]] = field(default_factory=dict)
    conserved: list[str] = field(default_factory=list)
    loads: list[Load] = field(default_factory=list)
    losses: list[str] = field(default_factory=list)
    products: list[Product] = field(default_factory=list)
    charges: list[Charge] = field(default_factory=list)
    modules: list[Modules] = field(default_factory=list)
    drawn: list[str] = field(default_factory=list)
    alternatives: list[Alternative] = field(default_factory=list)
    wall_area: str | None = None
    """The variable that counts as exchanger area, in `plant.area_per_power`."""
    nameplate: dict[str, str] | None = None
    """For a machine that is priced at its design point, the input that holds each figure of that."""
