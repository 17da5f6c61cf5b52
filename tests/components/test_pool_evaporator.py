"""The two-dimensional pool, against brute force."""

import warnings

import numpy as np
import openmdao.api as om
import pytest

from otec_mdao import OtecWarning
from otec_mdao.components import PoolEvaporator
from otec_mdao.correlations.films import mcnelly_pool_boiling

pytestmark = pytest.mark.filterwarnings("ignore")


def run(options=None, **inputs):
    nodes = max(np.size(each) for each in inputs.values())
    problem = om.Problem(reports=False)
    part = PoolEvaporator(num_nodes=nodes, **options or {})
    problem.model.add_subsystem("part", part, promotes=["*"])
    problem.setup(force_alloc_complex=True)
    for name, value in inputs.items():
        problem.set_val(name, value)
    problem.run_model()
    return problem, part


def brute_force_cooling(problem, part, node, rows=3000, steps=150):
    """Rows of tubes evenly down the whole bundle, each marched along its length by Runge-Kutta."""
    x = {name: problem.get_val(name)[node] for name in part.get_io_metadata()}
    sea = x["seawater_inlet_temperature"]
    surface = part.fluid.at(x["saturation_temperature"])
    depth = (np.arange(rows) + 0.5) / rows * x["bundle_height"]
    table = np.linspace(x["saturation_temperature"], sea, 20001)
    pressure = surface.pressure + 9.80665 * surface.liquid_density * depth
    boiling = np.interp(pressure, part.fluid.at(table).pressure, table)
    boiling = boiling[boiling < sea]
    law = mcnelly_pool_boiling(part.fluid.at(boiling))
    resistance = 1 / x["seawater_coefficient"] + x["fouling_resistance"]
    resistance += x["wall_thickness"] / x["wall_conductivity"]
    capacity = x["seawater_flow"] * part.seawater(sea, x["salinity"]).specific_heat

    low, high = np.zeros_like(boiling), sea - boiling
    for _ in range(50):
        film = (low + high) / 2
        over = film + resistance * law.flux(film) > sea - boiling
        low, high = np.where(over, low, film), np.where(over, film, high)

    def slope(film):  # the seawater's energy balance, as a change of the film's difference
        flux = law.flux(film)
        return -flux * x["area"] / capacity / (1 + resistance * law.exponent * flux / film) / steps

    for _ in range(steps):
        a = slope(film)
        b = slope(film + a / 2)
        c = slope(film + b / 2)
        film = film + (a + 2 * b + 2 * c + slope(film + c)) / 6
    return (sea - boiling - film - resistance * law.flux(film)).sum() / rows


@pytest.mark.parametrize("fluid", ["ammonia", "propane", "ethane", "isobutane"])
def test_twenty_layers_match_a_fine_grid_even_where_the_bottom_cannot_boil(fluid):
    problem, part = run(
        {"fluid": fluid},
        saturation_temperature=299.15 - np.array([5, 5, 5, 2, 0.5, 12, 12]),
        bundle_height=[1, 15, 40, 15, 5, 30, 100],
        tube_length=[15, 15, 15, 30, 15, 40, 5],
        velocity=[2, 2, 2, 1, 2, 0.6, 3],
    )
    assert part.options["layers"] <= 20
    cooling = 299.15 - problem.get_val("seawater_outlet_temperature")
    expected = [brute_force_cooling(problem, part, node) for node in range(7)]
    assert cooling == pytest.approx(expected, rel=1e-5)


def test_ammonia_boils_hotter_by_a_fifth_of_a_kelvin_a_metre():
    # So a shallow bundle acts as one with no height that boils at its mid-depth's temperature.
    problem, _ = run(bundle_height=[0.2, 0, 0], saturation_temperature=[294, 294.021, 294.023])
    deep, most, least = problem.get_val("heat_rate")
    assert least < deep < most


def test_a_node_with_no_height_is_the_plain_evaporator_whatever_its_neighbours():
    mixed, plain = run(bundle_height=[0, 8])[0], run(bundle_height=0)[0]
    assert mixed.get_val("heat_rate")[0] == pytest.approx(plain.get_val("heat_rate")[0], rel=1e-12)


@pytest.mark.parametrize("heights", [[0, 0], [0, 6], [6, 6], [6, 60], [60]])
@pytest.mark.parametrize("properties", ["coolprop", "polynomial"])
def test_partials_are_exact_at_every_height(heights, properties):
    problem, _ = run({"properties": properties}, bundle_height=heights)
    checks = problem.check_partials(method="cs", out_stream=None)["part"]
    assert (np.diag(checks["heat_rate", "bundle_height"]["J_fwd"]) < 0).all()
    for (output, source), check in checks.items():
        if output in ("heat_rate", "pinch") and source != "tube_count":
            assert check.get("J_fwd", 0) == pytest.approx(check["J_fd"], rel=1e-7), source


def test_tubes_too_deep_to_boil_are_warned_of():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", OtecWarning)
        run(bundle_height=10)
        assert not caught
        run(bundle_height=40)
    assert "depth at which boiling stops" in str(caught[0].message)


@pytest.mark.slow
def test_a_tall_pool_can_be_optimised_and_its_height_too(otec):
    held = otec("optimize", "benton", "--json", set={"evaporator.bundle_height": "6 m"})
    assert held["cost.wpd"] < 0.9
    varied = {"optimize.vary.evaporator.bundle_height": "[2 m, 9 m]"}
    assert otec("optimize", "benton", "--json", set=varied)[
        "evaporator.bundle_height"
    ] == pytest.approx(2)
