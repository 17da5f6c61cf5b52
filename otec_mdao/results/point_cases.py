"""A study's points as the driver cases of its `cases.sql`, for `om.CaseReader` to list.

They are written as rows, since running a problem for each would cost more than the study.
"""

import contextlib
import json
import sqlite3
import time
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao.mdao.model.problem import PlainProblem
from otec_mdao.results.points import Points, join_points
from otec_mdao.results.recorder import attach_recorder

_RECORDER_FORMAT = 14
_TABLES = ("abs2prom", "prom2abs", "abs2meta", "var_settings")
_SOURCE = "Study"


class PointCases:
    """Keeps the first `most` points of a study, to record when it ends; with None, nothing."""

    def __init__(self, most: int | None) -> None:
        self._most, self._count = most, 0
        self._kept: list[Points] = []

    def keep(self, points: Points, same: Mapping[str, float] | None = None) -> Points:
        """Take the next rows, and give them back. `same` has values that they leave out."""
        count = min(len(points.status), (self._most or 0) - self._count)
        self._count += len(points.status)
        if count > 0:
            values = {
                n: np.full(count, x) for n, x in (same or {}).items() if n in points.variables
            }
            values |= {name: np.array(x[:count]) for name, x in points.values.items()}
            labels = {name: np.array(x[:count]) for name, x in points.labels.items()}
            self._kept.append(Points(points.status[:count], values, points.variables, labels))
        return points

    def record(self, database: Path, command: str) -> list[str]:
        """Put the points into a case database. Gives a note of any that are left out."""
        if self._most is None or not self._count:
            return []
        if _recorder_format(database) is None:  # every point failed, so none was recorded
            _start_database(database.parent)
        if (version := _recorder_format(database)) != _RECORDER_FORMAT:
            return [
                f"cases.sql does not list the points, since this OpenMDAO records in format {version}, "
                "which this release does not write. results.nc has them all."
            ]
        _write_cases(database, join_points(self._kept))
        if self._count <= self._most:
            return []
        return [
            f"cases.sql lists the first {self._most:,} of the {self._count:,} points, and "
            f"results.nc has them all. `otec {command} --cases N` lists more."
        ]


def _recorder_format(database: Path) -> int | None:
    with contextlib.closing(sqlite3.connect(database)) as connection:
        if not connection.execute("SELECT 1 FROM sqlite_master WHERE name = 'metadata'").fetchone():
            return None
        return int(connection.execute("SELECT format_version FROM metadata").fetchone()[0])


def _start_database(folder: Path) -> None:
    problem = PlainProblem()
    problem.setup()
    attach_recorder(problem, folder)
    problem.final_setup()
    problem.cleanup()


def _write_cases(database: Path, points: Points) -> None:
    count, now = len(points.status), time.perf_counter()
    with contextlib.closing(sqlite3.connect(database)) as connection, connection:
        run = connection.execute
        run("PRAGMA synchronous = OFF")  # the result's own write follows, and waits for the disk
        rows = (
            (row + 1, row + 1, f"rank0:{_SOURCE}|{row}", now, ok, "" if ok else status, outputs)
            for row, (status, ok, outputs) in enumerate(
                zip(points.status, points.good.tolist(), _outputs(connection, points), strict=True)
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


def _outputs(connection: sqlite3.Connection, points: Points) -> Iterator[str]:
    """Each point's variables, as the recorder's JSON."""
    paths, same, columns = _declare(connection, points), [], []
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


def _declare(connection: sqlite3.Connection, points: Points) -> dict[str, str]:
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
    connection.execute(
        f"UPDATE metadata SET {', '.join(f'{each} = ?' for each in _TABLES)}",
        [zlib.compress(json.dumps(each).encode(), 1) for each in tables],
    )
    return paths
