"""`otec calibrate`, on the log of a plant that is modelled apart from ours."""

import runpy
from pathlib import Path

import numpy as np
import pandas
import pytest
from solving import solve_design

import otec_mdao
from otec_mdao.studies.calibration.calibration import calibrate_case
from otec_mdao.studies.calibration.least_squares import Observed, fit_model
from otec_mdao.studies.calibration.model import RowModel
from otec_mdao.studies.calibration.rows import read_rows
from otec_mdao.studies.operation.schedule import rated_plant

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
EXAMPLE = Path(__file__).parents[2] / "examples" / "calibration"
PLANT, LOG = EXAMPLE / "plant.yaml", EXAMPLE / "synthetic_log.csv"
APART = runpy.run_path(str(EXAMPLE / "make_log.py"))
TRUE, NOISE = APART["TRUE"], APART["NOISE"]
POWER = "plant.gross_power [kW]"


@pytest.fixture(scope="module")
def exact():
    return APART["exact_log"](30)


def fitted(log, keys=TRUE, overrides=None, holdout=0.0):
    log.to_csv("log.csv", index=False)
    case = otec_mdao.load_case(PLANT, overrides)
    return calibrate_case(case, Path("log.csv"), dict.fromkeys(keys), holdout)


def test_the_worked_example_finds_the_truth_and_writes_a_case_that_runs(otec):
    options = [word for key in TRUE for word in ("--fit", key)]
    found = otec("calibrate", PLANT, "--data", LOG, *options, "--out", "fit", "--json").json
    assert "SYNTHETIC" in LOG.read_text(encoding="utf-8").splitlines()[0]
    for name, each in found["fit"].items():
        assert each.keys() == {"value", "standard_error", "units"}
        assert abs(each["value"] - TRUE[name]) < 3 * each["standard_error"] < 0.05 * TRUE[name]
    study = found["calibration"]
    assert (study["fitted_rows"], study["held_out_rows"]) == (48, 12)
    power = study["errors"]["plant.gross_power"]
    assert power["before"]["rms"] > 10 and power["held_out"]["rms"] < 2 * NOISE[POWER]
    result = otec_mdao.read_result("fit")
    assert {"Gross power: parity", "Gross power: residuals"} <= result.figures().keys()
    again = otec_mdao.operate("fit", LOG).to_pandas()
    assert again[POWER].to_numpy() == pytest.approx(result.to_pandas()[POWER], rel=1e-9)


def test_data_with_no_noise_give_the_other_models_inputs(exact):
    assert fitted(exact).changes == pytest.approx(TRUE, rel=2e-4)


@pytest.mark.slow
def test_the_intervals_hold_the_truth_about_as_often_as_they_say(exact):
    """tests/benchmarks/bench_calibration.py has the 200 trials."""
    scores = []
    for seed in range(12):
        found = fitted(APART["with_noise"](exact, seed))
        for each, error in zip(found.parameters, found.fit.errors, strict=True):
            scores.append((found.changes[each.name] - TRUE[each.name]) / (error * each.scale))
    assert 0.7 < np.std(scores) < 1.35 and abs(np.mean(scores)) < 0.5


def test_standard_errors_are_those_of_a_straight_lines_regression():
    from scipy.stats import linregress

    x = np.linspace(0, 5, 14)
    y, basis = 2 * x + 1 + np.random.default_rng(0).normal(0, 0.3, 14), np.c_[x, np.ones(14)]
    free = np.full(2, -np.inf), np.full(2, np.inf)
    observed = {"y": Observed(y, None, 1.0)}
    fit = fit_model(lambda p: {"y": basis @ p}, lambda p: {"y": basis}, observed, np.ones(2), free)
    line = linregress(x, y)
    assert fit.position == pytest.approx([line.slope, line.intercept], rel=1e-5)
    assert fit.errors == pytest.approx([line.stderr, line.intercept_stderr], rel=1e-5)
    assert fit.coverage == pytest.approx(2.179, abs=1e-3)  # Student's t, for 12 degrees of freedom


def test_area_and_coefficient_are_not_separable_and_the_rest_keep_their_errors(exact):
    keys = [*TRUE, "evaporator.area", "cost.lifetime"]
    overrides = {"cost.model": "plant"}
    result = otec_mdao.calibrate(PLANT, APART["with_noise"](exact, 0), keys, overrides=overrides)
    study = result.details["calibration"]
    pair = ["evaporator.overall_coefficient", "evaporator.area"]
    assert study["not_separable"] == [pair]
    assert any(all(x in each for x in [*pair, "not separable"]) for each in result.warnings)
    assert any("cost.lifetime moves none" in each for each in result.warnings)
    unknown = [x for x, each in study["parameters"].items() if each["standard_error"] is None]
    assert unknown == [*pair, "cost.lifetime"]
    assert result.values[pair[0]] * result.values[pair[1]] == pytest.approx(3900 * 350, rel=0.05)


