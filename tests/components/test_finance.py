"""The cash flow against NREL's System Advisor Model (SAM), pyxirr and complex step."""

import csv
from collections import defaultdict

import numpy as np
import openmdao.api as om
import pytest
import pyxirr

from otec_mdao.components.cost.cash_flow import TAX_LOSSES, CashFlow
from otec_mdao.components.cost.finance import FRACTIONS, ProjectFinance
from otec_mdao.components.part import Given
from otec_mdao.core.validity import watch_ranges

SAM_INPUTS = {
    "capital": "capital",
    "energy": "energy_year1",
    "operating": "operating_year1",
    "lifetime": "years",
    "discount_rate": "real_discount",
    "inflation": "inflation",
    "price_escalation": "price_escalation",
    "degradation": "degradation",
    "tax_rate": "tax",
    "debt_fraction": "debt_fraction",
    "target_dscr": "dscr",
    "loan_rate": "loan_rate",
    "loan_term": "loan_years",
    "construction_interest": "construction_interest",
    "tax_credit": "itc",
}
SAM_ROWS = {
    "energy": "energy",
    "revenue": "electricity_sales",
    "operating": "operating",
    "interest": "interest",
    "principal": "principal",
    "depreciation": "depreciation",
    "equity_cash_flow": "cash_flow",
}


def given_to(part, **values):
    defaults = {name: each.default for name, each in part.data_sheet().inputs.items()}
    return Given(**{name: np.asarray(x, float)[()] for name, x in (defaults | values).items()})


@pytest.mark.parametrize("name", ["A_plain", "B_levered", "C_sculpted_price", "E_loses_money"])
def test_the_cash_flow_is_sams_year_by_year(shared, name):
    sam = defaultdict(list)
    with open(shared / "data" / "finance_cases.csv", encoding="utf-8") as file:
        for row in (row for row in csv.DictReader(file) if row["case"] == name):
            sam[row["kind"], row["name"]].append(row["value"])
    schedule = {"sl_20": "straight-line", "macrs_5": "macrs-5"}[sam["input", "depreciation"][0]]
    part = ProjectFinance(depreciation=schedule, tax_losses="refund", interest_given=True)
    inputs = {ours: sam["input", theirs][0] for ours, theirs in SAM_INPUTS.items()}
    given = given_to(part, price=sam["output", "price_year1"][0], **inputs)
    found, flow = part.evaluate(given), CashFlow(part.terms(given), given.price)

    def close(kind, key, rel=1e-6):
        return pytest.approx(np.array(sam[kind, key], float), rel=rel, abs=1e-9, nan_ok=True)

    for theirs, ours in SAM_ROWS.items():
        first = -flow.equity if ours == "cash_flow" else 0
        assert np.r_[first, flow.rows[ours][:, 0]] == close("yearly", theirs), theirs
    assert np.r_[0, -flow.rows["tax"][:, 0]] == close("yearly", "tax_benefit")
    for ours, theirs in (("npv", "npv"), ("debt", "debt"), ("minimum_dscr", "min_dscr")):
        assert np.array([found[ours]]) == close("output", theirs), ours
    assert np.array([found["irr"]]) == close("output", "irr", 1e-5)
    assert np.isnan(found["irr"]) == (name == "E_loses_money")


def projects(count, seed=0):
    """Projects with every term in use, half of them with debt sized by its cover."""
    random = np.random.default_rng(seed)
    ranges = dict.fromkeys(FRACTIONS, (0.01, 0.3)) | {
        "inflation": (0, 0.05),
        "price_escalation": (0, 0.05),
        "degradation": (0, 0.01),
        "debt_fraction": (0.2, 0.9),
        "loan_rate": (0.01, 0.14),
        "loan_term": (5, 12),
        "lifetime": (12, 45),
        "discount_rate": (0, 0.15),
        "price": (0.1, 0.9),
        "construction_time": (0, 6),
        "water_revenue": (0, 4e6),
        "replacement_0": (1e6, 3e7),
    }
    values = {name: random.uniform(*ends, count) for name, ends in ranges.items()}
    return values | {"target_dscr": np.arange(count) % 2 * random.uniform(1.1, 2, count)}


@pytest.fixture(params=TAX_LOSSES)
def part(request):
    return ProjectFinance(products=("water",), replacements=1, tax_losses=request.param)


def test_selling_at_the_break_even_price_gives_no_npv(part):
    values = projects(400)
    price = part.evaluate(given_to(part, **values))["break_even_price"]
    again = part.evaluate(given_to(part, **values | {"price": price}))
    assert np.abs(again["npv"]).max() < 1e-3  # dollars, of 200 million


def test_irr_and_payback_follow_from_the_cash_flow_and_no_node_moves_another(part):
    values = projects(60)
    together, rates = part.evaluate(given_to(part, **values)), 0
    for node in range(60):
        given = given_to(part, **{name: x[node] for name, x in values.items()})
        alone, flow = part.evaluate(given), CashFlow(part.terms(given), given.price)
        for name, value in alone.items():
            assert value == pytest.approx(together[name][node], rel=1e-9, abs=1e-6, nan_ok=True)
        flows = np.r_[-flow.equity, flow.flow[:, 0]]
        if np.isfinite(alone["irr"]):
            rates += 1
            # pyxirr's years are whole, so the equity is brought to year 0 at the return found.
            grown = np.r_[flows[0] * (1 + alone["irr"]) ** (given.construction_time / 2), flows[1:]]
            assert alone["irr"] == pytest.approx(pyxirr.irr(grown, guess=alone["irr"] + 0.002))
        elif flow.equity > 1:
            for rate in np.linspace(-0.9, 2, 300):
                invested = flow.equity * (1 + rate) ** (given.construction_time / 2)
                assert pyxirr.npv(rate, np.r_[-invested, flows[1:]]) < 0
        times = np.linspace(0, len(flows) - 1, 20_001)
        owing = np.interp(times, np.arange(len(flows)), flows.cumsum()) < -1e-3
        payback = np.nan if owing[-1] else times[owing].max(initial=0)
        assert alone["payback"] == pytest.approx(payback, abs=0.003, nan_ok=True)
        assert flow.rows["principal"].sum() == pytest.approx(alone["debt"])
        basis = flow.funded * (1 - given.tax_credit / 2)
        assert flow.rows["depreciation"].sum() == pytest.approx(basis)
    assert 20 < rates < 60


