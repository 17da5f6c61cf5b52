from functools import cache

import pytest
from ideal import load_ideal

from otec_mdao.core.errors import InputError, NoPlantError
from otec_mdao.report.render.html import report_html
from otec_mdao.report.view import View
from otec_mdao.results.result import read_result
from otec_mdao.search.historical import zone
from otec_mdao.search.historical.zones import lifetime_cost
from otec_mdao.studies.optimize import optimize_design

COORDINATIONS = ["model-coordination", "goal-coordination"]
CASES = {
    "lifetime": {"cost.model": "plant", "optimize.objective": "lcoe"},
    "limited": {
        "cost.model": "exchangers",
        "optimize.subject_to.condenser.seawater_flow.max": "16000 kg/s",
    },
}


@cache
def optimum(name, method, **more):
    return optimize_design(load_ideal(None, CASES[name] | {"optimize.method": method} | more))


@pytest.mark.slow_except("limited-goal-coordination")
@pytest.mark.parametrize("method", ["sumt", *COORDINATIONS])
@pytest.mark.parametrize("name", CASES)
def test_reaches_the_all_at_once_optimum(name, method):
    ours, reference = optimum(name, method), optimum(name, "slsqp")
    search = reference.details["search"]
    objective = search["objective"]
    assert ours.values[objective] == pytest.approx(reference.values[objective], rel=1e-5)
    assert ours.details["search"]["binding"] == search["binding"]
    binding = [each["name"] for each in search["binding"]]
    assert ("condenser.seawater_flow" in binding) == (name == "limited")


@pytest.mark.slow_except("goal-coordination")
@pytest.mark.parametrize("method", COORDINATIONS)
def test_pumping_is_priced_near_the_marginal_cost_of_net_power(method):
    low, high = (
        optimum("lifetime", "slsqp", **{"plant.rated_power": f"{x} MW"}) for x in (9.9, 10.1)
    )
    marginal = (lifetime_cost(high.values) - lifetime_cost(low.values)) / 0.2e6
    prices = optimum("lifetime", method).details["coordination"]["prices"]
    assert -prices["warm_pump.power"] == pytest.approx(marginal, rel=0.01)
    assert -prices["cold_pump.power"] == pytest.approx(marginal, rel=0.01)


@pytest.mark.slow
def test_the_zones_agree_on_an_engineered_plant_too():
    basis = {"plant.basis": "engineered"}
    ours, reference = (optimum("lifetime", x, **basis) for x in ("goal-coordination", "slsqp"))
    assert ours.values["cost.lcoe"] == pytest.approx(reference.values["cost.lcoe"], rel=1e-5)


def test_each_side_chooses_only_its_own_hardware():
    zones = optimum("lifetime", "goal-coordination").details["coordination"]["zones"]
    parts = {each["name"]: {name.split(".")[0] for name in each["variables"]} for each in zones}
    assert parts == {
        "turbine": set(),
        "evaporator side": {"evaporator", "warm_pipe"},
        "condenser side": {"condenser", "cold_pipe"},
    }


@pytest.mark.parametrize(
    ("method", "title"), [("sumt", "stages"), ("goal-coordination", "Coupling prices")]
)
def test_the_report_shows_the_method(method, title, tmp_path):
    settings = {"optimize.method": method, "optimize.vary": "[evaporator.velocity]"}
    optimize_design(load_ideal(None, settings)).save(tmp_path)
    html, faults = report_html(View(read_result(tmp_path)))
    assert not faults
    assert title in html


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"plant.stages": "2"}, "one stage"),
        ({"optimize.subject_to.cost.total.max": "1e9 USD"}, "no one zone"),
    ],
)
def test_refuses_what_it_cannot_split(settings, words):
    with pytest.raises(InputError, match=words):
        optimize_design(load_ideal(None, {"optimize.method": "goal-coordination"} | settings))


@pytest.mark.slow_except("model-coordination")
@pytest.mark.parametrize("method", COORDINATIONS)
def test_zones_that_cannot_agree_give_no_result(method, monkeypatch):
    monkeypatch.setattr(zone, "_MOST_EVALUATIONS", 300)
    settings = {"optimize.method": method, "optimize.subject_to.plant.gross_power.max": "5 MW"}
    with pytest.raises(NoPlantError, match="did not agree"):
        optimize_design(load_ideal(None, settings))
