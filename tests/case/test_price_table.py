from pathlib import Path

import pytest
from solving import solve_design

from otec_mdao import load_case
from otec_mdao.case.write import case_text
from otec_mdao.core.errors import InputError

CLEAN = "item,price,units,reference [MW],exponent\nturbine,600.5,USD/kW,20,0.2\npipes,4,USD/lb,,\n"


def load(text, **more):
    Path("prices.csv").write_text(text, encoding="utf-8")
    return load_case(None, {"cost.model": "plant", "cost.table": "prices.csv"} | more)


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "Quotes\n\nItem;Price;Unit;Reference (kW);Exponent\nTurbines;600,5;$/kW;20000;0,2\nPipe;4;$/lb;;\n",
        "item,price,reference,exponent\nturbine,0.6005 USD/W,20 MW,0.2\npipes,4 USD/lb,,\n",
    ],
)
def test_a_table_sets_prices_in_any_spelling(text):
    values = load(text).values
    found = [values[f"cost.turbine_{each}"] for each in ("price", "reference", "exponent")]
    assert found == pytest.approx([600.5, 20e6, 0.2])
    assert values["cost.pipes_price"] == pytest.approx(4 / 0.45359237)


@pytest.mark.slow
def test_a_quote_is_not_scaled_and_the_written_case_needs_no_table(otec):
    Path("prices.csv").write_text("item,price\nplatform,5000 USD/kW\nextras,10%\n")
    settings = {"cost.model": "plant", "cost.table": "prices.csv"}
    first = otec("run", "--json", "--out", "first", set=settings)
    assert first["cost.platform"] == pytest.approx(5000 * first["turbine.power"])
    assert first["cost.extras"] == pytest.approx(first["cost.total"] / 11)
    Path("prices.csv").unlink()
    again = otec("run", "first/case.yaml", "--json")
    assert again["cost.lcoe"] == pytest.approx(first["cost.lcoe"], rel=1e-12)
    assert any("own prices" in each and "platform, extras" in each for each in again.json["notes"])


@pytest.mark.parametrize("header", ["item,price", "price,item"])
@pytest.mark.parametrize("price", ["~900 USD/m2", "n/a", "#DIV/0!", "", "ask/later", "USD/m2"])
def test_a_first_row_with_no_number_is_refused_and_not_taken_for_units(header, price):
    rows = [("exchangers", price), ("pipes", "9 USD/kg")]
    lines = (",".join(row if header == "item,price" else row[::-1]) for row in rows)
    with pytest.raises(InputError, match=r"prices\.csv:2: price"):
        load("\n".join([header, *lines]))


def test_a_first_row_with_a_sign_before_its_number_is_a_price():
    assert (
        load("item,price\nexchangers,$900/m2\npipes,9 USD/kg\n").values["cost.exchangers_price"]
        == 900
    )


def test_rows_have_their_own_years_currencies_and_kinds():
    case = load(
        "item,price,units,currency,exchange rate,year,interval,colour\n"
        "turbine,1500000,,JPY,150,2024,,\n"
        "pipes,8,/kg,EUR,,,,\n"
        "Access road,400000,USD,,,2021,,\n"
        "insurance,80000,EUR/yr,,,,,\n"
        "operating,2e6,USD/yr,,,,,\n"
        "pumps,200000,USD,,,,10 yr,\n",
        **{"cost.year": 2024, "cost.currency": "EUR", "cost.exchange_rate": 0.8},
    )
    expected = {
        "cost.turbine_quote": 1e4,
        "cost.pipes_price": 10,
        "cost.items.access_road": 4e5 * 313.689 / 270.970,
        "cost.running.insurance": 1e5,
        "cost.replacements.pumps.cost": 2e5,
        "cost.replacements.pumps.interval": 10,
    }
    assert {name: case.values[name] for name in expected} == pytest.approx(expected)
    values = solve_design(case)
    assert (values["cost.turbine"], values["cost.operating"]) == pytest.approx((1e4, 2.1e6))
    assert "cost.items.access_road" in case.layout.costs
    assert sum(values[name] for name in case.layout.costs) == pytest.approx(values["cost.total"])
    assert ["colour" in each for each in case.warnings] == [True]
    Path("again.yaml").write_text(case_text(case, "Again"), encoding="utf-8")
    assert load_case("again.yaml").values == pytest.approx(case.values, nan_ok=True)


def test_a_lump_sum_that_a_search_would_exploit_warns():
    assert "more area for nothing" in load("item,price\nexchangers,3e7 USD\n").warnings[0]


def test_a_key_that_is_set_wins_over_the_table():
    assert load(CLEAN, **{"cost.pipes_price": "3 USD/kg"}).values["cost.pipes_price"] == 3


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("item,price\nturbin,600 USD/kW\n", r"prices.csv:2: .*turbine"),
        ("item,price\nTotal,600 USD/kW\n", "The items are: turbine"),
        ("item,price\nturbine,600\n", "needs a unit"),
        ("item,price\nturbine,6 USD/kg\n", "wrong kind of unit"),
        ("item,price\nturbine,-6 USD/kW\n", "out of range"),
        ("item,price\npipes,6 USD/kg\npipes,7 USD/kg\n", "prices.csv:3: .*twice"),
        ("item,price,year\npipes,6 USD/kg,1960\n", "prices.csv:2: the year 1960 is outside"),
        ("item,price\npipes,6 GBP/kg\n", "GBP has no exchange rate"),
        ("item,price\nevaporator,2e6 USD\n", "may mean exchangers"),
        ("item,price\nsubtotal,2e6 USD\npipes,6 USD/kg\n", "sum of other rows"),
        ("item,price,kind\nscreens,2e5 USD,replacement\n", "has an interval"),
        ("item,price,exponent\nturbine,600 USD/kW,0.2\n", "needs the reference"),
        ("item,price,exponent\npipes,6 USD/kg,0.2\n", "flat"),
    ],
)
def test_a_bad_row_is_refused_with_its_line(text, words):
    with pytest.raises(InputError, match=words):
        load(text)


def test_a_table_needs_the_whole_plants_cost():
    with pytest.raises(InputError, match=r"set cost\.model to plant"):
        load(CLEAN, **{"cost.model": "exchangers"})


def test_a_quoted_price_of_area_is_paid_as_it_stands(otec):
    Path("prices.csv").write_text("item,price\nexchangers,500 USD/m2\n")
    found = otec("run", "--json", set={"cost.table": "prices.csv", "plant.basis": "ideal"})
    area = found["evaporator.area"] + found["condenser.area"]
    assert found["cost.exchangers"] == pytest.approx(500 * area)
