"""An appraisal's workbook: the values that it stores, and those that LibreOffice works out."""

import copy
import io
import re
import shutil
import subprocess
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from sample_inputs import APPRAISAL, HOSTILE_TITLE

import otec_mdao as otec
from otec_mdao.report.render.sheets import Book
from otec_mdao.report.section import Table, Total

RICH = f"""{APPRAISAL}uncertainty.samples: 16
finance.scenarios.refunded.construction_interest: 9e6 EUR
finance.scenarios:
  "lender's [all]": {{target_dscr: 1.1, electricity_price: 2 EUR/kWh}}
  long: {{lifetime: 60.25 yr, debt_fraction: 0, construction_time: 0 yr}}
"""
BARE = {
    "optimize.vary": ["evaporator.velocity"],
    "uncertainty.samples": 16,
    "finance.target_dscr": 1.5,
    "finance.tax_rate": "20%",
    "finance.scenarios.sum": {"construction_interest": "9e6 USD"},
}
RESULTS = {
    "npv": "Net present value (NPV)",
    "irr": "Owner's return (IRR)",
    "payback": "Payback time (years)",
    "minimum_dscr": "Least debt cover (DSCR)",
    "debt": "Loan",
}
FLOWS = {
    "electricity_sales": "Sales of electricity",
    "other_sales": "Other sales",
    "replacements": "Replacements",
    "interest": "Interest",
    "tax": "Tax",
    "cash_flow": "Cash flow to the owner",
}
RATES = {"rich": 0.9, "bare": 1.0, "earlier": 0.9}
NEW_TARIFFS = {"rich": (0.62, "EUR"), "bare": (0.5, "USD")}
pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")


def as_stored_earlier(result):
    """An earlier release refunded every loss, did not say so, and counted the building as a sum."""
    earlier = copy.copy(result)
    earlier.details = copy.deepcopy(result.details)
    scenario = earlier.details["finance"]["scenarios"]["refunded"]
    del scenario["tax_losses"]
    scenario["values"]["finance.construction_time"] = 2.5
    earlier.details["finance"]["scenarios"] = {"base": scenario}
    return earlier


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("workbooks")


@pytest.fixture(scope="module")
def results(folder):
    """Each with its workbook in the folder, under its name."""
    (folder / "project.yaml").write_text(RICH, encoding="utf-8")
    found = {
        "rich": otec.assess(folder / "project.yaml", out=folder / "rich"),
        "bare": otec.assess(BARE, out=folder / "bare"),
    }
    found["earlier"] = as_stored_earlier(found["rich"])
    for name, result in found.items():
        result.workbook(folder / f"{name}.xlsx", "us" if name == "bare" else "si")
    return found


@pytest.fixture(scope="module")
def recalculated(results, folder, need):
    """A folder of LibreOffice's copies. Those that it was given had no values, only formulas."""
    need(shutil.which("soffice"), "LibreOffice")
    (stripped := folder / "stripped").mkdir()
    for name in results:
        book = openpyxl.load_workbook(folder / f"{name}.xlsx")
        book.save(stripped / f"{name}.xlsx")
        assert cells_of(stripped / f"{name}.xlsx")["Assumptions", "C5"] is None
        if name in NEW_TARIFFS:
            sheet, cell = next(book.defined_names["tariff"].destinations)
            book[sheet][cell] = NEW_TARIFFS[name][0]
            book.save(stripped / f"{name}-dearer.xlsx")
    profile = f"-env:UserInstallation={(folder / 'office').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", folder / "done"]
    command = ["soffice", profile, *convert, *stripped.iterdir()]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return folder / "done"


def cells_of(path, values=True):
    book = openpyxl.load_workbook(path, data_only=values)
    return {(x.title, y.coordinate): y.value for x in book for row in x.iter_rows() for y in row}


def check_figures(path, ours, rate):
    """As pandas reads them, each scenario's results and yearly flows are the result's."""
    sheets = pd.read_excel(path, sheet_name=None, header=None)
    front = sheets["Assumptions"].set_index(0)
    flows = [each for name, each in sheets.items() if name.startswith("Cash flow")]
    scenarios = ours.details["finance"]["scenarios"].values()
    for column, (scenario, sheet) in enumerate(zip(scenarios, flows, strict=True), 2):
        for key, words in RESULTS.items():
            found, expected = front.loc[words, column], scenario["values"][f"finance.{key}"]
            if expected is None:
                priced = scenario["values"]["cost.electricity_price"] is not None
                word = "no loan" if key == "minimum_dscr" else "none" if priced else "no tariff"
                assert found == word
            else:
                scale = rate if key in ("npv", "debt") else 1
                assert found == pytest.approx(expected * scale, rel=1e-6, abs=1e-9), key
        heading = sheet.index[sheet[0] == "Year"][0]
        table = sheet.loc[heading + 1 :].set_axis(sheet.loc[heading], axis=1)
        for key, words in FLOWS.items():
            expected = rate * np.array(scenario["cash_flow"][key])
            found = np.nan_to_num(table[words].to_numpy(float))
            assert found[: len(expected)] == pytest.approx(expected, rel=1e-6, abs=1e-4), key
            assert found[len(expected) :] == pytest.approx(0, abs=1e-4), key


@pytest.mark.parametrize("name", RATES)
def test_pandas_reads_our_figures_from_the_file_as_written(results, folder, name):
    check_figures(folder / f"{name}.xlsx", results[name], RATES[name])


@pytest.mark.parametrize("name", RATES)
def test_libreoffice_works_out_our_figures(results, recalculated, name):
    check_figures(recalculated / f"{name}.xlsx", results[name], RATES[name])


