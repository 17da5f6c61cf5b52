"""A driver's success means that the problem as declared is met, whatever the case said."""

from functools import partial
from pathlib import Path

import numpy as np
import openmdao.api as om
import pytest
from manual import examples

import otec_mdao as otec
from otec_mdao.case.sections.optimize import METHODS
from otec_mdao.components import PoolEvaporator
from otec_mdao.mdao.compat.problem import plain_problem
from otec_mdao.search.declare import declare_search
from otec_mdao.search.methods import make_driver
from otec_mdao.search.problem import SearchProblem
from otec_mdao.search.settle import pose, settle

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
TEMPERATURES = [f"{role}.saturation_temperature" for role in ("evaporator", "condenser")]
FEW = {"optimize.vary": [*TEMPERATURES, "condenser.tube_length"]}


def problem_of(method, nodes=None, keys=None):
    case = otec.load_case({"format": 1, "optimize.method": method} | (keys or {}))
    return otec.build_problem(case, nodes)


def solved(problem):
    problem.setup()
    assert problem.run_driver().success
    return problem


@pytest.mark.slow_except("batched")
@pytest.mark.parametrize("method", [each for each in METHODS if "scheme-2" not in each])
def test_a_constraint_that_no_plant_meets_is_never_a_success(method):
    problem = problem_of(method, keys=FEW)
    problem.model.add_constraint("cost.total", upper=3e6, ref=1e6)
    problem.setup()
    if "coordination" in method:
        with pytest.raises(otec.InputError, match=r"cost\.total"):
            problem.run_driver()
    else:
        assert not problem.run_driver().success
        assert problem.get_val("cost.total") > 3e6


@pytest.mark.slow_except("batched")
@pytest.mark.parametrize("method", ["slsqp", "batched", "sumt", "model-coordination", "scheme-1"])
def test_an_added_constraint_is_met_in_its_own_units(method):
    problem = problem_of(method, keys={} if "scheme" in method else FEW)
    problem.model.add_constraint("cold_pipe.diameter", upper=13, units="ft")
    bore = solved(problem).get_val("cold_pipe.diameter", units="ft")
    assert 13 * (0.9 if "scheme" in method else 1 - 1e-4) < bore < 13 * (1 + 1e-6)


def test_batched_takes_a_limit_for_each_node_and_marks_the_node_that_misses_its_own():
    problem = problem_of("batched", 3, FEW)
    problem.model.add_constraint("cold_pipe.diameter", upper=[3.5, 4.0, 0.5])
    problem.setup()
    assert not problem.run_driver().success
    assert problem.driver.converged.tolist() == [True, True, False]
    assert problem.get_val("cold_pipe.diameter")[:2] == pytest.approx([3.5, 4.0], rel=1e-5)


@pytest.mark.slow_except("slsqp")
@pytest.mark.parametrize("method", ["slsqp", "batched"])
def test_a_new_design_variable_and_a_new_bound_are_searched(method):
    problem = problem_of(method, keys=FEW)
    problem.model.add_design_var("turbine.efficiency", lower=0.5, upper=0.93)
    problem.setup()
    problem.final_setup()
    problem.model.set_design_var_options(
        "evaporator.saturation_temperature", lower=288.0, upper=293.0
    )
    assert problem.run_driver().success
    assert problem.get_val("turbine.efficiency") == pytest.approx(0.93)
    assert problem.get_val("evaporator.saturation_temperature") == pytest.approx(293.0)


def with_own_limit(method):
    case, problem = otec.load_case({"format": 1, "optimize.method": method} | FEW), plain_problem()
    problem.model.add_subsystem("cycle", case.plant(), promotes=["*"])
    declare_search(problem.model, SearchProblem.of(case), case.search.bounds)
    problem.driver = make_driver(case, partial(pose, case), partial(settle, case))
    twice = om.ExecComp("y = 2 * x", x={"units": "m"}, y={"units": "m"})
    problem.model.add_subsystem("twice", twice, promotes_inputs=[("x", "cold_pipe.diameter")])
    problem.model.add_constraint("twice.y", upper=8.0)
    return problem


@pytest.mark.parametrize("method", ["batched", "scheme-1", "goal-coordination"])
def test_a_method_that_searches_the_plant_alone_names_what_it_cannot_take(method):
    problem = with_own_limit(method)
    problem.model.add_design_var("turbine.efficiency", lower=0.5)
    problem.setup()
    with pytest.raises(otec.InputError, match=r"turbine.efficiency without both.*twice\.y.*slsqp"):
        problem.run_driver()


@pytest.mark.slow
def test_the_adjoint_and_openmdaos_totals_agree_and_lead_to_one_optimum():
    stock = solved(with_own_limit("slsqp"))
    limit = {"optimize.subject_to.cold_pipe.diameter.max": "4 m"}
    limit["cold_pipe.velocity"] = (stock.get_val("cold_pipe.velocity").item(), "m/s")
    ours = solved(problem_of("slsqp", keys=FEW | limit))
    assert ours.driver.formulation.has_adjoint and not stock.driver.formulation.has_adjoint
    assert ours.get_val("cost.wpd") == pytest.approx(stock.get_val("cost.wpd"), rel=1e-7)
    slopes, totals = ours.driver.formulation.slopes(), ours.driver.scaled_totals()
    assert slopes.objective == pytest.approx(totals[0], rel=1e-9)
    assert np.abs(slopes.inequalities).sum() == pytest.approx(np.abs(totals[1:]).sum(), rel=1e-9)


@pytest.mark.slow
def test_batched_searches_the_part_that_was_put_in_and_the_values_that_were_set():
    problem = problem_of("batched", keys=FEW)
    problem.model.cycle.options["parts"] = {"evaporator": PoolEvaporator()}
    problem.setup()
    problem.set_val("turbine.efficiency", 0.7)
    assert problem.run_driver().success
    same = FEW | {"evaporator.type": "pool", "turbine.efficiency": 0.7}
    expected = solved(problem_of("slsqp", keys=same)).get_val("cost.wpd")
    assert problem.get_val("cost.wpd") == pytest.approx(expected, rel=1e-7)


@pytest.mark.slow
def test_a_driver_that_records_derivatives_gets_them(tmp_path):
    problem = problem_of("slsqp", keys=FEW)
    problem.driver.add_recorder(om.SqliteRecorder(tmp_path / "c.sql", record_viewer_data=False))
    problem.driver.recording_options["record_derivatives"] = True
    solved(problem).cleanup()
    cases = om.CaseReader(tmp_path / "c.sql").get_cases("driver")
    assert any(each.derivatives for each in cases)


@pytest.mark.slow_except("batched")
@pytest.mark.parametrize("method", ["slsqp", "batched"])
def test_the_manuals_cooper_evaporator_is_optimised_in_a_cases_plant(method):
    page = examples(Path(__file__).parents[2] / "docs/adding-a-part.md")
    source = next(code for _, code in page if "class Cooper" in code).partition("otec.register")[0]
    exec(source, defined := {"__name__": "myparts"})
    problem = problem_of(method, keys=FEW)
    problem.model.cycle.options["parts"] = {"evaporator": defined["CooperEvaporator"]()}
    smooth = solved(problem).get_val("cost.wpd").item()
    problem.set_val("evaporator.roughness", 10, units="um")
    assert problem.run_driver().success
    assert problem.get_val("cost.wpd") > 1.01 * smooth
