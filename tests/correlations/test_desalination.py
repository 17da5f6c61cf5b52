"""El-Dessouky and Ettouney's correlations against figures from outside their book."""

import fluids
import gsw
import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from otec_mdao.core.errors import InputError
from otec_mdao.core.validity import watch_ranges
from otec_mdao.correlations import desalination_losses as losses
from otec_mdao.correlations import desalination_properties as water
from otec_mdao.correlations import desalination_transfer as transfer
from otec_mdao.correlations import lithium_bromide
from otec_mdao.correlations.flashing import boiling_point_elevation

ZERO = 273.15


def saturated(key, kelvin, quality=0):
    return PropsSI(key, "T", kelvin, "Q", quality, "Water")


@pytest.mark.parametrize(
    ("function", "expected", "tolerance"),
    [
        (water.vapour_enthalpy, lambda t: saturated("H", t, 1), 7e-4),
        (water.latent_heat, lambda t: saturated("H", t, 1) - saturated("H", t), 9e-4),
        (water.vapour_entropy, lambda t: saturated("S", t, 1), 4e-3),
        (water.saturation_pressure, lambda t: saturated("P", t), 8e-4),
        (water.vapour_volume, lambda t: 1 / saturated("D", t, 1), 1.4e-3),
        (water.liquid_volume, lambda t: 1 / saturated("D", t), 4e-4),
    ],
)
def test_steam_table_matches_coolprop(function, expected, tolerance):
    kelvin = ZERO + np.linspace(5, 200, 14)
    assert function(kelvin) == pytest.approx(expected(kelvin), rel=tolerance)


@pytest.mark.parametrize(
    ("celsius", "fraction", "kilojoules"), [(50, 0.5, 103.84), (100, 0.6, 231.44)]
)
def test_lithium_bromide_enthalpy_has_its_signs_corrected(celsius, fraction, kilojoules):
    enthalpy = lithium_bromide.solution_enthalpy(ZERO + celsius, fraction)
    assert enthalpy / 1e3 == pytest.approx(kilojoules, abs=0.005)


@pytest.mark.parametrize("fraction", [0.4, 0.5, 0.6])
def test_lithium_bromide_heat_capacity_matches_coolprop(fraction):
    kelvin = ZERO + np.linspace(30, 120, 7)
    slope = lithium_bromide.solution_enthalpy(kelvin + 1e-20j, fraction).imag / 1e-20
    expected = PropsSI("C", "T", kelvin, "P", 1e6, f"INCOMP::LiBr[{fraction}]")
    assert slope == pytest.approx(expected, rel=0.031)


def test_boiling_point_elevation_is_a_little_above_that_of_teos_10():
    salinity, kelvin = 35.0, ZERO + 26
    lowering = gsw.chem_potential_water_t_exact(np.array([0, salinity]), 26, 0) @ [1e3, -1e3]
    expected = lowering * kelvin / (saturated("H", kelvin, 1) - saturated("H", kelvin))
    assert 1 < boiling_point_elevation(kelvin, salinity) / expected < 1.06


@pytest.mark.parametrize(("diameter", "celsius"), [(0.2, 110), (0.5, 80), (1, 60)])
def test_line_loss_is_near_darcy_and_colebrook(diameter, celsius):
    density, viscosity = (saturated(key, ZERO + celsius, 1) for key in "DV")
    flow = density * 40 * np.pi / 4 * diameter**2
    friction = fluids.friction_factor(density * 40 * diameter / viscosity, 4.6e-5 / diameter)
    ratio = losses.line_pressure_drop(flow, density, diameter, 1) / (
        friction / diameter * density * 40**2 / 2
    )
    assert 0.75 < ratio < 1.02


def test_line_loss_is_unwins_formula_in_us_units():
    pounds_per_minute, feet, inches, density = 300, 100, 12, 0.03
    psi = 0.0001306 * pounds_per_minute**2 * feet * (1 + 3.6 / inches) / (density * inches**5)
    pound = 0.45359237
    ours = losses.line_pressure_drop(5 * pound, density * pound / 0.3048**3, 0.3048, 30.48)
    assert ours == pytest.approx(psi * 6894.757, rel=1e-3)


def test_void_fraction_with_zivis_exponent_is_zivis():
    ours = losses.void_fraction(0.2, 992, 0.05, exponent=2 / 3)
    assert ours == pytest.approx(fluids.Zivi(0.2, 992, 0.05), rel=1e-12)


def test_a_longer_flash_stage_comes_nearer_to_equilibrium():
    stage = (ZERO + 60, 0.2, 180)
    short, ten_feet, long = (
        losses.flash_stage_allowance(*stage, 3, each) for each in (1, 3.048, 6)
    )
    assert ten_feet == pytest.approx(losses.ten_foot_stage_allowance(*stage), rel=1e-4)
    assert short > ten_feet > long


def test_falling_film_takes_its_flux_in_watts():
    density, viscosity, conductivity, prandtl = (
        saturated(key, ZERO + 60) for key in ("D", "V", "L", "Prandtl")
    )
    ours = transfer.falling_film_coefficient(3000, prandtl, 50e3, density, viscosity, conductivity)
    film = conductivity * (density**2 * 9.81 / viscosity**2) ** (1 / 3)
    chun_and_seban = 3.8e-3 * 3000**0.4 * prandtl**0.65 * film
    assert ours == pytest.approx(6900, rel=0.02)
    assert 1 < ours / chun_and_seban < 2


@pytest.mark.parametrize("quality", [0.01, 0.5, 0.99])
def test_condensation_in_tubes_is_shahs(quality):
    flow, bore, viscosity, conductivity, heat = 0.05, 0.025, 2.8e-4, 0.68, 4200
    expected = ht.Shah(flow, quality, bore, 958, viscosity, conductivity, heat, 1e5, 22.064e6)
    reynolds, prandtl = 4 * flow / (np.pi * bore * viscosity), viscosity * heat / conductivity
    ours = transfer.in_tube_condensation_coefficient(
        reynolds, prandtl, quality, 1e5 / 22.064e6, conductivity, bore
    )
    assert ours == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("function", "at_60", "at_100"),
    [
        (transfer.fouled_condenser_coefficient, 2266.4, 3377.6),
        (transfer.fouled_evaporator_coefficient, 2449.8, 4191.0),
        (transfer.takada_condenser_coefficient, 2400, 4000),
        (transfer.dropwise_condenser_coefficient, 4925, 12612),
        (transfer.filmwise_condenser_coefficient, 3467, 6173),
        (transfer.oxidised_condenser_coefficient, 3311, 5202),
    ],
)
def test_overall_coefficients_match_a_separate_computation(function, at_60, at_100):
    assert function(ZERO + np.array([60, 100])) == pytest.approx([at_60, at_100], abs=0.6)


@pytest.mark.parametrize("kind", ["takada", "dropwise", "filmwise", "oxidised"])
def test_steam_plant_fits_refuse_ocean_temperatures(kind):
    with pytest.raises(InputError, match="40 degC"):
        getattr(transfer, f"{kind}_condenser_coefficient")(np.float64(ZERO + 10))


def test_a_correlation_out_of_range_names_itself():
    with watch_ranges() as excursions:
        losses.flash_stage_allowance(ZERO + 25, 0.15, 180, 3, 3)
    assert [each.name for each in excursions] == ["Lior's allowance (B.3)"]