@pytest.mark.parametrize("name", RATES)
def test_every_stored_value_is_what_libreoffice_works_out(folder, recalculated, name):
    written, theirs = (
        cells_of(folder / f"{name}.xlsx", False),
        cells_of(recalculated / f"{name}.xlsx"),
    )
    ours = cells_of(folder / f"{name}.xlsx")
    formulas = [key for key, x in written.items() if str(x).startswith("=") and x != ours[key]]
    assert len(formulas) > 1500
    # Sums of millions that cancel leave rounding. Shares and rates get no such allowance.
    book = openpyxl.load_workbook(folder / f"{name}.xlsx")
    wrong = {}
    for sheet, cell in formulas:
        stored, found = ours[sheet, cell], theirs[sheet, cell]
        rounding = 1e-4 if book[sheet][cell].number_format == "#,##0" else 1e-9
        if isinstance(stored, str | None) or isinstance(found, str | None):
            same = (stored or "") == (found or "") and 0 not in (stored, found)
        else:
            same = stored == pytest.approx(found, rel=1e-6, abs=rounding)
        if not same:
            wrong[sheet, cell] = stored, found
    assert not wrong


def test_the_scenarios_have_every_kind_of_result(results):
    values = [x["values"] for x in results["rich"].details["finance"]["scenarios"].values()]
    assert [x["finance.irr"] is None for x in values] == [False, False, True, False, True, False]
    assert values[2]["finance.payback"] is None and values[5]["finance.minimum_dscr"] is None
    assert values[4]["finance.equity"] == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize("name", NEW_TARIFFS)
def test_a_new_tariff_gives_the_figures_of_a_new_run(results, recalculated, name):
    price = "{} {}/kWh".format(*NEW_TARIFFS[name])
    dearer = otec.run(results[name], overrides={"cost.electricity_price": price})
    assert not dearer.values["finance.npv"] < results[name].values["finance.npv"] + 1e7
    check_figures(recalculated / f"{name}-dearer.xlsx", dearer, RATES[name])


def test_the_tables_add_up_and_the_case_s_text_stays_text(results, folder):
    values, path = results["rich"].values, folder / "rich.xlsx"
    *lines, total = pd.read_excel(path, "Costs").iloc[:, 1].dropna()
    assert [sum(lines), total] == pytest.approx([0.9 * values["cost.total"]] * 2)
    sold = pd.read_excel(path, "Months")["Electricity sold (kWh)"].sum()
    assert sold == pytest.approx(values["cost.delivered_energy"], rel=1e-3)
    book = openpyxl.load_workbook(path)
    assert book["Costs"].cell(len(lines) + 2, 2).value == f"=SUM(B2:B{len(lines) + 1})"
    cells = [book["Assumptions"][each] for each in ("A1", "D4")]
    assert [(x.value, x.data_type) for x in cells] == [(HOSTILE_TITLE, "s"), ("=1+1", "s")]


def test_the_same_result_gives_the_same_bytes(results, folder):
    first = (folder / "rich/assessment.xlsx").read_bytes()
    assert otec.read_result(folder / "rich").workbook("again.xlsx").read_bytes() == first
    with zipfile.ZipFile(io.BytesIO(first)) as archive:
        assert {each.date_time[0] for each in archive.infolist()} == {1980}
        assert set(re.findall(rb">(\d{4})-", archive.read("docProps/core.xml"))) == {b"1980"}


def book_of(*tables, values=False):
    book = Book()
    for table in tables:
        book.add_sheet(table.title).add_table(table)
    return openpyxl.load_workbook(io.BytesIO(book.close()), data_only=values)


@pytest.mark.parametrize(
    "text", ["=1+1", "{=A1}", "@A1", "-1", "12", "https://example.org", "<r><t>x</t></r>", "#N/A"]
)
def test_any_text_stays_text(text):
    sheet = book_of(Table("Text", [text, "Value"], [[text, 1]], text)).active
    for cell in (sheet["A1"], sheet["A2"], sheet["A4"]):
        assert (cell.value, cell.data_type, cell.hyperlink) == (text, "s", None)


def test_sheets_have_valid_names_of_their_own_whatever_their_titles():
    titles = ["Costs", "costs", "", "[]", "'a/b:c'", "History", "x" * 40, "x" * 41, "🌊" * 20]
    titles += ["y" * 30 + "'s", "a\n\x00b"]
    assert book_of(*(Table(each, [], []) for each in titles)).sheetnames == [
        *("Costs", "costs 2", "Sheet", "Sheet 2", "a b c", "History 2"),
        *("x" * 31, "x" * 29 + " 2", "🌊" * 15, "y" * 30, "a b"),
    ]


def test_a_total_counts_the_numbers_above_it_and_a_long_caption_is_whole():
    rows = [["a", 1.5], ["b", np.nan], ["c", "none"], ["d"], ["e", np.int64(2)], ["All", Total()]]
    table = Table("Sum", [], rows, caption := " ".join(["word"] * 1000))
    assert book_of(table).active["B6"].value == "=SUM(B1:B5)"
    sheet = book_of(table, values=True).active
    assert [x.value for x in sheet["B"][:6]] == [1.5, None, "none", None, 2, 3.5]
    assert " ".join(x.value for x in sheet["A"][7:]) == caption
    assert max(x.height or 0 for x in sheet.row_dimensions.values()) <= 409


def test_a_row_is_as_tall_as_its_wrapped_text():
    sheet = book_of(Table("Notes", [], [["short"], ["a long note " * 40]])).active
    lines = 480 / sheet.column_dimensions["A"].width
    assert sheet["A2"].alignment.wrap_text and lines > 3
    assert sheet.row_dimensions[2].height >= 15 * lines and not sheet.row_dimensions[1].height
