"""The cold intake's depth as a design variable."""

import numpy as np
import openmdao.api as om
import pytest
from ocean import made_sea as sea
from solving import water_at

from otec_mdao import build_problem, load_case, optimize, read_result
from otec_mdao.studies.design.points import optimize_points

DEPTH = "site.cold_depth"
DEPTHS = np.arange(2, 2400.0, 2)
WIGGLES = 0.03 * np.sin(DEPTHS / 4)
PLANT = {"cost.model": "plant", "optimize.objective": "lcoe"}


@pytest.fixture
def wiggly():
    return {"site.profile": sea.table(DEPTHS, sea.celsius(DEPTHS) + WIGGLES)}


def scanned(case, depths):
    """The least LCOE at each depth, with the depth held."""
    points = optimize_points(case, water_at(case, depths) | {DEPTH: depths}, len(depths))
    return np.where(points.good, points.values["cost.lcoe"], np.inf)


def test_the_depth_found_is_the_best_of_a_fine_scan_and_the_figures_are_the_casts(otec, wiggly):
    found = otec("optimize", "--json", "--out", "found", set=wiggly | PLANT)
    depth = found[DEPTH]
    wiggle = np.interp(depth, DEPTHS, WIGGLES)
    assert found["site.cold_temperature"] == pytest.approx(sea.potential(depth, wiggle), abs=2e-3)
    assert DEPTH not in found.json["held"]
    assert not [name for name in found.json["values"] if name.startswith("intake.")]
    assert otec("run", "found/case.yaml", "--json")["cost.lcoe"] == pytest.approx(
        found["cost.lcoe"], rel=1e-9
    )
    best = scanned(load_case(None, wiggly | PLANT), np.arange(600, 1800.0, 3)).min()
    assert found["cost.lcoe"] < best * (1 + 1e-4)

    reader = om.CaseReader("found/cases.sql")
    assert reader.get_case("final").get_val(DEPTH) == pytest.approx(depth)
    # At an optimum its sensitivity is near zero, so it is not among the ten largest.
    largest = read_result("found").details["sensitivities"]
    assert all(abs(each["change"]) < 0.05 for each in largest if each["name"] == DEPTH)


def test_the_driver_and_the_command_agree_and_neither_is_worse_than_the_start(otec):
    # Kona's profile has a corner at 1000 m, which a smooth curve misses.
    ideal = {"plant.basis": "ideal", "site.series": "mean"}
    case = load_case("kona", ideal)
    problem = build_problem(case)
    assert problem.run_driver().success
    found = otec("optimize", "kona", "--json", set=ideal)
    assert problem.get_val(DEPTH) == pytest.approx(found[DEPTH]) == 1000
    assert problem.get_val("cost.lcoe") == pytest.approx(found["cost.lcoe"], rel=1e-8)
    assert found["cost.lcoe"] <= scanned(case, np.array([1000.0, 1081.0])).min() * (1 + 1e-7)


def test_the_water_follows_a_depth_that_is_set_and_so_does_its_derivative():
    smooth = {"site.profile": sea.table(DEPTHS)} | PLANT
    problem, costs = build_problem(load_case(None, smooth)), []
    for depth in (690.0, 710.0, 700.0):
        problem.set_val(DEPTH, depth)
        problem.run_model()
        costs.append(problem.get_val("cost.lcoe").item())
    loaded = load_case(None, smooth | {DEPTH: "700 m"})
    for name in loaded.derived:
        assert problem.get_val(name) == pytest.approx(loaded.values[name], rel=1e-12), name
    slope = problem.compute_totals("cost.lcoe", DEPTH, return_format="array").item()
    assert slope == pytest.approx((costs[1] - costs[0]) / 20, rel=0.02)


def test_water_that_is_set_holds_the_depth_and_is_not_moved():
    problem = build_problem(load_case("kona", {"plant.basis": "ideal"}))
    problem.set_val(DEPTH, 800)
    problem.set_val("site.cold_temperature", 6, units="degC")
    with pytest.warns(UserWarning, match="do not follow"):
        assert problem.run_driver().success
    assert problem.get_val(DEPTH) == pytest.approx(800)
    assert problem.get_val("site.cold_temperature", units="degC") == pytest.approx(6)


def test_a_constraint_added_to_the_model_limits_the_depth():
    problem = build_problem(load_case("kona", {"plant.basis": "ideal"}))
    problem.model.add_constraint("cold_pipe.length", upper=850, ref=1000)
    problem.setup()
    assert problem.run_driver().success
    assert 790 < problem.get_val(DEPTH) <= 850.001


@pytest.mark.parametrize(
    ("more", "bounds"),
    [
        ({"cost.model": "exchangers"}, None),
        ({}, (300, 2000)),
        (PLANT | {"site.cold_depth": "900 m"}, None),
        (PLANT | {"optimize.vary": "[evaporator.velocity]"}, None),
        ({"optimize.vary": "[evaporator.velocity, site.cold_depth]"}, (300, 2000)),
        ({"optimize.vary.site.cold_depth": "[500 m, 5 km]"}, (500, 2398)),
    ],
)
def test_depth_varies_where_pipes_are_paid_for_or_where_it_is_asked_to(wiggly, more, bounds):
    case = load_case(None, wiggly | more)
    assert case.site.depth_bounds == bounds
    assert "site.cold_depth" not in case.search.bounds


def test_a_bound_on_the_depth_binds(otec, wiggly):
    bounds = {
        "optimize.vary.site.cold_depth": "[500 m, 698 m]",
        "optimize.vary.condenser.velocity": "",
    }
    found = otec("optimize", "--json", "--out", "found", set=wiggly | bounds)
    assert found["site.cold_depth"] == 698
    assert "site.cold_depth is at its upper bound, 698 m" in found.json["binding"]
    assert load_case("found/case.yaml").site.depth_bounds == (500, 698)


def test_the_depth_is_found_again_when_the_search_changes_its_flow_regime():
    cells = {f"{each}.type": "honeycomb" for each in ("evaporator", "condenser")}
    result = optimize("kona", overrides=cells | {"plant.basis": "ideal", "cost.prices": "low"})
    # Laminar flow, where the search first ends, costs 0.68 USD/kWh.
    assert result.get_val("cost.lcoe", units="USD/(kW*h)") < 0.63
    assert result.details["depth_search"]["bounds"] == [300, 2000]
    assert max(filter(None, result.details["depth_search"]["objective"][-5:])) < 0.63


def test_a_limit_that_the_depth_is_there_to_meet_is_priced_by_going_deeper():
    keys = {"cost.siting": "shore", "plant.rated_power": "2.5 MW", "site.series": "mean"}
    keys |= {"cooling.load": "10 MW", "cooling.price": "0.08 USD/kWh"}
    best, warmer = (
        optimize(keys | {"cooling.supply_temperature": f"{x} degC"}, at=(12.09, -68.95))
        for x in (7, 7.2)
    )
    assert "cooling.supply_margin" in [x["name"] for x in best.details["search"]["binding"]]
    changes = {each["name"]: each["change"] for each in best.details["sensitivities"]}
    found = 100 * (warmer.values["cost.lcoe"] / best.values["cost.lcoe"] - 1) / 0.2
    assert changes["cooling.supply_temperature"] == pytest.approx(found, rel=0.1)
