"""OpenMDAO's recorder, as a run's `cases.sql` uses it."""

import contextlib
import json
import sqlite3
import time
import zlib
from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from typing import Any, Protocol

import numpy as np
import openmdao.api as om
from openmdao.visualization.n2_viewer import n2_viewer

from otec_mdao.core.variable import Variable
from otec_mdao.mdao.compat import MissingNameError, _private
from otec_mdao.mdao.compat.problem import plain_problem

FORMAT = 14
"""The recorder's format that `write_cases` knows."""
_TABLES = ("abs2prom", "prom2abs", "abs2meta", "var_settings")
_SOURCE = "Study"


class Rows(Protocol):
    """A study's points."""

    status: list[str]
    values: dict[str, np.ndarray]
    variables: dict[str, Variable]
    labels: dict[str, Any]

    @property
    def good(self) -> np.ndarray:
        """True at each point that is a result."""


class _Recorder(om.SqliteRecorder):
    def __init__(self, folder: Path, on_iteration: Callable[[], None] | None) -> None:
        super().__init__(str(folder.resolve() / "cases.sql"), record_viewer_data=False)
        self.on_iteration = on_iteration

    def startup(self, requester: Any, *arguments: Any, **options: Any) -> None:
        super().startup(requester, *arguments, **options)
        # The file is a draft until its result is written, and that write waits for the disk.
        self.connection.executescript("PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY")
        if isinstance(requester, om.Problem):
            # The stock recorder would add each value before the run, which takes ten times as long.
            with contextlib.suppress(MissingNameError):
                diagram = _private(n2_viewer, "_get_viewer_data")(requester, values=False)
                self.record_viewer_data({k: x for k, x in diagram.items() if k != "abs2prom"})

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


def recorded_format(database: Path) -> int | None:
    """The format of a case database, which is started if no plant was recorded in it."""
    if _format(database) is None:
        _start_database(database.parent)
    return _format(database)


def _format(database: Path) -> int | None:
    with contextlib.closing(sqlite3.connect(database)) as connection:
        if not connection.execute("SELECT 1 FROM sqlite_master WHERE name = 'metadata'").fetchone():
            return None
        return int(connection.execute("SELECT format_version FROM metadata").fetchone()[0])


def _start_database(folder: Path) -> None:
    problem = plain_problem()
    problem.setup()
    attach_recorder(problem, folder)
    problem.final_setup()
    problem.cleanup()


def write_cases(database: Path, points: Rows, varied: Collection[str]) -> None:
    """Make the points a database's driver cases, with the `varied` as its design variables.

    They are written as rows, since running a problem for each would cost more than the study.
    """
    count, now = len(points.status), time.perf_counter()
    with contextlib.closing(sqlite3.connect(database)) as connection, connection:
        run = connection.execute
        run("PRAGMA synchronous = OFF")  # the result's own write follows, and waits for the disk
        rows = (
            (row + 1, row + 1, f"rank0:{_SOURCE}|{row}", now, ok, "" if ok else status, outputs)
            for row, (status, ok, outputs) in enumerate(
                zip(
                    points.status,
                    points.good.tolist(),
                    _outputs(connection, points, varied),
                    strict=True,
                )
            )
        )
        # The one run of the plant that stays as the case `final` is none of the study's points.
        run("DELETE FROM driver_iterations")
        connection.executemany(
            "INSERT INTO driver_iterations VALUES (?, ?, ?, ?, ?, ?, '{}', ?, '{}')", rows
        )
        run("UPDATE problem_cases SET counter = id + ?", (count,))
        run("DELETE FROM global_iterations")
        index = "INSERT INTO global_iterations (record_type, rowid, source)"
        run(f"{index} SELECT 'driver', id, ? FROM driver_iterations ORDER BY id", (_SOURCE,))
        run(f"{index} SELECT 'problem', id, case_name FROM problem_cases ORDER BY id")


def _outputs(
    connection: sqlite3.Connection, points: Rows, varied: Collection[str]
) -> Iterator[str]:
    """Each point's variables, as the recorder's JSON."""
    paths, same, columns = _declare(connection, points, varied), [], []
    for name, values in points.values.items():
        key = json.dumps(paths[name])
        # Wording numbers is most of the cost, and most columns hold one value.
        if (values == values[0]).all():
            same.append(f"{key}: [{json.dumps(float(values[0]))}]")
        else:
            numbers = json.dumps(values.astype(float).tolist())[1:-1].split(", ")
            columns.append([f"{key}: [{each}]" for each in numbers])
    for name in points.labels.keys() - points.values.keys():
        key, cells = json.dumps(paths[name]), points.labels[name]
        columns.append([f"{key}: {json.dumps(str(each))}" for each in cells])
    shared = [", ".join(same)] if same else []
    for cells in zip(*columns, strict=True) if columns else [()] * len(points.status):
        yield "{" + ", ".join([*shared, *cells]) + "}"


def _declare(
    connection: sqlite3.Connection, points: Rows, varied: Collection[str]
) -> dict[str, str]:
    """The path of each value and label. Those that the recorded plant lacks go under `study`."""
    packed = connection.execute(f"SELECT {', '.join(_TABLES)} FROM metadata").fetchone()
    tables = [json.loads(zlib.decompress(each)) for each in packed]
    names, promoted, metadata, settings = tables
    paths = {name: path for path, name in names["output"].items()}
    for name in dict.fromkeys([*points.values, *points.labels]):
        if name in paths:
            continue
        path = paths[name] = f"study.v{len(paths)}"
        names["output"][path], promoted["output"][name] = name, [path]
        settings["execution_order"].append(path)
        meta: dict[str, Any] = {"discrete": True, "units": None, "desc": ""}
        if name in points.values:
            variable = points.variables[name]
            meta = {"units": variable.units, "desc": variable.desc, "shape": [1], "size": 1}
        metadata[path] = meta | {"tags": [], "type": ["output"], "explicit": True}
    for name in paths.keys() & varied & points.values.keys():
        scale = dict.fromkeys(
            ("total_adder", "total_scaler", "adder", "scaler", "units", "indices")
        )
        settings[name] = scale | {"name": name, "source": paths[name], "size": 1}
        metadata[paths[name]]["type"].append("desvar")
    connection.execute(
        f"UPDATE metadata SET {', '.join(f'{each} = ?' for each in _TABLES)}",
        [zlib.compress(json.dumps(each).encode(), 1) for each in tables],
    )
    return paths
