"""One call of a study: where its result goes, the tables that it is given, and its workers."""

import json
import os
import warnings
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path
from types import TracebackType
from typing import Any, Literal

from otec_mdao.core.caller import USUAL_CASES, caller, option
from otec_mdao.core.errors import InputError, NoPlantError, OtecWarning, shorten
from otec_mdao.core.units import unit_system
from otec_mdao.results.folder import TABLE, ResultFolder, result_folder
from otec_mdao.results.result import Result
from otec_mdao.results.scratch import Scratch
from otec_mdao.studies.chunks import Study, study_folder
from otec_mdao.studies.cluster import Execution

Out = str | os.PathLike[str] | Literal[True] | None


class Job:
    """A study claims its folder before it works, and gives its result to `finish`, which writes it.

    Without `out` nothing is written, and the result is the same.
    """

    def __init__(
        self, out: Out = None, units: str = "si", execution: Execution | None = None
    ) -> None:
        self.system, self.execution = unit_system(units), execution or Execution(cases=USUAL_CASES)
        if out is not None and out is not True and not isinstance(out, str | os.PathLike):
            raise InputError(f"out takes the path of a folder, not {shorten(repr(out))}.")
        if self.execution.resume and out in (None, True):
            raise InputError(
                f"{option('resume')} needs {option('out')}, the folder of the study that was interrupted."
            )
        self.is_recorded = out is not None
        self._out = None if out is None or out is True else Path(out).expanduser()
        self._stack, self._tables = ExitStack(), list[Path]()
        self._folder: ResultFolder | Study | None = None
        self.failure = ""
        """Set by a study whose rows are all infeasible, for `finish` to raise once they are written."""

    @cached_property
    def _scratch(self) -> Scratch:
        return Scratch()

    def __enter__(self) -> "Job":
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._stack.__exit__(kind, error, trace)  # type: ignore[arg-type]
        scratch = vars(self).pop("_scratch", None)
        if scratch and error:
            scratch.remove()
            if not self.is_recorded:
                vars(error).pop("__notes__", None)  # they tell how to resume from that folder
            if isinstance(error, InputError):
                error.args = (*error.args[:-1], str(error).replace(f"{scratch.path}{os.sep}", ""))

    def file_of(self, table: Any, keyword: str) -> str:
        """The path or the name that a user gave, or that of a copy of their frame or dataset."""
        if isinstance(table, str | os.PathLike):
            return os.path.expanduser(table)
        from otec_mdao.studies.datasets import save_table

        path = save_table(table, self._scratch.path / keyword)
        while self._out and os.path.lexists(self._out / path.name):
            path = path.rename(path.with_stem(f"{path.stem}-copy"))
        self._tables.append(path)
        return str(path)

    def claim(self, name: str) -> None:
        """Take the folder of a study that is done in one piece."""
        if self.is_recorded:
            self._folder = self._stack.enter_context(result_folder(self._out, name))

    def in_chunks(self, name: str, digest: str) -> Study:
        """Take the folder and the workers of a study that can be resumed."""
        out = self._out if self.is_recorded else self._scratch.path / "result"
        study = self._folder = self._stack.enter_context(
            study_folder(out, name, digest, self.execution)
        )
        return study

    def finish(self, result: Result) -> Result:
        """Write the result, if it is to be recorded. A Python caller gets its warnings."""
        # As they would be read back, so that a result equals its own record.
        result.values, result.details = json.loads(json.dumps([result.values, result.details]))
        for table in self._tables:
            result.files[table.name] = self._scratch.copy_to
        if self._folder and self.is_recorded:
            result.write(self._folder.draft)
        else:
            # A map has streamed its files into the scratch folder.
            streamed = {name: x for name, x in result.files.items() if isinstance(x, Path)}
            result.files |= {name: path.read_bytes() for name, path in streamed.items()}
        self._stack.close()
        if self._folder and self.is_recorded:
            result.recorded_in(self._folder.path)
        if self.failure:
            where = f" Each one's reason is in {result.folder / TABLE}." if result.folder else ""
            raise NoPlantError(self.failure + where)
        for warning in () if caller.get().is_terminal else result.warnings:
            warnings.warn(str(warning), OtecWarning, stacklevel=3)
        return result
