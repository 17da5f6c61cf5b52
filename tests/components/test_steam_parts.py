"""The open cycle's parts against CoolProp, fluids and brute force."""

import fluids
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from scipy.integrate import quad

from otec_mdao import components
from otec_mdao.components.part import Given
from otec_mdao.properties.steam import saturated_at, water

ZERO = 273.15


def run(name, options=None, **values):
    part = getattr(components, name)(**options or {})
    inputs = {key: each.default for key, each in part.data_sheet().inputs.items()} | values
    inputs = {key: np.asarray(value, float)[()] for key, value in inputs.items()}
    return Given(**inputs | part.evaluate(Given(**inputs)))


def boiling_point(pressure):
    return PropsSI("T", "P", pressure, "Q", 1, "Water")


def test_saturation_temperature_inverts_the_pressure():
    kelvin = np.linspace(273.2, 315, 200)
    assert saturated_at(water().at(kelvin).pressure).temperature == pytest.approx(kelvin, abs=1e-9)
    assert saturated_at(np.float64(1500)).temperature == pytest.approx(
        boiling_point(1500), abs=1e-5
    )


@pytest.mark.parametrize("superheat", [0.01, 0.7, 3])
@pytest.mark.parametrize(
    ("inlet", "outlet"), [(2600, 1300), (5500, 700), (1500, 1400), (3000, 2990)]
)
def test_expansion_is_within_a_thousandth_of_coolprop(inlet, outlet, superheat):
    enthalpy, entropy = (
        PropsSI(key, "P", inlet, "T", boiling_point(inlet) + superheat, "Water") for key in "HS"
    )
    turbine = run(
        "SteamTurbine",
        inlet_pressure=inlet,
        inlet_enthalpy=enthalpy,
        condenser_pressure=outlet,
        exhaust_loss=0,
    )
    drop = enthalpy - PropsSI("H", "P", outlet, "S", entropy, "Water")
    assert turbine.power / turbine.flow == pytest.approx(0.8 * drop, rel=1e-3)


def test_an_ideal_flash_of_fresh_water_is_coolprops():
    flash = run(
        "FlashEvaporator",
        seawater_inlet_temperature=ZERO + 30,
        saturation_temperature=boiling_point(3000),
        salinity=0,
        effectiveness=0.9999,
    )
    quality = PropsSI("Q", "P", 3000, "H", PropsSI("H", "T", ZERO + 30, "Q", 0, "Water"), "Water")
    assert flash.steam_flow / flash.seawater_flow == pytest.approx(quality, rel=2e-3)


def test_brine_leaves_above_saturation_by_elevation_and_allowance():
    flash = run("FlashEvaporator")
    excess = flash.boiling_point_elevation + flash.non_equilibrium_allowance
    assert flash.seawater_outlet_temperature - flash.saturation_temperature == pytest.approx(excess)
    assert flash.non_equilibrium_allowance == pytest.approx(0.1 * (5 - 0.333), rel=1e-3)


def test_duct_loss_is_near_that_of_compressible_flow():
    duct = run("VapourDuct", length=200, minor_loss=0)
    density, viscosity = (PropsSI(key, "P", 2500, "T", 294.5, "Water") for key in "DV")
    reynolds = 4 * duct.flow / (np.pi * duct.diameter * viscosity)
    friction = fluids.friction_factor(reynolds, duct.roughness / duct.diameter)
    outlet = fluids.isothermal_gas(density, friction, P1=2500, L=200, D=duct.diameter, m=duct.flow)
    assert duct.pressure_drop == pytest.approx(2500 - outlet, rel=0.04)


def test_demister_floods_at_the_velocity_of_souders_and_brown():
    density = PropsSI("D", "P", 2500, "T", 294.5, "Water")
    flooding = fluids.v_Sounders_Brown(0.107, 1000, density)
    assert run("Demister", velocity=flooding).flooding_margin == pytest.approx(0, abs=1e-3)


def test_vent_is_air_saturated_with_steam():
    condenser = run("SurfaceCondenser")
    steam, air = condenser.vent_steam_flow / 18.015268, condenser.vent_gas_flow / 28.96546
    expected = PropsSI("P", "T", condenser.vent_temperature, "Q", 1, "Water")
    assert condenser.vent_pressure * steam / (steam + air) == pytest.approx(expected, rel=1e-6)


def test_gas_fraction_is_the_mean_over_the_condensation():
    each = run("SurfaceCondenser", gas_flow=0.2)
    total = quad(lambda steam: 0.2 / (0.2 + steam), each.vent_steam_flow, each.steam_flow)[0]
    assert each.gas_fraction == pytest.approx(total / each.condensate_flow, rel=1e-8)


@pytest.mark.parametrize("name", ["SurfaceCondenser", "DirectContactCondenser"])
def test_more_air_lowers_the_duty_and_vents_more_steam(name):
    condenser = run(name, gas_flow=[0, 0.05, 0.1, 0.2])
    assert (np.diff(condenser.heat_rate) < 0).all()
    assert (np.diff(condenser.vent_steam_flow) > 0).all()


def test_a_surface_condenser_with_no_air_is_a_tube_condenser_of_water():
    alike = {"wall_thickness": 5e-4, "tube_count": 5e3}
    pure = run("TubeCondenser", {"fluid": "water", "film": "kern"}, **alike)
    assert run("SurfaceCondenser", gas_flow=0, **alike).heat_rate == pytest.approx(pure.heat_rate)


def test_compressing_dry_air_matches_fluids_and_tends_to_isothermal_work():
    dry = {"gas_flow": 0.02896546, "steam_flow": 0, "inlet_pressure": 1200, "efficiency": 1}
    one, many = (run("VentCompressor", {"stages": count}, **dry).power for count in (1, 500))
    adiabatic = fluids.isentropic_work_compression(279, 1.4, P1=1200, P2=101325, eta=1)
    assert one == pytest.approx(adiabatic, rel=1e-6)
    assert many == pytest.approx(fluids.isothermal_work_compression(1200, 101325, 279), rel=2e-3)
    assert (
        run("VentCompressor", **dry | {"steam_flow": 0.05}).power
        > run("VentCompressor", **dry).power
    )
