"""A case's plant in a user's own problem, with nothing of ours around it."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import openmdao.api as om
import pytest

import otec_mdao as otec
from otec_mdao import OtecWarning
from otec_mdao.mdao.compat.problem import plain_problem

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
DEPTH, COLD = "site.cold_depth", "site.cold_temperature"


def around(plant, name=None):
    problem = plain_problem()
    problem.model.add_subsystem(name or "otec", plant, promotes=[] if name else ["*"])
    return problem


def test_the_water_follows_the_intake_as_in_a_case_loaded_at_that_depth():
    problem = around(otec.load_case("kona").plant(3), "otec")
    problem.setup()
    problem.set_val(f"otec.{DEPTH}", [500, 837.5, 1000])
    problem.run_model()
    starts = [f"{each}.saturation_temperature" for each in ("evaporator", "condenser")]
    same = {name: (problem.get_val(f"otec.{name}")[0], "K") for name in starts}
    for node, depth in enumerate((500, 837.5, 1000)):
        loaded = otec.run("kona", overrides=same | {DEPTH: (depth, "m"), "site.series": "mean"})
        # The loaded profile has a level of its own at the intake, which refines the head's integral.
        for name, error in ((COLD, 1e-9), ("cold_pipe.density_head", 1e-4), ("cost.lcoe", 1e-5)):
            expected = pytest.approx(loaded.values[name], error)
            assert problem.get_val(f"otec.{name}")[node] == expected
    assert problem.get_val(f"otec.{COLD}", units="degC")[0] == pytest.approx(7.08, abs=0.005)
    slope = problem.compute_totals("otec.cost.lcoe", f"otec.{DEPTH}", return_format="array")[1, 1]
    costs = []
    for depth in (837.7, 837.3):
        problem.set_val(f"otec.{DEPTH}", depth)
        problem.run_model()
        costs.append(problem.get_val("otec.cost.lcoe")[1])
    assert slope == pytest.approx((costs[0] - costs[1]) / 0.4, rel=1e-4)


def test_water_that_the_user_sets_stays_even_if_it_is_the_profiles_own():
    case = otec.load_case("kona")
    problem = around(case.plant(2))
    problem.setup()
    for _ in range(2):
        problem.set_val(DEPTH, 700)
        problem.set_val(COLD, case.values[COLD] + np.array([0, 0.2]))
        problem.run_model()
        drawn = problem.get_val("intake.cold_temperature")
        assert drawn == pytest.approx(case.values[COLD] + np.array([0, 0.2]), abs=1e-12)


def test_one_plants_depth_leaves_the_water_of_another_alone():
    case, problem = otec.load_case("kona"), plain_problem()
    for name in ("moved", "still"):
        problem.model.add_subsystem(name, case.plant(), promotes_inputs=[COLD])
    problem.setup()
    problem.set_val(f"moved.{DEPTH}", 500)
    with pytest.warns(OtecWarning, match="draws intake.cold_temperature"):
        problem.run_model()
    problem.run_model()
    assert problem.get_val("still.intake.cold_temperature") == pytest.approx(case.values[COLD])
    assert problem.get_val("moved.intake.cold_temperature") == pytest.approx(280.23, abs=0.005)


def test_a_driver_is_not_let_raise_the_intake_under_the_users_own_water():
    problem = around(otec.load_case("kona").plant(search=True))
    problem.model.add_objective("cost.lcoe")
    problem.driver = om.ScipyOptimizeDriver(optimizer="SLSQP", disp=False)
    problem.setup()
    problem.set_val(COLD, 4.5, units="degC")
    with pytest.raises(otec.InputError, match="so a driver cannot vary"):
        problem.run_driver()


def test_a_user_can_bound_one_of_the_plants_variables_and_feed_another():
    plant = otec.load_case("kona", {"evaporator.velocity": "2 m/s"}).plant(search=True)
    plant.add_design_var(DEPTH, lower=600, upper=800)
    problem = plain_problem()
    problem.model.add_subsystem("own", om.ExecComp("y = 2 * x", units="m/s"))
    problem.model.add_subsystem("otec", plant)
    problem.model.connect("own.y", "otec.evaporator.velocity")
    for _ in range(2):
        problem.setup()
        problem.final_setup()
        declared = problem.model.get_design_vars()
        assert declared[f"otec.{DEPTH}"]["upper"] == 800 and "otec.condenser.velocity" in declared


def test_a_fault_that_comes_back_warns_again():
    problem = around(otec.load_case().plant())
    problem.setup()
    for _ in range(2):
        problem.set_val("site.warm_temperature", 15, units="degC")
        with pytest.warns(OtecWarning, match="1 of 1 nodes failed"):
            problem.run_model()
        problem.set_val("site.warm_temperature", 26, units="degC")
        problem.run_model()


def test_an_intake_below_the_profile_is_no_result():
    problem = around(otec.load_case("kona").plant(2))
    problem.setup()
    problem.set_val(DEPTH, [5900, 500])
    problem.run_model()
    assert problem.get_val(COLD, units="degC")[1] == pytest.approx(7.08, abs=0.005)
    assert "outside the site's profile" in problem.model.otec.reasons()[0]


@pytest.mark.slow_except("kona")
@pytest.mark.parametrize("name", ["default", "kona", "kumejima", "reunion", "nauru"])
def test_stock_newton_and_a_stock_driver_find_the_optimum_of_the_command(name):
    case = otec.load_case(name, {"site.series": "mean"})
    plant, objective = case.plant(search=True), case.search.objective
    plant.nonlinear_solver = om.NewtonSolver(
        solve_subsystems=True, maxiter=30, iprint=-1, rtol=1e-13
    )
    problem = around(plant)
    problem.model.add_objective(objective, ref=-0.03 if case.search.maximise else 0.5)
    problem.driver = om.ScipyOptimizeDriver(optimizer="SLSQP", maxiter=200, disp=False)
    problem.setup()
    assert problem.run_driver().success
    assert problem.get_val(objective) == pytest.approx(otec.optimize(case).values[objective], 1e-3)
    margins = plant.list_outputs(tags="margin", out_stream=None)
    assert len(margins) > 10 and all(each["val"] > -1e-5 for _, each in margins)
    assert (DEPTH in problem.driver.get_design_var_values()) == (name != "default")


def test_a_broken_margin_and_the_cases_own_warnings_are_heard():
    case = otec.load_case({"format": 1})
    problem = around(case.plant())
    problem.setup()
    problem.set_val("evaporator.velocity", 3.5)
    with pytest.warns(OtecWarning) as caught:
        problem.run_model()
    heard = " ".join(str(each.message) for each in caught)
    broken = [name for name in case.layout.margins if problem.get_val(name) < 0]
    assert broken and all(f"{name} is -" in heard for name in broken) and case.warnings[0] in heard


def test_the_variables_are_tagged_and_the_parts_grouped_in_the_order_of_the_flow():
    case = otec.load_case("kona")
    problem = around(case.plant())
    rating = problem.model.add_subsystem("rating", case.plant(1, "rating"))
    problem.setup()
    problem.final_setup()

    def tagged(plant, tag):
        found = plant.get_io_metadata(tags=tag).values()
        return {each["prom_name"] for each in found}

    design = problem.model.otec
    assert tagged(design, "design") >= case.search.bounds.keys()
    assert tagged(design, "margin") == set(case.layout.margins)
    assert "evaporator.tube_count" in tagged(rating, "hardware")
    assert "site.warm_temperature" in tagged(rating, "condition")
    groups = [each.name for each in design.system_iter(recurse=False, typ=om.Group)]
    assert (
        groups[:4] == ["intakes", "evaporation", "condensation", "power_cycle"] and len(groups) < 11
    )


def test_build_problem_is_a_plain_problem():
    assert type(otec.build_problem(otec.load_case("kona"))) is om.Problem


def test_a_parent_newton_that_solves_no_subsystem_still_hears_of_an_infeasible_plant():
    plant = otec.load_case().plant()
    plant.options["err_on_no_plant"] = True
    problem = around(plant)
    problem.setup()
    problem.run_model()
    problem.model.nonlinear_solver = om.NewtonSolver(solve_subsystems=False, maxiter=60, iprint=-1)
    problem.model.linear_solver = om.DirectSolver()
    problem.setup()
    problem.set_val("condenser.velocity", 5.5)
    with pytest.raises(om.AnalysisError, match="pumps draw"):
        problem.run_model()


def test_a_failed_node_leaves_the_others_their_totals():
    def slopes(warm):
        problem = around(otec.load_case().plant(2))
        problem.setup()
        problem.set_val("site.warm_temperature", warm, units="degC")
        problem.run_model()
        return problem.compute_totals("cost.lcoe", "evaporator.velocity", return_format="array")

    for failed in (np.nan, 15.0):
        assert slopes([26, failed])[0, 0] == pytest.approx(slopes([26, 27])[0, 0], rel=1e-9)


def test_a_sweeps_cases_have_the_swept_keys_as_design_variables():
    otec.sweep(None, {"turbine.efficiency": "0.8,0.9"}, out="swept")
    cases = om.CaseReader("swept/cases.sql").get_cases("driver")
    assert [dict(each.get_design_vars()) for each in cases] == [
        {"turbine.efficiency": pytest.approx([x])} for x in (0.8, 0.9)
    ]


@pytest.mark.slow
def test_no_study_changes_anything_global():
    script = Path(__file__).with_name("global_state.py")
    done = subprocess.run([sys.executable, script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-2000:]
