"""However a table of prices is spelt, it gives the same plant, or a refusal that names the cause."""

import csv
import io
import random
from pathlib import Path

import pytest

from otec_mdao import InputError, load_case
from otec_mdao.case.price_table import read_index, read_prices
from otec_mdao.components.cost.money import Money
from otec_mdao.components.cost.prices import ITEMS

# Each row with its scale and what it is for, and the key that `--set` would give it.
ROWS = [
    ("platform", 5200, "", "kW", "cost.platform_price", 5200),
    ("exchangers", 450.5, "", "m2", "cost.exchangers_price", 450.5),
    ("turbine", 9.5, "million", "", "cost.turbine_quote", 9.5e6),
    ("mooring", 12.25, "million", "", "cost.mooring_quote", 12.25e6),
    ("permits", 250, "thousand", "", "cost.items.permits", 25e4),
    ("survey", 1200000, "", "", "cost.items.survey", 12e5),
    ("insurance", 400000, "", "yr", "cost.running.insurance", 4e5),
    ("lease", 1.5, "million", "yr", "cost.running.lease", 15e5),
]


def read(text, warnings=None):
    Path("prices.csv").write_text(text, encoding="utf-8")
    return read_prices(Path("prices.csv"), Money(), [] if warnings is None else warnings)


def spelt(rows, code, draw):
    """The rows as a table, with each part of their units in a place that is drawn."""
    sign, separator = {"USD": "$", "EUR": "€"}[code], draw.choice(",;\t")
    places = ["cell", "column", *["heading"] * (len({row[2:4] for row in rows}) == 1)]
    place, has_currency = draw.choice(places), draw.random() < 0.3
    lines = []
    for name, number, scale, per, *_ in rows:
        money = "" if has_currency and draw.random() < 0.5 else draw.choice([code, sign])
        unit = f"{scale} {money}".strip() + (draw.choice(["/", " per "]) + per if per else "")
        text = f"{number:,.2f}" if draw.random() < 0.3 else f"{number}"
        text = text.translate(str.maketrans(",.", ".,")) if separator == ";" else text
        if place == "cell":
            after = unit.replace(f" {money}", "").replace(money, "") if money else unit
            text = draw.choice([f"{text} {unit}", f"{money} {text} {after}"])
        else:
            text = draw.choice([text, sign + text, f"{text} {sign}"])
        lines.append([name, text, unit.strip() if place == "column" else "", code * has_currency])
    heading = f"price [{unit.strip()}]" if place == "heading" else "price"
    file = io.StringIO()
    csv.writer(file, delimiter=separator).writerows(
        [["item", heading, "units", "currency"], *lines]
    )
    return file.getvalue()


@pytest.mark.slow_except("USD-1")
@pytest.mark.parametrize(("code", "rate"), [("USD", 1), ("EUR", 0.8)])
def test_units_in_cells_headings_or_a_column_give_the_same_plant(code, rate):
    draw = random.Random(20)
    keys = {"cost.model": "plant"}
    keys |= {"cost.currency": code, "cost.exchange_rate": rate} if code != "USD" else {}
    for _ in range(40):
        rows = draw.choice([ROWS, ROWS[2:4], [draw.choice(ROWS)]])
        Path("prices.csv").write_text(text := spelt(rows, code, draw), encoding="utf-8")
        values = load_case(None, keys | {"cost.table": "prices.csv"}).values
        expected = {key: value / rate for *_, key, value in rows}
        assert {key: values.get(key) for key in expected} == pytest.approx(expected), text


