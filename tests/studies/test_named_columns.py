"""Columns of a series or of a table of sites that set inputs, or that measure results."""

import numpy as np
import pandas
import pytest
from solving import solve_design

import otec_mdao

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
FLOW, NET = "evaporator.seawater_flow [kg/s]", "plant.net_power [kW]"


def series(**columns):
    sea = {"warm_temperature [degC]": 26, "cold_temperature [degC]": 4.5}
    return pandas.DataFrame(sea | columns, pandas.date_range("2024-01-01", periods=4))


def test_a_column_of_flow_sets_the_flow_and_one_of_power_stands_beside_ours():
    design = solve_design(otec_mdao.load_case())
    flows = design["evaporator.seawater_flow"] * np.array([1, 0.7, np.nan, 0.5])
    columns = {FLOW: flows, "Plant net power (MW)": [9.5, np.nan, 8, 7], "crew": list("abcd")}
    year = otec_mdao.operate(None, series(**columns, **{"turbine.efficency": 0.7}))
    rows = year.to_pandas()
    assert [each for each in rows if each.startswith(FLOW)] == [FLOW]
    assert rows[FLOW].to_numpy() == pytest.approx(flows, nan_ok=True)
    speeds = year.points.values["evaporator.velocity"] / design["evaporator.velocity"]
    assert speeds == pytest.approx([1, 0.7, np.nan, 0.5], nan_ok=True)
    assert rows[NET][0] == pytest.approx(10e3) and "evaporator.seawater_flow" in rows.status[2]
    beside = rows.columns[rows.columns.get_loc(NET) + 1]
    assert beside == f"measured.{NET}" and rows.crew.tolist() == list("abcd")
    assert rows[beside].to_numpy() == pytest.approx([9500, np.nan, 8000, 7000], nan_ok=True)
    assert any("its 2 measurements" in each for each in year.notes)
    assert any("Did you mean turbine.efficiency" in each for each in year.warnings)
    assert "Net power: parity" in year.figures()


def test_a_design_for_the_year_takes_a_column_unless_it_would_choose_that_input():
    with pytest.raises(otec_mdao.InputError, match=r"sets evaporator\.velocity at every step"):
        otec_mdao.optimize(
            {"plant.basis": "ideal"}, series=series(**{"evaporator.velocity [m/s]": 2})
        )
    worn = series(**{"turbine.efficiency": [0.85, 0.8, 0.75, 0.7]})
    keys = {"optimize.vary": ["evaporator.saturation_temperature"], "plant.basis": "ideal"}
    best = otec_mdao.optimize(keys, series=worn)
    assert best.points.values["turbine.efficiency"] == pytest.approx([0.85, 0.8, 0.75, 0.7])
    assert best.points.values["plant.net_power"].mean() == pytest.approx(10e6)


def test_a_table_of_sites_sets_inputs_and_shows_measurements():
    keys = {"optimize.vary": ["evaporator.saturation_temperature"], "plant.basis": "ideal"}
    columns = {"plant.rated_power [MW]": [1, 2, np.nan, 5], "plant.gross_power [MW]": 1.3}
    rows = otec_mdao.map_sites(keys, series(**columns).reset_index(drop=True)).to_pandas()
    assert rows[NET].to_numpy() == pytest.approx([1e3, 2e3, np.nan, 5e3], nan_ok=True)
    assert rows["measured.plant.gross_power [kW]"].tolist() == [1300] * 4
    assert "plant.rated_power" in rows.status[2]


def test_a_spike_in_a_column_that_sets_an_input_is_a_gap():
    times = pandas.date_range("2024-01-01", periods=12)
    table = pandas.DataFrame({"warm_temperature [degC]": 26, "cold_temperature [degC]": 4.5}, times)
    table["turbine.efficiency"] = np.where(np.arange(12) == 5, 0.085, 0.85)
    rows = otec_mdao.operate({"plant.basis": "ideal"}, table).to_pandas()
    assert "spike" in rows.status[5] and (rows.status.drop(5) == "ok").all()
