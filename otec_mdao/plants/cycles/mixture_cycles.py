"""The ammonia-water cycles of Kalina and of Uehara."""

from collections.abc import Mapping
from functools import partial

from otec_mdao.components.exchangers.plate_pack import PlatePack
from otec_mdao.components.mixture.absorber import Absorber, ExtractionHeater
from otec_mdao.components.mixture.glide_exchanger import (
    GlideCondenser,
    GlideEvaporator,
    GlideExchanger,
)
from otec_mdao.components.mixture.mixture_pump import MixturePump
from otec_mdao.components.mixture.mixture_turbine import ExtractionTurbine, MixtureTurbine
from otec_mdao.components.mixture.recuperator import Recuperator
from otec_mdao.components.mixture.separator import Separator
from otec_mdao.components.mixture.valve import Valve
from otec_mdao.core.errors import KeyedError
from otec_mdao.plants.bookkeeping import CycleEfficiency, Sum, turbine_size
from otec_mdao.plants.circuits import add_circuit
from otec_mdao.plants.cycles.closed_cycle import add_saturation_temperatures, saturation_bounds
from otec_mdao.plants.cycles.mixture_parts import (
    BoilingPressure,
    Circulation,
    Condensate,
    CondensingPressure,
    EquivalentTemperature,
    Extraction,
    Feed,
    GlideMismatch,
    GlideShare,
    HeaterControl,
)
from otec_mdao.plants.equipment import add_mixture_vapour_path
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.names import (
    BOILING,
    CONDENSING,
    HIGH_PRESSURE,
    LOW_PRESSURE,
    SECTIONS,
)
from otec_mdao.plants.plant import Plant
from otec_mdao.plants.siting import add_site
from otec_mdao.plants.streams import AMMONIA_WATER
from otec_mdao.properties.ammonia_water import SOURCE
from otec_mdao.properties.sources import working_fluid

