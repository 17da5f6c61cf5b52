import itertools
import re
import shutil
import sqlite3
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from otec_mdao import load_case, read_result
from otec_mdao.cli.main import main
from otec_mdao.report.render.html import report_items
from otec_mdao.report.section import Chart, Table
from otec_mdao.report.sections import sweep_charts, water_column
from otec_mdao.report.view import View

MARKUP = '</script><img src=x onerror="window.ran=1"><a href="x.html">link</a><b>&amp;'
WARM = "--set=uncertainty.inputs.site.warm_temperature={normal: [25 degC, 1 K]}"
FLOW = "optimize.subject_to.condenser.seawater_flow.max"
RECORDS = {
    "optimum": (
        ["optimize", "--set=site.profile=kona"],
        [
            "Flow diagram",
            "Temperature and entropy",
            "Temperatures along the exchangers",
            "Where gross power goes",
            "Where the money goes",
            "Where the cold pump's pressure goes",
            "From the ideal plant to this one",
            "Equipment",
            "Where the exergy goes",
            "The sea and the intakes",
            "How deep to go",
            "The optimiser's history",
        ],
    ),
    "map": (
        ["sweep", "evaporator.velocity=4:1:4 m/s", "condenser.velocity=1:5:14 m/s"],
        ["Map of WPD", "WPD"],
    ),
    "front": (["sweep", f"{FLOW}=30000:15000:2 kg/s", "--optimize"], ["Trade-off front"]),
    "samples": (
        ["uncertainty", WARM, "--set=uncertainty.samples=256"],
        ["Net power: spread", "Net power: Sobol indices"],
    ),
    "year": (["operate", "kona"], ["Power through the year", "Duration curve"]),
    "bars": (["sweep", "evaporator.type=spray,pool"], ["WPD"]),
}


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    """A fresh copy of one of `RECORDS`, which is run only once."""
    store = tmp_path_factory.mktemp("records")

    def copy(name):
        if not (store / name).exists():
            with pytest.raises(SystemExit, match="0"):
                main([*RECORDS[name][0], "--out", str(store / name)])
        return Path(shutil.copytree(store / name, name))

    return copy


@pytest.fixture
def opened(browser, otec):
    """Report a folder and open it offline; the test fails on any error or request."""
    page, faults = browser.new_page(offline=True), []
    page.set_default_timeout(120_000)
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on(
        "request",
        lambda x: (
            x.url.startswith(("blob:", "data:"))
            or x.is_navigation_request()
            or faults.append(x.url)
        ),
    )

    def open_report(folder, *options):
        outcome = otec("report", folder, *options)
        assert outcome.status == 0 and "Warning" not in outcome.err
        page.goto(Path(outcome.out.strip()).resolve().as_uri())
        page.wait_for_selector("body[data-drawn]")
        return page

    yield open_report
    page.close()
    assert faults == []


def rewrite(folder, change):
    result = read_result(folder)
    change(result)
    (folder / "cases.sql").unlink()
    result.write(folder.resolve())


@pytest.mark.parametrize("name", RECORDS)
def test_every_result_has_its_figures_in_the_page_and_its_tables_in_a_notebook(recorded, name):
    result = read_result(recorded(name))
    items, faults = report_items(View(result))
    assert set(RECORDS[name][1]) <= {getattr(each, "title", "") for each in items} and not faults
    assert name != "optimum" or any(
        x.title.startswith("What moves") for x in items if type(x) is Chart
    )
    notebook = result._repr_html_()
    assert "<caption>" in notebook and "left out" not in notebook


def test_a_years_result_opens_with_its_mean_power_and_cost(recorded):
    result = read_result(recorded("year"))
    items = report_items(View(result))[0]
    power, cost, design_point, *_ = items[2].lines
    assert f"{result.values['operation.mean_power'] / 1e3:,.0f} kW" in power and "year" in power
    assert cost.startswith(f"LCOE is {result.values['cost.lcoe']:.3f} USD/kWh")
    assert design_point.startswith("At the design point")
    assert next(x for x in items if isinstance(x, Table)).header[:2] == ["Mean net power", "LCOE"]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["optimum", "map", "samples"])
def test_every_figure_is_drawn_with_units_and_fits_a_phone(recorded, opened, name):
    page = opened(recorded(name), "--units", "us")
    assert set(RECORDS[name][1]) <= set(page.locator("h2").all_text_contents())
    marks = (
        "charts => charts.map(x => x.querySelectorAll('.js-line, .point, .contourlevel').length)"
    )
    assert all(page.locator(".chart").evaluate_all(marks))
    titles = page.locator(".xtitle, .ytitle").all_text_contents()
    assert len(titles) >= page.locator(".chart").count()
    titles = [each for each in titles if each != "Month of a usual year"]
    assert all(each.endswith(")") and "°C" not in each and "kg" not in each for each in titles)
    for chart in page.locator(".chart").all():
        tools, picture = (chart.locator(x).first.bounding_box() for x in (".modebar", ".main-svg"))
        assert tools["y"] + tools["height"] <= picture["y"]
    page.set_viewport_size({"width": 390, "height": 800})
    page.wait_for_function("document.documentElement.scrollWidth <= 390")
    keys = re.findall(r"\b[a-z]+(?:[._][a-z]+)+\b|\*\*|deg[CF]", page.inner_text("body"))
    files = {"results.csv", "results.nc", "cases.sql"}
    assert set(keys) <= {"otec_mdao", "geonames.org", "creativecommons.org", *files}
    page.locator("details").evaluate_all("each => each.forEach(x => x.open = true)")
    for width in (390, 800, 1300):
        page.set_viewport_size({"width": width, "height": 800})
        hidden = "boxes => boxes.map(x => x.scrollWidth - x.clientWidth)"
        assert max(page.locator(".scroll").evaluate_all(hidden)) <= 1, width


