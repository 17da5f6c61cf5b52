"""A new study takes three files and a new section one: each is added to a copy of the package."""

import json
import os
import re
import shutil
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import pytest

import otec_mdao

STUDY = """
from otec_mdao.core.variable import Variable
from otec_mdao.results.result import Result


def carnot_limit(case, job, approach):
    warm, cold = (case.values[f"site.{side}_temperature"] for side in ("warm", "cold"))
    name, limit = "limit.efficiency", 1 - (cold + approach) / (warm - approach)
    variables = {name: Variable("unitless", "Carnot efficiency")}
    return Result("carnot", case.name, {name: limit}, variables, headlines=[name])
"""
FUNCTION = """
from otec_mdao.case.load import load_case
from otec_mdao.studies.carnot import carnot_limit
from otec_mdao.studies.job import Job


def carnot(case=None, *, approach=0.0, overrides=None, out=None, units="si"):
    case = load_case(case, overrides)
    with Job(out, units) as job:
        job.claim(case.name)
        return job.finish(carnot_limit(case, job, approach))
"""
ROW = """
_APPROACH = Option("approach", "--approach", "K", "Lost at each exchanger.", float, 0.0)
STUDIES += (Command("carnot", "api.carnot:carnot", "Find the limit.", (CASE, _APPROACH)),)
"""
USE = """
import contextlib, io, json
import otec_mdao as otec
from otec_mdao.cli.main import main


def printed(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
        main(list(arguments))
    return out.getvalue()
"""


@pytest.fixture
def with_files():
    """Adds text to some files of a copy of the package, and gives what an expression is there."""

    def evaluate(additions, expression):
        copy = Path(shutil.copytree(Path(otec_mdao.__file__).parent, "copy/otec_mdao")).resolve()
        shutil.copytree(str(files("otec_mdao.cases")), copy / "cases", dirs_exist_ok=True)
        for name, text in additions.items():
            with (copy / name).open("a", encoding="utf-8") as file:
                file.write(text)
        done = subprocess.run(
            [sys.executable, "-c", f"{USE}\nprint(json.dumps({expression}))"],
            env=os.environ | {"PYTHONPATH": str(copy.parent)},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return evaluate


def test_three_files_add_a_study_to_the_package_and_to_the_program(with_files):
    exported, in_python, listed, table, as_json, stored = with_files(
        {"studies/carnot.py": STUDY, "api/carnot.py": FUNCTION, "api/table.py": ROW},
        """[
            otec.__all__,
            otec.carnot().get_val("limit.efficiency"),
            printed("--help"),
            printed("carnot", "--set", "site.warm_temperature=300 K", "--out", "limit"),
            json.loads(printed("carnot", "--approach", "2", "--json")),
            otec.read_result("limit").report().read_text("utf-8"),
        ]""",
    )
    assert "carnot" in exported and re.search(r"carnot +Find the limit\.", listed)
    assert in_python == pytest.approx(1 - 277.65 / 299.15)
    assert re.search(r"Efficiency +0\.07450", table) and "0.07450" in stored
    assert as_json["values"]["limit.efficiency"]["value"] == pytest.approx(1 - 279.65 / 297.15)


def test_the_manuals_one_file_adds_a_section_to_terminal_page_and_notebook(with_files):
    manual = (Path(__file__).parents[2] / "docs/reports.md").read_text("utf-8")
    *shown, flow = with_files(
        {"report/sections/seawater.py": re.search(r"```py\n(.*?)```", manual, re.DOTALL)[1]},
        """[
            printed("run", "--out", "plant"),
            otec.read_result("plant").report().read_text("utf-8"),
            otec.read_result("plant")._repr_html_(),
            otec.read_result("plant").get_val("condenser.seawater_flow", "kg/s"),
        ]""",
    )
    for text in shown:
        assert f"{flow:,.0f} kg/s" in text.partition("Seawater drawn")[2][:600]
