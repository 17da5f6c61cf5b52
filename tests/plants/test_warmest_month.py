"""Walls stand the warmest month of their site."""

import pytest
from CoolProp.CoolProp import PropsSI
from solving import solve_design

from otec_mdao import load_case, map_sites, operate, optimize
from otec_mdao.case.sections.site import case_series


@pytest.mark.slow
def test_the_optimum_has_no_tube_past_its_limit_in_any_month():
    year = operate(optimize("kumejima"))
    steps = year.to_xarray()
    assert not [each for each in year.warnings if "collapse" in each]
    assert min(steps[f"{x}.collapse_margin"].min() for x in ("evaporator", "condenser")) >= 0


@pytest.mark.parametrize("kind", ["plate", "honeycomb"])
def test_flat_walls_are_sized_for_the_warmest_month_too(kind):
    case = load_case("kumejima", {"condenser.type": kind, "condenser.material": "plastic"})
    warmest = case_series(case).warm_temperature.max()
    pressure = PropsSI("P", "T", warmest, "Q", 0, "ammonia") - 101325
    # A clamped strip: plates may just yield, and a honeycomb takes 1.5 times its allowed stress.
    span, allowed = (0.012, 20e6) if kind == "plate" else (0.00635, 1.5 * 5e6)
    stress = pressure * span**2 / (2 * solve_design(case)["condenser.wall_thickness"] ** 2)
    assert warmest > case.values["site.warm_temperature"] + 3.5
    assert stress == pytest.approx(allowed, rel=2e-3)


@pytest.mark.slow
def test_each_cell_of_a_map_has_walls_for_its_own_warmest_month():
    grid = map_sites(box=(25.5, 26.2, 127.5, 128.5)).to_xarray()
    cell = grid.to_dataframe().dropna(subset="cost.total").reset_index().iloc[0]
    place = {"site.latitude": float(cell.latitude), "site.longitude": float(cell.longitude)}
    months = case_series(load_case(place | {"site.profile": "atlas"})).warm_temperature
    rise = cell["evaporator.idle_rise"]
    assert rise > 3.2 and rise == pytest.approx(months.max() - months.mean(), abs=0.05)


def test_a_warming_sea_adds_its_rise_over_the_plants_life():
    keys = {"cost.model": "plant", "cost.lifetime": "25 yr", "site.warm_trend": "0.4 K/decade"}
    assert load_case(keys).values["evaporator.idle_rise"] == pytest.approx(3 + 1)


def test_a_rise_that_is_set_is_kept():
    assert (
        load_case("kumejima", {"evaporator.idle_rise": "1 K"}).values["evaporator.idle_rise"] == 1
    )
