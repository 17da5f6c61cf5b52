"""`otec operate`, as a user runs it."""

import csv
from pathlib import Path

import numpy as np
import pytest
from solving import sized_values

import otec_mdao
from otec_mdao.plants.cycles import own_cycles
from otec_mdao.plants.names import COLD, NET, WARM
from otec_mdao.plants.seasons import Seasons
from otec_mdao.report.render.html import report_html
from otec_mdao.report.view import View
from otec_mdao.results.result import read_result
from otec_mdao.studies.design.points import size_points
from otec_mdao.studies.operation import steps as steps_module
from otec_mdao.studies.operation.schedule import rated_plant

PLANT = {"cost.model": "plant"}


def series(warm, cold=4.5, hours=None, name="series.csv"):
    hours = 24 * np.arange(len(warm)) if hours is None else hours
    times = np.datetime64("2021-01-01T00:00") + np.asarray(hours).astype("m8[h]")
    lines = ["time,warm_temperature [degC],cold_temperature [degC],remark"]
    lines += [f"{t},{w},{cold},=row{i}" for i, (t, w) in enumerate(zip(times, warm, strict=True))]
    Path(name).write_text("\n".join(lines))
    return name


def rows(outcome):
    with open(Path(outcome.json["folder"], "results.csv"), newline="") as file:
        return list(csv.DictReader(file))


def column(outcome, heading="plant.net_power [kW]"):
    return np.array([float(row[heading] or "nan") for row in rows(outcome)])


@pytest.fixture
def operate(otec):
    return lambda *more, **keys: otec("operate", "--json", "--series", *more, **keys)


@pytest.mark.parametrize("cycle", own_cycles())
def test_every_cycle_returns_its_design_in_its_design_sea_and_idles_in_a_weak_one(cycle):
    case = otec_mdao.load_case(None, {"plant.cycle": cycle})
    sized = sized_values(case)
    sea = {WARM: sized[WARM] - np.array([0, 2, 17, 21.4, 23]), COLD: np.full(5, sized[COLD])}
    power = rated_plant(case).run(sized, sea).delivered(NET)
    assert power[0] == pytest.approx(sized[NET], rel=1e-8)
    assert 0.5 < power[1] / power[0] < 0.85
    assert power[2:].tolist() == [0, 0, 0]


def test_sliding_pressure_agrees_with_tespy():
    # Shaft watts from TESPy 0.11.3, by `tespy_shaft_power` in benchmarks/bench_operation.py.
    tespy = {(26, 4.5): 17437871, (30, 4.5): 24181051, (20, 4.5): 9133486, (22, 6): 9669965}
    tespy |= {(28, 3.5): 22470360}
    case = otec_mdao.load_case(
        None, {"plant.basis": "ideal", "evaporator.type": "fixed", "condenser.type": "fixed"}
    )
    warm, cold = 273.15 + np.array(list(tespy)).T
    ours = (
        rated_plant(case).run(sized_values(case), {WARM: warm, COLD: cold}).values["turbine.power"]
    )
    # TESPy's plant was sized to our shaft power, so it is the changes that are compared.
    assert ours / ours[0] == pytest.approx(
        np.array(list(tespy.values())) / tespy[26, 4.5], rel=1e-3
    )


def test_a_steady_sea_gives_the_design_energy_and_cost(otec, operate):
    year, design = operate(series([26] * 5), set=PLANT), otec("run", "--json", set=PLANT)
    assert year["operation.annual_energy"] == pytest.approx(10 * 8760, rel=1e-8)
    assert year["operation.capacity_factor"] == pytest.approx(1, rel=1e-8)
    assert year["cost.lcoe"] == pytest.approx(design["cost.lcoe"], rel=1e-8)
    assert [row["remark"] for row in rows(year)][:2] == ["'=row0", "'=row1"]


def test_a_plant_idle_for_half_the_time_costs_twice_as_much(otec, operate):
    year = operate(series([26, 10, 26, 3]), set=PLANT)
    assert column(year) == pytest.approx([1e4, 0, 1e4, 0])
    assert [row["operation.state"] for row in rows(year)] == ["running", "idle"] * 2
    assert year["cost.lcoe"] == pytest.approx(2 * otec("run", "--json", set=PLANT)["cost.lcoe"])
    assert (year["operation.time_idle"], year["operation.coverage"]) == (50, 100)


def test_the_generator_holds_a_strong_sea_to_its_rating(operate):
    year = operate(series([26, 26.5, 30]), set={"generator.rating_ratio": 1.1})
    gross = column(year, "plant.gross_power [kW]") / year["plant.gross_power"]
    assert 1.03 < gross[1] < 1.07 and gross[[0, 2]] == pytest.approx([1, 1.1])
    assert year["operation.time_at_limit"] == pytest.approx(100 / 3)


@pytest.mark.slow_except("78.8")
@pytest.mark.parametrize("bad", ["", "n/a", "-999", "78.8"])
def test_a_bad_step_is_marked_and_changes_no_other(operate, bad):
    clean, marred = operate(series([22, 23, 24, 25])), operate(series([22, 23, bad, 25]))
    good = [0, 1, 3]
    assert column(marred)[good].tolist() == column(clean)[good].tolist()
    assert np.isnan(column(marred)[2]) and "warm_temperature" in rows(marred)[2]["status"]
    assert marred["operation.mean_power"] == pytest.approx(column(clean)[good].mean())
    assert marred["operation.coverage"] == 75 and "1 of 4 steps" in marred.err


