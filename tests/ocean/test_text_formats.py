import gzip
import os
from pathlib import Path

import gsw
import numpy as np
import pytest
from ocean import made_sea as sea
from ocean.made_sea import DATA, DEPTH, celsius, is_made_sea, table, water, write
from scipy.integrate import quad

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.position import parse_position

HERE = (sea.LATITUDE, sea.LONGITUDE)
FILES = [
    "whp_ct1.csv",
    "whp_hy1.csv",
    "seabird.cnv",
    "xbt.edf",
    "xbt_fields.edf",
    "odv.txt",
    "erddap.csv",
    "atlas.csv",
]


@pytest.mark.parametrize("name", FILES)
def test_each_format_is_known_by_its_content(name):
    Path("no clue é").write_bytes((DATA / name).read_bytes())
    found = water(Path("no clue é"), position=HERE)
    assert is_made_sea(found)
    assert found.position == pytest.approx(HERE)
    assert not found.warnings()
    if name != "atlas.csv":
        assert found.profiles[0].cast.time == np.datetime64("2024-03-05T06:12")
    if not name.startswith(("xbt", "atlas")):
        assert found.mean.salinity_at(1000) == pytest.approx(sea.salinity(1000), abs=1e-3)


@pytest.mark.parametrize("name", ["whp_ct1.csv", "odv.txt"])
def test_flagged_samples_are_dropped_and_counted(name):
    found = water(DATA / name, 990)
    assert found.survey.log.dropped["temperatures flagged bad"] == 1
    assert found.cold_temperature - 273.15 == pytest.approx(sea.potential(990.0), abs=0.02)


def test_density_head_is_the_integral_of_both_densities_at_local_pressure():
    def state(depth):
        absolute = gsw.SA_from_SP(sea.salinity(depth), sea.pressure(depth), *HERE[::-1])
        return absolute, gsw.CT_from_t(absolute, celsius(depth), sea.pressure(depth))

    def excess(depth):
        pressure = sea.pressure(depth)
        return gsw.rho(*state(937.0), pressure) - gsw.rho(*state(depth), pressure)

    rows = "".join(f"{z},{celsius(z)},{sea.salinity(z)}\n" for z in range(3, 1100, 5))
    found = water(write("depth [m],temperature [degC],salinity\n" + rows), 937)
    assert found.density_head == pytest.approx(9.80665 * quad(excess, 0, 937)[0], rel=0.005)


@pytest.mark.parametrize(
    ("heading", "depth", "temperature"),
    [
        ("Depth (ft),Temp (°F)", DEPTH / 0.3048, celsius(DEPTH) * 1.8 + 32),
        ("depth_m,temperature_C", DEPTH[::-1], celsius(DEPTH)[::-1]),
        ("z [m],T [K]", -DEPTH, celsius(DEPTH) + 273.15),
        ("Pressure [dbar],Water temperature [deg C]", sea.pressure(DEPTH), celsius(DEPTH)),
        ("pressure [kPa],temp degC", 10 * sea.pressure(DEPTH), celsius(DEPTH)),
        ("depth [m],potential temperature [degC]", DEPTH, sea.potential(DEPTH)),
        ("Cast at Kona, March\n\nDEPTH,TEMPERATURE\nm,degC", DEPTH, celsius(DEPTH)),
        ("depth [m],temperature [degC]", np.roll(DEPTH, 4), np.roll(celsius(DEPTH), 4)),
        (
            "depth [m],temperature [degC]",
            np.r_[DEPTH, DEPTH[-2::-1]],
            np.r_[celsius(DEPTH), celsius(DEPTH[-2::-1]) - 0.3],
        ),
    ],
)
def test_plain_tables_in_other_units_and_orders(heading, depth, temperature):
    assert is_made_sea(water(table(depth, temperature, heading)))


def test_cells_that_carry_their_units():
    rows = "".join(f"{z / 0.3048:.1f} ft,{celsius(z):.3f}°C\n" for z in DEPTH)
    assert is_made_sea(water(write("depth,temperature\n" + rows)))


def test_a_spreadsheet_may_respell_flags_and_a_file_may_have_many_comments():
    text = (DATA / "whp_ct1.csv").read_text().replace(",2,", ",2.00E+00,")
    assert is_made_sea(water(write(text.replace("# An", "# CTDPRS,CTDTMP\n" * 2000 + "# An"))))


