import numpy as np
import openmdao.api as om
import pytest

from otec_mdao.search.historical.sumt import SumtDriver


def problem_of(equations, start, lower=None, upper=None):
    problem = om.Problem(reports=False)
    part = om.ExecComp(equations, do_coloring=False, x=np.array(start, float))
    problem.model.add_subsystem("part", part, promotes=["*"])
    problem.model.add_design_var("x", lower=lower, upper=upper)
    problem.driver = SumtDriver()
    return problem


@pytest.mark.parametrize("start", [(1, 5, 5, 1), (1, 1, 1, 1), (5, 5, 5, 5)])
def test_solves_problem_71_of_hock_and_schittkowski_from_infeasible_starts(start):
    equations = ["f = x[0]*x[3]*(x[0]+x[1]+x[2]) + x[2]", "g = prod(x)", "h = sum(x**2)"]
    problem = problem_of(equations, start, 1, 5)
    problem.model.add_objective("f", ref=10)
    problem.model.add_constraint("g", lower=25, ref=25)
    problem.model.add_constraint("h", equals=40, ref=40)
    problem.setup()
    assert problem.run_driver().success
    assert problem["f"] == pytest.approx(17.0140173, rel=1e-7)
    assert problem["x"] == pytest.approx([1, 4.7429994, 3.8211503, 1.3794082], abs=1e-4)
    assert problem.driver.details["sumt"]["stages"][-1]["objective"] == pytest.approx(problem["f"])


def test_needs_neither_bounds_nor_constraints():
    problem = problem_of(["f = (1 - x[0])**2 + 100*(x[1] - x[0]**2)**2"], (-1.2, 1))
    problem.model.add_objective("f")
    problem.setup()
    assert problem.run_driver().success
    assert problem["x"] == pytest.approx([1, 1], abs=1e-4)


@pytest.mark.parametrize("limit", [{"lower": 3}, {"equals": 3}])
def test_fails_where_a_constraint_cannot_be_met(limit):
    problem = problem_of(["f = sum(x**2)", "g = sum(x)"], (0.5, 0.5), 0, 1)
    problem.model.add_objective("f")
    problem.model.add_constraint("g", **limit)
    problem.setup()
    assert not problem.run_driver().success
