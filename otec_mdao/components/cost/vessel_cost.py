"""The cost of the vacuum vessels: the chambers, the demister and the duct."""

from typing import Any, ClassVar

from otec_mdao.components.cost.area_cost import UnitCost
from otec_mdao.components.cost.central import PLATE_PRICE, PUBLISHED_PLATE_PRICE
from otec_mdao.components.part import Part

# Assumed: a 2021 price is four times that of 1977.
_INFLATION = 4


def add_assumed_charge(part: Part, on: str, price: float, geometry: bool = False) -> None:
    """Price equipment that has no central law, at the ratio of its low `price` to that of plates."""
    scaled = price * PLATE_PRICE / PUBLISHED_PLATE_PRICE
    part.add_charge("equipment", on=on, factor=price, geometry=geometry, central=scaled)


class Vessel:
    """What prices a part by one of its areas, in both cost models."""

    price: ClassVar[float]
    """Assumed, in 2021 dollars for each square metre, beside the low published prices."""
    priced_area: ClassVar[str] = "area"

    def cost_part(self) -> Part:
        """Its cost where only the exchangers count: the vessels stand in for an evaporator."""
        return UnitCost(self.price / _INFLATION, self.priced_area)

    def define_charges(self: Any) -> None:
        """Declare its share of the whole plant's capital cost."""
        add_assumed_charge(self, self.priced_area, self.price, geometry=True)