def test_a_workbook_is_read_from_the_sheet_that_has_the_profile():
    import openpyxl

    book = openpyxl.Workbook()
    book.active.append(["Notes", "none"])
    sheet = book.create_sheet("cast")
    for row in [["Latitude: 19.5 N"], ["Longitude: 156.5 W"], [], [None, "Depth (m)", "Temp (°C)"]]:
        sheet.append(row)
    for depth in DEPTH:
        sheet.append([None, depth, round(celsius(depth), 3)])
    book.save("cast.xlsx")
    found = water(Path("cast.xlsx"))
    assert is_made_sea(found)
    assert found.position == HERE


def test_raw_scans_give_the_downcast_without_its_soak_its_loops_or_the_upcast():
    scan = np.arange(12000)
    down = 1 + scan * 0.1 + np.sin(scan / 8)
    soak = np.r_[np.linspace(0, 25, 200), np.full(300, 25), np.linspace(25, 1, 200)]
    depth = np.r_[soak, down, down[::-1]]
    in_wake = np.r_[
        np.ones(len(soak), bool), down < np.maximum.accumulate(down), np.ones(len(down), bool)
    ]
    temperature = celsius(depth) + 0.4 * in_wake
    depth[3000] = 5000
    found = water(table(depth, temperature))
    assert is_made_sea(found)
    assert not found.warnings()


def test_scans_that_each_have_a_time_are_one_cast():
    rows = "".join(f"2024-03-05 06:{n:02},{z},{celsius(z):.4f}\n" for n, z in enumerate(DEPTH))
    found = water(write("time,depth [m],temperature [degC]\n" + rows))
    assert is_made_sea(found)
    assert len(found.profiles) == 1


@pytest.mark.parametrize(("heading", "cell"), [("date", "05/03/2024"), ("time [s]", "{}")])
def test_one_cast_needs_no_date_and_is_given_none_that_is_doubtful(heading, cell):
    rows = "".join(f"{cell.format(n)},{z},{celsius(z):.4f}\n" for n, z in enumerate(DEPTH))
    found = water(write(f"{heading},depth [m],temperature [degC]\n" + rows))
    assert is_made_sea(found)
    assert found.origin() == "one profile"


def stations(*places):
    rows = [
        f"{name if z == DEPTH[0] else ''},{date},{north},{east},{z},{celsius(z) + warmer:.4f}\n"
        for name, date, north, east, warmer in places
        for z in DEPTH
    ]
    return write("station,date,lat,lon,depth [m],temperature [degC]\n" + "".join(rows))


def test_profiles_give_their_mean_and_keys_choose_among_them():
    path = stations(
        ("A", "2024-01-15", 0, 179.9, 0),
        ("A", "2024-07-15", 0, 179.9, 2),
        ("B", "2024-07-16", 0, -179.7, 4),
    )
    assert is_made_sea(water(path), 2)
    assert water(path).position == pytest.approx((0, -179.9667), abs=1e-3)
    assert "mean of stations" in water(path).warnings()[0]
    assert is_made_sea(water(path, station="a"), 1)
    assert is_made_sea(water(path, position=(0.1, 180.4)), 4)
    assert is_made_sea(water(path, start=np.datetime64("2024-07-01")), 3)
    for picks, cause in [
        ({"position": (3, 180)}, "334 km away"),
        ({"station": "C"}, "Its stations: A, B"),
        ({"end": np.datetime64("2023-01-01")}, "dates run from 2024-01-15"),
    ]:
        with pytest.raises(InputError, match=cause):
            water(path, **picks)


def test_stations_far_apart_are_not_averaged():
    with pytest.raises(InputError, match=r"not one site.*site.latitude"):
        water(stations(("A", "2024-01-15", 0, 170, 0), ("B", "2024-01-20", 20, 170, 0)))


@pytest.mark.parametrize("value", [-999, 99.99, 9.97e36, 45, 14.9, 0])
def test_an_implausible_value_is_left_out_with_a_warning(value):
    depth = np.insert(DEPTH, 13, 990)
    found = water(table(depth, np.where(depth == 990, value, celsius(depth))), 990)
    assert found.cold_temperature - 273.15 == pytest.approx(sea.potential(990.0), abs=0.02)
    assert "990 m" in found.warnings()[0]


