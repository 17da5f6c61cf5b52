import gsw
import numpy as np
import pytest
from ocean import made_sea as sea
from ocean.made_sea import DEPTH, celsius, is_made_sea, netcdf, water

from otec_mdao.case.sea_inputs import SEA_INPUTS, sea_inputs
from otec_mdao.core.errors import InputError
from otec_mdao.ocean.grid import CellStatus, open_grid
from otec_mdao.ocean.series import read_series
from otec_mdao.plants.names import COLD, HEAD, WARM, WARM_DEPTH

HERE = (sea.LATITUDE, sea.LONGITUDE)
AXES = "time depth lat lon"
NORTH, EAST = np.arange(17.5, 25), np.arange(0.5, 360)


def grid(
    values,
    attributes,
    name="temp",
    axes=AXES,
    time=([0.0], {"units": "days since 2024-01-01"}),
    **more,
):
    """A band of the globe. Only the cell HERE is the made sea; `values` are (times, levels)."""
    values = np.atleast_2d(values)
    field = np.broadcast_to(values[:, :, None, None], (*values.shape, len(NORTH), 360)).copy()
    field[..., 204:] += field.dtype.type(1)
    field[:, :, 3:, 200:210] = field[:, 9:, 1, 203] = attributes["_FillValue"]
    field = field.transpose([AXES.split().index(each) for each in axes.split()])
    axes_of = {
        "time": ("time", *time),
        "depth": ("depth", DEPTH, {"units": "m", "positive": "down"}),
        "lat": ("lat", NORTH, {"units": "degrees_north"}),
        "lon": ("lon", EAST, {"units": "degrees_east"}),
    }
    return netcdf(axes_of | {name: (axes, field, attributes)} | more)


def usual_grid(**more):
    return grid(celsius(DEPTH), {"units": "degC", "_FillValue": 1e20}, **more)


CONSERVATIVE = gsw.CT_from_pt(gsw.SR_from_SP(35), sea.potential(DEPTH))
PACKED = {"scale_factor": 0.001, "add_offset": 20.0, "_FillValue": np.int16(-30000)}


@pytest.mark.parametrize(
    ("name", "values", "attributes"),
    [
        (
            "water_temp",
            ((celsius(DEPTH) - 20) * 1000).round().astype("i2"),
            PACKED | {"units": "degC"},
        ),
        ("thetao", sea.potential(DEPTH) + 273.15, {"units": "K", "_FillValue": 9.97e36}),
        (
            "var7",
            sea.potential(DEPTH),
            {
                "standard_name": "sea_water_potential_temperature",
                "units": "degrees_C",
                "_FillValue": np.nan,
            },
        ),
        (
            "temp",
            sea.potential(DEPTH),
            {"long_name": "Potential temperature", "units": "degrees_C", "_FillValue": np.nan},
        ),
        ("bigthetao", CONSERVATIVE, {"units": "degC", "_FillValue": -1e34}),
        ("TEMP", celsius(DEPTH), {"_FillValue": -1e34}),
    ],
)
def test_grids_of_every_kind_of_temperature(name, values, attributes):
    assert is_made_sea(water(grid(values, attributes, name), position=HERE))


def test_axes_in_any_order_and_depth_as_height():
    path = grid(
        celsius(DEPTH)[::-1],
        {"units": "degC", "_FillValue": 1e20},
        axes="lon lat time depth",
        depth=("depth", -DEPTH[::-1], {"units": "m", "positive": "up"}),
    )
    assert is_made_sea(water(path, position=HERE))


def test_the_atlas_gives_its_analysed_mean_and_its_months():
    warmer = np.arange(12.0)[:, None] / 10
    named = {
        "standard_name": "sea_water_temperature",
        "units": "degrees_celsius",
        "_FillValue": 9.97e36,
    }
    noise = np.ones((12, len(DEPTH), len(NORTH), 360), "f4")
    time = (
        372.5 + np.arange(12),
        {"units": "months since 1955-01-01 00:00:00", "climatology": "bounds"},
    )
    path = grid(
        celsius(DEPTH) + warmer,
        named,
        "t_an",
        time=time,
        t_mn=(AXES, noise, {"standard_name": "sea_water_temperature"}),
    )
    series = read_series(path, 20, 1000, sea.Selection(HERE))
    assert series.climatology
    assert [str(each)[:7] for each in series.times] == [
        f"2001-{month:02}" for month in range(1, 13)
    ]
    assert series.warm_temperature - 273.15 == pytest.approx(
        sea.potential(20.0, warmer[:, 0]), abs=1e-3
    )


