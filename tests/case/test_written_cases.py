"""A case that a command wrote, run again or changed by --set."""

import openmdao.api as om
import pytest

from otec_mdao import OtecWarning, build_problem, load_case
from otec_mdao.case.write import case_text


def written(tmp_path, source, overrides=None):
    (tmp_path / "written.yaml").write_text(case_text(load_case(source, overrides), "A case"))
    return "written.yaml"


@pytest.mark.parametrize(
    ("source", "change"),
    [
        ("default", {"evaporator.type": "honeycomb"}),
        ("hybrid", {"condenser.type": "honeycomb"}),
        ("default", {"plant.cycle": "open"}),
        ("open", {"plant.cycle": "closed"}),
        ("default", {"cost.model": "plant", "plant.rated_power": "100 MW"}),
    ],
)
def test_a_choice_brings_the_defaults_that_it_brings_to_a_short_case(tmp_path, source, change):
    short, whole = load_case(source, change), load_case(written(tmp_path, source), change)
    assert whole.choices == short.choices
    assert whole.values == pytest.approx(short.values, nan_ok=True)


def test_a_series_that_is_the_profile_follows_it(tmp_path):
    year = written(tmp_path, "kona", {"site.series": "kona"})
    moved = load_case(year, {"site.profile": "nauru"})
    assert (moved.site.source, moved.operation.source) == ("nauru", None)
    assert moved.operation.has_series
    steady = load_case(year, {"site.warm_temperature": "28 C", "site.cold_temperature": "4 C"})
    assert not steady.operation.has_series


@pytest.mark.slow_except("command0")
@pytest.mark.parametrize(
    "command",
    [
        ["sweep", "kona", "site.cold_depth=600,900 m"],
        ["sweep", "plant.fluid=propane,R32", "site.warm_temperature=24,27 degC", "--optimize"],
        ["compare", "--cycles", "closed", "--set", "optimize.vary=evaporator.velocity"],
    ],
)
def test_a_study_leaves_its_best_plant_as_its_case(otec, command):
    best = otec(*command, "--out", "study", "--json")["cost.wpd"]
    assert otec("run", "study/case.yaml", "--json")["cost.wpd"] == pytest.approx(best, rel=1e-9)
    final = om.CaseReader("study/cases.sql").get_case("final")
    assert final.get_val("cost.wpd") == pytest.approx(best, rel=1e-9)


@pytest.mark.slow
def test_only_a_problem_of_one_steady_sea_warns_that_it_leaves_the_series_out(otec):
    series = {"site.series": "kona"}
    samples = {
        "uncertainty.samples": 256,
        "uncertainty.inputs.turbine.efficiency.uniform": "[0.8, 0.9]",
    }
    assert "site.series" not in otec("sweep", "turbine.efficiency=0.8,0.9", set=series).err
    assert "site.series" not in otec("uncertainty", set=series | samples).err
    with pytest.warns(OtecWarning) as caught:
        build_problem(load_case(None, series)).run_model()
    assert any("site.series is not used" in str(each.message) for each in caught)


@pytest.mark.parametrize("source", ["kona", "open", "hybrid", "uehara", "benton"])
def test_no_name_is_both_a_choice_and_a_variable(source):
    layout = load_case(source).layout
    assert not layout.choices.keys() & layout.variables.keys()
