"""Instruments' own text files, archives of them, and tables that do not name their profiles."""

import re
import zipfile
from pathlib import Path

import numpy as np
import pytest
from ocean import made_sea as sea
from ocean.made_sea import DATA, DEPTH, celsius, is_made_sea, table, water, write

from otec_mdao import load_case
from otec_mdao.case.write import case_text
from otec_mdao.core.errors import InputError
from otec_mdao.ocean.geodesy import is_known
from otec_mdao.ocean.position import header_position
from otec_mdao.ocean.series import read_series

HERE = (sea.LATITUDE, sea.LONGITUDE)


@pytest.mark.parametrize(
    ("name", "is_placed", "has_salinity", "time"),
    [
        ("seabird.btl", True, True, "2024-03-05T06:12"),
        ("seabird_old.cnv", True, True, "2024-03-05T06:12"),
        ("woce.ctd", False, True, "2024-03-05T00:00"),
        ("valeport.000", False, True, "NaT"),
        ("valeport.vp2", True, True, "2024-03-05T06:12"),
        ("valeport_mini.txt", False, False, "2024-03-05T06:12"),
        ("castaway.csv", True, True, "2024-03-05T06:12"),
        ("rbr.txt", False, True, "2024-03-05T06:12"),
    ],
)
def test_each_instrument_gives_the_sea_that_it_sampled(name, is_placed, has_salinity, time):
    found = water(DATA / name)
    assert is_made_sea(found)
    assert not found.warnings()
    assert found.position == pytest.approx(HERE if is_placed else (np.nan, np.nan), nan_ok=True)
    assert str(found.profiles[0].cast.time)[:16] == time
    expected = sea.salinity(1000) if has_salinity else 35
    assert found.mean.salinity_at(1000) == pytest.approx(expected, abs=2e-3)


def test_woce_bottles_make_a_profile_for_each_station_and_are_not_averaged():
    rows = "".join(
        f"{station:8}{1 + (z > 400):8}{n:8}{sea.pressure(z):8.1f}{celsius(z) + station - 4:8.4f}"
        f"{sea.salinity(z):8.4f}      22      11\n"
        for station in (4, 5)
        for n, z in enumerate(DEPTH[::-1])
    )
    path = write(
        "EXPOCODE 99XX20240305 WHP-ID X01 CRUISE DATES 030524 TO 040524 *\n"
        "  STNNBR  CASTNO  BTLNBR  CTDPRS  CTDTMP  CTDSAL  QUALT1  QUALT2\n"
        "                            DBAR  ITS-90  PSS-78               *\n"
        "                 *******                 *******               *\n" + rows
    )
    assert is_made_sea(water(path, station="5"), 1)
    with pytest.raises(InputError, match=r"site.station \(4, 5\)"):
        water(path)


def test_woce_flags_belong_to_the_starred_columns():
    assert water(DATA / "woce.ctd").survey.log.dropped == {"temperatures flagged bad": 1}


@pytest.mark.parametrize("name", ["seabird.btl", "woce.ctd", "valeport.vp2"])
def test_an_instruments_file_cut_short_is_refused(name):
    with pytest.raises(InputError, match="truncated"):
        water(write((DATA / name).read_text()[:-60]))


@pytest.mark.parametrize(
    "header",
    [
        "** Lat: 19;30;00.0 N\n** Lon: 156;30;00.0 W",
        "Lat = 19:30:00N Long = 156:30:00W",
        "Latitude,19,30.0,N\nLongitude,156,30.0,W",
        "Latitude;19,5;;\nLongitude;-156,5;;",
        "Lat 19-30.0N, Lon 156-30.0W, depth 4000",
        "Latitude (N): 19.5\nLongitude (W): 156.5",
        "Longitude: W 156 deg 30 min\nLatitude: N 19 deg 30 min",
        "Lat 19 deg 30 min N Lon 156 deg 30 min W",
        "Default latitude,32\nStart latitude,19.5\nStart longitude,-156.5",
    ],
)
def test_a_headers_position_is_read_whole(header):
    assert header_position(header.split("\n")) == pytest.approx(HERE)


@pytest.mark.parametrize(
    "header",
    [
        "Latitude: 19.5",
        "Lat: 19 30.0 N\nLon: 156 30.0",
        "Lat: 19 30.0 N\nLon: 156 30.0 O",
        "Lat: 19?30 N\nLon: 156?30 W",
        "Lat: 00 00.00 N\nLon: 000 00.00 E",
        "Latitude min: 19\nLongitude min: -157",
    ],
)
def test_or_not_at_all(header):
    assert not is_known(header_position(header.split("\n")))


