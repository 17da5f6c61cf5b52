"""`otec assess`: its figures, its advice, and its paper in Chromium."""

import re
import shutil

import openpyxl
import pytest
from sample_inputs import APPRAISAL, HOSTILE_TITLE

import otec_mdao as otec
from otec_mdao.report.sections.recommendation import recommendation
from otec_mdao.report.view import View
from otec_mdao.studies.design.points import optimize_points

CASE = APPRAISAL + "cost.exchangers_quote: 30 million EUR\n"
pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    folder = tmp_path_factory.mktemp("assessed")
    (folder / "project.yaml").write_text(CASE, encoding="utf-8")
    return otec.assess(folder / "project.yaml", out=folder / "out")


def test_with_no_tariff_and_no_fuel_an_appraisal_gives_its_break_even_price_and_no_verdict():
    keys = {"optimize.vary": ["evaporator.velocity"]}
    keys |= {"uncertainty.samples": 16, "finance.target_dscr": 1.5, "finance.tax_rate": "20%"}
    keys["finance.scenarios.sum"] = {"construction_interest": "9e6 USD"}
    result = otec.assess(keys, out="bare")
    advice, reason = recommendation(view := View(result))
    assert advice.startswith("Give a tariff") and view.rounded("finance.break_even_price") in reason
    page = (result.folder / "report.html").read_text("utf-8")
    for words in ("it pays in", "(NPV)", "(IRR)", "Payback", "nan ", "default plant"):
        assert words not in " ".join(re.findall(r">([^<{]{1,600})<", page)), words
    assert result.details["risk"]["scenarios"]["base"]["chance_of_gain"] is None
    assert "<h1>10 MW floating plant in seas of 26 and 4.5 °C</h1>" in page


@pytest.mark.parametrize(
    ("base", "other", "advice"),
    [(0.95, 0, "Take"), (0.5, 1, "Get quotations"), (0.05, 0.5, "Go on only"), (0, 0.05, "Do not")],
)
def test_the_advice_follows_the_share_of_outcomes_that_pay(result, base, other, advice):
    view = View(result)
    scenarios = result.details["risk"]["scenarios"]
    chances = {x: {"chance_of_gain": base if x == "base" else other} for x in scenarios}
    view.details = result.details | {"risk": {"scenarios": chances}}
    assert recommendation(view)[0].startswith(advice)
    view.details["plumes"] = {"warnings": ["The warm intake draws its own discharge."]}
    assert recommendation(view)[0] == "Do not build this design as it stands."


@pytest.mark.parametrize(("price", "advice"), [(1.1, "Do not"), (2, "Get quotations"), (4, "Take")])
def test_with_no_tariff_the_advice_follows_the_range_against_diesel(price, advice):
    # The default plant's electricity costs 0.35 to 0.9 USD/kWh, and diesel's 0.27 times its price.
    keys = {"finance.inflation": 0, "avoided.fuel_price": f"{price} USD/L"}
    assert recommendation(View(otec.run(keys)))[0].startswith(advice)


def test_the_paper_and_the_workbook_have_every_chapter_and_keep_text_as_text(result):
    page = (result.folder / "report.html").read_text("utf-8")
    chapters = re.findall("<h2>(.*)</h2>", page)
    assert chapters == ["The site", "The plant", "The money", "The risk", "What is left out"]
    assert "<img src=x" not in page and "are left out: " not in page
    book = openpyxl.load_workbook(result.folder / "assessment.xlsx")
    sheets = ["Equipment", "Costs", "Running costs", "Months", "Risk", "Uncertainties", "Notes"]
    assert book.sheetnames[-7:] == sheets
    lines = [row for row in book["Costs"].iter_rows(2, values_only=True) if row[1] is not None]
    assert sum(x[1] for x in lines[:-1]) == pytest.approx(0.9 * result.values["cost.total"])
    assert lines[-1][1] == f"=SUM(B2:B{len(lines)})" and book["Assumptions"]["A1"].data_type == "s"
    running = {row[0]: row[1] for row in book["Running costs"].iter_rows(2, values_only=True)}
    assert running["Screens: each replacement"] == pytest.approx(2e6)
    sold = sum(row[4] or 0 for row in book["Months"].iter_rows(2, values_only=True))
    assert sold == pytest.approx(result.values["cost.delivered_energy"], rel=1e-3)
    assert "Where the money goes" in result.figures()


