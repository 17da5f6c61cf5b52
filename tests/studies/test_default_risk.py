"""The risk of a case that declares none."""

import numpy as np
import pytest
from scipy import stats

import otec_mdao
from otec_mdao import load_case
from otec_mdao.core.distributions import Distribution
from otec_mdao.studies.appraisal import risk
from otec_mdao.studies.uncertainty.assumed import with_assumed_inputs

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")


def test_percentiles_are_those_given_and_a_lognormal_on_each_side():
    found = Distribution("percentiles", (0.5, 1, 3)).quantile(np.array([0.1, 0.5, 0.9, 0.99]))
    upper = stats.lognorm(np.log(3) / stats.norm.ppf(0.9))
    assert found == pytest.approx([0.5, 1, 3, upper.ppf(0.99)])


@pytest.mark.slow
def test_an_optimum_is_in_the_middle_of_its_risk_whose_total_has_its_range():
    best = otec_mdao.optimize()
    study = otec_mdao.uncertainty(best, cases=0)
    for name in ("cost.total", "cost.lcoe", "cost.wpd"):
        assert 0.35 < np.mean(study.points.values[name] < best.values[name]) < 0.65
    ends = [best.values["cost.total_p10"], best.values["cost.total_p90"]]
    assert np.percentile(study.points.values["cost.total"], [10, 90]) == pytest.approx(
        ends, rel=0.05
    )


@pytest.mark.slow_except("None")
@pytest.mark.parametrize("case", [None, "island"])
def test_an_appraisal_is_in_the_middle_of_its_risk(case, monkeypatch):
    samples, summarise = {}, risk.summarise

    def kept(name, points, *more):
        samples.setdefault(name, points.values[name])
        return summarise(name, points, *more)

    monkeypatch.setattr(risk, "summarise", kept)
    values = otec_mdao.assess(case).values
    for name in samples.keys() & {
        "cost.total",
        "cost.lcoe",
        "finance.break_even_price",
        "finance.npv",
    }:
        assert 0.35 < np.mean(samples[name] < values[name]) < 0.65, name
    assert "finance.break_even_price" in samples


def test_what_is_quoted_or_known_is_not_drawn():
    def drawn(keys):
        return with_assumed_inputs(load_case(keys)).uncertainty.inputs.keys()

    shore = {"cost.siting": "shore", "finance.inflation": "2%"}
    usual = drawn(shore)
    assert {"cold_pipe.length", "finance.construction_time", "cost.pipes_multiplier"} <= usual
    known = shore | {"cold_pipe.length": "3 km", "cost.pipes_quote": "5e7 USD"}
    assert usual - drawn(known) == {"cold_pipe.length", "cost.pipes_multiplier"}
    assert "cold_pipe.length" not in drawn({})
