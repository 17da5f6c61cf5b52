"""A case's options: each at its own optimum, ranked, and appraised."""

import csv
import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import otec_mdao
from otec_mdao.case.alternatives import load_options, ranked_alike
from otec_mdao.report.render.html import report_html
from otec_mdao.report.view import View
from otec_mdao.studies.uncertainty.shared_prices import price_draws

WINS = "comparison.chance_of_best"
SHARED = {"plant.rated_power": "2.5 MW", "avoided.fuel_price": "1.1 USD/L"}
QUICK = SHARED | {"optimize.vary": ["evaporator.velocity"]}
ODD = '=1+1 <script>alert("2.5 MW")</script>'
OPTIONS = {
    "shore": {"cost.siting": "shore", "cost.items.trenching": "5 million USD"},
    ODD: {"cost.siting": "floating"},
    "tepid": {"site.warm_temperature": "12 degC"},
}


@pytest.fixture(scope="module")
def appraised(tmp_path_factory):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", otec_mdao.OtecWarning)
        folder = tmp_path_factory.mktemp("options") / "board"
        return otec_mdao.assess(QUICK | {"options": OPTIONS}, out=folder)


def cases_of(options, at=None, **shared):
    return load_options(shared | {"options": options}, None, at, ranked_alike)


def write(text):
    Path("plant.yaml").write_text(text, encoding="utf-8")
    return "plant.yaml"


@pytest.mark.slow
def test_each_option_is_that_case_optimised_alone():
    here, there = (12.09, -68.95), (12.05, -69.05)
    cooled = {"cost.siting": "shore", "cooling.load": "10 MW", "cooling.price": "0.08 USD/kWh"}
    plates = {"evaporator.type": "plate", "condenser.type": "plate"}
    afloat = {"site.latitude": there[0], "site.longitude": there[1]}
    options = {"shore": OPTIONS["shore"], "cooled": cooled, "plates": plates | afloat}
    found = otec_mdao.compare(SHARED | {"options": options}, at=here).to_xarray()
    for name, keys, at in (
        ("shore", OPTIONS["shore"], here),
        ("cooled", cooled, here),
        ("plates", plates, there),
    ):
        alone = otec_mdao.optimize(SHARED | keys | {"optimize.objective": "lcoe"}, at=at)
        for figure in ("cost.lcoe", "cost.total", "site.cold_depth", "avoided.fuel_cost"):
            ours = float(found[figure].sel(option=name))
            assert ours == pytest.approx(alone.values[figure], rel=1e-6)


def test_compare_has_a_row_for_each_option_and_the_winners_values(otec):
    name = write(
        "optimize.vary: [evaporator.velocity]\noptions:\n"
        "  2.5 MW: {plant.rated_power: 2.5 MW}\n  Full Size:\n  tepid: {site.warm_temperature: 12 degC}\n"
    )
    printed = otec("compare", name, "--json", "--out", "all").json
    assert printed["best"] == "Full Size" and list(printed["options"]) == [
        "2.5 MW",
        "Full Size",
        "tepid",
    ]
    assert printed["values"]["plant.net_power"]["value"] == pytest.approx(10_000)
    with open("all/results.csv", encoding="utf-8-sig") as file:
        rows = {row["option"]: row["status"] for row in csv.DictReader(file)}
    assert rows["2.5 MW"] == "ok" and rows["tepid"] == printed["options"]["tepid"]["status"] != "ok"
    small = otec_mdao.read_result("all/2-5-mw")
    assert small.values["cost.lcoe"] == printed["options"]["2.5 MW"]["values"]["cost.lcoe"]["value"]


def test_an_appraisal_is_of_the_winner_and_keeps_the_others(appraised):
    rows = {each["name"]: each for each in appraised.details["options"]["rows"]}
    alone = otec_mdao.optimize(QUICK | OPTIONS["shore"] | {"optimize.objective": "lcoe"})
    assert rows["shore"]["values"]["cost.lcoe"] == pytest.approx(
        alone.values["cost.lcoe"], rel=1e-6
    )
    assert (
        appraised.values["cost.lcoe"]
        == rows[ODD]["values"]["cost.lcoe"]
        < alone.values["cost.lcoe"]
    )
    assert rows["tepid"]["status"] != "ok" and not rows["tepid"]["values"]
    assert rows["shore"]["values"][WINS] + rows[ODD]["values"][WINS] == pytest.approx(1)


