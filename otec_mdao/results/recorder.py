"""OpenMDAO's recorder, as a run's `cases.sql` uses it."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import openmdao.api as om


class _Recorder(om.SqliteRecorder):
    def __init__(self, folder: Path, on_iteration: Callable[[], None] | None) -> None:
        super().__init__(str(folder.resolve() / "cases.sql"), record_viewer_data=False)
        self.on_iteration = on_iteration

    def startup(self, *arguments: Any, **options: Any) -> None:
        super().startup(*arguments, **options)
        # The file is a draft until its result is written, and that write waits for the disk.
        self.connection.executescript("PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY")

    def record_iteration_driver(self, *arguments: Any) -> None:
        super().record_iteration_driver(*arguments)
        if self.on_iteration:
            self.on_iteration()

    def shutdown(self) -> None:
        """Close the file. The stock recorder also collects all garbage, which takes longer than a run."""
        if self.connection:
            self.connection.close()


def attach_recorder(
    problem: om.Problem, folder: Path, on_iteration: Callable[[], None] | None = None
) -> None:
    """Record every variable at each of the driver's iterations in the folder's `cases.sql`.

    A case that the problem itself records has the derivatives of any objective and constraints.
    """
    recorder = _Recorder(folder, on_iteration)
    for recorded in (problem, problem.driver):
        recorded.add_recorder(recorder)
        recorded.recording_options["includes"] = ["*"]
        recorded.recording_options["record_inputs"] = False
    problem.recording_options["record_derivatives"] = True
