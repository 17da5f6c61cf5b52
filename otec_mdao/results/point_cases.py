"""A study's points as the driver cases of its `cases.sql`, for `om.CaseReader` to list."""

from collections.abc import Collection, Mapping
from pathlib import Path

import numpy as np

from otec_mdao.mdao.compat.recorder import FORMAT, recorded_format, write_cases
from otec_mdao.results.points import Points, join_points


class PointCases:
    """Keeps the first `most` points of a study, to record when it ends; with None, nothing."""

    def __init__(self, most: int | None) -> None:
        self._most, self._count = most, 0
        self._kept: list[Points] = []
        self.varied: Collection[str] = ()
        """The inputs that the study sets, which the cases have as their design variables."""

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
        if (version := recorded_format(database)) != FORMAT:
            return [
                f"cases.sql does not list the points, since this OpenMDAO records in format {version}, "
                "which this release does not write. results.nc has them all."
            ]
        write_cases(database, join_points(self._kept), self.varied)
        if self._count <= self._most:
            return []
        return [
            f"cases.sql lists the first {self._most:,} of the {self._count:,} points, and "
            f"results.nc has them all. `otec {command} --cases N` lists more."
        ]
