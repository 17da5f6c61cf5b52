import pytest
from ideal import load_ideal
from solving import solve_design

LIMIT = "optimize.subject_to.cold_pipe.diameter.max"


def test_a_given_bore_makes_the_same_plant_as_its_velocity():
    free = solve_design(load_ideal(None, {"cold_pipe.velocity": "2.6 m/s"}))
    fixed = solve_design(
        load_ideal(None, {"cold_pipe.diameter": f"{free['cold_pipe.diameter']} m"})
    )
    assert fixed["cold_pipe.velocity"] == pytest.approx(2.6)
    assert fixed["cost.total"] == pytest.approx(free["cost.total"])


def test_a_pipe_too_narrow_for_the_rating_is_infeasible(otec):
    outcome = otec("run", set={"cold_pipe.diameter": "1 m", "plant.rated_power": "100 MW"})
    assert outcome.status == 3 and "cold_pipe" in outcome.err


@pytest.mark.slow
def test_a_limit_on_the_bore_frees_the_velocity(otec):
    outcome = otec("optimize", "--json", set={LIMIT: "3 m", "optimize.method": "batched"})
    assert outcome["cold_pipe.diameter"] == pytest.approx(3, rel=1e-4)
    assert outcome["cold_pipe.velocity"] > 2.1


def test_a_large_plant_gets_parallel_pipes_of_a_size_that_can_be_built():
    values = solve_design(load_ideal(None, {"cost.model": "plant", "plant.rated_power": "100 MW"}))
    for pipe in ("warm_pipe", "cold_pipe"):
        assert values[f"{pipe}.count"] in range(2, 6) and 5 < values[f"{pipe}.diameter"] <= 8


def test_a_bore_beyond_any_studied_warns_when_pipes_are_free(otec):
    keys = {"plant.rated_power": "100 MW", "cost.model": "exchangers"}
    warnings = otec("run", "--json", set=keys).json["warnings"]
    assert [each for each in warnings if each.startswith("cold_pipe") and "count" in each]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"cold_pipe.diameter": "4 m", "cold_pipe.velocity": "2 m/s"}, "Give one"),
        ({"cold_pipe.count": 1.5}, "whole number"),
    ],
)
def test_impossible_pipes_are_refused(otec, settings, words):
    outcome = otec("run", set=settings)
    assert outcome.status == 2 and words in outcome.err