def test_derivatives_pass_through_the_design_point_and_the_growth_of_fouling(exact):
    exact.to_csv("log.csv", index=False)
    case = otec_mdao.load_case(PLANT, {"operation.warm_fouling_rate": "2e-6 m2 K/(W d)"})
    keys = ["condenser.area", "turbine.design_inlet_pressure", "operation.warm_fouling_rate"]
    model = RowModel(case, read_rows(case, Path("log.csv")), keys)
    start = {key: model.start[key] for key in keys}
    slopes = model.slopes(start, ["plant.net_power"], keys)["plant.net_power"]
    for column, (key, value) in enumerate(start.items()):
        up, down = (model.solve({key: value * x})["plant.net_power"] for x in (1.00001, 0.99999))
        assert slopes[:, column] == pytest.approx((up - down) / (2e-5 * value), rel=1e-5)


def test_stated_uncertainties_weigh_the_rows_and_set_the_errors(exact):
    log = exact.drop(columns=list(NOISE)[1:])
    log["plant.gross_power uncertainty [%]"] = 1.0
    log.loc[:4, [POWER, "plant.gross_power uncertainty [%]"]] = [150, 1e4]
    units = ["", "kg/s", "W/(m2 K)", "W/(m2 K)"]
    true = {key: f"{TRUE[key]} {each}" for key, each in zip(TRUE, units, strict=True)}
    found = fitted(log, ["generator.efficiency"], true)
    assert found.changes["generator.efficiency"] == pytest.approx(0.95, rel=1e-4)
    # The power is in proportion to this input, so 25 readings to 1% give it to 0.2%.
    assert found.fit.errors[0] == pytest.approx(0.002, rel=1e-3)


def test_a_row_that_cannot_be_solved_is_marked_and_the_rest_go_on(exact):
    log = exact.astype({POWER: object})
    log.loc[3, "warm_temperature [degC]"], log.loc[7, "cold_temperature [degC]"] = 5.0, np.nan
    log.loc[9, POWER] = "#VALUE!"
    result = otec_mdao.calibrate(PLANT, log, list(TRUE))
    rows = result.to_pandas()
    assert rows.index[rows["calibration.use"] == "left out"].tolist() == [3, 7]
    assert "no warmer" in rows.status[3] and rows[POWER].isna().tolist() == list(
        rows.status != "ok"
    )
    assert {name: result.values[name] for name in TRUE} == pytest.approx(TRUE, rel=2e-4)
    assert any("2 of 30 rows left out, and 28 used" in x for x in result.warnings)
    assert any("counts as a gap" in x for x in result.warnings)


def test_a_bound_and_an_effect_that_the_model_lacks_are_warned_of(exact):
    result = otec_mdao.calibrate(PLANT, exact, {"turbine.efficiency": (0.8, 0.9)})
    assert result.values["turbine.efficiency"] == pytest.approx(0.8, abs=1e-5)
    assert any("rests on its bound" in each for each in result.warnings)
    assert any("persist from row to row" in each for each in result.warnings)


def test_a_generator_that_is_not_given_clips_only_if_the_data_do(exact):
    Path("open.yaml").write_text(PLANT.read_text().replace(", power_limit: 150 kW", ""))
    free = otec_mdao.calibrate("open.yaml", exact, list(TRUE))
    assert {name: free.values[name] for name in TRUE} == pytest.approx(TRUE, rel=2e-4)
    limit = APART["readings"](300.15, 279.15, 230)[0]
    assert "generator.rating_ratio" not in otec_mdao.load_case(free).entries
    held = otec_mdao.calibrate(
        "open.yaml", exact.assign(**{POWER: exact[POWER].clip(0, limit)}), list(TRUE)
    )
    assert {name: held.values[name] for name in TRUE} == pytest.approx(TRUE, rel=2e-4)
    assert held.values["generator.rating_ratio"] == 1
    assert "generator.rating_ratio" in otec_mdao.load_case(held).entries


def test_a_design_keeps_its_hardware_while_its_inputs_are_fitted():
    case, warm = otec_mdao.load_case(), np.array([297.0, 298.0, 298.5])
    sized = solve_design(case)
    worn = rated_plant(case).run(
        sized | {"turbine.efficiency": 0.8}, {"site.warm_temperature": warm}
    )
    log = {"warm_temperature [K]": warm, "plant.net_power [W]": worn.values["plant.net_power"]}
    result = otec_mdao.calibrate(case, pandas.DataFrame(log), "turbine.efficiency")
    assert result.values["turbine.efficiency"] == pytest.approx(0.8, rel=1e-6)
    assert result.values["evaporator.area"] == pytest.approx(sized["evaporator.area"])
    assert result.values["plant.net_power"] < 9.5e6


@pytest.mark.parametrize(
    ("fit", "message"),
    [
        ("turbine.eficiency", "Did you mean turbine.efficiency"),
        ("plant.net_power", "is a result"),
        ("evaporator.seawater_flow", "is a column"),
        ("turbine.efficiency=0.9:0.7", "lower bound comes first"),
        ("evaporator.area=300:400 kg", "--fit: evaporator.area"),
    ],
)
def test_a_key_that_cannot_be_fitted_is_bad_input(otec, fit, message):
    outcome = otec("calibrate", PLANT, "--data", LOG, "--fit", fit)
    assert outcome.status == 2 and message in outcome.err
    assert not list(Path().iterdir())


def test_a_log_with_no_measurement_says_how_to_name_one(exact):
    log = exact.iloc[:, :3].assign(**{"net_power [kW]": 50})
    with pytest.raises(
        otec_mdao.InputError, match=r"no column is a measurement.*call it plant\.net"
    ):
        otec_mdao.calibrate(PLANT, log, "turbine.efficiency")
