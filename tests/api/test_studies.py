"""Each study's function gives what its command does."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sample_inputs import RISK, TABLES

import otec_mdao
from otec_mdao import InputError, OtecWarning

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
AXES = {"plant.fluid": ["ammonia", "R32"], "site.warm_temperature": ([24.1, 26, 27.3], "degC")}
STUDIES = {
    "run": ([], lambda **more: otec_mdao.run(**more)),
    "optimize": ([], lambda **more: otec_mdao.optimize(**more)),
    "operate": (
        ["--series", "series.csv"],
        lambda **more: otec_mdao.operate(None, frame(), **more),
    ),
    "sweep": (
        ["plant.fluid=ammonia,R32", "site.warm_temperature=24.1,26,27.3 degC"],
        lambda **more: otec_mdao.sweep(None, AXES, **more),
    ),
    "uncertainty": ([], lambda **more: otec_mdao.uncertainty(**more)),
    "map": (
        ["--sites", "sites.csv"],
        lambda **more: otec_mdao.map_sites(sites=pd.read_csv("sites.csv"), **more),
    ),
    "compare": (["--cycles", "closed"], lambda **more: otec_mdao.compare(None, ["closed"], **more)),
}


def frame():
    return pd.read_csv("series.csv", parse_dates=["time"], index_col="time")


@pytest.fixture(autouse=True)
def _tables(tmp_path):
    for name, text in TABLES.items():
        (tmp_path / name).write_text(text)


@pytest.mark.slow_except("run")
@pytest.mark.parametrize("command", STUDIES)
def test_a_function_gives_its_commands_values_and_writes_nothing(command, otec):
    arguments, function = STUDIES[command]
    keys = {"plant.rated_power": "5 MW"} | (RISK if command == "uncertainty" else {})
    result = function(overrides=keys | {"plant.rated_power": (5, "MW")})
    assert sorted(each.name for each in Path().iterdir()) == sorted(TABLES)
    printed = otec(command, *arguments, "--json", "--out", "out", set=keys).json
    assert result.warnings == printed["warnings"] and len(printed["values"]) > 5
    for name, each in printed["values"].items():
        expected = np.nan if each["value"] is None else each["value"]
        close = pytest.approx(expected, 1e-12, 1e-11, nan_ok=True)
        assert result.get_val(name, each["units"]) == close, name
    if Path("out/results.csv").exists():
        table, ours = pd.read_csv("out/results.csv"), result.to_pandas()
        assert list(ours.columns) == list(table.columns)
        numbers = table.select_dtypes("number").columns
        np.testing.assert_allclose(ours[numbers], table[numbers], rtol=1e-9)
    again = otec_mdao.read_result("out")
    assert type(again) is type(result) and again.figures().keys() == result.figures().keys()
    assert "<table" in result._repr_html_() and result.to_xarray()["plant.net_power"].units == "kW"


def test_a_sweep_has_a_dimension_for_each_key():
    grid = otec_mdao.sweep(None, AXES)
    point = {"plant.fluid": "R32", "site.warm_temperature": 27.3}
    alone = otec_mdao.run({"plant.fluid": "R32", "site.warm_temperature": (27.3, "degC")})
    assert grid.to_xarray()["cost.wpd"].sel(point) == pytest.approx(alone.get_val("cost.wpd"))
    assert "plotly" in grid.report("fluids.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_result_is_a_case_with_the_design_that_it_found():
    best = otec_mdao.optimize()
    assert otec_mdao.run(best).get_val("cost.wpd") == pytest.approx(best.get_val("cost.wpd"), 1e-9)
    approach = best.get_val("evaporator.approach")
    assert best.get_val("evaporator.approach", "degF") == pytest.approx(1.8 * approach)


def test_a_frame_that_was_given_outlives_the_call_and_is_kept_beside_a_recorded_result():
    series = frame().rename(columns=lambda name: name.split()[0]).to_xarray()
    for each in series.data_vars.values():
        each.attrs["units"] = "degC"
    energy = otec_mdao.operate(None, "series.csv").get_val("operation.annual_energy")
    for year in (otec_mdao.operate(None, series), otec_mdao.operate(None, series, out="year")):
        assert otec_mdao.run(year).get_val("operation.annual_energy") == pytest.approx(energy)
    Path("year").rename("moved")
    assert "otec-" not in Path("moved/case.yaml").read_text()
    assert otec_mdao.run("moved").get_val("operation.annual_energy") == pytest.approx(energy)


def test_a_results_warnings_are_python_warnings():
    with pytest.warns(OtecWarning, match="points are infeasible"):
        otec_mdao.sweep(None, {"site.warm_temperature": "8 degC,26 degC"})


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: otec_mdao.run(overrides={"plant.rated_powr": 1}), "overrides: unknown key"),
        (lambda: otec_mdao.run(overrides=["a=b"]), "overrides takes a dictionary"),
        (lambda: otec_mdao.load_case({"plant.rated_power": (5, "kg")}), "plant.rated_power"),
        (lambda: otec_mdao.run(5), "A case is a path"),
        (lambda: otec_mdao.run(units="metric"), "si or us"),
        (lambda: otec_mdao.run(out=3), "out takes the path"),
        (lambda: otec_mdao.operate(), "Give series"),
        (lambda: otec_mdao.operate(None, [1, 2]), "series takes a path"),
        (lambda: otec_mdao.operate(None, frame().iloc[:, :1]), "^series.csv.*cold_temperature"),
        (lambda: otec_mdao.sweep(None, AXES, workers=0), "workers is 0"),
        (lambda: otec_mdao.sweep(None, AXES, resume=True), "resume=True needs out"),
        (lambda: otec_mdao.sweep(None, {"plant.fluid": []}), "no values"),
        (lambda: otec_mdao.map_sites(None, "sites.csv", box=(1, 2)), "box takes"),
        (lambda: otec_mdao.run().get_val("cost.wpd", "kg"), "cannot be given in 'kg'"),
        (lambda: otec_mdao.run().get_val("cost.wdp"), "Did you mean cost.wpd"),
    ],
)
def test_a_bad_argument_is_refused_in_pythons_terms(call, words):
    with pytest.raises(InputError, match=words) as caught:
        call()
    assert "--" not in str(caught.value) and tempfile.gettempdir() not in str(caught.value)
