import csv

import gsw
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from otec_mdao import InputError
from otec_mdao.properties.fitted import shipped_fits
from otec_mdao.properties.polynomial import COEFFICIENTS, PolynomialSeawater
from otec_mdao.properties.seawater import Seawater
from otec_mdao.properties.sources import working_fluid

KEYS = {"density": "D", "specific_heat": "C", "conductivity": "L", "viscosity": "V"}


@pytest.mark.parametrize("name", [*shipped_fits(), "R152A"])
def test_fits_match_coolprop(name):
    temperatures = np.linspace(274, 303, 14)
    state = working_fluid(name).at(temperatures)

    def exact(key, quality=0):
        return PropsSI(key, "T", temperatures, "Q", quality, name)

    assert state.pressure == pytest.approx(exact("P"), rel=1e-6)
    assert state.latent_heat == pytest.approx(exact("H", 1) - exact("H"), rel=1e-6)
    assert state.vapour_entropy - state.liquid_entropy == pytest.approx(
        exact("S", 1) - exact("S"), rel=1e-6
    )
    assert state.vapour_density == pytest.approx(exact("D", 1), rel=1e-6)
    assert state.surface_tension == pytest.approx(exact("I"), rel=1e-4)
    # CoolProp has no transport properties for R113.
    for kind, key in list(KEYS.items())[: 2 if name == "R113" else 4]:
        assert getattr(state, f"liquid_{kind}") == pytest.approx(exact(key), rel=1e-4)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("NH3", "ammonia"),
        ("r717", "ammonia"),
        ("R-134A", "R134a"),
        ("R290", "propane"),
        ("r1234ZE(e)", "R1234ze(E)"),
    ],
)
def test_a_fluid_answers_to_its_aliases(typed, name):
    assert working_fluid(typed).name == name


@pytest.mark.parametrize(
    ("typed", "cause"),
    [("amonia", "Did you mean ammonia"), ("methane", "critical point"), ("R410A", "blend")],
)
def test_an_unfit_fluid_is_refused_with_its_cause(typed, cause):
    with pytest.raises(InputError, match=cause):
        working_fluid(typed)


@pytest.mark.parametrize("salinity", [0.0, 35.0, 40.0])
def test_seawater_matches_gsw_and_coolprop(salinity):
    celsius = np.linspace(0.5, 40, 9)
    sea = Seawater(celsius + 273.15, salinity)
    assert sea.density == pytest.approx(
        gsw.rho_t_exact(gsw.SR_from_SP(salinity), celsius, 0), rel=3e-5
    )
    for name in ("specific_heat", "conductivity", "viscosity"):
        exact = PropsSI(
            KEYS[name], "T", celsius + 273.15, "P", 101325, f"INCOMP::MITSW[{salinity / 1000}]"
        )
        assert getattr(sea, name) == pytest.approx(exact, rel=1e-3)


def test_seawater_density_holds_below_zero():
    assert Seawater(271.15).density == pytest.approx(
        gsw.rho_t_exact(gsw.SR_from_SP(35), -2, 0), rel=3e-5
    )


def test_polynomials_are_the_corrected_appendix(shared):
    with (shared / "data" / "benton_polynomials.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["source"] == "Appendix VII"]
    assert len(rows) == sum(map(len, COEFFICIENTS.values()))
    for row in rows:
        terms = tuple(
            float(row[f"corrected_c{power}"]) for power in range(4) if row[f"corrected_c{power}"]
        )
        assert COEFFICIENTS[row["fluid"]][row["property"].removeprefix("saturation_")] == terms


@pytest.mark.parametrize("name", ["ammonia", "propane"])
def test_polynomials_in_si_are_near_coolprop(name):
    temperatures = np.linspace(277.6, 299.8, 5)
    printed, exact = (
        working_fluid(name, source).at(temperatures) for source in ("polynomial", "coolprop")
    )
    for key, tolerance in {
        "pressure": 0.012,
        "latent_heat": 0.012,
        "liquid_density": 0.012,
        "liquid_viscosity": 0.14,
        "liquid_conductivity": 0.14,
        "surface_tension": 0.07,
    }.items():
        assert getattr(printed, key) == pytest.approx(getattr(exact, key), rel=tolerance)
    for key in (*KEYS, "prandtl"):
        assert getattr(PolynomialSeawater(temperatures), key) == pytest.approx(
            getattr(Seawater(temperatures), key), rel=0.023
        )
