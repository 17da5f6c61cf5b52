"""Named materials, and a user's own."""

from pathlib import Path

import pytest
from ideal import load_ideal, on_ideal_basis
from solving import solve_design

from otec_mdao.core.errors import InputError

STEEL = "{conductivity: 16 W/(m K), density: 7900 kg/m3, allowable_stress: 100 MPa, price: 4 USD/kg"


def solve(source=None, **overrides):
    keys = {f"evaporator.{name}": value for name, value in overrides.items()}
    values = solve_design(load_ideal(source, keys | {"cost.model": "exchangers"}))
    return {name.removeprefix("evaporator."): value for name, value in values.items()}


def test_aluminium_adds_fifty_years_of_pits_to_the_pressure_wall():
    pits = solve(material="Aluminum")["wall_thickness"] - solve()["wall_thickness"]
    assert pits == pytest.approx(215e-6 / 30 * 3 * 50)


def test_a_short_lived_wall_is_thinner_and_bought_more_often():
    lasting, renewed = (solve(material="aluminium", service_life=f"{x} yr") for x in (50, 25))
    assert (lasting["replacements"], renewed["replacements"]) == (0, 1)
    assert lasting["wall_thickness"] - renewed["wall_thickness"] == pytest.approx(
        215e-6 / 30 * 3 * 25
    )


def test_own_figures_set_wall_and_cost():
    x = solve(material=STEEL + ", corrosion_rate: 0.002 mm/yr}")
    # Ammonia's pressure at 26 degC is 1.0345 MPa.
    assert x["wall_thickness"] == pytest.approx(1.0345e6 * 0.0254 / 2e8 + 1e-4, rel=1e-3)
    assert x["wall_conductivity"] == 16
    assert x["cost"] == pytest.approx(
        4 * 5 / 3 * 7900 * x["area"] * x["wall_thickness"] * 1.009 + 25 * x["tube_count"], rel=1e-3
    )


def test_own_material_survives_the_record_and_yields_to_a_named_one(otec):
    Path("steel.yaml").write_text(
        f"evaporator:\n  material: {STEEL}, corrosion_rate: 0.01 mm/yr}}\n"
    )
    first = on_ideal_basis(otec)(
        "run", "steel.yaml", "--json", "--out", "steel", set={"cost.model": "exchangers"}
    )["cost.wpd"]
    assert solve("steel/case.yaml")["cost.wpd"] == pytest.approx(first)
    for source in ("steel.yaml", "steel/case.yaml"):
        assert solve(source, material="titanium")["cost.wpd"] == pytest.approx(solve()["cost.wpd"])
        assert solve(source, wall_density="5000 kg/m3")["wall_density"] == 5000
        assert solve(source, **{"material.density": "5000 kg/m3"})["wall_density"] == 5000


def test_one_figure_of_a_named_material_can_be_changed():
    x = solve(material="aluminium", **{"material.price": "3 USD/kg"})
    assert (x["material_price"], x["wall_conductivity"]) == (3, 160)


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        (
            {"material": "{conductivity: 16 W/(m K)}"},
            "also needs its density, allowable_stress, price",
        ),
        ({"material": "own"}, "also needs its conductivity"),
        ({"material": "steel"}, "Choose from: titanium, aluminium, plastic"),
        ({"material": STEEL + ", densty: 1}"}, "Did you mean density"),
        ({"material": STEEL + ", service_life: 20}"}, "needs a unit"),
        ({"material": STEEL + "}", "wall_density": "1000 kg/m3"}, "give only one"),
    ],
)
def test_a_faulty_material_is_refused_with_its_cause(overrides, words):
    with pytest.raises(InputError, match=words):
        solve(**overrides)
