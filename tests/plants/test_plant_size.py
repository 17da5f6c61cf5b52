"""What changes as a plant grows or shrinks: its machines' efficiencies, its ducts and its pipes."""

import math

import numpy as np
import openmdao.api as om
import pytest
from solving import solve_design

from otec_mdao import OtecWarning, build_problem, load_case, run
from otec_mdao.plants import ClosedCycle
from otec_mdao.studies.design.points import size_points

SMALL = {"plant.rated_power": "100 kW"}
MACHINES = [f"{x}.efficiency" for x in ("turbine", "generator", "warm_pump", "cold_pump")]
POWERS = np.geomspace(1e4, 1e8, 9)


@pytest.mark.parametrize("cycle", ["closed", "open", "hybrid", "kalina", "uehara"])
def test_each_point_of_a_sweep_has_the_machines_of_its_own_size(cycle):
    case = load_case({"plant.cycle": cycle})
    swept = size_points(case, {"plant.rated_power": POWERS}, len(POWERS)).values
    alone = load_case({"plant.cycle": cycle} | SMALL).values
    for name in MACHINES + ["feed_pump.efficiency"] * (cycle != "open"):
        assert (np.diff(swept[name][:7]) > 0).all()
        assert swept[name][6:] == pytest.approx(case.layout.inputs[name].default)
        assert swept[name][2] == pytest.approx(alone[name])
    # Small OTEC turbines have been measured at 0.60 to 0.86.
    assert 0.60 < alone["turbine.efficiency"] < 0.86


def test_an_efficiency_that_is_given_or_swept_is_used_at_any_size():
    case = load_case({"generator.efficiency": 0.95})
    swept = {"plant.rated_power": POWERS, "cold_pump.efficiency": 0.76}
    values = size_points(case, swept, len(POWERS)).values
    assert values["generator.power"] == pytest.approx(0.95 * values["turbine.power"])
    volume = values["condenser.seawater_flow"] / values["cold_pipe.density"]
    hydraulic = volume * values["cold_pipe.pump_pressure"]
    assert hydraulic == pytest.approx(0.76 * values["cold_pump.power"])


@pytest.mark.parametrize(
    "size", [{"plant.gross_power": "140 kW"}, {"condenser.seawater_flow": "300 kg/s"}]
)
def test_a_plant_that_is_sized_in_another_way_has_small_machines_too(size):
    usual = load_case(SMALL).values["turbine.efficiency"]
    assert load_case(size).values["turbine.efficiency"] == pytest.approx(usual, abs=0.01)


@pytest.mark.parametrize("siting", ["floating", "shore"])
@pytest.mark.parametrize("keys", [{}, {"plant.fluid": "R134a"}, {"plant.cycle": "open"}], ids=str)
def test_a_small_plant_has_net_power_before_any_search(keys, siting):
    case = load_case(keys | {"cost.model": "plant", "cost.siting": siting})
    assert size_points(case, {"plant.rated_power": POWERS[2:]}, len(POWERS) - 2).good.all()


def test_the_ideal_plant_has_the_same_machines_at_any_size():
    assert load_case(SMALL | {"plant.basis": "ideal"}).values["turbine.efficiency"] == 0.85


@pytest.mark.slow
def test_a_rating_keeps_the_machines_of_its_design():
    problem = build_problem(load_case(SMALL), num_nodes=1, mode="rating")
    problem.run_model()
    assert problem.get_val("turbine.efficiency") < 0.8
    assert problem.get_val("plant.net_power") == pytest.approx(100e3)


def test_a_plant_that_is_made_small_after_set_up_names_the_efficiencies_left_large():
    problem = om.Problem(reports=False)
    problem.model.add_subsystem("cycle", ClosedCycle(), promotes=["*"])
    problem.setup()
    problem.set_val("plant.rated_power", 100e3)
    problem.set_val("generator.efficiency", 0.9)
    with pytest.warns(OtecWarning, match="turbine.efficiency.*of a larger plant") as caught:
        problem.run_model()
    assert not [each for each in caught if "generator.efficiency" in str(each.message)]
    assert problem.get_val("generator.power") == pytest.approx(
        0.9 * problem.get_val("turbine.power")
    )


def test_the_loss_breakdown_runs_from_the_ideal_plant_to_its_small_machines():
    keys = SMALL | {"cost.siting": "shore", "cost.model": "plant"}
    result = run(keys)
    speeds = [f"{x}.velocity" for x in ("evaporator", "condenser", "warm_pipe", "cold_pipe")]
    ideal = solve_design(
        load_case(keys | {"plant.basis": "ideal"}), {x: result.get_val(x) for x in speeds}
    )
    gross = {x["rung"]: x["values"]["plant.gross_power"] for x in result.details["ladder"]}
    assert list(gross)[-1] == "machines" and "site" in gross
    assert gross["ideal"] == pytest.approx(ideal["plant.gross_power"])
    assert gross["machines"] == pytest.approx(result.get_val("plant.gross_power"))


@pytest.mark.parametrize("power", ["1 MW", "10 MW", "100 MW"])
def test_the_open_cycles_steam_takes_as_many_ducts_as_it_needs(power):
    values = solve_design(load_case({"plant.cycle": "open", "plant.rated_power": power}))
    bore, count = values["duct.diameter"], values["duct.count"]
    assert bore <= 8 and count >= 1
    assert values["duct.area"] == pytest.approx(count * math.pi / 4 * bore**2)
    assert values["duct.wall_area"] == pytest.approx(count * math.pi * bore * 20)


@pytest.mark.parametrize(
    ("keys", "warned"),
    [
        ({}, ["cold_pipe"]),
        ({"plant.rated_power": "1 MW"}, []),
        ({"cold_pipe.count": 6}, []),
        ({"cold_pipe.elastic_modulus": "20 GPa"}, []),
    ],
)
def test_a_long_polyethylene_pipe_wider_than_any_made_warns(keys, warned):
    warnings = size_points(load_case(keys | {"cost.model": "plant"}), {}, 1).warnings
    assert [each[:9] for each in warnings if "wider than the largest" in each] == warned
