"""`otec report`."""

from pathlib import Path
from typing import Annotated

import typer

from otec_mdao.cli import common


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder of recorded results.")],
    as_json: common.JsonOption = False,
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="DIR", help="Write it there, not beside the results."),
    ] = None,
    units: common.UnitsOption = common.Units.si,
) -> None:
    """Draw recorded results as one HTML file that works offline."""
    from otec_mdao.report.render.html import report_html, write_report
    from otec_mdao.report.render.json import print_json
    from otec_mdao.report.view import View
    from otec_mdao.results.result import read_result

    record = View(read_result(folder), units)
    html, faults = report_html(record)
    if out:
        out.mkdir(parents=True, exist_ok=True)
    path = write_report(html, out or record.result.folder or folder)
    common.warn(faults)
    if path.name != "report.html":
        common.say("report.html holds another report, and is kept.")
    if as_json:
        print_json(warnings=faults, report=str(path))
    else:
        print(path)
