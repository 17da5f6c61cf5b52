"""The ammonia-water parts against brute force, teqp and ht."""

import ht
import numpy as np
import openmdao.api as om
import pytest
from fit_mixture import reference_equilibrium
from scipy.integrate import trapezoid
from scipy.optimize import fsolve

from otec_mdao import OtecWarning, components
from otec_mdao.components.part import Given
from otec_mdao.properties.ammonia_water import Equilibrium, boiling
from otec_mdao.properties.mixture_state import state_of


def run(name, options=None, **inputs):
    part = getattr(components, name)(**options or {})
    given = {name: each.default for name, each in part.data_sheet().inputs.items()} | inputs
    with np.errstate(all="ignore"):
        return Given(**given | part.evaluate(Given(**{k: np.float64(x) for k, x in given.items()})))


def follow_finely(result, sign):
    """The driving difference and the mixture's state at many even steps of heat."""
    share = np.linspace(0, 1, 4001)
    enthalpy = result.outlet_enthalpy + share * (result.inlet_enthalpy - result.outlet_enthalpy)
    with np.errstate(all="ignore"):
        state = state_of(result.saturation_pressure, np.float64(1 - result.composition), enthalpy)
    sea = result.seawater_inlet_temperature
    sea = sea + share * (result.seawater_outlet_temperature - sea)
    return share, sign * (sea - state.temperature), state


@pytest.mark.parametrize("composition", [0.8, 0.95, 0.99])
@pytest.mark.parametrize("subcooling", [3e4, -1e4])
def test_evaporator_needs_the_area_that_brute_force_finds(composition, subcooling):
    bubble = Equilibrium(np.float64(293), np.float64(1 - composition))
    result = run(
        "GlideEvaporator",
        composition=composition,
        saturation_pressure=bubble.pressure,
        inlet_enthalpy=bubble.liquid_enthalpy - subcooling,
        outlet_temperature=297.5,
    )
    share, gap, state = follow_finely(result, 1)
    assert result.pinch == pytest.approx(gap.min(), abs=0.01)
    liquid = state.vapour_fraction <= 0
    gap[liquid] = gap[~liquid][-1]
    area = result.heat_rate * trapezoid(1 / gap, share) / result.overall_coefficient
    assert area == pytest.approx(result.area, rel=3e-3)


@pytest.mark.parametrize(("composition", "heat"), [(0.8, 3e5), (0.95, 9e5), (0.99, 1.13e6)])
@pytest.mark.parametrize("area", [3e4, 1e5])
def test_condenser_needs_the_area_that_brute_force_finds(composition, heat, area):
    bubble = Equilibrium(np.float64(282), np.float64(1 - composition))
    result = run(
        "GlideCondenser",
        composition=composition,
        saturation_pressure=bubble.pressure,
        inlet_enthalpy=bubble.liquid_enthalpy + heat,
        area=area,
    )
    share, gap, _ = follow_finely(result, -1)
    needed = result.heat_rate * trapezoid(1 / gap, share) / result.overall_coefficient
    assert needed == pytest.approx(area, rel=3e-3)
    assert result.pinch == pytest.approx(gap.min(), abs=0.01)


def test_the_condensers_pinch_can_lie_well_inside_it():
    bubble = Equilibrium(np.float64(282), np.float64(0.05))
    inlet = {"saturation_pressure": bubble.pressure, "inlet_enthalpy": bubble.liquid_enthalpy + 1e6}
    result = run("GlideCondenser", composition=0.95, area=1e5, **inlet)
    gap = follow_finely(result, -1)[1]
    assert result.pinch < min(gap[0], gap[-1]) - 0.5


def test_mass_transfer_resistance_is_that_of_film_theory():
    result = run("GlideEvaporator", outlet_temperature=293.4)
    added = 1 / result.overall_coefficient - 1 / result.pure_coefficient
    # The surface of a film that boils at one watt a square metre is leaner than its bulk.
    liquid, vapour = reference_equilibrium(293.2, 0.107)
    velocity = liquid["volume"] / (vapour["enthalpy"] - liquid["enthalpy"])
    leaner = (liquid["water"] - vapour["water"]) * velocity / result.mass_transfer_coefficient
    ends = boiling(vapour["pressure"], np.array([0.107, 0.107 + leaner])).temperature
    assert added == pytest.approx(ends[1] - ends[0], rel=0.05)


def test_turbine_expands_as_teqp_has_it():
    vapour = reference_equilibrium(297.0, 0.2)[1]

    def exhaust(temperature, log_water):
        liquid, gas = reference_equilibrium(temperature, np.exp(log_water))
        wet = (vapour["water"] - gas["water"]) / (liquid["water"] - gas["water"])
        return {name: gas[name] + wet * (liquid[name] - gas[name]) for name in gas}

    def excess(unknowns):
        state = exhaust(*unknowns)
        return state["pressure"] / 5e5 - 1, state["entropy"] / vapour["entropy"] - 1

    ideal = vapour["enthalpy"] - exhaust(*fsolve(excess, [277.0, -4.5]))["enthalpy"]
    ends = {"inlet_temperature": 297, "inlet_pressure": vapour["pressure"], "outlet_pressure": 5e5}
    result = run("MixtureTurbine", **ends)
    assert result.power / result.flow == pytest.approx(0.85 * ideal, rel=5e-4)


def test_a_perfect_pump_keeps_the_entropy():
    pump = run("MixturePump", efficiency=1, inlet_pressure=6e5, outlet_pressure=12e5)
    inlet, outlet = (
        state_of(np.float64(pressure), np.float64(0.1), enthalpy)
        for pressure, enthalpy in ((6e5, pump.inlet_enthalpy), (12e5, pump.outlet_enthalpy))
    )
    lost_work = inlet.temperature * (outlet.entropy - inlet.entropy)
    assert abs(lost_work) < 1e-4 * pump.power / pump.flow
    assert outlet.temperature == pytest.approx(pump.outlet_temperature, abs=1e-3)


def test_recuperator_is_the_counterflow_exchanger_of_ht():
    sized = run("Recuperator", effectiveness=0.85)
    capacity = sized.heat_rate / (0.85 * (sized.lean_temperature - sized.feed_temperature))
    units = ht.NTU_from_effectiveness(0.85, sized.capacity_ratio, subtype="counterflow")
    assert sized.area * sized.overall_coefficient / capacity == pytest.approx(units)
    assert run("Recuperator", {"mode": "rating"}, area=sized.area).effectiveness == pytest.approx(
        0.85
    )


def test_an_evaporator_alone_warns_when_its_temperatures_cross():
    problem = om.Problem()
    problem.model.add_subsystem("part", components.GlideEvaporator(), promotes=["*"])
    problem.setup()
    problem.set_val("outlet_temperature", 27, units="degC")
    with pytest.warns(OtecWarning, match="temperatures cross in the evaporator"):
        problem.run_model()
