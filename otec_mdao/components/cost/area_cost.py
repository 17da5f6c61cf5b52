"""The cost of exchangers that are priced by their size."""

from otec_mdao.components.base import NOT_NEGATIVE, POSITIVE
from otec_mdao.components.cost.prices import BENTON_YEAR
from otec_mdao.components.exchangers.wall import WallCost
from otec_mdao.components.part import Given, Outputs, Part

_MEASURES = {"area": (3e4, "m**2", "USD/m**2"), "conductance": (6e7, "W/K", "USD/(W/K)")}


class UnitCost(Part):
    """A cost in 1977 dollars, at one price for each unit of the part's variable `size`."""

    dollar_year = BENTON_YEAR

    def __init__(self, price: float = 70.0, size: str = "area", per: str = "area") -> None:
        super().__init__()
        self._price, self._size, self._per = price, size, per

    def define(self) -> None:
        add, (usual, units, price_units) = self.add_nodal_input, _MEASURES[self._per]
        add(self._size, usual, units=units, desc="Size that is priced", limits=POSITIVE)
        desc = f"Price of a unit of {self._per}, in {{money}} (assumed)"
        add(f"{self._per}_price", self._price, units=price_units, desc=desc, limits=NOT_NEGATIVE)
        self.add_nodal_output("cost", units="USD", desc="Cost of the part, in {money}")
        self.headline("cost")

    def evaluate(self, given: Given) -> Outputs:
        return {"cost": getattr(given, f"{self._per}_price") * getattr(given, self._size)}


class PlateCost(WallCost):
    """Plates in 1977 dollars: by their metal, as Benton (1977) prices tubes, and their pressing."""

    def define(self) -> None:
        super().define()
        desc = (
            "Cost of pressing and sealing plates, in {money} (assumed: as for fitting usual tubes)"
        )
        self.add_nodal_input("area_price", 20, units="USD/m**2", desc=desc, limits=NOT_NEGATIVE)

    def evaluate(self, given: Given) -> Outputs:
        volume = given.area * given.wall_thickness
        return self.cost_outputs(given, volume, given.area_price * given.area)
