import warnings

import fluids
import numpy as np
import openmdao.api as om
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given
from hypothesis import strategies as st
from ideal import load_ideal
from solving import rated_points, sized_values, solve_design

import otec_mdao as otec
from otec_mdao.components import Pipe, TubeCondenser
from otec_mdao.plants import ClosedCycle
from otec_mdao.studies.design.points import size_points

FLUIDS = [
    "ammonia",
    "propane",
    "ethane",
    "isobutane",
    "R134a",
    "R32",
    "R1234yf",
    "R1234ze(E)",
    "R245fa",
]
DEFAULT = load_ideal()


def run(overrides=None, **options):
    problem = otec.build_problem(load_ideal(None, overrides), **{"num_nodes": 1} | options)
    problem.run_model()
    return problem


def at(boiling, condensing):
    return {
        "evaporator.saturation_temperature": f"{boiling} degC",
        "condenser.saturation_temperature": f"{condensing} degC",
    }


@pytest.mark.parametrize("fluid", FLUIDS)
@pytest.mark.parametrize(("boiling", "condensing"), [(22, 10), (25, 6)])
def test_work_and_duties_match_coolprop(fluid, boiling, condensing):
    plant = solve_design(load_ideal(None, at(boiling, condensing) | {"plant.fluid": fluid}))
    vapour, entropy, high = (PropsSI(key, "T", boiling + 273.15, "Q", 1, fluid) for key in "HSP")
    liquid, liquid_entropy, low = (
        PropsSI(key, "T", condensing + 273.15, "Q", 0, fluid) for key in "HSP"
    )
    work = 0.85 * (vapour - PropsSI("H", "P", low, "S", entropy, fluid))
    feed = (PropsSI("H", "P", high, "S", liquid_entropy, fluid) - liquid) / 0.9
    flow = plant["turbine.flow"]
    assert plant["turbine.power"] / flow == pytest.approx(work, rel=2e-4)
    assert plant["evaporator.heat_rate"] / flow == pytest.approx(vapour - liquid - feed, rel=2e-4)
    assert plant["condenser.heat_rate"] / flow == pytest.approx(vapour - work - liquid, rel=2e-4)
    superheated = vapour - work > PropsSI("H", "P", low, "Q", 1, fluid)
    assert (plant["turbine.exit_quality"] > 1) == superheated


def test_ammonia_at_22_and_10_has_tespys_efficiency():
    assert run(at(22, 10)).get_val("plant.thermal_efficiency") == pytest.approx(0.0336903, rel=3e-6)


@pytest.mark.parametrize(
    ("power", "depth"), [("1 kW", "20 m"), ("100 kW", "1000 m"), ("500 MW", "1000 m")]
)
def test_energy_closes_at_any_size(power, depth):
    value = run({"plant.rated_power": power, "site.cold_depth": depth}).get_val
    heat = value("evaporator.heat_rate")
    assert value("plant.status") == 0
    assert heat + value("feed_pump.power") == pytest.approx(
        value("condenser.heat_rate") + value("turbine.power"), rel=1e-8
    )
    assert value("plant.net_power") == pytest.approx(value("plant.rated_power"), rel=1e-8)
    cooling = value("site.warm_temperature") - value("evaporator.seawater_outlet_temperature")
    assert heat / (value("evaporator.seawater_flow") * cooling) == pytest.approx(4001.6, rel=1e-3)


@pytest.mark.parametrize("mode", ["design", "rating"])
@pytest.mark.parametrize(
    "overrides",
    [{"plant.basis": "engineered"}, {"evaporator.type": "pool", "plant.fluid": "R245fa"}],
)
@pytest.mark.slow_except("overrides0-design")
def test_totals_match_complex_step(mode, overrides):
    problem = otec.build_problem(load_ideal(None, overrides), num_nodes=2, mode=mode)
    problem.setup(force_alloc_complex=True)
    problem.set_val("site.warm_temperature", [25.5, 27], units="degC")
    problem.run_model()
    inputs = [
        "site.warm_temperature",
        "site.cold_temperature",
        "evaporator.velocity",
        "condenser.tube_diameter",
    ]
    checks = problem.check_totals(
        ["plant.gross_power", "turbine.flow", "cost.wpd"], inputs, method="cs", out_stream=None
    )
    for pair, check in checks.items():
        ours = check.get("J_rev", check.get("J_fwd"))
        assert np.abs(ours - check["J_fd"]).max() <= 1e-8 * np.abs(check["J_fd"]).max(), pair


@pytest.mark.parametrize(
    "overrides", [{}, {"evaporator.type": "pool", "plant.properties": "polynomial"}]
)
@pytest.mark.slow
def test_rating_at_design_conditions_returns_the_design(overrides):
    design, rating = run(overrides), run(overrides, mode="rating")
    for name in ("plant.net_power", "turbine.flow", "cost.wpd", "cold_pipe.velocity", *at(0, 0)):
        assert rating.get_val(name) == pytest.approx(design.get_val(name), rel=1e-8)


