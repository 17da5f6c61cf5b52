"""What a result writes, and whether the next command can use it."""

from pathlib import Path

import pandas
import pytest
import xarray

import otec_mdao
from otec_mdao import InputError

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
GUAM = (13.4, 144.5)
QUICK = {"plant.basis": "ideal", "optimize.vary": ["evaporator.velocity"]}


@pytest.fixture(scope="module")
def project():
    return otec_mdao.assess(QUICK, at=GUAM)


@pytest.mark.slow_except("workbook-a.xlsx")
@pytest.mark.parametrize(("writer", "name"), [("report", "a.html"), ("workbook", "a.xlsx")])
def test_a_file_is_replaced_only_with_overwrite(project, writer, name):
    write = getattr(project, writer)
    Path(name).write_text("mine")
    with pytest.raises(InputError, match="overwrite=True"):
        write(name)
    assert Path(name).read_text() == "mine"
    assert write(name, overwrite=True).stat().st_size > 5000
    assert [each.name for each in Path().iterdir()] == [name]


def test_documents_that_name_a_town_credit_geonames(project):
    assert "GeoNames" in project.report().read_text("utf-8")
    assert "GeoNames" in pandas.read_excel(project.workbook("a.xlsx"), "Notes").to_csv()


def test_a_case_of_the_users_below_the_results_is_left_alone():
    Path("out/mine").mkdir(parents=True)
    Path("out/mine/case.yaml").write_bytes(content := b"# 26 \xb0C\r\n")
    sites = pandas.DataFrame({"warm_temperature [degC]": [27], "cold_temperature [degC]": [5]})
    otec_mdao.map_sites(QUICK, sites=sites, out="out")
    assert Path("out/mine/case.yaml").read_bytes() == content


def test_a_copy_of_the_island_can_be_moved(otec):
    otec("new", "island")
    moved = otec_mdao.run("island.yaml", at=GUAM)
    right = otec_mdao.run("island.yaml", at=GUAM, overrides={"site.profile": "atlas"})
    assert moved.values == pytest.approx(right.values, nan_ok=True)
    with pytest.raises(InputError, match="kona has no profile near"):
        otec_mdao.run(at=GUAM, overrides={"site.profile": "kona"})


@pytest.mark.slow
@pytest.mark.parametrize("landing", [None, (13.47, 144.75)])
def test_a_maps_folder_is_its_best_plant_and_runs_through_its_year(landing):
    mapped = otec_mdao.map_sites(box=(13.35, 13.45, 144.45, 144.55), landing=landing, out="map")
    again = otec_mdao.run("map")
    assert again.get_val("cost.lcoe") == pytest.approx(mapped.get_val("cost.lcoe"), rel=1e-4)
    energy = "operation.annual_energy"
    assert otec_mdao.operate("map").get_val(energy) == pytest.approx(mapped.get_val(energy), 1e-3)
    is_credited = (
        "GeoNames" in Path("map/results.csv").read_text("utf-8"),
        "GeoNames" in xarray.load_dataset("map/results.nc").to_dataframe().to_csv(),
        "GeoNames" in " ".join(mapped.notes),
    )
    assert is_credited == (landing is None,) * 3


def test_no_note_counts_pipes_that_the_plant_does_not_have():
    keys = {"plant.rated_power": "20 MW", "cold_pipe.count_adjustment": -99}
    for basis in ("engineered", "ideal"):
        result = otec_mdao.run(overrides=keys | {"plant.basis": basis})
        assert result.get_val("cold_pipe.count") == 1
        assert not any("cold pipes" in each for each in result.notes)


@pytest.mark.slow
def test_a_calibrated_design_runs_with_no_warning_of_keys_that_nobody_set():
    log = Path(__file__).parents[2] / "examples/calibration/synthetic_log.csv"
    design = {"plant.rated_power": "100 kW"}
    fitted = otec_mdao.calibrate(design, data=log, fit=["turbine.efficiency"], out="fitted")
    for source in (fitted, "fitted"):
        assert not any("no effect" in each for each in otec_mdao.run(source).warnings)
    typed = otec_mdao.run("fitted", overrides={"turbine.design_flow": "4 kg/s"})
    assert any("turbine.design_flow has no effect" in each for each in typed.warnings)
