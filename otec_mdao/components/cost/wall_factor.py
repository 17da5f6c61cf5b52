"""An exchanger's share of the capital cost: its price against titanium plates, and its bulk."""

from otec_mdao.components.base import POSITIVE, FluidPart
from otec_mdao.components.cost import central
from otec_mdao.components.cost.cost_of_energy import recovery_factor
from otec_mdao.components.cost.options import declare_escalation
from otec_mdao.components.cost.prices import BENTON_YEAR
from otec_mdao.components.exchangers.inventory import held_by_plates, held_by_shells
from otec_mdao.components.exchangers.shells import add_bundle, bundles
from otec_mdao.components.exchangers.wall import add_wall_thickness, declare_material
from otec_mdao.components.part import Given, Outputs
from otec_mdao.core.dual import Array, minimum
from otec_mdao.correlations.bundles import shell_volume
from otec_mdao.properties.materials import MATERIALS

SHELL_FACTOR = 1.1
"""Assumed: at the published prices, a shell costs more than a frame does for the same area."""
SIZES = {"area": "area", "central_area": "central_area", "volume": "volume", "fluid": "fluid_held"}
"""The sizes that the capital cost reads of these parts, beside the `weighted_area`."""
_TITANIUM = MATERIALS["titanium"]
_REFERENCE_METAL = central.REFERENCE_WALL * _TITANIUM.density


class WallFactor(FluidPart):
    """An exchanger's price for its wall, over that for the same area of titanium plates.

    The central cost has laws for titanium only. Any other wall costs what the published ratio to a
    titanium one says.
    """

    dollar_year = BENTON_YEAR

    def __init__(self, walls_per_area: float = 1.0) -> None:
        super().__init__()
        self._walls_per_area = walls_per_area

    def initialize(self) -> None:
        super().initialize()
        declare_material(self)
        declare_escalation(self)
        self.options.declare("central", default=False, types=bool, desc="At the central prices")

    def define(self) -> None:
        material, add = MATERIALS[self.options["material"]], self.add_nodal_input
        output = self.add_nodal_output
        add("area", 3e4, units="m**2", desc="Heat transfer area", limits=POSITIVE)
        add_wall_thickness(self)
        desc = "Density of the wall"
        add("wall_density", material.density, units="kg/m**3", desc=desc, limits=(100, 25e3))
        desc = "Price of the wall, in {money}; only its ratio to titanium's counts"
        add("material_price", material.price, units="USD/kg", desc=desc, limits=POSITIVE)
        desc = "Share of the published price of titanium plates that is their metal (assumed)"
        add("wall_share", 0.4, units="unitless", desc=desc, limits=(0, 1))
        desc = "Age at which the exchanger is replaced"
        add("service_life", material.service_life, units="yr", desc=desc, limits=(0.1, 200))
        add("lifetime", 30, units="yr", desc="Years of operation")
        add("discount_rate", 0.1, units="unitless", desc="Real discount rate for a year")
        desc = "Published price for this wall, with its fitting and renewals, over titanium plates'"
        output("wall_factor", units="unitless", desc=desc)
        output("weighted_area", units="m**2", desc="Area times the wall factor")
        if self.options["central"]:
            desc = "Area of titanium plates that has the same central price, before cost_factor"
            output("central_area", units="m**2", desc=desc, internal=True)
            output("volume", units="m**3", desc="Volume of the shells or the packs (assumed)")
            output("fluid_held", units="kg", desc="Working fluid in them (assumed)")

    def fitting(self, given: Given) -> Array:
        """The area of plate that costs as much as fitting each square metre."""
        return 0.0

    def titanium_price(self, given: Given, metal: Array) -> Array:
        """The central price of a square metre with `metal` kilograms of titanium."""
        return central.plates(1.0, metal)

    def bulk(self, given: Given) -> tuple[Array, Array]:
        """The volume, and the working fluid in it."""
        return central.pack_volume(given.area), held_by_plates(self.fluid, given.area)

    def evaluate(self, given: Given) -> Outputs:
        worth = given.wall_density * given.material_price / self.options["escalation"]
        # In the kilograms of titanium that cost as much.
        metal = given.wall_thickness * (self._walls_per_area * worth / _TITANIUM.price)
        reference = 1 + self.fitting(given)
        # A short life is paid for by its equivalent yearly cost, which has no steps.
        life, rate = minimum(given.lifetime, given.service_life), given.discount_rate
        renewals = recovery_factor(rate, life) / recovery_factor(rate, given.lifetime)
        factor = (reference + given.wall_share * (metal / _REFERENCE_METAL - 1)) * renewals
        outputs = {"wall_factor": factor, "weighted_area": factor * given.area}
        if self.options["central"]:
            if self.options["material"] == "titanium" and self._walls_per_area == 1:
                price = self.titanium_price(given, metal) * renewals
            else:
                price = self.titanium_price(given, _REFERENCE_METAL) * factor / reference
            outputs["central_area"] = price / central.PLATE_PRICE * given.area
            outputs["volume"], outputs["fluid_held"] = self.bulk(given)
        return outputs


class PlateFactor(WallFactor):
    """Plates, whose packs are as bulky as their gaps and walls make them."""

    def define(self) -> None:
        super().define()
        self.add_nodal_input("plate_gap", 3.5e-3, units="m", desc="Mean gap between plates")
        desc = "Corrugated over flat area"
        self.add_nodal_input("enlargement_factor", 1.2, units="unitless", desc=desc)

    def bulk(self, given: Given) -> tuple[Array, Array]:
        gap, enlargement = given.plate_gap, given.enlargement_factor
        return (
            central.pack_volume(given.area, gap, given.wall_thickness, enlargement),
            held_by_plates(self.fluid, given.area, gap, enlargement),
        )


class TubeFactor(WallFactor):
    """Tubes in their shells, under a `film` of this thickness, or else flooded."""

    def __init__(self, film: float | None) -> None:
        super().__init__()
        self._film = film

    def define(self) -> None:
        super().define()
        add_bundle(self)
        desc = "Area of plate that costs as much as fitting one tube (assumed)"
        self.add_nodal_input("tube_allowance", 0.3, units="m**2", desc=desc, limits=(0, 100))

    def fitting(self, given: Given) -> Array:
        return given.tube_allowance * given.tube_count / given.area

    def titanium_price(self, given: Given, metal: Array) -> Array:
        metal = metal * (1 + given.wall_thickness / given.tube_diameter)
        # The law has its shells already, which the usual cost_factor would count again.
        return central.tubes(1.0, metal, self.fitting(given)) / SHELL_FACTOR

    def bulk(self, given: Given) -> tuple[Array, Array]:
        bundle, length = bundles(given), given.tube_length
        outer = given.tube_diameter + 2 * given.wall_thickness
        sizes = (bundle.count, bundle.diameter, given.tube_count, outer, length)
        return (
            bundle.count * shell_volume(bundle.diameter, length),
            held_by_shells(self.fluid, *sizes, self._film),
        )
