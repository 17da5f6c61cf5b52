"""`otec validate turbine` and `costs`, and that a known miss can fail."""

import csv
import re

import numpy as np
import pytest

from otec_mdao.correlations.blade_speed import relative_efficiency
from otec_mdao.validation.checks import Miss, compare, known_miss
from otec_mdao.validation.published import published_rows
from otec_mdao.validation.sources import turbine


def test_the_laws_follow_a_measured_turbine_near_its_design_point(otec):
    checks = otec("validate", "turbine", "--json").json["checks"]
    flows = [each for each in checks if "flow" in each["group"]][:-1]
    near = [each for each in checks if "0.84 to 1.21" in each["group"]]
    assert (len(flows), len(near)) == (7, 6)
    assert all(each["ours"] == pytest.approx(each["published"], rel=0.025) for each in flows)
    assert all(each["ours"] == pytest.approx(each["published"], abs=0.02) for each in near)


def test_a_known_miss_fails_once_it_grows(otec, monkeypatch):
    def wrong_far_out(x):
        return relative_efficiency(x) * (0.8 if x > 1.5 else 1)

    monkeypatch.setattr(turbine, "relative_efficiency", wrong_far_out)
    outcome = otec("validate", "turbine")
    assert outcome.status == 1 and "2 of 28 checks" in outcome.err


@pytest.mark.parametrize(
    ("ours", "verdict"), [(1.0, True), (1.5, None), (2.1, False), (0.5, False), (np.nan, False)]
)
def test_a_miss_is_excused_only_within_its_bound(ours, verdict):
    check = known_miss(compare("x", 1, ours, relative=0.1), Miss("a cause", 1.2, 2))
    assert check.holds is verdict


def test_the_efficiency_law_stays_positive_and_has_no_kink():
    x = np.linspace(0.05, 20, 20_000)
    assert (relative_efficiency(x) > 0).all()
    assert np.abs(np.diff(relative_efficiency(x), 2)).max() < 1e-5


def test_every_cost_holds_or_is_a_bounded_miss(otec):
    found = otec("validate", "costs", "--json").json
    checks, said = found["checks"], " ".join(found["notes"])
    assert len(checks) == 13 + 10
    assert all(each["holds"] or (each["reason"] and each["bound"]) for each in checks)
    assert [each["holds"] for each in checks[:13]].count(True) == 11 and "11 of the 13" in said
    assert 22 <= int(re.search(r"lie (\d+)% below ours: about a quarter", said)[1]) <= 28


@pytest.mark.parametrize("name", ["nasa_turbine_flow.csv", "nasa_turbine_efficiency.csv"])
def test_the_points_are_those_of_the_reference_data(shared, name):
    ours = [list(row.values()) for row in published_rows(name)]
    rows = list(csv.reader((shared / "data" / name).read_text("utf-8").splitlines()))[1:]
    assert ours == [row[: len(ours[0])] for row in rows if "stated" not in row[len(ours[0])]]
