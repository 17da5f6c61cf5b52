"""netCDF files in the layouts of the CF conventions, and of the archives that bend them."""

import numpy as np
import pytest
from ocean import made_sea as sea
from ocean.made_sea import DEPTH, celsius, is_made_sea, netcdf, water, write

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.column import interpolate
from otec_mdao.ocean.geodesy import distance, is_known
from otec_mdao.ocean.grid import CellStatus, open_grid
from otec_mdao.ocean.series import read_series

HERE = (sea.LATITUDE, sea.LONGITUDE)
NORTH, EAST = {"units": "degrees_north"}, {"units": "degrees_east"}
DAYS = {"units": "days since 2024-01-01"}
WATER = {"units": "degC", "standard_name": "sea_water_temperature"}


def mooring(dimensions, values, attributes=WATER, time=([0.0, 1.0], DAYS), **more):
    """Two times at one place: a grid of one cell, or a station."""
    shape = (len(time[0]), len(DEPTH), 1, 1)[: len(dimensions.split())]
    more = {
        name: (dimensions, np.reshape(x, shape), meta) if own is None else (own, x, meta)
        for name, (own, x, meta) in (more | {"sensed": (None, values, attributes)}).items()
    }
    axes = {
        "time": ("time", *time),
        "depth": ("depth", DEPTH, {"units": "m"}),
        "y": ("y", [HERE[0]], NORTH),
        "x": ("x", [HERE[1]], EAST),
    }
    return netcdf(axes | more)


@pytest.mark.parametrize("dimensions", ["time depth", "time depth y x"])
@pytest.mark.parametrize(
    ("good", "bad", "meanings"),
    [
        (1, 4, {"flag_values": [1, 4], "flag_meanings": "good_data bad_data"}),
        (49, 52, {"flag_values": [49, 52], "flag_meanings": "good_value bad_value"}),
        (3, 1, {"flag_values": "1, 3", "flag_meanings": "fail pass"}),
        (1, 3, {"flag_masks": [1, 2], "flag_meanings": "pump_on range_test_failed"}),
        (0, 1, {"flag_values": [0, 1], "flag_meanings": "no_spike spike"}),
        (b"1", b"4", {"standard_name": "quality_flag"}),
    ],
)
def test_flags_are_found_by_their_link_and_read_by_their_meanings(dimensions, good, bad, meanings):
    source = {"flag_values": [1, 2], "flag_meanings": "real_time delayed_mode"}
    found = water(
        mooring(
            dimensions,
            [celsius(DEPTH), celsius(DEPTH) + 1],
            WATER | {"ancillary_variables": "mode verdict"},
            verdict=(None, np.repeat([good, bad], len(DEPTH)), meanings),
            mode=(None, np.full(2 * len(DEPTH), 7), source),
        )
    )
    assert is_made_sea(found)
    assert found.position == HERE
    assert found.survey.log.dropped["temperatures flagged bad"] == len(DEPTH)


def test_the_tropical_moorings_flags_are_read_in_their_own_scheme():
    rows = [
        f"2024-01-0{day},{z},{celsius(z) + day - 1},{flag}\n"
        for day, flag in ((1, 3), (2, 0))
        for z in DEPTH
    ]
    assert is_made_sea(water(write("time,depth,T_20,QT_5020\nUTC,m,degree_C,\n" + "".join(rows))))


def test_a_variables_statistics_are_not_taken_for_it():
    both = [celsius(DEPTH)] * 2
    path = mooring(
        "time depth",
        both,
        WATER | {"ancillary_variables": "most"},
        most=(None, np.add(both, 1), WATER),
    )
    assert is_made_sea(water(path))


@pytest.mark.parametrize(
    ("counts", "attributes", "more", "first"),
    [
        # The Julian day 2451545 began at noon on 1 January 2000.
        ([2451545, 2451546], {"units": "days since -4713-01-01T12:00:00Z"}, {}, "2000-01-01T12"),
        ([2451545, 2451546], {"units": "days since -4713-01-01T00:00:00Z"}, {}, "2000-01-01T00"),
        (
            [31, 60],
            DAYS | {"bounds": "b"},
            {"b": ("time n", [[0, 31], [31, 60]], {})},
            "2024-01-16T12",
        ),
    ],
)
def test_julian_days_and_means_dated_by_their_end(counts, attributes, more, first):
    path = mooring("time depth y x", [celsius(DEPTH)] * 2, time=(counts, attributes), **more)
    assert str(read_series(path, 20, 1000).times[0]).startswith(first)


def test_days_of_a_360_day_year_stay_even_through_february():
    time = (50.5 + np.arange(20), DAYS | {"calendar": "360_day"})
    times = read_series(mooring("time depth y x", [celsius(DEPTH)] * 20, time=time), 20, 1000).times
    assert np.diff(times).astype(float) == pytest.approx(86400 * 366 / 360, abs=1)


