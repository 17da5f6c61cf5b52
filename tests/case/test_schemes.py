"""The case `benton`, and the thesis's schemes as methods."""

import itertools

import numpy as np
import pytest

from otec_mdao import load_case
from otec_mdao.search.historical import schemes
from otec_mdao.search.historical.scheme_plant import SchemePlant

ROLES = ("evaporator", "condenser")


def optimum(otec, method, **more):
    return otec("optimize", "benton", "--json", set={"optimize.method": method} | more)


@pytest.mark.slow_except("propane-0.571-0.557")
@pytest.mark.parametrize(
    ("fluid", "free", "stepped"), [("ammonia", 0.918, 0.899), ("propane", 0.571, 0.557)]
)
def test_free_optimum_is_within_the_thesis_bounds_and_above_scheme_2(otec, fluid, free, stepped):
    # The expected figures come from an independent program with the same corrections.
    best, scheme = (optimum(otec, x, **{"plant.fluid": fluid}) for x in ("slsqp", "scheme 2"))
    assert best["cost.wpd"] == pytest.approx(free, rel=0.03)
    assert scheme["cost.wpd"] == pytest.approx(stepped, rel=0.01)
    assert best["cost.wpd"] >= scheme["cost.wpd"]
    for role in ROLES:
        bore, length = best[f"{role}.tube_diameter"] / 304.8, best[f"{role}.tube_length"] / 0.3048
        assert 1 - 1e-6 <= 12 * bore <= 2.5
        assert 50 <= length / bore**0.5 <= 200.001


@pytest.mark.slow
def test_scheme_1_is_symmetric_and_the_equal_cost_rule_evens_the_costs(otec):
    first, even = (
        optimum(otec, x, **{"plant.fluid": "ethane"}) for x in ("scheme-1", "scheme-2-equal-cost")
    )
    assert first["evaporator.approach"] == pytest.approx(first["condenser.approach"])
    assert first["evaporator.cost"] < 0.6 * first["condenser.cost"]
    assert even["evaporator.cost"] == pytest.approx(even["condenser.cost"], rel=0.03)
    assert even["turbine.temperature_drop"] == pytest.approx(first["turbine.temperature_drop"])
    for name in ("tube_diameter", "tube_length"):
        assert even[f"evaporator.{name}"] == even[f"condenser.{name}"]


def test_climbing_finds_what_trying_every_step_finds():
    plant = SchemePlant(load_case("benton"))
    symmetric = schemes.scheme_1(plant, plant.count)
    slid = schemes.scheme_2(plant, symmetric)
    speeds = range(4, 18)
    for tube in (0, 8, 34):
        for found, approaches, slides in (
            (symmetric, range(2, 19), [0]),
            (slid, symmetric[tube, :1], range(-40, 10)),
        ):
            every = np.array(list(itertools.product(approaches, slides, speeds, speeds)))
            outcome = plant(schemes.trial_at(every, np.full(len(every), tube)))
            best = every[np.where(outcome.violation == 0, outcome.objective, 0).argmax()]
            assert found[tube].tolist() == best.tolist()


def test_a_scheme_keeps_what_is_held_and_meets_limits(otec):
    limits = {
        "evaporator.tube_diameter": "1.6 in",
        "optimize.subject_to.condenser.velocity.max": "1 m/s",
    }
    best = optimum(otec, "scheme-2", **limits)
    assert best["condenser.tube_diameter"] == pytest.approx(1.6 * 25.4)
    assert 0.85 < best["condenser.velocity"] <= 1


def test_a_sea_with_no_plant_gives_no_numbers(otec):
    outcome = optimum(otec, "scheme-1", **{"site.cold_temperature": "75 degF"})
    assert outcome.status == 3 and "cost.wpd" not in outcome.out


def test_changing_fluid_site_or_properties_keeps_the_rest_of_the_case():
    changes = {
        "plant.fluid": "propane",
        "site.cold_temperature": "38 degF",
        "plant.properties": "coolprop",
    }
    base, changed = load_case("benton"), load_case("benton", changes)
    assert changed.choices == base.choices
    moved = {name for name in base.values if changed.values[name] != base.values[name]}
    assert moved == {"site.cold_temperature", *(f"{role}.saturation_temperature" for role in ROLES)}
