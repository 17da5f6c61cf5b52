"""An optimum is the best one, and the reason why a case is infeasible names the limit that binds."""

import numpy as np
import pytest

import otec_mdao as otec
from otec_mdao.studies.design.points import optimize_points, size_points

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")


@pytest.mark.slow
def test_a_hybrid_too_small_for_its_water_blames_the_demand_and_not_the_sea():
    keys = {"format": 1, "plant.cycle": "hybrid", "plant.rated_power": "10 kW"}
    with pytest.raises(otec.NoPlantError, match=r"lower plant\.water_demand") as error:
        otec.optimize(keys | {"optimize.method": "batched", "optimize.vary": ["flash.velocity"]})
    assert "The sea offers" not in str(error.value)


def test_swapped_depths_are_bad_input(otec):
    outcome = otec("run", set={"site.warm_depth": "1000m", "site.cold_depth": "20m"})
    assert outcome.status == 2 and "swapped" in outcome.err


def test_a_node_with_swapped_depths_is_no_result():
    points = size_points(otec.load_case({}), {"site.cold_depth": np.array([1000.0, 10.0])}, 2)
    assert points.status[0] == "ok" and "must be deeper" in points.status[1]


LCOE = {"cost.model": "plant", "optimize.objective": "lcoe"}


@pytest.mark.slow_except("batched")
@pytest.mark.parametrize("method", ["slsqp", "batched"])
def test_a_honeycomb_that_starts_in_laminar_flow_ends_in_the_better_regime(method):
    keys = LCOE | {"format": 1, "optimize.method": method, "cost.prices": "low"}
    for role in ("evaporator", "condenser"):
        keys |= {f"{role}.type": "honeycomb", f"{role}.velocity": "0.2 m/s"}
    problem = otec.build_problem(otec.load_case(keys))
    assert problem.run_driver().success
    # The best of random starts; the laminar optimum is 0.679.
    assert problem.get_val("cost.lcoe", units="USD/(kW*h)") == pytest.approx(0.589, abs=5e-4)


def test_a_plant_that_needs_more_pipes_gets_them_and_its_case_repeats_it():
    keys = {"format": 1, "plant.cycle": "open", "condenser.type": "direct-contact"}
    keys |= {"cost.model": "plant", "plant.rated_power": "100 MW", "optimize.method": "batched"}
    keys |= {"site.warm_temperature": "19 degC", "site.cold_temperature": "4 degC"}
    best = otec.optimize(keys, out="best")
    assert best.get_val("warm_pipe.count") > 4 and best.get_val("warm_pipe.diameter") < 8.0001
    assert otec.run("best/case.yaml").get_val("cost.wpd") == pytest.approx(best.get_val("cost.wpd"))
    assert (
        otec.run("best/case.yaml", overrides={"cold_pipe.count": 9}).get_val("cold_pipe.count") == 9
    )


@pytest.mark.slow
def test_no_other_count_of_intake_pipes_gives_a_better_plant():
    keys = LCOE | {"plant.rated_power": "40 MW"}
    problem = otec.build_problem(otec.load_case(keys))
    assert problem.run_driver().success
    grid = otec.load_case(keys | {"warm_pipe.count": 1, "cold_pipe.count": 1})
    warm, cold = np.mgrid[1:6, 1:4].reshape(2, -1).astype(float)
    points = optimize_points(grid, {"warm_pipe.count": warm, "cold_pipe.count": cold}, warm.size)
    every = points.values["cost.lcoe"][points.good]
    assert problem.get_val("cost.lcoe") < every.min() * 1.001 < every[4] * 0.996