@pytest.mark.parametrize("mode", ["design", "rating"])
@pytest.mark.parametrize("solve_subsystems", [False, True])
@pytest.mark.slow_except("False-design")
def test_stock_solvers_give_the_same_plant(mode, solve_subsystems):
    ours, stock = (otec.build_problem(DEFAULT, num_nodes=2, mode=mode) for _ in range(2))
    stock.model.cycle.nonlinear_solver = om.NewtonSolver(
        solve_subsystems=solve_subsystems, maxiter=20, iprint=-1, err_on_non_converge=True
    )
    stock.model.cycle.linear_solver = om.DirectSolver()
    for problem in (ours, stock):
        problem.set_val("site.warm_temperature", [25, 28], units="degC")
        problem.run_model()
    for name in (
        "cost.wpd",
        "plant.gross_power",
        "evaporator.area",
        "turbine.flow",
        "plant.status",
    ):
        assert stock.get_val(name) == pytest.approx(ours.get_val(name), rel=1e-8)


def random_cases(random, count):
    warm, cold = random.uniform(293.15, 304.15, count), random.uniform(275.15, 283.15, count)
    shares = random.dirichlet([2, 2, 2], count)
    values = {
        "site.warm_temperature": warm,
        "site.cold_temperature": cold,
        "evaporator.saturation_temperature": warm - shares[:, 0] * (warm - cold),
        "condenser.saturation_temperature": cold + shares[:, 1] * (warm - cold),
        "plant.rated_power": 10 ** random.uniform(4, 8.7, count),
    }
    for part in ("evaporator", "condenser"):
        values[f"{part}.tube_diameter"] = random.uniform(0.012, 0.065, count)
        values[f"{part}.tube_length"] = random.uniform(2, 40, count)
        values[f"{part}.velocity"] = random.uniform(0.5, 3.5, count)
    return values


@pytest.mark.parametrize("fluid", ["ammonia", "propane", "ethane", "R245fa"])
@pytest.mark.parametrize("evaporator", ["spray", "pool"])
@pytest.mark.slow_except("*-ammonia")
def test_random_cases_converge_or_have_no_net_power_in_any_order(fluid, evaporator):
    """Eight sets of 2,500 designs, and each plant among them rated in another sea."""
    case, random = (
        load_ideal(None, {"plant.fluid": fluid, "evaporator.type": evaporator}),
        np.random.default_rng(7),
    )
    values = random_cases(random, 2500)
    points = size_points(case, values, 2500)
    status, good = points.values["plant.status"], points.good
    assert set(status) == {otec.Status.OK, otec.Status.NO_NET_POWER}
    assert all("pumps draw" in points.status[node] for node in np.flatnonzero(~good))
    assert points.values["plant.net_power"][good] == pytest.approx(
        values["plant.rated_power"][good], rel=1e-8
    )
    backwards = size_points(case, {name: x[::-1] for name, x in values.items()}, 2500)
    assert backwards.values["cost.wpd"][::-1][good] == pytest.approx(
        points.values["cost.wpd"][good], rel=1e-10
    )
    sea = {
        name: x[good]
        for name, x in random_cases(random, 2500).items()
        if "site" in name or "velocity" in name
    }
    rated = rated_points(
        case,
        {name: x[good] for name, x in points.values.items()} | sea,
        good.sum(),
    )
    assert set(rated.status) == {"ok"}


@pytest.mark.parametrize("mode", ["design", "rating"])
@pytest.mark.slow_except("design")
def test_a_bad_node_gets_its_status_and_leaves_the_others(mode):
    clean, mixed = (otec.build_problem(DEFAULT, num_nodes=5, mode=mode) for _ in range(2))
    clean.set_val("site.warm_temperature", [25, 26, 26, 26, 27], units="degC")
    mixed.set_val("site.warm_temperature", [25, np.nan, 3, 79, 27], units="degC")
    clean.run_model()
    with pytest.warns(otec.OtecWarning, match="3 of 5 nodes failed"):
        mixed.run_model()
    assert mixed.get_val("plant.status").tolist() == [0, 1, 2, 1, 0]
    assert mixed.get_val("cost.wpd")[[0, 4]] == pytest.approx(
        clean.get_val("cost.wpd")[[0, 4]], rel=1e-13
    )
    assert "allowed: -2 degC to 40 degC" in mixed.model.cycle.reasons()[3]


def test_a_solve_that_is_cut_short_is_flagged():
    problem = otec.build_problem(DEFAULT, num_nodes=1)
    problem.model.cycle.nonlinear_solver.options["maxiter"] = 1
    with pytest.warns(otec.OtecWarning, match="did not converge"):
        problem.run_model()
    assert problem.get_val("plant.status") == otec.Status.NOT_CONVERGED


def test_a_correlation_out_of_range_warns_once_by_name():
    problem = otec.build_problem(load_ideal(None, {"condenser.velocity": "0.15 m/s"}), num_nodes=3)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        problem.run_model()
        problem.run_model()
    assert sum("Gnielinski" in str(each.message) for each in caught) == 1


SIZED, RATING = sized_values(DEFAULT), DEFAULT.plant(mode="rating").plan()


