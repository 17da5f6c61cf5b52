"""The laws of the engineered basis, against other programs and published figures."""

import fluids
import gsw
import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from solving import solve_design

from otec_mdao import load_case
from otec_mdao.correlations.bundles import tubes_in_bundle
from otec_mdao.correlations.films import kern_bundle_film, lin_falling_film
from otec_mdao.properties.seawater import Seawater, thermal_lightness
from otec_mdao.properties.sources import working_fluid

AMMONIA = working_fluid("ammonia")


def sized(**keys):
    return solve_design(load_case({name.replace("__", "."): x for name, x in keys.items()}))


@pytest.fixture(scope="module")
def plant():
    return sized()


def saturated(name, kelvin, quality):
    return PropsSI(name, "T", kelvin, "Q", quality, "ammonia")


@pytest.mark.parametrize("reynolds", [200, 1500, 3000])
def test_the_falling_film_is_lins_law_on_coolprops_properties(reynolds):
    density, viscosity, conductivity, tension, prandtl = (
        saturated(name, 294.15, 0) for name in ("D", "V", "L", "I", "PRANDTL")
    )
    kapitza = 9.80665 * viscosity**4 / ((density - saturated("D", 294.15, 1)) * tension**3)
    laminar, turbulent = (
        2.65 * reynolds**-0.16 * kapitza**0.057,
        0.03 * reynolds**0.2 * prandtl**0.7,
    )
    nusselt = (laminar**5 + turbulent**5) ** 0.2
    expected = nusselt * conductivity * (9.80665 * density**2 / viscosity**2) ** (1 / 3)
    assert lin_falling_film(AMMONIA.at(294.15), reynolds).factor == pytest.approx(expected, 1e-4)


def test_kerns_bundle_is_a_single_tube_over_the_sixth_root_of_its_rows():
    state = AMMONIA.at(283.15)
    properties = (state.vapour_density, state.liquid_density, state.liquid_conductivity)
    wall = ht.Nusselt_laminar(
        283.15, 281.15, *properties, state.liquid_viscosity, state.latent_heat, 0.026
    )
    expected = wall * 0.728 / (2 * 2**0.5 / 3) / 2
    assert kern_bundle_film(state, 0.026, 64).flux(2.0) / 2 == pytest.approx(expected, 1e-9)


@pytest.mark.parametrize("diameter", [1.0, 3.05, 6.0])
def test_a_bundle_holds_the_tubes_that_ht_says(diameter):
    expected = ht.Ntubes_HEDH(DBundle=diameter, Do=0.0254, pitch=1.25 * 0.0254, angle=30)
    assert int(tubes_in_bundle(diameter, 0.0254)) == expected


def test_screen_and_headers_lose_what_fluids_says(plant):
    density = Seawater(299.15).density
    clean = fluids.dP_from_K(fluids.square_edge_screen(0.5), density, 0.152 * 0.5)
    assert plant["warm_screen.pressure_drop"] == pytest.approx(1500 + clean)
    assert plant["warm_screen.area"] * 0.5 * 0.152 * density == pytest.approx(
        plant["evaporator.seawater_flow"]
    )
    assert plant["warm_headers.pressure_drop"] == pytest.approx(fluids.dP_from_K(2.7, density, 2))
    fittings = fluids.entrance_sharp() + 4 * 0.15 + 2 * 0.26 + fluids.exit_normal()
    assert fittings == pytest.approx(2.7, abs=0.05)


@pytest.mark.parametrize("side", ["warm", "cold"])
def test_a_pump_makes_up_every_loss_of_its_circuit(plant, side):
    exchanger = "evaporator" if side == "warm" else "condenser"
    parts = [f"{side}_{each}" for each in ("pipe", "headers", "discharge")] + [exchanger]
    lost = sum(
        plant[f"{each}.pressure_drop"] for each in parts + ["warm_screen"] * (side == "warm")
    )
    heads = plant[f"{side}_pipe.density_head"] + plant[f"{side}_discharge.density_head"]
    assert plant[f"{side}_pipe.pump_pressure"] == pytest.approx(lost + heads)


def test_thermal_expansion_is_that_of_teos_10():
    celsius, salinity, depth = np.meshgrid([3, 9, 17, 24, 31], [32, 35, 38], [0, 300, 900])
    pressure = gsw.p_from_z(-depth, 15)
    cold, warm = (gsw.rho(salinity, gsw.CT_from_pt(salinity, x), pressure) for x in (0, celsius))
    assert thermal_lightness(celsius + 273.15, salinity, depth) == pytest.approx(
        cold - warm, abs=0.022
    )


