"""A study's many points, as `results.csv` and `results.nc`."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao import __version__
from otec_mdao.core.errors import InputError, shorten
from otec_mdao.core.interrupts import interrupt_deferred
from otec_mdao.core.units import display_units, to_display
from otec_mdao.core.variable import Variable

FORMAT = 1
_CF_UNITS = {"unitless": "1", "deg": "degree"}
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
_NEEDS_CARE = re.compile(r'[",;\t\r\n]|\0\s*(?:[=+@]|-(?!\d+\.?\d*\0))')
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


@dataclass
class Points:
    """A row for each point. Numbers are in SI, with their units in `variables`."""

    status: Sequence[str]
    """`ok`, or why the point is no result."""
    values: dict[str, np.ndarray] = field(default_factory=dict)
    variables: dict[str, Variable] = field(default_factory=dict)
    labels: dict[str, Any] = field(default_factory=dict)
    """Columns with no units: times, choices, and users' own columns."""
    warnings: list[str] = field(default_factory=list)
    csv_rows: str = ""
    """The points as rows of `results.csv`, where a worker has formatted them."""

    @property
    def good(self) -> np.ndarray:
        """True at each point that is a result."""
        return np.array([each == "ok" for each in self.status], bool)

    def blank_failures(self, but: Collection[str] = ()) -> None:
        """Remove the numbers of the points that are no result, but for the names that identify them."""
        good = self.good
        for name, values in self.values.items():
            if name not in but:
                self.values[name] = np.where(good, values, np.nan)


def join_points(parts: Sequence[Points]) -> Points:
    """The points of several parts, in order. A column that a part lacks is empty there."""
    joined = Points([status for part in parts for status in part.status])
    for part in parts:
        joined.variables |= part.variables
    for name in dict.fromkeys(name for part in parts for name in part.values):
        columns = [part.values.get(name, np.full(len(part.status), np.nan)) for part in parts]
        joined.values[name] = np.concatenate(columns)
    for name in dict.fromkeys(name for part in parts for name in part.labels):
        joined.labels[name] = np.concatenate(
            [part.labels.get(name, [""] * len(part.status)) for part in parts]
        )
    joined.warnings = distinct_warnings(warning for part in parts for warning in part.warnings)
    return joined


def distinct_warnings(warnings: Iterable[str]) -> list[str]:
    """The first of each set of warnings that differ only in their figures."""
    found: dict[str, str] = {}
    for warning in warnings:
        found.setdefault(_NUMBER.sub("", warning), warning)
    return list(found.values())


def spreadsheet_text(text: object) -> str:
    """Text that a spreadsheet will not take for a formula."""
    text = str(text)
    risky = text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
    return f"'{text}" if risky and not _NUMBER.fullmatch(text.strip()) else text


def csv_heading(name: str, variable: Variable, system: str) -> str:
    """`name [units]`."""
    return f"{name} [{display_units(variable, system)}]"


def write_csv(path: Path, points: Points, names: Sequence[str], system: str = "si") -> None:
    """Write the labels, the named values and the status of each point."""
    text = csv_header(points, names, system) + csv_rows(points, names, system)
    path.write_text(text, encoding="utf-8", newline="")


def csv_header(points: Points, names: Sequence[str], system: str) -> str:
    """The first line of `write_csv`."""
    labels = ["status (input)" if name.lower() == "status" else name for name in points.labels]
    headings = [csv_heading(name, points.variables[name], system) for name in names]
    return ",".join(map(_csv_cell, [*labels, *headings, "status"])) + "\n"


def csv_rows(points: Points, names: Sequence[str], system: str) -> str:
    """The other lines of `write_csv`. A number that is missing is an empty cell."""
    columns: list[Iterable[str]] = [_csv_cells(cells) for cells in points.labels.values()]
    if names:
        # One format for a whole row is several times quicker than one for each cell.
        row = ",".join(["%.10g"] * len(names))
        numbers = (
            to_display(points.values[name], points.variables[name], system).tolist()
            for name in names
        )
        columns.append((row % each).replace("nan", "") for each in zip(*numbers, strict=True))
    columns.append(each if each == "ok" else _csv_cell(each) for each in points.status)
    return "".join(",".join(cells) + "\n" for cells in zip(*columns, strict=True))


