import csv

import pytest

from otec_mdao.report.render.html import report_html
from otec_mdao.report.view import View
from otec_mdao.results.result import read_result
from otec_mdao.validation import sheppard_program as program
from otec_mdao.validation.sources import sheppard


@pytest.mark.parametrize(
    ("name", "cells", "misprints", "title"),
    [("sheppard", 692, 4, "diameter sweep"), ("deeds", 333, 5, "Stanton numbers")],
)
def test_every_cell_holds_but_the_known_misses(otec, tmp_path, name, cells, misprints, title):
    checks = otec("validate", name, "--json", "--out", "record").json["checks"]
    assert len(checks) == cells
    known = [each for each in checks if each["holds"] is not True]
    assert len(known) == misprints
    assert all(each["holds"] is None and each["reason"] for each in known)
    html, faults = report_html(View(read_result(tmp_path / "record")))
    assert not faults
    assert title in html


def test_the_right_effectiveness_matches_an_independent_recomputation():
    zones = [sheppard.zone_of(row) for row in sheppard.printed_rows()[:4]]
    costs = [program.optimum(zone, program.right_effectiveness)["total"] for zone in zones[:2]]
    assert costs == pytest.approx([2_527_490, 3_065_144], abs=5)
    reach = [
        program.greatest_effectiveness(each, program.right_effectiveness) for each in zones[2:]
    ]
    assert reach == pytest.approx([0.52, 0.68], abs=0.005)


def test_our_optima_match_the_recomputed_ones_where_the_print_is_wrong(shared):
    with (shared / "data/sheppard_cases.csv").open(encoding="utf-8") as file:
        pairs = list(zip(sheppard.printed_rows(), csv.DictReader(file), strict=True))
    wrong = [(row, reference) for row, reference in pairs if row["use"] in ("wrong", "slip")]
    assert len(wrong) == 4
    for row, reference in wrong:
        found = program.optimum(sheppard.zone_of(row))["total"]
        assert found == pytest.approx(float(reference["recomputed_cost_usd"]), abs=5)
