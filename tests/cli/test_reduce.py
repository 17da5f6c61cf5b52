import csv
from pathlib import Path

import numpy as np
import pytest

from otec_mdao.correlations.direct_contact import StantonLaw
from otec_mdao.properties.boiler_fluids import boiler_fluid
from otec_mdao.studies.calibration.measurements import fitted_rows, reduce_file
from otec_mdao.studies.calibration.reduction import MEASURED, refit
from otec_mdao.validation.sources.deeds import printed_runs

HEADER = (
    "run,water_flow [kg/h],fluid_flow [kg/h],water_inlet_temperature [degC],"
    "water_outlet_temperature [degC],fluid_inlet_temperature [degC],"
    "fluid_outlet_temperature [degC],vessel_pressure [kPa]"
)
# Deeds, Jacobs and Boehm (1976): their sample run, and one that they left out for build-up.
SAMPLE = "sample,109.02092,17.006379,76.020920,67.934404,32.233066,57.533798,100.468399"
STARVED = "=starved,22,17.2,76.0,48.6,30.2,42.6,92.2"


def table(*lines):
    Path("rig.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return Path("rig.csv")


def test_reduces_the_good_rows_and_marks_the_rest(otec):
    warming = "warming,109,17,67.9,76,32.2,57.5,100.5"
    outcome = otec("reduce", table(HEADER, SAMPLE, warming, STARVED), "--out", "out", "--json")
    with open("out/results.csv", encoding="utf-8") as file:
        sample, impossible, starved = csv.DictReader(file)
    assert float(sample["conductance [W/K]"]) == pytest.approx(30.287, rel=0.02)
    assert float(sample["pinch [K]"]) == pytest.approx(26.79, abs=0.4)
    assert (sample["liquid_build_up"], starved["liquid_build_up"]) == ("no", "yes")
    assert starved["run"] == "'=starved"
    assert impossible["stanton [unitless]"] == ""
    assert "no cooler" in impossible["status"]
    assert [outcome[f"runs.{each}"] for each in ("rows", "reduced", "fitted")] == [3, 2, 1]
    assert "Line 3" in outcome.err
    assert "Heat balance" in Path("out/report.html").read_text(encoding="utf-8")


def test_prints_a_table_where_every_row_has_build_up(otec):
    outcome = otec("reduce", table(HEADER, STARVED), "--units", "us")
    assert outcome.status == 0
    assert "liquid builds up" in outcome.out


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("x,109,0,76,67.9,32.2,57.5,100.5", "fluid_flow 0 kg/h is out of range"),
        ("x,109,17,76,67.9,32.2,,100.5", "missing"),
        ("x,109,17,76,67.9,32.2,77,100.5", "vapour leaves no cooler"),
        ("x,109,17,76,67.9,32.2,57.5,14.4", "absolute"),
        ("x,109,17,76,67.9,32.2,40,100.5", "colder than R113 boils"),
        ("x,109,17,76,67.9,50,57.5,100.5", "above its boiling point"),
        ("x,109,17,76,38,32.2,57.5,100.5", "at the pinch"),
    ],
)
def test_an_impossible_row_changes_no_other(row, reason):
    alone = reduce_file(table(HEADER, SAMPLE), "R113").points
    both = reduce_file(table(HEADER, row, SAMPLE), "R113").points
    assert reason in both.status[0]
    assert np.isnan(both.values["conductance"][0])
    assert both.values["conductance"][1] == pytest.approx(alone.values["conductance"][0], rel=1e-12)


def deeds_runs():
    """The report's runs, as the lines of a table."""
    runs = printed_runs()
    columns = [runs.quantity(runs.need(name), each) for name, each in MEASURED.items()]
    header = ",".join(f"{name} [{each.units}]" for name, each in MEASURED.items())
    return [header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))]


@pytest.mark.parametrize(("column", "factor"), [(0, 10), (0, 2), (1, 0.1), (3, 0.97)])
def test_one_mistyped_cell_is_left_out_of_the_fits(column, factor):
    lines = deeds_runs()
    clean = reduce_file(table(*lines), "R113")
    points = clean.points
    assert "outlier" not in points.status
    for row in np.flatnonzero(fitted_rows(points))[::4]:
        cells = lines[row + 1].split(",")
        cells[column] = str(float(cells[column]) * factor)
        wrong = [*lines[: row + 1], ",".join(cells), *lines[row + 2 :]]
        result = reduce_file(table(*wrong), "R113")
        assert np.flatnonzero(fitted_rows(result.points) != fitted_rows(points)).tolist() == [row]
        name = "rescaled.stanton_constant"
        assert result.values[name] == pytest.approx(clean.values[name], rel=0.005)


def test_us_units_with_semicolons_and_a_title_give_the_same_result():
    clean = reduce_file(table(HEADER, SAMPLE), "R113").points.values["stanton"]
    header = HEADER.replace("kg/h", "lbm/hr").replace("degC", "°F").replace("kPa", "psia")
    row = "sample;240,34999;37,492648;168,837656;154,281927;90,019519;135,560836;14,571709"
    typed = table("Rig 2, March", "", header.replace(",", ";").replace("_", " "), row)
    assert reduce_file(typed, "r-113").points.values["stanton"] == pytest.approx(clean, rel=1e-5)


@pytest.mark.parametrize(
    ("lines", "options", "words"),
    [
        ((HEADER.replace(" [kPa]", ""), SAMPLE), (), "needs a unit"),
        ((HEADER.replace("fluid_flow", "feed"), SAMPLE), (), "no column is called fluid_flow"),
        ((HEADER.replace("kPa", "bar"), SAMPLE), (), "no row can be reduced"),
        ((HEADER, SAMPLE), ("--fluid", "water"), "mixes with water"),
    ],
)
def test_bad_input_gets_one_message_and_leaves_nothing(otec, lines, options, words):
    outcome = otec("reduce", table(*lines), *options)
    assert outcome.status == 2
    assert words in outcome.err
    assert [each.name for each in Path().iterdir()] == ["rig.csv"]


def test_refit_recovers_a_law_and_frees_no_exponent_that_the_runs_cannot_fix():
    number, ratio = np.random.default_rng(1).uniform(3, 10, (2, 8))
    law = StantonLaw(2.4, 0.5, 0.3)
    assert refit(number, ratio, law(number, ratio))["refit"].law == pytest.approx(law)
    assert "refit" not in refit(number, 2 * number, law(number, 2 * number))


def test_the_shipped_fits_and_the_superheated_vapour_match_coolprop():
    from CoolProp.CoolProp import PropsSI

    for name in ("R113", "water"):
        for kelvin in (280.0, 330.0, 372.0):
            state = boiler_fluid(name).at(kelvin)
            assert state.pressure == pytest.approx(
                PropsSI("P", "T", kelvin, "Q", 0, name), rel=1e-6
            )
    run = {
        name: x[0] for name, x in reduce_file(table(HEADER, SAMPLE), "R113").points.values.items()
    }
    vapour = PropsSI("H", "T", run["fluid_outlet_temperature"], "P", run["fluid_pressure"], "R113")
    liquid = PropsSI("H", "T", run["fluid_inlet_temperature"], "P", run["vessel_pressure"], "R113")
    assert run["fluid_heat_rate"] / run["fluid_flow"] == pytest.approx(vapour - liquid, rel=1e-3)