def test_positions_on_dimensions_of_their_own_belong_to_the_times():
    flag = {"flag_values": [1, 4], "flag_meanings": "good_data bad_data"}
    path = netcdf(
        {
            "TIME": ("TIME", [0.0, 1, 2], DAYS),
            "LATITUDE": ("LATITUDE", [25, 19.5, 19.5], NORTH | {"ancillary_variables": "FIX_QC"}),
            "LONGITUDE": ("LONGITUDE", [-156.5] * 3, EAST),
            "FIX_QC": ("POSITION", [1, 1, 4], flag),
            "DEPH": ("TIME DEPTH", [DEPTH] * 3, {"units": "m"}),
            "TEMP": ("TIME DEPTH", celsius(DEPTH) + np.c_[[1, 0, 2]], WATER),
        }
    )
    assert is_made_sea(water(path, position=HERE))


@pytest.mark.parametrize(("north", "is_placed"), [(19.5, True), (25.0, False)])
def test_a_bounding_box_is_a_position_only_if_it_is_one_place(north, is_placed):
    import netCDF4

    path = netcdf(
        {"depth": ("depth", DEPTH, {"units": "m"}), "temp": ("depth", celsius(DEPTH), WATER)}
    )
    box = {"lat_min": 19.5, "lat_max": north, "lon_min": -156.5, "lon_max": -156.5}
    with netCDF4.Dataset(path, "a") as file:
        file.setncatts({f"geospatial_{name}": value for name, value in box.items()})
    assert is_known(water(path).position) == is_placed


def test_each_variable_of_the_world_ocean_database_has_its_own_samples():
    count = len(DEPTH)
    sizes = {"z": [4, count, count], "Temperature": [0, count, count], "Salinity": [4, 0, count]}
    variables = {
        f"{name}_row_size": ("casts", each, {"sample_dimension": f"{name}_obs"})
        for name, each in sizes.items()
    } | {
        "lat": ("casts", [10, 15, 19.5], NORTH),
        "lon": ("casts", [-156.5] * 3, EAST),
        "z": ("z_obs", np.r_[1:5, DEPTH + 1, DEPTH], {"units": "m"}),
        "Temperature": ("Temperature_obs", np.r_[celsius(DEPTH) + 1, celsius(DEPTH)], WATER),
        "Temperature_WODflag": ("Temperature_obs", np.r_[np.zeros(2 * count - 1), 1], {}),
        "Temperature_WODprofileflag": ("casts", [0, 3, 0], {}),
        "Salinity": ("Salinity_obs", np.r_[[30] * 4, sea.salinity(DEPTH)], {}),
    }
    found = water(path := netcdf(variables), position=HERE)
    assert is_made_sea(found)
    assert (found.mean.depth[-1], found.warnings()) == (1000, [])
    assert found.mean.salinity == pytest.approx(sea.salinity(DEPTH[:-1]))
    other = water(path, position=(15, -156.5))
    assert not other.mean.has_salinity
    assert "flags the whole cast" in other.warnings()[0]


def test_a_gliders_numbered_profiles_are_a_series():
    depth = np.r_[DEPTH, DEPTH[::-1], DEPTH]
    number = np.repeat([1, 2, 3], len(DEPTH))
    variables = {
        "TIME": ("n", np.arange(len(depth)) / 500, DAYS),
        "DEPTH": ("n", depth, {"units": "m"}),
        "TEMP": ("n", celsius(depth) + number - 1, WATER),
        "PROFILE_NUMBER": ("n", number, {}),
    }
    warm = read_series(netcdf(variables), 20, 1000).warm_temperature - 273.15
    assert warm == pytest.approx(sea.potential(20.0, np.arange(3)), abs=0.003)


def test_argos_rejected_adjustments_are_no_real_time_mode():
    rows = "".join(f"1,{sea.pressure(z)},NaN,4,{celsius(z)},1,NaN,4\n" for z in DEPTH)
    heading = "pres,pres_adjusted,pres_adjusted_qc,temp,temp_qc,temp_adjusted,temp_adjusted_qc\n"
    with pytest.raises(InputError, match=r"all 15 .* quality control"):
        water(write("platform_number," + heading + rows))


# A grid turned through 30 degrees, whose cell (10, 12) is HERE and warms northwards.
ROW, COLUMN = np.mgrid[-10:11, -12:13] * 0.1
LATITUDES = HERE[0] + ROW * np.cos(np.pi / 6) + COLUMN / 2
LONGITUDES = HERE[1] - ROW / 2 + COLUMN * np.cos(np.pi / 6)
WARMER = LATITUDES - HERE[0]
POTENTIAL = {"units": "degC", "standard_name": "sea_water_potential_temperature"}


