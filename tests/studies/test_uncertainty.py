import csv
from pathlib import Path

import numpy as np
import pytest
from ideal import load_ideal, on_ideal_basis
from scipy import stats

from otec_mdao import build_problem
from otec_mdao.results.points_netcdf import read_points

WARM = "uncertainty.inputs.site.warm_temperature"
FEW = {"uncertainty.samples": 512}


@pytest.fixture
def otec(otec):
    """The seas and limits here were chosen for the ideal plant."""
    return on_ideal_basis(otec)


def study(otec, settings, *options):
    return otec("uncertainty", "--json", *options, set=FEW | settings).json


def spread(found, name):
    rows = [found["uncertainty"]["outputs"][name][each] for each in ("P10", "P50", "P90")]
    return np.array([[row["value"], row["error"]] for row in rows], float).T


def test_a_case_with_no_distributions_gets_an_assumed_set_with_labelled_ends(otec):
    keys = {"cost.electricity_price": "0.4 USD/kWh", "finance.debt_fraction": 0.5}
    found = study(otec, keys | {"uncertainty.samples": 256}, "--out", "out")
    outputs = found["uncertainty"]["outputs"]
    assert found["uncertainty"]["assumed"] and any("all assumed" in x for x in found["notes"])
    assert (outputs["cost.total"]["better"], outputs["finance.npv"]["better"]) == ("low", "high")
    # A sample that never pays back is the worst, and is not left out.
    assert outputs["finance.payback"]["P90"]["value"] is None
    assert "# inputs.cost.price_factor.lognormal" in Path("out/case.yaml").read_text("utf-8")
    assert not load_ideal("out").uncertainty.inputs


def rated_net_power(celsius):
    problem = build_problem(load_ideal(), num_nodes=len(celsius), mode="rating")
    problem.set_val("site.warm_temperature", celsius, units="degC")
    problem.run_model()
    return problem.get_val("plant.net_power", units="kW")


def test_percentiles_of_a_monotone_result_are_the_plant_at_the_inputs_percentiles(otec):
    found = study(otec, {WARM: "{normal: [26 degC, 1.8 degF]}", "generator.rating_ratio": 2})
    value, error = spread(found, "plant.net_power")
    assert (
        np.abs(value - rated_net_power(stats.norm(26, 1).ppf([0.1, 0.5, 0.9]))) < 4 * error
    ).all()
    assert (error < 0.005 * value).all()


def test_the_generator_gives_no_more_than_its_rating(otec):
    found = study(
        otec, {WARM: "{uniform: [25 degC, 30 degC]}", "uncertainty.outputs": "plant.gross_power"}
    )
    rating = found["values"]["generator.rated_power"]["value"]
    assert spread(found, "plant.gross_power")[0][2] == pytest.approx(rating)
    assert any("rating_ratio" in each for each in found["warnings"])


def test_hardware_is_fixed_so_the_sea_moves_no_cost_and_a_price_no_power(otec):
    settings = {
        "cost.model": "plant",
        WARM: "{uniform: [24 degC, 26 degC]}",
        "uncertainty.inputs.cost.pipes_price": "{triangular: [5 USD/kg, 9 USD/kg, 30 USD/kg]}",
        "uncertainty.outputs": "[plant.net_power, cost.total]",
    }
    outputs = study(otec, settings)["uncertainty"]["outputs"]
    power, cost = outputs["plant.net_power"]["sobol"], outputs["cost.total"]["sobol"]
    assert power["cost.pipes_price"]["total"] == cost["site.warm_temperature"]["total"] == 0
    assert power["site.warm_temperature"]["first"] == pytest.approx(1, abs=0.02)
    assert cost["cost.pipes_price"]["total"] == pytest.approx(1, abs=0.02)


