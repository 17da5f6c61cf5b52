"""What every study's function shares: where it writes, the tables that it is given, its result."""

import os
import shutil
import tempfile
import warnings
import weakref
from collections.abc import Collection
from pathlib import Path
from types import TracebackType
from typing import Any, Literal

from otec_mdao.case.case import Case
from otec_mdao.case.write import quoted
from otec_mdao.core.caller import caller, option
from otec_mdao.core.errors import InputError, NoPlantError, OtecWarning, shorten
from otec_mdao.results.interim import write_result
from otec_mdao.results.record import read_record
from otec_mdao.results.result import Result, read_result
from otec_mdao.studies.unused import Uses, unused_keys

Out = str | os.PathLike[str] | Literal[True] | None


class Job:
    """One call of a study. Without `out` it works in a scratch folder, which it reads and removes.

    So a result is the same whether or not it is recorded.
    """

    def __init__(self, out: Out, resume: bool = False) -> None:
        if out is not None and out is not True and not isinstance(out, str | os.PathLike):
            raise InputError(f"out takes the path of a folder, not {shorten(repr(out))}.")
        if resume and out in (None, True):
            raise InputError(
                f"{option('resume')} needs {option('out')}, the folder of the study that was interrupted."
            )
        self._recorded = out is not None
        self._scratch: _Scratch | None = None
        self._tables: list[Path] = []
        self.out: Path | None = None
        """None asks for a new folder, named after the case."""
        if out is None:
            self.out = self._scratch_folder() / "result"
        elif out is not True:
            self.out = Path(out).expanduser()

    def _scratch_folder(self) -> Path:
        self._scratch = self._scratch or _Scratch()
        return self._scratch.path

    def __enter__(self) -> "Job":
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if self._scratch and (error or not self._tables):
            self._scratch.remove()
            if error and not self._recorded:
                vars(error).pop("__notes__", None)  # they tell how to resume from that folder
            if isinstance(error, InputError):
                error.args = (
                    *error.args[:-1],
                    str(error).replace(f"{self._scratch.path}{os.sep}", ""),
                )

    def file_of(self, table: Any, keyword: str) -> str:
        """The path or the name that a user gave, or that of a copy of their frame or dataset."""
        if isinstance(table, str | os.PathLike):
            return os.path.expanduser(table)
        from otec_mdao.api.datasets import save_table

        self._tables.append(save_table(table, self._scratch_folder() / keyword))
        return str(self._tables[-1])

    def no_plant(self, message: str, folder: Path) -> NoPlantError:
        """The error of a study that found no plant at any of its points."""
        where = f" Each one's reason is in {folder / 'results.csv'}." if self._recorded else ""
        return NoPlantError(message + where)

    def result(self, folder: Path, case: Case, uses: Uses, varied: Collection[str] = ()) -> Result:
        """The result that the study has left in `folder`. A Python caller gets its warnings.

        The record gains one for each key of the `case` that a study with these `uses` passes over.
        """
        record = Result(**read_record(folder))
        if unused := unused_keys(case, uses, record, varied):
            record.warnings += unused
            write_result(folder / "cases.sql", record)
        if self._recorded and self._tables:
            self._keep_tables(folder)
        result = read_result(folder)
        if not self._recorded:
            result.folder = None
            result.files = {name: (folder / name).read_bytes() for name in result.files}
            shutil.rmtree(folder)
        # The result's case names the copies of the user's tables, so they last as long as it does.
        vars(result)["_scratch"] = self._scratch if self._tables else None
        for warning in () if caller.get().is_terminal else result.warnings:
            warnings.warn(warning, OtecWarning, stacklevel=3)
        return result

    def _keep_tables(self, folder: Path) -> None:
        """Put the copies beside the result, where its case finds them."""
        for table in self._tables:
            kept = folder / table.name
            while os.path.lexists(kept):
                kept = kept.with_stem(f"{kept.stem}-copy")
            shutil.copyfile(table, kept)
            for case in folder.rglob("case.yaml"):
                # Any other is the user's own.
                if (old := quoted(table).encode()) in (content := case.read_bytes()):
                    case.write_bytes(content.replace(old, quoted(kept.resolve()).encode()))
        self._tables = []


class _Scratch:
    """A temporary folder, which goes when the last reference to it does."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="otec-")).resolve()
        self.remove = weakref.finalize(self, shutil.rmtree, self.path, ignore_errors=True)
