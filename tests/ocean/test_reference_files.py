"""Real files against answers worked out apart from this package."""

import csv

import netCDF4
import numpy as np
import pytest
from extract_sites import extract_sites
from ocean.made_sea import FERRET, water

from otec_mdao.core.errors import InputError
from otec_mdao.ocean import column
from otec_mdao.ocean.builtin import builtin_sites
from otec_mdao.ocean.position import parse_position
from otec_mdao.ocean.selection import Selection
from otec_mdao.ocean.series import read_series
from otec_mdao.ocean.water import read_water

PICKS = {
    "STNNBR=4": {"station": "4"},
    "time=2017-07-08T06:49:00": {
        "start": np.datetime64("2017-07-08"),
        "end": np.datetime64("2017-07-09"),
    },
    "time index 0 (2023-01-01T00)": {"end": np.datetime64("2023-01-01T00")},
    "grid node lat index 0, lon index 16": {"position": (25.92, -79.6)},
    "grid node lat index 0, lon index 1": {"position": (-9.8338, -34.5)},
    "grid node lat index 5, lon index 0": {"position": (-1.5005, 0.5)},
}


def rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def in_situ(profile, depth):
    found = profile.temperature_at(depth), profile.salinity_at(depth)
    return column.in_situ_temperature(depth, *found) - 273.15


@pytest.mark.parametrize("number", range(22))
def test_every_row_of_the_manifests_is_met(shared, number):
    folders = shared / "ocean", shared / "ocean/more"
    manifest = [(each, row) for each in folders for row in rows(each / "manifest.csv")]
    assert len(manifest) == 22
    folder, row = manifest[number]
    path, picks = folder / row["file"], PICKS.get(row["select"], {})
    if row["expect"] == "refuse_no_good_data":
        with pytest.raises(InputError, match=r"all \d+ of its .* by quality control"):
            water(path)
        return
    depth = 1000.0 if row["T_1000m_C"] else 700.0 if row["T_700m_C"] else 50.0
    if row["expect"] == "refuse_too_shallow":
        with pytest.raises(InputError, match=f"too shallow.* {row['deepest_good_m']} m"):
            water(path, **picks)
    found = water(path, depth, **picks)
    profile, cold_tolerance = found.mean, float(row["tol_T1000_K"] or 0.02)
    assert found.position == pytest.approx((float(row["lat"]), float(row["lon"])), abs=1e-3)
    expected = {
        "T_20m_C": (in_situ(profile, 20), row["tol_T20_K"]),
        "T_700m_C": (in_situ(profile, 700), cold_tolerance),
        "T_1000m_C": (in_situ(profile, 1000), cold_tolerance),
        "theta_1000m_C": (found.cold_temperature - 273.15, cold_tolerance),
        "SP_20m": (profile.salinity_at(20), row["tol_SP"]),
        "SP_1000m": (profile.salinity_at(1000), row["tol_SP"]),
        "deepest_good_m": (profile.depth[-1], 0.1),
    }
    for name, (ours, tolerance) in expected.items():
        if row[name]:
            assert ours == pytest.approx(float(row[name]), abs=float(tolerance)), name


@pytest.mark.parametrize("number", range(13))
def test_real_files_of_other_kinds_give_their_water_and_position(shared, number):
    answers = rows(shared / "faults/ocean/answers.csv")
    assert len(answers) == 13
    row = answers[number]
    picks = Selection(
        parse_position(row["at"]) if row["at"] else None,
        "1" if row["select"] == "station 1" else None,
    )
    depths = float(row["warm_depth_m"]), float(row["cold_depth_m"])
    found = read_water(shared / "faults/ocean" / row["file"], *depths, picks)
    ours = found.warm_temperature - 273.15, found.cold_temperature - 273.15
    assert ours == pytest.approx((float(row["warm_C"]), float(row["cold_C"])), abs=0.01)
    position = float(row["lat"] or "nan"), float(row["lon"] or "nan")
    assert found.position == pytest.approx(position, abs=0.002, nan_ok=True)


