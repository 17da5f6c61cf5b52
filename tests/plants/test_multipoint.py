"""A design hands its hardware to a rating."""

import openmdao.api as om
import pytest
from sample_inputs import CYCLES, VARIANTS

from otec_mdao import InputError, OtecWarning, load_case
from otec_mdao.plants import ClosedCycle, connect_hardware

PLANTS = CYCLES | {name: VARIANTS[name] for name in ("closed-4", "open-direct", "boiler", "pool")}
# The design's own inputs that the rating must follow, set to other values than the case's.
CHANGED = {"plant.rated_power": 14e6, "generator.efficiency": 0.93, "cold_pipe.velocity": 2.3}


def pair(keys, points=1, **options):
    case, problem = load_case(keys), om.Problem(reports=False)
    problem.model.add_subsystem("design", case.plant())
    problem.model.add_subsystem("rating", case.plant(points, "rating"))
    connect_hardware(problem.model, "design", "rating", **options)
    problem.setup(force_alloc_complex=True)
    for name, value in CHANGED.items():
        problem.set_val(f"design.{name}", value)
    return problem


@pytest.mark.parametrize("model", ["exchangers", "plant"])
@pytest.mark.parametrize("name", PLANTS)
@pytest.mark.slow_except("closed-plant", "open-plant")
def test_a_rating_in_the_designs_sea_is_the_design(name, model, recwarn):
    problem = pair(PLANTS[name] | {"cost.model": model}, points=2)
    problem.run_model()
    assert not [each for each in recwarn if "left at its default" in str(each.message)]
    assert not problem.get_val("rating.plant.status").any()
    for figure in ("plant.net_power", "cost.wpd", "cost.lcoe")[: 2 + (model == "plant")]:
        sized = problem.get_val(f"design.{figure}").item()
        assert problem.get_val(f"rating.{figure}") == pytest.approx([sized] * 2, rel=1e-8)


@pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
@pytest.mark.parametrize("name", CYCLES)
@pytest.mark.slow_except("closed")
def test_totals_through_both_plants_match_complex_step(name):
    problem = pair(CYCLES[name] | {"cost.model": "plant"}, points=2)
    problem.set_val("rating.site.warm_temperature", [24.5, 25.5], units="degC")
    problem.run_model()
    wrt = ["design.evaporator.saturation_temperature", "design.condenser.tube_length"]
    found = problem.check_totals(
        ["rating.plant.net_power", "rating.cost.lcoe"], wrt, method="cs", out_stream=None
    )
    for each in found.values():
        exact = each.get("J_fwd", each.get("J_rev"))
        assert abs(exact).min() > 0 and exact == pytest.approx(each["J_fd"], rel=1e-7)


@pytest.mark.parametrize("model", ["exchangers", "plant"])
@pytest.mark.parametrize("name", CYCLES | VARIANTS)
@pytest.mark.slow_except("*-plant")
def test_all_that_a_design_finds_and_a_rating_takes_is_tagged(name, model):
    case = load_case((CYCLES | VARIANTS)[name] | {"cost.model": model})
    rated = case.plant(1, "rating").plan().inputs
    found = rated.keys() & case.layout.outputs.keys()
    assert not [each for each in found if not (rated[each].hardware or rated[each].condition)]
    assert not [
        each
        for each in rated
        if each not in case.layout.variables and not (rated[each].sized_as or rated[each].condition)
    ]


def test_an_input_that_is_left_free_is_the_ratings_own():
    problem = pair({}, points=2, free=["evaporator.velocity"])
    problem.set_val("rating.evaporator.velocity", [2.0, 1.5])
    problem.run_model()
    flow = problem.get_val("rating.evaporator.seawater_flow")
    assert flow[1] / flow[0] == pytest.approx(0.75)


def test_hardware_that_is_left_at_its_default_is_named():
    problem = om.Problem(reports=False)
    problem.model.add_subsystem(
        "plant", ClosedCycle(mode="rating", choices={"cost.model": "plant"})
    )
    problem.setup()
    for name in ("evaporator.tube_count", "condenser.tube_count", "turbine.flow_coefficient"):
        problem.set_val(f"plant.{name}", problem.get_val(f"plant.{name}") / 5)
    with pytest.warns(OtecWarning, match="left at its default") as caught:
        problem.run_model()
    message = str(caught[0].message)
    assert "cold_pipe.diameter" in message and "turbine.costed_power" in message
    assert "tube_count" not in message


def test_plants_that_differ_are_refused():
    group = om.Group()
    group.add_subsystem("design", ClosedCycle(fluid="R32"))
    group.add_subsystem("rating", ClosedCycle(mode="rating"))
    with pytest.raises(InputError, match="fluid is R32 in one, and ammonia in the other"):
        connect_hardware(group, "design", "rating")
    with pytest.raises(InputError, match="rating must have mode='design'"):
        connect_hardware(group, "rating", "design")
