import numpy as np
import openmdao.api as om
import pytest

from otec_mdao.components import Generator, SeawaterPump, Turbine

LOADS = np.array([0.6, 0.8, 1.0, 1.2, 1.4])


def rated(part, **values):
    problem = om.Problem(reports=False)
    problem.model.add_subsystem("part", part(num_nodes=5, mode="rating"), promotes=["*"])
    problem.setup(force_alloc_complex=True)
    for name, value in values.items():
        problem.set_val(name, value)
    problem.run_model()
    return problem


def test_the_turbine_follows_the_generic_curve_of_tespy():
    flow = rated(Turbine)["flow"]
    share = rated(Turbine, design_flow=flow / LOADS)["running_efficiency"] / 0.85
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
