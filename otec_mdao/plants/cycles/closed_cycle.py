"""The closed Rankine cycle."""

from collections.abc import Mapping

from otec_mdao.components.machines.feed_pump import FeedPump
from otec_mdao.components.machines.turbine import Turbine
from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.errors import KeyedError
from otec_mdao.plants.bookkeeping import (
    CycleEfficiency,
    SaturationTemperatures,
    turbine_size,
)
from otec_mdao.plants.circuits import add_circuit
from otec_mdao.plants.cycles.stages import add_heat_balance, add_stages
from otec_mdao.plants.equipment import add_vapour_path, declare_loop
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.names import (
    BOILING,
    CONDENSING,
)
from otec_mdao.plants.plant import Plant
from otec_mdao.plants.siting import add_site
from otec_mdao.plants.streams import Medium, pure_fluid
from otec_mdao.properties.sources import working_fluid

STAGES = ("1", "2", "3", "4")
_DIRECT_CONTACT = (
    "The direct-contact boiler's price is assumed. Its steam and superheat cool the warm water, "
    "but neither turbine nor condenser sees them. Its vessel stands where the sea balances its "
    "pressure. Working fluid lost to the sea, and air drawn from it, are not counted."
)


class ClosedCycle(Plant):
    """Evaporator, turbine, condenser and feed pump, with the sea's two circuits and the cost."""

    cycle = "closed"

    def define(self, sheet: Flowsheet) -> None:
        stages = int(sheet.choose("plant.stages", STAGES, "Loops in series"))
        fluid = working_fluid(self.options["fluid"], self.options["properties"])
        add_site(sheet)
        if stages == 1:
            self._add_loop(sheet, pure_fluid(fluid))
        else:
            add_stages(self, sheet, pure_fluid(fluid), stages)
        self.add_generator(sheet)
        add_circuit(sheet, "warm", through="evaporator")
        add_circuit(sheet, "cold", through="condenser")
        sheet.notes.append(f"Properties of {fluid.name}: {fluid.source}.")

    def summarise(self, sheet: Flowsheet) -> None:
        sheet.add(
            "efficiency",
            CycleEfficiency(),
            "plant",
            turbine_power="turbine.power",
            feed_power="feed_pump.power",
            heat_rate="evaporator.heat_rate",
        )

    def _add_loop(self, sheet: Flowsheet, medium: Medium) -> None:
        declare_loop(sheet, medium)
        if not self.designing:
            add_saturation_temperatures(sheet)
        for role, side in (("evaporator", "warm"), ("condenser", "cold")):
            exchanger = self.choose_exchanger(sheet, role)
            self.add_exchanger(sheet, role, exchanger, sheet.inlets[side])
            if exchanger.mixes_streams:
                sheet.notes.append(_DIRECT_CONTACT)
        sheet.begin("power_cycle")
        sheet.balance(
            "turbine.flow_coefficient", turbine_size(2e-8), until_zero="plant.power_mismatch"
        )
        sheet.add("turbine", Turbine(), offers=add_vapour_path(sheet))
        sheet.add("feed_pump", FeedPump())
        add_heat_balance(sheet, "evaporator")
        add_heat_balance(sheet, "condenser")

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


def add_saturation_temperatures(sheet: Flowsheet) -> None:
    """Have Newton find both saturation temperatures, in rating mode."""
    warm = sheet.add_unknown("warm_share", until_zero="evaporator.heat_mismatch", guess=-0.7)
    cold = sheet.add_unknown("cold_share", until_zero="condenser.heat_mismatch", guess=-0.7)
    sea = {f"{side}_temperature": name for side, name in sheet.inlets.items()}
    wires = {
        "warm_share": warm,
        "cold_share": cold,
        "boiling": BOILING,
        "condensing": CONDENSING,
    }
    sheet.add("temperatures", SaturationTemperatures(), "plant", **sea, **wires)


def saturation_bounds(values: Mapping[str, float]) -> dict[str, tuple[float, float]]:
    """Both saturation temperatures lie between the sea's."""
    warm, cold = values["site.warm_temperature"], values["site.cold_temperature"]
    gap = 0.005 * (warm - cold)
    return {BOILING: (cold + 3 * gap, warm - gap), CONDENSING: (cold + gap, warm - 3 * gap)}
