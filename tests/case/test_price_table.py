from pathlib import Path

import pytest

from otec_mdao import load_case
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
        ("item,price,year\npipes,6 USD/kg,2025\n", "2021 dollars"),
        ("item,price,exponent\nturbine,6 USD/kW,0.2\n", "needs the reference"),
        ("item,price,exponent\npipes,6 USD/kg,0.2\n", "flat"),
    ],
)
def test_a_bad_row_is_refused_with_its_line(text, words):
    with pytest.raises(InputError, match=words):
        load(text)


def test_a_table_needs_the_whole_plants_cost():
    with pytest.raises(InputError, match=r"set cost\.model to plant"):
        load(CLEAN, **{"cost.model": "exchangers"})
