import csv
from pathlib import Path

import numpy as np
import pytest
import xarray
from ideal import load_ideal, on_ideal_basis

from otec_mdao import read_result
from otec_mdao.studies.optimize import optimize_design
from otec_mdao.studies.run import run_design
from otec_mdao.studies.sweep import sweep

FLOW = "optimize.subject_to.condenser.seawater_flow.max"


@pytest.fixture
def otec(otec):
    """The seas and limits here were chosen for the ideal plant."""
    return on_ideal_basis(otec)


def columns(outcome):
    return {name: each["value"] for name, each in outcome.json["points"].items()}


def rows_of(folder):
    with open(f"{folder}/results.csv", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_each_row_is_the_single_run_of_its_keys_in_the_order_given(otec):
    keys = ["site.warm_temperature=28,24 degC", "evaporator.type=pool,spray"]
    found = columns(otec("sweep", *keys, "condenser.wall_thickness=0.5,1 mm", "--json"))
    runs = [
        run_design(
            load_ideal(
                None,
                {
                    "site.warm_temperature": warm,
                    "evaporator.type": kind,
                    "condenser.wall_thickness": wall,
                },
            )
        )
        for warm in ("28 degC", "24 degC")
        for kind in ("pool", "spray")
        for wall in ("0.5 mm", "1 mm")
    ]
    assert found["evaporator.type"] == ["pool", "pool", "spray", "spray"] * 2
    for name in ("cost.wpd", "site.warm_temperature", "evaporator.saturation_temperature"):
        assert found[name] == pytest.approx([each.shown(name)[0] for each in runs], rel=1e-9)


def test_defaults_that_follow_the_rating_follow_it_at_each_point(otec):
    plant = {"cost.model": "plant"}
    found = columns(otec("sweep", "plant.rated_power=10,200,60 MW", "--json", set=plant))
    runs = [
        run_design(load_ideal(None, plant | {"plant.rated_power": f"{x} MW"}))
        for x in (10, 200, 60)
    ]
    for name in ("cold_pipe.diameter", "cost.lcoe"):
        assert found[name] == pytest.approx([each.shown(name)[0] for each in runs], rel=1e-9)


def test_a_swept_depth_reads_the_profile_again(otec):
    kona = {"site.profile": "kona"}
    found = columns(otec("sweep", "site.cold_depth=600,900 m", "--json", set=kona))
    runs = [run_design(load_ideal(None, kona | {"site.cold_depth": f"{x} m"})) for x in (600, 900)]
    for name in ("site.cold_temperature", "cost.wpd"):
        assert found[name] == pytest.approx([each.shown(name)[0] for each in runs], rel=1e-9)


def test_a_depth_with_no_colder_water_is_a_row(otec):
    Path("cast.csv").write_text(
        "depth [m],temperature [degC]\n0,26\n30,26\n50,26.5\n200,15\n500,8\n1000,4.5\n"
    )
    outcome = otec("sweep", "site.cold_depth=50,1000 m", "--json", set={"site.profile": "cast.csv"})
    assert "no temperature difference" in columns(outcome)["status"][0]
    assert columns(outcome)["status"][1] == "ok"


def test_an_optimised_point_chooses_its_depth_as_a_single_search_does(otec):
    settings = {"site.profile": "kona", "cost.model": "plant"}
    settings["optimize.vary.site.cold_depth"] = "[500 m, 900 m]"
    outcome = otec("sweep", "plant.rated_power=20 MW", "--optimize", "--json", set=settings)
    single = optimize_design(load_ideal(None, settings | {"plant.rated_power": "20 MW"}))
    assert outcome["site.cold_depth"] == single.values["site.cold_depth"]
    assert outcome["cost.wpd"] == pytest.approx(single.values["cost.wpd"])


def test_an_impossible_point_is_a_row_with_its_reason_and_no_numbers(otec):
    outcome = otec("sweep", "site.warm_temperature=3,9,26 degC", "--out", "out", "--units", "us")
    crossed, weak, good = rows_of("out")
    assert (outcome.status, good["status"]) == (0, "ok")
    assert "2 of 3 points are infeasible" in outcome.err
    assert "must be above" in crossed.pop("status")
    assert "the pumps draw" in weak.pop("status")
    assert float(weak.pop("site.warm_temperature [degF]")) == pytest.approx(48.2)
    assert not any(weak.values())
    with xarray.open_dataset("out/results.nc") as data:
        assert np.isnan(data["cost.total"].values).tolist() == [True, True, False]
    assert read_result("out").details["sweep"]["best"] == 2
    assert load_ideal("out/case.yaml").values == pytest.approx(load_ideal().values, nan_ok=True)


def test_a_sweep_with_no_plant_anywhere_exits_3(otec):
    outcome = otec("sweep", "site.warm_temperature=6,7 degC", "--out", "out")
    assert (outcome.status, outcome.out, len(rows_of("out"))) == (3, "", 2)


def test_a_point_past_a_limit_is_marked_and_is_not_the_best(otec):
    limit = {"optimize.subject_to.cold_pipe.diameter.max": "4 m"}
    outcome = otec("sweep", "plant.rated_power=5,10 MW", "--json", set=limit)
    assert columns(outcome)["broken limits"] == ["", "cold_pipe.diameter"]
    assert columns(outcome)["cost.wpd"][1] > outcome["cost.wpd"]


def test_points_on_different_cost_bases_are_not_ranked(otec):
    found = otec("sweep", "cost.model=exchangers,plant", "--json").json
    assert (found["best"], found["values"]) == (None, {})
    assert any("do not compare" in each for each in found["warnings"])


def test_optimised_points_hold_the_swept_variable_and_match_slsqp(otec):
    keys = ["evaporator.velocity=1.2 m/s", "site.warm_temperature=22,29 degC"]
    found = columns(otec("sweep", *keys, "--optimize", "--json"))
    assert found["evaporator.velocity"] == [1.2, 1.2]
    for warm, wpd in zip((22, 29), found["cost.wpd"], strict=True):
        case = load_ideal(
            None, {"evaporator.velocity": "1.2 m/s", "site.warm_temperature": f"{warm} C"}
        )
        assert wpd == pytest.approx(optimize_design(case).values["cost.wpd"], rel=1e-5)


def test_a_front_meets_each_limit_and_rises_to_the_free_optimum(otec):
    found = columns(otec("sweep", f"{FLOW}=3000,16000,19000,60000 kg/s", "--optimize", "--json"))
    assert found["cost.wpd"][0] is None
    assert found["status"][0] != "ok"
    assert found["condenser.seawater_flow"][1:3] == pytest.approx([16000, 19000], rel=1e-5)
    single = [optimize_design(load_ideal(None, each)) for each in ({FLOW: "16000 kg/s"}, {})]
    assert found["cost.wpd"][1::2] == pytest.approx(
        [x.values["cost.wpd"] for x in single], rel=1e-5
    )


def test_an_interrupted_sweep_resumes_with_only_what_is_missing(otec, monkeypatch):
    keys, evaluate, done = ["condenser.material=titanium,aluminium"], sweep.evaluate_chunk, []

    def fails_once(chunk):
        done.append(chunk.rows[0])
        if len(done) == 2:
            raise OSError(28, "No space left on device")
        return evaluate(chunk)

    assert otec("sweep", *keys, "--out", "whole").status == 0
    monkeypatch.setattr(sweep, "evaluate_chunk", fails_once)
    assert otec("sweep", *keys, "--out", "out").status == 2
    assert "has changed" in otec("sweep", *keys, "--optimize", "--out", "out", "--resume").err
    assert otec("sweep", *keys, "--out", "out", "--resume").status == 0
    assert (done, rows_of("out")) == ([0, 1, 1], rows_of("whole"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["evaporator.tube_lenght=5,6 m"], "Did you mean evaporator.tube_length"),
        (["evaporator.tube_length=5,6"], "needs a unit"),
        (["evaporator.tube_length=5:600:4 m"], "out of range"),
        (["evaporator.tube_length=5 m,long"], "not a number"),
        (["evaporator.type=spray,poool"], "Did you mean pool"),
        (["evaporator.type=spray,honeycomb", "evaporator.tube_length=5,6 m"], "unknown key"),
        (["cost.total=1,2 USD"], "optimize.subject_to.cost.total.max"),
        ([f"{FLOW}=1e4,2e4 kg/s"], "without --optimize"),
        (["turbine.efficiency=0.8,0.9", "--set", "turbine.efficiency=0.7"], "both swept and"),
        (["turbine.efficiency=0.8,0.9", "--workers", "0"], "--workers"),
        (["nowhere", "turbine.efficiency=0.8,0.9"], "no case file"),
    ],
)
def test_a_bad_sweep_is_refused_before_any_work(otec, arguments, message):
    outcome = otec("sweep", *arguments)
    assert (outcome.status, list(Path().iterdir())) == (2, [])
    assert message in outcome.err
    assert "Sweeping" not in outcome.err
