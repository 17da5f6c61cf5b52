"""Plate packs as they are built, and the lift to a plant on shore."""

import fluids
import gsw
import openmdao.api as om
import pytest
from CoolProp.CoolProp import PropsSI
from reference_plant import FAST_DUCTS, REFERENCE_PLANT, REFERENCE_PLATES, ROLES
from solving import solve_design

from otec_mdao import build_problem, load_case, run
from otec_mdao.components.exchangers.plate_hardware import PlateLimits, PlatePorts, PlateWall
from otec_mdao.components.seawater.lift import Lift
from otec_mdao.studies.design.points import optimize_points, size_points

PLATES = {f"{role}.type": "plate" for role in ROLES}
WHOLE = {"cost.model": "plant", "cost.prices": "low", "optimize.objective": "lcoe"}
DENSITY = gsw.rho_t_exact(35.165, 26, 0)


@pytest.mark.parametrize(("keys", "released"), [({}, 0.3835), (REFERENCE_PLATES, 0.3363)])
@pytest.mark.slow
def test_the_reference_plant_has_the_optimum_of_the_first_release(keys, released):
    points = optimize_points(load_case(WHOLE | FAST_DUCTS, REFERENCE_PLANT | keys), {}, 1)
    assert points.values["cost.lcoe"] == pytest.approx(released, abs=1e-4)


@pytest.mark.parametrize("velocity", [0.3, 0.6])
def test_ports_lose_their_own_velocity_heads_whatever_the_channels_velocity(velocity):
    keys = PLATES | {"evaporator.velocity": (velocity, "m/s"), "evaporator.port_velocity": "4 m/s"}
    usual, free = (solve_design(load_case(keys | x)) for x in ({}, {"evaporator.port_loss": 0}))
    lost = usual["evaporator.pressure_drop"] - free["evaporator.pressure_drop"]
    assert lost == pytest.approx(fluids.dP_from_K(1.5, DENSITY, 4), rel=1e-3)


@pytest.mark.slow
def test_a_rating_keeps_its_ports_so_that_their_loss_follows_the_square_of_the_flow():
    problem = build_problem(load_case(PLATES), num_nodes=4, mode="rating")
    problem.set_val("evaporator.velocity", [0.4, 0.4, 0.32, 0.32])
    problem.set_val("evaporator.port_loss", [1.5, 0, 1.5, 0])
    problem.run_model()
    drop = problem.get_val("evaporator.pressure_drop")
    expected = [fluids.dP_from_K(1.5, DENSITY, velocity) for velocity in (3, 2.4)]
    assert drop[::2] - drop[1::2] == pytest.approx(expected, rel=1e-3)


def test_the_best_plates_are_long_and_fast_enough():
    values = optimize_points(load_case(WHOLE | PLATES), {}, 1).values
    for role in ROLES:
        assert values[f"{role}.plate_length"] >= 2 - 1e-9
        assert values[f"{role}.velocity"] >= 0.3 - 1e-5


@pytest.mark.parametrize(
    ("material", "fluid", "strength", "pit"),
    [
        ("titanium", "ammonia", 275e6, 0),
        ("titanium", "R32", 275e6, 0),
        ("aluminium", "ammonia", 41e6, 1.075e-3),
    ],
)
def test_a_plate_stands_its_idle_pressure_once_it_is_pitted(material, fluid, strength, pit):
    keys = PLATES | {"evaporator.material": material, "plant.fluid": fluid}
    sound = solve_design(load_case(keys))["evaporator.wall_thickness"] - pit
    pressure = PropsSI("P", "T", 302.15, "Q", 0, fluid) - 101325
    # A clamped strip's greatest moment is p L²/12, on a section modulus of t²/6.
    stress = pressure * 0.012**2 / 12 / (sound**2 / 6)
    assert sound > 6e-4 - 1e-12 and stress < strength * 1.001
    assert sound == pytest.approx(6e-4) or stress == pytest.approx(strength, rel=1e-3)


def test_a_plate_that_is_given_too_thin_for_its_pits_warns():
    keys = PLATES | {f"{role}.wall_thickness": "0.6 mm" for role in ROLES}
    warnings = size_points(load_case(keys | {"condenser.material": "aluminium"}), {}, 1).warnings
    assert [each[:9] for each in warnings if "too thin" in each] == ["condenser"]


@pytest.mark.parametrize(("keys", "warns"), [(PLATES, True), ({}, False)])
def test_a_mixture_in_plates_warns_of_the_measurement(keys, warns):
    warnings = size_points(load_case(keys | {"plant.cycle": "kalina"}), {}, 1).warnings
    assert any("Saga" in each for each in warnings) == warns


@pytest.mark.parametrize("cycle", ["closed", "open", "hybrid", "kalina", "uehara"])
@pytest.mark.slow_except("closed")
def test_both_pumps_of_a_shore_plant_lift_a_metre_and_its_exergy_still_adds_up(cycle):
    keys = {"plant.cycle": cycle, "cost.siting": "shore"}
    result = run(keys)
    for side, celsius in (("warm", 26), ("cold", 4.5)):
        losses = {x: result.get_val(x) for x in result.details["flowsheet"]["circuits"][side]}
        weight = gsw.rho_t_exact(35.165, celsius, 0) * fluids.constants.g
        assert losses[f"{side}_lift.pressure_drop"] == pytest.approx(weight, rel=1e-3)
        assert sum(losses.values()) == pytest.approx(result.get_val(f"{side}_pipe.pump_pressure"))
    terms = sum(result.get_val(name) for name in result.details["exergy"])
    assert terms == pytest.approx(result.get_val("exergy.resource"))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "part",
    [PlatePorts(), PlateWall(material="aluminium"), PlateLimits(material="aluminium"), Lift()],
    ids=type,
)
def test_partials_match_complex_step(part):
    problem = om.Problem(reports=False)
    problem.model.add_subsystem("part", part)
    problem.setup(force_alloc_complex=True)
    if isinstance(part, Lift):
        problem.set_val("part.lift", 1.5)
    problem.run_model()
    checks = problem.check_partials(method="cs", out_stream=None)["part"]
    assert checks
    for check in checks.values():
        assert check.get("J_fwd", 0.0) == pytest.approx(check["J_fd"], rel=1e-8, abs=0)


def test_a_floating_plant_lifts_nothing():
    assert solve_design(load_case({"cost.siting": "floating"}))["warm_lift.pressure_drop"] == 0