def _csv_cells(cells: Any) -> list[str]:
    texts = list(map(str, cells))
    # Nearly every column is plain throughout, which one search shows.
    if _NEEDS_CARE.search("\0" + "\0".join(texts)):
        return [_csv_cell(text) for text in texts]
    return texts


def _csv_cell(cell: object) -> str:
    text = spreadsheet_text(cell)
    # Semicolons and tabs are quoted too: some spreadsheets split on them, and would find a formula.
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def netcdf_attributes(variable: Variable) -> dict[str, str]:
    """A variable's attributes in `results.nc`, whose numbers are in its `shown_units`."""
    return {
        "units": _CF_UNITS.get(variable.shown_units, variable.shown_units),
        "long_name": variable.desc,
        "otec_units": variable.units,
        "otec_shown": variable.shown_units,
        "otec_difference": str(variable.difference),
    }


def file_attributes(title: str) -> dict[str, Any]:
    """The global attributes of `results.nc`."""
    return {
        "Conventions": "CF-1.8",
        "title": title,
        "source": f"otec_mdao {__version__}",
        "otec_format": FORMAT,
    }


def label_name(heading: str, taken: Collection[str]) -> str:
    """A name that netCDF allows for a label, and that is not `taken`."""
    name = re.sub(r"[^\w.]+", "_", heading, flags=re.ASCII).strip("_.")[:100] or "label"
    while name in taken or name == "point":
        name += "_"
    return name


def write_netcdf(path: Path, points: Points, title: str) -> None:
    """Write every variable along the dimension `point`."""
    import xarray

    data: dict[str, Any] = {"status": ("point", np.array(points.status, object))}
    for name, values in points.values.items():
        variable = points.variables[name]
        data[name] = ("point", to_display(values, variable), netcdf_attributes(variable))
    for name, cells in points.labels.items():
        array, safe = np.asarray(cells), label_name(name, data)
        data[safe] = (
            "point",
            array.astype(object) if array.dtype.kind == "U" else array,
            {"otec_label": name},
        )
    try:
        with interrupt_deferred():
            xarray.Dataset(data, attrs=file_attributes(title)).to_netcdf(path, engine="netcdf4")
    except RuntimeError as error:  # how the netCDF library reports a full disk
        raise OSError(f"{path.name}: {error}") from None


def read_points(path: Path, names: Collection[str] | None = None) -> Points:
    """The points of a `results.nc`, in SI; with `names`, only those values. A grid comes row by row."""
    import xarray

    from otec_mdao.core.units import conversion

    if not path.is_file():
        raise InputError(f"{path} does not exist. Keep a study's files together in their folder.")
    try:
        with (
            interrupt_deferred(),
            xarray.open_dataset(path, engine="netcdf4", decode_timedelta=False) as data,
        ):
            version = int(data.attrs["otec_format"])
            if version > FORMAT:
                raise InputError(
                    f"{path} has study format {version}; this release reads up to format {FORMAT}. "
                    "Upgrade otec_mdao."
                )
            points = Points(data["status"].values.ravel().tolist())
            sizes = dict(data["status"].sizes)
            for name, array in data.variables.items():
                meta = array.attrs
                if "otec_label" in meta:
                    points.labels[meta["otec_label"]] = array.set_dims(sizes).values.ravel()
                elif "otec_units" in meta and (names is None or name in names):
                    difference = meta["otec_difference"] == "True"
                    variable = Variable(
                        meta["otec_units"],
                        meta["long_name"],
                        difference=difference,
                        shown=meta["otec_shown"],
                    )
                    factor, offset = conversion(variable.shown_units, variable.units, difference)
                    points.variables[str(name)], points.values[str(name)] = (
                        variable,
                        array.set_dims(sizes).values.ravel() * factor + offset,
                    )
            return points
    except InputError:
        raise
    except (KeyError, OSError, RuntimeError, TypeError, ValueError) as error:
        raise InputError(f"{path} is not a whole otec study: {shorten(error)}.") from None