def test_samples_that_are_infeasible_rank_worst_and_have_no_numbers(otec):
    found = study(otec, {WARM: "{uniform: [10 degC, 26 degC]}"}, "--out", "out")
    value, error = spread(found, "plant.net_power")
    assert np.isnan(value[0])
    assert abs(value[1] - rated_net_power([18.0])[0]) < 4 * error[1]
    assert found["uncertainty"]["outputs"]["plant.net_power"]["sobol"] == {}
    assert any("withheld" in each for each in found["warnings"])
    with open("out/results.csv") as file:
        failed = [row for row in csv.DictReader(file) if row["status"] != "ok"]
    assert len(failed) == found["uncertainty"]["failed"] > 0
    assert all(row["site.warm_temperature [degC]"] for row in failed)
    assert not any(row["plant.net_power [kW]"] for row in failed)


def test_a_study_with_no_plant_at_all_exits_3(otec):
    outcome = otec("uncertainty", set=FEW | {WARM: "{uniform: [5 degC, 6 degC]}"})
    assert (outcome.status, outcome.out) == (3, "")


def test_the_recorded_case_repeats_the_study_and_another_seed_does_not(otec):
    settings = {WARM: "{normal: [25 degC, 1 K]}", "uncertainty.seed": 7}
    study(otec, settings, "--out", "a")
    assert otec("uncertainty", "a/case.yaml", "--out", "b").status == 0
    assert otec("uncertainty", "a/case.yaml", "--out", "c", set={"uncertainty.seed": 8}).status == 0
    a, b, c = (read_points(Path(x, "results.nc")).values["plant.net_power"] for x in "abc")
    assert a == pytest.approx(b, rel=1e-9)
    assert a != pytest.approx(c, rel=1e-3)


def test_a_distribution_that_is_set_replaces_the_files():
    Path("case.yaml").write_text(f"{WARM}: {{Normal: [26 C, 1 K]}}")
    case = load_ideal("case.yaml", {f"{WARM}.uniform": ["25 degC", "300 K"]})
    found = case.uncertainty.inputs["site.warm_temperature"]
    assert (found.kind, found.parameters) == ("uniform", (298.15, 300))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({WARM: "26 degC"}, "needs a distribution"),
        ({WARM: "{normel: [26 degC, 1 K]}"}, "Did you mean normal"),
        ({WARM: "{normal: {mean: 26 degC, sd: 1 K}}"}, "needs [mean, standard deviation]"),
        ({WARM: "{normal: [26 degC]}"}, "needs [mean, standard deviation]"),
        ({WARM: "{normal: [26 degC, 1]}"}, "needs a unit"),
        ({WARM: "{normal: [26 degC, -1 K]}"}, "above zero"),
        ({WARM: "{normal: [26 degC, 900 K]}"}, "so wide"),
        ({WARM: "{uniform: [27 degC, 25 degC]}"}, "rising order"),
        ({WARM: "{uniform: [27 degC, 55 degC]}"}, "out of range"),
        ({WARM: "{lognormal: [26 degC, 1.1]}"}, "temperature"),
        ({WARM: "{uniform: [25 C, 27 C], normal: [26 C, 1 K]}"}, "already has"),
        ({f"{WARM}s": "{normal: [26 degC, 1 K]}"}, "Did you mean site.warm_temperature"),
        ({"uncertainty.inputs.evaporator.saturation_temperature.normal": "[20 C, 1 K]"}, "built"),
        ({"uncertainty.inputs.turbine.efficiency.lognormal": "[0.8, 0.1]"}, "factor above 1"),
        ({WARM: "{normal: [26 C, 1 K]}", "uncertainty.outputs": "cost.lcoes"}, "not a result"),
        ({WARM: "{normal: [26 C, 1 K]}", "uncertainty.samples": 10**6}, "the limit is 200,000"),
        ({WARM: "{normal: [26 C, 1 K]}", "uncertainty.seed": 1.5}, "whole number"),
    ],
)
def test_a_bad_study_is_refused_before_any_work(otec, settings, message):
    outcome = otec("uncertainty", set=settings)
    assert (outcome.status, list(Path().iterdir())) == (2, [])
    assert message in outcome.err
