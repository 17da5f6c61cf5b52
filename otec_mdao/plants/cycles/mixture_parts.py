"""The arithmetic of an ammonia-water cycle: its pressures, flows, controls and residuals."""

import numpy as np

from otec_mdao.components.mixture.base import MixturePart
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.dual import maximum, real
from otec_mdao.core.status import Status
from otec_mdao.properties.ammonia_water import FEED_COMPOSITIONS, Equilibrium
from otec_mdao.properties.seawater import SEA_TEMPERATURES

# The drop never falls below this, so an optimiser's trial point can be computed.
_SMALLEST_DROP = 1e-3


def _add_bubble_point(part: Part, celsius: float, where: str) -> None:
    part.add_nodal_input(
        "saturation_temperature",
        ZERO_CELSIUS + celsius,
        units="K",
        desc=f"Bubble point of the mixture in the {where}",
        limits=SEA_TEMPERATURES,
        search=SEA_TEMPERATURES,
    )
    part.headline("saturation_temperature")


class Feed(Part):
    """The composition with which the plant is charged."""

    def define(self) -> None:
        desc, span = "Ammonia's share of the mass of the evaporator's feed", FEED_COMPOSITIONS
        self.add_nodal_input(
            "composition", 0.92, units="unitless", desc=desc, limits=span, search=span
        )
        self.add_nodal_output("feed_composition", units="unitless", desc=desc)
        self.headline("feed_composition")

    def evaluate(self, given: Given) -> Outputs:
        return {"feed_composition": given.composition}


class BoilingPressure(MixturePart):
    """The evaporator's pressure, from the feed's bubble point."""

    def define(self) -> None:
        _add_bubble_point(self, 19, "evaporator")
        self.add_composition("composition", 0.92, "feed")
        self.add_nodal_output("saturation_pressure", units="Pa", desc="Pressure of the mixture")

    def evaluate(self, given: Given) -> Outputs:
        return {
            "saturation_pressure": Equilibrium(
                given.saturation_temperature, 1 - given.composition
            ).pressure
        }


class CondensingPressure(MixturePart):
    """The condenser's pressure, from the bubble point of what it condenses."""

    def define(self) -> None:
        _add_bubble_point(self, 9, "condenser")
        self.add_temperature("boiling", 19, "evaporator's bubble point")
        self.add_composition("composition", 0.92, "condensate")
        output = self.add_nodal_output
        output("saturation_pressure", units="Pa", desc="Pressure of the mixture")
        output("outlet_temperature", units="K", desc="Temperature of the mixture that leaves")
        desc = "The evaporator's bubble point less the condenser's"
        output("temperature_drop", units="K", difference=True, desc=desc)
        self.headline("outlet_temperature")
        reason = "the mixture must boil warmer than it condenses, but the turbine's drop is {value}"
        self.require("temperature_drop", Status.TEMPERATURES_CROSS, reason, above=_SMALLEST_DROP)

    def evaluate(self, given: Given) -> Outputs:
        temperature = given.saturation_temperature
        drop = given.boiling - temperature
        if np.any(real(drop) < _SMALLEST_DROP):
            temperature = given.boiling - maximum(drop, _SMALLEST_DROP)
        return {
            "saturation_pressure": Equilibrium(temperature, 1 - given.composition).pressure,
            "outlet_temperature": temperature,
            "temperature_drop": drop,
        }


class GlideShare(MixturePart):
    """The evaporator's outlet from its share of the way to the warm water; or the reverse."""

    def __init__(self, reverse: bool = False) -> None:
        super().__init__()
        self._reverse = reverse

    def define(self) -> None:
        self.add_temperature("bubble_point", 19, "feed as it starts to boil")
        self.add_temperature("warm_temperature", 26, "warm water")
        desc = "The outlet's rise above the bubble point, over the warm water's"
        if self._reverse:
            self.add_temperature("outlet_temperature", 24, "mixture that leaves")
            self.add_nodal_output("glide_share", units="unitless", desc=desc)
        else:
            ranges = {"limits": (0.001, 0.999), "search": (0.05, 0.95)}
            self.add_nodal_input("glide_share", 0.5, units="unitless", desc=desc, **ranges)
            desc = "Temperature of the mixture that leaves"
            self.add_nodal_output("outlet_temperature", units="K", desc=desc)
        self.headline("glide_share")

    def evaluate(self, given: Given) -> Outputs:
        span = given.warm_temperature - given.bubble_point
        if self._reverse:
            return {"glide_share": (given.outlet_temperature - given.bubble_point) / span}
        return {"outlet_temperature": given.bubble_point + given.glide_share * span}


