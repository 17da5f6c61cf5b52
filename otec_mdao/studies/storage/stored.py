"""A folder of results, opened: its record, and its other files as they are needed."""

from functools import cached_property
from pathlib import Path
from typing import Any

from otec_mdao.core.errors import InputError
from otec_mdao.core.text import read_text
from otec_mdao.studies.storage.points import Points
from otec_mdao.studies.storage.points_netcdf import open_study, points_of, read_points
from otec_mdao.studies.storage.record import read_record

_LARGEST_CASE = 1_000_000


class Stored:
    """Reads a folder, or the one that holds a `cases.sql`. It runs no code from the files."""

    def __init__(self, path: Path) -> None:
        self.result = read_record(path)
        self.folder = path if path.is_dir() else path.parent
        self._place = self.folder.resolve()
        self.has_rows = (self._place / "results.csv").is_file()

    def detach(self) -> None:
        """Take every file into memory, so that the folder can go."""
        for name in ("case_text", *(("study", "table") if self.has_rows else ())):
            getattr(self, name)

    @cached_property
    def case_text(self) -> str | None:
        """`case.yaml`, which a reduction or a validation lacks."""
        path = self._place / "case.yaml"
        return read_text(path, _LARGEST_CASE) if path.is_file() else None

    @cached_property
    def study(self) -> Any:
        """`results.nc`, as an xarray Dataset."""
        with open_study(self._place / "results.nc") as data:
            return data.load()

    @cached_property
    def table(self) -> bytes:
        """`results.csv`."""
        try:
            return (self._place / "results.csv").read_bytes()
        except OSError as error:
            raise InputError(f"cannot read {error.filename}: {error.strerror}.") from None

    def points(self, names: list[str] | None = None) -> Points:
        """The study's rows; with `names`, only those values."""
        if "study" in vars(self):
            return points_of(self.study, names)
        return read_points(self._place / "results.nc", names)
