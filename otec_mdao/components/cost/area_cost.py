"""The cost of exchangers that are priced by their area."""

from otec_mdao.components.base import NOT_NEGATIVE, POSITIVE
from otec_mdao.components.exchangers.wall import WallCost
from otec_mdao.components.part import Given, Outputs, Part


class AreaCost(Part):
    """An exchanger's cost in 1977 dollars at one price for each square metre."""

    def __init__(self, area_price: float = 70.0) -> None:
        super().__init__()
        self._price = area_price

    def define(self) -> None:
        self.add_nodal_input("area", 3e4, units="m**2", desc="Heat transfer area", limits=POSITIVE)
        self.add_nodal_input(
            "area_price",
            self._price,
            units="USD/m**2",
            desc="Price of the exchanger, 1977 (assumed)",
            limits=POSITIVE,
        )
        self.add_nodal_output("cost", units="USD", desc="Cost of the exchanger, in 1977 dollars")
        self.headline("cost")

    def evaluate(self, given: Given) -> Outputs:
        return {"cost": given.area_price * given.area}


class PlateCost(WallCost):
    """Plates in 1977 dollars: by their metal, as Benton (1977) prices tubes, and their pressing."""

    def define(self) -> None:
        super().define()
        desc = "Cost of pressing and sealing plates, 1977 (assumed: as for fitting usual tubes)"
        self.add_nodal_input("area_price", 20, units="USD/m**2", desc=desc, limits=NOT_NEGATIVE)

    def evaluate(self, given: Given) -> Outputs:
        volume = given.area * given.wall_thickness
        return self.cost_outputs(given, volume, given.area_price * given.area)
