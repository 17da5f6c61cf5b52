"""The ammonia-water cycles of Kalina and of Uehara."""

from collections.abc import Mapping

import numpy as np

from otec_mdao.components.absorber import Absorber, ExtractionHeater
from otec_mdao.components.generator import Generator
from otec_mdao.components.glide_exchanger import GlideCondenser, GlideEvaporator, GlideExchanger
from otec_mdao.components.mixture_pump import MixturePump
from otec_mdao.components.mixture_turbine import ExtractionTurbine, MixtureTurbine
from otec_mdao.components.recuperator import Recuperator
from otec_mdao.components.separator import Separator
from otec_mdao.components.valve import Valve
from otec_mdao.core.errors import KeyedError
from otec_mdao.mdao.layout import Layout
from otec_mdao.plants.bookkeeping import CycleEfficiency, turbine_size
from otec_mdao.plants.closed_cycle import add_temperature_ladder, saturation_bounds
from otec_mdao.plants.costing import add_cost
from otec_mdao.plants.mixture_parts import (
    BoilingPressure,
    Circulation,
    Combined,
    Condensate,
    CondensingPressure,
    EquivalentTemperature,
    Extraction,
    Feed,
    GlideMismatch,
    GlideShare,
    HeaterControl,
)
from otec_mdao.plants.mixture_streams import entropy_gains, streams_of
from otec_mdao.plants.names import (
    BOILING,
    CONDENSING,
    HIGH_PRESSURE,
    LOW_PRESSURE,
)
from otec_mdao.plants.plant import Plant
from otec_mdao.plants.siting import add_site
from otec_mdao.properties.ammonia_water import SOURCE
from otec_mdao.properties.sources import working_fluid

__all__ = ["KalinaCycle", "UeharaCycle"]

_FEED, _OUTLET = "plant.composition", "evaporator.outlet_temperature"
_EQUIVALENT = (
    "heat_rate",
    "seawater_outlet_temperature",
    "saturation_pressure",
    "feed_pressure",
    "approach",
    "pinch",
)


