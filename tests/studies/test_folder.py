"""A folder of results that is in use, was left by a killed run, or is full."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest
from ocean.made_sea import DEPTH, celsius, table

from otec_mdao import load_case
from otec_mdao.case.write import case_text
from otec_mdao.core.errors import InputError
from otec_mdao.studies.storage.chunks import study_folder
from otec_mdao.studies.storage.cluster import Execution
from otec_mdao.studies.storage.folder import result_folder

KILLED = """
import os
from otec_mdao.studies.storage.folder import result_folder
with result_folder(None, "kona") as folder:
    (folder.draft / "cases.sql").write_text("half")
    os._exit(9)
"""


@pytest.mark.parametrize("out", [None, Path("kona-results")])
def test_the_next_run_clears_what_a_killed_one_left(out):
    subprocess.run([sys.executable, "-c", KILLED], check=False)
    assert len(os.listdir("kona-results")) == 1
    with result_folder(out, "kona") as folder:
        (folder.draft / "cases.sql").write_text("whole")
    assert (os.listdir(), os.listdir("kona-results")) == (["kona-results"], ["cases.sql"])


def test_a_second_run_is_kept_out_and_harms_nothing():
    with result_folder(None, "kona") as first:
        (first.draft / "cases.sql").write_text("first")
        with (
            pytest.raises(InputError, match="another run is working"),
            result_folder(first.path, "kona"),
        ):
            pass
        with result_folder(None, "kona") as second:
            assert second.path == Path("kona-results-2")
    assert Path("kona-results/cases.sql").read_text() == "first"


def test_a_study_that_is_running_is_not_called_unfinished():
    def study():
        return study_folder(Path("out"), "kona", "digest", Execution())

    with study(), pytest.raises(InputError, match="another run is working"), study():
        pass


def test_a_results_case_notices_that_its_profile_was_edited():
    Path("case.yaml").write_text(case_text(load_case({"site.profile": str(table())}), ""))
    assert not load_case("case.yaml").warnings
    table(temperature=celsius(DEPTH) + 0.5)
    (warning,) = load_case("case.yaml").warnings
    assert "cast.csv has changed" in warning
    assert not load_case("case.yaml", {"site.profile": "kona"}).warnings


def test_a_full_disk_names_the_folder():
    with pytest.raises(OSError, match=r"going to .*far"), result_folder(Path("far"), "kona"):
        raise OSError(errno.ENOSPC, "No space left on device")
    assert not os.listdir()
