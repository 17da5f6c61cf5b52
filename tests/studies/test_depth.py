import numpy as np
import pytest
from ocean import made_sea as sea

from otec_mdao import load_case
from otec_mdao.ocean.smoothing import smooth_water
from otec_mdao.studies.design.nodes import optimize_points

DEPTHS = np.arange(2, 2400.0, 2)
WIGGLES = 0.03 * np.sin(DEPTHS / 4)
PLANT = {"cost.model": "plant", "optimize.objective": "lcoe"}


@pytest.fixture
def wiggly():
    return {"site.profile": sea.table(DEPTHS, sea.celsius(DEPTHS) + WIGGLES)}


def test_smoothing_takes_out_the_wiggles_and_keeps_the_thermocline(wiggly):
    profile, depths = sea.water(wiggly["site.profile"]).mean, np.linspace(300, 2398, 200)
    temperature, head = smooth_water(profile, depths)
    assert (np.diff(temperature) < 0).all()
    assert temperature - 273.15 == pytest.approx(sea.potential(depths), abs=0.01)
    assert head[::40] == pytest.approx(
        [profile.density_head(each) for each in depths[::40]], rel=0.01
    )


def test_the_depth_found_is_the_smooth_seas_best_and_the_figures_are_the_casts(otec, wiggly):
    found = otec("optimize", "--json", "--out", "found", set=wiggly | PLANT)
    depth = found["site.cold_depth"]
    wiggle = np.interp(depth, DEPTHS, WIGGLES)
    assert found["site.cold_temperature"] == pytest.approx(sea.potential(depth, wiggle), abs=2e-3)
    assert "site.cold_depth" not in found.json["held"]
    assert otec("run", "found/case.yaml", "--json")["cost.lcoe"] == pytest.approx(
        found["cost.lcoe"], rel=1e-9
    )

    case = load_case(None, {"site.profile": sea.table(DEPTHS)} | PLANT)
    profile, trials = case.site.water.mean, depth * np.linspace(0.8, 1.2, 41)
    values = {
        "site.cold_depth": trials,
        "site.cold_temperature": np.array([profile.temperature_at(each) for each in trials]),
        "cold_pipe.density_head": np.array([profile.density_head(each) for each in trials]),
    }
    cost = optimize_points(case, values, len(trials)).values["cost.lcoe"]
    assert trials[np.argmin(cost)] == pytest.approx(depth, rel=0.015)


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
