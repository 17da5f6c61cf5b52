"""The ammonia-water fits against teqp, and against a table made from it with iapws."""

import csv

import numpy as np
import pytest
from fit_mixture import (
    fit_mixture,
    reference_densities,
    reference_equilibrium,
    reference_phase,
)
from scipy.optimize import brentq

from otec_mdao.properties import ammonia_water
from otec_mdao.properties.ammonia_water import Equilibrium, boiling, separated
from otec_mdao.properties.mixture_state import state_of, two_phases

LIMITS = {"enthalpy": 500, "entropy": 2}


@pytest.fixture(scope="module")
def random_states():
    random = np.random.default_rng(8)
    temperature = random.uniform(*ammonia_water.TEMPERATURE_RANGE, 1000)
    water = np.r_[random.uniform(1e-3, 0.55, 900), 10 ** random.uniform(-5, -3, 100)]
    rows = [reference_equilibrium(*each) for each in zip(temperature, water, strict=True)]
    liquid, vapour = (
        {name: np.array([row[side][name] for row in rows]) for name in rows[0][0]}
        for side in (0, 1)
    )
    return temperature, water, liquid, vapour


def test_fits_match_the_table_below_30_degrees(shared):
    with (shared / "data" / "ammonia_water_points.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if float(row["T_C"]) < 30]
    assert len(rows) == 13
    table = {name: np.array([float(row[name]) for row in rows]) for name in list(rows[0])[1:]}
    ours = Equilibrium(table["T_C"] + 273.15, 1 - table["w_liquid"])
    assert ours.pressure == pytest.approx(1e3 * table["p_kPa"], rel=1e-3)
    assert 1 - ours.vapour_water == pytest.approx(table["w_vapour"], abs=2e-7)
    assert 1 / ours.liquid_volume == pytest.approx(table["rho_liquid_kg_m3"], rel=1e-3)
    assert ours.vapour_density == pytest.approx(table["rho_vapour_kg_m3"], rel=1e-3)
    for phase in ("liquid", "vapour"):
        enthalpy, entropy = table[f"h_{phase}_kJ_kg"], table[f"s_{phase}_kJ_kgK"]
        assert getattr(ours, f"{phase}_enthalpy") == pytest.approx(1e3 * enthalpy, abs=500)
        assert getattr(ours, f"{phase}_entropy") == pytest.approx(1e3 * entropy, abs=2)


def test_fits_match_a_thousand_random_states_of_teqp(random_states):
    temperature, water, liquid, vapour = random_states
    ours = Equilibrium(temperature, water)
    assert ours.pressure == pytest.approx(vapour["pressure"], rel=1e-3)
    assert ours.vapour_water == pytest.approx(vapour["water"], rel=1e-3)
    for phase, reference in (("liquid", liquid), ("vapour", vapour)):
        for name, limit in LIMITS.items():
            assert getattr(ours, f"{phase}_{name}") == pytest.approx(reference[name], abs=limit)


def test_each_way_into_the_two_phases_finds_the_state_of_teqp(random_states):
    temperature, water, liquid, vapour = random_states
    pressure, share = vapour["pressure"], np.random.default_rng(1).uniform(0.001, 0.999, 1000)
    mixed = {name: liquid[name] + share * (vapour[name] - liquid[name]) for name in liquid}
    assert boiling(pressure, water).temperature == pytest.approx(temperature, abs=0.01)
    assert separated(temperature, pressure).water == pytest.approx(water, abs=1e-4)
    for name in LIMITS:
        phases = two_phases(pressure, mixed["water"], name, mixed[name])
        assert phases.temperature == pytest.approx(temperature, abs=0.01)
        assert phases.vapour_fraction(mixed["water"]) == pytest.approx(share, abs=1e-4)


@pytest.mark.parametrize(("temperature", "water"), [(278.0, 0.01), (285.0, 0.2), (300.0, 0.45)])
def test_subcooled_liquid_matches_teqp(temperature, water):
    densities = reference_densities(temperature, water)[0]
    pressure = reference_phase(temperature, densities)["pressure"] + 5e5

    def squeezed(factor):
        return reference_phase(temperature, factor * densities)

    liquid = squeezed(brentq(lambda factor: squeezed(factor)["pressure"] - pressure, 1, 1.01))
    ours = state_of(np.float64(pressure), np.float64(water), np.float64(liquid["enthalpy"]))
    assert ours.temperature == pytest.approx(temperature, abs=0.005)
    assert ours.entropy == pytest.approx(liquid["entropy"], abs=0.1)
    assert ours.vapour_fraction == 0


@pytest.mark.slow
def test_the_command_regenerates_the_shipped_fits():
    for name, rows in fit_mixture().items():
        shipped = ammonia_water._coefficients()[name][0]
        assert np.array(rows) == pytest.approx(shipped, abs=1e-6 * np.abs(shipped).max()), name
