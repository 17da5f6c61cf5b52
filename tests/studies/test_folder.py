"""A folder of results that is in use, was left by a killed run, or is full."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from otec_mdao.core.errors import InputError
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


def test_a_full_disk_names_the_folder():
    with pytest.raises(OSError, match=r"going to .*far"), result_folder(Path("far"), "kona"):
        raise OSError(errno.ENOSPC, "No space left on device")
    assert not os.listdir()
