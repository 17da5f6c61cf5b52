"""The cost of exchangers that are priced by their area."""

from otec_mdao.components.base import NOT_NEGATIVE, POSITIVE
from otec_mdao.components.cost.capital_cost import declare_escalation
from otec_mdao.components.cost.cost_of_energy import recovery_factor
from otec_mdao.components.exchangers.wall import WallCost, add_wall_thickness, declare_material
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.dual import minimum
from otec_mdao.properties.materials import MATERIALS

REFERENCE_WALL = 6e-4
"""The published price of a square metre is taken to be for titanium plates this thick."""


class WallFactor(Part):
    """An exchanger's price for its wall and its tubes, over that for the same area of plates."""

    dollar_year = 1977

    def __init__(self, walls_per_area: float = 1.0, tubes: bool = False) -> None:
        super().__init__()
        self._walls_per_area, self._tubes = walls_per_area, tubes

    def initialize(self) -> None:
        super().initialize()
        declare_material(self)
        declare_escalation(self)

    def define(self) -> None:
        material, add = MATERIALS[self.options["material"]], self.add_nodal_input
        add("area", 3e4, units="m**2", desc="Heat transfer area", limits=POSITIVE)
        add_wall_thickness(self)
        desc = "Density of the wall"
        add("wall_density", material.density, units="kg/m**3", desc=desc, limits=(100, 25e3))
        desc = "Price of the wall, 1977; only its ratio to titanium's counts"
        add("material_price", material.price, units="USD/kg", desc=desc, limits=POSITIVE)
        desc = "Share of the price of titanium plates that is their metal (assumed)"
        add("wall_share", 0.4, units="unitless", desc=desc, limits=(0, 1))
        desc = "Age at which the exchanger is replaced"
        add("service_life", material.service_life, units="yr", desc=desc, limits=(0.1, 200))
        add("lifetime", 30, units="yr", desc="Years of operation")
        add("discount_rate", 0.1, units="unitless", desc="Real discount rate for a year")
        if self._tubes:
            add("tube_count", 25e3, units="unitless", desc="Number of tubes", limits=POSITIVE)
            desc = "Area of plate that costs as much as fitting one tube (assumed)"
            add("tube_allowance", 0.3, units="m**2", desc=desc, limits=(0, 100))
        desc = "Price for this wall, with its fitting and renewals, over that for titanium plates"
        self.add_nodal_output("wall_factor", units="unitless", desc=desc)
        self.add_nodal_output("weighted_area", units="m**2", desc="Area times the wall factor")

    def evaluate(self, given: Given) -> Outputs:
        titanium = MATERIALS["titanium"]
        usual = REFERENCE_WALL * titanium.density * titanium.price * self.options["escalation"]
        metal = given.wall_thickness * given.wall_density * given.material_price
        factor = 1 + given.wall_share * (self._walls_per_area * metal / usual - 1)
        if self._tubes:
            factor = factor + given.tube_allowance * given.tube_count / given.area
        # A short life is paid for by its equivalent yearly cost, which has no steps.
        life, rate = minimum(given.lifetime, given.service_life), given.discount_rate
        factor = factor * recovery_factor(rate, life) / recovery_factor(rate, given.lifetime)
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


class PlateCost(WallCost):
    """Plates in 1977 dollars: by their metal, as Benton (1977) prices tubes, and their pressing."""

    def define(self) -> None:
        super().define()
        desc = "Cost of pressing and sealing plates, 1977 (assumed: as for fitting usual tubes)"
        self.add_nodal_input("area_price", 20, units="USD/m**2", desc=desc, limits=NOT_NEGATIVE)

    def evaluate(self, given: Given) -> Outputs:
        volume = given.area * given.wall_thickness
        return self.cost_outputs(given, volume, given.area_price * given.area)
