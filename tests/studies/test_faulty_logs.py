"""Calibrations on logs with the faults that real ones have, each against the sound log."""

from pathlib import Path

import numpy as np
import pandas
import pytest

import otec_mdao
from otec_mdao import InputError
from otec_mdao.studies.calibration.calibration import calibrate_case

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
EXAMPLE = Path(__file__).parents[2] / "examples" / "calibration"
LOG = pandas.read_csv(EXAMPLE / "synthetic_log.csv", comment="#").astype(object)
TIME, WARM, COLD, SEAWATER, POWER, HIGH, LOW, FLOW = LOG.columns
KEYS = ["turbine.efficiency", "turbine.design_flow"]
KEYS += ["evaporator.overall_coefficient", "condenser.overall_coefficient"]


def fitted(log, keys=KEYS):
    log.to_csv("log.csv", index=False)
    case = otec_mdao.load_case(EXAMPLE / "plant.yaml")
    return calibrate_case(case, Path("log.csv"), dict.fromkeys(keys), 0.2)


def marred(rows, column, value):
    log = LOG.copy()
    log.loc[rows, column] = value
    return log


@pytest.fixture(scope="module")
def sound():
    case = otec_mdao.load_case(EXAMPLE / "plant.yaml")
    found = calibrate_case(case, EXAMPLE / "synthetic_log.csv", dict.fromkeys(KEYS), 0.2)
    assert not found.rows.columns.warnings
    return found


@pytest.mark.slow_except("time-1970-01-01")
@pytest.mark.parametrize(
    ("column", "value"),
    [
        *((POWER, x) for x in (-9999, 9.97e36, 0, 7.64, 764, 90, -76.4)),
        *((HIGH, x) for x in (0, 87.7, 777, 6999)),
        (FLOW, 26.1),
        *((WARM, x) for x in (-999, 0, 35.2, 22.5)),
        (COLD, 8.3),
        (SEAWATER, 2300),
        (TIME, "1970-01-01"),
        (TIME, "2025-02-30"),
    ],
)
def test_one_bad_cell_moves_no_input_beyond_its_standard_error(sound, column, value):
    found = fitted(marred(1, column, value))
    assert (np.abs(found.fit.position - sound.fit.position) < sound.fit.errors).all()
    assert found.fit.errors == pytest.approx(sound.fit.errors, rel=0.1)
    assert 1 in found.rows.faults or any("log.csv:3:" in x for x in found.rows.columns.warnings)


@pytest.mark.parametrize("power", [0, 0.3, -1.5])
def test_rows_of_a_plant_that_is_shut_down_are_left_out_and_counted(power):
    down = list(range(10, 45))
    log = marred(down, POWER, power)
    result = otec_mdao.calibrate(EXAMPLE / "plant.yaml", log, KEYS)
    twin = fitted(marred(down, [POWER, HIGH, LOW, FLOW], np.nan))
    assert {key: result.values[key] for key in KEYS} == pytest.approx(twin.changes)
    assert any("35 of 60 rows left out, and 25 used" in x for x in result.warnings)
    assert any("shut down" in x and "35 such rows" in x for x in result.warnings)


@pytest.mark.slow_except("columns0-keys1")
@pytest.mark.parametrize("keys", [KEYS, KEYS[:1]])
@pytest.mark.parametrize("columns", [[HIGH, LOW], [HIGH]])
def test_gauge_pressures_are_refused(keys, columns):
    with pytest.raises(InputError, match="look like gauge ones"):
        fitted(LOG.assign(**{x: LOG[x] - 101.325 for x in columns}), keys)


@pytest.mark.parametrize(
    "column",
    [
        {POWER: LOG[POWER] / 1000},
        {HIGH: LOG[HIGH] / 6.895},
        {"evaporator.saturation_temperature [degC]": 70},
    ],
)
def test_a_column_in_another_unit_than_its_headings_is_refused(column):
    with pytest.raises(InputError, match=r"where the case gives .* Check its unit"):
        fitted(LOG.assign(**column))


def test_a_slip_in_one_stated_uncertainty_does_not_outweigh_the_rest():
    log = LOG.assign(**{"plant.gross_power uncertainty [kW]": 0.8})
    whole = fitted(log)
    log.iloc[1, -1] = 0.008
    assert (np.abs(fitted(log).fit.position - whole.fit.position) < whole.fit.errors).all()