@pytest.mark.parametrize(
    ("depth", "temperature", "cause"),
    [
        (DEPTH[:-1], np.r_[celsius(DEPTH[:-2]), 5.9], "implausible at 1000 m"),
        (DEPTH[[0, -1]], celsius(DEPTH[[0, -1]]), "interpolated between samples as far apart"),
        (DEPTH[[2, -2]], celsius(DEPTH[[2, -2]]), "density head is uncertain"),
    ],
)
def test_doubtful_water_is_never_used_silently(depth, temperature, cause):
    assert cause in " ".join(water(table(depth, temperature)).warnings())


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: table(DEPTH[:11]), r"too shallow.*600.0 m. Set site.cold_depth to 600 m"),
        (lambda: table(DEPTH[:-1], np.r_[celsius(DEPTH[:-2]), 14.2]), "too shallow.*implausible"),
        (lambda: table(DEPTH[3:]), r"starts below.*site.warm_depth to 50 m"),
        (lambda: table(DEPTH, np.where(DEPTH > 600, 0, celsius(DEPTH))), "too shallow"),
        (lambda: table(DEPTH, celsius(DEPTH) * 1.8 + 32), "look like Fahrenheit"),
        (lambda: table(DEPTH, celsius(DEPTH) + 273.15), "look like kelvin"),
        (lambda: table(heading="depth [m],temperature [degF]"), "state the unit as degC"),
        (lambda: table(heading="depth [m],temperature [K]"), "state the unit as degC"),
        (lambda: table(heading="depth,temperature [degC]"), r"cast.csv:1: .*needs a unit"),
        (lambda: table(heading="depth [kg],temperature [degC]"), "wrong kind of unit"),
        (lambda: table(heading="depth [m],temperature [m/s]"), "not a unit of temperature"),
        (lambda: table(heading="year,price [USD]"), "not an ocean profile"),
        (
            lambda: table(DEPTH, np.where((DEPTH > 300) & (DEPTH < 1100), -999, celsius(DEPTH))),
            "no good sample near",
        ),
        (lambda: stations(("A", "01/02/2024", 0, 0, 0), ("A", "01/03/2024", 0, 0, 0)), "ambiguous"),
        (
            lambda: write((DATA / "whp_ct1.csv").read_text().replace(",2,", ",4,")),
            "all 16 .* flagged bad",
        ),
        (lambda: write((DATA / "whp_ct1.csv").read_text()[:-30]), "truncated"),
        (lambda: write((DATA / "seabird.cnv").read_text()[:-56]), "truncated"),
        (lambda: write((DATA / "seabird.cnv").read_text()[:-20]), "truncated"),
        (
            lambda: write((DATA / "atlas.csv").read_text().replace("temperature", "salinity")),
            "no mean temperature",
        ),
        (lambda: write("<html>Not found</html>"), "not ocean data"),
        (lambda: write(""), "empty"),
        (lambda: DATA / "series.csv", "otec operate --series"),
        (lambda: DATA / "atlas.csv", "Give a position"),
        (lambda: DATA, "folder"),
    ],
)
def test_a_file_that_will_not_do_is_refused_with_the_cause(make, cause):
    with pytest.raises(InputError, match=cause):
        water(make())


def test_the_atlas_reads_compressed_and_knows_its_land():
    Path("atlas.csv.gz").write_bytes(gzip.compress((DATA / "atlas.csv").read_bytes()))
    assert is_made_sea(water(Path("atlas.csv.gz"), position=(19.4, 202.6)), 1)
    with pytest.raises(InputError, match="on land"):
        water(DATA / "atlas.csv", position=(22.5, -154.5))
    with pytest.raises(InputError, match=r"too shallow.*deep enough is at 19.5,-156.5"):
        water(DATA / "atlas.csv", position=(20.5, -156.5))


@pytest.mark.parametrize(
    "typed",
    [
        "-17.5,-149.6",
        "17.5S, 149.6W",
        "17°30'S,149°36'W",
        "-17,5; -149,6",
        "-17.5 -149.6",
        "S 17 30, W 149.6",
    ],
)
def test_positions_as_people_type_them(typed):
    assert parse_position(typed) == pytest.approx((-17.5, -149.6))


@pytest.mark.parametrize(
    "typed", ["-149.6,-17.5", "17.5E,149.6N", "-17.5S,10", "17.5", "17,5,149,6", "nan,nan"]
)
def test_what_is_no_position_is_refused(typed):
    with pytest.raises(InputError, match="not a position"):
        parse_position(typed)


def test_a_file_saved_again_with_its_old_size_and_time_is_read_again():
    path, rows = Path("cast.csv"), "depth [m],temperature [degC]\n0,26\n20,26\n400,9\n1000,{}\n"
    path.write_text(rows.format(4))
    before, first = path.stat(), water(path)
    assert water(path) is first
    path.write_text(rows.format(5))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert water(path).cold_temperature - first.cold_temperature == pytest.approx(1, abs=0.02)
