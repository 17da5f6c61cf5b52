"""Maps that know the seabed, the towns and the user's exclusions."""

import json
from pathlib import Path

import numpy as np
import pandas
import pytest
import xarray
from solving import water_at

import otec_mdao
from otec_mdao.core.errors import InputError
from otec_mdao.ocean.atlas import geography
from otec_mdao.ocean.geodesy import distance
from otec_mdao.report.render.html import report_html
from otec_mdao.report.view import View
from otec_mdao.results.result import read_result
from otec_mdao.search.pipeline import find_optima
from otec_mdao.studies.design.points import optimum_points
from otec_mdao.studies.maps.exclusions import read_exclusions
from otec_mdao.studies.maps.ground import Ground
from otec_mdao.studies.maps.sites import Limits, open_sites
from otec_mdao.studies.operation.year_search import search_problem

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
PLANT = {"cost.model": "plant", "optimize.objective": "lcoe"}
DEPTH, CABLE = "site.cold_depth [m]", "cost.cable_length [km]"
PARK = [[122.95, 5.95], [124.05, 5.95], [124.05, 7.05], [122.95, 7.05], [122.95, 5.95]]


def polygon(ring):
    return {"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [ring]}}


@pytest.fixture(scope="module")
def mindanao(tmp_path_factory):
    """The Sulu and Celebes seas, either side of Mindanao: enough cells to be a large map."""
    folder = tmp_path_factory.mktemp("mindanao")
    (folder / "park.json").write_text(json.dumps(polygon(PARK)))
    options = {"box": (5.5, 9.5, 120.5, 125.5), "exclude": folder / "park.json"}
    result = otec_mdao.map_sites(PLANT, out=folder / "map", **options)
    rows = pandas.read_csv(folder / "map/results.csv")
    return result, rows.rename(columns=lambda name: name.partition(" [degrees")[0])


@pytest.mark.slow
def test_no_plant_is_on_land_under_the_seabed_too_deep_or_excluded(mindanao):
    rows = mindanao[1]
    plants, seabed = rows[rows.status == "ok"], "site.seabed_depth [m]"
    assert {"land", "too shallow", "too deep to moor", "excluded"} <= set(rows.status)
    assert len(plants) > 200
    assert not geography.is_land(plants.latitude.values, plants.longitude.values).any()
    assert (plants[DEPTH] <= plants[seabed] - 20).all() and plants[seabed].max() <= 3000
    assert (rows[seabed][rows.status == "too deep to moor"] > 3000).all()
    assert not (
        plants.latitude.between(5.95, 7.05) & plants.longitude.between(122.95, 124.05)
    ).any()


def test_the_sulu_sea_is_warm_and_says_so(mindanao):
    result, rows = mindanao
    sulu = rows[(rows.status == "ok") & (rows.latitude > 8.4) & (rows.longitude < 122)]
    assert len(sulu) > 10 and sulu["site.cold_temperature [degC]"].min() > 9.9
    assert sulu.caution.str.contains("closed basin").all()
    assert any("closed basin" in each for each in result.warnings)


def test_each_cable_runs_to_the_nearest_town_by_its_own_current(mindanao):
    plants, towns = mindanao[1].query("status == 'ok'"), geography.towns()
    for _, row in plants.iloc[::25].iterrows():
        away = distance((row.latitude, row.longitude), towns.latitude, towns.longitude)
        assert row[CABLE] == pytest.approx(away.min() / 1e3)
        assert row.landing.startswith(towns.name[away.argmin()])
    assert ((plants[CABLE] > 50) == (plants.cable == "dc")).all() and plants.cable.nunique() == 2


@pytest.mark.slow_except("ac")
@pytest.mark.parametrize("cable", ["ac", "dc"])
def test_a_cell_has_the_best_plant_of_a_fine_scan_at_its_position(mindanao, cable):
    plants = mindanao[1].query("status == 'ok' and cable == @cable and caution.isna()")
    row = plants.loc[plants["site.seabed_depth [m]"].idxmax()]
    position = {"site.latitude": row.latitude, "site.longitude": row.longitude}
    case = otec_mdao.load_case(PLANT | position | {"site.profile": "atlas"})
    depths = np.r_[np.arange(800, 1500.0, 20), row[DEPTH]]
    values = water_at(case, depths) | {"site.cold_depth": depths}
    problem = search_problem(case, values, len(depths))
    scan = optimum_points(problem, find_optima(problem)).values["cost.lcoe"]
    # A search of many cells with seasons stops within a thousandth of the best.
    assert scan.min() * (1 - 1e-5) < row["cost.lcoe [USD/(kW*h)]"] < scan.min() * 1.001


def test_the_best_site_is_repeated_by_its_case_and_drawn_with_the_coast(mindanao):
    result = mindanao[0]
    again = otec_mdao.run(result)
    assert again.get_val("cost.lcoe") == pytest.approx(result.get_val("cost.lcoe"), rel=1e-9)
    with xarray.open_dataset(result.folder / "results.nc") as data:
        assert data["landing"].dims == data["site.seabed_depth"].dims == ("latitude", "longitude")
    html, faults = report_html(View(read_result(result.folder)))
    assert not faults and '"Coast"' in html and "pink is excluded" in html


def test_an_islands_coast_is_drawn_round_it():
    latitude, longitude = geography.coastline(-22, -20, 54.5, 56.5)
    # Réunion spans 21.39 to 20.87 S, and 55.22 to 55.84 E.
    ends = [f(each) for each in (latitude, longitude) for f in (np.nanmin, np.nanmax)]
    assert ends == pytest.approx([-21.39, -20.87, 55.22, 55.84], abs=0.03)


def write_grid(latitudes, longitudes):
    depth = np.array([0, 20, 200, 500, 1000, 1500.0])
    celsius = 3 + 25 * np.exp(-np.maximum(depth - 20, 0) / 350)
    axes = {
        "depth": ("depth", depth, {"units": "m", "positive": "down"}),
        "lat": ("lat", latitudes, {"units": "degrees_north"}),
        "lon": ("lon", longitudes, {"units": "degrees_east"}),
    }
    water = celsius[:, None, None] * np.ones((len(latitudes), len(longitudes)))
    meta = {"units": "degC", "standard_name": "sea_water_potential_temperature"}
    xarray.Dataset({"thetao": (tuple(axes), water, meta)}, axes).to_netcdf("grid.nc")


@pytest.mark.slow
def test_a_users_grid_has_the_atlas_ground_and_is_told_what_that_lacks():
    # The Sulu Sea, with water too cold for it; Luzon; and two cells north of the atlas.
    write_grid([9.0, 17.0, 40.0], [119.5, 121.0])
    held = PLANT | {"plant.basis": "ideal", "site.cold_depth": "1000 m"}
    result = otec_mdao.map_sites(None, "grid.nc", overrides=held, out="map")
    rows, warnings = pandas.read_csv("map/results.csv"), " ".join(result.warnings)
    assert rows.status[3] == "land" and rows[CABLE][4] == 10 < rows[CABLE][0]
    assert "2 of the plants are outside the atlas" in warnings
    assert "warmer than this grid" in rows.caution[0]


def sites_of(keys, path=None, overrides=None, **limits):
    with open_sites(
        otec_mdao.load_case(keys, overrides), path and Path(path), Limits(**limits)
    ) as sites:
        return sites


def test_only_a_given_cable_is_the_same_for_all():
    write_grid([8.0], [119.5])
    for keys in ({}, {"format": 1}):
        assert "cost.cable_length" in sites_of(PLANT | keys, "grid.nc").given
    sites = sites_of(PLANT | {"cost.cable_length": "30 km"}, "grid.nc")
    assert "cost.cable_length" not in sites.given
    assert any("every cell has" in each for each in sites.case.warnings)


@pytest.mark.slow
def test_a_country_or_a_landing_point_narrows_the_atlas():
    south, north, west, east = Ground(country=geography.country_code("the fiji")).box()
    assert south < -19 < -16 < north and 170 < west < 177 and (east - west) % 360 < 12
    held = PLANT | {"plant.basis": "ideal", "site.cold_depth": "900 m"}
    strait = otec_mdao.map_sites(None, box="17.9,18.2,-64.9,-64.2", country="VGB", overrides=held)
    rows = strait.to_pandas()
    assert set(rows.landing[rows.status == "ok"].str.partition(", ")[2]) <= {
        "British Virgin Islands"
    }
    assert "not nearest to British Virgin Islands" in set(rows.status)
    guam = otec_mdao.map_sites(
        None, box="13.4,13.4,144.5,144.5", landing="13.4,144.66", overrides=held
    )
    assert guam.get_val("cost.cable_length", units="km") == pytest.approx(17.3, abs=0.1)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--country", "Philipines"], "Philippines"),
        (["--landing", "15,20"], "20 km inland"),
        (["--landing", "13.4,144.66", "--set", "cost.cable_length=5km"], "give one of them"),
        (["--box", "40,50,0,10"], "spans 35 S to 35 N"),
        (["--exclude", "absent.json"], "absent.json"),
    ],
)
def test_bad_limits_are_refused_and_leave_no_file(otec, tmp_path, arguments, words):
    outcome = otec("map", *arguments, set=PLANT)
    assert outcome.status == 2 and words in outcome.err and not list(tmp_path.iterdir())