def test_the_airs_pressure_is_not_taken_for_depth():
    depth = np.r_[0, DEPTH]
    rows = "".join(
        f"{p + 10.1325},{t},{p}\n" for p, t in zip(sea.pressure(depth), celsius(depth), strict=True)
    )
    for heading in (
        "Pressure [dbar],T [degC],Sea pressure [dbar]",
        "Absolute pressure [dbar],T [degC],x",
    ):
        assert is_made_sea(water(write(f"{heading}\n{rows}")))
    assert "one atmosphere" in water(write(f"Pressure [dbar],T [degC],x\n{rows}")).warnings()[0]


def test_a_gap_across_the_mixed_layers_foot_is_warned_of():
    depth = np.r_[1, 45, DEPTH[4:]]
    assert (
        "as far apart as 1 and 45 m"
        in water(table(depth, celsius(depth) + 2 * (depth < 2))).warnings()[0]
    )


@pytest.mark.parametrize("swaying", [0, 0.3])
@pytest.mark.parametrize("order", ["time", "sensor"])
def test_a_mooring_whose_clocks_differ_is_a_series(order, swaying):
    depths, start = [20, 200, 600, 1000, 1100], np.datetime64("2024-01-01T00:00:00")
    rows = [
        (
            start + 600 * step + 7 * sensor - 10,
            z - swaying * (step % 2) * (z != 1000),
            celsius(z) + step / 10,
        )
        for sensor, z in enumerate(depths)
        for step in range(11)
    ]
    lines = (f"{t},{z},{value}\n" for t, z, value in (sorted(rows) if order == "time" else rows))
    path = write("time,depth [m],temperature [degC]\n" + "".join(lines))
    assert is_made_sea(water(path), 0.5, tolerance=0.02)
    cold = read_series(path, 20, 1000).cold_temperature - 273.15
    assert cold == pytest.approx(sea.potential(1000.0, np.arange(11) / 10), abs=0.003)


def scans(depth, warmer, seconds):
    times = np.datetime64("2024-01-01T00:00:00") + seconds
    rows = zip(times, depth, celsius(depth) + warmer, strict=True)
    return write(
        "time,depth [m],temperature [degC]\n" + "".join(f"{t},{z},{x}\n" for t, z, x in rows)
    )


