"""The workbook for vendors, and the picture of a plant in its sea."""

import re
from xml.etree import ElementTree

import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI

import otec_mdao
from otec_mdao.components.types import own_types
from otec_mdao.report.diagram.sea import SeaSection
from otec_mdao.report.view import View

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")


@pytest.fixture(scope="module")
def guam():
    return otec_mdao.run(at=(13.47, 144.6), overrides={"plant.rated_power": "50 MW"})


@pytest.fixture(scope="module")
def sheets(guam, tmp_path_factory):
    path = guam.basis_of_design(tmp_path_factory.mktemp("basis") / "basis.xlsx")
    books = pd.read_excel(path, sheet_name=None, index_col=0)
    return {name: each.rename(index=lambda x: str(x).strip()) for name, each in books.items()}


def test_every_item_has_a_sheet_and_none_has_a_price(sheets):
    wanted = {"Site and storm", "Discharge", "Evaporator", "Inlet duct", "Hull", "Mooring", "Cable"}
    assert wanted <= sheets.keys()
    text = " ".join(each.to_csv() for each in sheets.values())
    assert "USD" not in text and all("concept level" in x.to_csv() for x in sheets.values())
    for value in pd.concat(each.iloc[:, 0] for each in sheets.values()).tolist():
        assert not isinstance(value, float) or value != value or value == float(f"{value:.3g}")


def test_the_loop_is_rated_above_the_pressure_of_a_stopped_plant(guam, sheets):
    sheet = sheets["Evaporator"]["Value"]
    idle = guam.values["site.warm_temperature"] + guam.values["evaporator.idle_rise"]
    gauge = (PropsSI("P", "T", idle, "Q", 0, "Ammonia") - 101325) / 1e3
    assert 1.1 * gauge <= sheet["Working fluid's design pressure"] < 1.1 * gauge + 50
    assert sheet["Design temperature"] == 35 and list(sheet["Material"]) == [
        "carbon steel",
        "titanium",
    ]
    assert sheet["Duty, in all"] == pytest.approx(
        guam.values["evaporator.heat_rate"] / 1e3, rel=5e-3
    )


def test_only_what_holds_a_fluid_has_a_design_temperature(sheets):
    for name in ("Hull", "Mooring", "Cable", "House load"):
        assert not re.search("temperature|vacuum", sheets[name].to_csv()), name
    assert "vacuum" in sheets["Condenser"].to_csv()


def test_each_turbine_has_a_generator_and_each_pump_a_spare():
    result = otec_mdao.run(overrides={"plant.rated_power": "40 MW", "plant.stages": 2})
    items = result.details["equipment"]["items"]
    turbines, generators = (
        [x for x in items if x["part"].endswith(y)] for y in ("turbine", "generator")
    )
    assert [x["count"] for x in generators] == [x["count"] for x in turbines] and len(turbines) == 2
    rating = sum(x["count"] * x["figures"][0][0] for x in generators)
    assert rating == pytest.approx(result.values["generator.rated_power"])
    assert all(x["spare"] == x["part"].endswith("pump") for x in items)


def test_a_pipe_that_is_wider_than_any_made_is_listed_so(sheets):
    assert "wider than the 2.5 m" in sheets["Cold pipe"]["Value"]["Material"].iloc[0]
    small = otec_mdao.run(overrides={"plant.rated_power": "0.5 MW"}).details["equipment"]["items"]
    assert next(x["material"] for x in small if x["part"] == "cold_pipe") == "polyethylene"


def test_the_discharge_sheet_has_daily_volumes_and_chlorine(guam, sheets):
    warm, flow = sheets["Discharge"]["Warm"], guam.values["evaporator.seawater_flow"]
    assert warm["Volume a day, while running"] == pytest.approx(flow / 1023 * 86400, rel=5e-3)
    assert warm["Chlorine used"] == pytest.approx(flow * 0.5e-6 * 3600, rel=5e-3)
    assert guam.values["chlorination.mass_rate"] == pytest.approx(flow * 0.5e-6 / 24)


@pytest.mark.parametrize("kind", sorted(own_types("evaporator")))
def test_every_exchanger_type_has_an_inventory(kind):
    assert (
        otec_mdao.run(overrides={"evaporator.type": kind}).values["equipment.fluid_inventory"] > 1e4
    )


def test_the_report_command_keeps_the_same_workbook_and_numbers_another(otec, tmp_path):
    def written():
        return {x.name: x.read_bytes() for x in (tmp_path / "plant").glob("*.xlsx")}

    otec("run", "--out", "plant")
    assert "basis-of-design.xlsx" in otec("report", "plant").err
    first = written()
    assert "is kept" not in otec("report", "plant").err and written() == first
    (tmp_path / "plant/basis-of-design.xlsx").write_text("edited")
    for _ in range(2):
        said = otec("report", "plant").err
        assert "basis-of-design-2.xlsx" in said and "basis-of-design.xlsx holds another" in said
        assert written() == {
            "basis-of-design.xlsx": b"edited",
            "basis-of-design-2.xlsx": first["basis-of-design.xlsx"],
        }
    assert "basis-of-design-3.xlsx" in otec("report", "plant", "--units", "us").err
    units = pd.read_excel(tmp_path / "plant/basis-of-design-3.xlsx")["Units"]
    assert "°F" in set(units)


def test_the_picture_is_to_scale(guam):
    svg = SeaSection(View(guam)).svg()
    words = [each.text for each in ElementTree.fromstring(svg).iterfind(".//{*}text")]
    assert {"Cold intake, 1,000 m", "Warm intake, 20.0 m", "28.5 °C"} <= {*words}
    assert sum("discharge settles" in each for each in words) == 2
    first = re.search(r'points="([\d.]+),([\d.]+) ([\d.]+),([\d.]+)" stroke="#6b7280"', svg)
    left, top, right, bottom = map(float, first.groups())
    assert (bottom - top) / abs(right - left) == pytest.approx(
        0.7, rel=0.03
    )  # a line at 35 degrees