def test_losses_and_credits_are_carried_forward_as_an_accountant_would_year_by_year():
    part, values = ProjectFinance(products=("water",), replacements=1), projects(40, seed=5)
    given = given_to(part, **values)
    flow = CashFlow(part.terms(given), given.price)
    rows, losses, credit = flow.rows, 0.0, values["tax_credit"] * flow.funded
    costs = ("operating", "replacements", "decommissioning", "interest", "depreciation")
    profits = rows["electricity_sales"] + rows["other_sales"] - sum(rows[x] for x in costs)
    for year, profit in enumerate(profits):
        taxed, losses = np.maximum(profit - losses, 0), np.maximum(losses - profit, 0)
        tax = values["tax_rate"] * taxed
        used = np.minimum(tax, credit)
        credit = credit - used
        assert rows["tax"][year] == pytest.approx(tax, abs=1e-4)
        assert rows["tax_credit"][year] == pytest.approx(used, abs=1e-4)
    assert (flow.credit_unused == (credit > 1)).all() and 0 < flow.credit_unused.sum() < 40


def test_a_project_that_never_profits_gets_nothing_from_tax_and_is_told_of_its_lost_credit():
    part = ProjectFinance(depreciation="macrs-5")
    with watch_ranges() as warnings:
        taxed = part.evaluate(given_to(part, price=0.1, tax_rate=0.3, tax_credit=0.3))
    assert taxed["npv"] == pytest.approx(part.evaluate(given_to(part, price=0.1))["npv"])
    assert "never owes enough tax" in warnings[0].describe()


def test_while_the_plant_is_built_the_loan_earns_its_rate_and_the_owners_money_the_owners():
    part = ProjectFinance()
    terms = {"price": 0.4, "construction_time": 4, "inflation": 0.02, "price_escalation": 0.02}
    earned = pyxirr.npv(0.122, [0, *((8e7 * 0.4 - 6e6) * 1.02 ** np.arange(30))])
    unlevered = part.evaluate(given_to(part, **terms))
    assert unlevered["construction_interest"] == 0
    assert unlevered["npv"] == pytest.approx(earned - 2e8 * 1.122**2)
    # A loan at the owner's own rate can neither add to the owner's worth nor take from it.
    for loan in ({"debt_fraction": 0.6}, {"target_dscr": 1.5}):
        found = part.evaluate(given_to(part, **terms, **loan, loan_rate=0.122))
        assert found["npv"] == pytest.approx(unlevered["npv"])
        drawn = 2e8 - found["equity"]
        assert found["debt"] == pytest.approx(drawn * 1.122**2)
        assert found["construction_interest"] == pytest.approx(found["debt"] - drawn)
    even = part.evaluate(given_to(part, **terms | {"price": unlevered["break_even_price"]}))
    assert even["irr"] == pytest.approx(0.122)


@pytest.mark.parametrize(("decommissioning", "count"), [(0, 1), (0.5, 2)])
def test_a_cash_flow_with_several_irrs_says_so(part, decommissioning, count):
    given = given_to(part, price=0.4, decommissioning=decommissioning, construction_time=0)
    with watch_ranges() as warnings:
        irr = part.evaluate(given)["irr"]
    flow = CashFlow(part.terms(given), given.price)
    roots = np.roots(np.r_[-flow.equity, flow.flow[:, 0]])
    rates = roots[(np.abs(roots.imag) < 1e-9) & (roots.real > 0)].real - 1
    assert len(rates) == count and irr == pytest.approx(rates.max())
    assert ["several IRRs" in each.describe() for each in warnings] == [True] * (count - 1)


def test_a_cover_ratio_lends_no_more_than_the_cost_and_says_so(part):
    with watch_ranges() as warnings:
        found = part.evaluate(given_to(part, price=0.9, target_dscr=1.3, construction_time=0))
    assert found["debt"] == pytest.approx(2e8) and found["minimum_dscr"] > 1.3
    assert np.isnan(found["irr"]) and "capped" in warnings[0].describe()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("priced", [True, False])
def test_partials_match_complex_step(part, priced):
    part.options["num_nodes"] = 4
    problem = om.Problem()
    problem.model.add_subsystem("part", part, promotes=["*"])
    problem.setup(force_alloc_complex=True)
    for name, value in (projects(4, seed=3) | {"price": [0.3, 0.35, 0.5, 0.9]}).items():
        problem.set_val(name, value)
    if not priced:
        problem.set_val("price", [np.nan, np.nan, 0.5, 0.9])
    problem.run_model()
    checks = problem.check_partials(method="cs", out_stream=None)["part"]
    assert np.nanmax(checks["irr", "price"]["J_fd"]) > 0 and np.isnan(problem["irr"]).any()
    for (output, source), check in checks.items():
        ours, stepped = check.get("J_fwd", 0.0), np.nan_to_num(check["J_fd"])
        floor = 1e-12 * np.nanmax(np.abs(problem[output])) / (np.nanmax(problem[source]) or 1)
        assert np.abs(ours - stepped).max() <= 1e-8 * np.abs(stepped).max() + floor, (
            output,
            source,
        )