def test_a_lump_sum_prices_the_design_and_does_not_lure_the_search(result):
    assert result.values["cost.exchangers"] == pytest.approx(30e6 / 0.9)
    by_size, lured = (
        optimize_points(otec.load_case(result, keys), {}, 1).values["evaporator.velocity"][0]
        for keys in ({"cost.exchangers_price": None}, {})
    )
    assert result.values["evaporator.velocity"] == pytest.approx(by_size, rel=0.05)
    assert lured < 0.8 * by_size
    assert [each for each in result.warnings if "the search used the unit price" in each]
    assert result.values["operation.mean_power"] == pytest.approx(5e6)


def test_the_default_risk_is_marked_and_leaves_a_quotation_alone(result):
    risk = result.details["risk"]
    assert risk["assumed"] and "cost.pipes_multiplier" in risk["inputs"]
    assert "cost.exchangers_multiplier" not in risk["inputs"]
    outputs = risk["scenarios"]["base"]["outputs"]
    low, _, high = (each["value"] for each in outputs["cost.total"]["percentiles"].values())
    assert low < result.values["cost.total"] < high
    assert (outputs["cost.total"]["better"], outputs["finance.npv"]["better"]) == ("low", "high")
    assert (
        risk["scenarios"]["poor"]["outputs"]["finance.irr"]["percentiles"]["P50"]["value"] is None
    )


def look_at(path):
    """The paper's text, once it has been seen to fit wide, narrow and on six pages of either size."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page, faults = browser.new_page(offline=True), []
        page.on("pageerror", faults.append)
        for width, media in ((1300, "screen"), (380, "screen"), (688, "print")):
            page.set_viewport_size({"width": width, "height": 900})
            page.emulate_media(media=media)
            page.goto(path.resolve().as_uri(), timeout=120_000)
            page.wait_for_selector("body[data-drawn]", timeout=120_000)
            assert page.evaluate("document.documentElement.scrollWidth") <= width
            cut = (
                "[...document.querySelectorAll('.scroll')].some(x => x.scrollWidth > x.clientWidth)"
            )
            assert width == 380 or not page.evaluate(cut)
        for paper in ("A4", "Letter"):
            assert 3 <= len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) <= 6
        assert not page.evaluate("window.ran") and not faults
        return page.inner_text("body")


@pytest.mark.slow
def test_the_paper_fits_and_has_its_warnings_and_no_keys(result, need):
    need(shutil.which("chromium"), "Chromium")
    text = look_at(result.folder / "report.html")
    first = text.partition("\nThe site\n")[0]
    assert text.startswith(HOSTILE_TITLE) and "the search used the unit price" in first
    assert "a discount rate of 10% above inflation" in first and "EUR of 2024" in first
    assert "USD" not in text and not [name for name in result.values if name in text]


@pytest.mark.slow
def test_the_most_options_and_scenarios_still_fit_six_pages(need):
    need(shutil.which("chromium"), "Chromium")
    long = "with a name that is long enough to wrap, and then to be cut"
    options = {f"{x} {long}": {"plant.rated_power": f"{10 + x} MW"} for x in range(8)}
    options |= {f"tepid {x}": {"site.warm_temperature": "12 degC"} for x in range(16)}
    terms = {f"bank {x} {long}": {"debt_fraction": f"{60 + x}%"} for x in range(12)}
    keys = {"site.profile": "guam", "site.cold_depth": "1000 m", "site.series": "mean"}
    keys |= {"optimize.vary": ["evaporator.velocity"], "uncertainty.samples": 16}
    keys |= {"cost.electricity_price": "0.5 USD/kWh", "avoided.fuel_price": "1.1 USD/L"}
    result = otec.assess(keys | {"options": options, "finance.scenarios": terms}, out="most")
    assert "The workbook has 16 more" in look_at(result.folder / "report.html")