@pytest.mark.parametrize(
    ("units", "calendar", "counts", "second"),
    [
        ("hours since 1950-01-01", "gregorian", [639912, 639918], "2023-01-01T06:00:00"),
        ("days since 2000-01-01", "noleap", [0, 365 * 24 + 59], "2024-03-01T00:00:00"),
        ("days since 2000-01-01", "360_day", [0, 360 * 3 + 75], "2003-03-16T00:00:00"),
        ("seconds since 1970-01-01T00:00:00Z", "", [0, 1.7e9], "2023-11-14T22:13:20"),
    ],
)
def test_calendars(units, calendar, counts, second):
    time = (np.array(counts, float), {"units": units, "calendar": calendar})
    path = grid([celsius(DEPTH)] * 2, {"units": "degC", "_FillValue": 1e20}, time=time)
    assert str(read_series(path, 20, 1000, sea.Selection(HERE)).times[1]) == second


def test_a_position_takes_the_nearest_wet_cell_unless_that_is_far():
    path = usual_grid()
    assert is_made_sea(water(path, position=(19.5, 203.5)))
    assert is_made_sea(water(path, position=(19.5, -155.5)), 1)
    assert is_made_sea(water(path, position=(19.5, -0.1)), 1)
    ashore = water(path, position=(20.2, -156.5))
    assert is_made_sea(ashore)
    assert "is land" in ashore.warnings()[0]
    for position, cause in [
        ((23.5, -155.5), "on land"),
        ((-19.5, 0), "outside the grid"),
        ((18.5, -156.5), "too shallow"),
    ]:
        with pytest.raises(InputError, match=cause):
            water(path, position=position)


def test_blocks_hold_each_cell_of_a_box_once_and_agree_with_a_point():
    path = usual_grid()
    with open_grid(path, (18, 21, -157, 1)) as opened:
        blocks = list(opened.blocks(cells=100))
        assert opened.cell_count == 3 * 158
    cells = {}
    for block in blocks:
        assert len(block.latitude) <= 100
        found = block.status(20, 1000)
        for n, place in enumerate(zip(block.latitude, block.longitude, strict=True)):
            cells[place] = found[n], block.take(n)
    assert len(cells) == sum(len(each.latitude) for each in blocks) == 3 * 158
    status = {place: each[0] for place, each in cells.items()}
    assert (status[18.5, -156.5], status[20.5, -156.5], status[20.5, 0.5]) == (
        CellStatus.TOO_SHALLOW,
        CellStatus.LAND,
        CellStatus.OK,
    )
    cell, point = cells[HERE][1], water(path, position=HERE)
    column = cell.depth, cell.potential_temperature[0], cell.salinity[0]
    found = sea_inputs((WARM, COLD, HEAD), {WARM_DEPTH: 20}, column, 1000)
    expected = [point.warm_temperature, point.cold_temperature, point.density_head]
    assert list(found.values()) == pytest.approx(expected, rel=1e-12)


def test_many_intakes_in_one_cell_get_what_each_would_alone():
    potential = 273.15 + np.stack([sea.potential(DEPTH), sea.potential(DEPTH) * 0.9], axis=1)
    salinity = np.stack([sea.salinity(DEPTH), sea.salinity(DEPTH) + 0.5], axis=1)
    values = {WARM_DEPTH: 20, "warm_discharge.depth": 60, "cold_discharge.depth": 120}
    cells, depths = np.array([1, 0, 1]), np.array([450.0, 1000, 870])
    found = sea_inputs(SEA_INPUTS, values, (DEPTH, potential, salinity), depths, cells)
    for place, (cell, depth) in enumerate(zip(cells, depths, strict=True)):
        alone = sea_inputs(
            SEA_INPUTS, values, (DEPTH, potential[:, cell], salinity[:, cell]), depth
        )
        assert [each[place] for each in found.values()] == pytest.approx(
            list(map(float, alone.values()))
        )


def characters(*words):
    return np.array([list(each) for each in words], "S1")