def test_each_dive_of_a_logger_is_a_profile():
    down = np.arange(1.0, 1100, 2)
    depth = np.tile(np.r_[down, down[:0:-1]], 3)
    found = water(scans(depth, np.repeat([0, 1, 2], len(depth) // 3), np.arange(len(depth))))
    assert len(found.profiles) == 3
    assert is_made_sea(found, 1)


def test_a_cast_timed_to_the_minute_is_one_profile():
    depth = np.arange(1.0, 1100, 2)
    assert is_made_sea(water(scans(depth, 0, np.arange(len(depth)) // 100 * 60)))


def test_samples_of_different_seasons_are_not_merged_in_silence():
    path = scans(DEPTH, 0, np.arange(len(DEPTH)) * 10 * 86400)
    assert "span 140 days" in water(path).warnings()[0]


def test_one_damaged_time_does_not_stop_a_cast():
    depth = np.arange(1.0, 1100, 2)
    text = scans(depth, 0, np.arange(len(depth))).read_text()
    assert is_made_sea(water(write(text.replace("T00:05:00", "T25:05:00"))))


def archive(**members):
    with zipfile.ZipFile("cruise.zip", "w") as file:
        for name, content in members.items():
            file.writestr(f"cruise/{name}", content)
    return Path("cruise.zip")


def test_a_cruises_zip_is_its_stations():
    cast = (DATA / "seabird.btl").read_text()
    path = archive(here=cast, far=cast.replace("19 30.00 N", "29 30.00 N"), notes="Fair weather.")
    found = water(path, position=HERE)
    assert is_made_sea(found)
    assert "1 of its 3 files are left out" in found.warnings()[0]
    with pytest.raises(InputError, match=r"not one site.*here, far"):
        water(path)


def test_casts_in_a_zip_that_have_no_position_are_not_averaged():
    cast = (DATA / "woce.ctd").read_text()
    path = archive(a=cast, b=cast.replace("STNNBR       7", "STNNBR       8"))
    with pytest.raises(InputError, match=r"site.station \(7, 8\)"):
        water(path)
    assert is_made_sea(water(path, station="8"))


def test_the_refusal_of_a_table_without_units_shows_the_key_that_reads_it():
    rows = "".join(f"A,{z},{celsius(z):.4f},7\n" for z in DEPTH)
    path = write("station,depth,temp,oxygen\n" + rows)
    with pytest.raises(InputError, match="needs a unit") as refusal:
        water(path)
    key, typed = str(refusal.value).split('"')[1].split("=")
    assert typed == "station, depth [m], temp [degC], -"
    case = load_case("default", {"site.profile": str(path), key: typed})
    again = load_case(write(case_text(case, ""), "again.yaml"))
    assert is_made_sea(again.site.water)


@pytest.mark.parametrize("top", ["", "Logger 12, 3 channels\nCond Temp Pres\n"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "  "])
def test_named_columns_need_no_headings_and_lose_no_row(top, separator):
    depth = DEPTH[2:]
    rows = "".join(
        f"4{separator}{celsius(z) * 1.8 + 32:.4f}{separator}{z / 0.3048}\n" for z in depth
    )
    path = write(top + rows)
    assert is_made_sea(water(path, columns=("-", "temperature [degF]", "depth [ft]")))
    with pytest.raises(InputError, match=r"names 2 columns, and cast\.csv has 3"):
        water(path, columns=("temperature [degF]", "depth [ft]"))
    with pytest.raises(InputError, match=r"site\.columns"):
        water(path)


@pytest.mark.parametrize("heading", ["Temp QC", "flag_temperature", "temperature quality"])
def test_a_tables_flags_are_found_as_people_name_them(heading):
    rows = "".join(f"{z},{celsius(z)},1\n" for z in DEPTH) + "1000,5.5,4\n"
    found = water(write(f"depth [m],temperature [degC],{heading}\n{rows}"))
    assert is_made_sea(found)
    assert not found.warnings()
    unowned = water(write(f"depth [m],temperature [degC],sensor 2 flag\n{rows}", "other.csv"))
    assert "looks like quality flags" in unowned.warnings()[0]


@pytest.mark.parametrize("name", ["atlas.csv", "valeport.000", "rbr.txt"])
def test_a_file_that_a_european_spreadsheet_saved_again(name):
    rows = [
        line.split("\t" if name.endswith("000") else ",")
        for line in (DATA / name).read_text().split("\n")
    ]
    rows = [row[:: -1 if name == "rbr.txt" else 1] for row in rows]
    text = "\n".join(";".join(f'"{cell}"' if ";" in cell else cell for cell in row) for row in rows)
    found = water(write(re.sub(r"(?<=\d)\.(?=\d)", ",", text)), position=HERE)
    assert is_made_sea(found)
    assert found.mean.has_salinity == (name != "atlas.csv")


def odv(heading, flag):
    rows = "".join(f"C\t1\tC\t{z}\t{celsius(z)}\t{flag}\n" for z in DEPTH)
    return write(heading + rows + "C\t1\tC\t1000\t5.5\t1\n")


def test_odvs_qartod_flags_are_its_own_and_its_columns_are_known_by_their_codes():
    heading = (
        "//<subject>SDN:LOCAL:WC_1</subject><object>SDN:P01::TEMPS901</object>\n"
        "Cruise\tStation\tType\tADEPZZ01 [m]\tWC_1 [degC]\tQV:QARTOD\n"
    )
    assert is_made_sea(water(odv(heading, 3)))
    with pytest.raises(InputError, match="look like those of IOOS"):
        water(odv(heading, 1))


@pytest.mark.parametrize("units", ["\tdBar\tDegC\t1/800sec\n", ""])
def test_a_valeport_file_has_its_units_below_the_headings_or_in_a_section(units):
    text = (DATA / "valeport.vp2").read_text()
    whole = water(write(text))
    found = water(write(text.replace("\tdBar\tDegC\tmS/cm\n", units)))
    assert found.cold_temperature == pytest.approx(whole.cold_temperature, abs=0.01)


def test_a_cast_with_no_position_is_read_at_its_own_depths():
    names = ["prDM: Pressure [db]", "depSM: Depth [salt water, m]", "t090C: Temperature [deg C]"]
    header = "".join(f"# name {n} = {each}\n" for n, each in enumerate(names))
    rows = "".join(f"{1.02 * z:11.3f}{z:11.3f}{celsius(z):11.4f}\n" for z in DEPTH)
    found = water(write(f"* Sea-Bird SBE 9 Data File:\n{header}*END*\n{rows}"))
    assert found.survey.profiles[0].depth == pytest.approx(DEPTH)


def test_a_cells_unit_and_its_headings_must_agree():
    rows = "".join(f"{z} m,{celsius(z):.4f} degC\n" for z in DEPTH)
    assert is_made_sea(water(write(f"depth,temperature [ITS-90]\n{rows}")))
    with pytest.raises(InputError, match="both 'm' and 'ft'"):
        water(write(f"depth [ft],temperature\n{rows}"))


@pytest.mark.parametrize(("name", "at"), [("latitude", (20, 7)), ("longitude", (7, 20))])
def test_a_section_with_one_coordinate_is_not_one_site(name, at):
    rows = "".join(f"{x},{z},{celsius(z) + x / 20:.4f}\n" for x in (0, 10, 20) for z in DEPTH)
    path = write(f"{name},depth [m],temperature [degC]\n{rows}")
    with pytest.raises(InputError, match="not one site"):
        water(path)
    assert is_made_sea(water(path, position=at), warmer=1.0)