_FEED, _OUTLET = "plant.composition", "evaporator.outlet_temperature"
_HIGH_FEED = {"flow": "separator.feed_flow", "composition": _FEED, "pressure": HIGH_PRESSURE}
_CONDENSED = {"pressure": LOW_PRESSURE, "temperature": "condenser.outlet_temperature"}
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

    def define(self, sheet: Flowsheet) -> None:
        if (fluid := working_fluid(self.options["fluid"]).name) != "ammonia":
            raise KeyedError(
                "plant.fluid",
                f"the {self.cycle} cycle runs on ammonia and water, not {fluid}. Set plant.fluid to "
                "ammonia; plant.composition is its share.",
            )
        sheet.choose("plant.stages", ["1"], "Loops in series")
        self._declare_streams(sheet)
        sheet.accounts |= dict.fromkeys(("evaporator", "separator", "condenser"), "exchangers")
        add_site(sheet)
        if not self.designing:
            add_saturation_temperatures(sheet)
        sheet.begin("power_cycle")
        self._add_separator(sheet)
        self._add_machines(sheet)
        sheet.add("recuperator", Recuperator())
        sheet.add("valve", Valve())
        sheet.add("absorber", Absorber())
        self._add_glide(sheet, GlideEvaporator(), "separator.feed_flow")
        self._add_glide(sheet, GlideCondenser(), "absorber.flow")
        self.add_generator(sheet)
        add_circuit(sheet, "warm", through="evaporator")
        add_circuit(sheet, "cold", through="condenser")
        sheet.notes.append(
            f"Properties of ammonia-water: {SOURCE}. Saturation temperatures are bubble points. "
            "Films are assumed to be pure ammonia's, with a resistance added for mass transfer."
        )

    def _declare_streams(self, sheet: Flowsheet) -> None:
        stream = partial(sheet.stream, AMMONIA_WATER)
        stream("evaporator_glide", "separator", **_HIGH_FEED, temperature=_OUTLET)
        if sheet.assumptions.vapour_path:
            stream(
                "separator.vapour", "vapour_demister", "inlet_duct", "turbine", flow="turbine.flow"
            )
            stream("turbine", "exhaust_duct", pressure="exhaust_duct.inlet_pressure")
            stream("exhaust_duct", "absorber.vapour", pressure=LOW_PRESSURE)
        else:
            stream("separator.vapour", "turbine")
            stream("turbine", "absorber.vapour", pressure=LOW_PRESSURE)
        stream("separator.liquid", "recuperator.lean", "valve", flow="separator.liquid_flow")
        stream("valve", "absorber.liquid", pressure=LOW_PRESSURE)
        stream("absorber", "condenser_glide", pressure=LOW_PRESSURE)
        self._declare_return(sheet)
        stream("feed_pump", "recuperator.feed", "evaporator_glide", **_HIGH_FEED)

    def _declare_return(self, sheet: Flowsheet) -> None:
        sheet.stream(AMMONIA_WATER, "condenser_glide", "feed_pump", **_HIGH_FEED | _CONDENSED)

    def summarise(self, sheet: Flowsheet) -> None:
        pumps = {each.name: each.outputs["power"] for each in sheet.links_of(MixturePump)}
        pumping = Sum("W", "Power of the mixture's pumps", **dict.fromkeys(pumps, 1))
        sheet.add("feed_power", pumping, None, total="plant.feed_power", **pumps)
        heat = {"turbine_power": "turbine.power", "heat_rate": "evaporator.heat_rate"}
        sheet.add("efficiency", CycleEfficiency(), "plant", **heat)

    def _add_separator(self, sheet: Flowsheet) -> None:
        sheet.add("feed", Feed(), "plant", feed_composition="separator.feed_composition")
        sheet.add("boiling", BoilingPressure(), "evaporator", composition=_FEED)
        if self.designing:
            sheet.estimates.add(_OUTLET)
        share = GlideShare(reverse=self.designing and _OUTLET in sheet.given)
        ends = {"bubble_point": BOILING, "warm_temperature": "site.warm_temperature"}
        sheet.add("glide_share", share, "evaporator", **ends)
        sheet.add("separator", Separator())

    def _add_turbine(self, sheet: Flowsheet, turbine: MixtureTurbine, condensate: str) -> None:
        drop = {"boiling": BOILING, "temperature_drop": "turbine.temperature_drop"}
        sheet.add("condensing", CondensingPressure(), "condenser", composition=condensate, **drop)
        sheet.balance(
            "turbine.flow_coefficient", turbine_size(2.4e-8), until_zero="plant.power_mismatch"
        )
        sheet.add("turbine", turbine, **add_mixture_vapour_path(sheet, _OUTLET))
        sheet.add("circulation", Circulation(), "separator", vapour_flow="turbine.flow")

    def _add_machines(self, sheet: Flowsheet) -> None:
        self._add_turbine(sheet, MixtureTurbine(), _FEED)
        sheet.add("feed_pump", MixturePump())

    def _add_glide(self, sheet: Flowsheet, glide: GlideExchanger, flow: str) -> None:
        """Any pure-fluid exchanger gives the area, the seawater's side and, run at the temperature
        that passes the same heat, the overall coefficient. The glide then sets the duty."""
        role, boils = glide.role, glide.role == "evaporator"
        sheet.begin(SECTIONS[role])
        intake = sheet.inlets["warm" if boils else "cold"]
        wall = self.choose_exchanger(sheet, role)
        if wall.mixes_streams:
            raise KeyedError(
                f"{role}.type",
                f"{role}.type cannot be direct-contact: ammonia dissolves in seawater.",
            )
        residual, guess = f"{role}.equivalent_mismatch", -0.3 if boils else 0.15
        share = sheet.add_unknown(f"{role}_equivalent", until_zero=residual, guess=guess)
        ends = {
            "intake": intake,
            "bubble_point": BOILING if boils else "condenser.outlet_temperature",
        }
        sheet.add(f"{role}_equivalent", EquivalentTemperature(), role, share=share, **ends)
        wires = {name: f"{role}.equivalent_{name}" for name in _EQUIVALENT}
        wires["saturation_temperature"] = f"{role}.equivalent_temperature"
        # A coefficient that the user gives is the mixture's own.
        glide.options["mass_transfer"] = not wall.coefficient_is_given
        glide.has_plates = isinstance(wall, PlatePack) and not wall.coefficient_is_given
        sea = {"seawater_inlet_temperature": intake, "salinity": "site.salinity"}
        if glide.options["mass_transfer"]:
            wires["overall_coefficient"] = f"{role}.pure_coefficient"
        else:
            sea["pure_coefficient"] = f"{role}.fouled_coefficient"
            sea["overall_coefficient"] = f"{role}.mixture_coefficient"
        shown = self.add_exchanger(sheet, role, wall, intake, offers=wires).link.sheet.headlines
        shown[:] = [name for name in shown if name not in wires]
        sheet.add(f"{role}_glide", glide, role, **sea)
        sheet.add(f"{role}_mismatch", GlideMismatch(), role, cycle_flow=flow)

    def starting_values(self, values: Mapping[str, float]) -> dict[str, float]:
        """The evaporator gets more of the sea's difference than a pure fluid's, for its glide."""
        warm, cold = values["site.warm_temperature"], values["site.cold_temperature"]
        boiling = warm - 0.375 * (warm - values.get(CONDENSING, (warm + 4 * cold) / 5))
        return {BOILING: boiling, CONDENSING: cold + (values.get(BOILING, boiling) - cold) / 3.5}

    def check(self, values: Mapping[str, float]) -> None:
        super().check(values)
        self._check_warmer(values, BOILING, CONDENSING)

    def search_bounds(self, values: Mapping[str, float]) -> dict[str, tuple[float, float]]:
        return saturation_bounds(values)

    def search_guards(self) -> dict[str, float]:
        return {"turbine.temperature_drop": 0.2}


