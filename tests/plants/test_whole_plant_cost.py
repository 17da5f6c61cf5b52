"""The published sets of prices, and what every set shares."""

import numpy as np
import pytest
from ideal import load_ideal
from solving import solve_design

from otec_mdao import build_problem
from otec_mdao.components.cost.cost_of_energy import recovery_factor
from otec_mdao.components.cost.prices import ITEMS
from otec_mdao.ocean.builtin import builtin_sites


def plant(**changes):
    return load_ideal(
        None, {"cost.prices": "low"} | {k.replace("__", "."): v for k, v in changes.items()}
    )


def sized(**changes):
    return solve_design(plant(**changes))


@pytest.mark.parametrize(("rate", "factor"), [(0, 0.033333), (0.08, 0.088827), (0.1, 0.106079)])
def test_recovery_factor_is_that_of_the_tables(rate, factor):
    assert recovery_factor(np.float64(rate), 30) == pytest.approx(factor, abs=1e-6)


def test_npv_is_the_sum_of_the_discounted_years_and_zero_at_the_lcoe():
    values = sized(cost__electricity_price="0.5 USD/kWh", cost__discount_rate="6%")
    income = 10e3 * 0.978 * 8760 * 0.914 * 0.5 - 0.03 * values["cost.total"]
    years = sum(income / 1.06**year for year in range(1, 31))
    assert values["cost.npv"] == pytest.approx(years - values["cost.total"])
    even = sized(cost__electricity_price=f"{values['cost.lcoe']} USD/kWh", cost__discount_rate=0.06)
    assert even["cost.npv"] == pytest.approx(0, abs=1)


@pytest.mark.parametrize("siting", ["floating", "shore"])
def test_items_add_up_and_both_sets_are_reported_whichever_is_chosen(siting):
    low, high = (sized(cost__prices=each, cost__siting=siting) for each in ("low", "high"))
    for values in (low, high):
        items = sum(values.get(f"cost.{name}", 0) for name in (*ITEMS, "extras"))
        assert items == pytest.approx(values["cost.total"])
    for name in ("total", "lcoe"):
        assert low[f"cost.{name}_high"] == pytest.approx(high[f"cost.{name}"])
        assert high[f"cost.{name}_low"] == pytest.approx(low[f"cost.{name}"])


def test_a_shore_plant_has_a_longer_pipe_and_no_mooring_or_cable_loss():
    floating, shore = sized(), sized(cost__siting="shore")
    assert shore["cold_pipe.length"] > 2 * shore["site.cold_depth"]
    assert shore["cold_pump.power"] > floating["cold_pump.power"]
    assert "cost.mooring" not in shore and shore["cost.transmission_efficiency"] == 1


def test_cables_follow_the_published_laws_and_a_long_ac_cable_warns(otec):
    values = sized(cost__cable_current="dc", cost__cable_length="100 km")
    assert values["cost.transmission_efficiency"] == pytest.approx(0.956)
    assert values["cost.cable"] / values["turbine.power"] * 1e3 == pytest.approx(671.08, abs=0.01)
    far = otec("run", "--json", set={"cost.cable_current": "ac", "cost.cable_length": "100 km"})
    assert any("AC cable" in each for each in far.json["warnings"])


def test_wall_and_material_change_the_price_of_a_square_metre():
    def factor(**changes):
        return sized(evaporator__type="plate", **changes)["evaporator.wall_factor"]

    assert factor() == pytest.approx(1)
    assert factor(evaporator__wall_thickness="1.2 mm") == pytest.approx(1.4)
    assert 0.6 < factor(evaporator__material="aluminium") < 0.7
    # With no discounting, a life of 10 years in 30 is three purchases.
    assert factor(evaporator__service_life="10 yr", cost__discount_rate=0) == pytest.approx(3)