@pytest.mark.parametrize(
    ("text", "dollars"),
    [
        ("item,price [million USD]\nturbine,$9.5", 9.5e6),
        ("item,price [USD]\nturbine,$9.5M", 9.5e6),
        ("item,price (US$ m)\nturbine,9.5", 9.5e6),
        ("item,price [USD '000]\nturbine,9500", 9.5e6),
        ("Item,Cost k$\nTurbine cost,9500", 9.5e6),
        ("item,price [millions],currency\nturbine,9.5,USD", 9.5e6),
        ("item,price [USD],unit\nturbine,9500000,lump sum", 9.5e6),
        ("item,price\n,MUSD\nturbine,$9.5\n", 9.5e6),
        ("item,price [USD 2021]\nTurbine and generator,9500000", 9.5e6),
        ("item,price,currency,rate\nturbine,$15000000,AUD,1.5", 1e7),
        ('item,price\npermits,"250,000 USD"', 25e4),
        ('item,price [USD]\npermits,"250,000"', 25e4),
        ("item;price [USD]\npermits;250.000,00", 25e4),
        ("item,price\nO&M,8 million USD/yr", 8e6),
        ("item,price,unit\noperating cost,$8m,per annum", 8e6),
        ("item,price\nHeat exchangers,60 million USD", 6e7),
        ("item,price [million USD]\nextras,10%", 0.1),
        ("item,price,unit\ncable length,$9,per kW per km", 9),
        ("item,price\ncable_length,9 USD/(kW km)", 9),
        ("item,price,kind\nspare pump,2e5 USD,capital", 2e5),
    ],
)
def test_a_price_keeps_its_unit(text, dollars):
    assert list(read(text).values()) == pytest.approx([dollars])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("item,price,units\npumps,1500 USD/kg,USD/kW", "both 'USD/kg' and 'USD/kW'"),
        ("item,price [USD/kW]\nturbine,95000 USD", "both 'USD' and 'USD/kW'"),
        ("item,price [million USD]\npumps,$1500/kW", "given as both"),
        ("item,price [million USD]\npermits,2500 USD", "given as both"),
        ("item,price [kUSD],units\npermits,2.5,million USD", "given as both"),
        ("item,price [USD]\npermits,€2500", "given as both"),
        ("item,price,currency\npermits,$2500,EUR", "given as both"),
        ("item,price,units\noperating,4%,USD/yr", "given as both"),
        ("item,price [USD]\n,million USD\npermits,2.5\n", "given as both"),
        ("item;price [USD]\npermits;250.000\nsurvey;120.000", "could be 250000 or 250"),
        ("item;price [USD]\npermits;250,000", "could be 250000 or 250"),
        ("item,price\npermits,250.000 USD", "could be 250000 or 250"),
        ("item,price [USD]\npermits,250,000", "decimal commas"),
        ("Costs in millions\nitem,price [USD]\npermits,2.5", "in millions"),
        ("item,price [USD]\nturbine,9.5", "implausible"),
        ("item,price\nplatform,999999 USD/kW", "implausible"),
        ("item,price [million USD]\nturbine,$9500000", "out of range"),
        ("item,price\npermits,2-3 million USD", "not a number"),
        ("item,price\nextras,1", "Did you mean 1%"),
        ("item,qty,unit,rate,amount [EUR]\nplatform,900,kW,5200,4680000", "for one or for all"),
        ("item,price,qty\nboats,2e5 USD,4", "for one or for all 4"),
        *(
            (f"item,price\n{name},3e7 USD", f"may mean {item}")
            for name, item in {
                "Evaporators": "exchangers",
                "condensor": "exchangers",
                "generator": "turbine",
                "Hull": "platform",
                "CWP": "pipes",
                "export cable": "cable",
                "installation": "deployment",
                "contingency": "extras",
            }.items()
        ),
        ("item,price,kind\nevaporator,3e7 USD,capital", "may mean exchangers"),
        ("item,price,kind\nexport cable,3e7 USD,capital", "may mean cable"),
        ("item,price\nmaintenance,3e6 USD/yr", "may mean operating"),
        ("item,price\nCAPEX,3e8 USD", "sum of other rows"),
    ],
)
def test_a_price_that_could_be_misread_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_workbook_keeps_the_signs_that_its_formats_show():
    import openpyxl

    book = openpyxl.Workbook()
    for row in (["item", "price", "units"], ["operating", 0.04, "%"], ["road", 25e4]):
        book.active.append(row)
    book.active["B2"].number_format, book.active["B3"].number_format = "0%", "[$$-409]#,##0"
    book.create_sheet("Phase 2").append(["item", "price", "units"])
    book.save("prices.xlsx")
    found = read_prices(Path("prices.xlsx"), Money(), warnings := [])
    assert found == pytest.approx({"cost.operating_share": 0.04, "cost.items.road": 25e4})
    assert "Phase 2" in warnings[0]


@pytest.mark.parametrize("name", ["Grid link", "link to the grid"])
def test_the_grid_link_replaces_our_cable(name):
    assert read(f"item,price,kind\n{name},2e6 USD,capital\n") == {"cost.cable_quote": 2e6}


@pytest.mark.parametrize(
    "key",
    [
        *(f"items.{name}" for name in ITEMS),
        *(f"items.{each.desc}" for each in ITEMS.values()),
        *("items.grid link", "items.Export cable", "items.condensor", "items.work at sea"),
        *("items.capex", "running.maintenance", "running.operating", "running.total"),
    ],
)
def test_a_key_that_may_mean_one_of_our_items_is_refused(key):
    with pytest.raises(InputError, match=r"paid for twice|sum of other"):
        load_case({f"cost.{key}": "2e6 USD/yr" if key.startswith("running") else "2e6 USD"})


def test_a_name_that_says_that_it_is_an_addition_is_added_from_a_table_or_a_key():
    sums = read("item,price\nSpare pump,2e5 USD\nadditional maintenance,1e5 USD/yr\n")
    assert sums == {"cost.items.spare_pump": 2e5, "cost.running.additional_maintenance": 1e5}
    case = load_case({"cost.items.spare pump": "2e5 USD", "cost.items.permits": "1e5 USD"})
    assert case.values["cost.items.spare_pump"] == 2e5
    assert [each.split()[0] for each in case.warnings] == ["cost.items.permits"]


def test_a_case_of_format_2_keeps_its_sums_and_their_uncertainty():
    old = {"format": "2", "cost.model": "plant", "cost.items.grid_link": "2e6 USD"}
    old["uncertainty.inputs.cost.items.grid_link.uniform"] = ["1e6 USD", "3e6 USD"]
    case = load_case(old)
    assert case.values["cost.items.additional_grid_link"] == 2e6
    assert "may already cover it" in case.warnings[0]


def test_rows_that_set_no_price_are_counted():
    text = "item,price\nOn land,\nroad,2e5 USD\n# of boats,3e5 USD\nTotal,5e5 USD\n"
    assert read(text, warnings := []) == {"cost.items.road": 2e5}
    assert "3 of 4 rows left out, and 1 used. Line 2: 'On land' has no price" in warnings[0]


@pytest.mark.parametrize("levels", ["708 9999 800", "708 79.7 800", "4.7 8.0 4.1"])
def test_an_index_that_leaps_is_refused(levels):
    rows = (f"{2021 + n},{each}" for n, each in enumerate(levels.split()))
    Path("index.csv").write_text("\n".join(["year,index", *rows]))
    with pytest.raises(InputError, match=r"index\.csv:3: the index goes from"):
        read_index(Path("index.csv"), [])


@pytest.mark.parametrize(
    "text",
    [
        "item,price [USD/kW]\nplatform,５２００．５\n",
        "Item,Price (USD/K W)\nｐｌａｔｆｏｒｍ,5200.5\n",
    ],
)
def test_full_width_text_and_a_spaced_unit_are_read(text):
    assert read(text)["cost.platform_price"] == pytest.approx(5200.5)
