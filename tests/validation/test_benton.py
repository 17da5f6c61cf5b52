"""`otec validate benton`, its replica and its figures."""

import csv
import json

import numpy as np
import pytest
from solving import solve_design

from otec_mdao.case.load import load_case
from otec_mdao.report.render.html import report_html
from otec_mdao.report.view import View
from otec_mdao.results.result import read_result
from otec_mdao.validation import benton_pool
from otec_mdao.validation.benton_errata import search
from otec_mdao.validation.benton_replica import Design, Fix, Replica
from otec_mdao.validation.benton_runs import RUNS
from otec_mdao.validation.benton_tables import COLD, printed_tables


def test_the_whole_validation_holds_and_is_drawn(otec, tmp_path):
    checks = otec("validate", "benton", "--json", "--out", "record").json["checks"]
    wpd = [each for each in checks if each["group"] == "replica: WPD [W/USD]"]
    assert len(wpd) == 49
    assert all(each["ours"] == pytest.approx(each["published"], rel=0.015) for each in wpd)
    assert sum("last step" in each["quantity"] and each["holds"] for each in checks) == 4
    assert all(each["reason"] for each in checks if each["holds"] is None)
    verdicts = {each["quantity"]: each["holds"] for each in checks}
    assert verdicts["Successive substitution"] is True
    assert verdicts["Weighted mean's error [%]"] is None

    record = View(read_result(tmp_path / "record"))
    data = record.details["validations"]["benton"]
    runs = next(rows for title, _, rows in data["tables"] if "Table 1" in title)
    assert sorted(int(row[1]) for row in runs) == list(range(1, 18))
    assert [row[5] for row in runs] == sorted((row[5] for row in runs), reverse=True)
    html, faults = report_html(record)
    assert faults == [] and "Figure 5: ammonia, spray" in html
    assert "nan" not in json.dumps(data["tables"])


@pytest.mark.parametrize("table", [2, 4])
def test_the_replica_s_own_search_finds_the_printed_optima(table):
    printed, found = printed_tables(), search(Replica(cold=COLD[table]))[1]
    tube = (20 * (printed.values["bore"] - 1) + printed.values["length_index"]).astype(int)
    rows = (printed.values["table"] == table) & (printed.marks["wpd"] == "")
    rows &= np.isfinite(printed.values["wpd"]) & (printed.design.length / printed.design.bore < 450)
    assert rows.sum() >= 10
    assert found.wpd[tube[rows]] == pytest.approx(printed.values["wpd"][rows], rel=0.02)


def test_the_thesis_s_pool_agrees_between_the_part_and_the_replica():
    replica = Replica("ammonia", step=Fix.SEAWATER_COOLING)
    columns = replica.run(Design(1 / 12, 40.0, 70.0, 52.0, 5.0, 5.0))
    flux = benton_pool.mean_flux("ammonia", [(70, 52)], [(1, 40, columns["evaporator.velocity"])])
    assert flux / 3.154591 == pytest.approx(columns["evaporator.flux"], rel=0.01)


def test_the_case_is_the_corrected_model_column_by_column():
    columns = Replica("ammonia", step=max(Fix)).run(Design(1 / 12, 50.0, 66.0, 53.0, 5.0, 5.0))
    design = {
        "evaporator.saturation_temperature": "66 degF",
        "condenser.saturation_temperature": "53 degF",
    }
    roles = {"evaporator": "warm", "condenser": "cold"}
    design |= {f"{role}.velocity": f"{columns[f'{role}.velocity']} ft/s" for role in roles}
    ours = solve_design(load_case("benton", design))
    for role, side in roles.items():
        pump = 100 * ours[f"{side}_pump.power"] / ours["plant.gross_power"]
        assert pump == pytest.approx(columns[f"{role}.pump"], rel=0.005)
        share = 100 * ours[f"{role}.cost"] / ours["cost.total"]
        assert share == pytest.approx(columns[f"{role}.cost_share"], rel=0.005)


def test_the_runs_and_cells_are_those_of_the_reference_data(shared):
    def read(name):
        return list(csv.DictReader((shared / "data" / name).read_text("utf-8").splitlines()))

    listed = [
        (row["working_fluid"].replace("-", ""), float(row["T_cold_degF"]), int(row["scheme"]))
        for row in read("benton_runs.csv")
    ]
    assert [(each.fluid, each.cold, scheme) for each, scheme in RUNS] == listed
    wpd = [float(row["WPD_W_per_USD"] or "nan") for row in read("benton_tables.csv")]
    np.testing.assert_array_equal(printed_tables().values["wpd"], wpd)