class KalinaCycle(Plant):
    """The evaporator feeds a separator, whose vapour drives the turbine. Its lean liquid warms the
    feed in the recuperator, passes a valve, and joins the exhaust in the absorber."""

    cycle = "kalina"
    pumps: tuple[str, ...] = ("feed_pump",)

    def define(self, layout: Layout) -> None:
        if (fluid := working_fluid(self.options["fluid"]).name) != "ammonia":
            raise KeyedError(
                "plant.fluid",
                f"the {self.cycle} cycle runs on ammonia and water, not {fluid}. Set plant.fluid to "
                "ammonia; plant.composition is its share.",
            )
        layout.choose("plant.stages", ["1"], "Loops in series")
        add_site(layout)
        if not self.designing:
            add_temperature_ladder(layout)
        self._add_separator(layout)
        self._add_machines(layout)
        self._add_lean_side(layout)
        feed = {"composition": _FEED, "inlet_enthalpy": "recuperator.feed_outlet_enthalpy"}
        self._add_glide(layout, GlideEvaporator(), "spray", "separator.feed_flow", feed)
        mixed = {
            "composition": "absorber.composition",
            "inlet_enthalpy": "absorber.outlet_enthalpy",
        }
        self._add_glide(layout, GlideCondenser(), "tube", "absorber.flow", mixed)
        layout.add("generator", Generator(), shaft_power="turbine.power")
        self.add_seawater_circuit(layout, "warm", "evaporator")
        self.add_seawater_circuit(layout, "cold", "condenser")
        self.add_power_balance(layout, *self.pumps, "warm_pump", "cold_pump")
        pumping = Combined("W", "Power of the mixture's pumps", **dict.fromkeys(self.pumps, 1))
        powers = {pump: f"{pump}.power" for pump in self.pumps}
        layout.add("feed_power", pumping, None, total="plant.feed_power", **powers)
        heat = {"turbine_power": "turbine.power", "heat_rate": "evaporator.heat_rate"}
        layout.add("efficiency", CycleEfficiency(), "plant", **heat)
        add_cost(layout)
        layout.notes.append(
            f"Properties of ammonia-water: {SOURCE}. Saturation temperatures are bubble points. "
            "Films are assumed to be pure ammonia's, with a resistance added for mass transfer."
        )

    def _add_separator(self, layout: Layout) -> None:
        layout.add("feed", Feed(), "plant", feed_composition="separator.feed_composition")
        layout.add("boiling", BoilingPressure(), "evaporator", composition=_FEED)
        if self.designing:
            layout.estimates.add(_OUTLET)
        share = GlideShare(reverse=self.designing and _OUTLET in layout.given)
        ends = {"bubble_point": BOILING, "warm_temperature": "site.warm_temperature"}
        layout.add("glide_share", share, "evaporator", **ends)
        layout.add(
            "separator", Separator(), composition=_FEED, temperature=_OUTLET, pressure=HIGH_PRESSURE
        )

    def _add_turbine(self, layout: Layout, turbine: MixtureTurbine, condensate: str) -> None:
        drop = {"boiling": BOILING, "temperature_drop": "turbine.temperature_drop"}
        layout.add("condensing", CondensingPressure(), "condenser", composition=condensate, **drop)
        size = turbine_size(2.4e-8)
        self.add_size(layout, "turbine.flow_coefficient", "plant.power_mismatch", size)
        ends = {
            "inlet_temperature": _OUTLET,
            "inlet_pressure": HIGH_PRESSURE,
            "outlet_pressure": LOW_PRESSURE,
        }
        layout.add("turbine", turbine, None, **ends)
        layout.add("circulation", Circulation(), "separator", vapour_flow="turbine.flow")

    def _add_machines(self, layout: Layout) -> None:
        self._add_turbine(layout, MixtureTurbine(), _FEED)
        self._add_feed_pump(layout, "condenser.outlet_temperature", LOW_PRESSURE)

    @staticmethod
    def _add_feed_pump(layout: Layout, temperature: str, pressure: str) -> None:
        layout.add(
            "feed_pump",
            MixturePump(),
            flow="separator.feed_flow",
            composition=_FEED,
            inlet_temperature=temperature,
            inlet_pressure=pressure,
            outlet_pressure=HIGH_PRESSURE,
        )

    @staticmethod
    def _add_lean_side(layout: Layout) -> None:
        lean, cooled = "separator.liquid_composition", "recuperator.lean_outlet_enthalpy"
        layout.add(
            "recuperator",
            Recuperator(),
            lean_flow="separator.liquid_flow",
            lean_composition=lean,
            lean_temperature=_OUTLET,
            lean_enthalpy="separator.liquid_enthalpy",
            feed_flow="separator.feed_flow",
            feed_composition=_FEED,
            feed_temperature="feed_pump.outlet_temperature",
            feed_enthalpy="feed_pump.outlet_enthalpy",
        )
        ends = {"inlet_pressure": HIGH_PRESSURE, "outlet_pressure": LOW_PRESSURE}
        layout.add("valve", Valve(), None, composition=lean, enthalpy=cooled, **ends)
        layout.add(
            "absorber",
            Absorber(),
            liquid_flow="separator.liquid_flow",
            liquid_composition=lean,
            liquid_enthalpy=cooled,
            vapour_flow="turbine.outlet_flow",
            vapour_composition="separator.vapour_composition",
            vapour_enthalpy="turbine.outlet_enthalpy",
        )

    def _add_glide(
        self, layout: Layout, glide: GlideExchanger, kind: str, flow: str, stream: dict[str, str]
    ) -> None:
        """Any pure-fluid exchanger gives the area, the seawater's side and, run at the temperature
        that passes the same heat, the overall coefficient. The glide then sets the duty."""
        role, boils = glide.role, glide.role == "evaporator"
        intake = "site.warm_temperature" if boils else "site.cold_temperature"
        wall = self.choose_exchanger(layout, role, kind)
        if wall.kind == "direct-contact":
            raise KeyedError(
                f"{role}.type",
                f"{role}.type cannot be direct-contact: ammonia dissolves in seawater.",
            )
        residual, guess = f"{role}.equivalent_mismatch", -0.3 if boils else 0.15
        share = layout.add_unknown(f"{role}_equivalent", until_zero=residual, guess=guess)
        ends = {
            "intake": intake,
            "bubble_point": BOILING if boils else "condenser.outlet_temperature",
        }
        layout.add(f"{role}_equivalent", EquivalentTemperature(), role, share=share, **ends)
        wires = {name: f"{role}.equivalent_{name}" for name in _EQUIVALENT}
        wires["saturation_temperature"] = f"{role}.equivalent_temperature"
        # A coefficient that the user gives is the mixture's own.
        glide.options["mass_transfer"] = wall.kind != "fixed"
        if glide.options["mass_transfer"]:
            wires["overall_coefficient"] = f"{role}.pure_coefficient"
        else:
            stream["pure_coefficient"] = f"{role}.fouled_coefficient"
            stream["overall_coefficient"] = f"{role}.mixture_coefficient"
        self.add_exchanger(layout, role, wall, intake, None, **wires)
        shown = layout.links[-1].sheet.headlines
        shown[:] = [name for name in shown if name not in wires]
        sea = {"seawater_inlet_temperature": intake, "salinity": "site.salinity"}
        layout.add(f"{role}_glide", glide, role, **sea, **stream)
        layout.add(f"{role}_mismatch", GlideMismatch(), role, cycle_flow=flow)

    def starting_values(self, values: Mapping[str, float]) -> dict[str, float]:
        """The evaporator gets more of the sea's difference than a pure fluid's, for its glide."""
        warm, cold = values["site.warm_temperature"], values["site.cold_temperature"]
        boiling = warm - 0.375 * (warm - values.get(CONDENSING, (warm + 4 * cold) / 5))
        return {BOILING: boiling, CONDENSING: cold + (values.get(BOILING, boiling) - cold) / 3.5}

    def check(self, values: Mapping[str, float]) -> None:
        super().check(values)
        self._check_warmer(values, BOILING, CONDENSING)

    def entropy_generation(self, values: Mapping[str, float]) -> dict[str, float]:
        """What the mixture generates outside the evaporator and the condenser, in W/K."""
        with np.errstate(all="ignore"):
            gains = entropy_gains(streams_of({k: np.float64(x) for k, x in values.items()}))
        parts = [
            each
            for each in ("turbine", "recuperator", "valve", "absorber", "heater")
            if each in gains
        ]
        return {name: gains[name] for name in parts} | {
            "pumps": sum(gains[pump] for pump in self.pumps)
        }

    def search_bounds(self, values: Mapping[str, float]) -> dict[str, tuple[float, float]]:
        return saturation_bounds(values)

    def search_guards(self) -> dict[str, float]:
        return {"turbine.temperature_drop": 0.2}