class UeharaCycle(KalinaCycle):
    """The Kalina cycle with its turbine in two halves. Vapour bled between them warms the
    condensate in a heater, ahead of a second pump and the recuperator."""

    cycle = "uehara"

    def _declare_return(self, sheet: Flowsheet) -> None:
        stream, middle = partial(sheet.stream, AMMONIA_WATER), "turbine.extraction_pressure"
        condensate = {"flow": "condensate_pump.flow", "composition": "condenser.composition"}
        stream("condenser_glide", "condensate_pump", **condensate, **_CONDENSED)
        stream("condensate_pump", "heater.liquid", pressure=middle)
        stream("turbine.extraction", "heater.vapour")
        stream("heater", "feed_pump", **_HIGH_FEED | {"pressure": middle})

    def _add_machines(self, sheet: Flowsheet) -> None:
        if self.designing:
            sheet.estimates.add("turbine.extraction")
        is_given = self.designing and "turbine.extraction" in sheet.given
        if not is_given:
            percent = sheet.add_unknown(
                "extraction", until_zero="heater.heat_mismatch", guess=2.0, step_limit=20.0
            )
            sheet.add("extraction", Extraction(), "turbine", percent=percent)
        sheet.add(
            "condensate",
            Condensate(),
            "condenser",
            feed_composition=_FEED,
            vapour_composition="separator.vapour_composition",
            vapour_fraction="separator.vapour_fraction",
            extraction="turbine.extraction",
        )
        self._add_turbine(sheet, ExtractionTurbine(), "condenser.composition")
        sheet.add(
            "condensate_flow",
            Sum("kg/s", "Mass flow of the condensate", feed=1, bled=-1),
            feed="separator.feed_flow",
            bled="turbine.extraction_flow",
            total="condensate_pump.flow",
        )
        sheet.add("condensate_pump", MixturePump())
        sheet.add("heater", ExtractionHeater())
        sheet.add("heater_control", HeaterControl(reverse=is_given), "heater")
        sheet.add("feed_pump", MixturePump())
