from functools import partial
from pathlib import Path

import numpy as np
import openmdao.api as om
import pytest
from ideal import on_ideal_basis
from scipy.optimize import minimize
from solving import solve_design

import otec_mdao

CASE = otec_mdao.load_case()
BOUNDS = CASE.search.bounds


@pytest.fixture(scope="module")
def best_wpd():
    """The optimum by differences, with none of our derivatives or drivers."""
    start = np.array([CASE.values[name] for name in BOUNDS])
    steps = np.where(start > 200, 3.0, 0.3 * start)

    def loss(x):
        """With its central differences, from one solve of many nodes."""
        nudges = 1e-4 * np.vstack([0 * x, np.eye(len(x)), -np.eye(len(x))])
        designs = dict(zip(BOUNDS, (start + steps * (x + nudges)).T, strict=True))
        losses = -np.log(solve_design(CASE, designs)["cost.wpd"])
        return losses[0], (losses[1 : len(x) + 1] - losses[len(x) + 1 :]) / 2e-4

    found = minimize(loss, np.zeros(len(start)), jac=True, method="BFGS", options={"gtol": 1e-7})
    return np.exp(-found.fun)


@pytest.mark.slow
def test_twenty_random_starts_reach_the_same_optimum(best_wpd):
    problem, random = otec_mdao.build_problem(CASE), np.random.default_rng(5)
    for _ in range(20):
        for name, (low, high) in BOUNDS.items():
            problem.set_val(name, random.uniform(low, high))
        outcome = problem.run_driver()
        assert outcome.success and outcome.model_evals < 200
        assert problem.get_val("cost.wpd") == pytest.approx(best_wpd, rel=1e-6)


@pytest.mark.slow
def test_the_record_opens_and_its_case_gives_the_same_figures(otec, best_wpd):
    found = otec("optimize", "--json", "--out", "résultats 1")
    assert found["cost.wpd"] == pytest.approx(best_wpd, rel=1e-6) and "Optimising" in found.err
    assert sorted(each.name for each in Path().rglob("*")) == [
        "case.yaml",
        "cases.sql",
        "equipment.csv",
        "résultats 1",
    ]
    reader = om.CaseReader("résultats 1/cases.sql")
    assert len(reader.list_cases("driver", out_stream=None)) > 5
    again, final = (
        otec("run", "résultats 1/case.yaml", "--json").json["values"],
        reader.get_case("final"),
    )
    for name, each in found.json["values"].items():
        value = each["value"]
        same = None if value is None else pytest.approx(value, rel=1e-9, abs=1e-11)
        assert again[name]["value"] == same, name
    for name in (
        "cost.wpd",
        "evaporator.tube_length",
        "evaporator.saturation_temperature",
        "plant.net_power",
    ):
        each = found.json["values"][name]
        assert final.get_val(name, units=each["units"]) == pytest.approx(each["value"])
    assert otec_mdao.read_result("résultats 1").values["cost.wpd"] == found["cost.wpd"]


def test_bounds_holds_and_limits_are_kept_and_named(otec):
    Path("plant.yaml").write_text(
        "optimize:\n  vary:\n    evaporator.tube_length: [3 m, 8 m]\n    evaporator.velocity:\n"
        "    condenser.velocity:\n    condenser.saturation_temperature:\n"
        "  subject_to:\n    condenser.pinch: {min: 5.4 degF}\n"
    )
    found = otec("optimize", "plant.yaml", "--json", set={"condenser.velocity": "1.5 m/s"})
    assert found["evaporator.tube_length"] == pytest.approx(8) and found[
        "condenser.pinch"
    ] == pytest.approx(3, abs=1e-4)
    assert found["condenser.velocity"] == 1.5 and found["condenser.tube_length"] == 15
    assert found.json["held"] == ["condenser.velocity"]
    assert sorted(each.split()[0] for each in found.json["binding"]) == [
        "condenser.pinch",
        "evaporator.low_velocity_margin",
        "evaporator.tube_length",
    ]


@pytest.mark.slow
def test_woods_shear_and_the_velocity_limit_bind_when_they_are_tight(otec):
    found = otec(
        "optimize",
        "--json",
        set={"evaporator.minimum_shear": "15 Pa", "condenser.maximum_velocity": "1.05 m/s"},
    )
    assert found["evaporator.wall_shear"] == pytest.approx(15, rel=1e-5)
    assert found["condenser.velocity"] == pytest.approx(1.05, rel=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize("limit", ["1e6 kg/s", "24000 kg/s"])
def test_sensitivities_predict_a_new_optimum(otec, limit):
    otec = partial(
        otec, "optimize", "--json", f"--set=optimize.subject_to.condenser.seawater_flow.max={limit}"
    )
    base = otec()
    change = {each["name"]: each["change"] for each in base.json["sensitivities"]}
    assert len(change) == 10
    warmer = otec(set={"site.warm_temperature": "26.002 degC"})["cost.wpd"]
    better = otec(set={"turbine.efficiency": 0.85085})["cost.wpd"]
    assert 100 * (warmer / base["cost.wpd"] - 1) / 0.002 == pytest.approx(
        change["site.warm_temperature"], rel=3e-3
    )
    assert (better / base["cost.wpd"] - 1) / 0.001 == pytest.approx(
        change["turbine.efficiency"], rel=3e-3
    )


@pytest.mark.slow_except("run-overrides1-the pumps draw")
@pytest.mark.parametrize(
    ("command", "overrides", "words"),
    [
        ("optimize", {"site.warm_temperature": "6.5 degC"}, "of gross power at best"),
        ("run", {"site.warm_temperature": "11 degC"}, "the pumps draw"),
        ("run", {"evaporator.saturation_temperature": "27 degC"}, "evaporator has a pinch of -1 K"),
        (
            "optimize",
            {"plant.rated_power": "100 MW", "optimize.subject_to.cold_pipe.diameter.max": "1 m"},
            "cold_pipe.diameter",
        ),
        (
            "optimize",
            {"optimize.vary.evaporator.saturation_temperature": "[27 degC, 29 degC]"},
            "pinch",
        ),
    ],
)
def test_no_plant_is_exit_3_with_no_design(otec, command, overrides, words):
    outcome = otec(command, set=overrides)
    assert (outcome.status, outcome.out) == (3, "") and words in outcome.err
    assert not list(Path().iterdir())


@pytest.mark.slow
def test_a_limit_on_a_bore_is_met_by_a_faster_pipe_unless_its_velocity_is_given(otec):
    otec = on_ideal_basis(otec)
    case = (
        "evaporator: {saturation_temperature: 20 degC}\ncondenser: {tube_length: 40 ft}\n"
        "optimize:\n  vary: [evaporator.tube_length]\n  subject_to:\n    cold_pipe.diameter: {max: 4.5 m}\n"
    )
    Path("free.yaml").write_text(case)
    found = otec("optimize", "free.yaml", "--json")
    assert (
        found["cold_pipe.diameter"] == pytest.approx(4.5, rel=1e-5)
        and found["cold_pipe.velocity"] > 2
    )
    assert any("may rise" in note for note in found.json["notes"])
    Path("given.yaml").write_text(case + "cold_pipe: {velocity: 2 m/s}\n")
    assert otec("optimize", "given.yaml").status == 3
