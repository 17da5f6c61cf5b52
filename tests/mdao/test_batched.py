import numpy as np
import pytest
from scipy.optimize import minimize

import otec_mdao as otec
from otec_mdao.mdao.model.network import Network
from otec_mdao.mdao.solvers.adjoint import Linearisation
from otec_mdao.search.optima import find_warm_start, local_optima
from otec_mdao.search.problem import SearchProblem
from otec_mdao.search.quadratic import PENALTY, quadratic_step
from otec_mdao.studies.design.points import optimize_points

WARM, COLD = "site.warm_temperature", "site.cold_temperature"


def slsqp(overrides):
    problem = otec.build_problem(otec.load_case(None, overrides))
    assert problem.run_driver().success
    return problem.get_val("cost.wpd").item()


def test_one_reverse_solve_matches_complex_step():
    case = otec.load_case(None, {"evaporator.type": "pool"})
    network = Network(case.layout.links, case.layout.unknowns)
    inputs = {name: np.float64(x) for name, x in case.values.items()} | {
        WARM: np.array([298.0, 300.0, 302.0])
    }
    of, wrt = (
        ["cost.wpd", "cold_pipe.diameter"],
        [WARM, "condenser.tube_diameter", "turbine.efficiency"],
    )
    slopes = Linearisation(network, network.solve(inputs), of, wrt).gradients(
        {name: {name: 1.0} for name in of}
    )
    for source in wrt:
        stepped = network.solve(inputs | {source: inputs[source] + 1e-30j})
        for name in of:
            assert slopes[name][source] == pytest.approx(stepped[name].imag * 1e30, rel=1e-8)


def test_each_quadratic_step_is_the_models_minimum():
    random, count = np.random.default_rng(2), 25
    roots = random.normal(size=(count, 4, 4))
    hessian, gradient = roots @ roots.transpose(0, 2, 1) + np.eye(4), random.normal(size=(count, 4))
    room, normals = random.uniform(-0.05, 0.2, (count, 2)), random.normal(size=(count, 2, 4))
    steps = quadratic_step(
        hessian,
        gradient,
        room,
        normals,
        np.zeros((count, 2)),
        np.full((count, 4), -0.3),
        np.full((count, 4), 0.3),
    )[0]
    for node, step in enumerate(steps):

        def model(d, n=node):
            return (
                gradient[n] @ d
                + d @ hessian[n] @ d / 2
                + PENALTY / 2 * (np.minimum(room[n] + normals[n] @ d, 0) ** 2).sum()
            )

        assert model(step) <= minimize(model, np.zeros(4), bounds=[(-0.3, 0.3)] * 4).fun + 1e-8


@pytest.mark.slow
@pytest.mark.parametrize(
    "overrides",
    [
        {},
        {"evaporator.type": "pool", "plant.fluid": "propane"},
        {
            "optimize.subject_to.condenser.seawater_flow.max": "22000 kg/s",
            "condenser.maximum_velocity": "1.3 m/s",
        },
        {"cost.model": "plant", "optimize.objective": "lcoe"},
    ],
)
def test_the_driver_gives_each_node_slsqps_optimum(overrides):
    problem = otec.build_problem(
        otec.load_case(None, overrides | {"optimize.method": "batched"}), num_nodes=2
    )
    problem.set_val(WARM, [25, 29], units="degC")
    assert problem.run_driver().success
    expected = [slsqp(overrides | {WARM: f"{warm} degC"}) for warm in (25, 29)]
    assert problem.get_val("cost.wpd") == pytest.approx(expected, rel=1e-5)


@pytest.mark.slow
def test_warm_starts_reach_the_cold_optima_in_fewer_evaluations():
    case, random = (
        otec.load_case(None, {"optimize.subject_to.cold_pipe.diameter.max": "4.5 m"}),
        np.random.default_rng(4),
    )
    values = {WARM: random.uniform(296, 303, 2000), COLD: random.uniform(276, 280, 2000)}
    problem = SearchProblem.of(case, values, 2000)
    cold = local_optima(problem.at(np.arange(200)))
    warm = local_optima(problem, {}, find_warm_start(problem), iterations=6)
    assert cold.converged.all() and warm.converged.mean() > 0.99
    assert warm.loss[:200] == pytest.approx(cold.loss, rel=1e-6)
    assert not local_optima(problem.at(np.arange(200)), iterations=6).converged.any()


@pytest.mark.slow
def test_a_node_with_no_plant_has_its_reason_and_leaves_the_others():
    limits = {"condenser.seawater_flow": (-np.inf, np.array([1e6, 1e6, 1e6, 500.0]))}
    points = optimize_points(
        otec.load_case(), {WARM: np.array([299.15, np.nan, 279.0, 299.15])}, 4, limits
    )
    assert points.values["cost.wpd"][0] == pytest.approx(slsqp({}), rel=1e-7)
    assert (
        points.status[0] == "ok"
        and "not a number" in points.status[1]
        and "pumps draw" in points.status[2]
    )
    assert not points.good[3]