def turned(depths, **more):
    field = sea.potential(depths) + WARMER
    return netcdf(
        {
            "nav_lat": ("j i", LATITUDES, NORTH),
            "nav_lon": ("j i", LONGITUDES, EAST),
            "var": ("k j i", np.broadcast_to(field, (len(field), *WARMER.shape)), POTENTIAL),
        }
        | more
    )


@pytest.mark.parametrize("stations", [1, 10**6])
def test_a_curvilinear_grid_of_any_size_gives_the_nearest_cell(monkeypatch, stations):
    monkeypatch.setattr("otec_mdao.ocean.formats.netcdf.MAX_CASTS", stations)
    path = turned(DEPTH[:, None, None], k=("k", DEPTH, {"units": "m", "positive": "down"}))
    found = water(path, position=(19.52, -156.48))
    assert is_made_sea(found)
    assert found.position == pytest.approx(HERE)
    with pytest.raises(InputError, match=r"outside the grid|no profile near"):
        water(path, position=(25, -156.5))


def test_a_curvilinear_grid_is_mapped_from_its_nearest_cells():
    path = turned(DEPTH[:, None, None], k=("k", DEPTH, {"units": "m", "positive": "down"}))
    with open_grid(path) as grid:
        (block,) = grid.blocks()
    away = np.array(
        [
            distance(each, LATITUDES, LONGITUDES).ravel()
            for each in zip(block.latitude, block.longitude, strict=True)
        ]
    )
    is_sea = block.status(20, 1000) == CellStatus.OK
    assert is_sea[away.min(axis=1) < 7.5e3].all()
    assert not is_sea[away.min(axis=1) > 12e3].any()
    expected = sea.potential(20.0) + WARMER.ravel()[away.argmin(axis=1)]
    warm = interpolate(block.depth, block.potential_temperature[0], 20)
    assert warm[is_sea] - 273.15 == pytest.approx(expected[is_sea])


S = np.linspace(-0.999, -0.001, 400)[:, None, None]
SEABED, SURFACE, CRITICAL, CURVE = 1500 + 100 * WARMER, 3.0, 200.0, -(S**2)
OLD_CURVE = 0.6 * np.sinh(2 * S) / np.sinh(2) + 0.4 * (np.tanh(2 * S + 1) / (2 * np.tanh(1)) - 0.5)
FIRST = CRITICAL * S + (SEABED - CRITICAL) * CURVE
# Heights above the datum, as the CF conventions' appendix D writes them.
HEIGHTS = {
    "ocean_sigma_coordinate": SURFACE + S * (SEABED + SURFACE),
    "ocean_s_coordinate": SURFACE * (1 + S) + CRITICAL * S + (SEABED - CRITICAL) * OLD_CURVE,
    "ocean_s_coordinate_g1": FIRST + SURFACE * (1 + FIRST / SEABED),
    "ocean_s_coordinate_g2": SURFACE
    + (SURFACE + SEABED) * (CRITICAL * S + SEABED * CURVE) / (CRITICAL + SEABED),
}


@pytest.mark.parametrize("formula", HEIGHTS)
def test_terrain_following_levels_are_put_at_their_depths(formula):
    terms = "sigma: k s: k C: curve eta: top depth: h depth_c: hc a: a b: b"
    more = {
        "k": ("k", S.ravel(), {"standard_name": formula, "formula_terms": terms, "positive": "up"}),
        "curve": ("k", CURVE.ravel(), {}),
        "top": ("j i", np.full(SEABED.shape, SURFACE), {}),
        "hc": ("", CRITICAL, {}),
        "a": ("", 2.0, {}),
        "b": ("", 0.4, {}),
    }
    depths = SURFACE - HEIGHTS[formula]
    found = water(turned(depths, h=("j i", SEABED, {}), **more), position=HERE)
    assert is_made_sea(found)
    assert found.mean.temperature_at(200) - 273.15 == pytest.approx(sea.potential(200.0), abs=0.003)
    with pytest.raises(InputError, match=r"terrain-following .* lacks h"):
        water(turned(depths, **more).rename("other.nc"), position=HERE)


@pytest.mark.parametrize(
    ("units", "warning"), [("kg/kg", "multiplied by 1000"), ("1", "implausible")]
)
def test_a_grids_salinity_as_a_fraction_is_warned_of(units, warning):
    salt = (None, np.full(2 * len(DEPTH), 0.035), {"units": units})
    with open_grid(mooring("time depth y x", [celsius(DEPTH)] * 2, so=salt)) as grid:
        assert next(grid.blocks()).salinity == pytest.approx(35)
    assert warning in grid.warnings[0]
