"""The manual's examples run, and its links lead somewhere."""

import re
import runpy
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    """Each fenced block that runs, or that makes a file for the others."""
    for kind, text in re.findall(
        r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S
    ):
        if named := re.match(r"# file: (\S+)\n", text):
            yield "file", (named[1], text[named.end() :])
        elif kind == "python":
            yield kind, text
        elif kind == "sh":
            lines = text.replace("\\\n", " ").splitlines()
            yield from (("otec", line) for line in lines if line.startswith("otec "))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.name
)
def test_examples_run(page, otec):
    names = {}
    for kind, example in examples(page):
        if kind == "file":
            Path(example[0]).write_text(example[1], encoding="utf-8")
        elif kind == "python":
            exec(compile(example, page.name, "exec"), names)
        else:
            outcome = otec(*shlex.split(example, comments=True)[1:])
            assert outcome.status == 0, f"{example}\n{outcome.err}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_is_listed_and_its_links_lead_somewhere(page):
    assert page == PAGES[0] or f"docs/{page.name}" in PAGES[0].read_text(encoding="utf-8")
    for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target


def test_the_hydrogen_example_optimises_with_stock_parts():
    names = runpy.run_path(str(ROOT / "examples" / "hydrogen_plant.py"))
    problem, final = names["problem"], names["final"]
    assert problem.driver.result.success and problem.get_val("plant.status") == 0
    assert final["electrolyser.cost_per_kg"] < names["first"]["electrolyser.cost_per_kg"]
    assert problem.get_val("plant.net_power", units="MW") == pytest.approx(10)
