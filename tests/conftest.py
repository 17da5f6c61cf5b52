import gc
import json
import os
import shutil
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

import pytest
from hypothesis import settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ["OPENMDAO_REPORTS"] = "0"
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        quick = item.get_closest_marker("slow_except")
        if quick and not any(fnmatchcase(item.callspec.id, each) for each in quick.args):
            item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    # Every library is loaded by now, and collecting among their objects takes a tenth of the run.
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(autouse=True)
def _leave_no_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def need():
    """`need(found, what)` skips a test that lacks something from outside; in CI it fails it."""

    def check(found, what):
        if not found:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not here")

    return check


@pytest.fixture(scope="session")
def shared(need):
    """The folder of others' data files, which are not part of the project."""
    folder = Path(os.environ.get("OTEC_REFERENCE_DATA", ROOT.parent / "shared"))
    need(folder.is_dir(), "the reference data")
    return folder


@pytest.fixture(scope="module")
def browser(need):
    from playwright.sync_api import sync_playwright

    need(shutil.which("chromium"), "Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    def __getitem__(self, name):
        return self.json["values"][name]["value"]


@pytest.fixture
def otec(capsys):
    """Run the program in this process: `otec("run", "--json", set={"plant.fluid": "R32"})`."""
    from otec_mdao.cli.main import main

    def run(*arguments, set=None):
        options = [f"--set={key}={value}" for key, value in (set or {}).items()]
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([*map(str, arguments), *options])
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return run
