"""`otec optimize` with a series."""

from pathlib import Path

import numpy as np
import openmdao.api as om
import pytest
from ideal import load_ideal, on_ideal_basis

from otec_mdao.case.problem import set_up
from otec_mdao.plants.names import COLD, WARM
from otec_mdao.studies.operation.operate import year_problem
from otec_mdao.studies.operation.rating import Hardware
from otec_mdao.studies.operation.year_component import MISMATCH, Year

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


def test_derivatives_through_the_year_match_differences():
    case = load_ideal(None, LCOE | {"generator.rating_ratio": 1.1})
    year = Year(case, Hardware(case))
    # An idle step, two ordinary ones, one in the rounded corner, and one past the limit.
    offsets = {WARM: np.array([-17, -3, 0.3, 1.1, 3]), COLD: np.array([0, 0.2, -0.1, 0, 0])}
    year.use(offsets, np.array([0.1, 0.3, 0.2, 0.25, 0.15]), 0.03)
    problem = year_problem(case, year, year.input_names, year.output_names)
    set_up(problem, case.values)
    problem.run_model()
    of = ["cost.lcoe", MISMATCH, "worst_step.turbine.quality_margin_above"]
    wrt = ["generator.rating_ratio", "plant.sizing_factor", "condenser.velocity", WARM]
    wrt += ["evaporator.saturation_temperature", "evaporator.tube_length", "cold_pipe.velocity"]
    exact = problem.compute_totals(of, wrt)
    for name in wrt:
        ends = []
        for sign in (1, -1, 0):
            problem.set_val(name, case.values[name] + sign * 1e-5)
            problem.run_model()
            ends.append([problem.get_val(each).item() for each in of])
        differenced = (np.array(ends[0]) - ends[1]) / 2e-5
        assert [exact[each, name].item() for each in of] == pytest.approx(differenced, 1e-5, 1e-9)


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


def test_a_steady_sea_gives_the_ordinary_optimum(otec):
    year = otec("optimize", "--series", series([26] * 4), "--json", set=FOR_YEAR)
    usual = otec("optimize", "--json", set=FOR_MEAN)
    assert year["cost.lcoe"] == pytest.approx(usual["cost.lcoe"], rel=1e-7)
    assert year["operation.gain_over_mean_design"] >= 0


def test_a_limit_that_binds_in_one_month_holds_in_all(otec):
    keys = FOR_YEAR | {"optimize.subject_to.evaporator.pinch.min": "2.2 K"}
    year = otec("optimize", "--series", series(SEASONS), "--json", "--out", "year", set=keys)
    pinch = np.genfromtxt("year/results.csv", delimiter=",", names=True)["evaporatorpinch_K"]
    assert pinch.min() == pytest.approx(2.2, rel=1e-4) and np.sort(pinch)[1] > 2.21
    assert any("worst step" in each for each in year.json["binding"])