def test_names_stay_text_in_the_paper_and_the_workbook(appraised):
    html, faults = report_html(View(otec_mdao.read_result(appraised.folder)))
    assert not faults and "<script>alert" not in html and "=1+1 &lt;script&gt;" in html
    assert re.search(r'tepid</td><td colspan="\d">Infeasible', html)
    sheet = pd.read_excel(appraised.folder / "assessment.xlsx", "Options").iloc[:3]
    assert sheet["Option"].tolist() == [ODD, "shore", "tepid"]
    assert sheet["LCOE [USD/kWh]"][0] == pytest.approx(appraised.values["cost.lcoe"], rel=1e-9)


def test_the_fuel_bill_is_the_litres_at_their_price(appraised):
    values, litres_per_kwh = appraised.values, 0.27
    assert values["avoided.diesel_cost"] == pytest.approx(1.1 * litres_per_kwh)
    sold = 2500 * 8760 * values["cost.availability"] * values["cost.transmission_efficiency"]
    assert values["avoided.fuel_cost"] == pytest.approx(1.1 * litres_per_kwh * sold, rel=1e-6)


def test_options_share_their_draws_so_a_dearer_twin_never_wins():
    options = {
        "plain": {"plant.rated_power": "2.5 MW"},
        "dearer": {"cost.items.fence": "10000 USD"},
    }
    found = otec_mdao.compare(QUICK | {"options": options}).points.values
    assert found["cost.lcoe"][1] / found["cost.lcoe"][0] < 1.001
    assert found[WINS].tolist() == [1, 0]


def test_the_draws_span_the_range_that_is_quoted():
    case = otec_mdao.load_case({"optimize.objective": "lcoe"})
    values = otec_mdao.run(case).values
    ends = np.percentile(price_draws(case, values, "cost.lcoe"), [10, 90])
    assert ends == pytest.approx([values["cost.lcoe_p10"], values["cost.lcoe_p90"]], rel=0.08)


def test_a_position_brings_its_sea_to_every_option_that_has_none_of_its_own():
    options = {"here": {"cost.siting": "floating"}, "there": {"site.latitude": 11.9}}
    found = cases_of(options, **{"site.latitude": 12.05, "site.longitude": -69.05})
    places = [each.site.location for each in found.cases.values()]
    assert [(x.latitude, x.longitude) for x in places] == [(12.05, -69.05), (11.9, -69.05)]
    assert not found.warnings


def test_options_that_are_not_in_one_sea_warn():
    found = cases_of({"nowhere": {"cost.siting": "shore"}, "kona": {"site.profile": "kona"}})
    assert "those with no place (nowhere) have the default" in found.warnings[0]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (
            "  a: {cost.siting: shore}\n  B side: {turbine.eficiency: 0.8}",
            "option 'B side': plant.yaml:3",
        ),
        ("  a: {cost.siting: ashore}", "In the option 'a'"),
        ("  a: {site.latitude: 12}", "needs site.longitude too"),
        ("  a: {cost.year: 2025}\n  b: {cost.siting: shore}", "differ in cost.year"),
        ("  a: {cost: {currency: EUR, exchange_rate: 0.9}}\n  b:", "differ in cost.currency"),
        ("  a: shore", "options"),
        ("  - a\n  - b", "options"),
        ("  a:\n  A:", "repeated"),
        ("".join(f"  o{x}: {{cost.siting: shore}}\n" for x in range(25)), "24"),
    ],
)
@pytest.mark.parametrize("command", ["compare", "assess"])
def test_a_bad_option_is_refused_before_any_work(otec, command, options, words):
    outcome = otec(command, write(f"options:\n{options}\n"))
    assert outcome.status == 2 and words in outcome.err and "Optimising" not in outcome.err
    assert [each.name for each in Path().iterdir()] == ["plant.yaml"]


