"""A folder of results that is in use, was left by a killed run, or is full."""

import contextlib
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
from otec_mdao.results.folder import ResultFolder, result_folder
from otec_mdao.studies.chunks import study_folder
from otec_mdao.studies.cluster import Execution

KILLED = """
import os
from otec_mdao.results.folder import result_folder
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


def unfinished(resume=False):
    return study_folder(Path("out"), "kona", "digest", Execution(resume=resume))


@pytest.mark.parametrize("fails", [False, True])
def test_a_study_keeps_the_users_files_in_its_store(fails):
    Path("out/.unfinished/notes").mkdir(parents=True)
    Path("out/.unfinished/notes/a.txt").write_text("mine")
    with contextlib.suppress(KeyboardInterrupt), unfinished() as study:
        (study.draft / "results.csv").write_text("rows")
        if fails:
            raise KeyboardInterrupt
    assert os.listdir("out/.unfinished") == ["notes"]
    assert Path("out/.unfinished/notes/a.txt").read_text() == "mine"
    assert Path("out/results.csv").exists() != fails


def test_a_study_does_not_take_over_the_users_draft():
    Path("out/.unfinished/draft").mkdir(parents=True)
    with pytest.raises(InputError, match="draft is in the way"), unfinished():
        pass
    assert os.listdir("out/.unfinished") == ["draft"]


@pytest.mark.parametrize("is_edited", [False, True])
def test_resuming_removes_only_what_the_study_itself_had_published(monkeypatch, is_edited):
    def stop_half_way(folder):
        (folder.draft / "case.yaml").rename(folder.path / "case.yaml")
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(ResultFolder, "publish", stop_half_way)
        with pytest.raises(KeyboardInterrupt), unfinished() as study:
            (study.store / "chunk-0.npz").touch()
            (study.draft / "case.yaml").write_text("first")
    if is_edited:
        Path("out/case.yaml").write_text("my own")
    with contextlib.suppress(InputError), unfinished(resume=True) as study:
        (study.draft / "case.yaml").write_text("second")
    assert Path("out/case.yaml").read_text() == ("my own" if is_edited else "second")
