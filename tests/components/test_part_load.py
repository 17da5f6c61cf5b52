import numpy as np
import openmdao.api as om
import pytest

from otec_mdao import load_case
from otec_mdao.components import (
    ExtractionTurbine,
    Generator,
    MixtureTurbine,
    SeawaterPump,
    SteamTurbine,
    Turbine,
)
from otec_mdao.plants import connect_hardware
from otec_mdao.plants.presets import PRESETS

LOADS = np.array([0.6, 0.8, 1.0, 1.2, 1.4])


def rated(kind, basis="engineered", **values):
    problem = om.Problem(reports=False)
    part = kind(num_nodes=5, mode="rating", assumptions=PRESETS[basis])
    problem.model.add_subsystem("part", part, promotes=["*"])
    problem.setup(force_alloc_complex=True)
    for name, value in values.items():
        problem.set_val(name, value)
    problem.run_model()
    return problem


@pytest.mark.filterwarnings("ignore:(?s).*zero derivatives")
@pytest.mark.parametrize("kind", [Turbine, SteamTurbine, MixtureTurbine, ExtractionTurbine])
def test_every_engineered_turbine_follows_the_efficiencies_that_nasa_measured(kind):
    ratios = np.array([0.39, 0.449, 0.484, 0.54, 0.561]) / 0.465
    constant = rated(kind, efficiency=1, speed_ratio_loss=0, design_isentropic_drop=3e4)
    drop = constant["inlet_enthalpy"] - constant["outlet_enthalpy"]
    turbine = rated(kind, efficiency=0.785, design_isentropic_drop=drop * ratios**2)
    work = turbine["inlet_enthalpy"] - turbine["outlet_enthalpy"]
    assert work / drop == pytest.approx([0.766, 0.785, 0.778, 0.771, 0.768], abs=0.02)
    assert work / drop == pytest.approx(0.785 * ratios * (2 - ratios))
    for check in turbine.check_partials(method="cs", out_stream=None)["part"].values():
        assert (
            np.abs(check["J_fwd"] - check["J_fd"]).max()
            <= 1e-8 * np.abs(check["J_fd"]).max() + 1e-12
        )


@pytest.mark.parametrize(
    "keys", [{"plant.stages": 2}, {"plant.cycle": "open"}, {"plant.cycle": "uehara"}]
)
@pytest.mark.filterwarnings("error:.*has no effect", "error:.*is not given")
@pytest.mark.slow_except("keys0")
def test_a_plant_hands_each_turbine_its_own_design_drop(keys):
    case, problem = load_case(None, keys), om.Problem(reports=False)
    problem.model.add_subsystem("design", case.plant())
    problem.model.add_subsystem("rating", case.plant(2, "rating"))
    connect_hardware(problem.model, "design", "rating")
    problem.setup()
    problem.set_val(
        "rating.site.warm_temperature", case.values["site.warm_temperature"] - np.array([0, 3])
    )
    problem.run_model()
    name = "stage_2.turbine" if "plant.stages" in keys else "turbine"
    share = problem[f"rating.{name}.running_efficiency"] / case.values["turbine.efficiency"]
    assert share[0] == pytest.approx(1, abs=1e-9) and 0.95 < share[1] < 0.998


def test_an_ideal_turbine_follows_the_generic_curve_of_tespy():
    flow = rated(Turbine, "ideal")["flow"]
    share = rated(Turbine, "ideal", design_flow=flow / LOADS)["running_efficiency"] / 0.85
    assert share == pytest.approx([0.993, 0.998, 1, 0.996, 0.98], abs=0.01)


def test_a_pump_at_its_design_speed_follows_the_generic_curve_of_tespy():
    pump = rated(SeawaterPump, flow=25e3 * LOADS, pressure_rise=40e3 * (4 - LOADS**2) / 3)
    assert pump["speed"] == pytest.approx(1)
    assert pump["running_efficiency"] / 0.76 == pytest.approx([0.86, 0.97, 1, 0.97, 0.91], abs=0.03)


def test_a_pump_against_friction_alone_obeys_the_affinity_laws():
    pump = rated(SeawaterPump, flow=25e3 * LOADS, pressure_rise=40e3 * LOADS**2)
    assert pump["speed"] == pytest.approx(LOADS)
    assert pump["power"] == pytest.approx(pump["power"][2] * LOADS**3)


def test_the_generator_sheds_what_exceeds_its_limit():
    generator = rated(Generator, shaft_power=1e7 * LOADS, efficiency=1, power_limit=1e7)
    assert generator["power"] == pytest.approx([6e6, 8e6, 1e7, 1e7, 1e7], rel=1e-15)
    assert generator["curtailed_power"] == pytest.approx([0, 0, 0, 2e6, 4e6])


def test_the_rounded_limit_is_never_exceeded_and_has_exact_slopes():
    given = {"efficiency": 1, "power_limit": 1e7, "limit_smoothing": 0.3}
    generator = rated(Generator, shaft_power=1e7 * LOADS, **given)
    assert generator["power"][[0, 4]] == pytest.approx([6e6, 1e7])
    assert (np.diff(generator["power"]) > 0).all()
    for check in generator.check_partials(method="cs", out_stream=None)["part"].values():
        assert np.abs(check["J_fwd"] - check["J_fd"]).max() < 1e-12 * np.abs(check["J_fd"]).max()
