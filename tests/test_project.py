"""The package as a whole: what it documents, ships and loads."""

import runpy
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
GENERATE = runpy.run_path(str(ROOT / "tools" / "generate.py"))


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")


@pytest.mark.slow
def test_the_reference_and_the_entry_points_are_current():
    assert read("docs/reference.md") == GENERATE["reference"](), "run tools/generate.py"
    assert read("pyproject.toml") == GENERATE["project_file"](), "run tools/generate.py"


@pytest.mark.slow_except("import otec_mdao-numpy openmdao")
@pytest.mark.parametrize(
    ("code", "unloaded"),
    [
        ("import otec_mdao", "numpy openmdao"),
        ("main(['--help'])", "numpy openmdao"),
        ("main(['site', 'kona'])", "openmdao pint pandas"),
        ("main(['optimize'])", "CoolProp pint xarray plotly dask gsw"),
    ],
)
def test_a_command_loads_only_what_it_needs(code, unloaded):
    script = (
        "import atexit, sys; atexit.register(lambda: print(*sys.modules))\n"
        f"from otec_mdao.cli.main import main\n{code}"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert not set(done.stdout.splitlines()[-1].split()) & set(unloaded.split())