def test_polygons_have_holes_and_cross_the_date_line():
    square = [[170, -5, 0], [190, -5, 0], [190, 5, 0], [170, 5, 0]]
    hole = [[179, -1], [181, -1], [181, 1], [179, 1], [179, -1]]
    shapes = [
        {"type": "MultiPolygon", "coordinates": [[square, hole]]},
        {"type": "Point", "coordinates": [0, 0]},
        None,
    ]
    features = [{"type": "Feature", "geometry": each} for each in shapes]
    text = json.dumps({"type": "FeatureCollection", "features": features})
    Path("areas.geojson").write_text(text, encoding="utf-8-sig")
    found = read_exclusions(Path("areas.geojson"))
    inside = found.contain(np.zeros(4), np.array([175, -175, -179.5, 0]))
    assert inside.tolist() == [True, True, False, False] and "no area" in found.warnings[0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (json.dumps(polygon([each[::-1] for each in PARK])), "look swapped"),
        (json.dumps(polygon([[5e5, 1e6], [6e5, 1e6], [6e5, 2e6]])), "not in degrees"),
        (json.dumps(polygon([[170, 0], [-170, 0], [-170, 5], [170, 5]])), "either way round"),
        (json.dumps(polygon(PARK[:2])), "three or more"),
        ('{"type": "Point", "coordinates": [0, 0]}', "no polygon"),
        ("<kml/>", "not GeoJSON"),
        ("[" * 100_000, "not GeoJSON"),
    ],
    ids=range(7),
)
def test_a_file_that_is_no_set_of_polygons_says_why(content, words):
    Path("areas.json").write_text(content)
    with pytest.raises(InputError, match=words):
        read_exclusions(Path("areas.json"))


TABLE = (
    "warm_temperature [degC],cold_temperature [degC],cold_depth [m],distance [km]\n26,5,800,30\n"
)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"operation.warm_fouling_rate": "2e-5 m2K/W/d"}, "not use operation.warm_fouling_rate"),
        ({"operation.pumps": "best"}, "not use operation.pumps"),
        ({"site.series": "kona"}, "not use site.series"),
        ({"site.warm_temperature": "28 degC"}, "not use site.warm_temperature"),
        ({"cost.siting": "shore"}, "a shore plant has no cable"),
        ({"site.cold_depth": "1000 m"}, "column cold_depth is not used"),
        ({"cost.cable_length": "5 km"}, "column distance is not used"),
    ],
)
def test_a_key_that_a_map_cannot_use_warns_and_one_that_is_set_wins(keys, words):
    Path("sites.csv").write_text(TABLE)
    sites = sites_of(PLANT, "sites.csv", keys)
    assert [words in each for each in sites.case.warnings] == [True]
    assert "column" not in words or not keys.keys() & sites.values.keys()
