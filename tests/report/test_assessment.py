"""`otec assess`: its figures, its report in Chromium, and its workbook in LibreOffice."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import otec_mdao as otec
from otec_mdao.report.sections.appraisal import summary_sentences
from otec_mdao.report.view import View
from otec_mdao.studies.design.points import optimize_points

TITLE = '=HYPERLINK("x") </title><img src=x onerror="window.ran=1">'
CASE = f"""# {TITLE}
format: 2
site: {{profile: kona, cold_depth: 1000 m, warm_trend: 0.2 K/decade}}
plant: {{rated_power: 5 MW, basis: ideal}}
cooling: {{load: 10 MW, price: 0.08 EUR/kWh}}
cost:
  currency: EUR
  exchange_rate: 0.9
  year: 2024
  lifetime: 28.5 yr
  electricity_price: 0.5 EUR/kWh
  exchangers_quote: 30 million EUR
  replacements.screens: {{cost: 2e6 EUR, interval: 8 yr}}
finance:
  inflation: 2%
  price_escalation: 1%
  degradation: 0.3%
  tax_rate: 25%
  debt_fraction: 50%
  decommissioning: 5%
  construction_time: 2.5 yr
  scenarios:
    "=1+1": {{target_dscr: 1.5, depreciation: macrs-5, tax_credit: 30%, discount_rate: 6%}}
    poor:
      {{electricity_price: 0.02 EUR/kWh, cooling.price: 0 EUR/kWh, grant: 10%, lifetime: 15 yr,
      loan_term: 10 yr, tax_rate: 0}}
    refunded: {{tax_losses: refund, tax_credit: 10%}}
optimize.vary: [evaporator.velocity]
"""
pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    folder = tmp_path_factory.mktemp("assessed")
    (folder / "project.yaml").write_text(CASE, encoding="utf-8")
    return otec.assess(folder / "project.yaml", out=folder / "out")


def figures_of(result, name):
    scenarios = result.details["finance"]["scenarios"].values()
    return [each["values"][f"finance.{name}"] for each in scenarios]


def recalculated(result, tariff):
    """The workbook from LibreOffice, as it was written and with another tariff."""
    book = openpyxl.load_workbook(result.folder / "assessment.xlsx")
    shutil.copy(result.folder / "assessment.xlsx", "before.xlsx")
    sheet, cell = next(book.defined_names["tariff"].destinations)
    book[sheet][cell] = tariff
    book.save("after.xlsx")
    profile = f"-env:UserInstallation={Path('office').resolve().as_uri()}"
    names = ["before.xlsx", "after.xlsx"]
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", "done", *names]
    subprocess.run(["soffice", profile, *convert], check=True, capture_output=True, timeout=600)
    return [openpyxl.load_workbook(f"done/{name}", data_only=True) for name in names]


def check_figures(book, ours, rate=1.0):
    """Each scenario's five results are ours, a word stands for each that is absent, and none is an error."""
    count = len(figures_of(ours, "npv"))
    rows = book["Assumptions"].iter_rows(5, 9, 3, 2 + count, values_only=True)
    for key, row in zip(("npv", "irr", "payback", "minimum_dscr", "debt"), rows, strict=True):
        found = np.array([None if isinstance(x, str) else x for x in row], float)
        expected = np.array(figures_of(ours, key), float) * (rate if key in ("npv", "debt") else 1)
        assert found == pytest.approx(expected, rel=1e-6, nan_ok=True), key
    cells = [x for each in book for row in each.iter_rows() for x in row]
    assert not [x.coordinate for x in cells if x.data_type == "e"]