@pytest.mark.parametrize(
    ("name", "kilopascals"),
    [
        ("whp_p16_tahiti_ct1.csv", 11.7),
        ("geosecs235_hawaii.cdf", 11.1),
        ("whp_a22_virgin_islands_ct1.csv", 10.7),
        ("argo_D4903224_012.nc", 8.1),
        ("sbe_pirata_failed_sensor.cnv", 6.5),
    ],
)
def test_density_head_of_real_casts(shared, name, kilopascals):
    assert water(shared / "ocean" / name).density_head == pytest.approx(1e3 * kilopascals, rel=0.03)


@pytest.mark.parametrize(
    "name", ["argo_2902696_south_china_sea_prof.nc", "erddap_argo_tabledap.nc"]
)
def test_a_float_gives_each_profile_as_a_step(shared, name):
    reference = [row for row in rows(shared / "ocean/series_reference.csv") if row["file"] == name]
    series = read_series(shared / "ocean" / name, 20, 1000)
    assert [str(each) for each in series.times] == [row["time_utc"] for row in reference]
    for step, row in enumerate(reference):
        assert (step in series.faults) == (not row["theta_1000m_C"])
        if step not in series.faults:
            assert series.cold_temperature[step] - 273.15 == pytest.approx(
                float(row["theta_1000m_C"]), abs=0.002
            )
            assert series.warm_temperature[step] - 273.15 == pytest.approx(
                float(row["T_20m_C"]), abs=0.007
            )


def test_a_failed_sensor_is_named_and_with_no_second_one_the_cast_is_refused(shared, tmp_path):
    path = shared / "ocean/sbe_pirata_failed_sensor.cnv"
    assert "t090C fails" in water(path).warnings()[0]
    alone = tmp_path / "alone.cnv"
    alone.write_bytes(path.read_bytes().replace(b"t190C: Temperature, 2", b"v0: Voltage 0"))
    with pytest.raises(InputError, match=r"too shallow.*implausible"):
        water(alone)


@pytest.mark.parametrize("share", [0.3, 0.7, 0.999])
def test_no_real_file_cut_short_gives_a_plant(shared, tmp_path, share):
    for row in rows(shared / "ocean/manifest.csv"):
        # These formats have no end mark, and are too shallow anyway.
        cause = "too shallow|truncated" if row["file"].endswith((".edf", ".txt")) else "truncated"
        content = (shared / "ocean" / row["file"]).read_bytes()
        (tmp_path / row["file"]).write_bytes(content[: int(share * len(content))])
        with pytest.raises(InputError, match=f" (is|has) ({cause})"):
            water(tmp_path / row["file"], **PICKS.get(row["select"], {}))


def test_the_builtin_sites_are_what_the_climatologies_give(need):
    need(FERRET.is_dir(), "ferret-datasets")
    assert extract_sites() == builtin_sites()


def test_the_climatologies_read_as_they_are(need):
    need(FERRET.is_dir(), "ferret-datasets")
    with netCDF4.Dataset(FERRET / "levitus_climatology.cdf") as annual:
        assert (annual["YAXLEVITR"][109], annual["XAXLEVITR"][183]) == (19.5, 203.5)
        expected = annual["TEMP"][[2, 13], 109, 183].tolist()
    for found in (
        water(FERRET / "levitus_climatology.cdf", position=(19.6, -156.4)),
        water("kona"),
    ):
        assert [in_situ(found.mean, each) for each in (20, 1000)] == pytest.approx(
            expected, abs=1e-3
        )
    with netCDF4.Dataset(FERRET / "ocean_atlas_subset.nc") as monthly:
        months = monthly["TEMP"][:, 2, 36, 170].tolist()
        position = float(monthly["YAX_SUBSET"][36]), float(monthly["XAX_SUBSET"][170]) - 360
    series = read_series(FERRET / "ocean_atlas_subset.nc", 20, 1000, Selection(position))
    assert series.climatology
    assert series.times.astype("datetime64[M]").astype(int).tolist() == list(range(372, 384))
    assert series.warm_temperature - 273.15 == pytest.approx(months, abs=0.006)