@pytest.mark.filterwarnings("ignore")
def test_rating_keeps_the_hardwares_cost_follows_prices_and_has_no_lcoe_without_power():
    case = plant()
    design, problem = solve_design(case), build_problem(case, num_nodes=4, mode="rating")
    problem.set_val("site.warm_temperature", [26, 29, 12, 26], units="degC")
    problem.set_val("cost.pipes_price", [9, 9, 9, 18])
    problem.run_model()
    total, lcoe = problem.get_val("cost.total"), problem.get_val("cost.lcoe")
    assert total[:3] == pytest.approx(design["cost.total"])
    assert total[3] - total[0] == pytest.approx(1.05 * design["cost.pipes"])
    assert lcoe[0] == pytest.approx(design["cost.lcoe"]) and lcoe[1] < lcoe[0]
    assert problem.get_val("plant.net_power")[2] < 0 and np.isnan(lcoe[2])


def test_a_search_sees_a_high_lcoe_where_the_pumps_take_everything():
    case = plant()
    values = solve_design(case, {"condenser.velocity": np.linspace(1.8, 8, 40)})
    starved = values["plant.net_power"] < 0
    assert starved.any() and (values["cost.lcoe"][starved] > 3 * values["cost.lcoe"][0]).all()


def test_a_larger_generator_costs_more():
    usual, larger = sized(), sized(generator__rating_ratio=1.5)
    assert larger["cost.turbine"] / usual["cost.turbine"] == pytest.approx(1.5**0.84)
    assert larger["cost.cable"] / usual["cost.cable"] == pytest.approx(1.5)
    assert larger["cost.platform"] == pytest.approx(usual["cost.platform"])


def test_water_is_credited_at_its_price():
    free, sold = (sized(plant__cycle="hybrid", cost__water_price=f"{p} USD/m3") for p in (0, 2))
    cubic_metres = free["plant.water_production"] * 3.6 * 8760 * 0.914
    saving = (free["cost.lcoe"] - sold["cost.lcoe"]) * free["cost.delivered_energy"]
    assert saving == pytest.approx(2 * cubic_metres)


def test_stages_pay_for_all_their_exchangers_and_machines():
    values = sized(plant__stages=2, evaporator__type="plate", condenser__type="plate")
    assert values["cost.priced_area"] == pytest.approx(
        values["evaporator.area"] + values["condenser.area"]
    )
    assert values["cost.shaft_power"] == pytest.approx(values["turbine.power"])
    assert values["cost.pump_power"] == pytest.approx(values["plant.parasitic_power"])


@pytest.mark.parametrize(("model", "year"), [("exchangers", "1977"), ("plant", "2021")])
@pytest.mark.slow_except("plant-*")
def test_a_result_names_its_cost_basis_and_one_dollar_year(otec, model, year):
    notes = " ".join(otec("run", "--json", set={"cost.model": model}).json["notes"])
    assert f"{year} dollars" in notes and notes.count(" dollars") == 1


@pytest.mark.parametrize("kind", [{}, {"evaporator__type": "plate", "condenser__type": "plate"}])
@pytest.mark.slow
def test_searches_for_wpd_and_for_lcoe_find_one_plant_from_random_starts(kind):
    random, found = np.random.default_rng(4), []
    for objective in ("wpd", "lcoe"):
        case = plant(optimize__objective=objective, **kind)
        problem = build_problem(case)
        for name, ends in case.search.bounds.items():
            problem.set_val(name, random.uniform(*ends))
        assert problem.run_driver().success
        found.append(problem.get_val("cost.lcoe").item())
    assert found[0] == pytest.approx(found[1], rel=1e-6)


@pytest.mark.parametrize("site", builtin_sites())
def test_each_built_in_site_has_a_case_costed_whole(site):
    case = load_ideal(site)
    assert case.entries["site.profile"].typed == site and case.choices["cost.model"] == "plant"
    assert solve_design(case)["plant.net_power"] == pytest.approx(10e6)


def test_a_site_case_can_go_back_to_the_exchangers_cost():
    case = load_ideal("kona", {"cost.model": "exchangers"})
    assert case.search.objective == "cost.wpd"
