"""Honeycomb exchangers, against the thesis's formula, `ht` and direct integration."""

import numpy as np
import pytest
from ht.condensation import Nusselt_laminar
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from solving import sized_values

from otec_mdao import load_case
from otec_mdao.properties.sources import working_fluid

HONEYCOMB = {"evaporator.type": "honeycomb", "condenser.type": "honeycomb"}


@pytest.fixture(scope="module")
def plant():
    return sized_values(load_case(None, HONEYCOMB | {"cost.model": "exchangers"}))


def kleis(excess, saturation):
    return 70 * (1.8 * excess) ** 0.33 * 5.678263


def nusselt(excess, saturation):
    x = working_fluid("ammonia").at(saturation)
    fluid = (x.vapour_density, x.liquid_density, x.liquid_conductivity, x.liquid_viscosity)
    return Nusselt_laminar(saturation, saturation - excess, *fluid, x.latent_heat, 52 * 0.3048)


@pytest.mark.parametrize(("role", "film"), [("evaporator", kleis), ("condenser", nusselt)])
def test_duty_matches_integration_along_a_passage(plant, role, film):
    x = {name.partition(".")[2]: value for name, value in plant.items() if name.startswith(role)}
    assert x["area"] == pytest.approx(x["passage_count"] * 2 * 0.00635 * 7.3152)
    resistance = 1 / x["seawater_coefficient"] + x["fouling_resistance"] + x["wall_thickness"] / 0.5
    capacity = x["heat_rate"] / (x["approach"] - x["pinch"])
    assert capacity / x["seawater_flow"] == pytest.approx(4000, rel=0.01)

    def flux(excess):
        return excess * film(excess, x["saturation_temperature"])

    def slope(_, difference):
        excess = brentq(lambda e: e + resistance * flux(e) - difference[0], 1e-9, 20)
        return -flux(excess) * x["area"] / capacity

    outlet = solve_ivp(slope, (0, 1), np.array([x["approach"]]), rtol=1e-9, atol=1e-12).y[0, -1]
    assert x["pinch"] == pytest.approx(outlet, rel=1e-5)


def test_plastic_is_bought_five_times_in_fifty_years(plant):
    assert plant["evaporator.cost"] == pytest.approx(5 * plant["evaporator.first_cost"])


def test_a_fluid_that_kleis_did_not_boil_is_refused(otec):
    outcome = otec("run", set=HONEYCOMB | {"plant.fluid": "propane"})
    assert outcome.status == 2 and "ammonia only" in outcome.err
    assert otec("run", set={"condenser.type": "honeycomb", "plant.fluid": "propane"}).status == 0
