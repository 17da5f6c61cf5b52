"""The cold intake's depth as a design variable."""

import numpy as np
import openmdao.api as om
import pytest
from ocean import made_sea as sea

from otec_mdao import load_case, read_result
from otec_mdao.case.intake import water_at
from otec_mdao.studies.design.nodes import optimize_points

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
    trials = [each.get_design_vars(scaled=False)[DEPTH][0] for each in reader.get_cases("driver")]
    assert len(set(trials)) > 3 and trials[-1] == pytest.approx(depth)
    # At an optimum its sensitivity is near zero, so it is not among the ten largest.
    largest = read_result("found").details["sensitivities"]
    assert all(abs(each["change"]) < 0.05 for each in largest if each["name"] == DEPTH)


@pytest.mark.parametrize(
    ("more", "bounds"),
    [
        ({}, None),
        (PLANT, (300, 2000)),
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
        "optimize.vary.site.cold_depth": "[500 m, 700 m]",
        "optimize.vary.condenser.velocity": "",
    }
    found = otec("optimize", "--json", "--out", "found", set=wiggly | bounds)
    assert found["site.cold_depth"] == 700
    assert "site.cold_depth is at its upper bound, 700 m" in found.json["binding"]
    assert load_case("found/case.yaml").site.depth_bounds == (500, 700)
