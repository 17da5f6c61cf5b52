import pytest

from otec_mdao import OtecWarning, build_problem, load_case


@pytest.mark.parametrize(
    ("source", "mode", "side", "words"),
    [
        ("kona", "design", "warm", "do not follow"),
        ("default", "rating", "cold", "keeps its length"),
    ],
)
def test_a_depth_that_the_plant_cannot_follow_warns(source, mode, side, words):
    problem = build_problem(load_case(source), num_nodes=2, mode=mode)
    problem.set_val(f"site.{side}_depth", problem.get_val(f"site.{side}_depth") * [0.6, 1])
    with pytest.warns(OtecWarning, match=words):
        problem.run_model()


def test_an_optimum_held_back_by_the_old_sites_bounds_warns():
    case = load_case(None, {"optimize.vary": "evaporator.saturation_temperature"})
    problem = build_problem(case)
    problem.set_val("site.warm_temperature", 40, units="degC")
    with pytest.warns(OtecWarning, match="evaporator.saturation_temperature rests on a bound"):
        problem.run_driver()


def test_the_cases_own_warnings_reach_python():
    problem = build_problem(load_case("kona", {"site.warm_temperature": "27 degC"}))
    with pytest.warns(OtecWarning, match="site.cold_temperature has its default"):
        problem.run_model()
