"""The closed Rankine cycle."""

from collections.abc import Mapping

from otec_mdao.components.feed_pump import FeedPump
from otec_mdao.components.generator import Generator
from otec_mdao.components.turbine import Turbine
from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.errors import KeyedError
from otec_mdao.mdao.layout import Layout
from otec_mdao.plants.bookkeeping import (
    CycleEfficiency,
    HeatMismatch,
    TemperatureLadder,
    turbine_size,
)
from otec_mdao.plants.costing import add_cost
from otec_mdao.plants.names import (
    BOILING,
    CONDENSING,
)
from otec_mdao.plants.plant import Plant
from otec_mdao.plants.siting import SITE, add_site
from otec_mdao.plants.stages import add_stages, feed_pressure
from otec_mdao.properties.sources import working_fluid

__all__ = ["ClosedCycle"]

STAGES = ("1", "2", "3", "4")


class ClosedCycle(Plant):
    """Evaporator, turbine, condenser and feed pump, with the sea's two circuits and the cost."""

    cycle = "closed"

    def define(self, layout: Layout) -> None:
        stages = int(layout.choose("plant.stages", STAGES, "Loops in series"))
        add_site(layout)
        if stages == 1:
            self._add_loop(layout)
        else:
            add_stages(self, layout, stages)
        layout.add("generator", Generator(), shaft_power="turbine.power")
        self.add_seawater_circuit(layout, "warm", "evaporator")
        self.add_seawater_circuit(layout, "cold", "condenser")
        self.add_power_balance(layout, "feed_pump", "warm_pump", "cold_pump")
        layout.add(
            "efficiency",
            CycleEfficiency(),
            "plant",
            turbine_power="turbine.power",
            feed_power="feed_pump.power",
            heat_rate="evaporator.heat_rate",
        )
        add_cost(layout)
        fluid = working_fluid(self.options["fluid"], self.options["properties"])
        layout.notes.append(f"Properties of {fluid.name}: {fluid.source}.")

    def _add_loop(self, layout: Layout) -> None:
        if not self.designing:
            add_temperature_ladder(layout)
        evaporator = self.choose_exchanger(layout, "evaporator", "spray")
        condenser = self.choose_exchanger(layout, "condenser", "tube")
        self.add_exchanger(layout, "evaporator", evaporator, "site.warm_temperature")
        self.add_exchanger(layout, "condenser", condenser, "site.cold_temperature")
        size = turbine_size(2e-8)
        self.add_size(layout, "turbine.flow_coefficient", "plant.power_mismatch", size)
        layout.add("turbine", Turbine(), inlet_temperature=BOILING, outlet_temperature=CONDENSING)
        layout.add(
            "feed_pump",
            FeedPump(),
            flow="turbine.flow",
            inlet_temperature=CONDENSING,
            outlet_pressure=feed_pressure(layout, "evaporator"),
        )
        self._add_heat_balance(
            layout, "evaporator", "turbine.inlet_enthalpy", "feed_pump.outlet_enthalpy"
        )
        self._add_heat_balance(
            layout, "condenser", "turbine.outlet_enthalpy", "feed_pump.inlet_enthalpy"
        )

    @staticmethod
    def _add_heat_balance(layout: Layout, exchanger: str, vapour: str, liquid: str) -> None:
        wires = {"flow": "turbine.flow", "vapour_enthalpy": vapour, "liquid_enthalpy": liquid}
        layout.add(f"{exchanger}_mismatch", HeatMismatch(), exchanger, **wires)

    def starting_values(self, values: Mapping[str, float]) -> dict[str, float]:
        """A quarter of the sea's difference for each exchanger, or a third of what is left."""
        warm, cold = values["site.warm_temperature"], values["site.cold_temperature"]
        boiling = warm - (warm - values.get(CONDENSING, (warm + 3 * cold) / 4)) / 3
        return {BOILING: boiling, CONDENSING: cold + (values.get(BOILING, boiling) - cold) / 3}

    def check(self, values: Mapping[str, float]) -> None:
        super().check(values)
        self._check_warmer(values, BOILING, CONDENSING)
        fluid = working_fluid(self.options["fluid"], self.options["properties"])
        if values["site.warm_temperature"] >= fluid.temperature_range[1]:
            critical, highest = (
                each - ZERO_CELSIUS
                for each in (fluid.critical_temperature, fluid.temperature_range[1])
            )
            raise KeyedError(
                "plant.fluid",
                f"{fluid.name} has its critical point at {critical:.1f} degC, so it needs warm water "
                f"below {highest:.1f} degC. Choose another fluid, such as ammonia.",
            )

    def search_bounds(self, values: Mapping[str, float]) -> dict[str, tuple[float, float]]:
        return saturation_bounds(values)

    def search_guards(self) -> dict[str, float]:
        stages = int(self.options["choices"].get("plant.stages", 1))
        prefixes = [f"stage_{number + 1}." for number in range(stages)] if stages > 1 else [""]
        return {f"{prefix}turbine.temperature_drop": 0.2 for prefix in prefixes}


def add_temperature_ladder(layout: Layout) -> None:
    """Have Newton find both saturation temperatures, in rating mode."""
    warm = layout.add_unknown("warm_share", until_zero="evaporator.heat_mismatch", guess=-0.7)
    cold = layout.add_unknown("cold_share", until_zero="condenser.heat_mismatch", guess=-0.7)
    wires = {
        "warm_share": warm,
        "cold_share": cold,
        "boiling": BOILING,
        "condensing": CONDENSING,
    }
    layout.add("temperatures", TemperatureLadder(), "plant", **SITE, **wires)


def saturation_bounds(values: Mapping[str, float]) -> dict[str, tuple[float, float]]:
    """Both saturation temperatures lie between the sea's."""
    warm, cold = values["site.warm_temperature"], values["site.cold_temperature"]
    gap = 0.005 * (warm - cold)
    return {BOILING: (cold + 3 * gap, warm - gap), CONDENSING: (cold + gap, warm - 3 * gap)}
