"""OpenMDAO's N2 diagram draws, from a model and from a record."""

import subprocess
import sys
from pathlib import Path

import openmdao.api as om
import pytest

import otec_mdao as otec

pytestmark = pytest.mark.filterwarnings("ignore")
PLANTS = {each: {"plant.cycle": each} for each in ("closed", "open", "hybrid", "kalina", "uehara")}
PLANTS["staged"] = {"plant.stages": 2}


def labels(browser, name):
    page, faults = browser.new_page(offline=True), []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", faults.append)
    page.goto(Path(name).resolve().as_uri())
    page.wait_for_selector("#n2elements *", state="attached")
    found = set(page.locator("#tree text").all_text_contents())
    page.close()
    assert faults == []
    return found


@pytest.mark.slow_except("closed")
@pytest.mark.parametrize("kind", PLANTS)
def test_the_diagram_of_a_model_draws(browser, kind):
    problem = otec.build_problem(otec.load_case(PLANTS[kind]))
    problem.run_model()
    om.n2(problem, "./n2.html", show_browser=False)
    assert {"intakes", "warm_seawater", "cold_seawater", "economics"} <= labels(browser, "n2.html")


@pytest.mark.slow
def test_the_diagram_of_a_recorded_optimum_draws(browser):
    otec.optimize("kona", out="best")
    command = [sys.executable, "-m", "openmdao", "n2", "best/cases.sql", "--no_browser"]
    subprocess.run([*command, "-o", "n2.html"], check=True)
    assert {"evaporation", "condensation", "power_cycle"} <= labels(browser, "n2.html")
