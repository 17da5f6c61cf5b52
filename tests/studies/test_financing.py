"""A plant's finance: its scenarios, its objective and a warming sea."""

import numpy as np
import pytest
import pyxirr
from solving import solve_design

import otec_mdao as otec
from otec_mdao import load_case
from otec_mdao.studies.design.points import optimize_points, size_points

UNPRICED = {"cost.model": "plant"}
WHOLE = UNPRICED | {"cost.electricity_price": "0.3 USD/kWh"}
pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")


def test_a_plant_has_finance_only_if_asked_and_with_no_time_to_build_it_repeats_lcoe_and_npv():
    assert not [name for name in otec.load_case(WHOLE).layout.variables if "finance" in name]
    own = {
        "cost.replacements.screens": {"cost": "3e6 USD", "interval": "7 yr"},
        "cost.running.insurance": "1e6 USD/yr",
    }
    values = solve_design(otec.load_case(WHOLE | own | {"finance.construction_time": "0 yr"}))
    assert values["finance.npv"] == pytest.approx(values["cost.npv"], rel=1e-12)
    assert values["finance.break_even_price"] == pytest.approx(values["cost.lcoe"], rel=1e-12)
    worth = 3e6 * sum(1.1**-year for year in (7, 14, 21, 28)) + pyxirr.pv(0.1, 30, -1e6)
    assert solve_design(otec.load_case(WHOLE))["cost.npv"] - values["cost.npv"] == pytest.approx(
        worth
    )


def test_a_scenario_is_the_case_with_those_keys_and_is_written_out():
    base = WHOLE | {"finance.target_dscr": 1.4, "finance.construction_time": "3 yr"}
    base |= {"finance.tax_rate": 0.2, "evaporator.service_life": "12 yr"}
    other = {
        "cost.discount_rate": "3%",
        "finance.debt_fraction": 0.7,
        "finance.depreciation": "macrs-5",
        "finance.tax_losses": "refund",
        "finance.construction_interest": "5e6 USD",
    }
    short = {key.partition(".")[2]: value for key, value in other.items()}
    both = base | {"finance.scenarios": {"Bank: 3.5%": short}}
    result = otec.run(both)
    scenario = result.details["finance"]["scenarios"]["bank:_3.5%"]["values"]
    alone = solve_design(otec.load_case(base, other))
    for name in ("cost.total", "finance.npv", "finance.irr", "finance.debt"):
        assert scenario[name] == pytest.approx(alone[name]) != result.values[name]
    interest = (result.values["cost.total"] - result.values["finance.equity"]) * (1.07**1.5 - 1)
    assert result.values["finance.construction_interest"] == pytest.approx(interest)
    assert otec.load_case(result).appraisal == otec.load_case(both).appraisal


def test_a_new_case_from_the_island_keeps_its_scenarios(otec):
    assert otec("new", "island").status == 0
    copied = load_case("island.yaml").appraisal.scenarios
    for name, scenario in load_case("island").appraisal.scenarios.items():
        assert copied.pop(name).values == pytest.approx(scenario.values, nan_ok=True)
    assert not copied


def test_a_term_that_only_a_scenario_needs_is_not_called_unused():
    keys = {"finance.loan_rate": 0.05, "finance.scenarios.bank.debt_fraction": 0.5}
    assert not [each for each in otec.run(WHOLE | keys).warnings if "no effect" in each]


def test_a_return_that_does_not_exist_meets_no_limit():
    keys = {"cost.electricity_price": "0.01 USD/kWh", "optimize.subject_to.finance.irr.min": 0.1}
    assert [each for each in otec.run(WHOLE | keys).warnings if "irr does not exist" in each]


def test_the_break_even_price_is_an_objective():
    keys = WHOLE | {"plant.basis": "ideal", "optimize.vary": ["evaporator.velocity"]}
    keys |= {"cost.exchangers_price": "900 USD/m2", "finance.target_dscr": 1.3}
    case = otec.load_case(keys | {"optimize.objective": "break_even_price"})
    best = optimize_points(case, {}, 1)
    scan = size_points(case, {"evaporator.velocity": np.linspace(0.8, 3.5, 400)}, 400)
    least = scan.values["finance.break_even_price"][scan.good].min()
    assert best.status == ["ok"]
    assert least * (1 - 1e-4) < best.values["finance.break_even_price"] <= least


def test_a_warming_sea_is_run_year_by_year_into_the_cash_flow():
    keys = WHOLE | {"generator.rating_ratio": 1.05}
    trends = {"site.warm_trend": "0.3 K/decade", "site.cold_trend": "0.01 K/yr"}
    result = otec.run(keys | trends)
    problem = otec.build_problem(otec.load_case(keys | trends), 30, "rating")
    for name, rate in (("site.warm_temperature", 0.03), ("site.cold_temperature", 0.01)):
        problem.set_val(name, result.values[name] + rate * np.arange(30))
    problem.set_val("generator.power_limit", result.values["generator.rated_power"])
    problem.run_model()
    energy = problem.get_val("cost.delivered_energy")
    flow = result.details["finance"]["scenarios"]["base"]["cash_flow"]
    assert flow["energy"][1:] == pytest.approx(energy) and energy[-1] > 1.03 * energy[0]
    invested = result.values["cost.total"] * 1.1**1.5  # three years to build
    flows = np.r_[-invested, 0.3 * energy - result.values["cost.operating"]]
    assert result.values["finance.npv"] == pytest.approx(pyxirr.npv(0.1, flows))
    assert not [each for each in result.warnings if "trend" in each]
    assert [each for each in otec.load_case(keys | trends).warnings if "trend" in each]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"finance.loan_term": "35 yr"}, "35 years outlives the plant, whose cost.lifetime is 30"),
        (
            {
                "finance.loan_term": "20 yr",
                "finance.scenarios.short.lifetime": "15 yr",
                "finance.debt_fraction": 0.5,
            },
            "short.lifetime: a loan of 20 years outlives",
        ),
        ({"finance.target_dscr": 0.8}, "at least 1"),
        ({"finance.scenarios.a.turbine.efficiency": 0.8}, "only the finance and the prices"),
        ({"finance.tax_rat": 0.2}, "Did you mean finance.tax_rate"),
        ({"finance.tax_rate": 0.2, "cost.model": "exchangers"}, "set cost.model to plant"),
        ({"site.warm_trend": "0.2 K"}, "K/decade"),
    ],
)
def test_terms_that_cannot_hold_are_refused(keys, words):
    with pytest.raises(otec.InputError, match=words):
        otec.load_case(WHOLE | keys)


@pytest.mark.parametrize(
    "keys",
    [
        {"optimize.subject_to.finance.irr.min": 0.1},
        {"optimize.subject_to.cost.npv.min": "0 USD"},
        {"optimize.vary.cost.electricity_price": ["0.2 USD/kWh", "0.5 USD/kWh"]},
        {"uncertainty.outputs": ["cost.lcoe", "finance.payback"]},
        {"uncertainty.inputs.cost.electricity_price.uniform": ["0.2 USD/kWh", "0.5 USD/kWh"]},
    ],
)
def test_what_needs_a_price_is_refused_without_one(keys):
    keys = keys | {"finance.tax_rate": 0.2}
    otec.load_case(WHOLE | keys)
    with pytest.raises(otec.InputError, match="electricity_price has no default"):
        otec.load_case(UNPRICED | keys)


def test_the_warning_of_several_irrs_reaches_the_result():
    keys = {"cost.electricity_price": "1 USD/kWh", "finance.decommissioning": "50%"}
    assert [each for each in otec.run(WHOLE | keys).warnings if "several IRRs" in each]
