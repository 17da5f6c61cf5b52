import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from ocean import made_sea as sea
from ocean.made_sea import DATA

from otec_mdao import load_case, read_result
from otec_mdao.core.errors import InputError

CAST = {"site.profile": DATA / "whp_ct1.csv"}
FIGURES = ("site.warm_temperature", "site.cold_temperature", "cold_pipe.density_head")


@pytest.mark.slow
def test_a_plant_gets_the_casts_water_and_its_case_file_gives_the_same_figures(otec):
    shutil.copy(DATA / "whp_hy1.csv", "my cast é.csv")
    picks = {
        "site.profile": "my cast é.csv",
        "site.latitude": "19.5 N",
        "site.longitude": "156.5 W",
    }
    first = otec("run", "--json", "--out", "first", set=picks | {"site.cold_depth": "850 m"})
    assert first["site.cold_temperature"] == pytest.approx(sea.potential(850.0), abs=1e-3)
    assert first["site.warm_temperature"] == pytest.approx(sea.potential(20.0), abs=1e-3)
    notes = " ".join(first.json["notes"])
    assert "my cast é.csv" in notes
    assert "assumes a thermocline" not in notes
    again = otec("run", "first/case.yaml", "--json")
    for name in (*FIGURES, "cost.wpd"):
        assert again[name] == pytest.approx(first[name], rel=1e-12)
    assert read_result(Path("first")).details["profile"]["cold"]["depth"] == 850


def test_a_path_in_a_case_is_relative_to_the_case():
    Path("elsewhere").mkdir()
    shutil.copy(DATA / "plain.csv", "elsewhere/cast.csv")
    Path("elsewhere/plant.yaml").write_text("site:\n  profile: cast.csv\n")
    cold = load_case("elsewhere/plant.yaml").values["site.cold_temperature"]
    assert cold - 273.15 == pytest.approx(sea.potential(1000.0), abs=1e-3)


def test_a_profile_and_the_temperatures_replace_each_other(otec):
    otec("run", "--out", "plain")
    with_profile = load_case("plain/case.yaml", CAST)
    assert [with_profile.values[each] for each in FIGURES] == [
        load_case(None, CAST).values[each] for each in FIGURES
    ]
    Path("kona.yaml").write_text("site.profile: KONA\n")
    without = load_case("kona.yaml", {"site.warm_temperature": "27 degC"})
    assert [without.values[each] for each in FIGURES[:2]] == pytest.approx([300.15, 277.65])
    assert "site.cold_temperature has its default" in without.warnings[0]
    assert not without.derived


def test_a_density_head_that_is_given_wins():
    assert load_case(None, CAST | {"cold_pipe.density_head": "5 kPa"}).values[FIGURES[2]] == 5e3


@pytest.mark.parametrize(
    ("span", "count"),
    [
        ({"site.end": "2024"}, 2),
        ({"site.end": "March 2024"}, 2),
        ({"site.end": "2024-03-05"}, 1),
        ({"site.start": "2024-03-06"}, 1),
    ],
)
def test_a_span_of_time_includes_all_of_its_last_day(span, count):
    case = load_case(None, {"site.profile": DATA / "erddap.csv"} | span)
    assert len(case.site.water.profiles) == count


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        (CAST | {"site.cold_depth": "1500 m"}, "too shallow.*1200"),
        (CAST | {"site.cold_depth": "10 m"}, "must be below"),
        (CAST | {"site.cold_temperature": "4 degC"}, "Give one of them"),
        (CAST | {"site.latitude": "19"}, "needs both"),
        (CAST | {"site.latitude": "156", "site.longitude": "19"}, "-90 to 90"),
        (CAST | {"site.start": "01/02/2024"}, "ambiguous"),
        (CAST | {"optimize.vary.site.cold_depth": "[1300 m, 1500 m]"}, "ends at 1[12]"),
        ({"optimize.vary.site.cold_depth": "[500 m, 900 m]"}, "only with a site.profile"),
        ({"optimize.vary": "[site.cold_depth]"}, "only with a site.profile"),
        ({"site.profile": "konna"}, "Did you mean kona"),
        ({"site.profile": "no/such.csv"}, "does not exist"),
    ],
)
def test_bad_site_keys_name_the_cause(overrides, cause):
    with pytest.raises(InputError, match=cause):
        load_case(None, overrides)


def test_a_sea_that_is_warmer_below_is_infeasible(otec):
    outcome = otec("optimize", set={"site.profile": sea.table(temperature=sea.DEPTH / 1000)})
    assert (outcome.status, outcome.out) == (3, "")
    assert "no temperature difference" in outcome.err


def test_the_site_command_says_what_it_used_and_dropped(otec):
    text = otec("site", DATA / "whp_ct1.csv").out
    assert "CTDTMP" in text
    assert "temperatures flagged bad: 1" in text
    us = otec(
        "site",
        DATA / "atlas.csv",
        "--at",
        "19.5,-156.5",
        "--units",
        "us",
        "--json",
        set={"site.cold_depth": "700 m"},
    )
    assert us["site.cold_in_situ_temperature"] == pytest.approx(
        sea.celsius(700) * 1.8 + 32, abs=2e-3
    )
    assert us["site.cold_depth"] == pytest.approx(700 / 0.3048)
    assert otec("site", "kona", "--at", "-17.5,-149.6").status == 2
    assert otec("site", "kona", set={"plant.fluid": "R32"}).status == 2
    assert "nauru" in otec("site").out
    assert not list(Path().iterdir())


def test_a_cast_is_read_without_the_large_libraries():
    program = (
        "import sys; from pathlib import Path; from otec_mdao.ocean.water import *;"
        f"read_water(Path({str(DATA / 'whp_ct1.csv')!r}), 20, 1000, Selection());"
        "print(sorted({'pandas', 'xarray', 'netCDF4', 'pint'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"
