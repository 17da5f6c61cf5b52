import warnings

import numpy as np
import openmdao.api as om
import pytest

import otec_mdao
from otec_mdao import OtecWarning
from otec_mdao.components import DirectContactBoiler
from otec_mdao.properties.boiler_fluids import boiler_fluid
from otec_mdao.studies.calibration.reduction import MEASURED, reduce_runs
from otec_mdao.validation.sources.deeds import printed_runs


def alone(inputs, **options):
    problem = om.Problem(reports=False)
    problem.model.add_subsystem("part", DirectContactBoiler(**options), promotes=["*"])
    problem.setup()
    for name, value in inputs.items():
        problem.set_val(name, value)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", OtecWarning)
        problem.run_model()
    return problem, [str(each.message) for each in caught]


def test_predicts_the_flows_of_table_9_from_their_temperatures():
    table = printed_runs()
    printed = table.numbers(table.need("printed_stanton"), {})
    kept = np.isfinite(printed)
    measured = {n: table.quantity(table.need(n), each)[kept] for n, each in MEASURED.items()}
    runs = reduce_runs(measured, boiler_fluid("R113")).values
    cooling = runs["water_inlet_temperature"] - runs["water_outlet_temperature"]
    inputs = {
        "salinity": 0,
        "seawater_flow": runs["water_flow"],
        "seawater_inlet_temperature": runs["water_inlet_temperature"],
        "fluid_inlet_temperature": runs["fluid_inlet_temperature"],
        "saturation_temperature": runs["saturation_temperature"],
        "effectiveness": cooling / runs["approach"],
    }
    problem, _ = alone(inputs, num_nodes=32)
    assert np.sqrt(np.mean((problem["stanton"] / printed[kept] - 1) ** 2)) < 0.05
    # The measured heat balances scatter by 5%, so no prediction can do better.
    assert np.median(np.abs(problem["fluid_flow"] / runs["fluid_flow"] - 1)) < 0.05


def test_reducing_its_prediction_gives_the_correlation_and_a_closed_heat_balance():
    inputs = {
        "salinity": 0,
        "seawater_flow": 0.025,
        "seawater_inlet_temperature": 342.0,
        "fluid_inlet_temperature": 305.0,
        "saturation_temperature": 315.0,
        "effectiveness": 0.33,
    }
    problem, said = alone(inputs)
    assert not said
    names = (
        *("seawater_flow", "fluid_flow", "seawater_inlet_temperature"),
        *("seawater_outlet_temperature", "fluid_inlet_temperature", "saturation_temperature"),
        "vessel_pressure",
    )
    measured = {column: problem[name].copy() for column, name in zip(MEASURED, names, strict=True)}
    measured["fluid_outlet_temperature"] += problem["superheat"]
    run = reduce_runs(measured, boiler_fluid("R113")).values
    assert run["stanton"] == pytest.approx(run["correlation_stanton"], rel=1e-6)
    assert run["conductance"] == pytest.approx(problem["conductance"], rel=1e-6)
    assert run["heat_balance"] == pytest.approx(1, abs=3e-3)


def test_warns_once_that_the_ocean_is_far_outside_its_data():
    (message,) = alone({})[1]
    assert "far outside its data" in message


def test_says_that_ammonia_dissolves():
    assert any("dissolves in water" in each for each in alone({}, fluid="ammonia")[1])


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("model", ["exchangers", "plant"])
@pytest.mark.slow_except("plant")
def test_rating_returns_the_design_and_keeps_its_cost(model):
    case = otec_mdao.load_case("direct-contact", {"cost.model": model})
    problem = otec_mdao.build_problem(case, num_nodes=4, mode="rating")
    problem.set_val("site.warm_temperature", [26, 24, 28, 4], units="degC")
    problem.run_model()
    power = problem["plant.net_power"]
    assert list(problem["plant.status"] == 0) == [True, True, True, False]
    assert power[0] == pytest.approx(10e6, rel=1e-8)
    assert power[1] < power[0] < power[2]
    assert np.ptp(problem["cost.total"][:3]) == 0
    # The boiler takes its feed as saturated liquid, without the pump's small heating.
    assert problem["evaporator.fluid_flow"][:3] == pytest.approx(
        problem["turbine.flow"][:3], rel=2e-4
    )


def test_its_price_is_an_input_and_its_result_warns(otec):
    keys = {"cost.model": "exchangers", "evaporator.conductance_price": "0.5 USD/(W/K)"}
    result = otec("run", "direct-contact", "--json", set=keys)
    assert result["evaporator.cost"] == pytest.approx(0.5 * result["evaporator.conductance"])
    assert sum("far outside its data" in each for each in result.json["warnings"]) == 1


def test_a_boiler_that_cannot_boil_its_feed_is_infeasible(otec):
    outcome = otec("run", "direct-contact", set={"evaporator.stanton_constant": 0.5})
    assert outcome.status == 3
    assert "cannot boil all its feed" in outcome.err