class UeharaCycle(KalinaCycle):
    """The Kalina cycle with its turbine in two halves. Vapour bled between them warms the
    condensate in a heater, ahead of a second pump and the recuperator."""

    cycle = "uehara"
    pumps = ("condensate_pump", "feed_pump")

    def _add_machines(self, layout: Layout) -> None:
        if self.designing:
            layout.estimates.add("turbine.extraction")
        is_given = self.designing and "turbine.extraction" in layout.given
        if not is_given:
            percent = layout.add_unknown(
                "extraction", until_zero="heater.heat_mismatch", guess=2.0, step_limit=20.0
            )
            layout.add("extraction", Extraction(), "turbine", percent=percent)
        layout.add(
            "condensate",
            Condensate(),
            "condenser",
            feed_composition=_FEED,
            vapour_composition="separator.vapour_composition",
            vapour_fraction="separator.vapour_fraction",
            extraction="turbine.extraction",
        )
        self._add_turbine(layout, ExtractionTurbine(), "condenser.composition")
        layout.add(
            "condensate_flow",
            Combined("kg/s", "Mass flow of the condensate", feed=1, bled=-1),
            feed="separator.feed_flow",
            bled="turbine.extraction_flow",
            total="condensate_pump.flow",
        )
        layout.add(
            "condensate_pump",
            MixturePump(),
            composition="condenser.composition",
            inlet_temperature="condenser.outlet_temperature",
            inlet_pressure=LOW_PRESSURE,
            outlet_pressure="turbine.extraction_pressure",
        )
        layout.add(
            "heater",
            ExtractionHeater(),
            liquid_flow="condensate_pump.flow",
            liquid_composition="condenser.composition",
            liquid_enthalpy="condensate_pump.outlet_enthalpy",
            vapour_flow="turbine.extraction_flow",
            vapour_composition="separator.vapour_composition",
            vapour_enthalpy="turbine.extraction_enthalpy",
            pressure="turbine.extraction_pressure",
        )
        layout.add("heater_control", HeaterControl(reverse=is_given), "heater")
        self._add_feed_pump(layout, "heater.outlet_temperature", "turbine.extraction_pressure")
