"""The folder of one run's results. No earlier result is ever overwritten."""

import contextlib
import itertools
import os
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from pathlib import Path

from otec_mdao.core.caller import option
from otec_mdao.core.errors import InputError
from otec_mdao.results.lock import in_use, is_running, locked

DATABASE, CASE, TABLE, GRID = "cases.sql", "case.yaml", "results.csv", "results.nc"
EQUIPMENT, REPORT, WORKBOOK = "equipment.csv", "report.html", "assessment.xlsx"
RESULT_FILES = (DATABASE, CASE, TABLE, GRID, EQUIPMENT, REPORT, WORKBOOK)
UNFINISHED = ".unfinished"
"""Where a study keeps its chunks."""
_PARTIAL = ".partial-"


def claim_folder(out: Path | None, name: str) -> tuple[Path, list[Path]]:
    """The folder to write into, and the folders that were made for it, innermost first.

    Without `out` it is a new one in the current folder, named after `name`.
    """
    try:
        if out is None:
            for number in itertools.count(1):
                out = Path(f"{name}-results" + (f"-{number}" if number > 1 else ""))
                if _clear_killed_runs(out):
                    with contextlib.suppress(OSError):
                        out.rmdir()
                with contextlib.suppress(FileExistsError):
                    out.mkdir()
                    return out, [out]
        assert out is not None
        made = [each for each in (out, *out.parents) if not each.exists()]
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "a file has that name" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(
            f"cannot make the folder {out}: {cause}. Choose another with {option('out')}."
        ) from None
    check_not_in_use(out)
    _clear_killed_runs(out)
    if earlier := [each for each in RESULT_FILES if os.path.lexists(out / each)]:
        raise InputError(
            f"{out} already holds {earlier[0]}, which is never overwritten. Choose another {option('out')}."
        )
    return out, made


def check_not_in_use(out: Path) -> None:
    """Refuse a folder in which another run is working."""
    if any(map(is_running, [*out.glob(f"{_PARTIAL}*"), out / UNFINISHED])):
        raise in_use(out)


def _clear_killed_runs(out: Path) -> bool:
    """Remove the drafts of runs that had no time to, and say whether there were any."""
    dead = [each for each in out.glob(f"{_PARTIAL}*") if is_running(each) is False]
    for each in dead:
        shutil.rmtree(each, ignore_errors=True)
    return bool(dead)


@contextlib.contextmanager
def naming_folder(path: Path) -> Iterator[None]:
    """A full disk's error says neither where it is nor what to do."""
    try:
        yield
    except (OSError, sqlite3.OperationalError) as error:
        if not isinstance(error, ConnectionError):
            error.add_note(f"The results were going to {path.resolve()}: check that it has room.")
        raise


class ResultFolder:
    """Files are written into `draft`, and move into `path` together when the run has succeeded."""

    def __init__(self, path: Path, draft: Path) -> None:
        self.path, self.draft = path, draft

    def publish(self) -> None:
        """Move the draft's files into the folder; `cases.sql`, which marks a result, goes last."""
        files = sorted(self.draft.iterdir(), key=lambda each: each.name == "cases.sql")
        if taken := [each.name for each in files if os.path.lexists(self.path / each.name)]:
            raise InputError(
                f"{self.path} already holds {taken[0]}, which is never overwritten. "
                f"Choose another {option('out')}."
            )
        for each in files:
            each.rename(self.path / each.name)


@contextlib.contextmanager
def result_folder(out: Path | None, name: str) -> Iterator[ResultFolder]:
    """A folder for a run. A run that fails or is interrupted leaves nothing behind."""
    path, made = claim_folder(out, name)
    try:
        try:
            scratch = Path(tempfile.mkdtemp(prefix=_PARTIAL, dir=path)).resolve()
        except OSError as error:
            raise InputError(
                f"cannot write into {path}: {error.strerror}. Choose another folder with {option('out')}."
            ) from None
        try:
            with naming_folder(path), locked(scratch):
                folder = ResultFolder(path, scratch / "draft")
                folder.draft.mkdir()
                yield folder
                folder.publish()
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    except BaseException:
        for each in made:
            with contextlib.suppress(OSError):
                each.rmdir()
        raise
