"""The cash flow against NREL's System Advisor Model (SAM), pyxirr and complex step."""

import csv
from collections import defaultdict

import numpy as np
import openmdao.api as om
import pytest
import pyxirr

from otec_mdao.components.cost.cash_flow import CashFlow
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
    part = ProjectFinance(depreciation=schedule)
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
        "construction_interest": (0, 2e7),
        "water_revenue": (0, 4e6),
        "replacement_0": (1e6, 3e7),
    }
    values = {name: random.uniform(*ends, count) for name, ends in ranges.items()}
    return values | {"target_dscr": np.arange(count) % 2 * random.uniform(1.1, 2, count)}


@pytest.fixture
def part():
    return ProjectFinance(products=("water",), replacements=1)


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
            assert alone["irr"] == pytest.approx(pyxirr.irr(flows, guess=alone["irr"] + 0.002))
        elif flow.equity > 1:
            assert max(pyxirr.npv(rate, flows) for rate in np.linspace(-0.9, 2, 300)) < 0
        times = np.linspace(0, len(flows) - 1, 20_001)
        owing = np.interp(times, np.arange(len(flows)), flows.cumsum()) < -1e-3
        payback = np.nan if owing[-1] else times[owing].max(initial=0)
        assert alone["payback"] == pytest.approx(payback, abs=0.003, nan_ok=True)
        assert flow.rows["principal"].sum() == pytest.approx(alone["debt"])
        basis = flow.funded - flow.rows["tax_credit"].sum() / 2
        assert flow.rows["depreciation"].sum() == pytest.approx(basis)
    assert 20 < rates < 60


def test_a_cover_ratio_lends_no_more_than_the_cost_and_says_so(part):
    with watch_ranges() as warnings:
        found = part.evaluate(given_to(part, price=0.9, target_dscr=1.3))
    assert found["debt"] == pytest.approx(2e8) and found["minimum_dscr"] > 1.3
    assert np.isnan(found["irr"]) and "capped" in warnings[0].describe()


@pytest.mark.filterwarnings("ignore")
def test_partials_match_complex_step():
    part = ProjectFinance(num_nodes=4, products=("water",), replacements=1)
    problem = om.Problem()
    problem.model.add_subsystem("part", part, promotes=["*"])
    problem.setup(force_alloc_complex=True)
    for name, value in (projects(4, seed=3) | {"price": [0.3, 0.35, 0.5, 0.9]}).items():
        problem.set_val(name, value)
    problem.run_model()
    checks = problem.check_partials(method="cs", out_stream=None)["part"]
    assert np.nanmax(checks["irr", "price"]["J_fd"]) > 0 and np.isnan(problem["irr"]).any()
    for (output, source), check in checks.items():
        ours, stepped = check.get("J_fwd", 0.0), np.nan_to_num(check["J_fd"])
        floor = 1e-12 * np.nanmax(np.abs(problem[output])) / (problem[source].max() or 1)
        assert np.abs(ours - stepped).max() <= 1e-8 * np.abs(stepped).max() + floor, (
            output,
            source,
        )
