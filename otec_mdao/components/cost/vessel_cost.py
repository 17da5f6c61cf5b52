"""The cost of the vacuum vessels: the chambers, the demister and the duct."""

from typing import Any, ClassVar

from otec_mdao.components.base import POSITIVE
from otec_mdao.components.cost.central import PLATE_PRICE, PUBLISHED_PLATE_PRICE
from otec_mdao.components.part import Given, Outputs, Part

# Assumed: a 2021 price is four times that of 1977.
_INFLATION = 4


def add_assumed_charge(part: Part, on: str, price: float, geometry: bool = False) -> None:
    """Bill equipment that has no central law, at the ratio of its low `price` to that of plates."""
    scaled = price * PLATE_PRICE / PUBLISHED_PLATE_PRICE
    part.add_charge("equipment", on=on, factor=price, geometry=geometry, central=scaled)


class Vessel:
    """What prices a part by one of its areas, in both cost models."""

    price: ClassVar[float]
    """Assumed, in 2021 dollars for each square metre, beside the low published prices."""
    priced_area: ClassVar[str] = "area"

    def cost_part(self) -> Part:
        """Its cost where only the exchangers count: the vessels stand in for an evaporator."""
        return _VesselCost(self.priced_area, self.price / _INFLATION)

    def define_charges(self: Any) -> None:
        """Declare its share of the whole plant's bill."""
        add_assumed_charge(self, self.priced_area, self.price, geometry=True)


class _VesselCost(Part):
    def __init__(self, area: str, price: float) -> None:
        super().__init__()
        self._area, self._price = area, price

    def define(self) -> None:
        self.add_nodal_input(self._area, 500, units="m**2", desc="Area that is priced")
        desc = "Price of the vessel, 1977 (assumed)"
        self.add_nodal_input(
            "area_price", self._price, units="USD/m**2", desc=desc, limits=POSITIVE
        )
        self.add_nodal_output("cost", units="USD", desc="Cost of the vessel, in 1977 dollars")
        self.headline("cost")

    def evaluate(self, given: Given) -> Outputs:
        return {"cost": given.area_price * getattr(given, self._area)}
