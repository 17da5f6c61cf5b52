"""`otec optimize` with a series."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import openmdao.api as om
import pytest
from ideal import on_ideal_basis

from otec_mdao import NoPlantError, load_case, optimize, run, sweep
from otec_mdao.plants.names import COLD, WARM
from otec_mdao.plants.seasons import Seasons
from otec_mdao.search.declare import plant_problem
from otec_mdao.search.problem import SearchProblem
from otec_mdao.search.year import Trial
from otec_mdao.studies.operation.schedule import rated_plant

LCOE = {"cost.model": "plant", "optimize.objective": "lcoe"}
_VARIED = ["evaporator.saturation_temperature", "condenser.velocity"]
FOR_MEAN = LCOE | {"optimize.vary": f"[{', '.join(_VARIED)}]"}
FOR_YEAR = LCOE | {"optimize.vary": f"[{', '.join(_VARIED)}, generator.rating_ratio]"}
SEASONS = 26 + 3 * np.sin(np.arange(12) * np.pi / 6)


@pytest.fixture
def otec(otec):
    """The seas and limits here were chosen for the ideal plant."""
    return on_ideal_basis(otec)


def series(warm, name="series.csv"):
    times = np.datetime64("2021-01-01") + np.arange(len(warm)) * (365 // len(warm))
    rows = [f"{time},{each},4.5" for time, each in zip(times, warm, strict=True)]
    Path(name).write_text(
        "\n".join(["time,warm_temperature [degC],cold_temperature [degC]", *rows])
    )
    return name


def test_the_seasons_of_a_search_follow_the_exact_year_of_designs_nearby():
    case = load_case(None, LCOE | {"generator.rating_ratio": 1.1})
    # An idle step, three ordinary ones, and one past the limit.
    sea = {WARM: 273.15 + np.array([[9, 23, 25, 26.3, 29]]), COLD: np.full((1, 5), 277.65)}
    seasons = Seasons(rated_plant(case), sea, np.array([[1, 3, 2, 2.5, 1.5]]))
    search = replace(SearchProblem.of(case), holds_power=False)
    posed = Trial.run(search, seasons, {}).posed(0.0)
    problem = plant_problem(case, posed.model, {n: np.sum(x) for n, x in posed.values.items()})
    problem.setup()
    problem.run_model()
    wrt = ["generator.rating_ratio", "plant.sizing_factor", "evaporator.tube_length"]
    slopes = problem.compute_totals("cost.lcoe", wrt)
    assert problem.get_val("cost.lcoe") == pytest.approx(
        Trial.run(search, seasons, {}).loss(), 1e-10
    )
    for name in wrt:
        ends = [
            Trial.run(search, seasons, {name: case.values[name] * (1 + x)}).loss().item()
            for x in (1e-4, -1e-4)
        ]
        elasticity = slopes["cost.lcoe", name].item() * case.values[name] / ends[0]
        assert elasticity == pytest.approx(np.log(ends[0] / ends[1]) / 2e-4, abs=0.01), name


def test_the_plant_for_the_year_beats_the_plant_for_the_mean_and_its_record_repeats(otec):
    name = series(SEASONS)
    year = otec("optimize", "--series", name, "--json", "--out", "year", set=FOR_YEAR)
    assert year["operation.mean_power"] == pytest.approx(1e4, rel=1e-8)
    assert 1.1 < year["generator.rating_ratio"] < 1.35
    again = otec("run", "year/case.yaml", "--json")
    assert again["cost.lcoe"] == pytest.approx(year["cost.lcoe"], rel=1e-9)
    final = om.CaseReader("year/cases.sql").get_case("final")
    assert final.get_val("cost.lcoe").item() == pytest.approx(year["cost.lcoe"], rel=1e-9)

    # The plant for the mean, by the ordinary commands, scaled to the same mean power.
    otec("optimize", "--out", "mean", set=FOR_MEAN)
    power, factor = 1e4, 1.0
    for _ in range(2):
        factor *= 1e4 / power
        mean = otec(
            "operate", "mean", "--series", name, "--json", set={"plant.sizing_factor": factor}
        )
        power = mean["operation.mean_power"]
    gain = 100 * (1 - year["cost.lcoe"] / mean["cost.lcoe"])
    assert gain > 3 and year["operation.gain_over_mean_design"] == pytest.approx(gain, abs=0.02)


@pytest.mark.slow
def test_a_steady_sea_gives_the_ordinary_optimum(otec):
    year = otec("optimize", "--series", series([26] * 4), "--json", set=FOR_YEAR)
    usual = otec("optimize", "--json", set=FOR_MEAN)
    assert year["cost.lcoe"] == pytest.approx(usual["cost.lcoe"], rel=1e-7)
    assert year["operation.gain_over_mean_design"] >= 0


@pytest.mark.slow
def test_a_limit_that_binds_in_one_month_holds_in_all(otec):
    keys = FOR_YEAR | {"optimize.subject_to.evaporator.pinch.min": "2.2 K"}
    year = otec("optimize", "--series", series(SEASONS), "--json", "--out", "year", set=keys)
    pinch = np.genfromtxt("year/results.csv", delimiter=",", names=True)["evaporatorpinch_K"]
    assert pinch.min() == pytest.approx(2.2, rel=1e-4) and np.sort(pinch)[1] > 2.21
    assert any("worst step" in each for each in year.json["binding"])


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
def test_a_search_for_the_mean_sea_sets_aside_the_sizing_for_a_year():
    mean = {"site.series": "mean"}
    again, fresh = (optimize(each, overrides=mean) for each in (optimize("kumejima"), "kumejima"))
    assert again.get_val("plant.net_power", "MW") == pytest.approx(10)
    assert "sets aside plant.sizing_factor" in " ".join(again.notes)
    assert "sizing_factor" not in " ".join(again.warnings)
    assert again.get_val("cost.lcoe") == pytest.approx(fresh.get_val("cost.lcoe"), rel=1e-6)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
def test_a_limit_on_the_objective_is_met_or_named():
    limit = "optimize.subject_to.cost.lcoe"
    assert (
        optimize("kona", overrides={f"{limit}.min": "0.7 USD/kWh"}).get_val("cost.lcoe") > 0.69999
    )
    with pytest.raises(NoPlantError, match=r"cost\.lcoe"):
        optimize("kona", overrides={f"{limit}.max": "0.2 USD/kWh"})


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
def test_a_sweep_runs_best_pumps_as_run_does():
    swept = sweep("kumejima", {"operation.pumps": "fixed,best"}).points.values["cost.lcoe"]
    best = run("kumejima", overrides={"operation.pumps": "best"}).get_val("cost.lcoe")
    assert swept[1] == pytest.approx(best, rel=1e-9) and swept[1] < 0.99 * swept[0]


@pytest.mark.slow
def test_a_least_net_power_holds_in_the_weakest_month(otec):
    keys = FOR_YEAR | {"optimize.subject_to.plant.net_power.min": "7.5 MW"}
    year = otec("optimize", "--series", series(SEASONS), "--json", set=keys)
    assert year["operation.least_power"] == pytest.approx(7500, rel=1e-5)
    assert year["operation.mean_power"] == pytest.approx(1e4, rel=1e-8)
