import fluids
import ht
import numpy as np
import pytest

from otec_mdao import components
from otec_mdao.components.part import Given
from otec_mdao.properties.seawater import Seawater

PLATES = ["PlateEvaporator", "PlateCondenser"]


def run(name, **changes):
    part = getattr(components, name)()
    given = {key: np.float64(each.default) for key, each in part.data_sheet().inputs.items()}
    given |= changes
    return Given(**given | part.evaluate(Given(**given)), fluid=part.fluid)


def pack(result):
    return fluids.PlateExchanger(
        amplitude=result.plate_gap / 2,
        wavelength=0.012,
        width=result.plate_width,
        length=result.plate_length,
        plates=int(result.plate_count) + 2,
    )


@pytest.mark.parametrize("name", PLATES)
def test_seawater_side_is_martins_in_the_geometry_of_fluids(name):
    geometry = pack(run(name))
    result = run(name, enlargement_factor=geometry.plate_enlargement_factor, velocity=0.9)
    sea = Seawater(result.seawater_inlet_temperature)
    reynolds = fluids.Reynolds(0.9, geometry.D_hydraulic, sea.density, sea.viscosity)
    nusselt = ht.Nu_plate_Martin(reynolds, sea.prandtl, 45)
    heads = fluids.friction_plate_Martin_1999(reynolds, 45) * 2 / geometry.D_hydraulic
    ports = fluids.dP_from_K(1.5, sea.density, 0.9 / result.port_area_ratio)
    section = geometry.A_channel_flow * result.plate_count / 2
    assert result.area == pytest.approx(geometry.A_heat_transfer)
    assert result.seawater_flow == pytest.approx(sea.density * 0.9 * section)
    assert result.pressure_drop == pytest.approx(fluids.dP_from_K(heads, sea.density, 0.9) + ports)
    expected = nusselt * sea.conductivity / geometry.D_hydraulic
    assert result.seawater_coefficient == pytest.approx(expected)


def test_condensing_film_is_nusselts_vertical_wall():
    result = run("PlateCondenser")
    state = result.fluid.at(result.saturation_temperature)
    wall = state.temperature - result.heat_rate / result.area / result.film_coefficient
    expected = ht.Nusselt_laminar(
        state.temperature,
        wall,
        state.vapour_density,
        state.liquid_density,
        state.liquid_conductivity,
        state.liquid_viscosity,
        state.latent_heat,
        result.plate_length,
    )
    assert result.film_coefficient == pytest.approx(expected)


@pytest.mark.parametrize("name", PLATES)
def test_duty_is_that_of_the_resistances_against_the_fluids_mean_pressure(name):
    result = run(name, fluid_friction_multiplier=5.0)
    state = result.fluid.at(result.saturation_temperature)
    slope = (result.fluid.at(state.temperature + 1e-3).pressure - state.pressure) / 1e-3
    shift = result.fluid_pressure_drop / 2 / slope
    resistance = 1 / result.seawater_coefficient + 1 / result.film_coefficient
    resistance += result.fouling_resistance + result.wall_thickness / result.wall_conductivity
    capacity = result.seawater_flow * Seawater(result.seawater_inlet_temperature).specific_heat
    effectiveness = ht.effectiveness_from_NTU(result.area / resistance / capacity, 0, "boiler")
    assert shift > 0.01 * result.approach
    expected = capacity * effectiveness * (result.approach - shift)
    assert result.heat_rate == pytest.approx(expected, rel=1e-5)
    section = result.plate_gap * result.plate_width * result.plate_count / 2
    assert result.fluid_mass_flux * section * state.latent_heat == pytest.approx(result.heat_rate)


@pytest.mark.parametrize("name", PLATES)
@pytest.mark.parametrize("change", [{"chevron_angle": 60.0}, {"velocity": 0.6}])
def test_more_heat_transfer_is_paid_for_in_pressure(name, change):
    usual, harder = run(name), run(name, **change)
    assert harder.overall_coefficient > usual.overall_coefficient
    assert harder.pressure_drop > usual.pressure_drop


@pytest.mark.parametrize("name", PLATES)
def test_the_flux_is_found_over_the_whole_range_of_inputs(name):
    random = np.random.default_rng(0)

    def spread(low, high):
        return np.exp(random.uniform(np.log(low), np.log(high), 2000))

    approach = spread(1e-4, 15) * (1 if name == "PlateCondenser" else -1)
    result = run(
        name,
        saturation_temperature=run(name).seawater_inlet_temperature + approach,
        velocity=spread(0.01, 5),
        plate_length=spread(0.05, 20),
        plate_gap=spread(5e-4, 0.05),
        chevron_angle=spread(10, 80),
        film_multiplier=spread(0.01, 100),
    )
    assert (result.heat_rate > 0).all() and np.isfinite(result.overall_coefficient).all()


@pytest.mark.parametrize("name", ["FixedEvaporator", "FixedCondenser"])
def test_fixed_duty_is_coefficient_times_area_times_log_mean(name):
    result = run(name, overall_coefficient=3000.0, fouling_resistance=1e-4)
    mean = ht.LMTD(result.approach, result.pinch, 0, 0)
    assert result.heat_rate == pytest.approx(result.area * mean / (1 / 3000 + 1e-4))