class Circulation(MixturePart):
    """The feed that gives the vapour which the turbine swallows, and the liquid that is left."""

    def define(self) -> None:
        self.add_flow("vapour_flow", 350, "vapour")
        self.add_nodal_input("vapour_fraction", 0.5, units="unitless", desc="Share that is vapour")
        self.add_nodal_output("feed_flow", units="kg/s", desc="Mass flow of the feed")
        self.add_nodal_output("liquid_flow", units="kg/s", desc="Mass flow of the lean liquid")
        self.headline("feed_flow")

    def evaluate(self, given: Given) -> Outputs:
        feed = given.vapour_flow / given.vapour_fraction
        return {"feed_flow": feed, "liquid_flow": feed - given.vapour_flow}


class Condensate(MixturePart):
    """What is left of each kilogram of feed for the condenser, once vapour has been bled off."""

    def define(self) -> None:
        self.add_composition("feed_composition", 0.92, "feed")
        self.add_composition("vapour_composition", 0.9998, "vapour")
        self.add_nodal_input("vapour_fraction", 0.5, units="unitless", desc="Share that is vapour")
        self.add_nodal_input("extraction", 0.02, units="unitless", desc="Share of that bled off")
        desc = "Ammonia's share of the mass of the condensate"
        self.add_nodal_output("composition", units="unitless", desc=desc)

    def evaluate(self, given: Given) -> Outputs:
        bled = given.vapour_fraction * given.extraction
        return {
            "composition": (given.feed_composition - bled * given.vapour_composition) / (1 - bled)
        }


class Extraction(Part):
    """The share of the vapour that is bled off, from Newton's unknown in percent."""

    def define(self) -> None:
        self.add_nodal_input("percent", 2, units="unitless", desc="Newton's unknown")
        desc = "Share of the vapour that is bled off between the halves"
        self.add_nodal_output("extraction", units="unitless", desc=desc)

    def evaluate(self, given: Given) -> Outputs:
        return {"extraction": given.percent / 100}


class HeaterControl(Part):
    """The heater's warming against that asked for; or, with the extraction given, what it reaches."""

    def __init__(self, reverse: bool = False) -> None:
        super().__init__()
        self._reverse = reverse

    def define(self) -> None:
        add, output = self.add_nodal_input, self.add_nodal_output
        add("enthalpy_rise", 2e4, units="J/kg", desc="Enthalpy of the outlet less the condensate's")
        add("most_rise", 2.5e4, units="J/kg", desc="The rise that would reach the bubble point")
        desc = "The condensate's warming over that to its bubble point; 0 for no extraction"
        if self._reverse:
            output("effectiveness", units="unitless", desc=desc)
        else:
            add("effectiveness", 0.9, units="unitless", desc=desc, limits=(0, 1), search=(0, 1))
            desc = "Warming beyond that asked for, over 100 kJ/kg"
            self.add_residual("heat_mismatch", desc=desc)
        self.headline("effectiveness")

    def evaluate(self, given: Given) -> Outputs:
        if self._reverse:
            return {"effectiveness": given.enthalpy_rise / given.most_rise}
        return {
            "heat_mismatch": (given.enthalpy_rise - given.effectiveness * given.most_rise) / 1e5
        }


class EquivalentTemperature(Part):
    """Where pure ammonia would boil or condense, in the same exchanger, to pass the same heat."""

    def define(self) -> None:
        add = self.add_nodal_input
        add("intake", 299.15, units="K", desc="Seawater in")
        add("bubble_point", 292.15, units="K", desc="Bubble point of the mixture")
        add("share", 0, units="unitless", desc="ln of its approach over that of the bubble point")
        desc = "Saturation temperature of pure ammonia that passes the same heat"
        self.add_nodal_output("equivalent_temperature", units="K", desc=desc)

    def evaluate(self, given: Given) -> Outputs:
        approach = np.exp(given.share) * (given.bubble_point - given.intake)
        return {"equivalent_temperature": given.intake + approach}


class GlideMismatch(Part):
    """A glide exchanger's flow against the cycle's, and its duty against its pure equivalent's."""

    def define(self) -> None:
        add = self.add_nodal_input
        add("flow", 800, units="kg/s", desc="Mass flow of mixture that the duty serves")
        add("cycle_flow", 800, units="kg/s", desc="Mass flow of mixture in the cycle")
        add("heat_rate", 4e8, units="W", desc="Heat that crosses the wall")
        add("equivalent_heat_rate", 4e8, units="W", desc="The same with pure ammonia")
        self.add_residual("heat_mismatch", desc="ln of the duty over the mixture's need")
        desc = "ln of the pure equivalent's duty over the mixture's"
        self.add_residual("equivalent_mismatch", desc=desc)

    def evaluate(self, given: Given) -> Outputs:
        return {
            "heat_mismatch": np.log(given.flow / given.cycle_flow),
            "equivalent_mismatch": np.log(given.equivalent_heat_rate / given.heat_rate),
        }
