"""The result that users hold."""

import io
import os
import tempfile
import warnings
from collections.abc import Callable
from dataclasses import fields
from functools import cached_property
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from otec_mdao.core.caller import in_callers_terms
from otec_mdao.core.errors import InputError, OtecWarning, shorten, suggest
from otec_mdao.core.units import conversion, display_units, to_display, unit_system
from otec_mdao.studies.storage import result as record
from otec_mdao.studies.storage.points import Points
from otec_mdao.studies.storage.stored import Stored

if TYPE_CHECKING:
    import pandas
    import plotly.graph_objects
    import xarray

_ROWS_SHOWN = 20


class Result(record.Result):
    """What a study found.

    `values` has the figures of its plant in SI, and `variables` their units and meanings. For a
    sweep, a map or a comparison, that plant is the best one. `choices`, `notes` and `warnings` say
    what it is and how far to trust it. `folder` is where it is recorded, or None.
    """

    def __init__(self, stored: Stored, recorded: bool = True) -> None:
        self.stored, self.folder = stored, stored.folder if recorded else None
        found = stored.result
        super().__init__(**{each.name: getattr(found, each.name) for each in fields(found)})
        ranking = self.details.get("sweep") or self.details.get("comparison") or {}
        if ranking.get("best") is not None and stored.has_rows:
            row = {name: float(x[ranking["best"]]) for name, x in self.points.values.items()}
            # A column of another cycle is empty here; a price that nobody gave is empty throughout.
            columns = self.points.values
            self.values = {
                name: value
                for name, value in row.items()
                if not np.isnan(value) or np.isnan(columns[name]).all()
            }
            self.variables = self.points.variables

    @property
    def case_text(self) -> str | None:
        """The case, with the design that was found, as `case.yaml` has it."""
        return self.stored.case_text

    @cached_property
    def points(self) -> Points:
        return self.stored.points()

    def get_val(self, name: str, units: str | None = None) -> float:
        """One figure, by its dotted name: in `units`, or else in those of `variables[name]`."""
        if name not in self.values:
            if self.stored.has_rows and name in self.points.values:
                raise InputError(f"{name} has a value for each point: see to_pandas or to_xarray.")
            raise InputError(
                f"This result has no {shorten(name)}. {suggest(str(name), self.values)}"
            )
        variable = self.variables[name]
        if units is None:
            return float(self.values[name])
        try:
            factor, offset = conversion(variable.units, str(units), variable.difference)
        except InputError:
            raise InputError(
                f"{name} is in {variable.units}, so it cannot be given in '{shorten(units)}'."
            ) from None
        return float(self.values[name] * factor + offset)

    def to_pandas(self, units: str | None = None) -> "pandas.DataFrame":
        """The rows and columns of `results.csv`; for a single plant, one row of all its figures.

        `units` is `si` or `us`, and by default that of the file.
        """
        import pandas

        system = units and unit_system(units)
        if not self.stored.has_rows:
            shown = {name: self.shown(name, system or "si") for name in self.values}
            row = {f"{name} [{x[1] or 'unitless'}]": x[0] for name, x in shown.items()}
            return pandas.DataFrame([row])
        table = pandas.read_csv(io.BytesIO(self.stored.table), low_memory=False)
        points, headings = self.points, {}
        # The file has ten digits, and guards its text against spreadsheets.
        for heading in table.columns:
            name, _, stated = heading.removesuffix("]").rpartition(" [")
            if heading in points.labels and heading != "status":
                if (
                    np.asarray(points.labels[heading]).dtype.kind == "M"
                    or table[heading].dtype.kind == "O"
                ):
                    table[heading] = points.labels[heading]
            elif name in points.values and heading not in points.labels:
                variable = points.variables[name]
                chosen = system or ("si" if stated == display_units(variable, "si") else "us")
                table[heading] = to_display(points.values[name], variable, chosen)
                headings[heading] = f"{name} [{display_units(variable, chosen)}]"
        return table.rename(columns=headings)

    def to_xarray(self) -> "xarray.Dataset":
        """Every variable, in the units of `results.nc`, which each one's attributes state.

        A sweep has a dimension for each key, a year has `time`, a comparison `cycle`, and a grid's
        map `latitude` and `longitude`. Other studies have `point`, and a single plant has none.
        """
        from otec_mdao.api.datasets import dataset_of

        return dataset_of(self)

    def figures(self, units: str = "si") -> "dict[str, plotly.graph_objects.Figure]":
        """The report's charts, by title, in the `units` `si` or `us`."""
        from otec_mdao.report.content import Chart, Record
        from otec_mdao.report.page import report_items, standalone_figure

        items, faults = report_items(Record(self.stored, unit_system(units)))
        _warn(faults)
        return {each.title: standalone_figure(each) for each in items if isinstance(each, Chart)}

    def report(
        self,
        path: str | os.PathLike[str] | None = None,
        units: str = "si",
        *,
        overwrite: bool = False,
    ) -> Path:
        """Write the report as one HTML file that works offline, and give its path.

        `path` is a file or a folder; by default, the result's own folder. Unless `overwrite` is
        true, a file that holds something else is refused, and in a folder a free name is taken.
        """
        from otec_mdao.report.content import Record
        from otec_mdao.report.page import report_html, save_page, write_report

        html, faults = report_html(Record(self.stored, unit_system(units)))
        _warn(faults)
        target = Path(path).expanduser() if path is not None else self.folder or Path()
        is_page = target.suffix.lower() in (".html", ".htm")
        try:
            (target.parent if is_page else target).mkdir(parents=True, exist_ok=True)
            if not (is_page or overwrite):
                return write_report(html, target)
            page = target if is_page else target / "report.html"
            return _publish(lambda draft: save_page(html, draft), page, overwrite)
        except OSError as error:
            raise InputError(f"cannot write the report {target}: {error.strerror}.") from None

    def workbook(
        self, path: str | os.PathLike[str], units: str = "si", *, overwrite: bool = False
    ) -> Path:
        """For a result of `assess`, write its workbook to the file `path`.

        A file that exists is refused, unless `overwrite` is true.
        """
        from otec_mdao.report.content import Record
        from otec_mdao.report.workbook import write_workbook

        target, record = Path(path).expanduser(), Record(self.stored, unit_system(units))
        try:
            return _publish(lambda draft: write_workbook(record, draft), target, overwrite)
        except OSError as error:
            raise InputError(f"cannot write the workbook {target}: {error.strerror}.") from None

    def _repr_html_(self) -> str:
        from otec_mdao.report.terminal import summary_tables

        blocks = [f"<h4>{escape(self.case_name)}: {escape(self.command)}</h4>"]
        if self.stored.result.values and self.headlines:
            blocks += [_html_table(*each) for each in summary_tables(self, "si")]
        if self.stored.has_rows:
            blocks.append(self.to_pandas().to_html(max_rows=_ROWS_SHOWN, index=False))
        blocks += [f"<p><b>Warning:</b> {escape(each)}</p>" for each in self.warnings]
        return "\n".join([*blocks, *(f"<p>{escape(each)}</p>" for each in self.notes)])


def _publish(write: Callable[[Path], object], target: Path, overwrite: bool) -> Path:
    """Write a draft and give it its name, so that a failure harms no file."""
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=target.parent) as folder:
        write(draft := Path(folder, "draft"))
        if overwrite or not os.path.lexists(target):
            draft.replace(target)
        elif not (target.is_file() and target.read_bytes() == draft.read_bytes()):
            raise InputError(f"{target} exists. Choose another name, or pass overwrite=True.")
    return target


def _html_table(title: str, header: list[str], rows: list[list[str]]) -> str:
    def line(cells: Any, tag: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(each)}</{tag}>' for each in cells)}</tr>"

    body = "".join(line(each, "td") for each in rows)
    return f"<table>{line([title, *header[1:]], 'th')}{body}</table>"


def _warn(messages: list[str]) -> None:
    for message in messages:
        warnings.warn(message, OtecWarning, stacklevel=3)


@in_callers_terms
def read_result(path: str | os.PathLike[str]) -> Result:
    """The result that a command or a study recorded. This runs no code from the files.

    Parameters
    ----------
    path
        The folder of the result, or its `cases.sql`.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"read_result takes the path of a folder, not {shorten(repr(path))}.")
    return Result(Stored(Path(path).expanduser()))