def argo(flags="1" * 15):
    """Three cycles, in modes D and R and with a bad position, and a near-surface profile."""
    good, levels = celsius(DEPTH), "N_PROF N_LEVELS"
    temperature, pressure = (
        {"units": "degree_Celsius", "_FillValue": 99999.0},
        {"units": "decibar", "_FillValue": 99999.0},
    )
    empty, ones, decibars = np.full(len(DEPTH), 99999.0), "1" * len(DEPTH), sea.pressure(DEPTH)
    variables = {
        "PLATFORM_NUMBER": ("N_PROF STRING8", characters(*["1       "] * 4), {}),
        "CYCLE_NUMBER": ("N_PROF", np.array([1, 1, 2, 3], "i4"), {}),
        "DATA_MODE": ("N_PROF", characters("DDRA")[0], {}),
        "VERTICAL_SAMPLING_SCHEME": (
            "N_PROF STRING8",
            characters("Primary ", "Near-sur", "Primary ", "Primary "),
            {},
        ),
        "JULD": (
            "N_PROF",
            [27000.0, 27000, 27010, 27020],
            {"units": "days since 1950-01-01 00:00:00 UTC"},
        ),
        "LATITUDE": ("N_PROF", [19.5, 19.5, 19.5, 19.6], {"units": "degree_north"}),
        "LONGITUDE": ("N_PROF", [-156.5, -156.5, -156.5, 30], {"units": "degree_east"}),
        "POSITION_QC": ("N_PROF", characters("1184")[0], {}),
        "PRES": (levels, [decibars + 9, decibars, decibars, decibars + 9], pressure),
        "PRES_ADJUSTED": (levels, [decibars, decibars, empty, decibars], pressure),
        "TEMP": (levels, [good + 1, good + 3, good, good + 1], temperature),
        "TEMP_ADJUSTED": (levels, [good, good + 3, empty, good], temperature),
        "TEMP_QC": (levels, characters("4" * len(DEPTH), ones, flags, ones), {}),
        "TEMP_ADJUSTED_QC": (
            levels,
            characters(ones, ones, " " * len(DEPTH), "2" * len(DEPTH)),
            {},
        ),
    }
    return netcdf(variables, kind="NETCDF3_CLASSIC")


def test_argo_by_its_data_modes():
    found = water(argo())
    assert is_made_sea(found)
    assert (len(found.profiles), found.position, found.warnings()) == (3, HERE, [])


def test_a_bad_profile_is_marked_and_changes_no_other_step():
    whole = read_series(argo(), 20, 1000)
    marred = read_series(argo("1" * 10 + "33444"), 20, 1000)
    assert list(marred.faults) == [1]
    assert "flagged bad" in marred.faults[1]
    assert np.isnan(marred.warm_temperature[1])
    assert marred.cold_temperature[[0, 2]].tolist() == whole.cold_temperature[[0, 2]].tolist()


def test_a_classic_file_cut_short_is_refused_though_the_library_would_read_zeros():
    path = argo()
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(InputError, match="truncated"):
        water(path)


def test_ragged_profiles_with_flags_of_their_own():
    flags = {"flag_values": np.array([0, 1], "i1"), "flag_meanings": "accepted rejected"}
    variables = {
        "count": ("profile", np.array([15, 16], "i4"), {"sample_dimension": "obs"}),
        "lat": ("profile", [19.5, 19.0], {"units": "degrees_north"}),
        "lon": ("profile", [203.5, 203.5], {"units": "degrees_east"}),
        "z": ("obs", np.r_[DEPTH, DEPTH, 1000], {"units": "m"}),
        "temperature": (
            "obs",
            np.r_[celsius(DEPTH), celsius(DEPTH) + 1, 4.5],
            {"units": "degree_C"},
        ),
        "temperature_flag": ("obs", np.r_[np.zeros(30), 1].astype("i1"), flags),
    }
    assert is_made_sea(water(netcdf(variables), position=(19.1, -156.5)), 1)


def test_a_point_cut_from_a_grid_keeps_its_times():
    variables = {
        "time": ("time", [0.0, 1.0], {"units": "days since 2024-01-01"}),
        "depth": ("depth", DEPTH, {"units": "m"}),
        "latitude": ("", 19.5, {}),
        "longitude": ("", -156.5, {}),
        "thetao": (
            "time depth",
            [sea.potential(DEPTH), sea.potential(DEPTH, 1)],
            {"units": "degC"},
        ),
    }
    found = water(netcdf(variables))
    assert is_made_sea(found, 0.5)
    assert (len(found.profiles), found.position) == (2, HERE)


@pytest.mark.parametrize("name", ["elevation", "sst", "temperature"])
def test_a_grid_with_no_depths_is_refused(name):
    variables = {
        "lat": ("lat", NORTH, {}),
        "lon": ("lon", EAST, {}),
        name: ("lat lon", np.ones((8, 360)), {}),
    }
    with pytest.raises(InputError, match="not an ocean profile"):
        water(netcdf(variables), position=HERE)