def test_with_no_tariff_an_appraisal_leads_with_its_break_even_price_and_gives_no_verdict(need):
    keys = {"optimize.vary": ["evaporator.velocity"]}
    keys |= {"uncertainty.samples": 16, "finance.target_dscr": 1.5, "finance.tax_rate": "20%"}
    keys["finance.scenarios.sum"] = {"construction_interest": "9e6 USD"}
    result = otec.assess(keys, out="bare")
    first, *rest = summary_sentences(View(result))
    assert first.startswith("The project breaks even at a tariff of")
    page = (result.folder / "report.html").read_text("utf-8").partition("Technical notes</h2>")[0]
    for words in ("project pays", "not pay", "samples pay", "(NPV)", "(IRR)", "Payback", "nan "):
        assert words not in " ".join([first, *rest, *re.findall(r">([^<{]{1,600})<", page)]), words
    assert result.details["risk"]["scenarios"]["base"]["chance_of_gain"] is None
    need(shutil.which("soffice"), "LibreOffice")
    before, after = recalculated(result, 0.5)
    check_figures(before, result)
    assert before["Assumptions"]["C5"].value == before["Assumptions"]["D5"].value == "no tariff"
    check_figures(after, otec.run(result, overrides={"cost.electricity_price": "0.5 USD/kWh"}))


@pytest.mark.slow
def test_the_workbook_recalculates_to_our_figures_before_and_after_a_new_tariff(result, need):
    need(shutil.which("soffice"), "LibreOffice")
    dearer = otec.run(result, overrides={"cost.electricity_price": "0.62 EUR/kWh"})
    assert figures_of(dearer, "npv")[0] > figures_of(result, "npv")[0] + 1e7
    for book, ours in zip(recalculated(result, 0.62), (result, dearer), strict=True):
        check_figures(book, ours, 0.9)
        assert figures_of(ours, "irr")[0] > 0 and figures_of(ours, "irr")[2] is None
    assert (book["Assumptions"]["A1"].value, book["Assumptions"]["D4"].value) == (TITLE, "=1+1")
    sold = sum(row[4] for row in book["Months"].iter_rows(2, values_only=True))
    assert sold == pytest.approx(result.values["cost.delivered_energy"], rel=1e-3)


def test_the_report_and_the_workbook_have_every_chapter_and_keep_text_as_text(result):
    page = (result.folder / "report.html").read_text("utf-8")
    chapters = re.findall(r'<h2 id="chapter-\d+">(.*)</h2>', page)
    assert (chapters[0], chapters[-1], len(chapters)) == ("Summary", "Technical notes", 10)
    assert "<img src=x" not in page and "are left out: " not in page
    assert "2.00 million EUR every 8 years" in page
    book = openpyxl.load_workbook(result.folder / "assessment.xlsx")
    assert book.sheetnames[-4:] == ["Equipment", "Costs", "Months", "Notes"]
    *lines, (_, total) = book["Costs"].iter_rows(2, values_only=True)
    assert sum(cost for _, cost in lines) == pytest.approx(0.9 * result.values["cost.total"])
    assert total == f"=SUM(B2:B{len(lines) + 1})" and book["Assumptions"]["A1"].data_type == "s"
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


@pytest.mark.slow
def test_the_report_fits_wide_narrow_and_on_paper_and_keeps_text_as_text(result, need):
    from playwright.sync_api import sync_playwright

    need(shutil.which("chromium"), "Chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page, faults = browser.new_page(offline=True), []
        page.on("pageerror", faults.append)
        for width, media in ((1300, "screen"), (380, "screen"), (688, "print")):
            page.set_viewport_size({"width": width, "height": 900})
            page.emulate_media(media=media)
            page.goto((result.folder / "report.html").as_uri(), timeout=120_000)
            page.wait_for_selector("body[data-drawn='3']", timeout=120_000)
            assert page.evaluate("document.documentElement.scrollWidth") <= width
            cut = (
                "[...document.querySelectorAll('.scroll')].some(x => x.scrollWidth > x.clientWidth)"
            )
            assert width == 380 or not page.evaluate(cut)
        assert page.inner_text("h1") == TITLE and not page.evaluate("window.ran") and not faults
        chapters = page.locator("h2").all_inner_texts()
        text = page.inner_text("body").partition("\nTechnical notes")[0]
    assert (chapters[0], chapters[-1]) == ("Summary", "Technical notes")
    assert "a discount rate of 10% above inflation" in text and "EUR of 2024" in text
    assert "USD" not in text and not [name for name in result.values if name in text]
    # The bad end of a cost is its high one.
    row = next(x for x in text.partition("Outcomes")[2].splitlines() if x.startswith("Capital"))
    bad, middle, good = (float(cell.split()[0]) for cell in row.split("\t")[1:])
    assert bad > middle > good