@given(
    warm=st.floats(288, 308),
    cold=st.floats(274, 284),
    rise=st.floats(0.01, 4),
    speed=st.floats(0.6, 3),
)
def test_energy_closes_under_the_finite_time_bound_and_a_warmer_sea_never_hurts(
    warm, cold, rise, speed
):
    warm = np.array([warm, warm + rise])
    sea = {
        "site.warm_temperature": warm,
        "site.cold_temperature": cold,
        "evaporator.velocity": speed,
    }
    value = rated_points(DEFAULT, SIZED | sea, 2).values
    heat_in, heat_out = value["evaporator.heat_rate"], value["condenser.heat_rate"]
    assert heat_in + value["feed_pump.power"] == pytest.approx(
        heat_out + value["turbine.power"], rel=1e-8
    )
    inverse_capacity = (warm - value["evaporator.seawater_outlet_temperature"]) / heat_in
    inverse_capacity += (value["condenser.seawater_outlet_temperature"] - cold) / heat_out
    assert (
        value["plant.net_power"] < (np.sqrt(warm) - np.sqrt(cold)) ** 2 / inverse_capacity
    ).all()
    assert value["plant.net_power"][1] > value["plant.net_power"][0]


@given(warm=st.floats(22, 31), length=st.floats(5, 30), power=st.floats(1, 200))
@pytest.mark.slow
def test_units_never_change_the_answer(warm, length, power):
    si = {
        "site.warm_temperature": f"{warm} degC",
        "condenser.tube_length": f"{length} m",
        "plant.rated_power": f"{power} MW",
    }
    us = dict(
        zip(
            si,
            [f"{warm * 1.8 + 32}°F", f"{length / 0.3048} ft", f"{power * 3412141.633127942} Btu/h"],
            strict=True,
        )
    )
    first, second = (solve_design(load_ideal(None, each))["cost.total"] for each in (si, us))
    assert first == pytest.approx(second, rel=1e-9)


def alone(part, **inputs):
    problem = om.Problem()
    problem.model.add_subsystem("part", part, promotes=["*"])
    problem.setup()
    for name, value in inputs.items():
        problem.set_val(name, value)
    problem.run_model()
    return problem.get_val


def test_pipe_friction_is_darcys():
    value = alone(Pipe(mode="rating"), flow=25e3, diameter=4, temperature=277.15, minor_loss=0)
    assert value("pressure_drop") == pytest.approx(
        fluids.one_phase_dP(25e3, 1027.7, 1.67e-3, 4, 1e-3, 1000), rel=0.02
    )


def test_a_condenser_runs_alone_on_fresh_water():
    value = alone(
        TubeCondenser(),
        salinity=0,
        seawater_inlet_temperature=277.35,
        saturation_temperature=295.15,
    )
    warming = value("seawater_outlet_temperature") - 277.35
    assert value("heat_rate") / (value("seawater_flow") * warming) == pytest.approx(
        1180.9e3 / 132.037 / 2.13, rel=3e-3
    )
    assert value("saturation_pressure") == pytest.approx(913.4e3, rel=3e-4)


def test_an_impossible_exchanger_alone_says_so():
    with pytest.warns(otec.OtecWarning, match="condenser has a pinch of -1 K"):
        alone(TubeCondenser(), seawater_inlet_temperature=284.15, saturation_temperature=283.15)


@pytest.mark.parametrize("as_root", [False, True])
def test_the_group_runs_with_no_case(as_root):
    cycle = ClosedCycle(
        num_nodes=2, fluid="propane", basis="ideal", choices={"evaporator.type": "pool"}
    )
    problem = om.Problem(cycle if as_root else None)
    if not as_root:
        problem.model.add_subsystem("otec", cycle)
    problem.setup()
    prefix = "" if as_root else "otec."
    problem.set_val(f"{prefix}plant.rated_power", [5, 20], units="MW")
    problem.run_model()
    assert problem.get_val(f"{prefix}plant.net_power", units="MW") == pytest.approx([5, 20])
    assert cycle.is_nodewise()


class OwnGenerator(om.ExplicitComponent):
    def setup(self):
        self.add_input("shaft_power", shape=2, units="kW")
        self.add_output("power", shape=2, units="kW")
        self.declare_partials("power", "shaft_power", diagonal=True, val=0.95)

    def compute(self, inputs, outputs):
        outputs["power"] = 0.95 * inputs["shaft_power"]


def test_a_users_component_in_the_loop_gives_the_same_plant():
    plants = []
    for parts in ({}, {"generator": OwnGenerator()}):
        problem = om.Problem()
        cycle = problem.model.add_subsystem(
            "cycle", ClosedCycle(num_nodes=2, parts=parts), promotes=["*"]
        )
        problem.setup()
        problem.set_val("site.warm_temperature", [25, 28], units="degC")
        problem.run_model()
        assert cycle.is_nodewise() == (not parts) and not problem.get_val("plant.status").any()
        plants.append(problem.get_val("cost.wpd"))
    assert plants[1] == pytest.approx(plants[0], rel=1e-8)