def test_uneven_steps_and_gaps_are_weighted_by_time_and_reported(operate):
    hours = np.r_[np.arange(96), 96 + 24 * np.arange(8), 2000 + 24 * np.arange(4)]
    year = operate(series([26] * 96 + [10] * 12, hours=hours))
    # Four strong days, of 4 + 12 less the half day that the change of step takes.
    assert year["operation.capacity_factor"] == pytest.approx(96 / (16 * 24 - 11.5))
    assert "uneven" in year.err and "1 gap" in year.err


def test_fouling_grows_until_each_cleaning(operate):
    keys = {
        "operation.warm_fouling_rate": "4e-6 m2 K/(W day)",
        "operation.cleaning_interval": "5 d",
    }
    year = operate(series([26] * 10), set=keys)
    resistance = column(year, "evaporator.fouling_resistance [m**2*K/W]")
    grown = resistance - year["evaporator.fouling_resistance"]
    assert grown == pytest.approx(4e-6 * (np.arange(10) % 5 + 0.5))
    power = column(year)
    assert (np.diff(power[:5]) < 0).all() and power[5:] == pytest.approx(power[:5])


def test_best_pumps_match_a_grid_search_and_never_lose(operate):
    warm = np.array([12, 18, 24, 26, 28])
    ideal = {"plant.basis": "ideal"}  # its pumps can slow enough to make power at 12 degC
    year = operate(series(warm), "--pumps", "best", set=ideal)
    best, fixed = column(year), column(year, "operation.fixed_flow_power [kW]")
    assert (best >= fixed).all() and fixed[0] == 0 < best[0]
    assert year["operation.gain_over_fixed_pumps"] == pytest.approx(
        100 * (best.sum() / fixed.sum() - 1)
    )
    case = otec_mdao.load_case(None, ideal)
    sized, shares = sized_values(case), np.linspace(0.5, 1, 41)
    sea, first, second = (each.ravel() for each in np.meshgrid(warm, shares, shares, indexing="ij"))
    grid = {
        WARM: 273.15 + sea,
        "evaporator.velocity": first * sized["evaporator.velocity"],
        "condenser.velocity": second * sized["condenser.velocity"],
    }
    searched = rated_plant(case).run(sized, grid).delivered(NET).reshape(5, -1).max(axis=1) / 1e3
    assert (best > searched - 0.5).all() and best == pytest.approx(searched, rel=3e-3)


def test_the_result_does_not_depend_on_the_chunks(operate, monkeypatch):
    name = series([20, 10, "", 24, 29])
    whole = rows(operate(name))
    monkeypatch.setattr(steps_module, "CHUNK", 2)
    assert rows(operate(name)) == whole


@pytest.mark.slow
def test_the_recorded_case_repeats_the_year_and_has_a_report(otec, operate):
    year = operate(series([22, 24, "", 28]), "--pumps", "best", set=PLANT)
    folder = Path(year.json["folder"])
    again = otec("run", folder / "case.yaml", "--json")
    assert again["cost.lcoe"] == pytest.approx(year["cost.lcoe"], rel=1e-9)
    html, faults = report_html(View(read_result(folder)))
    assert faults == [] and "Duration curve" in html and "Best pump speeds" in html


def test_a_site_with_months_needs_no_series(otec):
    year = otec("operate", "--json", set={"site.profile": "kona"})
    assert column(year, "operation.duration [h]").sum() == 8760
    assert 0.85 < year["operation.capacity_factor"] < 1


def test_a_case_with_only_a_series_is_designed_for_its_mean():
    case = otec_mdao.load_case(None, {"site.series": series([24, 28, 29])})
    assert case.values[WARM] == 299.15  # the default case names its sea
    Path("case.yaml").write_text("site.series: series.csv")
    assert otec_mdao.load_case("case.yaml").values[WARM] == pytest.approx(300.15)


@pytest.mark.parametrize(
    ("warm", "cold", "status", "words"),
    [([4, 5], 26, 2, "swapped"), ([78, 79], 4, 2, "range"), ([8, 9], 4, 3, "no net power")],
)
def test_a_series_with_no_use_is_refused_and_leaves_nothing(otec, warm, cold, status, words):
    outcome = otec("operate", "--series", series(warm, cold), "--out", "year")
    assert outcome.status == status and words in outcome.err and not Path("year").exists()


def test_no_series_is_refused_with_what_would_work(otec):
    outcome = otec("operate")
    assert outcome.status == 2 and "Give --series" in outcome.err


def test_many_plants_at_once_agree_with_the_command(operate):
    year, case = operate(series([22, 10, 28]), set=PLANT), otec_mdao.load_case(None, PLANT)
    warm = 273.15 + np.array([[22, 10, 28], [8, 9, 10]])
    seasons = Seasons(
        rated_plant(case), {WARM: warm, COLD: np.full((1, 3), 277.65)}, np.ones((1, 3))
    )
    found = size_points(case, {}, 2, seasons)
    assert found.values["cost.lcoe"][0] == pytest.approx(year["cost.lcoe"])
    assert found.status == ["ok", "the plant gives no net power at any step"]
