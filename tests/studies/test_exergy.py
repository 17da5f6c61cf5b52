import math

import pytest
from solving import solve_design

from otec_mdao import load_case
from otec_mdao.results.result import Result
from otec_mdao.studies.design.exergy import add_exergy


def analysed(settings, **spoil):
    case = load_case(None, settings)
    result = Result("run", "test", {name: float(x) for name, x in solve_design(case).items()})
    for name, factor in spoil.items():
        result.values[name] *= factor
    add_exergy(case.layout, result)
    return result


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"plant.fluid": "propane", "feed_pump.drive_efficiency": 0.9},
        {"evaporator.type": "plate", "condenser.type": "fixed"},
        {"plant.stages": 3},
        {"plant.cycle": "open"},
        {"plant.cycle": "open", "condenser.type": "direct-contact"},
        {"plant.cycle": "hybrid"},
        {"plant.cycle": "kalina"},
        {"plant.cycle": "uehara"},
    ],
    ids=str,
)
def test_terms_are_positive_and_add_up_to_the_resource(settings):
    result = analysed(settings)
    terms = [result.values[name] for name in result.details["exergy"]]
    assert min(terms) > 0
    assert sum(terms) == pytest.approx(result.values["exergy.resource"], rel=1e-9)


def test_no_term_takes_up_a_broken_energy_balance():
    result = analysed({}, **{"condenser.heat_rate": 1.00001})
    assert "exergy" not in result.details and "do not add up" in result.warnings[0]


def test_resource_is_the_work_of_many_small_carnot_engines():
    values = analysed({}).values
    warm, cold = values["site.warm_temperature"], values["site.cold_temperature"]
    hot_capacity = values["evaporator.seawater_flow"] * 4002
    cold_capacity, work = values["condenser.seawater_flow"] * 3993, 0
    while warm > cold:
        heat = hot_capacity * 1e-3
        work += heat * (1 - cold / warm)
        warm, cold = warm - 1e-3, cold + heat * cold / warm / cold_capacity
    assert values["exergy.resource"] == pytest.approx(work, rel=1e-3)


def test_turbine_loses_its_reheat_at_the_dead_state():
    values = analysed({"plant.basis": "ideal"}).values
    reheat = values["turbine.power"] * (1 / 0.85 - 1)
    ratio = values["exergy.dead_state"] / values["condenser.saturation_temperature"]
    assert math.isclose(values["exergy.turbine"], reheat * ratio, rel_tol=1e-5)
