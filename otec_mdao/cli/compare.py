"""`otec compare`."""

from typing import Annotated

import typer

import otec_mdao as otec
from otec_mdao.cli import common


def command(
    source: common.CaseArgument = None,
    cycles: Annotated[
        str | None,
        typer.Option(
            "--cycles",
            metavar="A,B",
            help="Only these cycles; closed-2 is the closed with two stages.",
        ),
    ] = None,
    at: common.AtOption = None,
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    units: common.UnitsOption = common.Units.si,
) -> None:
    """Optimise every cycle at the case's site, under one cost model."""
    result = otec.compare(source, cycles, at=at, **common.keywords(settings, out, units))
    from otec_mdao.report.comparison_tables import comparison_json, comparison_table, verdict
    from otec_mdao.report.render.json import print_json
    from otec_mdao.report.render.terminal import print_notes, print_table

    points = result.points
    if as_json:
        print_json(**comparison_json(result, points, units), folder=str(result.folder))
    else:
        header, rows = comparison_table(points, units)
        print_table(
            f"{result.case_name}: each cycle at its optimum", header, rows, (0, len(header) - 1)
        )
        print(f"\n{verdict(result, points)}")
        print_notes(result.notes)
    common.finish(result)