def test_a_front_is_drawn_against_its_limit(recorded):
    record = View(read_result(recorded("front")), "us")
    chart = next(sweep_charts.figures(record))
    assert chart.title == "Trade-off front"
    assert chart.figure.layout.xaxis.title.text == "Most condenser seawater flow allowed (lbm/s)"
    assert chart.figure.data[0].x == pytest.approx([15000 / 0.45359237, 30000 / 0.45359237])
    assert chart.figure.data[0].y == pytest.approx(record.points.values["cost.wpd"][::-1])


def test_the_map_has_each_point_in_its_place(recorded):
    record = View(read_result(recorded("map")))
    contour, values = next(sweep_charts.figures(record)).figure.data[0], record.points.values
    assert 10 < record.points.good.sum() < 56
    for row in range(56):
        x, y = (values[f"{each}.velocity"][row] for each in ("evaporator", "condenser"))
        drawn = contour.z[list(contour.y).index(y), list(contour.x).index(x)]
        assert drawn == pytest.approx(values["cost.wpd"][row], nan_ok=True)


def test_figures_save_as_svg(recorded, opened):
    page = opened(recorded("optimum"))
    for title, words in ("Flow diagram", "Feed pump"), ("and entropy", "Specific entropy"):
        with page.expect_download() as download:
            page.locator("header", has_text=title).get_by_text("Save SVG").click()
        picture = ElementTree.parse(download.value.path()).getroot()
        assert picture.tag == "{http://www.w3.org/2000/svg}svg"
        assert words in "".join(picture.itertext())


def test_users_text_stays_text(recorded, opened):
    def mark_up(result):
        result.case_name, result.notes, result.warnings = MARKUP, [MARKUP], [MARKUP]
        result.details["sweep"]["axes"][0]["values"][0] = MARKUP

    rewrite(folder := recorded("bars"), mark_up)
    page = opened(folder)
    assert MARKUP in page.locator("h1 + p").text_content()
    assert any(x.startswith("</script><img") for x in page.locator(".ytick").all_text_contents())
    assert page.locator("img, section a[href], b").count() == 0
    assert page.evaluate("window.ran") is None


def test_a_second_report_keeps_the_first(recorded, otec):
    folder = recorded("bars")
    assert otec("report", folder).out == otec("report", folder).out == f"{folder / 'report.html'}\n"
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert (
        otec("report", folder, "--units", "us", "--json").json["report"].endswith("report-2.html")
    )
    assert {path: path.read_bytes() for path in before} == before


def test_the_report_needs_none_of_openmdaos_pickles(recorded, otec):
    folder = recorded("optimum")
    whole = Path(otec("report", folder, "--out", "whole").out.strip()).read_bytes()
    with sqlite3.connect(folder / "cases.sql") as database:
        for (table,) in database.execute(
            "SELECT name FROM sqlite_master WHERE type = 'table'"
        ).fetchall():
            if table != "otec_result":
                database.execute(f"DROP TABLE {table}")
    database.close()
    assert Path(otec("report", folder).out.strip()).read_bytes() == whole


def test_damaged_data_costs_only_its_own_figure(recorded, otec):
    rewrite(folder := recorded("optimum"), lambda result: result.details["entropy"].clear())
    outcome = otec("report", folder)
    assert (outcome.status, "left out" in outcome.err) == (0, True)
    assert "Flow diagram" in (folder / "report.html").read_text("utf-8")


def test_a_folder_that_is_no_whole_result_is_refused(recorded, otec):
    (recorded("bars") / "results.nc").write_text("cut short")
    for folder, message in ("bars", "not a whole otec study"), ("nowhere", "does not exist"):
        outcome = otec("report", folder)
        assert (outcome.status, message in outcome.err) == (2, True)
    assert not Path("bars/report.html").exists()


@pytest.mark.slow
def test_percentiles_lead_the_page_and_their_labels_do_not_overlap(recorded, opened):
    folder = recorded("samples")

    def coincide(result):
        for each in result.details["uncertainty"]["outputs"]["plant.net_power"][
            "percentiles"
        ].values():
            each["value"] = 9e6

    rewrite(folder, coincide)
    page = opened(folder)
    assert page.locator("table").first.locator("tr").last.inner_text().split()[:2] == [
        "P90",
        "9,000",
    ]
    labels = page.locator(".chart").first.locator(".annotation-text").all()
    boxes = [each.bounding_box() for each in labels]
    assert len(boxes) == 3
    for one, other in itertools.combinations(boxes, 2):
        assert any(
            min(one[start] + one[size], other[start] + other[size]) <= max(one[start], other[start])
            for start, size in (("x", "width"), ("y", "height"))
        )


def test_a_sweeps_profile_marks_the_depth_of_its_best_point(otec):
    assert otec("sweep", "kona", "plant.fluid=R32,ammonia", "--out", "fluids").status == 0
    record = View(read_result(Path("fluids")))
    record.points.values["site.cold_depth"] = np.array([700.0, 1200.0])
    (chart,) = water_column.figures(record)
    assert chart.figure.data[-1].y == (1200,)
    assert "at 1,200 m" in chart.caption


def test_a_notebook_may_name_a_result_from_the_home_folder(recorded, monkeypatch):
    folder = recorded("bars").resolve()
    monkeypatch.setenv("HOME", str(folder.parent))
    assert read_result("~/bars").command == "sweep"
    assert load_case("~/bars/case.yaml").name == "bars"