def test_with_no_plant_in_any_option_each_reason_is_given(otec):
    name = write(
        "options:\n  a: {site.warm_temperature: 12 degC}\n  b: {site.warm_temperature: 11 degC}"
    )
    outcome = otec("compare", name)
    assert outcome.status == 3 and "  a: " in outcome.err and "  b: " in outcome.err


def test_another_command_warns_of_the_options_and_keeps_them(otec):
    outcome = otec("run", write("options:\n  On Shore: {cost.siting: shore}\n"), "--out", "one")
    assert outcome.status == 0 and "options has no effect here" in outcome.err
    assert (
        load_options("one", None, None, ranked_alike).cases["On Shore"].choices["cost.siting"]
        == "shore"
    )


def test_an_option_that_draws_its_own_discharge_cannot_win():
    shallow = {f"{side}_discharge.depth": "20 m" for side in ("warm", "cold")}
    options = {"shallow": shallow, "clear": {"cost.items.fence": "50 million USD"}}
    keys = {"site.profile": "kona", "site.series": "mean", "plant.rated_power": "50 MW"}
    found = otec_mdao.compare(keys | {"optimize.vary": ["evaporator.velocity"], "options": options})
    shallow, clear = found.points.values["cost.lcoe"]
    assert shallow < clear == found.values["cost.lcoe"]
    assert "its discharge is at fault" in found._repr_html_()


@pytest.mark.parametrize("study", [otec_mdao.compare, otec_mdao.assess])
def test_options_that_differ_in_finance_are_ranked_by_their_break_even_tariff(study):
    options = {"private": {"cost.siting": "floating"}, "public": {"finance.grant": "70%"}}
    found = study(QUICK | {"options": options, "uncertainty.samples": 16})
    assert found.values["finance.grant"] == pytest.approx(0.7)
    assert re.search("break.even (price|tariff).*100%", found._repr_html_(), re.S)


def test_options_that_tie_share_their_draws():
    options = {"one": {"cost.siting": "floating"}, "same": {"plant.fluid": "ammonia"}}
    assert otec_mdao.compare(QUICK | {"options": options}).points.values[WINS].tolist() == [
        0.5,
        0.5,
    ]


def test_an_option_at_a_built_in_site_leaves_the_cases_position():
    options = {"here": {"cost.siting": "floating"}, "kona": {"site.profile": "kona"}}
    found = cases_of(options, **{"site.latitude": 12.05, "site.longitude": -69.05})
    assert [each.site.source for each in found.cases.values()] == ["atlas", "kona"]


def test_an_override_changes_an_option_or_adds_one_under_its_name_as_typed():
    case = {"options": {"On Shore": {"cost.siting": "shore"}}}
    changes = {
        "options.on shore.evaporator.type": "plate",
        "options.Plan B.plant.rated_power": "5 MW",
    }
    found = load_options(case, changes, None, ranked_alike).cases
    assert list(found) == ["On Shore", "Plan B"]
    assert found["On Shore"].choices.items() >= {
        ("cost.siting", "shore"),
        ("evaporator.type", "plate"),
    }


def test_an_option_under_the_sea_floor_or_past_its_limit_is_a_row_with_that_one_reason():
    options = {
        "usual": {},
        "deep": {"site.cold_depth": "1500 m", "site.latitude": 12.09, "site.longitude": -68.95},
        "narrow": {"optimize.subject_to.cold_pipe.diameter.max": "0.3 m"},
    }
    keys = {"plant.rated_power": "2.5 MW", "site.series": "mean", "options": options}
    usual, deep, narrow = otec_mdao.compare(keys, at=(12.05, -69.05)).points.status
    assert usual == "ok" and "too shallow for an intake at 1500 m" in deep
    assert narrow.endswith("past its maximum of 0.3 m") and "margin" not in narrow
