"""The cost of exchangers that are priced by their area."""

from otec_mdao.components.base import POSITIVE
from otec_mdao.components.tube_wall import add_wall_thickness, declare_material
from otec_mdao.core.dual import Array
from otec_mdao.mdao.part import Given, Outputs, Part
from otec_mdao.properties.materials import MATERIALS

REFERENCE_WALL = 6e-4
"""The published price of a square metre is taken to be for titanium plates this thick."""


class WallFactor(Part):
    """An exchanger's price for its wall's material and thickness, over that for titanium plates."""

    def initialize(self) -> None:
        super().initialize()
        declare_material(self)

    def define(self) -> None:
        material, add = MATERIALS[self.options["material"]], self.add_nodal_input
        add("area", 3e4, units="m**2", desc="Heat transfer area", limits=POSITIVE)
        add_wall_thickness(self)
        add(
            "wall_density",
            material.density,
            units="kg/m**3",
            desc="Density of the wall",
            limits=(100, 25e3),
        )
        add(
            "material_price",
            material.price,
            units="USD/kg",
            desc="Price of the wall, 1977; only its ratio to titanium's counts",
            limits=POSITIVE,
        )
        add(
            "wall_share",
            0.4,
            units="unitless",
            desc="Share of the price of titanium plates that is their metal (assumed)",
            limits=(0, 1),
        )
        self.add_nodal_output(
            "wall_factor", units="unitless", desc="Price with this wall over that with the usual"
        )
        self.add_nodal_output("weighted_area", units="m**2", desc="Area times the wall factor")

    def evaluate(self, given: Given) -> Outputs:
        titanium = MATERIALS["titanium"]
        usual = REFERENCE_WALL * titanium.density * titanium.price
        metal: Array = given.wall_thickness * given.wall_density * given.material_price
        factor = 1 + given.wall_share * (metal / usual - 1)
        return {"wall_factor": factor, "weighted_area": factor * given.area}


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
