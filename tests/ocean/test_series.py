import numpy as np
import pytest
from ocean.made_sea import DATA, water, write

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.builtin import builtin_sites
from otec_mdao.ocean.selection import Selection
from otec_mdao.ocean.series import read_series

TEXT = (DATA / "series.csv").read_text()


def read(text, **picks):
    return read_series(write(text), 20, 1000, Selection(**picks))


def test_a_table_keeps_its_rows_and_its_other_columns():
    series = read(TEXT)
    assert (len(series), series.faults, series.climatology, series.warnings) == (8, {}, False, [])
    assert str(series.times[1]) == "2024-02-14T06:00:00"
    assert (series.warm_temperature[1], series.cold_temperature[1]) == pytest.approx(
        (299.4, 277.25)
    )
    assert series.others == {"remark": [f"visit {n}" for n in range(1, 9)]}


@pytest.mark.parametrize(
    ("good", "bad"),
    [("26.25", "-999"), ("26.25", ""), ("26.25", "26,25"), ("4.10", "n/a"), ("02-14", "02-30")],
)
def test_a_bad_step_is_marked_and_changes_no_other(good, bad):
    whole, marred = read(TEXT), read(TEXT.replace(good, bad))
    assert list(marred.faults) == [1]
    assert np.isnan([marred.warm_temperature[1], marred.cold_temperature[1]]).all()
    assert (
        np.delete(marred.warm_temperature, 1).tolist()
        == np.delete(whole.warm_temperature, 1).tolist()
    )


def test_a_span_of_time_keeps_each_fault_with_its_row():
    series = read(TEXT.replace("26.50", "x"), start=np.datetime64("2024-03-01"))
    assert (len(series), list(series.faults), series.others["remark"][1]) == (6, [1], "visit 4")


@pytest.mark.parametrize(("bad", "cause"), [("0", "fill value"), ("14.2", "spike")])
def test_a_possible_value_far_from_its_neighbours_is_left_out_and_counted(bad, cause):
    series = read(TEXT.replace("4.20", bad))
    assert list(series.faults) == [3] and np.isnan(series.cold_temperature[3])
    assert "1 of 8 rows left out, and 7 used. Line 5" in series.warnings[0]
    assert cause in series.warnings[0]


def test_months_with_no_year_are_a_climatology():
    series = read("Month;Warm temperature (°C);Cold temperature (°C)\nJan;25,5;4,1\nJuly;27;4,2\n")
    assert series.climatology
    assert [str(each)[5:7] for each in series.times] == ["01", "07"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TEXT.replace(",26.", ",79.").replace(",27.", ",80."), "no row can be used"),
        (TEXT.replace("warm", "x").replace("cold", "warm").replace("x_", "cold_"), "swapped"),
        (TEXT.replace("time,", "when,"), "no column is called time"),
        (TEXT.replace(" [degC]", ""), "needs a unit"),
        ((DATA / "whp_ct1.csv").read_text(), "not a time series"),
    ],
)
def test_what_is_no_series_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize("name", builtin_sites())
def test_a_builtin_site_has_twelve_months_whose_mean_is_its_profile(name):
    series, found = read_series(name, 20, 1000), water(name)
    assert (len(series), series.climatology, series.faults, found.warnings()) == (12, True, {}, [])
    assert series.warm_temperature.mean() == pytest.approx(found.warm_temperature)
    assert series.density_head.mean() == pytest.approx(found.density_head, rel=0.005)
    if abs(found.position[0]) > 15:
        is_summer_in_august = series.warm_temperature[7] > series.warm_temperature[1]
        assert is_summer_in_august == (found.position[0] > 0)


@pytest.mark.parametrize("last", ["-", None])
@pytest.mark.parametrize("empty", [",", ""])
def test_a_logger_whose_last_column_is_filled_only_at_the_end_gives_every_row(last, empty):
    rows = [f"{n},01/{n + 12}/23 12:00:00 PM,75.{n},41.0{empty}" for n in range(1, 10)]
    rows[0], rows[-1] = rows[0].replace("75.1,41.0", ","), rows[-1].rstrip(",") + ",Logged"
    text = "\n".join(['"Plot Title"', '"#","Date Time","Temp, °F","Temp, °F","End Of File"', *rows])
    names = ("-", "time", "warm_temperature [degF]", "cold_temperature [degF]", last)
    series = read(text, columns=tuple(filter(None, names)))
    # The event's row has a cell too many, where its column is not named.
    assert (len(series), sorted(series.faults)) == (9, [0] if last else [0, 8])
    assert series.warm_temperature[1] == pytest.approx(297.15)