@pytest.mark.parametrize("metres", [60, 150, 400])
def test_a_discharges_buoyancy_is_the_integral_of_teos_10s_densities(metres):
    depths = {f"{side}_discharge.depth": (metres, "m") for side in ("warm", "cold")}
    case = load_case({"site.profile": "tahiti"} | depths)
    values, profile, z = solve_design(case), case.site.water.mean, np.linspace(0, metres, 2001)

    def density(depth, kelvin):
        salinity = gsw.SR_from_SP(np.interp(depth, profile.depth, profile.salinity))
        return gsw.rho(salinity, gsw.CT_from_pt(salinity, kelvin - 273.15), gsw.p_from_z(-z, -17))

    sea = density(z, np.interp(z, profile.depth, profile.temperature))
    for side, exchanger in (("warm", "evaporator"), ("cold", "condenser")):
        leaving = density(
            values[f"site.{side}_depth"], values[f"{exchanger}.seawater_outlet_temperature"]
        )
        expected = 9.80665 * np.trapezoid(sea - leaving, z)
        assert values[f"{side}_discharge.density_head"] == pytest.approx(expected, rel=0.02)


def test_the_cold_water_gains_what_its_wall_conducts():
    values = sized(plant__rated_power="1 MW", cold_pipe__length="3 km")
    bore = values["cold_pipe.diameter"]
    gained = 0.3 * 21.5 / ht.R_cylinder(bore, bore * (1 + 2 / 16), 0.5, 3000)
    capacity = values["condenser.seawater_flow"] * Seawater(277.65).specific_heat
    assert values["cold_pipe.temperature_rise"] == pytest.approx(gained / capacity, 1e-6)
    inlet = values["condenser.saturation_temperature"] - values["condenser.approach"]
    assert inlet == pytest.approx(277.65 + gained / capacity, abs=1e-6)


def test_the_turbine_expands_the_throttled_vapour_as_coolprop_does(plant):
    high, low = (
        saturated("P", plant[f"{x}.saturation_temperature"], 1) for x in ("evaporator", "condenser")
    )
    heads = [
        2
        * saturated("D", plant[f"{x}.saturation_temperature"], 1)
        * plant[f"{duct}.velocity"] ** 2
        / 2
        for x, duct in (("evaporator", "inlet_duct"), ("condenser", "exhaust_duct"))
    ]
    enthalpy = PropsSI("H", "P", high, "Q", 1, "ammonia")
    entropy = PropsSI("S", "P", high - 500 - heads[0], "H", enthalpy, "ammonia")
    work = 0.85 * (enthalpy - PropsSI("H", "P", low + heads[1], "S", entropy, "ammonia"))
    assert plant["turbine.power"] / plant["turbine.flow"] == pytest.approx(work, rel=2e-4)


def test_two_passes_are_one_of_twice_the_length_with_twice_the_ends():
    twice = {"evaporator__tube_length": "16 m", "evaporator__minor_loss": 5}
    one, two = sized(**twice), sized(evaporator__tube_length="8 m", evaporator__passes=2)
    for name in ("evaporator.pressure_drop", "evaporator.overall_coefficient", "evaporator.pinch"):
        assert two[name] == pytest.approx(one[name], 1e-9)
    assert two["evaporator.tube_count"] / two["evaporator.seawater_flow"] == pytest.approx(
        2 * one["evaporator.tube_count"] / one["evaporator.seawater_flow"]
    )


@pytest.mark.parametrize("model", ["exchangers", "plant"])
def test_enhanced_tubes_have_a_better_film_and_a_higher_price(model):
    smooth, rough = (
        sized(cost__model=model, evaporator__surface=x) for x in ("smooth", "enhanced")
    )
    film = "evaporator.film_coefficient"
    assert rough[film] == pytest.approx(2.5 * smooth[film])
    assert rough["evaporator.cost_factor"] == pytest.approx(
        1.3 * smooth.get("evaporator.cost_factor", 1)
    )
    if model == "exchangers":
        per_area = [each["evaporator.cost"] / each["evaporator.area"] for each in (smooth, rough)]
        assert per_area[1] == pytest.approx(1.3 * per_area[0])
